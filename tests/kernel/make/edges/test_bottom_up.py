import math

import pytest

import kernel as k
from tests.support.occt_validity import valid_in_occt

TAU = 2 * math.pi
CIRCLE = k.Circle(k.Frame(), 5)
SIDE = k.Face(k.Cylinder(k.Frame(), 5))


def edge_between(start, end):
    return k.Edge(k.Vertex(start), k.Vertex(end))


def loop_at(point):
    vertex = k.Vertex(point)
    return k.Edge(vertex, vertex)


@pytest.mark.parametrize("span", [(0, TAU), ()], ids=["given", "projected"])
def test_the_top_edge_of_a_cylinder_has_a_pcurve_on_the_side_only(span):
    radius, height = 5.0, 10.0
    circle = k.Circle(k.Frame((0, 0, height), (0, 0, 1), (1, 0, 0)), radius)
    top = k.Face(k.Plane(circle.frame))
    edge, line = loop_at((radius, 0, height)), k.Line((0, height), (1, 0))
    k.set_curve(edge, circle, *span)
    k.set_pcurve(edge, SIDE, line, *span)
    assert edge.range == edge.pcurve_range(SIDE) == (0, TAU)
    assert (edge.curve, edge.pcurve(SIDE), edge.stored_pcurve(top)) == (circle, line, None)
    assert top.surface.value(*edge.pcurve(top).value(1)) == pytest.approx(circle.value(1))
    assert edge.same_parameter and edge.same_range and edge.tolerance == 1e-7
    assert not edge.degenerated and not edge.is_seam(SIDE)
    valid_in_occt(edge)


def test_a_projected_range_runs_on_over_the_end_of_a_period():
    edge = edge_between((0, -5, 0), (0, 5, 0))
    k.set_curve(edge, CIRCLE)
    assert edge.range == pytest.approx((0.75 * TAU, 1.25 * TAU))
    loop = loop_at((0, 5, 0))
    k.set_pcurve(loop, SIDE, k.Line((0, 0), (1, 0)))
    assert loop.range == pytest.approx((0.25 * TAU, 1.25 * TAU))


def test_a_closed_curve_gives_its_ends_to_one_vertex():
    loop = loop_at((0, 0, 0))
    k.set_curve(loop, k.BezierCurve([(0, 0, 0), (1, 1, 0), (-1, 1, 0), (0, 0, 0)]))
    assert loop.range == (0, 1)


@pytest.mark.parametrize(
    ("direction", "span", "code"),
    [
        ((1, 1, 0), (), "PointProjectionFailed"),
        ((-1, 0, 0), (), "ParameterOutOfRange"),
        ((1, 0, 0), (4, 1), "ParameterOutOfRange"),
        ((1, 0, 0), (1, 5), "DifferentsPointAndParameter"),
        ((1, 0, 0), (1, math.inf), "PointWithInfiniteParameter"),
    ],
)
def test_a_curve_that_does_not_fit_is_not_stored(direction, span, code):
    edge = edge_between((1, 0, 0), (4, 0, 0))
    with pytest.raises(k.MakeEdgeError, match=code):
        k.set_curve(edge, k.Line((0, 0, 0), direction), *span)
    with pytest.raises(k.MakeEdgeError, match=code):
        k.set_pcurve(edge, k.Plane(k.Frame()), k.Line((0, 0), direction[:2]), *span)
    assert edge.representations == ()


def test_a_seam_pair_is_stored_only_if_both_have_one_range():
    edge, forward = edge_between((5, 0, 1), (5, 0, 4)), k.Line((TAU, 0), (0, 1))
    with pytest.raises(k.MakeEdgeError, match="two pcurves must have one range"):
        k.set_pcurve(edge, SIDE, forward, reversed_pcurve=k.Line((0, 1), (0, 1)))
    assert edge.representations == ()
    k.set_pcurve(edge, SIDE, forward, reversed_pcurve=k.Line((0, 0), (0, 1)))
    assert edge.range == pytest.approx((1, 4))
    assert edge.is_seam(SIDE) and edge.pcurve(SIDE) is forward


def test_a_pcurve_of_other_parameters_clears_the_flags_until_it_is_removed():
    edge = edge_between((5, 0, 1), (5, 0, 4))
    k.set_curve(edge, k.Line((5, 0, 0), (0, 0, 1)))
    k.set_pcurve(edge, SIDE, k.BezierCurve([(0, 1), (0, 4)]))
    assert not edge.same_range and not edge.same_parameter
    k.set_pcurve(edge, SIDE, None)
    assert edge.same_range and edge.same_parameter and edge.pcurve(SIDE) is None
    k.set_curve(edge, None)
    assert edge.curve is None


def test_a_pcurve_on_a_pole_makes_the_edge_degenerated():
    pole, ball = loop_at((0, 0, 2)), k.Face(k.Sphere(k.Frame(), 2))
    k.set_pcurve(pole, ball, k.Line((0, math.pi / 2), (1, 0)), 0, TAU)
    assert pole.degenerated and pole.curve is None and pole.range == (0, TAU)
    with pytest.raises(k.TopologyError, match="degenerated"):
        k.set_curve(pole, CIRCLE)


def test_an_edge_shorter_than_its_tolerance_is_no_pole():
    edge = edge_between((5, 0, 0), (5, 0, 0.001))
    k.set_curve(edge, k.Line((5, 0, 0), (0, 0, 1)))
    k.set_tolerance(edge, 0.01)
    k.set_pcurve(edge, SIDE, k.Line((0, 0), (0, 1)))
    assert not edge.degenerated and edge.curve is not None


def test_a_tolerance_below_the_floor_is_ignored_and_vertices_follow_one_above():
    edge = edge_between((0, 0, 0), (1, 0, 0))
    for given, kept in ((1e-2, 1e-2), (1e-4, 1e-4), (1e-9, 1e-4)):
        k.set_tolerance(edge, given)
        assert (edge.tolerance, edge.start.tolerance) == (kept, 1e-2)
