import pytest

from kernel import WallCheck, make_box, make_cone, make_cylinder
from tests.support.hard_booleans import at, occt_boolean

BLOCK = make_box(40, 30, 20)


def tray(wall, floor):
    return occt_boolean(
        "cut", BLOCK, make_box(40 - 2 * wall, 30 - 2 * wall, 30, at(wall, wall, floor))
    )


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (tray(3, 3), None),
        (tray(3, 2.5), "the wall at Face5 is thinner than 3 mm"),
        (tray(3, 3.5), "the wall at Face5 is thicker than 3 mm"),
        (BLOCK, "it is not hollow"),
    ],
)
def test_the_wall_must_have_its_size_on_every_face(result, words):
    found = WallCheck(BLOCK, ["Face6"], -3).differences(result)
    assert [words in each.message for each in found] == [True] * bool(words)


def test_an_outer_wall_lies_outside():
    outer = occt_boolean("cut", make_box(44, 34, 22, at(-2, -2, -2)), BLOCK)
    check = WallCheck(BLOCK, ["Face6"], 2)
    assert check.differences(outer) == []
    assert {each.code for each in check.differences(tray(2, 2))} == {
        "missing-material",
        "extra-material",
    }


def test_a_sloping_wall_may_end_on_the_open_faces_plane():
    funnel, wall = make_cone(2, 20, 6), 1.0
    wider = wall * 10**0.5
    outer = make_cone(2 + wider, 23 + wider, 7)
    opening = next(
        f"Face{n + 1}"
        for n, face in enumerate(funnel.faces)
        if all(v.point[2] == 0 for v in face.vertices)
    )
    assert WallCheck(funnel, [opening], wall).differences(occt_boolean("cut", outer, funnel)) == []


def test_a_curve_is_tight_only_on_the_walls_side():
    can = make_cylinder(4, 10)
    assert WallCheck(can, ["Face2"], -5).tightest_curve()[:2] == ("Face1", 4)
    assert WallCheck(can, ["Face2"], 5).tightest_curve() is None
