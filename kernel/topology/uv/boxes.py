"""Which of many boxes overlap, by sweep and prune."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indices, ragged_range

PAIRS_AT_A_TIME = 1 << 16

FEW = 16
"""A sweep that offers no more than this many others for each box is good enough."""

SWEEPS = np.array([(0.8, 0.6), (1.0, 0.0), (0.0, 1.0)])
"""The first is one that the rows and columns of a pattern do not share. The others suit a comb."""


def overlapping_boxes(low: Floats, high: Floats, groups: Indices) -> Iterator[Indices]:
    """Pairs within a group, in arrays of shape (2, N). Corners have the shape (2, boxes).

    Coordinates must lie between -4 and 4: groups are set apart along the sweep, so that one sort
    serves all.
    """
    numbers, best = np.arange(len(groups)), None
    for sweep in SWEEPS:
        start, end = sweep @ low + 16.0 * groups, sweep @ high + 16.0 * groups
        order = np.argsort(start)
        counts = start[order].searchsorted(end[order], side="right") - numbers - 1
        if best is None or counts.sum() < best[1].sum():
            best = order, counts
        if counts.sum() <= FEW * len(groups):
            break
    assert best is not None
    order, counts = best
    (u0, v0), (u1, v1) = low[:, order], high[:, order]
    for some in np.split(numbers, np.flatnonzero(np.diff(counts.cumsum() // PAIRS_AT_A_TIME)) + 1):
        a, b = ragged_range(some + 1, counts[some])
        a = some[a]
        meet = (u0[a] <= u1[b]) & (u0[b] <= u1[a]) & (v0[a] <= v1[b]) & (v0[b] <= v1[a])
        yield order[np.array([a[meet], b[meet]])]
