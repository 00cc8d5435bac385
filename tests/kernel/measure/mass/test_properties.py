"""Lengths, areas, volumes and inertia: against closed forms, and against OCCT on real models."""

from math import pi, sqrt

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

import kernel as k
from kernel.topology.meshes import Polygon
from tests.support.geometry_samples import SURFACE_KINDS, finite, random_surface
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS, case, occt_model
from tests.support.occt_measures import (
    SIMILARITIES,
    both,
    face_of_pcurves,
    mesh_tetrahedron,
    polygon,
    ring,
    washer_plate,
    widest_tolerance,
)
from tests.support.occt_shapes import to_occt

# Length, area, volume, centre, and the inertia's diagonal for a unit of mass.
SOLIDS = {
    "box": (lambda: k.make_box(1, 2, 3), 24, 22, 6, (0.5, 1, 1.5), (13 / 12, 10 / 12, 5 / 12)),
    "cylinder": (
        lambda: k.make_cylinder(2, 3), 8 * pi + 3, 20 * pi, 12 * pi, (0, 0, 1.5), (1.75, 1.75, 2),
    ),
    "cone": (
        lambda: k.make_cone(3, 0, 4), 6 * pi + 5, 24 * pi, 12 * pi, (0, 0, 1), (1.95, 1.95, 2.7),
    ),
    "sphere": (lambda: k.make_sphere(2), 2 * pi, 16 * pi, 32 * pi / 3, (0, 0, 0), (1.6,) * 3),
    "torus": (
        lambda: k.make_torus(3, 1), 10 * pi, 12 * pi**2, 6 * pi**2, (0, 0, 0), (5.125, 5.125, 9.75),
    ),
}  # fmt: skip
MEASURES = k.linear_properties, k.surface_properties, k.volume_properties


@pytest.mark.parametrize("name", SOLIDS)
@pytest.mark.parametrize("move", [None, *SIMILARITIES])
def test_primitives_match_their_closed_forms_wherever_they_are_placed(name, move):
    make, *masses, center, diagonal = SOLIDS[name]
    transform = SIMILARITIES.get(move, k.Transform())
    solid, linear = make().moved(transform), transform.matrix[:, :3]
    for power, (measure, mass) in enumerate(zip(MEASURES, masses, strict=True), 1):
        assert measure(solid).mass == pytest.approx(mass * transform.scale**power, rel=1e-11)
    found = k.volume_properties(solid)
    assert_allclose(found.center, transform.apply(center), atol=1e-10)
    assert_allclose(found.inertia / found.mass, linear * diagonal @ linear.T, atol=1e-9)


def test_a_small_part_far_from_the_origin_keeps_its_digits():
    found = k.volume_properties(k.make_sphere(0.01, k.Frame((1e5, 2e5, -1e5))))
    assert found.mass == pytest.approx(4e-6 * pi / 3, rel=1e-7)
    assert_allclose(found.principal_radii, sqrt(0.4) * 0.01, rtol=1e-7)


def test_the_moments_of_a_rod_and_of_a_plate_with_a_hole():
    rod = k.linear_properties(k.make_edge(start=(0, 0, 0), end=(6, 0, 0)))
    assert rod.moment_about((0, 0, 0), (0, 0, 5)) == pytest.approx(72)
    assert rod.radius_of_gyration((3, 0, 0), (0, 1, 0)) == pytest.approx(sqrt(3))
    plate = k.surface_properties(washer_plate())
    assert plate.mass == pytest.approx(60 - 4 * pi, rel=1e-12)
    assert_allclose(plate.principal_moments, [180 - 4 * pi, 500 - 4 * pi, 680 - 8 * pi])
    assert_allclose(plate.principal_axes, np.eye(3), atol=1e-10)


def test_symmetry_is_told_by_equal_principal_moments():
    solids = [k.volume_properties(SOLIDS[name][0]()) for name in ("box", "cone", "sphere")]
    found = [(solid.has_symmetry_axis, solid.has_symmetry_point) for solid in solids]
    assert found == [(False, False), (True, False), (True, True)]


def test_systems_add_with_their_densities():
    low, high = k.make_box(1, 2, 3), k.make_box(1, 2, 1, k.Frame((0, 0, 3)))
    total = sum(map(k.volume_properties, (low, k.Compound(), high)))
    assert_allclose(total.inertia, k.volume_properties(k.make_box(1, 2, 4)).inertia, atol=1e-12)
    weighted = k.volume_properties(low) + 3 * k.volume_properties(high)
    assert (weighted.mass, weighted.center[2]) == pytest.approx((12, 2.5))


def test_points_have_masses():
    found = k.point_properties([(0, 0, 0), (4, 0, 0)], [1, 3])
    assert_allclose([found.mass, *found.center], [4, 3, 0, 0])
    assert_allclose(found.inertia, np.diag([0, 12, 12]))
    assert_allclose(k.point_properties(k.make_box(2, 2, 2)).inertia, 16 * np.eye(3))


def test_nothing_has_no_mass_and_no_centre():
    for measure in (*MEASURES, k.point_properties):
        found = measure(k.Compound())
        assert found.mass == 0 and np.isnan(found.center).all() and not found.inertia.any()
    with pytest.raises(k.GeometryError, match="no mass"):
        found.radius_of_gyration((0, 0, 0), (0, 0, 1))


def test_shared_parts_count_once_unless_each_use_is_asked_for():
    box = k.make_box(1, 2, 3)
    assert k.linear_properties(box, each_use=True).mass == pytest.approx(48)
    twice = k.Compound([box, box])
    assert [k.surface_properties(twice, each).mass for each in (False, True)] == [22, 44]
    copies = k.Compound(box.moved(move) for move in SIMILARITIES.values())
    assert k.volume_properties(copies).mass == pytest.approx(6 * (2 + 2.5**3 + 0.5**3))


def test_a_cavity_is_taken_away_and_an_inverted_solid_is_negative():
    outer, inner = k.make_box(4, 4, 4), k.make_sphere(1, k.Frame((2, 2, 2)))
    hollow = k.make_solid([outer.shells[0], inner.shells[0]])
    assert k.volume_properties(hollow).mass == pytest.approx(64 - 4 * pi / 3)
    assert k.volume_properties(outer.reversed()).mass == pytest.approx(-64)


def test_faces_outside_solids_have_a_volume_only_where_they_close():
    box, can = k.make_box(1, 2, 3), k.make_cylinder(1, 2)
    tube, cup = can.faces[0], k.Shell(box.faces[1:])
    for shape, volume in (
        (box.shells[0], 6),
        (k.Compound(can.faces), 2 * pi),
        (k.Compound([cup, box.faces[0]]), 6),
        (k.Compound([box, tube]), 6),
        (cup, 0),
        (tube, 0),
        (box.faces[0], 0),
    ):
        assert k.volume_properties(shape).mass == pytest.approx(volume)


def test_meshes_and_polygons_stand_in_for_missing_geometry():
    mesh = mesh_tetrahedron()
    assert k.surface_properties(mesh).mass == pytest.approx(1.5 + sqrt(3) / 2)
    found = k.volume_properties(mesh.moved(k.Transform.mirror((0, 0, 0), (1, 0, 0))))
    assert_allclose([found.mass, *found.center], [1 / 6, -0.25, 0.25, 0.25])
    assert found.moment_about((0, 0, 0), (0, 0, 1)) == pytest.approx(1 / 30)
    edge = k.Edge(None, None)
    k.builder.update_polygon(edge, Polygon(np.array([(0, 0, 0), (3, 0, 0), (3, 1, 0.0)])))
    assert_allclose(k.linear_properties(edge).center, (1.875, 0.125, 0))


@pytest.mark.parametrize("kind", SURFACE_KINDS)
def test_a_face_with_no_wires_is_its_whole_surface(kind):
    surface = random_surface(np.random.default_rng(3), kind)
    surface = k.TrimmedSurface(surface, *map(finite, surface.domain))
    nodes, weights = np.polynomial.legendre.leggauss(5)
    at, shares = [], []
    for axis in (0, 1):
        breaks = np.union1d(surface.breaks(axis), np.linspace(*surface.domain[axis], 40))
        half = np.diff(breaks)[:, None] / 2
        at.append((breaks[:-1, None] + half * (nodes + 1)).ravel())
        shares.append((half * weights).ravel())
    _, by_u, by_v = surface.derivatives(at[0][:, None], at[1])
    area = shares[0] @ np.linalg.norm(np.cross(by_u, by_v), axis=-1) @ shares[1]
    folds = (np.cross(by_u, by_v)[1:, 1:] * np.cross(by_u, by_v)[:-1, :-1]).sum(axis=-1).min() < 0
    found = k.surface_properties(k.Face(surface)).mass
    assert found == pytest.approx(area, rel=1e-3 if folds else 1e-7)


def test_wires_that_lack_a_seam_or_a_pole_edge_still_bound_their_face():
    can, ball = k.make_cylinder(1, 20).faces[0], k.make_sphere(2).faces[0]
    rims = [k.Wire([use]) for use in can.explore(k.ShapeType.EDGE) if not use.is_seam(can)]
    assert k.surface_properties(k.Face(can.record.surface, rims)).mass == pytest.approx(40 * pi)
    seams = k.Wire(use for use in ball.explore(k.ShapeType.EDGE) if not use.degenerated)
    assert k.surface_properties(k.Face(ball.record.surface, [seams])).mass == pytest.approx(16 * pi)


def test_a_clockwise_wire_is_a_hole_in_a_sphere_and_a_slip_on_a_plane():
    ball, spot = k.Sphere(k.Frame(), 1), k.Circle(k.Frame((0.1, 0.2)), 0.5)
    patch = face_of_pcurves(ball, [(spot, 0, 2 * pi)])
    rest = k.Face(ball, [patch.wires[0].reversed()])
    assert (k.surface_properties(patch) + k.surface_properties(rest)).mass == pytest.approx(4 * pi)
    disc = k.Face(k.Plane(k.Frame()), [ring(1).reversed()])
    assert k.surface_properties(disc).mass == pytest.approx(pi)


def test_a_thread_of_many_turns():
    cylinder, turns = k.Cylinder(k.Frame(), 2), 64 * pi
    corners = np.array([(0, 0), (turns, 32), (turns, 32.5), (0, 0.5), (0, 0)])
    steps = np.diff(corners, axis=0)
    sides = [(k.Line(a, step), 0, np.hypot(*step)) for a, step in zip(corners, steps, strict=False)]
    assert k.surface_properties(face_of_pcurves(cylinder, sides)).mass == pytest.approx(turns)


def test_what_cannot_be_measured_is_named():
    line = k.make_edge(k.Line((0, 0, 0), (1, 0, 0)))
    with pytest.raises(k.TopologyError, match="Edge4 is infinite"):
        k.linear_properties(k.Compound([polygon((0, 0), (1, 0), (0, 1)), line]))
    for face in (k.Face(k.Plane(k.Frame())), k.Face(k.Plane(k.Frame()), [k.Wire([line])])):
        with pytest.raises(k.TopologyError, match="Face1 is infinite"):
            k.surface_properties(face)
    with pytest.raises(k.TopologyError, match="expected a kernel Shape, not str"):
        k.volume_properties("part.brep")
    with pytest.raises(k.GeometryError, match="2 points cannot have masses"):
        k.point_properties([(0, 0, 0), (1, 1, 1)], [1, 2, 3])
    with pytest.raises(k.TopologyError, match="Face2 has no known boundary"):
        k.surface_properties(k.read(case("public/converted_brep_from_sat_41.brep")))


def _assert_alike(found, occt, round_about_z=False):
    assert found.mass == pytest.approx(occt.Mass(), rel=1e-6)
    size = found.principal_radii.max()
    # OCCT adapts to the mass alone: its inertia of a plain cylinder is off by 7e-4.
    assert_allclose(found.center, occt.CentreOfMass().Coord(), atol=3e-4 * size)
    matrix = np.array([[occt.MatrixOfInertia().Value(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)])
    if round_about_z:  # Its moments about x and y must be equal. OCCT's lie 0.7% to either side.
        matrix[0, 0] = matrix[1, 1] = (matrix[0, 0] + matrix[1, 1]) / 2
    assert_allclose(found.inertia, matrix, atol=1e-3 * found.mass * size**2)


UNFIT = {
    "terrain.brep": "OCCT misses by 2e-6, unless it is given a few patches at a time",
    "gmsh_debugSurface.brep": "its wires are far from closed in (u, v)",
    "converted_brep_from_sat_41.brep": "edges have no geometry",
    "converted_brep_from_sat_46.brep": "edges have no geometry",
}


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_models_agree_with_occts_adaptive_integration(path):
    shape, occt = both(path)
    lines, areas, volumes = (GProp_GProps() for _ in range(3))
    BRepGProp.LinearProperties_s(occt, lines, True)
    assert k.linear_properties(shape).mass == pytest.approx(lines.Mass(), rel=2e-5)
    if shape.faces and path.name not in UNFIT and widest_tolerance(shape) < 0.1:
        BRepGProp.SurfaceProperties_s(occt, areas, 1e-8, True)
        _assert_alike(k.surface_properties(shape), areas)
        if shape.solids:
            BRepGProp.VolumeProperties_s(occt, volumes, 1e-8)
            _assert_alike(k.volume_properties(shape), volumes, path.name == "ball_reactor.brep")


def test_a_body_of_revolution_with_a_spline_profile_keeps_its_symmetry():
    found = k.volume_properties(both(case("public/ball_reactor.brep"))[0])
    assert_allclose(found.center, 0, atol=1e-6)
    assert found.inertia[0, 0] == pytest.approx(found.inertia[1, 1], rel=1e-9)


def test_a_rough_surface_of_many_patches_agrees_with_occt():
    surface = both(occt_model("terrain.brep"))[0].faces[0].surface
    tile = k.Face(k.TrimmedSurface(surface, (85_000, 85_800), (84_000, 84_800)))
    theirs = GProp_GProps()
    BRepGProp.SurfaceProperties_s(to_occt(tile), theirs, 1e-10)
    assert k.surface_properties(tile).mass == pytest.approx(theirs.Mass(), rel=1e-7)
