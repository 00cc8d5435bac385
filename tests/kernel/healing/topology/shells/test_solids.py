"""Faces and shells are turned outwards and nested, and flat holes are capped."""

from math import pi

import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse

import kernel as k
from tests.support.loose_faces import box_at, mended, solid_of, steps
from tests.support.models import case
from tests.support.occt_shapes import from_occt, to_occt
from tests.support.occt_validity import is_valid

OUTER, INNER = box_at((0, 0, 0), 10, 10, 10).faces, box_at((1, 1, 1), 5, 5, 5).faces
CORE, APART = box_at((2, 2, 2), 1, 1, 1).faces, box_at((20, 0, 0), 2, 2, 2).faces


def turned(faces, count=6):
    return [face.reversed() if n < count else face for n, face in enumerate(faces)]


def boolean(operation, one, other):
    return from_occt(operation(to_occt(one), to_occt(other)).Shape()).solids[0]


def without(solid, lost):
    return solid_of([face for face in solid.faces if not lost(face, k.bounding_box(face))])


TUBE = boolean(BRepAlgoAPI_Cut, k.make_cylinder(5, 10), k.make_cylinder(3, 10))


@pytest.mark.parametrize(
    ("shells", "code", "volumes"),
    [
        ([turned(OUTER, 1)], "same-direction-in-both-faces", [1000]),
        ([turned(OUTER, 5)], "same-direction-in-both-faces", [1000]),
        ([turned(OUTER, 4), turned(INNER)], "same-direction-in-both-faces", [875]),
        ([turned(OUTER)], "solid-inside-out", [1000]),
        ([turned(OUTER), INNER], "solid-inside-out", [875]),
        ([OUTER, INNER], "void-inside-out", [875]),
        ([OUTER, turned(APART)], "void-outside-solid", [1000, 8]),
        ([OUTER, turned(INNER), turned(CORE)], "void-inside-void", [875, 1]),
        ([OUTER, APART], "several-outer-shells", [1000, 8]),
        ([OUTER + APART + INNER], "shell-not-connected", [875, 8]),
        ([OUTER + OUTER[:1]], "redundant-face", [1000]),
        ([OUTER, OUTER], "face-in-two-shells", [1000]),
        ([OUTER, []], "empty-shell", [1000]),
        ([OUTER[:5]], "free-edge-in-solid", [1000]),
    ],
)
def test_each_fault_of_a_solid_is_mended(shells, code, volumes):
    outcome = mended(solid_of(*shells), volumes)
    assert code in {finding.code for finding in outcome.mended}
    assert k.RULES[code].option == "topology"
    assert len(outcome.history["Solid1"]) == len(volumes)
    assert outcome.moved == 0


def test_the_flipped_faces_are_named():
    (change,) = mended(solid_of(turned(OUTER, 4)), [1000]).changes
    assert change.subjects == ("Face1", "Face2", "Face3", "Face4")


def test_a_flipped_face_of_an_open_shell_is_turned():
    outcome = k.repair(k.Shell(turned(OUTER[:5], 1)), topology=True)
    assert ([change.subjects for change in outcome.changes], outcome.left) == ([("Face1",)], [])


def test_a_closed_shell_becomes_a_solid():
    outcome = mended(k.Shell(turned(OUTER)), [1000])
    assert outcome.history["Shell1"] == ("Shell1",)
    assert mended(k.make_sphere(3).faces[0], [36 * pi]).history["Face1"] == ("Face1",)


def test_shells_that_overlap_are_not_taken_for_a_void():
    poking = box_at((1, 1, 1), 9.5, 2, 2).faces
    mended(k.Compound([k.Shell(OUTER), k.Shell(poking)]), [1000, 38])


def test_a_loose_edge_in_a_solid_is_kept_beside_it():
    solid = solid_of(OUTER)
    solid.record.children += (k.make_edge(start=k.Vertex((1, 1, 1)), end=k.Vertex((2, 2, 2))),)
    assert len(mended(solid, [1000]).shape.edges) == 13


def test_a_cap_is_marked_for_a_look_and_can_be_refused():
    (change,) = mended(solid_of(OUTER[:5]), [1000]).changes
    assert change.step.needs_a_look
    assert not k.repair(solid_of(OUTER[:5]), topology=True, cap=False).changes


def test_a_tube_is_capped_with_rings():
    ends_lost = without(TUBE, lambda _, box: box.size[2] < 1)
    assert steps(mended(ends_lost, [160 * pi])) == {"capped-hole"}


def test_a_cap_joins_a_boss_to_its_base():
    boss = k.make_cylinder(2, 3, k.Frame((5, 5, 10)))
    both = boolean(BRepAlgoAPI_Fuse, solid_of(OUTER), boss)
    mended(without(both, lambda face, _: len(face.wires) == 2), [1000 + 12 * pi])


@pytest.mark.parametrize(
    ("solid", "reason"),
    [
        (solid_of(OUTER[:1]), "would lie on another"),
        (solid_of(OUTER[1:5]), "not flat"),
        (without(TUBE, lambda _, box: 5 < box.size[0] < 7), "wall up a passage"),
        (without(k.make_cylinder(5, 10), lambda _, box: box.size[2] > 1), "would lie on another"),
        (solid_of(OUTER, APART[:1]), "would lie on another"),
    ],
)
def test_what_a_cap_would_falsify_is_left_with_its_reason(solid, reason):
    outcome = k.repair(solid, topology=True)
    assert (outcome.changes, len(outcome.shape.solids)) == ([], 1)
    assert all(reason in outcome.reasons[finding] for finding in outcome.after.errors)
    assert not outcome.ok


def test_the_flipped_faces_of_a_failed_fillet_are_turned():
    shape = k.loads(case("reports/results/fillet_shell_rim.brep").read_bytes())
    outcome = k.repair(shape, topology=True)
    assert outcome.ok
    assert is_valid(outcome.shape)
    assert len(outcome.shape.faces) == len(shape.faces)
