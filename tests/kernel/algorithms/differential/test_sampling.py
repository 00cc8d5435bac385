"""Lengths along curves, points spread along them, and what a set of points spans."""

import math

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.TopoDS import TopoDS

import kernel as k
from tests.support.geometry_samples import CURVE_KINDS, random_curve
from tests.support.model_samples import MODELS, some_edges
from tests.support.occt_shapes import to_occt
from tests.support.parameter_grids import bounded

CIRCLE = k.Circle(k.Frame((0, 0)), 2)
CORNER = k.BSplineCurve([(0, 0), (4, 0), (4, 3)], [0, 1, 2], [2, 1, 2], 1)


def chords(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1)


def deflection(curve, samples):
    t = np.linspace(samples.parameters[:-1], samples.parameters[1:], 101)
    start, side = samples.points[:-1], np.diff(samples.points, axis=0)
    away = curve.value(t) - start
    share = np.clip((away * side).sum(axis=-1) / (side * side).sum(axis=-1), 0, 1)
    return np.linalg.norm(away - share[..., None] * side, axis=-1).max()


def test_lengths_agree_with_closed_forms():
    assert k.arc_length(CIRCLE) == pytest.approx(4 * math.pi, rel=1e-14)
    assert k.arc_length(CORNER, 1.5, 0.5) == pytest.approx(3.5, rel=1e-14)
    parabola = k.Parabola(k.Frame(), 0.5)
    assert k.arc_length(parabola, 0, 1) == pytest.approx((2**0.5 + math.asinh(1)) / 2, rel=1e-14)
    cusp = k.BezierCurve([(1, -1), (-1 / 3, 1), (-1 / 3, -1), (1, 1)])  # (t^2, t^3) from -1 to 1
    assert k.arc_length(cusp, 0.1) == pytest.approx(
        (13**1.5 + (4 + 9 * 0.64) ** 1.5 - 16) / 27, rel=1e-12
    )


def test_a_point_at_a_length_may_lie_behind_or_turns_further_on():
    found = k.point_at_length(CIRCLE, [-1, 0, 30], start=1)
    assert found.parameters == pytest.approx([0.5, 1, 16], abs=1e-12)
    assert k.point_at_length(CORNER, -5, start=2).points == pytest.approx([2, 0])
    assert k.point_at_length(k.Line((0, 0), (0, 1)), -1e6).parameters == pytest.approx(-1e6)
    hyperbola = k.Hyperbola(k.Frame(), 2, 1)
    t = k.point_at_length(hyperbola, 5000, start=-1).parameters
    assert k.arc_length(hyperbola, -1, t) == pytest.approx(5000, rel=1e-12)


@pytest.mark.parametrize("kind", CURVE_KINDS)
def test_points_on_every_kind_of_curve(kind):
    curve = bounded(random_curve(np.random.default_rng(1), kind, 3))
    length = k.arc_length(curve)
    t = k.sample_by_length(curve, 5).parameters
    assert [k.arc_length(curve, *t[i : i + 2]) for i in range(4)] == pytest.approx(
        [length / 4] * 4, rel=1e-11
    )
    even = k.sample_by_chord(curve, 200)
    assert np.ptp(chords(even.points)) <= 1e-11 * length
    stepped = k.sample_by_chord(curve, chord=length / 23)
    assert chords(stepped.points)[:-1] == pytest.approx(length / 23, rel=1e-10)
    close = k.sample_by_deflection(curve, 0.01)
    assert deflection(curve, close) <= 0.01
    for samples in (even, stepped, close):
        assert tuple(samples.parameters[[0, -1]]) == curve.domain
        assert (np.diff(samples.parameters) > 0).all()


def test_a_spacing_leaves_the_rest_at_the_end():
    assert k.sample_by_length(CORNER, spacing=3).points == pytest.approx(
        np.array([(0, 0), (3, 0), (4, 2), (4, 3)])
    )
    assert len(k.sample_by_length(CORNER, spacing=1).points) == 8
    assert len(k.sample_by_length(CORNER, spacing=50).points) == 2


def test_chords_of_the_radius_make_a_hexagon_and_cut_a_corner():
    assert k.sample_by_chord(CIRCLE, chord=2).parameters == pytest.approx(np.arange(7) * np.pi / 3)
    assert chords(k.sample_by_chord(CIRCLE, 4).points) == pytest.approx(2 * 3**0.5)
    assert k.sample_by_chord(CORNER, 3).points[1] == pytest.approx([3.125, 0])


def test_a_deflection_takes_hardly_more_points_than_it_must():
    least = math.pi / math.acos(1 - 1e-3 / 2)
    assert least <= len(k.sample_by_deflection(CIRCLE, 1e-3).points) - 1 <= 1.1 * least
    assert len(k.sample_by_deflection(CORNER, 1e-3).points) == 3


def test_a_narrow_bump_is_not_stepped_over():
    poles = np.column_stack([np.linspace(0, 100, 400), np.zeros(400)])
    poles[137, 1] = 0.5
    curve = k.BSplineCurve(poles, np.arange(398), [4, *[1] * 396, 4], 3)
    points = k.sample_by_deflection(curve, 0.01).points
    assert points[:, 1].max() >= 1 / 3 - 0.01
    assert len(points) <= 16


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: k.point_at_length(CORNER, 8), "end is only 7 mm away"),
        (lambda: k.point_at_length(CORNER, -1), "start is only 0 mm away"),
        (lambda: k.arc_length(CORNER, 0, 3), "outside the domain"),
        (lambda: k.arc_length(k.Line((0, 0), (1, 0))), "unbounded"),
        (lambda: k.sample_by_length(CORNER), "either a count or a spacing"),
        (lambda: k.sample_by_chord(CORNER, 1), "whole number, 2 to"),
        (lambda: k.sample_by_length(CORNER, spacing=1e-9), "more than 5,000,000"),
        (lambda: k.sample_by_deflection(CIRCLE, -1), "above zero"),
        (lambda: k.sample_by_deflection(CIRCLE, 1e-15), "too many points"),
        (lambda: k.sample_by_length(k.Plane(k.Frame()), 3), "a curve or an edge, not Plane"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(k.KernelError, match=message):
        call()


@pytest.mark.parametrize("model", MODELS)
def test_lengths_on_real_edges_are_those_of_occt(model):
    for edge in some_edges(model, 8):
        theirs = BRepAdaptor_Curve(TopoDS.Edge(to_occt(edge)))
        length = GCPnts_AbscissaPoint.Length_s(theirs, 1e-10)
        assert k.arc_length(edge) == pytest.approx(length, rel=1e-7)
        t = float(k.point_at_length(edge, length / 3).parameters)
        third = GCPnts_AbscissaPoint.Length_s(theirs, edge.range[0], t, 1e-10)
        assert third == pytest.approx(length / 3, rel=1e-7)
        assert (
            deflection(edge.as_curve(), k.sample_by_deflection(edge, length / 1e3)) <= length / 1e3
        )


@pytest.mark.parametrize(("rank", "kind"), [(0, "point"), (1, "line"), (2, "plane"), (3, "space")])
def test_points_are_classified_within_a_tolerance(rank, kind):
    rng = np.random.default_rng(rank)
    axes = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    sizes = np.where(np.arange(3) < rank, [1e4, 10, 1], 1e-8)
    points = 50 + (rng.uniform(-1, 1, (60, 3)) * sizes) @ axes
    found = k.classify_points(points)
    assert found.kind == kind
    assert np.linalg.det(found.axes) == pytest.approx(1)
    local = (points - found.center) @ found.axes.T
    assert (local.min(axis=0), local.max(axis=0)) == (
        pytest.approx(found.low),
        pytest.approx(found.high),
    )
    if kind in ("line", "plane"):
        distances = k.project_points(points, getattr(found, kind)).distances
        assert distances.max() == pytest.approx(found.deviation, abs=1e-11)
        assert k.classify_points(points, 1e-9).kind == "space"


def test_few_points_and_2d_points_are_classified():
    assert k.classify_points([(1, 2, 3)]).kind == "point"
    assert k.classify_points([(0, 0), (0, 2)]).line.direction == pytest.approx([0, 1])
    assert k.classify_points([(0, 0), (0, 2), (1, 0)]).kind == "plane"


def test_a_cusp_just_before_the_end_is_measured():
    cusp = k.BezierCurve([(0, 0), (2, 2), (0, 2), (2, 0)])
    parts = k.arc_length(cusp, 0, 0.5) + k.arc_length(cusp, 0.5, 0.501)
    assert k.arc_length(cusp, 0, 0.501) == pytest.approx(parts, abs=1e-11)
