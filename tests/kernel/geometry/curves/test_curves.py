import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kernel as k
from kernel.geometry.curves.plane_projection import project_to_plane
from kernel.geometry.evaluation.batch import Batch
from kernel.geometry.evaluation.knot_crossings import coordinate_bounds
from tests.support.geometry_samples import CURVE_KINDS, finite, random_curve, random_frame
from tests.support.occt_geometry import coordinates, occt_curve

every_kind = pytest.mark.parametrize("kind", CURVE_KINDS)
both_dimensions = pytest.mark.parametrize("dimension", [2, 3])


@every_kind
@both_dimensions
def test_points_and_derivatives_agree_with_occt(kind, dimension):
    rng = np.random.default_rng(1)
    for _ in range(8):
        curve = random_curve(rng, kind, dimension)
        theirs = occt_curve(curve)
        assert_allclose(curve.domain, (theirs.FirstParameter(), theirs.LastParameter()))
        first, last = finite(curve.domain)
        beyond = (last - first) * (2 if curve.period else 0.002)
        t = np.linspace(first - beyond, last + beyond, 24)
        ours = curve.derivatives(t, 3)
        assert_allclose(ours[0], [coordinates(theirs.Value(x)) for x in t], atol=1e-10)
        # OCCT's third derivative of an offset curve is wrong, and it loses digits at degree 25.
        # The test on slopes holds both.
        share = 1e-4 if kind == "degree 25" else 1e-8
        for order in (1, 2) if kind == "offset" else (1, 2, 3):
            expected = np.array([coordinates(theirs.DN(x, order)) for x in t])
            assert_allclose(ours[order], expected, atol=share * (1 + np.abs(expected).max()))


@every_kind
def test_each_derivative_is_the_slope_of_the_one_before(kind):
    curve = random_curve(np.random.default_rng(2), kind)
    start, end = curve.breaks(*finite(curve.domain))[:2]
    t, step = 0.6 * start + 0.4 * end, 1e-6
    slopes = (curve.derivatives(t + step, 3) - curve.derivatives(t - step, 3)) / (2 * step)
    for order, slope in enumerate(slopes, start=1):
        assert_allclose(curve.derivative(t, order), slope, atol=1e-6 * (1 + np.abs(slope).max()))


@every_kind
@both_dimensions
def test_transformed_and_reversed_curves_keep_their_points(kind, dimension):
    rng = np.random.default_rng(3)
    for _ in range(5):
        curve = random_curve(rng, kind, dimension)
        point, normal = rng.normal(size=(2, dimension))
        move = k.Transform.mirror(point, normal) @ k.Transform.scaling(normal, 2.5)
        t = np.linspace(*finite(curve.domain), 9)
        moved = move.apply(curve.value(t))
        image = curve.transformed(move)
        assert_allclose(image.value(t * curve.parameter_scale(move)), moved, atol=1e-9)
        assert_allclose(k.PlacedCurve(curve, move).value(t), moved, atol=1e-9)
        back = [curve.reversed_parameter(x) for x in t]
        assert_allclose(curve.reversed().value(back), curve.value(t), atol=1e-9)


def test_a_batch_of_mixed_kinds_gives_what_each_curve_gives():
    rng = np.random.default_rng(4)
    curves = [random_curve(rng, kind) for kind in CURVE_KINDS * 6]
    index = rng.integers(len(curves), size=40_000)
    first, last = np.array([finite(curve.domain) for curve in curves])[index].T
    t = rng.uniform(first, last)
    points = Batch(curves).points(index, t).T
    for position, curve in enumerate(curves):
        assert_allclose(points[index == position], curve.value(t[index == position]), atol=1e-11)


def test_results_take_the_shape_of_the_parameters():
    circle = k.Circle(k.Frame((0, 0)), 2)
    assert circle.value(0.0).tolist() == [2, 0]
    assert circle.value(np.zeros((4, 5))).shape == (4, 5, 2)
    assert circle.derivatives([], 2).shape == (3, 0, 2)


def test_breaks_repeat_with_the_period():
    ring = k.BSplineCurve([(0, 0), (1, 0), (0, 1)], [0, 1, 2.5, 3], [1] * 4, 2, periodic=True)
    assert ring.breaks(-1, 4.5).tolist() == [-1, -0.5, 0, 1, 2.5, 3, 4, 4.5]
    with pytest.raises(k.LimitError, match="polynomial pieces"):
        ring.breaks(0, 1e12)


def test_an_offset_keeps_its_distance_where_the_basis_stops():
    offset = k.OffsetCurve(k.BezierCurve([(0, 0), (0, 0), (1, 0), (2, 1), (2, 1)]), 0.5)
    assert_allclose(offset.value([0, 1]), offset.value([1e-8, 1 - 1e-6]), atol=1e-5)


@every_kind
def test_coordinate_bounds_are_tight(kind):
    curve = random_curve(np.random.default_rng(5), kind)
    points = curve.value(
        np.union1d(np.linspace(*finite(curve.domain), 100_001), curve.breaks(*finite(curve.domain)))
    )
    low, high = coordinate_bounds(curve, *finite(curve.domain))
    assert_allclose([low, high], [points.min(axis=0), points.max(axis=0)], atol=1e-5)


@every_kind
def test_projection_to_a_plane_is_exact(kind):
    rng = np.random.default_rng(6)
    curve = random_curve(rng, kind)
    t = np.linspace(*finite(curve.domain), 7)
    for frame in (random_frame(rng), getattr(curve, "frame", k.Frame())):
        expected = (curve.value(t) - frame.origin) @ np.array([frame.x_axis, frame.y_axis]).T
        assert_allclose(project_to_plane(curve, k.Plane(frame)).value(t), expected, atol=1e-11)


SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: k.Line((0, 0, 0), (0, 0, 0)), "points nowhere"),
        (lambda: k.Line((0, math.nan), (1, 0)), "finite"),
        (lambda: k.Line((0, 0, 0), (1, 0)), "must be 3"),
        (lambda: k.Circle(k.Frame(), -1), "negative"),
        (lambda: k.Circle((0, 0, 0), 1), "expected a Frame"),
        (lambda: k.Ellipse(k.Frame(), 1, 2), "less than its minor"),
        (lambda: k.Frame((0, 0, 0), (0, 0, 1), (0, 0, 2)), "parallel"),
        (lambda: k.BezierCurve(SQUARE, [1, 0, 1, 1]), "weight 2 is 0"),
        (lambda: k.BezierCurve(np.zeros((27, 3))), "degree is 26"),
        (lambda: k.BSplineCurve(SQUARE, [0, 2, 1], [3, 1, 3], 2), "knot 3 is 1 after 2"),
        (lambda: k.BSplineCurve(SQUARE, [0, 1], [3, 3], 2), "4 poles"),
        (lambda: k.BSplineCurve(SQUARE, [0, 1, 2], [2, 3, 2], 2), "too high"),
        (lambda: k.TrimmedCurve(k.BezierCurve(SQUARE), 0, 2), "leaves the domain"),
        (lambda: k.OffsetCurve(k.Line((0, 0, 0), (1, 0, 0)), 1), "direction"),
        (lambda: k.BezierCurve(SQUARE).value("x"), "must be numbers"),
    ],
)
def test_impossible_curves_are_refused_with_the_cause(make, cause):
    with pytest.raises(k.GeometryError, match=cause):
        make()
