import math

import numpy as np
import pytest
from OCP import GC, gce

import kernel as k
from kernel import construct as c
from tests.support.geometry_samples import random_curve, random_frame, random_surface
from tests.support.occt_geometry import coordinates, occt_curve, occt_point, occt_surface

both_dimensions = pytest.mark.parametrize("size", [2, 3])
CONICS = ["circle", "ellipse", "parabola", "hyperbola"]


def samples(size, count):
    rng = np.random.default_rng(size)
    return [(rng, *(5 * rng.normal(size=(count, size)))) for _ in range(12)]


def gap(geometry, *points):
    return k.project_points(points, geometry).distances.max()


def in_occt(name, size, *arguments):
    given = [occt_point(a) if isinstance(a, np.ndarray) else a for a in arguments]
    return getattr(GC, f"GC_Make{name}{'2d' if size == 2 else ''}")(*given).Value()


def assert_same_way(curve, theirs):
    """The same points in the same order, whatever the parameters."""
    shares = np.linspace(0, 1, 5)
    first, last = theirs.FirstParameter(), theirs.LastParameter()
    expected = [coordinates(theirs.Value(first + s * (last - first))) for s in shares]
    assert curve.value(np.linspace(*curve.domain, 5)) == pytest.approx(np.array(expected), abs=1e-7)


@both_dimensions
def test_segments_and_arcs_through_points_are_occts(size):
    for _, a, b, d in samples(size, 3):
        assert_same_way(c.segment(a, b), in_occt("Segment", size, a, b))
        arc = c.arc_through(a, b, d)
        assert_same_way(arc, in_occt("ArcOfCircle", size, a, b, d))
        tangential = c.arc_from_tangent(a, 3 * arc.derivative(0), d)
        assert tangential.domain == pytest.approx(arc.domain)
        assert tangential.value(1) == pytest.approx(arc.value(1))


@both_dimensions
@pytest.mark.parametrize("kind", ["line", *CONICS])
def test_an_arc_takes_each_end_as_a_point_or_a_parameter(kind, size):
    curve = random_curve(np.random.default_rng(5), kind, size)
    for first, last in ((0.5, 2.0), (2.0, -1.0)):
        start, end = curve.value([first, last])
        for one in ({"start": start}, {"first": first}):
            for other in ({"end": end}, {"last": last}):
                arc = c.arc(curve, **one, **other)
                assert arc.value(arc.domain) == pytest.approx(np.array([start, end]))
                span = (last - first) % curve.period if curve.period else abs(last - first)
                assert np.ptp(arc.domain) == pytest.approx(span)


@both_dimensions
def test_conics_from_a_centre_and_two_points_are_occts(size):
    for _, center, apex, side in samples(size, 3):
        side = center + (side - center) / np.linalg.norm(side - center) / 10
        for make, name in (
            (c.ellipse_from_center, "Ellipse"),
            (c.hyperbola_from_center, "Hyperbola"),
        ):
            ours, theirs = make(center, apex, side), in_occt(name, size, apex, side, center)
            assert ours.sizes == pytest.approx((theirs.MajorRadius(), theirs.MinorRadius()))
            assert ours.value(0) == pytest.approx(apex)
            assert gap(ours, coordinates(theirs.Value(1.0))) < 1e-9
            assert ours.derivative(0) @ (side - center) > 0


@both_dimensions
@pytest.mark.parametrize("kind", CONICS)
def test_points_of_a_conic_give_it_back(kind, size):
    rng = np.random.default_rng(size)
    for _ in range(8):
        conic = random_curve(rng, kind, size)
        points = conic.value([-1.3, -0.4, 0.3, 0.9, 1.6])
        found = {
            "circle": lambda p, _: c.circle_through(*p[:3]),
            "ellipse": lambda p, _: c.ellipse_through(p),
            "hyperbola": lambda p, _: c.hyperbola_through(p),
            "parabola": lambda p, axis: c.parabola_through(*p[:3], axis=-axis),
        }[kind](points, conic.frame.x_axis)
        assert found.sizes == pytest.approx(conic.sizes)
        feet = k.project_points(points, found)
        assert feet.distances.max() < 1e-8
        assert found.derivative(feet.parameters[1]) @ conic.derivative(-0.4) > 0


@both_dimensions
def test_a_parabola_from_its_focus_or_directrix_or_three_points(size):
    for _, a, b, focus in samples(size, 3):
        directrix = c.line_through(a, b)
        parabola = c.parabola_from_directrix(directrix, focus)
        point = parabola.value(2.5)
        assert math.dist(point, focus) == pytest.approx(gap(directrix, point))
        normal = parabola.frame.normal if size == 3 else None
        assert gap(c.parabola_from_focus(focus, parabola.value(0), normal), point) < 1e-8
        free = c.parabola_through(a, b, focus)
        assert gap(free, a, b, focus) < 1e-8
        tangent = free.derivative(k.project_point(b, free)[0].parameter)
        assert tangent / np.linalg.norm(tangent) == pytest.approx(
            c.line_through(a, focus).direction
        )


@both_dimensions
def test_conics_from_their_sizes(size):
    center, x_axis = (1, 2, 3)[:size], (0, 2, 0)[:size]
    assert c.circle(center, 2).value(0)[:2] == pytest.approx((3, 2))
    assert c.circle_from_center(center, (1, 7, 9)[:size]).value(math.pi)[:2] == pytest.approx(
        (1, -3)
    )
    for conic in (c.ellipse(center, 3, 2, x_axis=x_axis), c.hyperbola(center, 3, 4, x_axis=x_axis)):
        assert conic.value(0)[:2] == pytest.approx((1, 5))
    assert c.parabola(center, 0.25, x_axis=x_axis).value(2)[:2] == pytest.approx((-1, 6))


def test_lines_and_planes_from_equations_and_points():
    assert c.line_from_equation(3, 4, -10).value(7) @ (3, 4) == pytest.approx(10)
    assert c.line((1, 1), (0, 5)).value(2) == pytest.approx((1, 3))
    assert c.plane_from_equation(1, 2, 2, -6).value(3, 4) @ (1, 2, 2) == pytest.approx(6)
    assert c.plane((0, 0, 4), (0, 0, -9)).normal(0, 0) == pytest.approx((0, 0, -1))
    for rng, *corners in samples(3, 3):
        plane = c.plane_through(*corners)
        theirs = in_occt("Plane", 3, *corners)
        assert plane.value(2, 3) == pytest.approx(coordinates(theirs.Value(2, 3)))
        turn = np.linspace(0, 6, 50)
        noisy = plane.value(np.cos(turn), np.sin(turn)) + 1e-4 * rng.normal(size=(50, 3))
        assert c.plane_near(noisy).frame.normal == pytest.approx(plane.frame.normal, abs=1e-3)


def test_cylinders_and_cones_pass_their_points_and_end_at_them():
    for _, a, b, p, q in samples(3, 4):
        cylinder, axis = c.cylinder_through(a, b, p, trimmed=True), c.line_through(a, b)
        theirs = in_occt("TrimmedCylinder", 3, a, b, p)
        assert np.ravel(cylinder.domain) == pytest.approx(theirs.Bounds())
        assert gap(cylinder.basis, p, coordinates(theirs.Value(1, 2))) < 1e-8
        assert gap(c.cylinder(a, b - a, gap(axis, p)), p) < 1e-8
        cone = c.cone_through(a, b, p, q, trimmed=True)
        assert gap(cone, p, q) < 1e-8
        rims = sorted(gap(axis, cone.value(1, v)) for v in cone.domain[1])
        assert rims == pytest.approx(sorted([gap(axis, p), gap(axis, q)]))
        ours, theirs = (
            c.cone_from_radii(a, b, 3, 1, True),
            in_occt("TrimmedCone", 3, a, b, 3.0, 1.0),
        )
        assert np.ravel(ours.domain) == pytest.approx(theirs.Bounds())
        assert gap(ours, coordinates(theirs.Value(1, 0.1))) < 1e-8
        low, high = c.circle(a, 3, b - a), c.circle(b, 1, a - b)
        assert (
            gap(c.cone_between(high, low), low.value(1), high.value(2), ours.value(1, 0.1)) < 1e-8
        )
    assert c.cylinder_on(c.circle((0, 0, 5), 2), -3).domain[1] == (-3, 0)


@pytest.mark.parametrize("kind", ["2D line", "2D circle", "circle", "plane", "cylinder", "cone"])
def test_a_parallel_is_at_its_distance_or_through_its_point(kind):
    rng, size = np.random.default_rng(8), 2 if "2D" in kind else 3
    for distance in (-0.3, 0.4):
        is_curve = kind.endswith(("line", "circle"))
        given = random_curve(rng, kind.split()[-1], size) if is_curve else random_surface(rng, kind)
        at = (1.0,) if is_curve else (1.0, 0.5)
        ours = c.offset(given, distance)
        assert gap(given, ours.value(*at)) == pytest.approx(abs(distance))
        if kind != "cone":  # OCCT 8 has no parallel cones.
            made = occt_curve(given) if is_curve else occt_surface(given)
            short = {"line": "Lin", "circle": "Circ", "plane": "Pln", "cylinder": "Cylinder"}
            name = short[given.kind] + "2d" * (size == 2)
            theirs = getattr(gce, f"gce_Make{name}")(getattr(made, name)(), distance).Value()
            if given.kind in ("line", "plane"):
                assert gap(ours, coordinates(theirs.Location())) < 1e-9
            else:
                assert ours.radius == pytest.approx(theirs.Radius())
        point = 9 * rng.normal(size=size)
        through = c.parallel_through(given, point)
        assert gap(through, point) < 1e-9
        if kind != "2D line":
            assert through.frame.normal == pytest.approx(given.frame.normal)


def test_a_cone_offset_past_its_reference_circle_moves_to_the_apex():
    cone = k.Cone(k.Frame(), 1, 0.5)
    assert gap(cone, c.offset(cone, -3).value(1, 20)) == pytest.approx(3)


@both_dimensions
def test_transforms(size):
    frame = random_frame(np.random.default_rng(2), size)
    origin, x, y = frame.origin, frame.x_axis, frame.y_axis
    point = origin + x + y
    assert c.translation(origin, point).apply(point) == pytest.approx(point + x + y)
    assert c.scaling(origin, 3).apply(point) == pytest.approx(origin + 3 * (x + y))
    assert c.mirror(origin).apply(point) == pytest.approx(origin - x - y)
    assert c.mirror(k.Line(origin, x)).apply(point) == pytest.approx(origin + x - y)
    about, hand = (
        (origin if size == 2 else k.Line(origin, frame.normal)),
        2 * frame.right_handed - 1,
    )
    assert c.rotation(about, hand * math.pi / 2).apply(point) == pytest.approx(origin + y - x)
    if size == 3:
        assert c.mirror(c.plane(origin, x)).apply(point) == pytest.approx(origin + y - x)


ZERO, X, Y, Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)
ROUND = k.Circle(k.Frame(), 2)


@pytest.mark.parametrize(
    ("make", "arguments", "code"),
    [
        (c.line_through, (X, X), "ConfusedPoints"),
        (c.line, (X, ZERO), "NullAxis"),
        (c.line_from_equation, (0, 0, 1), "BadEquation"),
        (c.segment, ((1, 1), (1, 1)), "ConfusedPoints"),
        (c.circle, (ZERO, -1), "NegativeRadius"),
        (c.circle, (ZERO, 0), "NullRadius"),
        (c.circle, (ZERO, 1, Z, Z), "BadAngle"),
        (c.circle_through, (ZERO, X, (2, 0, 0)), "ColinearPoints"),
        (c.circle_through, (ZERO, X, ZERO), "ConfusedPoints"),
        (c.arc_from_tangent, (ZERO, X, X), "ColinearPoints"),
        (c.arc, (k.Line(ZERO, X), X, (1, 5, 0)), "ConfusedPoints"),
        (c.ellipse, (ZERO, 1, 2), "InvertRadius"),
        (c.ellipse_from_center, (ZERO, X, (0, 2, 0)), "InvertAxis"),
        (c.ellipse_through, (k.Hyperbola(k.Frame(), 2, 1).value(np.arange(5) / 3),), "BadEquation"),
        (c.hyperbola_through, (ROUND.value(np.arange(5)),), "BadEquation"),
        (c.ellipse_through, ([*ROUND.value(np.arange(4)), Z],), "BadEquation"),
        (c.ellipse_through, ([(0, 0), (1, 1), (1, 0), (0, 1), (2, 2)],), "ColinearPoints"),
        (c.parabola, (ZERO, 0), "NullFocusLength"),
        (c.parabola_from_directrix, (k.Line(ZERO, X), X), "NullFocusLength"),
        (c.parabola_through, (ZERO, X, Y, X), "BadAngle"),
        (c.plane_through, (ZERO, X, (2, 0, 0)), "ColinearPoints"),
        (c.plane_near, ([ZERO, X, (2, 0, 0), (5, 0, 0)],), "ColinearPoints"),
        (c.plane_near, ([X, X, X],), "ConfusedPoints"),
        (c.cylinder, (ZERO, Z, 1, 0), "ConfusedPoints"),
        (c.cylinder_through, (ZERO, Z, (0, 0, 5)), "ColinearPoints"),
        (c.cone_from_radii, (ZERO, Z, 2, 2), "NullAngle"),
        (c.cone_through, (ZERO, Z, X, (2, 0, 0)), "BadAngle"),
        (c.cone_between, (ROUND, k.Circle(k.Frame((1, 0, 1)), 1)), "BadAngle"),
        (c.offset, (ROUND, -3), "NegativeRadius"),
        (c.parallel_through, (ROUND, Z), "NullRadius"),
        (c.scaling, (ZERO, 0), "ConfusedPoints"),
    ],
)
def test_a_construction_that_fails_says_why(make, arguments, code):
    with pytest.raises(k.ConstructionError, match=f"^gce_{code}: [^{{]+$") as caught:
        make(*arguments)
    assert caught.value.code.value == code


@pytest.mark.parametrize(
    ("make", "arguments"),
    [
        (c.line_through, ((0, 0), X)),
        (c.circle, ((0, math.nan), 1)),
        (c.circle, ((0, 0), 1, Z)),
        (c.arc, (ROUND, X)),
        (c.offset, (k.Line(ZERO, X), 1)),
        (c.offset, ("plane", 1)),
        (c.cylinder_on, (k.Circle(k.Frame((0, 0)), 1),)),
        (c.rotation, (X, 1)),
        (c.ellipse_through, ([X, Y],)),
    ],
)
def test_input_of_the_wrong_kind_is_a_geometry_error(make, arguments):
    with pytest.raises(k.GeometryError):
        make(*arguments)
