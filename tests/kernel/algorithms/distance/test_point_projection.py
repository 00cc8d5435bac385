"""Points projected on curves, surfaces, edges and faces: globally, and from seeds."""

import math

import numpy as np
import pytest
from OCP.GeomAPI import GeomAPI_ProjectPointOnCurve, GeomAPI_ProjectPointOnSurf

import kernel as k
from kernel.algorithms.distance.local_projection import project_from_seeds
from tests.support.geometry_samples import CURVE_KINDS, SURFACE_KINDS, random_curve, random_surface
from tests.support.model_samples import MODELS, some_edges, some_faces, washer
from tests.support.occt_geometry import occt_curve, occt_point, occt_surface
from tests.support.parameter_grids import spread

FRAME = k.Frame()


def scattered(points, count, seed=0):
    """On the geometry, close by, and far away."""
    rng, size = np.random.default_rng(seed), np.ptp(points, axis=0).max()
    near = points[rng.integers(len(points), size=count)]
    return near + rng.normal(size=near.shape) * size * np.resize(
        [0.05, 0, 0.3, 1e-4, 2], (count, 1)
    )


def summary(point, target):
    return [
        (round(foot.distance, 9), foot.kind, foot.isolated)
        for foot in k.project_point(point, target)
    ]


def check_against_samples(geometry, samples):
    points = scattered(samples, 60)
    found = k.project_points(points, geometry)
    sampled = np.linalg.norm(points[:, None] - samples, axis=-1).min(axis=1)
    assert (found.distances <= sampled + 1e-9).all()
    at = found.parameters.reshape(len(points), -1)
    assert geometry.value(*at.T) == pytest.approx(found.points)
    low, high = np.reshape(geometry.domain, (-1, 2)).T
    assert ((at >= low) & (at <= high)).all()
    return points, found.distances


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("kind", CURVE_KINDS)
def test_no_point_of_a_curve_is_nearer_than_the_projection(kind, dimension):
    curve = random_curve(np.random.default_rng(dimension), kind, dimension)
    points, distances = check_against_samples(curve, curve.value(*spread(curve, 4000)))
    assert k.project_point(points[0], curve)[0].distance == pytest.approx(distances[0], abs=1e-9)


@pytest.mark.parametrize("kind", [kind for kind in SURFACE_KINDS if kind != "degree 25"])
def test_no_point_of_a_surface_is_nearer_than_the_projection(kind):
    surface = random_surface(np.random.default_rng(3), kind)
    points, distances = check_against_samples(surface, surface.value(*spread(surface, 70)))
    assert k.project_point(points[0], surface)[0].distance == pytest.approx(distances[0], abs=1e-9)


@pytest.mark.parametrize(
    "kind", ["ellipse", "parabola", "hyperbola", "bezier", "unclamped bspline"]
)
def test_every_foot_that_occt_finds_on_a_curve_is_found(kind):
    curve = random_curve(np.random.default_rng(4), kind)
    for point in scattered(curve.value(*spread(curve, 50)), 5):
        theirs = GeomAPI_ProjectPointOnCurve(occt_point(point), occt_curve(curve))
        ours = np.array(
            [foot.distance for foot in k.project_point(point, curve) if foot.orthogonal]
        )
        for number in range(theirs.NbPoints()):
            assert np.abs(ours - theirs.Distance(number + 1)).min() <= 1e-7


@pytest.mark.parametrize("kind", ["cylinder", "sphere", "torus", "bezier"])
def test_every_foot_that_occt_finds_on_a_surface_is_found(kind):
    surface = random_surface(np.random.default_rng(4), kind)
    for point in scattered(surface.value(*spread(surface, 9)), 5):
        theirs = GeomAPI_ProjectPointOnSurf(occt_point(point), occt_surface(surface))
        ours = np.array([foot.distance for foot in k.project_point(point, surface)])
        for number in range(1, theirs.NbPoints() + 1):
            foot, *tangents = surface.derivatives(*theirs.Parameters(number))
            if np.abs(tangents @ (foot - point)).max() < 1e-6:  # Some of OCCT's are no feet.
                assert np.abs(ours - theirs.Distance(number)).min() <= 1e-7


@pytest.mark.parametrize("form", [lambda shape: shape, k.to_bspline], ids=["formula", "search"])
@pytest.mark.parametrize(
    ("point", "target", "expected"),
    [
        ((0, 0, 3), k.Circle(FRAME, 4), [(5, "minimum", False)]),
        ((0, 0, 0), k.Sphere(FRAME, 2), [(2, "minimum", False)]),
        ((0, 0, 1), k.Sphere(FRAME, 2), [(1, "minimum", True), (3, "maximum", True)]),
        ((0, 0, 3), k.Torus(FRAME, 4, 1), [(4, "minimum", False), (6, "maximum", False)]),
        ((4, 0, 0), k.Torus(FRAME, 4, 1),
         [(1, "minimum", False), (7, "saddle", True), (9, "maximum", True)]),
        ((0, 0, 0), k.Ellipse(FRAME, 3, 2),
         [(2, "minimum", True)] * 2 + [(3, "maximum", True)] * 2),
    ],
)  # fmt: skip
def test_singular_cases_are_told_as_such(point, target, expected, form):
    assert summary(point, form(target)) == expected


def test_ends_and_corners_count_but_are_not_orthogonal():
    arc = k.TrimmedCurve(k.Circle(FRAME, 2), -1, 1)
    found = [(foot.parameter, foot.orthogonal) for foot in k.project_point((-3, 1, 0), arc)]
    assert found == [(1, False), (-1, False), (pytest.approx(-math.atan(1 / 3)), True)]
    corner = k.BSplineCurve([(0, 0), (4, 0), (4, 3)], [0, 1, 2], [2, 1, 2], 1)
    (foot,) = k.project_point((7, -4), corner)
    assert (foot.parameter, foot.distance, foot.orthogonal) == (1, pytest.approx(5), False)


def test_a_closed_curve_gives_its_start_once_and_a_crossing_twice():
    ring = k.interpolate([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)], tangents=[(0, 1), (0, 1)])
    (start,) = (foot for foot in k.project_point((1, 0), ring) if foot.distance < 1)
    assert start.parameter == pytest.approx(0)
    knot = k.BezierCurve([(-1, 0), (3, 2), (-3, 2), (1, 0)])
    crossing = k.extrema(k.TrimmedCurve(knot, 0, 0.3), k.TrimmedCurve(knot, 0.7, 1))[0].points[0]
    assert sum(foot.distance < 1e-9 for foot in k.project_point(crossing, knot)) == 2


def test_a_curve_that_starts_from_rest_is_projected_on_beside_its_start():
    curve = k.BezierCurve([(0, 0), (0, 0), (0, 0), (5, 0)])
    assert k.project_points([(1e-6, 1), (-1, 0)], curve).points == pytest.approx(
        np.array([(1e-6, 0), (0, 0)]), abs=1e-9
    )


def test_a_narrow_bump_is_found():
    poles = np.column_stack([np.linspace(0, 100, 2000), np.zeros(2000)])
    poles[1377, 1] = 3
    curve = k.BSplineCurve(poles, np.arange(1998), [4, *[1] * 1996, 4], 3)
    assert k.project_points(poles[1377], curve).distances == pytest.approx(1)


def test_a_face_keeps_to_its_wires():
    face = washer(outer=5, inner=3)
    points = np.array([(1, 0, 0), (4, 0, 2), (6, 8, 0), (0, 0, 4)])
    assert k.project_points(points, face).distances == pytest.approx([2, 2, 5, 5])
    assert summary(points[0], face) == [(2, "minimum", True)]
    assert summary(k.Vertex(points[3]), face) == [(5, "minimum", False)]
    foot = k.project_point(points[2], face)[0]
    assert face.surface.value(*foot.uv) == pytest.approx([3, 4, 0])
    assert not foot.orthogonal


def test_results_have_the_shape_of_the_points():
    found = k.project_points(np.ones((4, 5, 3)), k.Sphere(FRAME, 1))
    assert [array.shape for array in found] == [(4, 5, 3), (4, 5), (4, 5, 2)]
    assert k.project_points([], k.BezierCurve([(0, 0), (1, 1)])).points.shape == (0, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: k.project_point((1, 2), k.Circle(FRAME, 1)), "3 finite numbers"),
        (lambda: k.project_points([(1, 2)], k.Circle(FRAME, 1)), "points of 3 coordinates"),
        (lambda: k.project_points([(1, 2, math.inf)], k.Plane(FRAME)), "finite"),
        (lambda: k.project_point((1, 2, 3), k.make_box(1, 1, 1)), "edge or face, not Solid"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(k.GeometryError, match=message):
        call()


@pytest.mark.parametrize("model", MODELS)
def test_on_real_models_no_distance_is_above_that_of_occt(model):
    for edge in some_edges(model, 4):
        points = scattered(k.sample_by_length(edge, 9).points, 3)
        for point, ours in zip(points, k.project_points(points, edge).distances, strict=True):
            theirs = GeomAPI_ProjectPointOnCurve(
                occt_point(point), occt_curve(edge.curve), *edge.range
            )
            assert not theirs.NbPoints() or ours <= theirs.LowerDistance() + 1e-7
    for face in some_faces(model, 3):
        surface = face.as_surface()
        points = scattered(surface.value(*spread(surface, 5)), 5)
        (u0, u1), (v0, v1) = surface.domain
        for point, ours in zip(points, k.project_points(points, surface).distances, strict=True):
            theirs = GeomAPI_ProjectPointOnSurf(
                occt_point(point), occt_surface(face.surface), u0, u1, v0, v1
            )
            assert not theirs.NbPoints() or ours <= theirs.LowerDistance() + 1e-7


def test_seeds_choose_the_period():
    torus = k.to_bspline(k.Torus(FRAME, 5, 1))
    uv = np.random.default_rng(0).uniform(-9, 15, (200, 2))
    points = torus.value(*uv.T) + 0.3 * torus.normal(*uv.T)
    assert project_from_seeds(torus, points, uv + 0.2) == pytest.approx(uv, abs=1e-9)


def _from_seed(surface, point, seed):
    return project_from_seeds(surface, np.array([point], float), np.array([seed], float))[0]


@pytest.mark.parametrize("form", [lambda shape: shape, k.to_bspline])
def test_seeds_find_their_way_round_a_pole(form):
    ball, rng = form(k.Sphere(FRAME, 3)), np.random.default_rng(1)
    uv = np.column_stack([rng.uniform(0, 6, 300), np.pi / 2 - 10 ** rng.uniform(-7, -1, 300)])
    seeds = np.column_stack([rng.uniform(0, 6, 300), np.pi / 2 - rng.choice([0, 1e-3, 0.1], 300)])
    points = ball.value(*uv.T)
    assert ball.value(*project_from_seeds(ball, points, seeds).T) == pytest.approx(points, abs=1e-9)
    assert _from_seed(ball, (0, 0, 3), (2.5, 1.4)) == pytest.approx([2.5, np.pi / 2])


def test_seeds_keep_to_the_domain_however_far_it_reaches():
    sheet = k.BezierSurface([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 0)]])
    assert _from_seed(sheet, (1.1, 0.5, 1), (0.2, 0.2)) == pytest.approx([1, 0.5])
    cone = k.Cone(FRAME, 1, 0.3)
    assert _from_seed(cone, cone.value(1, 900), (0.5, 0)) == pytest.approx([1, 900])
