"""Parts with seams of every sort, as OCCT's primitives and booleans leave them."""

import math

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Vec

import kernel
from kernel import Frame, make_box, make_cylinder, make_sphere, make_torus
from tests.support.occt_shapes import from_occt, to_occt


def _boolean(kind):
    return lambda one, other: from_occt(kind(to_occt(one), to_occt(other)).Shape())


cut, fuse, common = map(_boolean, (BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse, BRepAlgoAPI_Common))


def _flat_face(*curves):
    return kernel.make_face(kernel.make_wire([kernel.make_edge(curve) for curve in curves]))


def _line(*ends):
    return kernel.TrimmedCurve(
        kernel.Line(ends[0], [b - a for a, b in zip(*ends, strict=True)]), 0, math.dist(*ends)
    )


def _revolved(*curves):
    axis = gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))
    return from_occt(BRepPrimAPI_MakeRevol(to_occt(_flat_face(*curves)), axis).Shape())


def stack():
    """A cylinder, a torus and a cone with its apex, whose seams are in line."""
    arc = kernel.TrimmedCurve(
        kernel.Circle(Frame((3, 0, 4), (0, -1, 0), (1, 0, 0)), 2), 0, math.pi / 3
    )
    top = tuple(arc.value(math.pi / 3))
    corners = top, (0, 0, 9), (0, 0, 0), (5, 0, 0), (5, 0, 4)
    return _revolved(arc, *map(_line, corners, corners[1:]))


def vase():
    """A surface of revolution that ends in a pole."""
    wall = kernel.BezierCurve([(4, 0, 0), (7, 0, 3), (1, 0, 6), (0, 0, 9)])
    return _revolved(wall, _line((0, 0, 9), (0, 0, 0)), _line((0, 0, 0), (4, 0, 0)))


def oval_rod():
    face = _flat_face(kernel.Ellipse(Frame(), 5, 3))
    return from_occt(BRepPrimAPI_MakePrism(to_occt(face), gp_Vec(0, 0, 8)).Shape())


def drilled_rod():
    """A hole that goes in on the seam, and comes out opposite."""
    return cut(make_cylinder(5, 10), make_cylinder(2, 20, Frame((-10, 0, 5), (1, 0, 0))))


def notched_rod():
    """A pocket with a side along the seam."""
    return cut(make_cylinder(5, 10), make_box(5, 3, 4, Frame((2, 0, 3))))


def half_rod():
    """Its round face does not go all round, and the seam cuts it in two."""
    return common(make_cylinder(5, 10), make_box(9, 20, 20, Frame((1, -10, -5))))


def elbow():
    """A quarter of a ring, whose seam runs along the tube and on into a straight pipe."""
    bend = common(make_torus(10, 2), make_box(20, 20, 20, Frame((0, 0, -10))))
    return fuse(bend, make_cylinder(2, 6, Frame((10, 0, 0), (0, -1, 0), (1, 0, 0))))


def dented_ring():
    """A torus with a dent where its two seams cross."""
    return cut(make_torus(10, 3), make_sphere(2, Frame((13.5, 0.3, 0.2))))


def dimpled_box():
    """The dimple is cut in two by its seam, and has both poles on its rim."""
    return cut(make_box(10, 10, 10, Frame((0, -5, -5))), make_sphere(3))


def bead():
    """A ball with a slanting hole through it."""
    return cut(make_sphere(5), make_cylinder(1.5, 20, Frame((-6, -6, -4), (3, 3, 2))))


def dome():
    return fuse(
        make_cylinder(5, 10), common(make_sphere(5), make_box(20, 20, 9, Frame((-10, -10, -9))))
    )


PARTS = (
    stack, vase, oval_rod, drilled_rod, notched_rod, half_rod, elbow, dented_ring, dimpled_box,
    bead, dome,
)  # fmt: skip


def round_faces(shape, kind=None):
    """The names of the faces that are not flat, or of those on one kind of surface."""
    kinds = [face.surface.untrimmed.kind for face in shape.faces]
    return [f"Face{n}" for n, own in enumerate(kinds, 1) if own != "plane" and kind in (None, own)]
