"""Scales and mirrors worked into the geometry, judged by OCCT."""

import numpy as np
import pytest

import kernel as k
from kernel.topology.meshes import Mesh, Triangulation
from tests.support.models import case, occt_model
from tests.support.occt_validity import checked_area, checked_volume

MIRROR = k.Transform.mirror((1, 2, 3), (1, 1, 0))
MOVES = [k.Transform.scaling((1, 0, 0), 25.4), MIRROR, MIRROR @ k.Transform.scaling((0, 0, 0), 0.1)]
SHAPES = {
    "box": lambda: k.make_box(1, 2, 3),
    "cylinder": lambda: k.make_cylinder(1, 2),
    "cone": lambda: k.make_cone(2, 0, 3),
    "sphere": lambda: k.make_sphere(2),
    "crank": lambda: k.read(occt_model("CrankArm.brep")),
    "bracket": lambda: k.read(case("blends/bracket.brep")),
}


@pytest.mark.parametrize("move", MOVES, ids=["larger", "mirrored", "both"])
@pytest.mark.parametrize("name", SHAPES)
def test_the_image_is_valid_and_has_the_same_parts_in_order(name, move):
    shape = SHAPES[name]()
    image = k.transformed(shape, move)
    assert checked_volume(image) == pytest.approx(checked_volume(shape) * move.scale**3, rel=1e-5)
    points = [np.array([vertex.point for vertex in part.vertices]) for part in (shape, image)]
    assert points[1] == pytest.approx(move.apply(points[0]))
    assert [len(face.edges) for face in image.faces] == [len(face.edges) for face in shape.faces]
    assert len(image.edges) == len(shape.edges)


def test_locations_within_a_shape_are_worked_in():
    can = k.make_cylinder(1, 2)
    image = k.transformed(k.Compound([can.moved(move) for move in MOVES]))
    assert k.inspect(image).findings == []
    assert checked_volume(image) == pytest.approx(2 * np.pi * (25.4**3 + 1 + 0.001))


def test_a_pcurve_with_no_exact_image_is_fitted_within_tolerance():
    wall = k.Cylinder(k.Frame(), 5)
    rim = k.make_edge(k.Circle(k.Frame((1, 1)), 0.5), wall)
    patch = k.make_face(k.make_wire([rim]), wall)
    image = k.transformed(patch, k.Transform.scaling((0, 0, 0), 3))
    assert checked_area(image) == pytest.approx(9 * checked_area(patch))
    assert image.edges[0].tolerance <= 3.1 * patch.edges[0].tolerance


def test_a_face_that_is_only_a_mesh_is_moved_too():
    mesh = Triangulation(np.eye(3), np.array([(0, 1, 2)]), None, None, 0.1)
    face = k.Face(k.Plane(k.Frame()), [])
    face.record.surface, face.record.triangulation = None, Mesh(mesh)
    image = k.transformed(face, k.Transform.scaling((0, 0, 0), 2)).record.triangulation.data
    assert image.points == pytest.approx(2 * np.eye(3)) and image.deflection == pytest.approx(0.2)


def test_the_regularity_of_edges_is_kept():
    can = k.repair(k.make_cylinder(1, 2)).shape
    image = k.transformed(can, MIRROR)
    before, after = ([found.stored for found in k.regularities(part)] for part in (can, image))
    assert after == before and None not in before
