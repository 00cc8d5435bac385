import math

import pytest

import kernel as k
from tests.support.occt_validity import checked_volume

PI = math.pi
SOLIDS = [
    (k.make_box, (1, 2, 3), 6, (6, 12, 8)),
    (k.make_cylinder, (5, 10), 250 * PI, (3, 3, 2)),
    (k.make_cone, (5, 2, 10), 130 * PI, (3, 3, 2)),
    (k.make_cone, (3, 0, 10), 30 * PI, (2, 3, 2)),
    (k.make_cone, (0, 3, 10), 30 * PI, (2, 3, 2)),
    (k.make_sphere, (3,), 36 * PI, (1, 3, 2)),
    (k.make_torus, (5, 1), 10 * PI**2, (1, 2, 1)),
]
FRAMES = [None, k.Frame((100, -20, 3), (1, 2, 3), (0, 1, 0), right_handed=False)]


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(("make", "sizes", "volume", "counts"), SOLIDS)
def test_a_primitive_is_a_valid_solid_of_its_volume(make, sizes, volume, counts, frame, scale):
    solid = make(*(scale * size for size in sizes), frame=frame)
    assert (len(solid.faces), len(solid.edges), len(solid.vertices)) == counts
    assert checked_volume(solid) == pytest.approx(volume * scale**3)


def test_the_unit_sphere_has_the_four_edge_uses_of_occts():
    (face,) = k.make_sphere(1).faces
    uses = list(face.explore(k.ShapeType.EDGE))
    assert [
        (
            use.orientation.name,
            use.degenerated,
            use.is_seam(face),
            [v.point[2] for v in use.children],
        )
        for use in uses
    ] == [
        ("REVERSED", True, False, [1, 1]),
        ("FORWARD", False, True, [1, -1]),
        ("FORWARD", True, False, [-1, -1]),
        ("REVERSED", False, True, [1, -1]),
    ]
    assert all(use.tolerance == 1e-7 and use.same_parameter and use.same_range for use in uses)


@pytest.mark.parametrize(
    ("make", "sizes", "words"),
    [
        (k.make_box, (1, 0, 3), "the width is 0 mm"),
        (k.make_sphere, (math.nan,), "must be finite"),
        (k.make_cone, (2, 2, 1), "use make_cylinder"),
        (k.make_torus, (1, 2), "runs into itself"),
    ],
)
def test_sizes_that_make_no_solid_are_named(make, sizes, words):
    with pytest.raises(k.GeometryError, match=words):
        make(*sizes)
