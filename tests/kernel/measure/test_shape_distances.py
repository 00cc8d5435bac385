import math

import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

import kernel as k
from tests.support.models import occt_model
from tests.support.occt_measures import mesh_tetrahedron, polygon, ring, washer_plate
from tests.support.occt_shapes import to_occt


def at(shape, *shift):
    return shape.moved(k.Transform.translation(shift))


def kinds(pair):
    return [support.type.name for support in pair.supports]


def test_any_two_shapes_are_as_far_apart_as_in_occt():
    rng = np.random.default_rng(1)
    nut = k.read(occt_model("Pump_Nut.brep"))
    shapes = [
        k.make_box(6, 8, 10),
        k.make_torus(8, 2),
        k.make_cone(5, 0, 9).shells[0],
        k.Compound([k.make_sphere(4), k.Vertex((9, 0, 0))]),
        at(nut, *-k.bounding_box(nut).center),
        washer_plate(),
        polygon((0, 0), (9, 0), (3, 7)),
    ]
    distances = []
    for i, j in zip(*np.triu_indices(len(shapes), 1), strict=True):
        turn = k.Transform.rotation((0, 0, 0), rng.uniform(0, 6), rng.normal(size=3))
        one, other = shapes[i], at(shapes[j].moved(turn), *rng.normal(size=3) * 9)
        pair = k.nearest_points(one, other)
        theirs = BRepExtrema_DistShapeShape(to_occt(one), to_occt(other))
        assert pair.distance == pytest.approx(theirs.Value(), abs=1e-6), (i, j)
        assert math.dist(*pair.points) == pytest.approx(pair.distance, abs=1e-9)
        for support, parameter, point in zip(pair.supports, pair.parameters, pair.points):  # noqa: B905
            if isinstance(support, k.Face):
                assert support.surface.value(*parameter) == pytest.approx(point)
            elif isinstance(support, k.Edge):
                assert support.curve.value(parameter) == pytest.approx(point)
        distances.append(pair.distance)
    assert min(distances) < 1e-7 < 1 < max(distances)


def test_the_supports_are_the_simplest_that_hold_the_points():
    box, ball = k.make_box(2, 2, 2), k.make_sphere(1)
    for centre, kind in [((1, 5, 1), "FACE"), ((5, 5, 1), "EDGE"), ((5, 5, 5), "VERTEX")]:
        (pair,) = k.extrema(box, at(ball, *centre))
        assert kinds(pair) == [kind, "FACE"] and pair.isolated


def test_each_place_at_the_least_distance_is_given_once():
    found = k.extrema(polygon((-2, -2), (2, -2), (2, 2), (-2, 2)), ring(1))
    assert [pair.distance for pair in found] == pytest.approx([1] * 4)
    (sides,) = k.extrema(k.make_box(2, 2, 2), at(k.make_box(2, 2, 2), 3, 1, 1))
    assert (sides.distance, sides.isolated, sides.parallel) == (pytest.approx(1), False, True)


def test_faces_that_cross_away_from_all_edges():
    ball = at(k.make_sphere(1), 5, 10.5, 5).shells[0]
    pair = k.nearest_points(k.make_box(10, 10, 10).shells[0], ball)
    assert pair.distance < 1e-7 and kinds(pair) == ["FACE", "FACE"] and not pair.parallel


def test_a_solid_holds_what_is_in_it_and_a_shell_does_not():
    box, ball = k.make_box(10, 10, 10), at(k.make_sphere(1), 5, 5, 5)
    assert k.nearest_points(box, ball).distance == k.nearest_points((1, 2, 3), box).distance == 0
    assert k.nearest_points(box, ball).supports[0] == box
    assert k.nearest_points(box.shells[0], ball).distance == pytest.approx(4)


def test_geometry_serves_as_the_other_operand():
    can = k.make_cylinder(2, 5)
    assert k.nearest_points(can, k.Plane(k.Frame((0, 0, 8)))).distance == pytest.approx(3)
    assert k.nearest_points(k.Line((0, 7, 1), (1, 0, 0)), can).distance == pytest.approx(5)
    hole = k.Shell([washer_plate()])
    assert k.nearest_points((5, 3, 1), hole).distance == pytest.approx(math.sqrt(5))


def test_the_farthest_points():
    box = k.make_box(1, 2, 2)
    assert k.farthest_points(box, box).distance == pytest.approx(3)
    pair = k.farthest_points(box, at(k.make_sphere(1), 2, 4, 4))
    assert pair.distance == pytest.approx(7) and kinds(pair) == ["VERTEX", "FACE"]


def test_what_has_no_distance():
    box = k.make_box(1, 1, 1)
    for other, words in [
        (k.Compound(), "is empty"),
        (k.Shell([mesh_tetrahedron()]), "only a mesh"),
        ((1, 2), "3D point"),
    ]:
        with pytest.raises(k.KernelError, match=words):
            k.nearest_points(box, other)
