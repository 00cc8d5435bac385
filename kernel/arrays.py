"""Array types, checked conversion of a caller's numbers, and array operations that numpy lacks."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Sequence
from itertools import pairwise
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


def as_number(number: Any, name: str, finite: bool = True) -> float:
    """One float."""
    if type(number) is not float:
        try:
            if isinstance(number, str | bytes | bool):
                raise TypeError
            number = float(number)
        except (TypeError, ValueError, OverflowError):
            raise GeometryError(f"{name} must be a number, not {reprlib.repr(number)}") from None
    if finite and not math.isfinite(number):
        raise GeometryError(f"{name} must be finite, not {number}")
    return number


def as_whole(number: Any, name: str, least: int, most: int) -> int:
    whole = isinstance(number, int | np.integer) and not isinstance(number, bool)
    if not whole or not least <= number <= most:
        raise GeometryError(f"{name} must be a whole number, {least} to {most:,}, not {number!r}")
    return int(number)


def broadcast_uv(u: Floats, v: Floats) -> list[Floats]:
    try:
        return list(np.broadcast_arrays(u, v))
    except ValueError:
        message = f"u and v have shapes {u.shape} and {v.shape}, which do not match"
        raise GeometryError(message) from None


def ragged_range(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """`range(start, start + count)` for each pair, joined: (the pair's position, the number).

    >>> ragged_range(np.array([5, 0]), np.array([2, 1]))
    (array([0, 0, 1]), array([5, 6, 0]))
    """
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) + (starts - counts.cumsum() + counts)[owners]


def small_numbers(numbers: Sequence[int]) -> NDArray[np.int8]:
    """Truths, or members of an enumeration, as an array. numpy itself takes ten times as long."""
    return np.frombuffer(bytearray(numbers), np.int8)


def truths(flags: Sequence[bool]) -> Mask:
    return small_numbers(flags).view(bool)


def first_met(keys: Indices) -> tuple[Indices, Indices]:
    """Numbers the distinct keys in the order of their first appearance, and says where that is.

    Keys are 0 or more.

    >>> first_met(np.array([7, 3, 7, 5]))
    (array([0, 1, 0, 2]), array([0, 1, 3]))
    """
    places, size = np.arange(len(keys)), keys.item(keys.argmax()) + 1 if len(keys) else 0
    if size > 8 * len(keys) + 65536:  # Too sparse for a table, so they are ranked first.
        keys, size = np.unique(keys, return_inverse=True)[1], len(keys)
    table = np.empty(size, dtype=np.intp)
    table[keys[::-1]] = places[::-1]
    firsts = (table[keys] == places).nonzero()[0]
    table[keys[firsts]] = places[: len(firsts)]
    return table[keys], firsts


def grouped(values: Indices, sizes: Indices) -> list[list[int]]:
    """`values` as lists of the given lengths."""
    listed = values.tolist()
    return [listed[start:end] for start, end in pairwise([0, *sizes.cumsum().tolist()])]


def best_of_each(owners: Indices, scores: Floats) -> Indices:
    """The position of the highest score of each owner, by ascending owner."""
    order = np.lexsort((-scores, owners))
    return order[is_run_start(owners[order])]


def run_starts(owners: Indices) -> Indices:
    """Where each run of equal owners begins, as `reduceat` takes it."""
    return is_run_start(owners).nonzero()[0]


def is_run_start(owners: Indices) -> Mask:
    starts = np.empty(len(owners), dtype=bool)
    starts[:1] = True
    np.not_equal(owners[1:], owners[:-1], out=starts[1:])
    return starts


def concatenated(parts: Sequence[Sequence[Any]]) -> list[Any]:
    """Tuples of arrays, concatenated field by field along the last axis."""
    return [np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)]


def dots(a: Floats, b: Floats) -> Floats:
    """Dot products. Here and below, the first axis holds the coordinates."""
    return np.einsum("c...,c...->...", a, b)


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(dots(vectors, vectors))


def units(vectors: Floats) -> Floats:
    """The vectors at length one. A zero vector stays zero."""
    return vectors / np.maximum(lengths(vectors), np.finfo(float).tiny)


def off_segments(points: Floats, segments: Floats) -> Floats:
    """The shortest vectors from segments to points. Both are measured from a segment's start."""
    along = dots(points, segments) / (dots(segments, segments) + 1e-300)
    return points - np.clip(along, 0, 1) * segments
