"""Seeded ways to break the wires of a sound shape, and some sound shapes to break."""

import random
from functools import cache
from itertools import cycle

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakePolygon,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_NurbsConvert,
)
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakePrism,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pnt, gp_Vec

import kernel as k
from kernel.healing.topology.flattening import flattened
from kernel.topology.copying import copy_record
from tests.support.occt_shapes import from_occt


def _rod(origin, direction, radius, length):
    return BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*origin), gp_Dir(*direction)), radius, length)


def _cut(maker, *tools):
    shape = maker.Shape()
    for tool in tools:
        shape = BRepAlgoAPI_Cut(shape, tool.Shape()).Shape()
    return shape


_SOUND = {
    "plate": lambda: _cut(
        BRepPrimAPI_MakeBox(30, 20, 4), *(_rod((x, 9, -1), (0, 0, 1), 3, 6) for x in (7, 21))
    ),
    "drilled can": lambda: _cut(
        BRepPrimAPI_MakeCylinder(5, 20), _rod((0, -9, 8), (0, 1, 0), 2, 18)
    ),
    "drilled at its seam": lambda: _cut(
        BRepPrimAPI_MakeCylinder(5, 20), _rod((-9, 0, 8), (1, 0, 0), 2, 18)
    ),
    "cone": lambda: BRepPrimAPI_MakeCone(5, 0, 9).Shape(),
    "dome": lambda: BRepPrimAPI_MakeSphere(5, 0.3, np.pi / 2).Shape(),
    "dimpled ball": lambda: _cut(BRepPrimAPI_MakeSphere(5), _rod((0, 3, 0), (0, 1, 0), 1, 5)),
    "wedge of a ball": lambda: BRepPrimAPI_MakeSphere(5, 2.0).Shape(),
    "elbow": lambda: BRepPrimAPI_MakeTorus(9, 2, 2.0).Shape(),
    "grooved can": lambda: _cut(_rod((0, 0, -5), (0, 0, 1), 9, 10), BRepPrimAPI_MakeTorus(9, 2)),
    "spline can": lambda: BRepBuilderAPI_NurbsConvert(
        BRepPrimAPI_MakeCylinder(5, 9).Shape()
    ).Shape(),
}
SOUND = list(_SOUND)


@cache
def sound(name):
    return from_occt(_SOUND[name]())


def perforated(holes):
    """A square plate with about so many drilled holes, each of which has three edges."""
    side = round(holes**0.5)
    corners = (0, 0, 0), (side, 0, 0), (side, side, 0), (0, side, 0)
    face = BRepBuilderAPI_MakeFace(
        BRepBuilderAPI_MakePolygon(*(gp_Pnt(*c) for c in corners), True).Wire()
    )
    for x, y in np.ndindex(side, side):
        ring = gp_Circ(gp_Ax2(gp_Pnt(x + 0.5, y + 0.5, 0), gp_Dir(0, 0, -1)), 0.3)
        face.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(ring).Edge()).Wire())
    return from_occt(BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, 1)).Shape())


def _set(face, wire, *loops):
    """Puts wires of these edges in the place of one."""
    new = [k.Wire(edges) for edges in loops if edges]
    face.record.children = tuple(
        w for old in face.children for w in (new if old == wire else [old])
    )
    return True


def _without(wire, edge):
    return [other for other in wire.children if not other.is_same(edge)]


def shift_pcurve(face, wire, edge, rng):
    periods = face.surface.untrimmed.periods
    if not any(periods):
        return False
    axis = rng.choice([axis for axis in (0, 1) if periods[axis]])
    move = k.Transform.translation(np.eye(2)[axis] * periods[axis] * rng.choice([-1, 1]))
    old = edge.stored_pcurve(face)
    new = old._replace(pcurve=old.pcurve.transformed(move), uv_ends=None)
    edge.record.representations = tuple(new if r is old else r for r in edge.representations)
    return True


def drop_seam(face, wire, edge, rng):
    """Each piece that is left becomes a wire. A closed surface's last edge stays."""
    if not edge.is_seam(face):
        return False
    pieces = []
    for use in (e for e in wire.children if not (e.is_seam(face) or e.degenerated)):
        met = [
            p
            for p in pieces
            if any(v.is_same(w) for e in p for v in e.vertices for w in use.vertices)
        ]
        pieces = [p for p in pieces if p not in met] + [[*(e for p in met for e in p), use]]
    return (bool(pieces) or len(face.children) > 1) and _set(face, wire, *pieces)


def drop_pole(face, wire, edge, rng):
    return edge.degenerated and _set(face, wire, _without(wire, edge))


def drop_edge(face, wire, edge, rng):
    lost = len(wire.children) > 2 and not edge.degenerated
    return lost and _set(face, wire, [other for other in wire.children if other != edge])


def reverse_edge(face, wire, edge, rng):
    return _set(face, wire, [e.reversed() if e == edge else e for e in wire.children])


def reverse_wire(face, wire, edge, rng):
    return _set(face, wire, wire.reversed().children)


def repeat_edge(face, wire, edge, rng):
    return _set(face, wire, rng.sample([*wire.children, edge], len(wire.children) + 1))


def stray_pole(face, wire, edge, rng):
    """A degenerated edge with no pcurve, as chamfers leave them."""
    pole = k.Edge(edge.start, edge.start)
    pole.record.degenerated = True
    return _set(face, wire, [*wire.children, pole])


def tear_vertex(face, wire, edge, rng):
    """One end of the edge gets a vertex of its own."""
    if edge.degenerated or edge.is_seam(face):
        return False
    first, *rest = edge.record.children
    edge.record.children = (
        k.Shape.of(copy_record(first.record), orientation=first.orientation),
        *rest,
    )
    return True


DAMAGES = (
    shift_pcurve, drop_seam, drop_pole, drop_edge, reverse_edge, reverse_wire, repeat_edge,
    stray_pole, tear_vertex,
)  # fmt: skip


def damaged(shape, damages, seed=0):
    """A copy with each damage done somewhere; None if one of them has no place in it."""
    rng = random.Random(seed)
    for damage in damages:
        shape = flattened(shape)
        faces = [face.oriented(k.Orientation.FORWARD) for face in shape.faces]
        places = [(f, w, e) for f in faces for w in f.children for e in w.children]
        if not any(damage(*place, rng) for place in rng.sample(places, len(places))):
            return None
        shape = k.loads(k.dumps(shape))
    return shape


def damaged_holes(holes, every=10):
    """`perforated`, with a fault in the wall of every so many holes: three kinds by turns."""
    shape, rng = flattened(perforated(holes)), random.Random(0)
    walls = [face for face in shape.faces if face.surface.kind == "cylinder"]
    for face, damage in zip(walls[::every], cycle([shift_pcurve, drop_seam, stray_pole])):
        face = face.oriented(k.Orientation.FORWARD)
        (wire,) = face.children
        assert any(damage(face, wire, edge, rng) for edge in wire.children)
    return k.loads(k.dumps(shape))
