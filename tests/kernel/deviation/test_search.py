"""The deviation is found wherever it hides, and is a gap that is really there."""

import csv
import math

import numpy as np
import pytest

import kernel as k
from tests.support import damage
from tests.support.geometry_samples import SURFACE_KINDS, finite, random_surface
from tests.support.models import case

LENGTH = 100.0


def lone_face(curve, pcurve, surface, first, last, tolerance=1e-7):
    edge = k.make_edge(curve, first=first, last=last)
    k.builder.update_pcurve(edge, surface, pcurve, tolerance=tolerance)
    return k.Face(surface, [k.Wire([edge])])


def deviation(*parts):
    return k.inspect(lone_face(*parts)).edges[0].deviation


def ramp_and_bump(middle, width):
    """Cubic knots, and the poles of t and of a bump that is 1 at `middle`."""
    knots = np.array([0, *(middle + width * np.linspace(-0.5, 0.5, 5)), LENGTH])
    counts = [4, 1, 1, 1, 1, 1, 4]
    ramp = np.convolve(np.repeat(knots, counts)[1:-1], np.ones(3) / 3, "valid")
    return knots, counts, ramp, 1.5 * np.eye(9)[4]


@pytest.mark.parametrize("share", [1e-2, 1e-3, 1 / 30_000, 1e-6])
@pytest.mark.parametrize("place", ["curve", "pcurve", "surface"])
def test_a_narrow_bump_is_found_in_any_of_the_three(place, share):
    rng = np.random.default_rng(round(1 / share))
    for _ in range(5):
        middle, height = rng.uniform(2, 98), 10 ** rng.uniform(-5, -2)
        knots, counts, ramp, bump = ramp_and_bump(middle, share * LENGTH)
        x, y, z = np.eye(3)
        curve, pcurve, surface = k.Line((0, 0, 0), x), k.Line((0, 0), (1, 0)), k.Plane(k.Frame())
        row = np.outer(ramp, x) + np.outer(height * bump, z)
        if place == "curve":
            curve = k.BSplineCurve(row, knots, counts, 3)
        elif place == "pcurve":
            pcurve = k.BSplineCurve(row[:, ::2], knots, counts, 3)
        else:
            net = np.stack([row - y, row + y], axis=1)
            surface = k.BSplineSurface(net, (knots, (-1, 1)), (counts, (2, 2)), (3, 1))
        found = deviation(curve, pcurve, surface, 0, LENGTH)
        assert found.distance == pytest.approx(height, rel=1e-3)
        assert found.parameter == pytest.approx(middle, abs=0.02 * share * LENGTH)


def test_a_ridge_that_a_pcurve_only_grazes_between_two_nodes_is_found():
    """The circle's leftmost point alone reaches the knots of the ridge."""
    knots, counts, ramp, bump = ramp_and_bump(10, 0.004)
    row = np.column_stack([ramp, 0 * ramp, 1e-3 * bump])
    net = np.stack([row, row + np.array([0, LENGTH, 0])], axis=1)
    ridge = k.BSplineSurface(net, (knots, (0, LENGTH)), (counts, (2, 2)), (3, 1))
    along = (math.cos(1), math.sin(1))
    pcurve = k.Circle(k.Frame((40, 50), x_axis=along), 30)
    curve = k.Circle(k.Frame((40, 50, 0), x_axis=(*along, 0)), 30)
    assert deviation(curve, pcurve, ridge, 0, 6).distance == pytest.approx(1e-3, rel=1e-3)


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_the_shared_narrow_bumps(number):
    with case("narrow-bumps/EXPECTED.tsv").open() as table:
        name, distance, parameter = list(csv.reader(table, delimiter="\t"))[number]
    found = k.inspect(k.read(case(f"narrow-bumps/{name}")))["Edge1"].deviation
    assert found.distance == pytest.approx(float(distance), rel=1e-3)
    assert found.parameter == pytest.approx(float(parameter), rel=1e-5)


@pytest.mark.parametrize("kind", SURFACE_KINDS)
def test_no_dense_sampling_finds_more_on_any_kind_of_surface(kind):
    rng = np.random.default_rng(4)
    surface = random_surface(rng, kind)
    low, high = np.array([finite(span) for span in surface.domain]).T
    pcurve = k.interpolate(rng.uniform(0.2, 0.8, (5, 2)) * (high - low) + low, np.arange(5.0))
    trace, nodes = k.CurveOnSurface(pcurve, surface), np.linspace(0, 4, 60)
    curve, t = k.interpolate(trace.value(nodes), nodes), np.linspace(0, 4, 20_001)
    found = deviation(curve, pcurve, surface, 0, 4)
    sampled = np.linalg.norm(curve.value(t) - trace.value(t), axis=1).max()
    assert found.distance >= sampled * (1 - 1e-3) - 1e-10
    there = math.dist(curve.value(found.parameter), trace.value(found.parameter))
    assert found.distance == pytest.approx(there, rel=1e-6, abs=1e-12)


def test_on_a_plane_with_no_pcurve_it_is_the_distance_to_the_plane():
    edge = k.make_edge(k.Circle(k.Frame(normal=(0, math.sin(0.01), math.cos(0.01))), 5))
    found = k.inspect(k.Face(k.Plane(k.Frame()), [k.Wire([edge])])).edges[0].deviation
    assert found.distance == pytest.approx(5 * math.sin(0.01), rel=1e-5)


@pytest.mark.parametrize("backwards", [False, True])
def test_without_same_parameter_it_is_the_distance_to_the_nearest_point(backwards):
    can = k.make_cylinder(5, 10)
    damage.shift_pcurves(can.edges[0], (0, 0.02))
    damage.warp_pcurves(can.edges[0], backwards)
    assert k.inspect(can).edges[0].deviation.distance == pytest.approx(0.02, rel=1e-3)


def test_either_side_of_a_seam_counts():
    can = k.make_cylinder(5, 10)
    seam, side = can.edges[1].oriented(k.Orientation.FORWARD), can.faces[0]
    moved = seam.reversed().pcurve(side).transformed(k.Transform.translation((0, 0.3)))
    k.builder.update_pcurve(seam, side, seam.pcurve(side), moved)
    report = k.inspect(can)["Edge2"]
    assert report.deviation.distance == pytest.approx(0.3)
    assert sorted(use.distance for use in report.uses) == pytest.approx([0, 0.3], abs=1e-9)


def test_a_placed_copy_has_the_scaled_deviation_at_the_moved_point():
    can = k.make_cylinder(5, 10)
    damage.bulge_curve(can.edges[0], (0, 0, 0.01))
    move = k.Transform.scaling((0, 0, 0), -3) @ k.Transform.rotation((1, 2, 3), 1, (1, 1, 0))
    report = k.inspect(k.Compound([can, can.moved(move)]))
    own, placed = report["Edge1"].deviation, report["Edge4"].deviation
    assert (own.distance, placed.distance) == pytest.approx((0.01, 0.03), rel=1e-3)
    assert placed.point == pytest.approx(move.apply(own.point))


def test_an_infinite_edge_is_followed_a_long_way():
    line, plane = k.Line((0, 0, 0), (1, 0, 1e-6)), k.Plane(k.Frame())
    report = k.inspect(k.Face(plane, [k.Wire([k.make_edge(line)])])).edges[0]
    assert report.length is None
    assert report.deviation.distance == pytest.approx(0.01)


def test_the_profile_holds_the_peak():
    knots, counts, ramp, bump = ramp_and_bump(41.3, 0.003)
    pcurve = k.BSplineCurve(np.column_stack([ramp, 0.02 * bump]), knots, counts, 3)
    face = lone_face(k.Line((0, 0, 0), (1, 0, 0)), pcurve, k.Plane(k.Frame()), 0, LENGTH)
    t, gaps = k.deviation_profile(k.inspect(face).edges[0].uses[0])
    assert (np.diff(t) > 0).all() and (t[0], t[-1]) == (0, LENGTH)
    assert (t[gaps.argmax()], gaps.max()) == pytest.approx((41.3, 0.02), rel=1e-3)


def test_polylines_follow_placed_edges():
    ball = k.make_sphere(3).moved(k.Transform.translation((10, 0, 0)))
    pole, seam, _ = k.polylines(ball.edges)
    assert pole == pytest.approx(np.array([(10, 0, 3)]))
    assert np.linalg.norm(seam - (10, 0, 0), axis=1) == pytest.approx(3)
    assert np.linalg.norm(np.diff(seam, axis=0), axis=1).sum() == pytest.approx(3 * math.pi, 1e-3)


def test_a_peak_is_true_to_nine_digits():
    arch = k.BezierCurve([(0, 0, 0), (1, 0, 3e-3), (2, 0, 0), (3, 0, 0)])
    pcurve = k.BezierCurve([(0, 0), (3, 0)])
    found = deviation(arch, pcurve, k.Plane(k.Frame()), 0, 1)
    assert found.distance == pytest.approx(4e-3 / 3, rel=1e-9)
