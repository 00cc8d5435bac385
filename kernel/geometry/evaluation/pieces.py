"""Parameter ranges cut into smooth pieces, and the nodes at which a piece is sampled."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, as_number, concatenated, ragged_range
from ...bulk import in_passes
from .batch import Batch, Cuts

SAME_CUT = 1e-13
"""Cuts closer than this share of the parameters' size are one: files hold 15 digits."""


class Pieces(NamedTuple):
    """Intervals, each with the position of the range that it was cut from."""

    owner: Indices
    start: Floats
    end: Floats

    @staticmethod
    def between(breaks: Floats) -> Pieces:
        """The pieces of one range, from its rising breaks."""
        return Pieces(np.zeros(len(breaks) - 1, dtype=np.intp), breaks[:-1], breaks[1:])

    def select(self, which: Indices | Mask | slice) -> Pieces:
        return Pieces(self.owner[which], self.start[which], self.end[which])

    def at(self, fractions: Floats) -> Floats:
        """Columns of shape (K, M): the parameters at K fractions of each piece."""
        return self.start + fractions[:, None] * (self.end - self.start)

    def halved(self) -> Pieces:
        middle = (self.start + self.end) / 2
        return Pieces(
            np.concatenate([self.owner, self.owner]),
            np.concatenate([self.start, middle]),
            np.concatenate([middle, self.end]),
        )

    def divided(self, counts: Indices) -> Pieces:
        """Each in its count of equal parts, in order."""
        which, step = ragged_range(counts * 0, counts)
        start, width = self.start[which], ((self.end - self.start) / counts)[which]
        end = np.where(step + 1 < counts[which], start + (step + 1) * width, self.end[which])
        return Pieces(self.owner[which], start + step * width, end)

    def windows(self) -> Windows:
        return Windows(self.owner, self.start[None], self.end[None])


class Windows(NamedTuple):
    """Boxes of parameters: `low` and `high` have the shape (variables, M)."""

    owner: Indices
    low: Floats
    high: Floats

    def select(self, which: Indices | Mask | slice) -> Windows:
        return Windows(self.owner[which], self.low[:, which], self.high[:, which])

    def divided(self, counts: Indices) -> Windows:
        """Each in equal parts: `counts` has the shape of `low`."""
        which, step = ragged_range(np.zeros_like(self.owner), counts.prod(axis=0))
        counts = counts[:, which]
        steps = np.array([step % counts[0], step // counts[0]])[: len(counts)]
        width = (self.high - self.low)[:, which] / counts
        low, high = self.low[:, which] + np.array([steps, steps + 1]) * width
        high = np.where(steps + 1 < counts, high, self.high[:, which])
        return Windows(self.owner[which], low, high)

    def at(self, variable: int, fractions: Floats) -> Floats:
        """Columns of shape (K, M): one parameter at K fractions of each window."""
        return Pieces(self.owner, self.low[variable], self.high[variable]).at(fractions)

    def chunks(self, size: int) -> Iterator[Windows]:
        return (self.select(slice(at, at + size)) for at in range(0, len(self.owner), size))


def join_pieces(parts: list[Pieces]) -> Pieces:
    return parts[0] if len(parts) == 1 else Pieces(*concatenated(parts))


def refine(
    pieces: Pieces, examine: Callable[[Pieces, int], Sequence[Any]], most_halvings: int
) -> tuple[Pieces, list[Any]]:
    """Adaptive bisection: the final pieces, by owner and parameter, and what was measured on them.

    `examine(pieces, halvings)` gives a mask of those to halve, and then any arrays whose last axis
    counts the pieces.
    """
    done = []
    for halvings in range(most_halvings + 1):
        rough, *measured = examine(pieces, halvings)
        rough &= halvings < most_halvings
        done.append([array[..., ~rough] for array in (*pieces, *measured)])
        if not rough.any():
            break
        pieces = pieces.select(rough).halved()
    owner, start, end, *measured = concatenated(done)
    order = np.lexsort((start, owner))
    return Pieces(owner, start, end).select(order), [array[..., order] for array in measured]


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


def breaks_within(
    single: Batch, direction: int, domain: tuple[float, float], first: Any, last: Any
) -> Floats:
    """Both ends of a range, by default the domain's, and the cuts of one member between them."""
    low, high = (
        np.array([end if given is None else as_number(given, name, finite=False)])
        for given, end, name in zip((first, last), domain, ("first", "last"), strict=True)
    )
    cuts = single.cuts(np.zeros(1, dtype=np.intp), low, high, direction)
    return np.append(split(low, high, cuts).start, high)


def split_at_knots(
    cuts: Callable[[Indices, Floats, Floats], Cuts], index: Indices, low: Floats, high: Floats
) -> Pieces:
    """The ranges of members `index`, cut where they change piece; owners are positions in it."""

    def cut(some: Indices) -> Pieces:
        pieces = split(low[some], high[some], cuts(index[some], low[some], high[some]))
        return pieces._replace(owner=some[pieces.owner])

    return join_pieces([part for _, part in in_passes(cut, [np.arange(len(index))], strict=True)])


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


@cache
def gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes from 0 to 1 and their weights, exact for degrees below twice `count`."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
