"""The regularity of shared edges and seams."""

from collections import Counter
from math import atan2, pi

import numpy as np
import pytest
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve2d
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepGProp import BRepGProp_Face
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TopoDS import TopoDS

import kernel as k
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS, occt_model
from tests.support.occt_measures import SIMILARITIES, both, polygon
from tests.support.occt_shapes import from_occt, occt_parts, to_occt

C = k.Continuity


def census(shape):
    return Counter(found and (found.convexity, found.continuity) for found in k.regularities(shape))


@pytest.mark.parametrize("move", [k.Transform(), *SIMILARITIES.values()])
def test_a_bracket_has_one_concave_edge_wherever_it_is_placed(move):
    section = k.make_face(polygon((0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)))
    bracket = from_occt(BRepPrimAPI_MakePrism(to_occt(section), gp_Vec(0, 0, 1)).Shape()).moved(
        move
    )
    assert census(bracket) == {("convex", C.C0): 17, ("concave", C.C0): 1}
    assert census(bracket.reversed()) == {("concave", C.C0): 17, ("convex", C.C0): 1}
    angles = sorted(found.interior_angle for found in k.regularities(bracket))
    assert angles == pytest.approx([pi / 2] * 17 + [3 * pi / 2])


def test_a_cone_has_a_pole_a_smooth_seam_and_a_sharp_rim():
    cone = k.make_cone(3, 0, 4)
    pole, seam, rim = k.regularities(cone)
    assert pole is None
    assert (seam.continuity, seam.convexity, seam.faces) == (C.CN, "tangent", (cone.faces[0],) * 2)
    assert rim.interior_angle == pytest.approx(atan2(4, 3)) == pi - rim.least_angle
    assert k.regularity(cone.edges[2], *cone.faces) == rim


def test_a_fillet_is_tangent_but_changes_curvature():
    box = to_occt(k.make_box(4, 4, 4))
    fillet = BRepFilletAPI_MakeFillet(box)
    fillet.Add(1.5, occt_parts(box, k.ShapeType.EDGE)[0])
    tangent = [found for found in k.regularities(from_occt(fillet.Shape())) if found.angle < 1e-9]
    assert [(found.continuity, found.stored) for found in tangent] == [(C.G1, C.G1)] * 2


def sheets(profile, lift=(0, 0)):
    """Two Bezier faces that meet along the y axis. The first bends by z = x * x."""
    sections = [(-1, 1), (-0.5, 0), (0, 0)], [(0, 0), *profile]
    nets = np.array([[[(x, y, z) for y in (0, 1)] for x, z in rows] for rows in sections], float)
    nets[1, 1, :, 2] += lift
    edge, faces = k.make_edge(start=(0, 0, 0), end=(0, 1, 0)), []
    for net, u, use in zip(nets, (1, 0), (edge, edge.reversed()), strict=True):
        faces.append(k.Face(k.BezierSurface(net), [k.Wire([use])]))
        k.builder.update_pcurve(edge, faces[-1], k.Line((u, 0), (0, 1)))
    return k.Shell(faces)


@pytest.mark.parametrize(
    ("profile", "continuity"),
    [
        ([(0.5, 0.1), (1, 1)], C.C0),
        ([(1, 0), (2, 1)], C.G1),
        ([(0.5, 0), (1, 2)], C.C1),
        ([(1, 0), (2, 4)], C.G2),
        ([(0.5, 0), (1, 1)], C.C2),
        ([(-0.5, 0), (-1, 1)], C.C0),
    ],
)
def test_each_order_of_contact(profile, continuity):
    assert k.regularities(sheets(profile))[0].continuity is continuity


def test_a_crease_may_change_sides_and_faces_may_disagree():
    (twisted,) = k.regularities(sheets([(0.5, 0), (1, 1)], lift=(-0.5, 0.25)))
    assert (twisted.convexity, twisted.least_angle) == ("mixed", 0)
    assert twisted.angle == pytest.approx(pi / 4, abs=0.02)
    one, other = sheets([(0.5, 0.5), (1, 1)]).faces
    (found,) = k.regularities(k.Shell([one, other.reversed()]))
    assert (found.convexity, found.angle) == ("unknown", pytest.approx(pi / 4))


def test_the_angle_tolerance_decides_what_is_tangent():
    shell = sheets([(0.5, 0.002), (1, 1)])
    assert [k.regularities(shell, a)[0].convexity for a in (1e-3, 1e-2)] == ["concave", "tangent"]


def test_pcurves_of_another_parameter_are_matched_by_place():
    shell = sheets([(0.5, 0), (1, 1)], lift=(0.1, 0.4))
    (edge,), expected = shell.edges, k.regularities(shell)[0]
    k.builder.update_pcurve(edge, shell.faces[1], k.BezierCurve([(0, 0), (0, 0.05), (0, 1)]))
    k.builder.set_flags(edge, same_parameter=False)
    found = k.regularities(shell)[0]
    assert (found.angle, found.least_angle) == pytest.approx((expected.angle, expected.least_angle))


def test_what_is_stored_is_read_by_occt_and_stored_once():
    shape = k.copy(both(occt_model("Pump_Nut.brep"))[0])
    assert k.store_regularity(shape) and not k.store_regularity(shape)
    occt = to_occt(shape)
    edges, faces = (occt_parts(occt, kind) for kind in (k.ShapeType.EDGE, k.ShapeType.FACE))
    for edge, found in zip(edges, k.regularities(shape), strict=True):
        sides = [faces[shape.map(k.ShapeType.FACE).index(face)] for face in found.faces]
        assert BRep_Tool.Continuity_s(edge, *sides).value == found.stored >= found.continuity


@pytest.mark.parametrize(("slope", "kept"), [(0.005, C.G1), (0.2, C.C0)])
def test_a_stored_smoothness_yields_only_to_a_clear_crease(slope, kept):
    shell = sheets([(0.5, slope), (1, 1)])
    k.builder.update_regularity(shell.edges[0], *shell.faces, C.G1)
    k.store_regularity(shell)
    assert shell.edges[0].stored_regularity(*shell.faces[::-1]) is kept


def test_a_locked_edge_stops_all_storing_unless_it_is_left_out():
    box = k.make_box(1, 2, 3)
    k.builder.lock(box.edges[5])
    with pytest.raises(k.LockedShapeError):
        k.store_regularity(box)
    assert all(found.stored is None for found in k.regularities(box))
    assert k.store_regularity(box, edges=box.edges[:2]) == list(box.edges[:2])


def test_faces_that_do_not_meet_at_the_edge_are_refused():
    box = k.make_box(1, 2, 3)
    edge, face, opposite = box.edges[0], *box.faces[:2]
    with pytest.raises(k.TopologyError, match="does not bound the second face"):
        k.regularity(edge, face, opposite)
    with pytest.raises(k.TopologyError, match="not a seam"):
        k.regularity(edge, face, face)
    assert k.regularities(face) == [None] * 4


def normal_in_occt(edge, face, t):
    normal = gp_Vec()
    BRepGProp_Face(face).Normal(*BRepAdaptor_Curve2d(edge, face).Value(t).Coord(), gp_Pnt(), normal)
    return normal


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_edges_have_the_angles_between_occts_normals(path):
    shape, occt = both(path)
    edges, faces = (occt_parts(occt, kind) for kind in (k.ShapeType.EDGE, k.ShapeType.FACE))
    for edge, ours, found in zip(edges, shape.edges, k.regularities(shape), strict=True):
        if not found or found.convexity == "unknown" or not ours.same_parameter:
            continue
        sides = [faces[shape.map(k.ShapeType.FACE).index(face)] for face in found.faces]
        uses = edge, TopoDS.Edge(edge.Reversed()) if sides[0].IsSame(sides[1]) else edge
        one, other = (
            normal_in_occt(*side, np.mean(ours.range)) for side in zip(uses, sides, strict=True)
        )
        slack = 1e-5 + 0.02 * (found.angle - found.least_angle)
        assert found.least_angle - slack <= one.Angle(other) <= found.angle + slack
        # OCCT calls many tangent faces C0, since it compares derivatives and not normals.
        if BRepLib.ContinuityOfFaces_s(edge, *sides, 1e-6).value > C.C0:
            assert found.continuity > C.C0
