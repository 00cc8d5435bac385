import pytest

import kernel
from edgebench.operations.exports.comparing import Measures, difference
from kernel import Compound, Transform

BOX = kernel.make_box(100, 100, 100)


def at(shape, *place):
    return shape.moved(Transform.translation(place))


def compared(old, new):
    return difference(Measures(old), Measures(new), 1e-5)


def test_order_and_seams_do_not_count():
    pin = kernel.make_cylinder(1, 2)
    turned = kernel.move_seam(pin, "Face1", 1.0).shape
    assert compared(Compound([BOX, pin]), Compound([turned, BOX])) is None


def test_a_face_may_come_back_in_pieces():
    def plate(start, stop):
        return (
            kernel.make_box(stop - start, 1, 1).faces[2].moved(Transform.translation((start, 0, 0)))
        )

    assert kernel.surface_properties(plate(0, 4)).mass == pytest.approx(4)
    assert compared(plate(0, 4), Compound([plate(0, 1), plate(1, 4)])) is None
    assert compared(plate(0, 4), Compound([plate(0, 1), plate(2, 5)])).faces == ("Face1",)


def test_a_small_face_that_moves_is_found_and_named_beside_a_large_part():
    ball = kernel.make_sphere(0.05)
    found = compared(Compound([BOX, at(ball, -1, 0, 0)]), Compound([BOX, at(ball, -1.01, 0, 0)]))
    assert found.faces == ("Face7",) and found.point == pytest.approx((-1, 0, 0), abs=1e-9)


@pytest.mark.parametrize(
    ("new", "words"),
    [
        (BOX.reversed(), "200% less volume"),
        (BOX.shells[0], "0 solids for 1"),
        (Compound([BOX, at(BOX.edges[0], 5, 5, 5)]), "100 mm of loose edges for 0"),
    ],
)
def test_the_same_faces_can_be_another_shape(new, words):
    assert words in compared(BOX, new).message
