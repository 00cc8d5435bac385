"""Points and edges against a wire, a face or a solid."""

from math import inf, pi, sqrt

import numpy as np
import pytest
from OCP.BRepClass import BRepClass_FaceClassifier
from OCP.gp import gp_Pnt, gp_Pnt2d

import kernel as k
from tests.support.models import occt_model
from tests.support.occt_measures import (
    SIMILARITIES,
    both,
    mesh_tetrahedron,
    polygon,
    ring,
    washer_plate,
)
from tests.support.occt_shapes import occt_parts, to_occt

IN, OUT, ON, UNKNOWN = k.State


def assert_parts(parts, states, cuts):
    assert [part.state for part in parts] == states
    assert [parts[0].first, *(part.last for part in parts)] == pytest.approx(cuts, abs=1e-6)
    assert [part.first for part in parts[1:]] == [part.last for part in parts[:-1]]


@pytest.mark.parametrize("move", [k.Transform(), *SIMILARITIES.values()])
def test_points_of_a_plate_with_a_hole(move):
    expected = {
        (1, 1, 0): IN, (5, 3, 0): OUT, (11, 3, 0): OUT, (1, 1, 1e-5): OUT, (7, 3, 0): ON,
        (0, 0, 0): ON, (4, 6 + 1e-8, 0): ON, (4, 6 - 1e-5, 0): IN, (12, 6, 0): OUT,
    }  # fmt: skip
    found = k.point_states(move.apply(list(expected)), washer_plate().moved(move).reversed())
    assert found == list(expected.values())


def test_the_largest_tolerance_counts():
    plate, near = washer_plate(), (4, -0.01, 0)
    assert k.point_state(near, plate) is OUT
    assert k.point_state(near, plate, 0.02) is k.point_state(k.Vertex(near, 0.02), plate) is ON
    for edge in plate.edges:
        k.builder.raise_tolerance(edge, 0.02)
    assert k.point_state(near, plate) is ON


def test_seams_and_poles_are_boundary_as_in_occt():
    points = [(0, 1, 0), (1, 0, 0), (0, 0, 1), (0, 0, 0)]
    assert k.point_states(points, k.make_sphere(1).faces[0]) == [IN, ON, ON, OUT]


def test_faces_with_no_wires():
    plane = k.Plane(k.Frame())
    assert k.point_states([(9, 9, 0), (9, 9, 1)], k.Face(plane)) == [IN, OUT]
    square = k.Face(k.TrimmedSurface(plane, (0, 2), (0, 2)))
    assert k.point_states([(1, 1, 0), (2, 1, 0), (3, 1, 0)], square) == [IN, ON, OUT]
    along = k.make_edge(start=(-1, 0, 0), end=(3, 0, 0))
    assert_parts(k.edge_states(along, square), [OUT, ON, OUT], [0, 1, 3, 4])


def test_an_open_wire_or_a_mesh_leaves_the_state_unknown():
    plate = washer_plate()
    broken = k.Face(plate.surface, [k.Wire(plate.wires[0].children[:3])])
    assert k.point_states([(1, 1, 0), (5, 0, 0), (1, 1, 1)], broken) == [UNKNOWN, ON, OUT]
    assert k.point_state((0, 0, 0), mesh_tetrahedron()) is UNKNOWN


@pytest.mark.parametrize(
    ("start", "end", "states", "cuts"),
    [
        ((-1, 3), (12, 3), [OUT, IN, OUT, IN, OUT], [0, 1, 4, 8, 11, 13]),
        ((-2, 0), (12, 0), [OUT, ON, OUT], [0, 2, 12, 14]),
        ((2, 0), (4, 0), [ON], [0, 2]),
        ((1, 1), (9, 1), [IN], [0, 8]),
        ((-1, 1), (1, -1), [OUT], [0, sqrt(8)]),
        ((-1, -1), (1, 1), [OUT, IN], [0, sqrt(2), sqrt(8)]),
        ((0, 3), (3, 3), [IN], [0, 3]),
    ],
    ids=["across", "along", "within a side", "tangent", "past a corner", "corner", "side to side"],
)
def test_the_parts_of_a_segment(start, end, states, cuts):
    edge = k.make_edge(start=(*start, 0), end=(*end, 0))
    assert_parts(k.edge_states(edge, washer_plate()), states, cuts)


def test_the_parts_of_circles_and_of_an_infinite_line():
    plate = washer_plate()
    assert_parts(k.edge_states(ring(2, (5, 3, 0)).edges[0], plate), [ON], [0, 2 * pi])
    assert_parts(k.edge_states(ring(1).edges[0], plate), [IN, OUT], [0, pi / 2, 2 * pi])
    assert_parts(k.edge_states(ring(1, (2, 2, 1)).edges[0], plate), [OUT], [0, 2 * pi])
    parts = k.edge_states(k.make_edge(k.Line((1, 0, 0), (0, 1, 0)), first=-inf, last=inf), plate)
    assert_parts(parts, [OUT, IN, OUT], [-k.INFINITE, 0, 6, k.INFINITE])


def test_a_ruling_of_a_cylinder():
    ruling = k.make_edge(start=(0, 1, -1), end=(0, 1, 5))
    parts = k.edge_states(ruling, k.make_cylinder(1, 2).faces[0])
    assert_parts(parts, [OUT, IN, OUT], [0, 1, 3, 6])


def test_real_faces_agree_with_occts_classifier():
    shape, occt = both(occt_model("Pump_TopCover.brep"))
    rng, seen = np.random.default_rng(0), set()
    for face, theirs in zip(shape.faces, occt_parts(occt, k.ShapeType.FACE), strict=True):
        uv = rng.uniform(*np.transpose(face.uv_bounds), (30, 2))
        points = np.vstack([face.surface.value(*uv.T), face.vertices[0].point])
        for point, state in zip(points, k.point_states(points, face, 1e-4), strict=True):
            assert state == BRepClass_FaceClassifier(theirs, gp_Pnt(*point), 1e-4).State().value
            seen.add(state)
    assert seen == {IN, OUT, ON}


@pytest.mark.parametrize("move", [k.Transform(), *SIMILARITIES.values()])
def test_a_closed_flat_wire_stands_for_what_it_encloses(move):
    wire = polygon((0, 0), (4, 0), (4, 4), (2, 1), (0, 4))
    points = np.c_[np.random.default_rng(0).integers(-1, 10, (80, 2)) / 2, np.zeros(80)]
    (theirs,) = occt_parts(to_occt(k.make_face(wire)), k.ShapeType.FACE)
    expected = [BRepClass_FaceClassifier(theirs, gp_Pnt(*p), 1e-7).State().value for p in points]
    assert set(expected) == {IN, OUT, ON}
    for turned in (wire, wire.reversed()):
        assert k.point_states(move.apply(points), turned.moved(move)) == expected
    assert k.point_state((1, 0.5, 1e-3), wire) is OUT


def test_a_wire_that_is_open_or_not_flat_has_no_inside():
    points = [(1, 0, 0), (1, 1, 0), (9, 9, 9)]
    corners = [k.Vertex(corner) for corner in [(0, 0, 0), (4, 0, 0), (4, 4, 1), (0, 4, 0)]]
    skew = k.Wire(k.make_edge(start=corners[i - 1], end=corners[i]) for i in range(4))
    for wire in (k.Wire(washer_plate().wires[0].children[:3]), skew):
        assert k.point_states(points, wire) == [ON, UNKNOWN, UNKNOWN]


def test_points_in_solids_and_shells():
    can, points = k.make_cylinder(2, 5), [(1, 1, 1), (0, 2, 1), (2, 2, 1)]
    for shape in (can, can.shells[0], k.Compound([can])):
        assert k.point_states(points, shape) == [IN, ON, OUT]
    assert k.point_states(points, k.Shell(can.faces[:2])) == [UNKNOWN, ON, UNKNOWN]
    with pytest.raises(k.TopologyError, match="not this Edge"):
        k.point_state(points[0], can.edges[0])


def test_a_face_is_prepared_once_and_again_after_an_edit(monkeypatch):
    plate, made = k.make_face(polygon((0, 0), (10, 0), (10, 6), (0, 6))), []
    prepare = k.FaceClassifier.__init__
    monkeypatch.setattr(k.FaceClassifier, "__init__", lambda *a: made.append(prepare(*a)))
    assert [k.point_state((x, 3, 0), plate) for x in (5, 10, 11)] == [IN, ON, OUT]
    assert len(made) == 1
    k.builder.add(plate, ring(2, (5, 3, 0)).reversed())
    assert k.point_state((5, 3, 0), plate) is OUT and not plate.contains_uv((5, 3))
    k.builder.update_curve(plate.edges[4], k.Circle(k.Frame((2, 3, 0)), 1))
    assert k.point_states([(5, 3, 0), (2, 3, 0)], plate) == [IN, OUT]
    assert plate.contains_uv([(5, 3), (2, 3)]).tolist() == [True, False]


def test_points_of_a_spline_face_with_a_spline_border():
    surface = k.BezierSurface([[(x, y, (x - y) ** 2 % 3) for y in range(4)] for x in range(4)])
    angles = np.linspace(0, 2 * pi, 30, endpoint=False)
    star = (0.35 + 0.1 * np.sin(5 * angles)) * np.array([np.cos(angles), np.sin(angles)])
    border = k.interpolate(0.5 + star.T, closed=True)
    face = k.make_face(k.make_wire([k.make_edge(border, surface)]), surface)
    uv = np.vstack([np.random.default_rng(0).random((100, 2)), border.value([0.1, 0.7])])
    points, theirs = surface.value(*uv.T), occt_parts(to_occt(face), k.ShapeType.FACE)[0]
    expected = [BRepClass_FaceClassifier(theirs, gp_Pnt2d(*at), 1e-7).State().value for at in uv]
    assert k.point_states(points, face) == expected and set(expected) == {IN, OUT, ON}
    assert set(k.point_states(points + 1e-5 * surface.normal(*uv.T), face)) == {OUT}
