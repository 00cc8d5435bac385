import math
from dataclasses import replace

import pytest

import kernel
from edgebench.operations.booleans.boolean import Boolean
from edgebench.operations.booleans.refining import Refine
from edgebench.operations.booleans.thickness import Thickness
from edgebench.operations.explaining import explain, explanations
from edgebench.operations.explanation import write_brep
from kernel import Compound, make_box, make_cylinder, make_sphere
from tests.support import hard_booleans as hard
from tests.support.hard_booleans import at, volume
from tests.support.models import case
from tests.support.occt_validity import valid_in_occt
from tests.support.seeded_booleans import seeded_boolean
from tests.support.workers import needs_freecad, warm_worker

pytestmark = needs_freecad
BLOCK = make_box(40, 30, 20)


def first_remedy(operation):
    """The explanation as soon as it has a remedy, which OCCT 8 must pass as one solid."""
    found = next(
        each for each in explanations(operation, warm_worker(), seconds=600) if each.remedies
    )
    shape = found.remedies[0].shape
    assert not found.works and valid_in_occt(shape) and len(shape.solids) == 1
    return found, found.remedies[0]


def test_a_helical_cut_that_removes_nothing_is_made_in_pieces():
    rod, coil = hard.rod_and_coil(8, 30, 3, 3, 0.6, 24)
    found, remedy = first_remedy(Boolean.of("cut", rod, [coil]))
    groove = 2 * 2 * math.pi * (8 - 0.8 / math.pi) * math.pi * 0.6**2 / 2
    assert found.differences[0].volume == pytest.approx(groove, rel=0.15)
    assert (found.causes[0].code, found.causes[0].subjects) == ("long-face", ("Tool.Face1",))
    assert (remedy.code, remedy.moved) == ("in-pieces", 0)
    assert volume(rod) - volume(remedy.shape) == pytest.approx(groove, rel=0.02)


def test_a_thread_on_its_core_is_sunk_by_a_stated_length():
    core, thread = hard.core_and_thread(4, 6, 2, 2)
    found, remedy = first_remedy(Boolean.of("fuse", core, [thread]))
    assert "coincident" in found.causes[0].code
    assert remedy.moved == 0.001 and "by up to 0.001 mm" in remedy.warnings[0]
    assert volume(remedy.shape) == pytest.approx(volume(core) + volume(thread), rel=1e-3)


def test_a_huge_tolerance_is_blamed_and_repaired():
    base, plate = hard.fat_step_and_plate(0.5)
    found, remedy = first_remedy(Boolean.of("fuse", base, [plate]))
    assert (
        found.causes[0].code == "faulty-input" and "tolerance of 20 mm" in found.causes[0].message
    )
    assert remedy.code == "repair-input" and volume(remedy.shape) == pytest.approx(60000)


def test_the_overlapping_solids_of_a_tool_are_taken_one_at_a_time():
    tool = Compound([make_box(10, 10, 10, at(5, 5, 15)), make_box(10, 10, 10, at(10, 10, 16))])
    found, remedy = first_remedy(
        replace(Boolean.of("fuse", BLOCK, [tool]), feature_type="Part::Fuse")
    )
    assert (found.causes[0].code, remedy.code) == ("overlapping-tools", "one-at-a-time")
    assert volume(remedy.shape) == pytest.approx(24000 + 500 + 600 - 125)


def test_a_body_that_falls_apart_names_the_gap_and_the_least_fuzzy_value():
    lid = make_box(10, 10, 10, at(5, 5, 20.0005))
    found, remedy = first_remedy(replace(Boolean.of("fuse", BLOCK, [lid]), one_solid=True))
    assert found.causes[0].code == "apart" and "gap of 0.0005 mm" in found.causes[0].message
    assert (remedy.code, remedy.steps[0].settings.fuzzy) == ("fuzzy", 0.001)


def test_inputs_that_only_touch_are_said_to():
    touching = Boolean.of("fuse", BLOCK, [make_sphere(5, at(9, 9, 25))])
    found = explain(touching, warm_worker())
    assert found.works and "The result is 2 solids" in found.warnings[0]
    found = next(explanations(replace(touching, one_solid=True), warm_worker()))
    assert not found.works and found.causes[0].code == "only-touching"


def test_a_refine_that_spoils_a_sound_cut_is_turned_off():
    base, tool = (
        make_cylinder(10, 10, at(-5, 5, -5, axis=(0, 1, 0))),
        make_cylinder(10, 10, at(0, 5, 0)),
    )
    found, remedy = first_remedy(Boolean.of("cut", base, [tool]).made_with(refine=True))
    assert (found.causes[0].code, remedy.code) == ("refine", "no-refine")
    assert not remedy.steps[0].settings.refine


def test_a_stored_result_is_judged_as_it_is():
    hole = Boolean.of("cut", BLOCK, [make_cylinder(3, 40, at(9, 9, -5))])
    found, remedy = first_remedy(replace(hole, stored=write_brep(BLOCK)))
    assert "too much" in found.failure and remedy.code == "make-again"


def test_no_alarm_on_users_parts():
    names = "bracket", "sc8", "heat_bed_clamp"
    parts = {name: kernel.read(case(f"blends/{name}.brep")) for name in names}
    for seed in range(5):
        words, boolean = seeded_boolean(parts, seed)
        found = next(explanations(boolean, warm_worker()))
        assert found.works, (words, found.failure)


def test_a_unify_that_destroys_a_face_gets_our_own_merge():
    lens = hard.lens(7)
    found, remedy = first_remedy(Refine.of(lens, "unify"))
    assert (found.causes[0].code, remedy.code) == ("seam-in-the-way", "own-merge")
    assert len(remedy.shape.faces) == 2 and volume(remedy.shape) == pytest.approx(volume(lens))
    assert explain(Refine.of(lens), warm_worker()).works


def test_a_refine_that_spoils_edges_is_wrong():
    shape = kernel.read(case("reports/refine_pipe_on_tube.brep"))
    found, remedy = first_remedy(Refine.of(shape))
    assert "6 new errors" in found.failure and kernel.inspect(remedy.shape).ok


def test_a_wall_that_leaves_no_room_is_made_thinner():
    can = make_cylinder(4, 30)
    assert explain(Thickness.of(can, ["Face2"], -1), warm_worker()).works
    found, remedy = first_remedy(Thickness.of(can, ["Face2"], -5))
    assert (found.causes[0].code, found.causes[0].limit) == ("tight-curve", 4)
    assert remedy.code == "smaller-size" and -4 < remedy.size < -3.9


def test_a_thickness_that_leaves_the_part_solid_is_wrong():
    shape = kernel.read(case("reports/thickness_of_rounded_box.brep"))
    found = next(explanations(Thickness.of(shape, ["Face11"], -4), warm_worker()))
    assert not found.works and found.causes[0].code == "tangent-faces"
