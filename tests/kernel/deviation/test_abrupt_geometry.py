"""Weights and offsets can hide a peak inside one polynomial piece, and it is found there too."""

import csv

import numpy as np
import pytest

import kernel as k
from tests.support.models import case

PLANE, MIDLINE = k.Plane(k.Frame()), k.Line((0, 0.5), (1, 0))
STEPS = 10.0 ** np.linspace(-15, 0, 3000)


def inspected(curve, pcurve, surface, last=1.0, same_parameter=True):
    edge = k.make_edge(curve, first=0, last=last)
    k.builder.update_pcurve(edge, surface, pcurve)
    k.builder.set_flags(edge, same_parameter=same_parameter)
    return k.inspect(k.Face(surface, [k.Wire([edge])])).edges[0]


def codes(report):
    return {finding.code for finding in report.findings}


def crowded(*spots):
    """Parameters all over the range, and ever closer round `spots`."""
    near = [spot + sign * STEPS for spot in spots for sign in (1, -1)]
    return np.unique(np.concatenate([np.linspace(0, 1, 5001), *near]).clip(0, 1))


def sampled(curve, pcurve, surface, t):
    gaps = curve.value(t) - k.CurveOnSurface(pcurve, surface).value(t)
    return np.linalg.norm(gaps, axis=1).max()


def weighted(seed, carrier):
    """A curve with one pole lifted off the rest, with weights up to 1e12 apart."""
    rng = np.random.default_rng(seed)
    weights, flat = 10 ** rng.uniform(0, 12, 6), rng.uniform(0, 10, (6, 2))
    curve = k.BezierCurve(np.c_[flat, 1e-4 + 0.01 * np.eye(6)[rng.integers(1, 5)]], weights)
    row = np.c_[flat, np.zeros(6)]
    if carrier == "pcurve":
        return curve, k.BezierCurve(flat, weights), PLANE
    if carrier == "patch":
        net = np.stack([row - (0, 1, 0), row + np.array([0, 1, 0])], axis=1)
        return curve, MIDLINE, k.BezierSurface(net, np.c_[weights, weights])
    wall = k.ExtrusionSurface(k.BezierCurve(row, weights), (0, 0, 1))
    return curve, k.Line((0, 0), (1, 0)), wall


@pytest.mark.parametrize("carrier", ["pcurve", "patch", "extrusion"])
def test_weights_far_apart_hide_neither_a_gap_nor_a_length(carrier):
    t = crowded(0, 1)
    for seed in range(8):
        parts = weighted(seed, carrier)
        report = inspected(*parts)
        assert report.deviation.distance == pytest.approx(sampled(*parts, t), rel=2e-3)
        chords = np.linalg.norm(np.diff(parts[0].value(t), axis=0), axis=1)
        assert report.length == pytest.approx(chords.sum(), rel=1e-4)
        assert "not-measured" not in codes(report)


def test_a_feature_narrower_than_floats_can_part_is_not_measured():
    poles, weights = np.array([(0, 0, 0), (1, 1, 0), (2, 0, 0)]), [1e40, 1e30, 1]
    lifted = k.BezierCurve(poles + np.outer([0, 1, 0], [0, 0, 1]), weights)
    report = inspected(lifted, k.BezierCurve(poles[:, :2], weights), PLANE)
    assert "not-measured" in codes(report)
    assert report.length is None


@pytest.mark.parametrize("carrier", ["patch", "extrusion", "pcurve"])
def test_an_offset_swings_out_where_its_basis_nearly_stops(carrier):
    t = np.linspace(0, 1, 4)
    bernstein = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]).T
    for seed in range(8):
        rng = np.random.default_rng(seed)
        stall, speed = rng.uniform(0.05, 0.95), 10 ** rng.uniform(-8, -5)
        row = np.linalg.solve(bernstein, np.c_[9 * (t - stall) ** 3 + speed * t, speed * t, 0 * t])
        curve, pcurve = k.BezierCurve(row + np.array([0, -1, 0.5001])), MIDLINE
        if carrier == "patch":
            surface = k.OffsetSurface(k.BezierSurface(np.stack([row, row + np.eye(3)[2]], 1)), 1)
        elif carrier == "extrusion":
            surface = k.OffsetSurface(k.ExtrusionSurface(k.BezierCurve(row), (0, 0, 1)), 1)
        else:
            pcurve = k.OffsetCurve(k.BezierCurve(row[:, :2]), 1)
            surface = k.Plane(k.Frame((0, 0, 0.5)))
        # At the stall the normal has turned by 45 degrees.
        found = inspected(curve, pcurve, surface).deviation.distance
        assert found == pytest.approx(2 * np.sin(np.pi / 8), rel=1e-3)


def test_the_pole_of_an_offset_gives_no_false_gap():
    frame = k.Frame((30, 20, 10), (0, -1, 0), (1, 0, 0))
    arc = k.TrimmedCurve(k.Circle(frame, 2), 0, np.pi / 2)
    dome = k.OffsetSurface(k.RevolutionSurface(arc, frame.origin, (0, 0, 1)), 0.5)
    report = inspected(k.Circle(frame, 2.5), k.Line((0, 0), (0, 1)), dome, np.pi / 2)
    assert report.deviation.distance < 1e-9
    assert "not-measured" not in codes(report)


def test_a_peak_just_before_a_jump_is_kept():
    corner = k.BSplineCurve([(0, 0), (1, 0), (1, 1)], [0, 0.5, 1], [2, 1, 2], 1)
    curve = k.BSplineCurve([(0, -1, 0), (2, 0, 0), (2, 1, 0)], [0, 0.5, 1], [2, 1, 2], 1)
    found = inspected(curve, k.OffsetCurve(corner, 1), PLANE).deviation
    assert (found.distance, found.parameter) == pytest.approx((2**0.5, 0.5))


@pytest.mark.parametrize(("turns", "pitch"), [(3, 1), (30, 1), (20, 0.02)])
def test_without_same_parameter_a_helix_is_held_against_its_own_turn(turns, pitch):
    last, tube = 2 * np.pi * turns, k.Cylinder(k.Frame(normal=(1, 2, 3)), 10)
    end = np.array([last, pitch * turns])
    even = k.BSplineCurve([0 * end, end], [0, last], [2, 2], 1)
    warped = k.BSplineCurve([0 * end, 0.3 * end, end], [0, last], [3, 3], 2)
    t = np.linspace(0, last, 16 * turns)
    curve = k.interpolate(k.CurveOnSurface(even, tube).value(t), t)
    at_equal_parameters = inspected(curve, even, tube, last).deviation.distance
    report = inspected(curve, warped, tube, last, same_parameter=False)
    assert 0.9 * at_equal_parameters < report.deviation.distance <= at_equal_parameters
    assert "not-measured" not in codes(report)


def test_the_nearest_point_is_never_further_than_that_at_the_same_parameter():
    for seed in range(10):
        parts = weighted(seed, "pcurve")
        # Both lie over the same flat curve, so the two measures agree.
        report = inspected(*parts, same_parameter=False)
        assert report.deviation.distance == pytest.approx(sampled(*parts, crowded(0, 1)), rel=2e-3)


@pytest.mark.parametrize("number", range(1, 7))
def test_the_shared_cases(number):
    with case("deviation/EXPECTED.tsv").open() as table:
        name, distance, meaning = list(csv.reader(table, delimiter="\t"))[number]
    found = k.inspect(k.read(case(f"deviation/{name}")))["Edge1"].deviation.distance
    least = 0.999 if meaning == "exact" else 0.9
    assert least * float(distance) < found < 1.001 * float(distance)
