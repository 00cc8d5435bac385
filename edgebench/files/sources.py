"""What a file gives up on the way to its shapes."""

from __future__ import annotations

import math
from typing import NamedTuple

import kernel

_PLACEMENT = "Px", "Py", "Pz", "Q0", "Q1", "Q2", "Q3"
"""A position and a quaternion."""


class Source(NamedTuple):
    """One shape, still as BREP."""

    name: str
    """For messages: the file, and the object in it."""
    data: bytes
    """Empty for an object that is given only for its findings."""
    object: str | None = None
    label: str | None = None
    visible: bool = True
    final: bool = True
    span: tuple[float, float] = (0.0, 1.0)
    """The shares of its file that are done before it and after it."""
    findings: tuple[kernel.Finding, ...] = ()
    """Of its object: that it failed, or awaits a recompute."""
    failure: Source | None = None
    """A failed feature, without its shape: this object, or one that it holds or is made from."""
    holders: tuple[dict[str, str], ...] = ()
    """The Placements of the Bodies and Parts round it, the innermost first, as in the XML."""

    def placement(self) -> kernel.Transform | None:
        """From its own coordinates to the document's; None if no Body or Part holds it."""
        whole = None
        for holder in self.holders:
            try:
                x, y, z, *axis, w = (float(holder[key]) for key in _PLACEMENT)
            except (KeyError, ValueError):
                raise kernel.ReadError(f"{self.name}: a Placement round it is damaged") from None
            step = kernel.Transform.translation((x, y, z))
            if sine := math.hypot(*axis):
                direction = [each / sine for each in axis]
                step @= kernel.Transform.rotation((0, 0, 0), 2 * math.atan2(sine, w), direction)
            whole = step @ whole if whole else step
        return whole


class Note(NamedTuple):
    """Something that was passed over. It is no error."""

    text: str
    unchecked: bool = False
    """Whether a part of the model is missing for it, even where other shapes are there."""
    shows_shapes: bool = False
    """Whether the document shows shapes that no `Source` has in that place."""
