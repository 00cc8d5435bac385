"""Tiny edges and slivers go, by faces that are extended or lined up."""

import math

import pytest
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer, BRepFilletAPI_MakeFillet
from OCP.TopoDS import TopoDS

import kernel
from kernel import Step, repair
from tests.support.boolean_samples import axes, box, cylinder, fuse, random_boolean
from tests.support.occt_shapes import from_occt, occt_parts, to_occt
from tests.support.occt_validity import checked_volume

BOTH = ["slivers", "tiny-edges"]
CUBE = (0, 0, 0), 20, 20, 20


def small(report):
    return [f for f in report.findings if f.code in ("tiny-edge", "short-edge", "sliver-face")]


def blended(shape, size, numbers, maker=BRepFilletAPI_MakeChamfer):
    own = to_occt(shape)
    blend, edges = maker(own), occt_parts(own, kernel.ShapeType.EDGE)
    for number in numbers:
        blend.Add(size, TopoDS.Edge(edges[number]))
    return from_occt(blend.Shape())


@pytest.mark.parametrize("maker", [BRepFilletAPI_MakeChamfer, BRepFilletAPI_MakeFillet])
@pytest.mark.parametrize("numbers", [[0], [0, 1], range(12)])
def test_a_cube_gets_its_sharp_edges_back(maker, numbers):
    result = repair(blended(box(*CUBE), 0.004, numbers, maker), tidy=BOTH)
    assert (len(result.shape.faces), len(result.shape.edges)) == (6, 12)
    assert checked_volume(result.shape) == pytest.approx(8000, rel=1e-12)
    assert result.after.largest_tolerance <= result.before.largest_tolerance
    assert 0.004 * 0.99 < result.moved < 0.004 * 1.5


def test_a_ring_on_a_rim_becomes_a_circle():
    result = repair(blended(cylinder(axes(), 10, 20), 0.004, [0]), tidy=["slivers"])
    assert sorted(edge.curve_kind for edge in result.after) == ["circle", "circle", "line"]
    assert checked_volume(result.shape) == pytest.approx(2000 * math.pi)


def test_the_smaller_face_at_a_step_is_lined_up_with_the_larger():
    stepped = fuse(box(*CUBE), box((20, 0, 0), 5, 20, 20.005))
    result = repair(stepped, tidy=[*BOTH, "split-faces"])
    assert len(result.shape.faces) == 6
    assert checked_volume(result.shape) == pytest.approx(10000, rel=1e-12)
    assert result.moved == pytest.approx(0.005)
    assert result.after.largest_tolerance < 1e-6


def test_a_step_between_cylinders_is_lined_up():
    stepped = fuse(cylinder(axes(), 10, 20), cylinder(axes((0, 0, 20)), 10.004, 5))
    result = repair(stepped, tidy=[*BOTH, "split-faces"])
    assert len(result.shape.faces) == 3
    assert checked_volume(result.shape) == pytest.approx(2500 * math.pi)


def test_a_foil_is_left_with_the_reason():
    result = repair(box((0, 0, 0), 20, 20, 0.005), tidy=BOTH)
    assert not result.changes
    slivers = [found for found in result.left if found.code == "sliver-face"]
    assert len(slivers) == 4
    assert all("thin wall" in result.reasons[found] for found in slivers)


def test_given_edges_narrow_it_and_max_tolerance_allows_more():
    shape = blended(box(*CUBE), 0.1, [0, 6])
    chamfer = min(shape.faces, key=lambda face: kernel.surface_properties(face).mass)
    side = max(chamfer.edges, key=lambda edge: edge.range[1] - edge.range[0])
    assert not repair(shape, edges=[side], tidy=BOTH).changes
    result = repair(shape, edges=[side], max_tolerance=0.2, tidy=BOTH)
    assert [change.step for change in result.changes] == [Step.REMOVED_SLIVER]
    assert checked_volume(result.shape) == pytest.approx(8000 - 0.1)
    assert result.history[shape.map(kernel.ShapeType.FACE).name(chamfer)] == ()
    (name,) = result.history[shape.map(kernel.ShapeType.EDGE).name(side)]
    assert result.after[name].length == pytest.approx(20)


def test_nothing_moves_further_than_max_tolerance():
    result = repair(blended(box(*CUBE), 0.004, [0]), max_tolerance=0.001, tidy=BOTH)
    assert not result.changes
    assert any("over the limit" in reason for reason in result.reasons.values())


@pytest.mark.parametrize("seed", [0, 6, 8, 10, 12, 16, 29])
def test_booleans_that_nearly_line_up_get_fewer_small_details_and_stay_valid(seed):
    result = repair(random_boolean(seed, jitter=0.004), tidy=BOTH)
    assert len(small(result.after)) < len(small(result.before))
    assert 0 < result.moved <= result.max_tolerance
    assert abs(checked_volume(result.shape) - result.volumes[0]) <= result.moved * result.areas[0]
    assert not repair(result.shape, tidy=BOTH).changes
