"""Rejecting with boxes, and adding to them."""

from math import inf

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.Bnd import Bnd_OBB
from OCP.gp import gp_Dir, gp_Pnt

import kernel as k


def random_box(rng):
    axes = k.Transform.rotation((0, 0, 0), rng.uniform(0, 6), rng.normal(size=3)).matrix[:, :3]
    return k.OrientedBox(rng.normal(size=3), axes, rng.uniform(0, 1, 3) ** 2 * 2)


def occt_box(box):
    return Bnd_OBB(gp_Pnt(*box.center), *(gp_Dir(*axis) for axis in box.axes), *box.half_sizes)


def test_rejection_agrees_with_occt():
    rng, answers = np.random.default_rng(0), []
    for _ in range(400):
        one, other, point = random_box(rng), random_box(rng), rng.normal(size=3)
        answers.append(one.is_out(other))
        assert answers[-1] == occt_box(one).IsOut(occt_box(other))
        assert one.is_out(point) == occt_box(one).IsOut(gp_Pnt(*point))
    assert 50 < sum(answers) < 350


def test_what_touches_is_not_out():
    cube = k.BoundingBox((0, 0, 0), (1, 1, 1))
    assert not cube.is_out(k.BoundingBox((1, 1, 1), (2, 2, 2)))
    assert cube.is_out(k.OrientedBox((2.001, 0, 0), np.eye(3), (1, 1, 1)))
    assert cube.is_out([(1, 1, 1), (1, 1, 1.001)]).tolist() == [False, True]
    box = random_box(np.random.default_rng(1))
    assert not box.is_out(box.corners).any()


def test_an_open_box_rejects_only_across_its_closed_sides():
    beam = k.BoundingBox((-inf, 0, 0), (inf, 1, 1))
    turned = k.Transform.rotation((0, 0, 0), 0.5, (1, 2, 3)).matrix[:, :3]
    assert not beam.is_out(k.OrientedBox((1e9, 0, 0), turned, (1, 1, 1)))
    assert beam.is_out(k.OrientedBox((1e9, 5, 0), turned, (1, 1, 1)))
    assert beam.is_out([(1e99, 1, 1), (0, 2, 0)]).tolist() == [False, True]
    assert beam.added((0, 3, 0)).max.tolist() == [inf, 3, 1]
    assert np.isnan(beam.center[0]) and beam.volume == inf


def test_a_sum_holds_both():
    rng = np.random.default_rng(2)
    for _ in range(20):
        one, other, point = random_box(rng), random_box(rng), rng.normal(size=3) * 3
        assert not one.added(other).is_out([one.corners, other.corners]).any()
        assert not one.added(point).is_out([*one.corners, point]).any()
        assert one.added(one.center).volume == pytest.approx(one.volume)
    aligned = k.BoundingBox((0, 0, 0), (0, 0, 0)).added(one)
    assert_allclose(aligned.max, one.corners.max(axis=0).clip(0))


def test_impossible_boxes_are_refused():
    for call in (
        lambda: k.BoundingBox((1, 0, 0), (0, 1, 1)),
        lambda: k.BoundingBox((0, 0, 0), (1, 1, 1)).enlarged(-0.6),
        lambda: k.OrientedBox((0, 0, 0), np.ones((3, 3)), (1, 1, 1)),
        lambda: k.OrientedBox((0, 0, 0), np.eye(3), (1, -1, 1)),
    ):
        with pytest.raises(k.GeometryError, match="box"):
            call()
