"""Tangents, curvatures, inflections, and the continuity at joins."""

import math

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepLProp import BRepLProp_CLProps, BRepLProp_SLProps
from OCP.GeomLProp import GeomLProp_CurAndInf2d
from OCP.TopoDS import TopoDS

import kernel as k
from kernel import Continuity, Frame, TrimmedCurve
from tests.support.geometry_samples import random_curve
from tests.support.model_samples import MODELS, some_edges, some_faces
from tests.support.occt_geometry import coordinates, occt_curve
from tests.support.occt_shapes import to_occt

HERE, FLAT = Frame(), Frame((0, 0))
CIRCLE = k.Circle(FLAT, 2)


def test_a_helix_has_its_curvature_and_torsion():
    helix = k.CurveOnSurface(k.Line((0, 0), (1, 4)), k.Cylinder(HERE, 3))
    local = k.curve_properties(helix, np.zeros((2, 5)))
    assert local.curvature == pytest.approx(np.full((2, 5), 3 / 25))
    assert local.torsion == pytest.approx(4 / 25)
    assert local.tangent[0, 0] == pytest.approx([0, 0.6, 0.8])
    assert local.center[0, 0] == pytest.approx([3 - 25 / 3, 0, 0])
    assert local.derivatives.shape == (3, 2, 5, 3)


def test_a_straight_curve_has_no_normal_and_a_cusp_no_finite_curvature():
    straight = k.curve_properties(k.BezierCurve([(0, 0), (0.1, 0.3), (1, 3)]), 0.3)
    assert (straight.curvature, straight.radius) == (0, math.inf)
    assert np.isnan([straight.normal, straight.center]).all()
    ends = k.curve_properties(k.BezierCurve([(0, 0), (0, 0), (3, 0), (3, 4), (3, 4)]), [0, 1])
    assert ends.tangent == pytest.approx(np.eye(2))
    assert ends.curvature.tolist() == [math.inf] * 2


def test_a_trim_that_ends_at_a_corner_has_its_own_tangent_there():
    corner = k.BSplineCurve([(0, 0), (4, 0), (4, 3)], [0, 1, 2], [2, 1, 2], 1)
    assert k.curve_properties(corner, 1).tangent.tolist() == [0, 1]
    assert k.curve_properties(TrimmedCurve(corner, 0, 1), 1).tangent.tolist() == [1, 0]


def test_a_degenerated_edge_has_no_tangent():
    edge = next(edge for edge in k.make_sphere(2).edges if edge.degenerated)
    assert np.isnan(k.curve_properties(edge, 1).tangent).all()
    with pytest.raises(k.GeometryError, match="stays at one point"):
        k.curvature_range(edge)


def test_a_torus_has_its_principal_curvatures():
    v = np.linspace(0, 6, 7)
    local = k.local_surface_properties(k.Torus(HERE, 5, 2), 0.0, v)
    assert local.gaussian_curvature == pytest.approx(np.cos(v) / (2 * (5 + 2 * np.cos(v))))
    assert local.min_curvature == pytest.approx(-0.5)
    assert np.abs(local.max_direction) == pytest.approx(np.tile([0, 1, 0], (7, 1)))
    assert not local.umbilic.any()


def test_a_skew_parametrisation_changes_no_curvature():
    saddle = k.BezierSurface([[(x + y, y, x * y) for y in (-1, 1)] for x in (-1, 1)])
    local = k.local_surface_properties(saddle, 0.5, 0.5)  # z = (x - y) y
    assert (local.mean_curvature, local.gaussian_curvature) == pytest.approx((-1, -1))


@pytest.mark.parametrize("ball", [k.Sphere(HERE, 4), k.to_bspline(k.Sphere(HERE, 4))])
def test_a_pole_has_its_limits_and_an_apex_none(ball):
    local = k.local_surface_properties(ball, 0.7, [-math.pi / 2, math.pi / 2])
    assert local.normal == pytest.approx(np.array([(0, 0, -1), (0, 0, 1)]))
    assert local.mean_curvature == pytest.approx(-0.25)
    assert local.min_direction[:, 2] == pytest.approx(0)
    assert np.isnan(k.local_surface_properties(k.Cone(HERE, 0, 0.3), 1, 0).mean_curvature)


def test_a_reversed_face_turns_its_normal_and_curvatures():
    face = k.make_sphere(2).faces[0]
    one, other = (k.local_surface_properties(own, 0, 0) for own in (face, face.reversed()))
    assert (one.normal[0], one.mean_curvature) == pytest.approx((1, -0.5))
    assert (other.normal[0], other.mean_curvature) == pytest.approx((-1, 0.5))


@pytest.mark.parametrize("model", MODELS)
def test_properties_on_real_models_are_those_of_occt(model):
    for edge in some_edges(model, 8):
        t = np.array(edge.range) @ [0.63, 0.37]
        theirs = BRepLProp_CLProps(BRepAdaptor_Curve(TopoDS.Edge(to_occt(edge))), t, 3, 1e-9)
        ours = k.curve_properties(edge, t)
        assert ours.derivatives[1] == pytest.approx(coordinates(theirs.D2()), rel=1e-7, abs=1e-7)
        assert ours.curvature == pytest.approx(theirs.Curvature(), rel=1e-7, abs=1e-9)
        least, greatest = k.curvature_range(edge)
        assert least - 1e-9 <= ours.curvature <= greatest + 1e-9
    for face in some_faces(model, 6):
        u, v = np.array(face.uv_bounds) @ [0.63, 0.37]
        theirs = BRepLProp_SLProps(BRepAdaptor_Surface(TopoDS.Face(to_occt(face))), u, v, 2, 1e-9)
        ours = k.local_surface_properties(face.as_surface(), u, v)
        assert theirs.IsCurvatureDefined()
        assert ours.normal == pytest.approx(coordinates(theirs.Normal()), abs=1e-9)
        assert (ours.min_curvature, ours.max_curvature) == pytest.approx(
            (theirs.MinCurvature(), theirs.MaxCurvature()), rel=1e-6, abs=1e-7
        )


def test_the_vertices_of_an_ellipse_are_its_curvature_extremes():
    for ellipse in (k.Ellipse(FLAT, 3, 2), k.to_bspline(k.Ellipse(HERE, 3, 2))):
        found = k.curvature_extremes(ellipse)
        assert [point.kind for point in found] == ["maximum", "minimum"] * 2
        assert [point.parameter for point in found] == pytest.approx(np.arange(4) * math.pi / 2)
        assert k.curvature_range(ellipse) == pytest.approx((2 / 9, 3 / 4))
        assert k.inflections(ellipse) == []


def test_rounding_makes_no_extremes_on_a_circle_or_a_line():
    far = Frame((1e4, 2e4, 3e4), (1, 2, 3))
    straight = k.interpolate(far.origin + np.outer([0, 1, 2.5, 3, 7], far.normal))
    for curve in (k.to_bspline(k.Circle(far, 2)), straight):
        assert k.curvature_extremes(curve) == k.inflections(curve) == []
    assert k.curvature_range(straight) == pytest.approx((0, 0), abs=1e-10)


def test_inflections_in_a_tilted_plane_at_a_knot_and_along_a_straight():
    tilted = k.BezierCurve([(0, 0, 0), (1, 1, 1), (2, -1, -1), (3, 0, 0)])
    assert [point.parameter for point in k.inflections(tilted)] == pytest.approx([0.5])
    assert k.inflections(k.BezierCurve([(0, 0, 0), (1, 1, 1), (2, -1, 1), (3, 0, 0)])) == []
    poles = [(0, 1), (1, 0), (2, 0), (3, 0), (4, -1)]
    (found,) = k.inflections(k.BSplineCurve(poles, range(4), [3, 1, 1, 3], 2))
    assert found.point == pytest.approx([2, 0])
    (found,) = k.inflections(k.BSplineCurve(poles[:2] + poles[3:], range(3), [3, 1, 3], 2))
    assert found.parameter == 1


@pytest.mark.parametrize("seed", range(4))
def test_every_extreme_and_inflection_that_occt_finds_is_found(seed):
    curve = random_curve(np.random.default_rng(seed), "rational bezier", 2)
    theirs = GeomLProp_CurAndInf2d()
    theirs.Perform(occt_curve(curve))
    ours = np.array([p.parameter for p in k.curvature_extremes(curve) + k.inflections(curve)])
    assert theirs.NbPoints()
    for number in range(theirs.NbPoints()):
        assert np.abs(ours - theirs.Parameter(number + 1)).min() <= 1e-5
    sampled = k.curve_properties(curve, np.linspace(0, 1, 20001)).curvature.max()
    assert sampled - 1e-9 <= k.curvature_range(curve)[1] <= sampled * 1.001


def power_curve(speed, *terms):
    """(speed t, t^2 + the given multiples of t^2, t^3 and t^4), from 0 to 1."""
    t = np.linspace(0, 1, 5)
    y = (speed * t) ** 2 + sum(term * t**power for power, term in enumerate(terms, start=2))
    return k.interpolate_bezier(np.column_stack([speed * t, y]), "uniform")


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (k.BezierCurve([(0, 0), (1, 1)]), "C0"),
        (power_curve(2, 1), "G1"),
        (power_curve(1, 1), "C1"),
        (power_curve(2), "G2"),
        (power_curve(1, 0, 1), "C2"),
        (power_curve(1, 0, 0, 1), "C3"),
        (power_curve(1), "CN"),
    ],
)
def test_each_continuity_is_told_whichever_way_the_curves_run(second, expected):
    first = k.BezierCurve([(-1, 1), (-0.5, 0), (0, 0)])
    for one in (first, first.reversed()):
        for other in (second, second.reversed()):
            assert k.continuity(one, other).continuity.name == expected
            assert k.continuity(other, one).continuity.name == expected
    joined = k.join_curves([first, second])
    assert k.smoothness(joined) >= Continuity[expected]


def test_a_join_gives_its_angle_its_gap_and_its_curvatures():
    box = k.make_box(1, 2, 3)
    join = k.continuity(box.edges[0], box.edges[1])
    assert (join.continuity, join.angle) == (Continuity.C0, pytest.approx(math.pi / 2))
    assert k.continuity(box.edges[0], box.edges[2])[:2] == (None, pytest.approx(2))
    back = k.continuity(TrimmedCurve(CIRCLE, -1, 0), TrimmedCurve(k.Line((2, 0), (0, -1)), 0, 1))
    assert (back.continuity, back.angle) == (Continuity.C0, pytest.approx(math.pi))
    touch = k.continuity(CIRCLE, k.Line((2, 5), (0, -1)), parameters=(0, 5))
    assert (touch.continuity, touch.curvatures) == (Continuity.G1, (0.5, 0))
    with pytest.raises(k.GeometryError, match="line has no ends"):
        k.continuity(CIRCLE, k.Line((2, 5), (0, -1)))


def test_edges_meet_within_the_tolerance_of_their_vertices():
    shared = k.Vertex((1, 0, 0), 0.01)
    one = k.make_edge(k.Line((0, 0, 0), (1, 0, 0)), start=(0, 0, 0), end=shared)
    other = k.make_edge(k.Line((0, 0.005, 0), (1, 0, 0)), start=shared, end=(2, 0.005, 0))
    assert k.continuity(one, other).continuity is Continuity.CN
    assert k.continuity(one.as_curve(), other.as_curve()).continuity is None


def test_the_smoothness_of_whole_curves_and_surfaces():
    ring = k.to_bspline(k.Circle(HERE, 1))
    assert k.smoothness(ring) is Continuity.G2
    assert k.smoothness(k.to_bspline(k.Torus(HERE, 3, 1))) is Continuity.G2
    assert k.smoothness(k.Torus(HERE, 3, 1)) is Continuity.CN
    wave = k.interpolate([(0, 0, 0), (1, 1, 0), (2, 0, 0), (3, 2, 0), (4, 0, 0)])
    wall = k.ExtrusionSurface(wave, (0, 0, 1))
    assert k.smoothness(wall) is Continuity.C2
    assert k.smoothness(k.OffsetSurface(wall, 0.01)) is Continuity.G2
    drop = k.BSplineCurve(
        [(0, 0), (1, 1), (2, 0), (1, -1)], [0, 1, 2, 3], [2, 1, 1, 2], 2, periodic=True
    )
    assert k.smoothness(drop) is Continuity.C0


def test_the_normal_of_a_mirrored_face_still_leaves_its_solid():
    ball = k.make_sphere(2).moved(k.Transform.mirror((0, 0, 0), (1, 2, 3)))
    local = k.local_surface_properties(ball.faces[0], 1, 0.5)
    assert local.normal == pytest.approx(local.point / 2)
    assert local.mean_curvature == pytest.approx(-0.5)
