"""Whole searches, in the real FreeCAD. OCCT's bindings check what they offer."""

import math
import threading

import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Pnt

import kernel
from edgebench.files.freecad.worker import Cancelled
from edgebench.operations.blends.blend import Blend
from edgebench.operations.blends.change import wrong_change
from edgebench.operations.explaining import explain, explanations
from edgebench.operations.explanation import read_brep
from tests.support.models import case
from tests.support.occt_shapes import from_occt
from tests.support.occt_validity import is_valid
from tests.support.workers import edges_at, needs_freecad, warm_worker

pytestmark = needs_freecad

BOX = kernel.make_box(10, 20, 30)
OPPOSITE = edges_at(BOX, (0, 10, 30), (10, 10, 30))
"""Two edges of the top face, which is 10 mm wide between them."""


def explained(shape, kind, edges, size, **settings):
    found = explain(Blend.of(shape, kind, edges, size, **settings), warm_worker())
    assert found.finished
    for remedy in found.remedies:
        assert is_valid(remedy.shape), remedy.message
    return found


def is_old_freecad():
    return warm_worker().value("shapes:version").startswith("0.")


def volume(brep):
    return kernel.volume_properties(read_brep(brep)).mass


def fused(one, other):
    return from_occt(BRepAlgoAPI_Fuse(one.Shape(), other.Shape()).Shape()).solids[0]


def test_a_blend_that_works_is_one_trial():
    found = explained(BOX, "fillet", OPPOSITE, 2)
    assert (found.works, found.trials, found.causes, found.remedies) == (True, 1, (), ())
    assert volume(found.result) == pytest.approx(6000 - 2 * 20 * 4 * (1 - math.pi / 4))


def test_two_blends_that_share_a_face():
    found = explained(BOX, "fillet", OPPOSITE, 6)
    (cause,) = found.causes
    assert (cause.code, cause.subjects[0], cause.confirmed) == ("no-room", "Face6", True)
    assert cause.limit == pytest.approx(5) and "Likely" not in cause.message
    smaller, fewer = found.remedies
    assert (smaller.code, smaller.size, smaller.edges) == ("smaller-size", 4.999, tuple(OPPOSITE))
    assert "sliver of 0.002 mm" in smaller.warnings[0] and "4.9 mm leaves none" in str(found)
    # The further fillet rolls on from the flat 4 mm onto the first, until its ball fills the part.
    assert (fewer.code, fewer.size, fewer.left_out_size) == ("fewer-edges", 6, 4.999)
    assert sorted([*fewer.edges, *fewer.left_out]) == sorted(OPPOSITE)


@pytest.mark.parametrize("uneven", [{"second": 2.0}, {"angle": math.degrees(math.atan(2 / 12))}])
def test_an_uneven_chamfer_fails_on_one_side_only(uneven):
    both = [explained(BOX, "chamfer", OPPOSITE[:1], 12, flip=f, **uneven) for f in (False, True)]
    fails, works = sorted(both, key=lambda found: found.works)
    assert works.works and volume(works.result) == pytest.approx(6000 - 20 * 12)
    assert fails.causes[0].confirmed and fails.causes[0].limit == pytest.approx(10)
    assert fails.remedies[0].size == pytest.approx(10, rel=2e-3)


def test_with_a_size_for_each_edge_those_that_fit_stay():
    edges = edges_at(BOX, (0, 10, 30), (10, 10, 0))
    found = explained(BOX, "fillet", edges, 12, edge_sizes=((12, 12), (1, 2)), workbench="Part")
    assert found.remedies[0].steps[0].edge_sizes == ((9.99, 9.99), (1, 2))


def test_a_needless_split_is_merged_and_the_full_size_kept():
    shape = fused(BRepPrimAPI_MakeBox(20, 20, 10), BRepPrimAPI_MakeBox(gp_Pnt(20, 0, 0), 2, 20, 10))
    edges = edges_at(shape, (22, 10, 10))
    found = explained(shape, "fillet", edges, 3)
    assert [(cause.code, cause.confirmed) for cause in found.causes] == [("split-face", True)]
    remedy = found.remedies[0]
    assert (remedy.code, remedy.size, remedy.edges) == ("merge-faces", 3, tuple(edges))
    assert volume(remedy.result) == pytest.approx(4400 - 20 * 9 * (1 - math.pi / 4))
    # The preparation is data: doing it again gives the names that the step uses.
    assert remedy.preparations[0].apply(shape).history[edges[0]] == remedy.steps[0].edges


def test_a_seam_at_the_end_is_moved_and_the_full_size_kept():
    shape = fused(BRepPrimAPI_MakeCylinder(10, 20), BRepPrimAPI_MakeBox(gp_Pnt(0, 0, 5), 25, 6, 8))
    found = explained(shape, "fillet", edges_at(shape, (17.5, 0, 13)), 2)
    assert (found.causes[0].code, found.causes[0].confirmed) == ("seam-in-the-way", True)
    assert (found.remedies[0].code, found.remedies[0].size) == ("move-seam", 2)


def test_a_seam_and_too_large_a_size_are_both_put_right():
    shape = fused(BRepPrimAPI_MakeCylinder(10, 20), BRepPrimAPI_MakeBox(gp_Pnt(0, 0, 5), 25, 6, 2))
    found = explained(shape, "fillet", edges_at(shape, (17.5, 0, 7)), 3)
    assert {cause.code for cause in found.causes} == {"no-room", "seam-in-the-way"}
    remedy = found.remedies[0]
    assert (remedy.code, remedy.size) == ("prepared-and-smaller", 1.999)
    assert remedy.preparations[0].seams and remedy.steps[0].size == 1.999


def test_a_solid_that_is_stored_reversed_is_rebuilt():
    shape = kernel.Solid([BOX.shells[0].reversed()]).reversed()
    found = explained(shape, "fillet", OPPOSITE, 1)
    if found.works and is_old_freecad():
        pytest.skip("FreeCAD 0.20 blends such a solid")
    assert found.causes[0].confirmed and "stored reversed" in found.causes[0].message
    assert volume(found.remedies[0].result) == pytest.approx(6000 - 2 * 20 * (1 - math.pi / 4))


def test_a_blend_that_cuts_the_part_apart_has_no_room():
    if is_old_freecad():
        pytest.skip("FreeCAD 0.20 keeps one of the pieces")
    shape = kernel.read(case("blends/frame_damper_foot_tpu.brep"))
    edges = [f"Edge{number}" for number in (1, 2, 3, 5, 6, 8, 9, 11)]
    found = explained(shape, "fillet", edges, 6)
    assert (found.causes[0].code, found.causes[0].confirmed) == ("no-room", True)
    assert found.causes[0].limit == pytest.approx(5.96, rel=0.01)


def test_outer_and_inner_edges_that_fail_only_together_are_blamed_on_their_corner():
    step = BRepPrimAPI_MakeBox(gp_Pnt(-1, 8, 18), 10, 10, 20)
    shape = from_occt(BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(8, 16, 30).Shape(), step.Shape()).Shape())
    edges = edges_at(shape, (4, 8, 18), (4, 16, 18), (0, 12, 18), (8, 12, 18))
    found = explained(shape, "fillet", edges, 2)
    assert found.causes[0].code == "corner"
    assert (found.remedies[0].code, found.remedies[0].size) == ("two-steps", 2)


def test_a_seam_is_moved_even_where_a_limit_of_room_holds():
    if is_old_freecad():
        pytest.skip("this was recorded with FreeCAD 1.1")
    found = explained(kernel.read(case("blends/y_belt_holder.brep")), "fillet", ["Edge163"], 0.74)
    assert (found.causes[0].code, found.remedies[0].size) == ("seam-in-the-way", 0.74)


def test_a_faulty_input_is_repaired():
    shape = kernel.read(case("reports/flags_cleared.brep"))
    found = explained(shape, "fillet", ["Edge1"], 1)
    if found.works and is_old_freecad():
        pytest.skip("FreeCAD 0.20 mends this input by itself")
    assert (found.causes[0].code, found.remedies[0].code) == ("faulty-input", "repair-input")


def test_a_seam_has_no_corner_to_blend():
    cylinder = kernel.make_cylinder(5, 10)
    seam = next(edge.name for edge in kernel.inspect(cylinder) if edge.seam)
    found = explained(cylinder, "fillet", [seam], 1)
    assert not found.works and not found.remedies and found.causes[0].confirmed
    assert found.trials == 1


def test_the_verdict_comes_first_and_the_search_can_be_cancelled_or_timed_out():
    blend, cancel = Blend.of(BOX, "fillet", OPPOSITE, 6), threading.Event()
    search = explanations(blend, warm_worker(), cancel)
    first = next(search)
    assert not (first.works or first.finished or first.remedies)
    assert first.causes[0].message.startswith("Likely: ")
    cancel.set()
    with pytest.raises(Cancelled):
        list(search)
    hurried = explain(blend, warm_worker(), seconds=1e-9)
    assert hurried.causes and hurried.finished and "was stopped" in hurried.warnings[0]


@pytest.mark.parametrize(
    ("made", "size", "complaint"),
    [
        (OPPOSITE[:1], 1, None),
        (OPPOSITE[:1], 4, "the volume shrinks"),
        (edges_at(BOX, (10, 10, 0)), 1, "the part has changed at"),
        ([], 1, "nothing has changed"),
    ],
)
def test_a_valid_solid_must_also_be_the_blend_that_was_asked_for(made, size, complaint):
    asked = Blend.of(BOX, "fillet", OPPOSITE[:1], 1)
    result = explained(BOX, "fillet", made, size).result if made else asked.brep
    edges = {OPPOSITE[0]: kernel.regularities(BOX)[int(OPPOSITE[0][4:]) - 1]}
    volumes = 6000, volume(result)
    wrong = wrong_change(asked, edges, kernel.inspect(BOX), read_brep(result), volumes)
    assert wrong is None if complaint is None else wrong.startswith(complaint)
