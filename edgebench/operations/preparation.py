"""A change to an operation's input or result, as data that a Repair feature can hold."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import kernel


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

    def record(self) -> dict[str, Any]:
        """For JSON: the fields that are set."""
        fields = vars(self) | {"seams": [_seam_record(place) for place in self.seams]}
        return {name: value for name, value in fields.items() if value}


def _seam_record(place: kernel.SeamPlace) -> dict[str, Any]:
    frame = place.frame
    axes = frame and {"z_axis": list(frame.vectors[3]), "x_axis": list(frame.vectors[1])}
    return place._asdict() | {"frame": axes}
