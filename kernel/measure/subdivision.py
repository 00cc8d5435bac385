"""Ranges of many curves and surfaces, cut into parts that a few nodes describe."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, ragged_range
from ..errors import LimitError
from ..geometry.batch import Cuts
from ..geometry.pieces import Pieces, join_pieces, split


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
        low = self.low[:, which] + steps * width
        return Windows(self.owner[which], low, low + width)

    def at(self, variable: int, fractions: Floats) -> Floats:
        """Columns of shape (K, M): one parameter at K fractions of each window."""
        return Pieces(self.owner, self.low[variable], self.high[variable]).at(fractions)

    def chunks(self, size: int) -> Iterator[Windows]:
        return (self.select(slice(at, at + size)) for at in range(0, len(self.owner), size))


def join_windows(parts: Sequence[Windows]) -> Windows:
    return Windows(*(np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)))


def as_windows(pieces: Pieces) -> Windows:
    return Windows(pieces.owner, pieces.start[None], pieces.end[None])


def smooth_pieces(
    cuts: Callable[[Indices, Floats, Floats], Cuts], index: Indices, low: Floats, high: Floats
) -> Pieces:
    """The ranges of members `index`, cut where they change piece; owners are positions in it."""
    try:
        return split(low, high, cuts(index, low, high))
    except LimitError:  # too many for one pass
        half = len(index) // 2
        if not half:
            raise
    first = smooth_pieces(cuts, index[:half], low[:half], high[:half])
    second = smooth_pieces(cuts, index[half:], low[half:], high[half:])
    return join_pieces([first, second._replace(owner=second.owner + half)])
