"""Deep copies."""

import pytest

import kernel as k
from tests.support.brep_samples import every_kind
from tests.support.occt_measures import SIMILARITIES


def test_a_copy_is_written_alike_and_shares_no_record():
    shape = every_kind()
    twin = k.copy(shape)
    assert k.dumps(twin, binary=True) == k.dumps(shape, binary=True)
    for kind in k.ShapeType:
        assert not {part.record for part in shape.map(kind)} & {p.record for p in twin.map(kind)}


def test_what_was_shared_stays_shared():
    box = k.make_box(1, 2, 3)
    one, other = k.copy(k.Compound([box, box.moved(SIMILARITIES["turned"]).reversed()])).children
    assert one.is_partner(other) and not one.is_same(other)
    assert other.orientation is k.Orientation.REVERSED
    assert (len(one.edges), len(one.vertices)) == (12, 8)


def test_the_copy_of_a_locked_shape_can_change_alone():
    edge = k.make_edge(start=(0, 0, 0), end=(1, 0, 0))
    k.builder.lock(edge)
    twin = k.copy(edge)
    k.builder.raise_tolerance(twin, 0.5)
    k.builder.set_range(twin, 0, 2)
    assert (edge.tolerance, edge.range, edge.locked) == (1e-7, (0, 1), True)
    assert (twin.tolerance, twin.range) == (0.5, (0, 2))


def test_deep_nesting_needs_no_recursion():
    shape = k.Vertex((1, 2, 3))
    for _ in range(3000):
        shape = k.Compound([shape])
    assert k.copy(shape).vertices[0].point.tolist() == [1, 2, 3]


def test_only_shapes_are_copied():
    with pytest.raises(k.TopologyError, match="expected a kernel Shape, not list"):
        k.copy([])
