"""Parameter ranges cut into smooth pieces, and the nodes at which a piece is sampled."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from .batch import Cuts

SAME_CUT = 1e-13
"""Cuts closer than this share of the parameters' size are one: files hold 15 digits."""


class Pieces(NamedTuple):
    """Intervals, each with the position of the range that it was cut from."""

    owner: Indices
    start: Floats
    end: Floats

    def select(self, which: Indices | Mask | slice) -> Pieces:
        return Pieces(self.owner[which], self.start[which], self.end[which])

    def at(self, fractions: Floats) -> Floats:
        """Columns of shape (K, M): the parameters at K fractions of each piece."""
        return self.start + fractions[:, None] * (self.end - self.start)

    def halved(self) -> Pieces:
        middle = (self.start + self.end) / 2
        return Pieces(
            np.tile(self.owner, 2),
            np.concatenate([self.start, middle]),
            np.concatenate([middle, self.end]),
        )


def join_pieces(parts: list[Pieces]) -> Pieces:
    return Pieces(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def split(low: Floats, high: Floats, cuts: Cuts) -> Pieces:
    """The ranges `low..high` cut at `cuts`, by range and then by parameter."""
    ranges = np.arange(len(low))
    owners, at = cuts
    if not len(at):
        return Pieces(ranges, low, high)
    slack = SAME_CUT * np.maximum(np.abs(low), np.abs(high))
    inside = (at > (low + slack)[owners]) & (at < (high - slack)[owners])
    owners = np.concatenate([ranges, owners[inside]])
    starts = np.concatenate([low, at[inside]])
    order = np.lexsort((starts, owners))
    owners, starts = owners[order], starts[order]
    keep = np.ones(len(owners), dtype=bool)
    keep[1:] = (owners[1:] != owners[:-1]) | (starts[1:] - starts[:-1] > slack[owners[1:]])
    owners, starts = owners[keep], starts[keep]
    ends = high[owners]
    np.copyto(ends[:-1], starts[1:], where=owners[1:] == owners[:-1])
    return Pieces(owners, starts, ends)


@cache
def chebyshev_nodes(count: int) -> Floats:
    """Fractions from 0 to 1, dense near the ends, at which interpolation is stable."""
    return (1 + np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))) / 2


@cache
def chebyshev_transform(count: int) -> Floats:
    """The matrix from values at `chebyshev_nodes(count)` to Chebyshev coefficients.

    A smooth function's coefficients fall quickly, so the last ones tell how much the nodes miss
    (Trefethen, Approximation Theory and Approximation Practice, chapters 4 and 8).
    """
    return np.linalg.inv(chebyshev_basis(chebyshev_nodes(count), count)).astype(float)


def chebyshev_basis(fractions: Floats, count: int) -> Floats:
    """Shape (len(fractions), count): the first Chebyshev polynomials, over 0 to 1."""
    return np.cos(np.arccos(2 * fractions - 1)[:, None] * np.arange(count))
