"""Empty copies, and sub-shapes added and removed by the builder."""

import pytest
from OCP.BRep import BRep_Builder

import kernel as k
from kernel import builder
from tests.support.occt_shapes import from_occt, occt_outline, to_occt
from tests.support.occt_validity import checked_volume

MOVE = k.Transform.rotation((1, 2, 3), 1, (1, 1, 0))


def test_a_shape_is_copied_by_empty_copies_and_add():
    copies = {}

    def copied(shape):
        if shape.record not in copies:
            plain = k.Shape.of(shape.record)
            copies[shape.record] = k.empty_copy(plain)
            for child in plain.children:
                builder.add(copies[shape.record], copied(child))
        return copies[shape.record].located(shape.location).oriented(shape.orientation)

    can = k.make_cylinder(1, 2).moved(MOVE)
    twin = copied(can)
    assert checked_volume(twin) == pytest.approx(checked_volume(can))
    assert len(twin.edges) == 3 and not any(edge in k.ShapeMap(can.edges) for edge in twin.edges)


def test_a_part_goes_into_a_placed_and_reversed_shape_as_in_occt():
    face = k.make_box(1, 2, 3).faces[0].moved(MOVE).reversed()
    ours, theirs = k.empty_copy(face), to_occt(face).EmptyCopied()
    wire = k.make_box(3, 2, 1).wires[0]
    builder.add(ours, wire)
    BRep_Builder().Add(theirs, to_occt(wire))
    assert ours.children == (wire,)
    for mine, other in zip(ours.edges, from_occt(theirs).edges, strict=True):
        assert mine.orientation is other.orientation
        assert mine.start.point == pytest.approx(other.start.point)
    assert occt_outline(to_occt(k.empty_copy(face))) == occt_outline(to_occt(face).EmptyCopied())


def test_whatever_holds_the_shape_sees_the_change():
    inner, box = k.Compound(), k.make_box(1, 1, 1)
    outer = k.Compound([inner.moved(MOVE)])
    assert outer.faces == inner.faces == ()
    builder.add(inner, box)
    assert len(outer.faces) == len(inner.faces) == 6
    builder.remove(inner, box)
    assert outer.faces == ()


def test_what_cannot_be_added_or_removed():
    box, inner = k.make_box(1, 1, 1), k.Compound()
    with pytest.raises(k.TopologyError, match="edge cannot hold the face; it takes: vertex"):
        builder.add(box.edges[0], box.faces[0])
    with pytest.raises(k.TopologyError, match="holds it"):
        builder.add(inner, k.Compound([inner]))
    with pytest.raises(k.TopologyError, match="not among"):
        builder.remove(box.shells[0], box.faces[0].reversed())
    builder.lock(inner)
    with pytest.raises(k.LockedShapeError):
        builder.add(inner, box)
    assert inner.children == () and len(box.faces) == 6
