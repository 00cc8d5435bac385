"""The order in which the coedges of wires follow one another, as `BRepTools_WireExplorer` finds."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices, Mask, best_of_each, ragged_range
from .pcurves import Pcurves

MOST_AT_A_VERTEX = 16
"""Of more coedges than this that leave one vertex of a wire, only so many are tried."""


class Loops:
    """Arrays have one entry a row of the coedges, unless they say otherwise."""

    def __init__(self, pcurves: Pcurves) -> None:
        self.pcurves = pcurves
        coedges = self.coedges = pcurves.coedges
        tails, heads = coedges.ends
        keys = coedges.wire * (len(coedges.vertex_columns.record) + 1) + coedges.ends
        leaving = (coedges.bounding & (tails >= 0)).nonzero()[0]
        leaving = leaving[np.argsort(keys[0, leaving], kind="stable")]
        arriving = (coedges.bounding & (heads >= 0)).nonzero()[0]
        first, after = (keys[0, leaving].searchsorted(keys[1, arriving], side) for side in _SIDES)
        self.choices = np.zeros(len(coedges), dtype=np.intp)
        """How many coedges of the wire leave the vertex that the row reaches."""
        self.choices[arriving] = after - first
        which, places = ragged_range(first, np.minimum(after - first, MOST_AT_A_VERTEX))
        rows, onward = arriving[which], leaving[places]
        self.following: Indices = np.full(len(coedges), -1)
        """Of those, the one that starts nearest in u and v; -1 if there is none."""
        self.following[rows] = onward
        several = self.choices[rows] > 1
        rows, onward = rows[several], onward[several]
        steps = np.abs(pcurves.ends[:, 1, rows] - pcurves.ends[:, 0, onward]).sum(axis=0)
        # An edge leads to itself only if no other starts as near.
        best = best_of_each(rows, -np.fmax(steps, 0.0) - 1e-6 * (rows == onward))
        self.following[rows[best]] = onward[best]

    @cached_property
    def steps(self) -> Floats:
        """Shape (2, rows): from the row's end to the start of the following one, in u and v."""
        ends = self.pcurves.ends
        return np.where(self.following >= 0, ends[:, 0, self.following] - ends[:, 1], 0.0)

    @cached_property
    def simple(self) -> Mask:
        """For each wire: whether `following` leads once round all of its coedges."""
        coedges, rows = self.coedges, np.arange(len(self.coedges))
        onward = np.where(self.following >= 0, self.following, rows)
        faulty = (self.following < 0) | (np.bincount(onward, minlength=len(rows)) != 1)
        # Each doubling of the stride spreads the lowest row twice as far round its loop.
        for _ in range(int(coedges.wire_sizes.max(initial=0)).bit_length()):
            rows, onward = np.minimum(rows, rows[onward]), onward[onward]
        faulty |= rows != (coedges.wire_sizes.cumsum() - coedges.wire_sizes)[coedges.wire]
        return (np.bincount(coedges.wire, faulty, len(coedges.wires)) == 0) & (
            coedges.wire_sizes > 0
        )

    def in_order(self, wire: int) -> list[list[int]]:
        """The bounding rows of a wire in chains. A sound wire is one, and so is an open one."""
        rows = [row for row in self.coedges.wire_rows(wire) if self.coedges.bounding[row]]
        onward = dict(zip(rows, self.following[rows].tolist(), strict=True))
        reached, chains = set(onward.values()), []
        for row in sorted(rows, key=reached.__contains__):
            chain = []
            while row in onward:
                chain.append(row)
                row = onward.pop(row)
            chains += [chain] if chain else []
        return chains


_SIDES = "left", "right"
