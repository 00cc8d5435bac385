"""A change to an operation's input or result, as data that a Repair feature can hold; and
those that the remedies of all operations choose from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import kernel

from .wording import named


@dataclass(frozen=True)
class Preparation:
    """`kernel.move_seam` if there are `seams`, and else `kernel.repair`.

    Names are those of the shape that it is done to.
    """

    edges: tuple[str, ...] | None = None
    """The edges at which to repair or tidy; None for all."""
    topology: bool = False
    tidy: tuple[str, ...] = ()
    max_tolerance: float | None = None
    seams: tuple[kernel.SeamPlace, ...] = ()
    """Where seams go. `edges` are then those that they were moved away from."""
    input: int = 0
    """Of a boolean: 0 for the base, and the tools from 1 on."""

    def apply(self, shape: kernel.Shape) -> kernel.Repair:
        """Do it. The repair's `history` gives the new names."""
        if not self.seams:
            return kernel.repair(
                shape, self.edges, self.max_tolerance, topology=self.topology, tidy=self.tidy
            )
        return kernel.move_seam(shape, self.seams)

    def attempt(self, shape: kernel.Shape) -> kernel.Repair | None:
        """As `apply`; None if it is refused, or changes nothing."""
        try:
            repair = self.apply(shape)
        except kernel.KernelError:
            return None
        return repair if repair.improved else None

    def record(self) -> dict[str, Any]:
        """For JSON: the fields that are set."""
        fields = vars(self) | {"seams": [_seam_record(place) for place in self.seams]}
        return {name: value for name, value in fields.items() if value}


REPAIRS = Preparation(), Preparation(topology=True)
"""The least first."""
MERGE = Preparation(tidy=("split-faces", "split-edges"))
"""Our own refine."""
SLIVER_REMOVAL = Preparation(tidy=("slivers", "tiny-edges"))


def seam_moves(
    shape: kernel.Shape, faces: Sequence[str], count: int, away_from: Sequence[Any] = ()
) -> list[Preparation]:
    """Up to `count` ways to move the seams of these faces, away from some edges or points."""
    try:
        ways = kernel.seam_places(shape, faces, away_from=away_from, count=count) if faces else []
    except kernel.KernelError:
        return []
    return [Preparation(seams=tuple(places)) for places in ways]


def seamed_faces(report: kernel.Report) -> list[str]:
    """The names of the faces that have a seam."""
    return list(dict.fromkeys(face for edge in report if edge.seam for face in edge.faces))


def seams_of(faces: Sequence[str]) -> str:
    """Such as "the seams of Face1 and Face2"."""
    return f"the seam{'s' * (len(faces) > 1)} of {named(faces)}"


def _seam_record(place: kernel.SeamPlace) -> dict[str, Any]:
    frame = place.frame
    axes = frame and {"z_axis": list(frame.vectors[3]), "x_axis": list(frame.vectors[1])}
    return place._asdict() | {"frame": axes}
