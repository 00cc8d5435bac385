"""Limits on a file's size and nesting, which bound the time and memory that it can cost."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from ..errors import KernelError, LimitError


@dataclass(frozen=True)
class Limits:
    """Each is far above real use. Past one, reading raises a `LimitError` that names it.

    >>> Limits(instances=50_000_000).shape_nesting
    500
    """

    shape_nesting: int = field(
        default=500, metadata={"help": "How deep compounds may lie in one another."}
    )
    geometry_nesting: int = field(
        default=50, metadata={"help": "How many trims and offsets may wrap one curve or surface."}
    )
    location_factors: int = field(
        default=10_000, metadata={"help": "How many transforms one location may chain."}
    )
    instances: int = field(
        default=10_000_000,
        metadata={"help": "How many uses of sub-shapes the sharing in a file may unfold to."},
    )

    def __post_init__(self) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
                raise KernelError(f"the limit {item.name} must be a positive number, not {value!r}")


def refusal(limits: Limits, name: str, what: str) -> LimitError:
    """The error for `what`, which went past the limit of that name."""
    return LimitError(
        f"{what}, past the limit of {getattr(limits, name):,}; "
        f"raise the limit {name} if you trust the file"
    )
