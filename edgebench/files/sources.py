"""What a file gives up on the way to its shapes."""

from __future__ import annotations

from typing import NamedTuple


class Source(NamedTuple):
    """One shape, still as BREP."""

    name: str
    """For messages: the file, and the object in it."""
    data: bytes
    object: str | None = None
    label: str | None = None
    visible: bool = True
    final: bool = True
    span: tuple[float, float] = (0.0, 1.0)
    """The shares of its file that are done before it and after it."""


class Note(NamedTuple):
    """Something that was passed over. It is no error."""

    text: str
