"""Where a legal edge becomes worth a warning or a note. Errors have no thresholds."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields

from ..errors import KernelError

HEADROOM = 1 + 1e-9
"""A tolerance is often the very gap that it covers, written with fewer digits."""


def _option(default: float, meaning: str) -> float:
    return field(default=default, metadata={"help": meaning})


@dataclass(frozen=True)
class Thresholds:
    """Each field's meaning is in its `metadata["help"]`, for command lines and dialogs."""

    tiny_length: float = _option(1e-3, "An edge shorter than this many mm is tiny.")
    large_tolerance: float = _option(
        1e-3, "A tolerance above this share of the part's size is large."
    )
    loose_factor: float = _option(
        100.0, "A tolerance this many times what the edge needs is loose."
    )
    loose_tolerance: float = _option(1e-4, "No tolerance below this many mm is called loose.")
    kink_angle: float = _option(1.0, "A turn of more than this many degrees in an edge is a kink.")
    detail_share: float = _option(
        5e-4, "An edge shorter, or a face narrower, than this share of the part's size is reported."
    )
    detail_length: float = _option(
        0.02, "No edge of this many mm is called short, and no face so wide a sliver."
    )
    open_gap: float = _option(0.1, "Open ends within this many mm of each other nearly meet.")

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if not isinstance(value, int | float) or math.isnan(value) or value < 0:
                raise KernelError(f"the threshold {option.name} must be 0 or more, not {value!r}")


def as_thresholds(thresholds: Thresholds | None) -> Thresholds:
    if thresholds is not None and not isinstance(thresholds, Thresholds):
        raise KernelError(f"expected Thresholds, not {type(thresholds).__name__}")
    return thresholds or Thresholds()
