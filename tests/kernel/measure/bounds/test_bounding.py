"""The boxes round shapes and points."""

from math import inf, pi, sqrt

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.Bnd import Bnd_Box, Bnd_OBB
from OCP.BRepBndLib import BRepBndLib

import kernel as k
from tests.support.geometry_samples import (
    CURVE_KINDS,
    SURFACE_KINDS,
    finite,
    random_curve,
    random_surface,
)
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS, occt_model
from tests.support.occt_measures import (
    SIMILARITIES,
    both,
    face_of_pcurves,
    mesh_tetrahedron,
    washer_plate,
    widest_tolerance,
)

METHODS = "optimal", "quick", "inertia"
TURN = SIMILARITIES["turned"]


def assert_box(box, low, high):
    assert_allclose([box.min, box.max], [low, high], atol=1e-9)


@pytest.mark.parametrize("move", SIMILARITIES.values(), ids=SIMILARITIES)
def test_round_solids_are_touched_between_their_edges(move):
    center, axis = move.apply((0, 0, 0)), move.apply_to_vectors((0, 0, 1))
    across = np.sqrt(move.scale**2 - axis**2)
    for solid, reach in (
        (k.make_sphere(2), 2 * move.scale),
        (k.make_torus(3, 1), 3 * across + move.scale),
        (k.make_cylinder(2, 6, k.Frame((0, 0, -3))), 2 * across + 3 * np.abs(axis)),
    ):
        assert_box(k.bounding_box(solid.moved(move)), center - reach, center + reach)


def test_a_bulge_outside_the_wires_does_not_count():
    ball, spot = k.Sphere(k.Frame(), 1), k.Circle(k.Frame((0, 0)), 0.5)
    patch = face_of_pcurves(ball, [(spot, 0, 2 * pi)])
    assert k.bounding_box(patch).max[0] == pytest.approx(1, abs=1e-9)
    rest = k.bounding_box(k.Face(ball, [patch.wires[0].reversed()]))
    assert_allclose(rest.min, -1)
    assert rest.max[0] == pytest.approx(np.cos(0.5 / sqrt(2)) ** 2, abs=1e-9)


def _assert_touches(shape, points, slack):
    tight, quick = k.bounding_box(shape), k.bounding_box(shape, tight=False)
    gaps = np.array([points.min(axis=0) - tight.min, tight.max - points.max(axis=0)])
    assert -1e-9 < gaps.min() <= gaps.max() < slack * tight.diagonal
    assert not quick.enlarged(1e-9).is_out(tight.corners).any()


@pytest.mark.parametrize("kind", CURVE_KINDS)
def test_every_kind_of_curve(kind):
    curve = random_curve(np.random.default_rng(5), kind)
    first, last = finite(curve.domain)
    edge = k.make_edge(curve, first=first, last=last).moved(TURN)
    _assert_touches(edge, edge.curve.value(np.linspace(first, last, 20001)), 1e-4)


@pytest.mark.parametrize("kind", SURFACE_KINDS)
def test_every_kind_of_surface_with_no_wires(kind):
    surface = random_surface(np.random.default_rng(5), kind)
    ranges = [finite(ends) for ends in surface.domain]
    face = k.Face(k.TrimmedSurface(surface, *ranges)).moved(TURN)
    u, v = (np.union1d(np.linspace(*ranges[d], 150), face.surface.breaks(d)) for d in (0, 1))
    _assert_touches(face, face.surface.value(u[:, None], v).reshape(-1, 3), 5e-3)


def test_a_helix_whose_samples_line_up():
    helix = k.make_edge(
        k.Line((0, 0), (2 * pi, 1)),
        k.Cylinder(k.Frame(), 2),
        first=0,
        last=16 * np.hypot(2 * pi, 1),
    )
    assert_box(k.bounding_box(helix), (-2, -2, 0), (2, 2, 16))


def test_a_top_beside_a_sample_that_is_no_peak():
    face = both(occt_model("shell1.brep"))[0].faces[24]
    grid = face.surface.value(*np.meshgrid(*[np.linspace(0, 1, 200)] * 2))
    assert not k.bounding_box(face).enlarged(1e-9).is_out(grid).any()


def test_infinite_shapes_are_open_only_where_they_run_out():
    plane, x_axis = k.Plane(k.Frame((0, 0, 5))), k.Line((0, 1, 5), (1, 0, 0))
    for shape, low, high in (
        (k.make_edge(x_axis), (-inf, 1, 5), (inf, 1, 5)),
        (k.make_edge(x_axis, first=2, last=inf), (2, 1, 5), (inf, 1, 5)),
        (k.make_edge(k.Parabola(k.Frame(), 2)), (0, -inf, 0), (inf, inf, 0)),
        (k.make_edge(k.Hyperbola(k.Frame(), 3, 2)), (3, -inf, 0), (inf, inf, 0)),
        (k.Face(plane), (-inf, -inf, 5), (inf, inf, 5)),
        (k.Face(plane, [k.Wire([k.make_edge(x_axis)])]), (-inf, 1, 5), (inf, inf, 5)),
        (k.Face(k.Cylinder(k.Frame(), 2)), (-2, -2, -inf), (2, 2, inf)),
    ):
        assert_allclose([(box := k.bounding_box(shape)).min, box.max], [low, high], atol=1e-7)
        assert np.isinf(k.bounding_box(shape, tight=False).diagonal)
        with pytest.raises(k.TopologyError, match="infinite"):
            k.oriented_bounding_box(shape)


def test_meshes_vertices_and_points():
    double = k.Transform.scaling((0, 0, 0), -2)
    assert_box(k.bounding_box(mesh_tetrahedron().moved(double)), (-2, -2, -2), (0, 0, 0))
    assert_box(k.bounding_box(k.Vertex((1, 2, 3))), (1, 2, 3), (1, 2, 3))
    assert_box(k.bounding_box([(1, 5, 3), (4, 2, 0)]), (1, 2, 0), (4, 5, 3))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("move", SIMILARITIES.values(), ids=SIMILARITIES)
def test_a_placed_box_is_its_own_oriented_box(move, method):
    solid = k.make_box(2, 6, 4).moved(move)
    for thing in (solid, [vertex.point for vertex in solid.vertices]):
        box = k.oriented_bounding_box(thing, method)
        assert_allclose(box.half_sizes, np.array([3, 2, 1]) * move.scale)
        assert_allclose(box.center, move.apply((1, 3, 2)))
        assert np.linalg.det(box.axes) == pytest.approx(1)


def test_the_least_boxes_of_known_shapes():
    corners = [(0, 0, 0), (1, 1, 0), (1, 0, 1), (0, 1, 1)]
    for thing, sizes in (
        (k.make_cylinder(1, 9).moved(TURN), (9, 2, 2)),
        (k.make_torus(3, 1).moved(TURN), (8, 8, 2)),
        (k.make_sphere(1), (2, 2, 2)),
        (washer_plate().moved(TURN), (10, 6, 0)),
        (k.make_edge(start=(0, 0, 0), end=(1, 1, 1)), (sqrt(3), 0, 0)),
        (k.Vertex((1, 2, 3)), (0, 0, 0)),
        (TURN.apply(corners), (1, 1, 1)),
    ):
        assert_allclose(k.oriented_bounding_box(thing).size, sizes, atol=1e-6)


@pytest.mark.parametrize("count", [1, 2, 3, 50, 20_000])
def test_oriented_boxes_hold_their_points_and_the_optimal_is_least(count):
    points = TURN.apply(np.random.default_rng(count).random((count, 3)) * (9, 3, 1))
    boxes = [k.oriented_bounding_box(points, method) for method in METHODS]
    assert not any(box.is_out(points).any() for box in boxes)
    assert boxes[0].volume <= min(27.01, boxes[1].volume + 1e-9, boxes[2].volume + 1e-9)


def test_bad_input_is_named():
    for call, message in (
        (lambda: k.bounding_box(k.Compound()), "compound holds no geometry"),
        (lambda: k.bounding_box([]), "no points"),
        (lambda: k.bounding_box([(1, 2)]), r"shape \(\.\.\., 3\)"),
        (lambda: k.oriented_bounding_box([(1, 2, np.nan)]), "finite"),
        (lambda: k.oriented_bounding_box([(1, 2, 3)], "best"), "optimal, quick, inertia"),
    ):
        with pytest.raises(k.KernelError, match=message):
            call()


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_models_have_the_tight_box_that_occt_finds(path):
    shape, occt = both(path)
    box, theirs = k.bounding_box(shape), Bnd_Box()
    assert not box.enlarged(1e-9).is_out(np.concatenate(k.polylines(shape.edges))).any()
    if "_sat_46" not in path.name:  # Its faces have edges with no geometry.
        BRepBndLib.AddOptimal_s(occt, theirs, False, False)
        strays = [edge.deviation.distance for edge in k.inspect(shape).edges if edge.deviation]
        slack = 2e-7 + 2 * max([widest_tolerance(shape), *strays])
        corners = [theirs.CornerMin().Coord(), theirs.CornerMax().Coord()]
        assert_allclose([box.min, box.max], corners, atol=slack)


def test_oriented_boxes_of_real_models_hold_them_and_are_as_small_as_occts():
    ratios, totals = [], np.zeros(2)
    for path in sorted(occt_model("hammer.brep").parent.glob("*.brep")):
        (shape, occt), theirs = both(path), Bnd_OBB()
        box = k.oriented_bounding_box(shape)
        points = [*k.polylines(shape.edges)]
        for face in shape.faces[:: len(shape.faces) // 4 + 1]:
            uv = np.random.default_rng(0).uniform(*np.transpose(face.uv_bounds), (200, 2))
            points.append(face.surface.value(*uv[face.contains_uv(uv)].T))
        assert not box.enlarged(1e-8).is_out(np.concatenate(points)).any(), path.name
        BRepBndLib.AddOBB_s(occt, theirs, True, True, False)
        volumes = box.volume, 8 * theirs.XHSize() * theirs.YHSize() * theirs.ZHSize()
        totals += volumes
        ratios += [volumes[0] / volumes[1]] if box.size[2] > 1e-5 else []
    assert totals[0] <= 1.05 * totals[1] and max(ratios) <= 1.05


def test_the_optimal_box_finds_the_axis_of_a_pointed_round_shape():
    profile = k.construct.arc_through((0, 0, -3), (1, 0, 0), (0, 0, 3))
    lemon = k.Face(k.RevolutionSurface(profile, (0, 0, 0), (0, 0, 1))).moved(TURN)
    assert k.oriented_bounding_box(lemon).volume <= 24 + 1e-6
