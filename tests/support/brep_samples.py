"""Shapes with every record that a BREP can hold, and the comparison of two shapes bit for bit."""

import numpy as np

import kernel as k
from kernel.topology import representations as r
from kernel.topology.meshes import Mesh, MeshPolygon, Polygon, Triangulation
from kernel.topology.records import EdgeRecord, FaceRecord, Record, VertexRecord
from tests.support.geometry_samples import (
    CURVE_KINDS,
    SURFACE_KINDS,
    finite,
    random_curve,
    random_surface,
)

SMALL_CURVES = [kind for kind in CURVE_KINDS if kind != "degree 25"]
SMALL_SURFACES = [kind for kind in SURFACE_KINDS if kind != "degree 25"]


def random_location(rng):
    turn = k.Location(k.Transform.rotation(rng.normal(size=3), rng.normal(), rng.normal(size=3)))
    move = k.Location(k.Transform.translation(rng.normal(size=3)))
    return [k.Location(), turn, move @ turn**-2, turn @ move @ turn][rng.integers(4)]


def random_face(rng, curve_kind, surface_kind):
    """One edge on one face, with every kind of representation. The geometry does not fit."""
    curve, surface = random_curve(rng, curve_kind), random_surface(rng, surface_kind)
    pcurve, other = random_curve(rng, curve_kind, 2), random_curve(rng, "line", 2)
    neighbour, place = random_surface(rng, "plane"), random_location(rng)
    span, points = finite(curve.domain), rng.normal(size=(4, 3))
    normals = points.astype(np.float32).astype(float)
    mesh = Mesh(
        Triangulation(points, np.array([[0, 1, 2], [2, 1, 3]]), points[:, :2], normals, 0.1)
    )
    bare = Mesh(Triangulation(points, np.array([[0, 1, 3]])))
    sides = [
        Mesh(MeshPolygon(np.array([0, n]), t, 0.2)) for n, t in ((1, np.array(span)), (2, None))
    ]
    on_vertex = (
        r.PointOnCurve(span[0], curve, place),
        r.PointOnPcurve(span[1], pcurve, surface, place),
        r.PointOnSurface(*rng.random(2).tolist(), surface, place),
    )
    ends = tuple(
        k.Shape.of(VertexRecord(tuple(rng.normal(size=3).tolist()), rng.random(), held), place, way)
        for way, held in zip(k.Orientation, (on_vertex, (), ()), strict=False)
    )
    on_edge = (
        r.CurveRepresentation(curve, random_location(rng), *span),
        r.PcurveRepresentation(pcurve, surface, place, *span, other, k.Continuity(rng.integers(7))),
        r.PcurveRepresentation(other, neighbour, k.Location(), *span),
        r.RegularityRepresentation(k.Continuity.G1, surface, place, neighbour, k.Location()),
        r.PolygonRepresentation(Mesh(Polygon(points, points[:, 0], 0.3)), place),
        r.MeshPolygonRepresentation(sides[0], mesh, place, sides[1]),
        r.MeshPolygonRepresentation(sides[1], bare, k.Location()),
    )
    same_parameter, same_range = (rng.random(2) < 0.7).tolist()
    edge = k.Shape.of(EdgeRecord(ends, rng.random(), on_edge, same_parameter, same_range))
    wire = k.Wire([edge, edge.oriented(k.Orientation(rng.integers(1, 4)))])
    flags = int(rng.integers(128))
    record = FaceRecord((wire,), surface, place, rng.random(), rng.random() < 0.5, mesh, flags)
    return k.Shape.of(record), k.Shape.of(FaceRecord((), None, k.Location(), 2.0**-52, False, bare))


def random_shape(seed, kinds=(("bspline", "cylinder"),)):
    """All eight types of shape, round a face for each pair of a curve's and a surface's kind."""
    rng = np.random.default_rng(seed)
    faces = [face for pair in kinds for face in random_face(rng, *pair)]
    solid = k.Shape.of(Record(k.ShapeType.SOLID, (k.Shell(faces), faces[0].edges[0])))
    parts = [k.CompSolid([solid]), solid.moved(random_location(rng)).reversed(), k.Compound()]
    return k.Compound(parts).moved(random_location(rng))


def every_kind(seed=0):
    return random_shape(seed, list(zip(SMALL_CURVES * 2, SMALL_SURFACES, strict=False)))


def contents(shape, without=()):
    """All that is reachable from a shape, as plain values, with what is shared marked as such."""
    seen, flat, pending = {}, [], [shape]
    while pending:
        item = pending.pop()
        if isinstance(item, Record | Mesh | k.Curve | k.Surface | k.Transform):
            if id(item) in seen:
                flat.append(f"again {seen[id(item)]}")
                continue
            seen[id(item)] = len(seen)
        if isinstance(item, np.ndarray):
            flat += [str(item.shape), *item.ravel().tolist()]
        elif isinstance(item, int | float | str | None):
            flat.append(item)
        else:
            flat.append(type(item).__name__)
            pending += _fields(item, without)
    return flat


def _fields(item, without):
    if isinstance(item, Mesh):
        return [item.data]
    if isinstance(item, k.Transform):
        return list(item.entries)
    if type(item) is tuple:
        return list(item)
    slots = [name for base in type(item).__mro__ for name in vars(base).get("__slots__", ())]
    names = getattr(item, "_fields", slots)
    return [
        getattr(item, name)
        for name in names
        if name not in ("_batch", "_maps", "_transform", *without)
    ]


def assert_alike(shape, other, without=(), tolerance=0.0):
    mine, theirs = contents(shape, without), contents(other, without)
    assert len(mine) == len(theirs), (len(mine), len(theirs))
    unlike = [pair for pair in zip(mine, theirs, strict=True) if pair[0] != pair[1]]
    unlike = [
        (a, b)
        for a, b in unlike
        if not isinstance(a, float) or not abs(a - b) <= tolerance * max(1, abs(a))
    ]
    assert not unlike, unlike[:8]
