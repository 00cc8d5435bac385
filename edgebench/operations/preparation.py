"""A change to an operation's input or result, as data that a Repair feature can hold."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import kernel


@dataclass(frozen=True)
class Preparation:
    """`kernel.move_seam` if `seam` names a face, and else `kernel.repair`.

    Names are those of the shape that it is done to.
    """

    edges: tuple[str, ...] | None = None
    """The edges at which to repair or tidy; None for all."""
    topology: bool = False
    tidy: tuple[str, ...] = ()
    seam: str | None = None
    angle: float | None = None
    """For `kernel.move_seam`; None to move the seam away from `edges`."""

    def apply(self, shape: kernel.Shape) -> kernel.Repair:
        """Do it. The repair's `history` gives the new names."""
        if self.seam is None:
            return kernel.repair(shape, self.edges, topology=self.topology, tidy=self.tidy)
        return kernel.move_seam(shape, self.seam, angle=self.angle, away_from=self.edges or ())

    def record(self) -> dict[str, Any]:
        """For JSON: the fields that are set."""
        return {name: value for name, value in vars(self).items() if value not in (None, False, ())}
