"""Array types, and the checked way from a caller's numbers to them."""

from __future__ import annotations

import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import GeometryError

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def as_floats(numbers: ArrayLike, name: str) -> Floats:
    """`numbers` as an array, without a copy where possible. `name` goes into the error."""
    try:
        array = np.asarray(numbers)
        if array.dtype.kind in "fiu":
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        pass
    raise GeometryError(f"{name} must be numbers, not {reprlib.repr(numbers)}")


def as_finite(numbers: ArrayLike, name: str) -> Floats:
    """`as_floats`, refusing NaN and infinity."""
    array = as_floats(numbers, name)
    if np.count_nonzero(np.isfinite(array)) < array.size:
        raise GeometryError(f"{name} must be finite, but hold {array[~np.isfinite(array)][0]}")
    return array


def frozen(numbers: ArrayLike, name: str) -> Floats:
    """A finite, read-only copy."""
    array = as_finite(numbers, name).copy()
    array.setflags(write=False)
    return array


def as_number(number: Any, name: str) -> float:
    """One finite float."""
    if type(number) is not float:
        try:
            if isinstance(number, str | bytes | bool):
                raise TypeError
            number = float(number)
        except (TypeError, ValueError, OverflowError):
            raise GeometryError(f"{name} must be a number, not {reprlib.repr(number)}") from None
    if not math.isfinite(number):
        raise GeometryError(f"{name} must be finite, not {number}")
    return number


def ragged_range(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """`range(start, start + count)` for each pair, joined: (the pair's position, the number).

    >>> ragged_range(np.array([5, 0]), np.array([2, 1]))
    (array([0, 0, 1]), array([5, 6, 0]))
    """
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners]


def best_of_each(owners: Indices, scores: Floats) -> Indices:
    """The position of the highest score of each owner, by ascending owner."""
    order = np.lexsort((-scores, owners))
    return order[np.diff(owners[order], prepend=-1) != 0]
