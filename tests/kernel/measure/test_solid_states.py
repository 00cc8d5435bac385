"""Points in solids, against OCCT's classifier."""

import numpy as np
import pytest
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.gp import gp_Pnt

import kernel as k
from tests.support.occt_shapes import occt_loads


def hollow_ball():
    return k.make_solid([k.make_sphere(5).shells[0], k.make_box(2, 2, 2).shells[0]])


def states(shape, points):
    return [state.name for state in k.SolidClassifier(shape).states(points)]


@pytest.mark.parametrize(
    "make",
    [
        hollow_ball,
        lambda: k.make_torus(5, 2),
        lambda: k.make_cylinder(5, 3).reversed(),
        lambda: k.transformed(k.make_sphere(3), k.Transform.translation((1e4, 0, 0))),
    ],
)
def test_random_points_lie_where_occt_says(make):
    solid = make()
    box = k.bounding_box(solid)
    points = np.random.default_rng(1).uniform(box.min, box.max, (40, 3))
    theirs, expected = BRepClass3d_SolidClassifier(occt_loads(k.dumps(solid))), []
    for point in points:
        theirs.Perform(gp_Pnt(*point), 1e-7)
        expected.append(theirs.State().name.removeprefix("TopAbs_"))
    assert states(solid, points) == expected and set(expected) == {"IN", "OUT"}


def test_faces_edges_corners_and_poles_are_on_the_boundary():
    assert states(hollow_ball(), [(1, 1, 2), (1, 0, 0), (2, 2, 2), (0, 0, 5)]) == ["ON"] * 4
    assert states(hollow_ball(), [(1, 1, 1.99999), (1, 1, 2.00001)]) == ["OUT", "IN"]


def test_an_open_solid_has_no_inside():
    open_box = k.Solid([k.Shell(k.make_box(2, 2, 2).faces[1:])])
    assert states(open_box, [(1, 1, 1), (2, 1, 1)]) == ["UNKNOWN", "ON"]
