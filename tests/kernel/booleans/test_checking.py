import math

import pytest

import kernel
from kernel import BooleanCheck, Compound, make_box, make_cylinder, make_sphere
from tests.support.hard_booleans import at, occt_boolean, volume

BLOCK = make_box(40, 30, 20)
PIN = make_cylinder(4, 40, at(12, 12, -5, axis=(1, 2, 9)))


def codes(kind, base, tools, result, *more):
    return [found.code for found in BooleanCheck(kind, base, tools).differences(result, *more)]


def test_each_result_passes_as_its_own_kind_only():
    results = {kind: occt_boolean(kind, BLOCK, PIN) for kind in ("fuse", "cut", "common")}
    for kind in results:
        check = BooleanCheck(kind, BLOCK, [PIN])
        right = [
            made for made, shape in results.items() if not check.differences(shape, measure=False)
        ]
        assert right == [kind]


def test_a_difference_says_where_and_how_much():
    (found,) = BooleanCheck("cut", BLOCK, [PIN]).differences(BLOCK)
    lost = volume(occt_boolean("common", BLOCK, PIN))
    assert found.code == "extra-material" and found.volume == pytest.approx(lost, rel=0.05)
    assert kernel.SolidClassifier(PIN).states([found.point]) == [kernel.State.IN]
    assert "about 1,000 cubic mm" in found.message


@pytest.mark.parametrize(
    "tool",
    [
        make_cylinder(10, 60, at(-10, 15, 29.99, axis=(1, 0, 0))),
        make_sphere(50, at(17, 11, 69.99)),
        make_sphere(5, at(*(corner + 4.95 / math.sqrt(3) for corner in (40, 30, 20)))),
        make_cylinder(0.02, 100, at(-30, -20, 3, axis=(5, 3, 1))),
    ],
    ids=["a groove 0.01 deep", "a dimple 0.01 deep", "a nicked corner", "a hair's hole"],
)
def test_a_slight_cut_is_not_missed(tool):
    check = BooleanCheck("cut", BLOCK, [tool])
    assert [found.code for found in check.differences(BLOCK, measure=False)] == ["extra-material"]
    assert check.differences(occt_boolean("cut", BLOCK, tool)) == []


def test_one_lost_tool_of_many_is_seen():
    pins = [make_cylinder(0.3, 30, at(2 + 3 * (n % 12), 5 + 9 * (n // 12), -5)) for n in range(36)]
    assert codes("cut", BLOCK, pins, occt_boolean("cut", BLOCK, Compound(pins[1:]))) == [
        "extra-material"
    ]


def test_a_fuse_must_join_what_overlaps_or_lies_flush():
    flush, apart = make_box(5, 5, 5, at(3, 3, 20)), make_box(5, 5, 5, at(3, 3, 20.0001))
    assert codes("fuse", BLOCK, [PIN], Compound([BLOCK, PIN])) == ["doubled-material"]
    assert codes("fuse", BLOCK, [flush], Compound([BLOCK, flush])) == ["not-joined"]
    assert codes("fuse", BLOCK, [apart], Compound([BLOCK, apart])) == []
    ball = make_sphere(5, at(9, 9, 25))
    assert codes("fuse", BLOCK, [ball], Compound([BLOCK, ball])) == []


def test_a_tolerance_lets_faces_move_but_leave_no_skin():
    hole = make_cylinder(5, 20, at(20, 15, 0))
    wider, shorter = make_cylinder(5.01, 20, at(20, 15, 0)), make_cylinder(5, 19.995, at(20, 15, 0))
    moved = occt_boolean("cut", BLOCK, wider)
    assert codes("cut", BLOCK, [hole], moved) == ["missing-material"]
    assert codes("cut", BLOCK, [hole], moved, 0.01) == []
    assert codes("cut", BLOCK, [hole], occt_boolean("cut", BLOCK, shorter), 0.01) == ["skin"]


def test_a_huge_tolerance_hides_nothing():
    wrong = make_box(40, 30, 19)
    for part in (*wrong.vertices, *wrong.edges, *wrong.faces):
        part.record.tolerance = 50.0
    assert codes("fuse", BLOCK, [], wrong) == ["missing-material"]


def test_an_empty_result_is_right_only_if_nothing_is_left():
    assert codes("common", BLOCK, [make_sphere(1, at(99, 0, 0))], Compound([])) == []
    assert codes("common", BLOCK, [PIN], Compound([])) == ["missing-material"]


def test_a_common_of_all_tools_differs_from_that_of_their_union():
    tools = [make_box(10, 30, 20), make_box(40, 10, 20)]
    assert not BooleanCheck("common", BLOCK, tools, of_all=True).differences(make_box(10, 10, 20))
    assert codes("common", BLOCK, tools, make_box(10, 10, 20)) == ["missing-material"]


def test_what_is_open_is_never_passed():
    cup = kernel.Solid([kernel.Shell(BLOCK.faces[1:])])
    assert codes("fuse", cup, [PIN], BLOCK) == ["not-checked"]
    assert codes("fuse", BLOCK, [], cup) == ["wrong-volume"]
    with pytest.raises(kernel.TopologyError, match="a tool holds no solid"):
        BooleanCheck("cut", BLOCK, [BLOCK.faces[0]])


@pytest.mark.parametrize(
    ("tool", "code", "words"),
    [
        (make_cylinder(10, 5, at(0, 0, 3)), "coincident-faces", "lies on Face1 of the base"),
        (make_cylinder(9.9995, 5, at(0, 0, 3)), "nearly-coincident", "only 0.0005 mm from Face1"),
        (make_sphere(4, at(0, 6, 15)), "tangent-faces", "just touches Face1 of the base"),
        (make_box(9, 9, 9, at(5, 0, 5)), "seam-on-contact", "The seam of Face1 of the base lies"),
        (make_box(9, 9, 9, at(5, -4, 5)), "seam-crossed", "runs through the tool"),
    ],
)
def test_contacts_are_told_apart(tool, code, words):
    first, *_ = BooleanCheck("cut", make_cylinder(10, 30), [tool]).contacts()
    assert first.code == code and words in first.describe()


def test_a_clean_crossing_is_no_contact():
    assert BooleanCheck("cut", BLOCK, [make_box(9, 9, 9, at(35, 25, 15))]).contacts() == []
