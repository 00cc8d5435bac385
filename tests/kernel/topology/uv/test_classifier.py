"""Which (u, v) a face keeps."""

from math import pi

import numpy as np
import pytest
from OCP.BRepClass import BRepClass_FaceClassifier
from OCP.gp import gp_Pnt2d

import kernel as k
from tests.support.models import OCCT_MODELS
from tests.support.occt_measures import both, face_of_pcurves, mesh_tetrahedron, polygon, ring
from tests.support.occt_shapes import occt_parts

PLANE = k.Plane(k.Frame())


def test_a_grid_that_runs_through_corners_and_along_sides():
    outer = polygon((0, 0), (4, 0), (4, 2), (2, 2), (2, 4), (0, 4))
    face = k.Face(PLANE, [outer, ring(0.5, (1, 1, 0)).reversed()])
    u, v = np.meshgrid(*[np.arange(-1, 5, 0.25)] * 2)
    within = (np.minimum(u, v) >= 0) & (np.maximum(u, v) <= 4) & (np.minimum(u, v) <= 2)
    expected = within & (np.hypot(u - 1, v - 1) >= 0.5)
    for turned in (face, face.reversed(), face.moved(k.Transform.scaling((1, 2, 3), -2))):
        assert (turned.contains_uv(np.stack([u, v], axis=-1)) == expected).all()


def test_points_a_hair_from_a_curved_border():
    angles = np.linspace(0, 2 * pi, 500)
    spokes, disc = np.column_stack([np.cos(angles), np.sin(angles)]), k.Face(PLANE, [ring(3)])
    assert disc.contains_uv(spokes * (3 - 1e-8)).all()
    assert not disc.contains_uv(spokes * (3 + 1e-8)).any()


def test_any_period_serves():
    spot = k.Circle(k.Frame((2 * pi, 0)), 1)
    face = face_of_pcurves(k.Torus(k.Frame(), 5, 2), [(spot, 0, 2 * pi)])
    points = [(0.5, 0), (-0.5 - 4 * pi, 2 * pi + 0.5), (pi, 0), (0, pi)]
    assert face.contains_uv(points).tolist() == [True, True, False, False]


def test_a_ray_through_a_gap_between_edges_still_counts():
    sides = [((0, 0), (1, 0), 2), ((2, 0), (0, 1), 0.999), ((2, 1.001), (0, 1), 0.999)]
    sides += [((2, 2), (-1, 0), 2), ((0, 2), (0, -1), 2)]
    face = face_of_pcurves(PLANE, [(k.Line(start, way), 0, length) for start, way, length in sides])
    assert face.contains_uv([(1, 1), (3, 1)]).tolist() == [True, False]


def test_infinite_faces():
    right, back = (k.make_edge(k.Line((0, y, 0), (1 - y, 0, 0))) for y in (0, 2))
    points = [(1e6, 1), (-5, 3), (5, -1)]
    for edges, expected in (([], [1, 1, 1]), ([right], [1, 1, 0]), ([right, back], [1, 0, 0])):
        face = k.Face(PLANE, [k.Wire([edge]) for edge in edges])
        assert face.contains_uv(points).tolist() == expected


def test_boundary_curves_are_the_trimmed_pcurves_or_the_finite_sides():
    assert len(k.make_sphere(1).faces[0].boundary_curves()) == 4
    (circle,) = k.Face(PLANE, [ring(3)]).boundary_curves()
    assert circle.domain == (0, 2 * pi) and circle.value(pi) == pytest.approx((-3, 0))
    counts = [len(k.Face(s).boundary_curves()) for s in (PLANE, k.Cylinder(k.Frame(), 1))]
    assert counts == [0, 2]


def test_bad_input_is_named():
    with pytest.raises(k.GeometryError, match=r"shape \(\.\.\., 2\)"):
        k.Face(PLANE).contains_uv((1, 2, 3))
    with pytest.raises(k.TopologyError, match="only a mesh"):
        mesh_tetrahedron().contains_uv((0, 0))
    assert not k.Face(PLANE).contains_uv((np.nan, 0))
    assert k.Face(PLANE).contains_uv(np.empty((0, 2))).shape == (0,)


@pytest.mark.parametrize("path", OCCT_MODELS)
def test_real_faces_agree_with_occts_classifier(path):
    shape, occt = both(path)
    rng, step = np.random.default_rng(0), len(shape.faces) // 8 + 1
    pairs = list(zip(shape.faces, occt_parts(occt, k.ShapeType.FACE), strict=True))
    for face, theirs in pairs[::step]:
        uv = rng.uniform(*np.transpose(face.uv_bounds), (12, 2))
        states = [BRepClass_FaceClassifier(theirs, gp_Pnt2d(*at), 1e-9).State().name for at in uv]
        assert face.contains_uv(uv).tolist() == [state != "TopAbs_OUT" for state in states]
