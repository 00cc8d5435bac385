"""What a file gives up on the way to its shapes."""

from __future__ import annotations

from typing import NamedTuple

import kernel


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


class Note(NamedTuple):
    """Something that was passed over. It is no error."""

    text: str
    unchecked: bool = False
    """Whether a part of the model is missing for it, even where other shapes are there."""
