from math import inf, pi, sqrt

import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector

import kernel as k
from tests.support.models import occt_model
from tests.support.occt_measures import SIMILARITIES, both, polygon, ring, washer_plate
from tests.support.occt_shapes import from_occt, to_occt

ENTERS, LEAVES, WITHIN, WITHOUT = k.Orientation


def segment(start, end):
    return k.make_edge(start=(*start, 0)[:3], end=(*end, 0)[:3])


def assert_crossings(found, expected):
    """Each is expected as (orientation, parameter), with the last one too if it differs."""
    assert [crossing.orientation for crossing in found] == [way for way, *_ in expected]
    for crossing, (_, *ends) in zip(found, expected, strict=True):
        assert crossing[:2] == pytest.approx((ends[0], ends[-1]), abs=1e-4)
        assert (crossing.parameter == crossing.last) == (len(ends) == 1)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ((-1, 3), (12, 3), [(ENTERS, 1), (LEAVES, 4), (ENTERS, 8), (LEAVES, 11)]),
        ((1, 1), (9, 1), [(WITHIN, 4)]),
        ((-1, 1), (1, -1), [(WITHOUT, sqrt(2))]),
        ((-2, 0), (12, 0), [(WITHOUT, 2, 12)]),
        ((0, 3), (3, 3), [(ENTERS, 0), (LEAVES, 3)]),
        ((5, 3), (7, 3), [(ENTERS, 2)]),
        ((2, 0), (4, 0), []),
        ((1, 2), (1, 4), []),
    ],
    ids=["across", "tangent", "corner", "along", "side to side", "up to", "on", "inside"],
)
def test_a_segment_in_the_plane_of_a_face(start, end, expected):
    found = k.edge_crossings(segment(start, end), washer_plate())
    assert_crossings(found, expected)
    assert not any(crossing.pierces for crossing in found)


def test_an_edge_that_enters_after_running_along_the_border():
    step = polygon((0, 0), (4, 0), (4, -2), (8, -2), (8, 3), (0, 3))
    for region in (step, k.make_face(step)):
        found = k.edge_crossings(segment((-1, 0), (9, 0)), region)
        assert_crossings(found, [(ENTERS, 1, 5), (LEAVES, 9)])
        assert [crossing.kind for crossing in found] == ["entering", "leaving"]


def test_many_tangents_are_as_many_touches():
    square = polygon((-1, -1), (1, -1), (1, 1), (-1, 1))
    circle = k.Circle(k.Frame(x_axis=(1, 1, 0)), 1)
    touches = [(WITHIN, pi / 4 + i * pi / 2) for i in range(4)]
    assert_crossings(k.edge_crossings(circle, square), touches)
    assert [part.state for part in k.edge_states(circle, square)] == [k.State.IN]


def test_the_start_of_a_closed_edge_is_a_place_like_any_other():
    square = polygon((0, 0), (9, 0), (9, 9), (0, 9))
    touching = k.Circle(k.Frame((1, 3, 0), x_axis=(-1, 0, 0)), 1)
    assert_crossings(k.edge_crossings(touching, square), [(WITHIN, 0)])
    crossing = k.Circle(k.Frame((0, 3, 0), x_axis=(0, 1, 0)), 1)
    assert_crossings(k.edge_crossings(crossing, square), [(LEAVES, 0), (ENTERS, pi)])
    piercing = k.Circle(k.Frame((0, 3, 0), (0, 1, 0), (1, 0, 0)), 1)
    assert_crossings(k.edge_crossings(piercing, square), [(ENTERS, 0)])
    poles = [(2, 0, 0), (3, 0, 0), (2, 2, 0), (1, 0, 0), (2, 0, 0)]
    along = k.BSplineCurve(poles, range(5), (2, 1, 1, 1, 2), 1)
    assert_crossings(k.edge_crossings(along, square), [(WITHIN, 3, 1)])


def test_a_spline_that_leaves_the_border_at_a_knot():
    poles = [(1, 0, 0), (2, 0, 0), (3, 0, 0), (4, 0, 0), (5, 0.5, 0)]
    spline = k.BSplineCurve(poles, (0, 1, 2, 3), (3, 1, 1, 3), 2)
    assert_crossings(k.edge_crossings(spline, washer_plate()), [(ENTERS, 0, 2)])


@pytest.mark.parametrize("move", [k.Transform(), *SIMILARITIES.values()])
def test_an_edge_that_pierces_a_face_enters_from_its_front(move):
    plate, down = washer_plate().moved(move), segment((1, 1, 2), (1, 1, -3)).moved(move)
    (found,) = k.edge_crossings(down, plate)
    assert (found.kind, found.pierces, found.parameter) == ("entering", True, pytest.approx(2))
    assert found.point == pytest.approx(move.apply((1, 1, 0)))
    assert_crossings(k.edge_crossings(down, plate.reversed()), [(LEAVES, 2)])
    assert k.edge_crossings(segment((5, 3, 2), (5, 3, -3)).moved(move), plate) == []
    on_border = segment((0, 1, -2), (0, 1, 3)).moved(move)
    assert_crossings(k.edge_crossings(on_border, plate), [(LEAVES, 2)])


def test_a_circle_that_touches_a_face_from_either_side():
    for height, way, at in [(1, WITHOUT, 3 * pi / 2), (-1, WITHIN, pi / 2)]:
        circle = k.Circle(k.Frame((1.5, 1, height), (0, -1, 0), (1, 0, 0)), 1)
        assert_crossings(k.edge_crossings(circle, washer_plate()), [(way, at)])


def test_an_endless_line_pierces_a_wire_and_an_endless_face():
    line = k.make_edge(k.Line((0.5, 0, 3), (0, 0, -1)), first=-inf, last=inf)
    assert_crossings(k.edge_crossings(line, ring(1)), [(ENTERS, 3)])
    assert_crossings(k.edge_crossings(line, ring(1).reversed()), [(LEAVES, 3)])
    assert_crossings(k.edge_crossings(line, k.Face(k.Plane(k.Frame()))), [(ENTERS, 3)])


def test_edges_against_a_solid():
    can = k.make_cylinder(2, 5)
    for start, end, expected in [
        ((-3, 0, 1), (3, 0, 1), [(ENTERS, 1), (LEAVES, 5)]),
        ((-3, 2, 1), (3, 2, 1), [(WITHOUT, 3)]),
        ((0, 2, -1), (0, 2, 7), [(WITHOUT, 1, 6)]),
        ((-3, 0, 5), (3, 0, 5), [(WITHOUT, 1, 5)]),
    ]:
        assert_crossings(k.edge_crossings(segment(start, end), can), expected)
    parts = k.edge_states(segment((0, 0, -1), (0, 0, 3)), can)
    assert [(part.state.name, round(part.last, 9)) for part in parts] == [("OUT", 1), ("IN", 4)]


def test_what_has_no_inside_is_not_entered():
    with pytest.raises(k.TopologyError, match="no inside to enter"):
        k.edge_crossings(segment((0, 0), (2, 2)), k.Shell(k.make_box(1, 1, 1).faces[:5]))


def test_lines_cross_a_real_solid_where_occt_says():
    shape, theirs = both(occt_model("Pump_Nut.brep"))
    box, rng, count = k.bounding_box(shape), np.random.default_rng(0), 0
    intersector = IntCurvesFace_ShapeIntersector()
    intersector.Load(theirs, 1e-7)
    for _ in range(12):
        line = k.Line(rng.uniform(box.min, box.max), rng.normal(size=3))
        intersector.Perform(gp_Lin(gp_Pnt(*line.origin), gp_Dir(*line.direction)), -1e4, 1e4)
        hits = range(1, intersector.NbPnt() + 1)
        ways = [None, ENTERS, LEAVES]
        expected = [
            (ways[intersector.Transition(i).value], intersector.WParameter(i)) for i in hits
        ]
        assert_crossings(k.edge_crossings(line, shape), sorted(expected, key=lambda hit: hit[1]))
        count += len(expected)
    assert count > 20


def test_iso_curves_keep_to_real_faces_as_occts_common_does():
    shape, _ = both(occt_model("Pump_TopCover.brep"))
    faces = sorted(shape.faces, key=lambda face: -len(face.edges))[:6]
    for face in faces:
        u, v = (low + 0.37 * (high - low) for low, high in face.uv_bounds)
        for at in ({"u": u}, {"v": v}):
            whole = k.make_edge(k.iso_curve(face, **at))
            common = from_occt(BRepAlgoAPI_Common(to_occt(whole), to_occt(face)).Shape())
            length = sum(map(k.arc_length, k.iso_curves(face, **at)))
            assert length == pytest.approx(k.linear_properties(common).mass, abs=1e-4)


def test_iso_curves_skip_holes_and_follow_periods():
    pieces = k.iso_curves(washer_plate(), u=[5, 20], v=0)
    assert np.array([piece.domain for piece in pieces]) == pytest.approx(
        np.array([(0, 1), (5, 6), (0, 10)])
    )
    (ruling,) = k.iso_curves(k.make_cylinder(2, 5).faces[0], u=-pi / 2)
    assert ruling.value(5) == pytest.approx((0, -2, 5))
