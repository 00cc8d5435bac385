"""Curves and surfaces through points."""

import numpy as np
import pytest
from OCP.collections import HArray1_gp_Pnt
from OCP.GeomAPI import GeomAPI_Interpolate
from OCP.gp import gp_Vec

import kernel as k
from kernel.algorithms.bspline.banded import solve_banded
from tests.support.occt_geometry import coordinates, occt_points


def loop(count, dimension=3):
    angle = np.linspace(0, 5.5, count) + np.random.default_rng(count).normal(size=count) / (
        2 * count
    )
    return np.column_stack([np.cos(angle), np.sin(angle), np.sin(2 * angle) / 4])[:, :dimension]


def chord_lengths(points):
    return np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("count", [3, 4, 25, 26, 49, 200])
def test_the_curve_meets_each_point_at_its_chord_length(count, degree, closed):
    points = loop(count, 2 + count % 2)
    curve = k.interpolate(points, closed=closed, degree=degree)
    assert curve.value(chord_lengths(points)) == pytest.approx(points, abs=1e-12)
    assert curve.periodic == closed
    assert curve.degree == (degree if closed else min(degree, count - 1))


def test_a_cubic_is_reproduced_and_the_curve_is_c2():
    t = np.array([-1, -0.7, 0, 0.1, 0.9, 1.5, 2])
    curve = k.interpolate(np.column_stack([t, t**3]), parameters=t)
    assert curve.value(1.2) == pytest.approx([1.2, 1.2**3], abs=1e-13)
    assert k.smoothness(k.interpolate(loop(9))) is k.Continuity.C2


def test_two_points_give_a_segment_and_a_repeated_first_point_closes_once():
    assert k.interpolate([(0, 0), (3, 4)]).poles.tolist() == [[0, 0], [3, 4]]
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    assert k.interpolate([*square, (0, 0)], closed=True).domain == (0, 4)


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("places", [[0], [0, 7], [3], [0, 1, 2, 3, 4, 5, 6, 7]])
def test_tangents_give_directions_or_derivatives(places, closed):
    points = loop(8)
    wanted = {place: 9 * np.array([-points[place, 1], points[place, 0], 0.1]) for place in places}
    t, vectors = chord_lengths(points)[places], np.array(list(wanted.values()))
    exact = k.interpolate(points, tangents=wanted, closed=closed, scale_tangents=False)
    assert exact.derivative(t) == pytest.approx(vectors, abs=1e-11)
    scaled = k.interpolate(points, tangents=wanted, closed=closed)
    directions = vectors / np.linalg.norm(vectors, axis=1)[:, None]
    assert scaled.derivative(t) == pytest.approx(directions, abs=1e-12)
    assert k.smoothness(scaled) >= k.Continuity.C1


def test_with_end_derivatives_the_curve_is_that_of_occt():
    points, ends = loop(12), [(0, 1, 0.5), (1, 1, 0)]
    theirs = GeomAPI_Interpolate(HArray1_gp_Pnt(occt_points(points)), False, 1e-7)
    theirs.Load(gp_Vec(*ends[0]), gp_Vec(*ends[1]), False)
    theirs.Perform()
    ours = k.interpolate(points, tangents=ends, scale_tangents=False)
    for t in np.linspace(*ours.domain, 17):
        assert ours.value(t) == pytest.approx(coordinates(theirs.Curve().Value(t)), abs=1e-12)


def test_a_bezier_curve_meets_points_and_tangents():
    curve = k.interpolate_bezier(loop(5), "uniform", {0: (0, 1, 0)})
    assert (type(curve), curve.degree) == (k.BezierCurve, 5)
    assert curve.value(np.linspace(0, 1, 5)) == pytest.approx(loop(5), abs=1e-13)
    assert k.curve_properties(curve, 0).tangent == pytest.approx([0, 1, 0], abs=1e-13)
    with pytest.raises(k.GeometryError, match="at most 26"):
        k.interpolate_bezier(loop(27))


def test_a_surface_meets_its_grid_at_the_parameters_given():
    grid = np.random.default_rng(0).normal(size=(6, 3, 3))
    u, v = np.array([0, 1, 3, 4, 6, 7.0]), np.array([1, 2, 5.0])
    surface = k.interpolate_surface(grid, (u, v))
    assert surface.degrees == (3, 2)
    assert surface.value(u[:, None], v) == pytest.approx(grid, abs=1e-13)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": [(0, 0, 0)]}, "2 or more points"),
        ({"points": [(0, 0), (1, 1), (1, 1)]}, "index 1 and 2 are 0 apart"),
        ({"points": [(0, 0), (1, np.nan)]}, "finite"),
        ({"points": [(0, 0), (1, 1, 1)]}, "must be numbers"),
        ({"parameters": [0, 1, 1, 2]}, "must rise"),
        ({"parameters": [0, 1, 2, 3], "closed": True}, "expected 5 parameters"),
        ({"parameters": "arc"}, "one of chord"),
        ({"tangents": [(1, 0, 0)] * 3}, "for each of the 4 points"),
        ({"tangents": {0: (1, 0)}}, "3 finite numbers"),
        ({"tangents": {0: (1, 0, 0)}, "degree": 1}, "cannot take tangents"),
        ({"degree": 26}, "1 to 25"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(k.GeometryError, match=message):
        k.interpolate(**{"points": loop(4), **arguments})


@pytest.mark.parametrize("wraps", [False, True])
@pytest.mark.parametrize(("count", "width"), [(4, 4), (24, 3), (50, 9), (73, 26)])
def test_the_banded_solver_agrees_with_a_dense_one(count, width, wraps):
    rng = np.random.default_rng(count)
    first = rng.permutation(np.arange(8 * count) % (count if wraps else count - width + 1))
    rows, values = rng.normal(size=(len(first), width)), rng.normal(size=(len(first), 2))
    matrix = np.zeros((len(first), count))
    np.put_along_axis(matrix, (first[:, None] + np.arange(width)) % count, rows, axis=1)
    expected = np.linalg.lstsq(matrix, values, rcond=None)[0]
    assert solve_banded(first, rows, values, count) == pytest.approx(expected, abs=1e-11)
    with pytest.raises(k.GeometryError, match="do not determine"):
        solve_banded(first[:2], rows[:2], values[:2], count)


def test_vertices_and_iterators_serve_as_points_and_infinity_does_not():
    points = [(0, 0, 0), (1, 2, 0), (3, 1, 1), (4, 4, 4)]
    vertices, poles = [k.Vertex(point) for point in points], k.interpolate(points).poles
    for given in (vertices, iter(points), (vertex for vertex in vertices)):
        assert k.interpolate(given, closed=None).poles == pytest.approx(poles)
    assert k.bounding_box(vertices).is_out(vertices).tolist() == [False] * 4
    assert k.construct.segment(*vertices[:2]).domain == pytest.approx((0, 5**0.5))
    with pytest.raises(k.GeometryError, match="1e\\+200 stands for infinity"):
        k.project_point((1e200, 0, 0), k.interpolate(points))
