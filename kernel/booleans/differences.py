"""How a result differs from what it should be."""

from __future__ import annotations

from typing import NamedTuple

from ..arrays import Floats

Point = tuple[float, float, float]


class Difference(NamedTuple):
    """One way in which a result is wrong, or the reason why that cannot be told.

    `code` is "extra-material", "missing-material", "doubled-material", "not-joined", "skin",
    "wrong-volume" or "not-checked".
    """

    code: str
    message: str
    """A clause, with no capital and no full stop."""
    point: Point | None = None
    """A place at which the result is wrong."""
    volume: float | None = None
    """About how much is wrong, in cubic mm."""


def as_point(coordinates: Floats) -> Point:
    x, y, z = coordinates.tolist()
    return x, y, z


def place_text(point: Point) -> str:
    """
    >>> place_text((1.23456, -1e-9, 1200.0))
    '(1.235, 0, 1200)'
    """
    return f"({', '.join(f'{round(value, 4) + 0.0:.4g}' for value in point)})"


def volume_text(volume: float, digits: int = 2) -> str:
    """
    >>> volume_text(1518.5), volume_text(-0.01234, 3)
    ('1,500 cubic mm', '-0.0123 cubic mm')
    """
    return f"{float(f'{volume:.{digits}g}'):,.12g} cubic mm"
