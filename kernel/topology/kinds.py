"""The enumerations of topology. Their values are OCCT's, and so those of binary files."""

from __future__ import annotations

from enum import IntFlag

from ..enums import NamedNumber
from ..errors import wrong_argument


class ShapeType(NamedNumber):
    """From the most complex to the simplest."""

    COMPOUND = 0
    COMPSOLID = 1
    SOLID = 2
    SHELL = 3
    FACE = 4
    WIRE = 5
    EDGE = 6
    VERTEX = 7


class Orientation(NamedNumber):
    """On which side of a boundary the material lies: the default one, the other, both or none."""

    FORWARD = 0
    REVERSED = 1
    INTERNAL = 2
    EXTERNAL = 3

    def reversed(self) -> Orientation:
        """Swaps FORWARD and REVERSED."""
        return COMPOSED[self][Orientation.REVERSED]

    def complemented(self) -> Orientation:
        """Swaps FORWARD and REVERSED, and INTERNAL and EXTERNAL."""
        return Orientation(self ^ 1)

    def compose(self, inner: Orientation) -> Orientation:
        """The orientation that a sub-shape stored as `inner` has in a shape of this one."""
        return COMPOSED[self][inner if type(inner) is Orientation else as_orientation(inner)]


FORWARD, REVERSED, INTERNAL, EXTERNAL = Orientation
COMPOSED = (
    (FORWARD, REVERSED, INTERNAL, EXTERNAL),
    (REVERSED, FORWARD, INTERNAL, EXTERNAL),
    (INTERNAL, INTERNAL, INTERNAL, EXTERNAL),
    (EXTERNAL, EXTERNAL, INTERNAL, EXTERNAL),
)
"""Indexed by the outer orientation, then the inner one."""


def as_orientation(orientation: Orientation) -> Orientation:
    try:
        return Orientation(orientation)
    except ValueError:
        raise wrong_argument("the orientation", "an Orientation", orientation) from None


class ShapeFlag(IntFlag):
    """The bits of a record. Files hold the first seven, in this order."""

    FREE = 1
    MODIFIED = 2
    CHECKED = 4
    ORIENTABLE = 8
    CLOSED = 16
    INFINITE = 32
    CONVEX = 64
    LOCKED = 128
