"""How explanations write sizes and lists of names."""

from __future__ import annotations

from collections.abc import Sequence

from kernel.precision import millimetres

_NAMED = 4
"""How many names a sentence lists."""


def length(size: float) -> str:
    """A size as it would be typed, with all its digits.

    >>> length(4.999), length(12.0)
    ('4.999 mm', '12 mm')
    """
    return millimetres(size, 6)


def named(names: Sequence[str]) -> str:
    """A list for the middle of a sentence.

    >>> named(["Edge1", "Edge2", "Edge3"])
    'Edge1, Edge2 and Edge3'
    """
    if len(names) > _NAMED:
        return f"{', '.join(names[: _NAMED - 1])} and {len(names) - _NAMED + 1:,} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
