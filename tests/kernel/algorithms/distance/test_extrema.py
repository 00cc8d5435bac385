"""Least and greatest distances between two things."""

import math
from itertools import pairwise

import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.GeomAPI import GeomAPI_ExtremaCurveCurve, GeomAPI_ExtremaCurveSurface

import kernel as k
from kernel import Circle, Cone, Cylinder, Frame, Line, Plane, Sphere, Torus
from tests.support.geometry_samples import CURVE_KINDS, random_curve, random_surface
from tests.support.model_samples import MODELS, some_edges, some_faces, washer
from tests.support.occt_geometry import occt_curve, occt_surface
from tests.support.occt_shapes import to_occt
from tests.support.parameter_grids import bounded, spread

X, Y, Z = np.eye(3)
HERE = Frame()


def segment(start, end):
    return k.BezierCurve([start, end])


# Each local minimum as (distance, how): "." is isolated, "=" parallel, "x" a line of crossing.
CASES = {
    "parallel lines": (Line(X, X), Line((5, 2, 0), X), [(2, "=")]),
    "skew lines": (Line(X, X), Line((5, 2, 1), X + Y), [(1, ".")]),
    "lines that meet far away": (Line(X, X), Line((5, 2, 0), (1, 1e-3, 0)), [(0, ".")]),
    "overlapping segments": (segment((0, 0), (1, 0)), segment((0.9, 1), (2, 1)), [(1, "=")]),
    "staggered segments": (segment((0, 0), (1, 0)), segment((4, 4), (7, 4)), [(5, ".")]),
    "segments end to end": (segment((0, 0), (1, 0)), segment((1, 0), (2, 0)), [(0, ".")]),
    "coaxial circles": (Circle(HERE, 5), Circle(Frame(4 * Z), 2), [(5, "=")]),
    "a circle and its spline": (Circle(HERE, 5), k.to_bspline(Circle(HERE, 5)), [(0, "=")]),
    "a circle and its axis": (Circle(HERE, 5), Line(Z, Z), [(5, "=")]),
    "a tangent": (Circle(HERE, 5), Line(5 * X, Y), [(0, ".")]),
    "a secant": (Circle(HERE, 5), Line(3 * X, Y), [(0, "."), (0, ".")]),
    "a parabola crossed far out": (k.Parabola(HERE, 1), Line(-Y, (1, 0.02, 0)), [(0, ".")] * 2),
    "two dips": (k.Ellipse(HERE, 5, 3), Line(Y, Z), [(2, "."), (4, ".")]),
    "a line over a plane": (Line(2 * Z, X), Plane(HERE), [(2, "=")]),
    "a line through a plane": (Line(2 * Z, (1, 0, 0.01)), Plane(HERE), [(0, ".")]),
    "parallel planes": (Plane(Frame(4 * Z)), Plane(HERE), [(4, "=")]),
    "crossing planes": (Plane(Frame(4 * Z, Y + Z)), Plane(HERE), [(0, "x")]),
    "spheres pole to pole": (Sphere(HERE, 1), Sphere(Frame(5 * Z), 2), [(2, ".")]),
    "a cylinder over a plane": (Cylinder(Frame(4 * Z, X), 1), Plane(HERE), [(3, "=")]),
    "skew cylinders": (Cylinder(HERE, 1), Cylinder(Frame(5 * X, Y + Z), 2), [(2, ".")]),
    "an apex on a plane": (Cone(HERE, 0, 0.3), Plane(HERE), [(0, ".")]),
    "a torus over a plane": (Torus(Frame(3 * Z), 5, 1), Plane(HERE), [(2, "=")]),
    "a point in a sphere": ((0, 0, 0), Sphere(HERE, 2), [(2, "=")]),
    "two points": ((0, 0, 0), k.Vertex((3, 4, 0)), [(5, ".")]),
    "a line through a hole": (washer(5, 3), Line(X, Z), [(2, ".")]),
    "a line over a face": (washer(5, 3), Line(2 * Z + Y, X), [(2, "=")]),
    "a ball in a hole": (washer(5, 3), Sphere(Frame(4 * Z), 1), [(4, "=")]),
    "a face in a hole": (washer(5, 3), washer(1, 0.5, Frame(X)), [(1, ".")]),
    "faces that overlap": (washer(5, 3), washer(5, 3, Frame(X + 2 * Z)), [(2, "=")]),
}


@pytest.mark.parametrize("name", CASES)
def test_closed_forms_and_singular_cases(name):
    first, second, expected = CASES[name]
    found = k.extrema(first, second)
    hows = ["." if pair.isolated else "=" if pair.parallel else "x" for pair in found]
    assert [
        (round(pair.distance, 8), how) for pair, how in zip(found, hows, strict=True)
    ] == expected
    nearest = k.nearest_points(second, first)
    assert nearest.distance == pytest.approx(found[0].distance, abs=1e-9)
    assert nearest.parallel == found[0].parallel
    assert math.dist(*nearest.points) == pytest.approx(nearest.distance, abs=1e-9)


def test_concentric_and_crossing_spheres():
    assert k.nearest_points(Sphere(HERE, 1), Sphere(Frame(normal=X + Y), 3)).parallel
    crossing = k.nearest_points(Sphere(HERE, 1), Sphere(Frame(X + Y), 2))
    assert crossing.distance <= 1e-9
    assert (crossing.isolated, crossing.parallel) == (False, False)


def test_parameters_name_the_points():
    curve, ball = Circle(Frame(9 * X, Y), 2), Sphere(HERE, 1)
    pair = k.nearest_points(curve, ball)
    assert curve.value(pair.parameters[0]) == pytest.approx(7 * X)
    assert ball.value(*pair.parameters[1]) == pytest.approx(X)
    assert k.nearest_points(X, curve).parameters[0] is None


def test_the_farthest_points():
    assert k.farthest_points(Sphere(HERE, 1), Torus(Frame(5 * X), 3, 1)).distance == pytest.approx(
        10
    )
    assert k.farthest_points(washer(5, 3), (3, 4, 0)).distance == pytest.approx(10)
    box = k.make_box(1, 2, 2)
    assert k.farthest_points(box.faces[0], box.faces[1]).distance == pytest.approx(3)
    with pytest.raises(k.GeometryError, match="unbounded"):
        k.farthest_points(Line(X, X), Y)


def test_curves_that_nearly_coincide_at_different_speeds():
    x = np.linspace(0, 1, 4)
    arch = k.BezierCurve(np.column_stack([10 * x, [0, 4, 4, 0], 0 * x]))
    lifted = k.raise_degree(k.BezierCurve(arch.poles, 3.0 ** np.arange(4)), 4)
    tilt = k.Transform.rotation(
        arch.value(0.37), 1e-6, arch.derivative(0.37) @ np.array([Y, -X, Z])
    )
    assert k.nearest_points(arch, lifted.transformed(tilt)).distance <= 1e-10


@pytest.mark.parametrize(("one", "other"), list(pairwise(CURVE_KINDS)))
def test_no_pair_of_samples_beats_the_extremes_of_two_curves(one, other):
    rng = np.random.default_rng(5)
    first, second = (bounded(random_curve(rng, kind)) for kind in (one, other))
    samples = [curve.value(*spread(curve, 300)) for curve in (first, second)]
    distances = np.linalg.norm(samples[0][:, None] - samples[1], axis=-1)
    found = k.extrema(first, second)
    assert found[0].distance <= distances.min() + 1e-9
    assert k.nearest_points(first, second).distance == pytest.approx(found[0].distance, abs=1e-9)
    assert (
        distances.max() - 1e-9
        <= k.farthest_points(first, second).distance
        <= distances.max() * 1.02
    )
    theirs = GeomAPI_ExtremaCurveCurve(occt_curve(first), occt_curve(second))
    assert not theirs.NbExtrema() or found[0].distance <= theirs.LowerDistance() + 1e-7


@pytest.mark.parametrize("kind", ["cone", "torus", "revolution", "rational bspline", "offset"])
def test_no_projection_beats_the_nearest_points_on_a_surface(kind):
    rng = np.random.default_rng(6)
    surface, lift = bounded(random_surface(rng, kind)), k.Transform.translation((0, 0, 25))
    curve, sheet = (
        shape.transformed(lift)
        for shape in (random_curve(rng, "bezier"), random_surface(rng, "bezier"))
    )
    for other, count in ((curve, 500), (sheet, 25)):
        least = k.project_points(other.value(*spread(other, count)), surface).distances.min()
        assert least - 0.1 <= k.nearest_points(other, surface).distance <= least + 1e-9
    theirs = GeomAPI_ExtremaCurveSurface(occt_curve(curve), occt_surface(surface))
    assert (
        not theirs.NbExtrema()
        or k.extrema(curve, surface)[0].distance <= theirs.LowerDistance() + 1e-7
    )


@pytest.mark.parametrize("model", MODELS)
def test_on_real_models_the_distance_is_that_of_occt(model):
    """OCCT goes by vertices and 3D curves too, which lie off the surface within their tolerance."""
    edges, faces = some_edges(model, 4, seed=1), some_faces(model, 3, seed=1)
    for first, second in [*pairwise(edges), (edges[0], faces[0]), faces[1:]]:
        theirs = BRepExtrema_DistShapeShape(to_occt(first), to_occt(second)).Value()
        slack = sum(max(vertex.tolerance for vertex in shape.vertices) for shape in (first, second))
        assert k.nearest_points(first, second).distance == pytest.approx(theirs, abs=slack + 1e-7)


def test_bad_input_is_named():
    with pytest.raises(k.GeometryError, match="a 2D and a 3D one"):
        k.extrema(segment((0, 0), (1, 1)), Plane(HERE))
    with pytest.raises(k.GeometryError, match="surface or face, not Frame"):
        k.extrema(HERE, X)


@pytest.mark.parametrize("angle", [0.5, 1e-4, 1e-8])
def test_lines_and_planes_that_are_all_but_parallel_meet_far_out(angle):
    floor, slope = Plane(HERE), Plane(k.Frame((0, 0, 2), (0, angle, 1)))
    (skew,) = k.extrema(k.Line((0, 0, 0), X), k.Line((0, 1, 5), (1, 0, angle)))
    assert skew.isolated and skew.distance == pytest.approx(1)
    (pierced,) = k.extrema(k.Line((0, 0, 1), (1, 0, angle)), floor)
    assert pierced.distance <= 1e-7 and pierced.points[1][0] == pytest.approx(-1 / angle)
    (crossing,) = k.extrema(floor, slope)
    assert crossing.distance <= 1e-6 and not crossing.isolated
