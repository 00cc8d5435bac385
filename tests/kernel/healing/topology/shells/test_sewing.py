"""Loose faces come back as the solid that they were."""

from math import pi

import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_NurbsConvert
from OCP.gp import gp_Ax3, gp_Cylinder

import kernel as k
from tests.support.loose_faces import box_at, flat_face, mended, steps, taken_apart
from tests.support.models import occt_model
from tests.support.occt_measures import widest_tolerance
from tests.support.occt_shapes import from_occt, to_occt
from tests.support.occt_validity import checked_volume, is_valid

PRIMITIVES = {
    "box": k.make_box(10, 20, 30),
    "cylinder": k.make_cylinder(5, 10),
    "cone": k.make_cone(5, 0, 10),
    "sphere": k.make_sphere(5),
    "torus": k.make_torus(10, 2),
}


def disc(height, x_axis=(1, 0, 0), normal=(0, 0, 1), ranges=((0, 2 * pi),)):
    circle = k.Circle(k.Frame((0, 0, height), normal, x_axis), 5)
    return k.make_face(k.make_wire([k.make_edge(circle, first=a, last=b) for a, b in ranges]))


@pytest.mark.parametrize("gap", [0, 0.001])
@pytest.mark.parametrize("name", PRIMITIVES)
def test_a_primitive_comes_back(name, gap):
    solid = PRIMITIVES[name]
    outcome = mended(taken_apart(solid, gap=gap), [checked_volume(solid)], rel=1e-9 + gap)
    assert isinstance(outcome.shape, k.Solid)
    assert len(outcome.shape.edges) == len(solid.edges)
    assert outcome.moved <= gap + 1e-12
    assert widest_tolerance(outcome.shape) <= 2 * gap + 2e-7


@pytest.mark.parametrize(
    ("name", "number"), [("Ball", 1), ("Pump_Nut", 0), ("Pump_TopCover", 0), ("CrankArm", 1)]
)
def test_a_real_part_comes_back(name, number):
    solid = k.loads(occt_model(f"{name}.brep").read_bytes()).solids[number]
    outcome = k.repair(taken_apart(solid, seed=number), topology=True)
    assert isinstance(outcome.shape, k.Solid)
    area = k.surface_properties(solid).mass
    assert checked_volume(outcome.shape) == pytest.approx(checked_volume(solid), abs=area * 5e-4)


def test_the_report_gives_the_distance_and_the_movement():
    outcome = k.repair(taken_apart(PRIMITIVES["box"]), topology=True)
    sewn, made = outcome.changes
    assert (sewn.within, len(sewn.subjects), made.step) == (0.005, 24, k.Step.MADE_SOLID)
    assert 1e-4 < sewn.moved <= 0.001
    assert "within 0.005 mm" in sewn.message
    assert len({outcome.history[f"Edge{n}"] for n in range(1, 25)}) == 12


def test_wider_gaps_are_sewn_only_on_request():
    loose = taken_apart(PRIMITIVES["box"], gap=0.2)
    assert not k.repair(loose, topology=True).shape.solids
    assert not k.repair(loose, topology=True, sew=0.2, max_tolerance=0.01).shape.solids
    assert mended(loose, [6000], rel=0.02, sew=0.2).changes[0].within == 0.2
    assert not k.repair(loose).changes


def test_one_edge_is_split_where_it_meets_several():
    box = PRIMITIVES["box"]
    sides = [face for face in box.faces if any(v.point[2] < 30 for v in face.vertices)]
    cuts = (0, 3), (3, 4), (4, 10)
    strips = [flat_face((a, 0, 30), (b, 0, 30), (b, 20, 30), (a, 20, 30)) for a, b in cuts]
    loose = taken_apart(k.Compound([*sides, *strips]))
    outcome = mended(loose, [6000], rel=1e-3)
    pieces = [len(outcome.history[edge.name]) for edge in outcome.before.edges]
    assert sorted(pieces)[-3:] == [1, 3, 3]


@pytest.mark.parametrize(
    "lid",
    [
        disc(10, x_axis=(0, 1, 0)),
        disc(10, normal=(0, 0, -1)),
        disc(10, (1, 2, 0), (0, 0, -1), [(0, 1), (1, 4), (4, 2 * pi)]),
        from_occt(BRepBuilderAPI_NurbsConvert(to_occt(disc(10, (1, 1, 0)))).Shape()),
    ],
    ids=["other start", "other way", "three arcs", "spline"],
)
def test_closed_edges_need_not_start_or_run_alike(lid):
    wall = PRIMITIVES["cylinder"].faces[0]
    mended(taken_apart(k.Compound([wall, disc(0), lid])), [250 * pi], rel=1e-3)


def test_a_face_is_sewn_to_itself_across_its_seam():
    wall = from_occt(BRepBuilderAPI_MakeFace(gp_Cylinder(gp_Ax3(), 5), 0, 6.283, 0, 10).Face())
    assert len(wall.edges) == 4
    outcome = mended(k.Compound([wall, disc(0), disc(10)]), [250 * pi], rel=1e-4)
    assert sum(edge.seam for edge in outcome.after.edges) == 1


@pytest.mark.parametrize("seed", range(2))
def test_a_wall_thinner_than_the_distance_keeps_its_thickness(seed):
    foil = k.make_box(10, 10, 0.002)
    outcome = mended(taken_apart(foil, seed, gap=0.0005), [0.2], rel=0.3)
    assert (len(outcome.shape.edges), len(outcome.shape.vertices)) == (12, 8)


def test_a_tiny_edge_with_no_partner_gives_way():
    sides = [f for f in PRIMITIVES["box"].faces if any(v.point[2] < 30 for v in f.vertices)]
    lid = flat_face((0.001, 0, 30), (10, 0, 30), (10, 20, 30), (0, 20, 30), (0, 0.001, 30))
    outcome = mended(taken_apart(k.Compound([*sides, lid]), gap=0), [6000], rel=1e-4)
    assert len(outcome.shape.edges) == 12


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("corner", [(10, 0, 0), (10, 10, 0), (10, 2, 0)])
def test_bodies_that_touch_come_back_apart(corner, seed):
    both = k.Compound([box_at((0, 0, 0), 10, 10, 10), box_at(corner, 5, 10, 10)])
    assert not k.repair(both, topology=True).changes
    mended(taken_apart(both, seed), [1000, 500], rel=1e-3)


def test_a_hollow_part_gets_its_void_back():
    cut = BRepAlgoAPI_Cut(to_occt(k.make_sphere(9)), to_occt(k.make_box(1, 2, 3)))
    mended(taken_apart(from_occt(cut.Shape())), [972 * pi - 6], rel=1e-4)


def test_a_shell_that_is_open_by_design_stays_open():
    outcome = k.repair(taken_apart(k.Shell(PRIMITIVES["box"].faces[:5])), topology=True)
    assert isinstance(outcome.shape, k.Shell)
    assert (len(outcome.shape.faces), steps(outcome)) == (5, {"sewed", "made-shell"})
    assert is_valid(outcome.shape)
    assert not outcome.left
    assert not k.repair(outcome.shape, topology=True).improved


def test_a_face_is_not_sewn_to_its_double():
    assert not k.repair(k.Compound([disc(0), disc(0.0001)]), topology=True).changes


def test_an_open_solid_takes_in_its_lost_face_and_leaves_its_neighbour():
    box, other = PRIMITIVES["box"], box_at((0, 0, 30), 10, 20, 1)
    parts = [k.Solid([k.Shell(box.faces[:5])]), k.transformed(box.faces[5]), other]
    outcome = mended(k.Compound([k.Compound(parts[:2]), other]), [6000, 200])
    assert steps(outcome) == {"sewed", "made-solid"}
    assert len(outcome.history["Solid1"]) == len(outcome.history["Solid2"]) == 1


def test_a_solid_of_unsewn_faces_is_sewn_in_its_place():
    solid = k.Solid([k.Shell(taken_apart(PRIMITIVES["cylinder"]).faces)])
    outcome = mended(solid.moved(k.Transform.translation((100, 0, 0))), [250 * pi], rel=1e-3)
    assert k.bounding_box(outcome.shape).center[0] == pytest.approx(100, abs=0.01)
