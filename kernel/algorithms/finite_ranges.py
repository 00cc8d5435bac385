"""Finite parameter ranges in which to search an unbounded curve or surface."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, lengths, units
from ..precision import INFINITE
from .operands import Shaped, ranges_of

STEPS = 1e-3 * 1.5 ** np.arange(100)
"""The sizes tried, up to 1e14: slowly growing, since a hyperbola runs off exponentially."""

SAMPLES_ACROSS = 33


def anchor(geometry: Shaped) -> Floats:
    """Parameters in the middle of each finite range, and as near to zero as the others allow."""
    low, high = ranges_of(geometry).T
    return np.where(high - low < INFINITE / 4, (low + high) / 2, np.clip(0.0, low, high))


def window(geometry: Shaped, points: Floats) -> Floats:
    """Shape (variables, 2): ranges within which lies the nearest place to each of `points`.

    A place more than twice as far from the anchor as a point is cannot be the nearest to it.
    """
    ranges, middle = ranges_of(geometry), anchor(geometry)
    open_ends = np.abs(ranges) >= INFINITE / 2
    if not open_ends.any():
        return ranges
    origin = geometry.value(*middle)
    reach = 2.5 * lengths((points - origin).T).max(initial=1e-3)
    for axis, end in zip(*np.nonzero(open_ends), strict=True):
        t = middle[axis] + np.append(0.0, STEPS) * (1 if end else -1)
        with np.errstate(all="ignore"):
            lines = _iso_lines(geometry, ranges, middle, axis, t) - origin[:, None, None]
            travelled = lengths(lines - lines[:, :1]).min(axis=1)
            far = ~(travelled <= reach + lengths(lines[:, 0]).max())
        ranges[axis, end] = t[far.argmax() if far.any() else 1]
    return ranges


def _iso_lines(geometry: Shaped, ranges: Floats, middle: Floats, axis: int, t: Floats) -> Floats:
    """Shape (coordinates, len(t), lines): the points along several lines of one parameter."""
    if len(ranges) == 1:
        return geometry.value(*[t]).T[..., None]
    first, last = ranges[1 - axis]
    ruled = max(-first, last) >= INFINITE / 2
    across = middle[[1 - axis]] if ruled else np.linspace(first, last, SAMPLES_ACROSS)
    at = [t[:, None], across][:: -1 if axis else 1]
    derivatives = np.moveaxis(geometry.derivatives(*at), -1, 1)  # type: ignore[arg-type]
    if not ruled:
        return derivatives[0]
    # Unbounded both ways, it is ruled along the other parameter: only the way across counts.
    ruling = units(derivatives[2 - axis])
    return derivatives[0] - ruling * ((derivatives[0] - derivatives[0, :, :1]) * ruling).sum(axis=0)
