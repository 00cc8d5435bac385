import math
import pickle

import numpy as np
import pytest

import kernel as k

X_AXIS = k.Line((0, 0, 0), (1, 0, 0))
CIRCLE = k.Circle(k.Frame(), 5)
BEZIER = k.BezierCurve([(0, 0, 0), (1, 2, 0), (2, 0, 0)])
CYLINDER = k.Cylinder(k.Frame(), 5)

FAILURES = [
    (
        {"curve": CIRCLE, "start": (5, 0, 0), "end": (0, 5.25, 0)},
        "PointProjectionFailed",
        "end",
        "the end vertex is 0.25 mm from the curve, which is nearest at parameter 1.570796327",
    ),
    (
        {"curve": BEZIER, "first": 0.25, "last": 1.5},
        "ParameterOutOfRange",
        "last",
        "the last parameter is 1.5, outside the curve's range of 0 to 1",
    ),
    (
        {"curve": BEZIER, "first": 1.5, "last": 1},
        "ParameterOutOfRange",
        "first",
        "Use the curve's whole range",
    ),
    (
        {"curve": CIRCLE, "start": (5, 0, 0), "end": (0, 5, 0), "first": 0, "last": 2 * math.pi},
        "DifferentPointsOnClosedCurve",
        "end",
        "they are two, 7.07107 mm apart",
    ),
    (
        {"curve": X_AXIS, "start": (0, 0, 0), "first": -math.inf, "last": 2},
        "PointWithInfiniteParameter",
        "start",
        "the first parameter is minus infinity",
    ),
    (
        {"curve": X_AXIS, "end": (2, 0.01, 0), "first": 0, "last": 2},
        "DifferentsPointAndParameter",
        "end",
        "the end vertex is 0.01 mm from the curve at parameter 2; its tolerance is 1e-07 mm",
    ),
    (
        {"curve": BEZIER, "first": 0.5, "last": 0.5},
        "LineThroughIdenticPoints",
        "last",
        "both ends are at parameter 0.5",
    ),
]


@pytest.mark.parametrize(("arguments", "code", "argument", "words"), FAILURES)
def test_an_error_names_its_code_argument_and_numbers(arguments, code, argument, words):
    with pytest.raises(k.MakeEdgeError) as caught:
        k.make_edge(**arguments)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.code.value, error.argument) == (code, argument)
        assert str(error).startswith(f"BRepLib_{code}: ")
        assert words in str(error)


@pytest.mark.parametrize("arguments", [failure[0] for failure in FAILURES])
def test_the_remedy_of_an_error_makes_an_edge(arguments):
    with pytest.raises(k.MakeEdgeError) as caught:
        k.make_edge(**arguments)
    first, last = k.make_edge(**arguments | caught.value.remedy.arguments).range
    assert first < last


def test_an_error_can_be_told_in_other_units_and_words():
    with pytest.raises(k.MakeEdgeError) as caught:
        k.make_edge(X_AXIS, end=(2, 25.4, 0), first=0, last=2)
    assert caught.value.measurements == {"parameter": 2, "distance": 25.4, "tolerance": 1e-7}
    words = {"end vertex": "Endpunkt"}
    told = caught.value.describe(lambda mm: f"{mm / 25.4:g} in", lambda text: words.get(text, text))
    assert told.startswith("the Endpunkt is 1 in from the curve")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "both a start and an end"),
        ({"start": (0, 0, math.nan), "end": (1, 0, 0)}, "start point"),
        ({"start": (0, 0, 0), "end": "abc"}, "end point"),
        ({"start": (0, 0), "end": (1, 0)}, "3 finite numbers"),
        ({"start": (0, 0, 0), "end": (1, 0, 0), "first": 0}, "needs a curve"),
        ({"start": (-1e308, 0, 0), "end": (1e308, 0, 0)}, "too far apart"),
        ({"curve": "circle"}, "expected a curve, not str"),
        ({"curve": CIRCLE, "first": math.nan}, "first parameter must be a number, not nan"),
        ({"curve": CIRCLE, "last": "1"}, "last parameter must be a number"),
        ({"curve": CIRCLE, "last": np.ones(2)}, "last parameter must be a number"),
        ({"curve": CIRCLE, "surface": CYLINDER}, "takes a 2D curve"),
        ({"curve": k.Line((0, 0), (1, 0))}, "only on a surface"),
        ({"curve": k.Line((0, 0), (1, 0)), "surface": CIRCLE}, "expected a surface"),
    ],
)
def test_what_is_no_curve_point_or_number_is_named(arguments, words):
    with pytest.raises(k.GeometryError, match=words):
        k.make_edge(**arguments)


def test_a_trim_gives_the_ends_and_the_edge_lies_on_the_whole_curve():
    trimmed = k.TrimmedCurve(X_AXIS, 1, 2)
    assert k.make_edge(trimmed).range == (1, 2)
    edge = k.make_edge(trimmed, first=0, last=7)
    assert (edge.curve, edge.range) == (X_AXIS, (0, 7))


def test_each_end_may_come_in_its_own_form():
    corner = k.Vertex((0, 5, 0))
    edge = k.make_edge(CIRCLE, start=corner, last=math.pi)
    assert edge.range == pytest.approx((math.pi / 2, math.pi))
    assert edge.start.is_same(corner)


def test_a_hyperbola_that_overflows_is_out_of_range():
    with pytest.raises(k.MakeEdgeError, match="no finite point at the last parameter, 900"):
        k.make_edge(k.Hyperbola(k.Frame(), 2, 1), first=0, last=900)


@pytest.mark.parametrize(("direction", "first", "last"), [((1, 0.1), -40, 75), ((1, 0), 1, 4)])
def test_vertices_are_found_on_an_endless_pcurve_that_winds(direction, first, last):
    line = k.Line((0, 0), direction)
    start, end = k.CurveOnSurface(line, CYLINDER).value([first, last])
    assert k.make_edge(line, CYLINDER, start, end).range == pytest.approx((first, last))


def test_an_edge_on_a_placed_face_lies_where_the_face_does():
    face = k.make_cylinder(5, 10).moved(k.Transform.translation((0, 0, 100))).faces[0]
    line = k.Line((0, 1), (1, 1))
    edge = k.make_edge(line, face, first=0, last=2)
    assert edge.pcurve(face) is line
    assert edge.start.point == pytest.approx((5, 0, 101))


def test_the_curve_of_a_scaled_edge_keeps_its_parameters():
    big = k.make_edge(X_AXIS, first=1, last=2).moved(k.Transform.scaling((0, 0, 0), 10))
    edge = k.make_edge(big, end=(50, 0, 0))
    assert edge.range == pytest.approx((1, 5))
    assert edge.curve.value(5) == pytest.approx((50, 0, 0))


def test_a_conic_has_its_own_points_however_far_out():
    frame = k.Frame((0, 0, 0), (1, 2, 3))
    for curve, low, high in [
        (k.Hyperbola(frame, 5, 3), 12, 14),
        (k.Hyperbola(frame, 2e6, 1e6), 0.1, 2),
        (k.Parabola(frame, 5), 5000, 6500),
    ]:
        for t in np.linspace(low, high, 8):
            edge = k.make_edge(curve, start=curve.value(-t), end=curve.value(t))
            assert edge.range == pytest.approx((-t, t), rel=1e-12)
