"""Fits stay within their tolerance, at the points and between them, and meet their constraints."""

import numpy as np
import pytest
from OCP.GeomAPI import GeomAPI_PointsToBSpline

import kernel as k
from tests.support.model_samples import MODELS, some_edges, some_faces
from tests.support.occt_geometry import occt_points


def helix(count, turns=2.0):
    angle = np.linspace(0, 2 * np.pi * turns, count)
    return np.column_stack([10 * np.cos(angle), 10 * np.sin(angle), angle])


def noisy_wave(count, noise):
    x = np.linspace(0, 10, count)
    return (
        np.column_stack([x, np.sin(x)])
        + np.random.default_rng(0).uniform(-1, 1, (count, 2)) * noise
    )


def dense(curve, count=1501):
    return curve.value(np.linspace(*curve.domain, count))


def farthest(points, target):
    return k.project_points(points, target).distances.max()


def bending(curve):
    t = np.linspace(*curve.domain, 2001)
    speed = np.linalg.norm(curve.derivative(t), axis=1)
    return (k.curve_properties(curve, t).curvature ** 2 * speed).mean() * np.ptp(curve.domain)


@pytest.mark.parametrize("tolerance", [1e-1, 1e-3, 1e-6])
def test_a_fit_follows_the_true_curve_between_the_points_too(tolerance):
    curve = k.approximate(helix(400), tolerance)
    assert farthest(helix(3001), curve) <= tolerance
    assert farthest(dense(curve), k.interpolate(helix(2001), degree=7)) <= tolerance
    assert curve.value([0, 1]) == pytest.approx(helix(2), abs=1e-13)
    assert len(curve.poles) <= 40


def test_a_fit_needs_no_more_poles_than_that_of_occt():
    points = helix(200)
    theirs = GeomAPI_PointsToBSpline(occt_points(points), 3, 8, Tol3D=1e-4).Curve()
    assert len(k.approximate(points, 1e-4).poles) <= theirs.NbPoles()


def test_noise_below_the_tolerance_is_not_followed():
    points = noisy_wave(600, 0.01)
    curve = k.approximate(points, 0.03)
    assert farthest(points, curve) <= 0.03
    assert len(curve.poles) <= 16


def test_noise_above_the_tolerance_is_followed_without_wild_swings():
    points = noisy_wave(60, 0.02)
    curve = k.approximate(points, 1e-7)
    assert farthest(points, curve) <= 1e-7
    x, y = dense(curve).T
    assert np.abs(y - np.sin(x)).max() <= 0.06


@pytest.mark.parametrize(
    ("degrees", "continuity"),
    [(1, "C0"), (2, "C1"), ((2, 3), "G2"), ((4, 4), "C3"), ((6, 12), "C2")],
)
def test_degree_and_continuity_keep_their_bounds(degrees, continuity):
    curve = k.approximate(helix(150), 0.02, degrees, continuity)
    assert np.min(degrees) <= curve.degree <= np.max(degrees)
    assert k.smoothness(curve) >= k.Continuity[continuity]
    assert farthest(helix(150), curve) <= 0.02


@pytest.mark.parametrize("count", [2, 3, 4, 7])
def test_few_points_are_met(count):
    points = np.random.default_rng(count).normal(size=(count, 3))
    assert farthest(points, k.approximate(points, 1e-8)) <= 1e-8


def test_a_corner_is_followed():
    side = np.linspace(0, 1, 40)
    points = np.vstack([np.outer(side, (10, 0)), np.outer(side, (0, 10)) + np.array([10, 0])])
    curve = k.approximate(points, 1e-2)
    assert farthest(points, curve) <= 1e-2
    assert farthest(dense(curve), k.interpolate(points[[0, 39, -1]], degree=1)) <= 0.05


def test_given_parameters_are_kept():
    t = np.linspace(2, 5, 80) ** 2
    points = np.column_stack([np.cos(t / 5), np.log(t)])
    curve = k.approximate(points, 1e-5, parameters=t)
    assert np.linalg.norm(curve.value(t) - points, axis=1).max() <= 1e-5


@pytest.mark.parametrize("tolerance", [1e-2, 1e-5, 1e-10])
def test_a_closed_fit_is_periodic(tolerance):
    points = dense(k.Ellipse(k.Frame(), 5, 2), 90)
    curve = k.approximate(points, tolerance, closed=True)
    assert curve.periodic
    assert farthest(points, curve) <= tolerance


def test_a_bezier_curve_is_recovered_from_its_points():
    cubic = k.BezierCurve([(0, 0, 0), (1, 4, 0), (6, 3, 2), (7, 0, 1)])
    curve = k.approximate(dense(cubic, 40), 1e-7, bezier=True)
    assert isinstance(curve, k.BezierCurve)
    assert curve.poles == pytest.approx(cubic.poles, abs=1e-5)


def test_a_bezier_curve_takes_tangents_as_directions():
    cubic = k.BezierCurve([(0, 0), (1, 4), (6, 3), (7, 0)])
    curve = k.approximate(dense(cubic, 40), 1e-6, 3, tangents=[(1, 4), (2, -6)], bezier=True)
    assert curve.poles == pytest.approx(cubic.poles, abs=1e-4)


def test_an_impossible_bezier_curve_is_refused():
    with pytest.raises(k.GeometryError, match="no curve of degree 4 or less"):
        k.approximate(helix(100), 1e-3, (3, 4), bezier=True)


@pytest.mark.parametrize("bezier", [False, True])
def test_pass_tangent_and_curvature_constraints_are_met(bezier):
    points = helix(61, turns=0.5) + np.random.default_rng(1).normal(size=(61, 3)) * 0.005
    tangent, bend = np.array([-10, 0, 1]) / np.sqrt(101), np.array([0, -0.1, 0])
    curve = k.approximate(
        points,
        0.05,
        through=[0, 10, -1],
        tangents={30: 3 * tangent},
        curvatures={30: bend},
        bezier=bezier,
    )
    assert farthest(points, curve) <= 0.05
    assert farthest(points[[0, 10, 30, -1]], curve) <= 1e-9
    local = k.curve_properties(curve, k.project_point(points[30], curve)[0].parameter)
    assert local.tangent == pytest.approx(tangent, abs=1e-8)
    assert local.normal * local.curvature == pytest.approx(bend, abs=1e-8)


def test_rows_share_one_parametrisation():
    space = helix(120)
    flat = np.column_stack([space[:, 2], np.sin(space[:, 2])])
    curves = k.approximate_rows([space, flat], 1e-4, tangents=[None, {0: (1, 1)}])
    assert [curve.dimension for curve in curves] == [3, 2]
    assert curves[0].knots.tolist() == curves[1].knots.tolist()
    t = k.project_points(space, curves[0]).parameters
    assert np.linalg.norm(curves[1].value(t) - flat, axis=1).max() <= 2e-4
    assert k.curve_properties(curves[1], 0).tangent == pytest.approx([0.5**0.5] * 2, abs=1e-9)


def test_repeated_points_count_once():
    points = np.repeat(helix(50), 2, axis=0)
    assert farthest(points, k.approximate(points, 1e-3, through=[0, 21, -1])) <= 1e-3


def test_smoothing_spends_the_tolerance_on_fairness():
    points = noisy_wave(80, 0.02)
    tight, loose = k.smooth(points, 0.03), k.smooth(points, 0.3)
    assert 0.5 * 0.03 <= farthest(points, tight) <= 0.03
    assert 0.5 * 0.3 <= farthest(points, loose) <= 0.3
    assert bending(loose) < 0.7 * bending(tight)
    assert bending(tight) < bending(k.interpolate(points)) / 5


def test_smoothing_keeps_heavy_points_near_and_straightens_what_it_can():
    points, weights = noisy_wave(80, 0.02), np.ones(80)
    weights[12] = 100
    assert farthest(points[12], k.smooth(points, 0.3, weights=weights)) <= 0.003
    assert k.curvature_range(k.smooth(points, 5))[1] <= 1e-3
    assert k.arc_length(k.smooth(points, 0.3, criteria=(1, 0, 0))) < k.arc_length(
        k.smooth(points, 0.3)
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tolerance": 0}, "above zero"),
        ({"degrees": (5, 3)}, "least and then the greatest"),
        ({"through": [30]}, "index of a point"),
        ({"curvatures": {3: (0, 0, 1)}}, "needs a tangent"),
        ({"tangents": {3: (0, 0, 1)}, "curvatures": {3: (0, 1, 1)}}, "not square"),
        ({"tangents": {3: (0, 0, 0)}}, "points nowhere"),
        ({"closed": True, "bezier": True}, "cannot be periodic"),
        ({"points": [(1, 1), (1, 1)]}, "2 or more distinct"),
        ({"tolerance": 1e-18}, "finer than the rounding"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(k.GeometryError, match=message):
        k.approximate(**{"points": helix(30), **arguments})


def wavy_grid(rows, columns):
    x, y = np.meshgrid(np.linspace(0, 6, rows), np.linspace(0, 4, columns), indexing="ij")
    return np.stack([x, y, np.sin(x) * np.cos(y)], axis=-1)


def test_a_surface_is_within_the_tolerance_between_the_grid_points_too():
    surface = k.approximate_surface(wavy_grid(40, 30), 1e-3)
    assert farthest(wavy_grid(53, 47), surface) <= 1e-3
    assert surface.poles.size <= wavy_grid(40, 30).size / 4


def test_a_closed_surface_with_poles_is_fitted():
    ball = k.Sphere(k.Frame(), 5)
    grid = ball.value(
        np.linspace(0, 2 * np.pi, 31)[:, None], np.linspace(-np.pi / 2, np.pi / 2, 21)
    )
    for surface in (
        k.interpolate_surface(grid, closed=(True, False)),
        k.approximate_surface(grid, 1e-3, closed=(True, False)),
    ):
        assert surface.periodic == (True, False)
        assert farthest(grid, surface) <= 1e-3
        assert farthest(surface.value(*np.random.default_rng(0).random((2, 500))), ball) <= 1e-3


@pytest.mark.parametrize("model", MODELS)
def test_edges_and_faces_of_real_models_are_fitted_within_the_tolerance(model):
    for edge in some_edges(model, 3):
        tolerance = 1e-4 * k.arc_length(edge)
        points = k.sample_by_length(edge, 397).points
        curve = k.approximate(points[::2], tolerance)
        assert farthest(points[::2], curve) <= tolerance
        if k.smoothness(edge) > k.Continuity.C0 and k.curvature_range(edge)[1] * tolerance < 0.005:
            assert farthest(points, curve) <= tolerance
    for face in some_faces(model, 1):
        surface = face.as_surface()
        u, v = (np.linspace(*ends, 20) for ends in surface.domain)
        grid = surface.value(u[:, None], v)
        assert farthest(grid, k.approximate_surface(grid, 1e-3)) <= 1e-3
