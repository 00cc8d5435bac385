"""Edges and faces that are split for no reason are merged, and the solid stays what it was."""

import math

import pytest

import kernel
from kernel import Step, repair
from tests.support.boolean_samples import (
    axes,
    box,
    cone,
    cut,
    cylinder,
    fuse,
    random_boolean,
    sphere,
    torus,
    unified,
)
from tests.support.models import case
from tests.support.occt_validity import checked_volume

REFINE = ["split-faces", "split-edges"]
OPPOSITE = axes(x_axis=(-1, 0, 0))


def refined(shape):
    result = repair(shape, tidy=REFINE)
    assert checked_volume(result.shape) == pytest.approx(result.volumes[0], rel=1e-6)
    assert not repair(result.shape, tidy=REFINE).changes
    return result


def counts(shape):
    return len(shape.faces), len(shape.edges)


def two_boxes():
    return fuse(box((0, 0, 0), 4, 4, 4), box((4, 0, 0), 3, 4, 4))


def test_two_boxes_become_one_and_the_history_tells_how():
    result = refined(two_boxes())
    assert counts(result.shape) == (6, 12)
    assert result.moved == 0
    after = [result.history[edge.name] for edge in result.before]
    assert after.count(()) == 4
    for edge, names in zip(result.before, after, strict=True):
        for name in names:
            middle = edge.edge.curve.value([sum(edge.range) / 2])
            assert kernel.project_points(middle, result.after[name].edge).distances[0] < 1e-9
    origins = [len(result.history.origins(f"Face{number}")) for number in range(1, 7)]
    assert sorted(origins) == [1, 1, 2, 2, 2, 2]


def test_each_is_done_on_request_and_faces_take_their_edges_along():
    assert not repair(two_boxes()).changes
    assert not repair(two_boxes(), tidy=["split-edges"]).changes
    assert counts(repair(two_boxes(), tidy=["split-faces"]).shape) == (6, 12)


def test_only_faces_at_the_given_edges_are_merged():
    shape = two_boxes()
    end = next(e for e in shape.edges if all(v.point[0] == v.point[2] == 0 for v in e.vertices))
    assert len(repair(shape, edges=[end], tidy=["split-faces"]).shape.faces) == 7


@pytest.mark.parametrize(
    ("make", "sizes", "whole"),
    [
        (cylinder, (3, 5), (3, 3)),
        (cone, (3, 0, 5), (2, 3)),
        (sphere, (3,), (1, 3)),
        (torus, (5, 1), (1, 2)),
    ],
)
def test_two_halves_become_one_face_with_a_seam(make, sizes, whole):
    halves = fuse(make(axes(), *sizes, math.pi), make(OPPOSITE, *sizes, math.pi))
    assert counts(refined(halves).shape) == whole


@pytest.mark.parametrize("normal", [1, -1])
def test_stacked_cylinders_get_one_straight_seam_wherever_theirs_were(normal):
    upper = cylinder(axes((0, 0, 6 - 2 * normal), (0, 0, normal), (1, 2, 0)), 3, 4)
    assert counts(refined(fuse(cylinder(axes(), 3, 4), upper)).shape) == (3, 3)


def test_a_dent_across_the_seam_of_its_sphere_becomes_one_face():
    dented = cut(box((0, 0, 0), 2, 2, 2), sphere(axes((-0.5, 1, 1)), 1))
    assert counts(refined(dented).shape) == (7, 13)


def test_faces_that_nearly_line_up_stay_apart():
    stepped = fuse(box((0, 0, 0), 4, 4, 4), box((4, 0, 0), 3, 4, 4.001))
    assert len(refined(stepped).shape.faces) == 8


def test_pieces_of_a_spline_are_joined_but_not_at_a_corner():
    poles = [(0, 0, 0), (1, 2, 0), (3, 2, 1), (4, 0, 0), (6, 1, 0)]
    spline = kernel.BSplineCurve(poles, [0, 1, 2], [4, 1, 4], 3)
    hook = kernel.BezierCurve([(6, 1, 0), (6, 5, 0), (9, 5, 0)])
    wire = kernel.make_wire([kernel.make_edge(c) for c in (*kernel.to_beziers(spline), hook)])
    result = repair(wire, tidy=["split-edges"])
    assert len(result.shape.edges) == 2
    assert sum(e.length for e in result.after) == pytest.approx(
        sum(e.length for e in result.before)
    )


def test_a_solid_that_is_stored_reversed_comes_back_forward():
    inside_out = kernel.Solid([shell.reversed() for shell in box((0, 0, 0), 1, 2, 3).shells])
    result = refined(inside_out.reversed())
    assert [change.step for change in result.changes] == [Step.STORED_FORWARD]
    assert result.shape.orientation is kernel.Orientation.FORWARD


@pytest.mark.parametrize(
    ("name", "faces", "volume"),
    [
        ("clean_dented_box", 7, 7.345502),
        ("clean_ball_through_box", 12, 599.9646),
        ("clean_two_balls", 2, 1.308997),
        ("clean_sliced_ball", 4, 2.650719),
        ("refine_pipe_on_tube", 12, 4533.825),
    ],
)
def test_what_occt_destroys_is_merged_and_keeps_its_volume(name, faces, volume):
    shape = repair(kernel.read(case(f"reports/{name}.brep")), tidy=REFINE).shape
    assert len(shape.faces) == faces
    assert checked_volume(shape) == pytest.approx(volume, rel=1e-6)


@pytest.mark.parametrize("seed", [*range(8), 23, 106, 116, 129])
def test_seeded_booleans_end_with_no_more_faces_than_occt_leaves(seed):
    shape = random_boolean(seed)
    assert len(refined(shape).shape.faces) <= len(unified(shape).faces)
