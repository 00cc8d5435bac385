"""A STEP export as data."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import kernel

from ...files.limits import FileLimits
from ..explanation import read_brep, write_brep

PRECISION = 1e-5
"""What a file states, in mm. At OCCT's own 1e-7 its reader drops good pcurves, and makes worse."""

Colour = tuple[float, ...]


class Copy(NamedTuple):
    """One appearance of a part."""

    name: str
    placement: kernel.Transform | None = None
    """A rigid motion, on top of the shape's own."""


@dataclass(frozen=True)
class ExportPart:
    """A shape, which the file holds once however many `copies` it has."""

    brep: bytes = field(repr=False)
    copies: tuple[Copy, ...]
    colours: tuple[Colour, ...] = ()
    """None, one for all faces, or one for each; as FreeCAD's DiffuseColor."""

    @property
    def name(self) -> str:
        """That of its first copy."""
        return self.copies[0].name

    @cached_property
    def shape(self) -> kernel.Shape:
        """Before the placements of its copies."""
        return read_brep(self.brep)

    def placed(self) -> list[kernel.Shape]:
        """Each copy, in its place."""
        return [self.shape.moved(c.placement) if c.placement else self.shape for c in self.copies]

    def after(self, repair: kernel.Repair) -> ExportPart:
        """With a repaired shape, whose faces keep their colours."""
        colours = self.colours
        if len(colours) > 1:
            names = (f"Face{number + 1}" for number in range(len(repair.shape.faces)))
            origins = (repair.history.origins(name) or ("Face1",) for name in names)
            colours = tuple(colours[int(old.removeprefix("Face")) - 1] for old, *_ in origins)
        return replace(self, brep=write_brep(repair.shape), colours=colours)


@dataclass(frozen=True)
class Export:
    """An `Operation`. Its `result`, and that of its remedy, is the STEP file."""

    name: str
    """Of the whole."""
    parts: tuple[ExportPart, ...]
    precision: float = PRECISION
    pcurves: bool = True
    seconds: float = FileLimits.freecad_seconds
    """For writing the file once and reading it back."""
    notes: tuple[str, ...] = ()
    """What a person should know of the parts, such as what was left out."""
    object: str | None = None
    label: str | None = None

    @property
    def kind(self) -> str:
        """For JSON."""
        return "export"

    @property
    def title(self) -> str:
        """For people."""
        return "STEP export"

    @property
    def names(self) -> list[str]:
        """Of all copies of all parts."""
        return [copy.name for part in self.parts for copy in part.copies]

    def record(self) -> dict[str, Any]:
        """What was asked, for JSON."""
        return {"parts": self.names, "precision": self.precision, "pcurves": self.pcurves}

    def arguments(self) -> dict[str, Any]:
        """Those of the job `exchange:round_trip`."""
        parts = [
            (part.brep, [(n, place and place.entries) for n, place in part.copies], part.colours)
            for part in self.parts
        ]
        return self.record() | {"name": self.name, "parts": parts}
