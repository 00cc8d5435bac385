"""Which of many boxes overlap, by sweep and prune."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, ragged_range, run_starts

PAIRS_AT_A_TIME = 1 << 16

BOXES_AT_A_TIME = 1 << 15
"""Groups are swept in runs of about so many boxes. A larger group is swept whole."""

FEW = 16
"""A sweep that offers no more than this many others for each box is good enough."""

STRIP = 8.0
"""The height of a strip, in mean boxes. Only one box in so many then lies in two."""

SWEEPS = np.array([(0.8, 0.6), (1.0, 0.0), (0.0, 1.0)])
"""The first is one that the rows and columns of a pattern do not share. The others suit a comb."""


class Budget(NamedTuple):
    """How many pairs of a group may be tried, so that the work is never quadratic."""

    pairs: int
    per_box: int
    exceeded: Mask
    """For each group; it is filled in."""


def overlapping_boxes(
    low: Floats, high: Floats, groups: Indices, budget: Budget | None = None
) -> Iterator[Indices]:
    """Pairs within a group, in arrays of shape (2, N). Corners have the shape (2, boxes).

    Coordinates must lie between -4 and 4: groups are set apart along the sweep, so that one sort
    serves all. A group that exceeds the `budget` gives no pairs.
    """
    if len(groups) <= BOXES_AT_A_TIME:
        yield from _swept(low, high, groups, budget)
        return
    runs = np.bincount(groups).cumsum() // BOXES_AT_A_TIME
    order = runs[groups].argsort(kind="stable")
    for some in np.split(order, run_starts(runs[groups[order]])[1:]):
        for pair in _swept(low.take(some, axis=1), high.take(some, axis=1), groups[some], budget):
            yield some[pair]


def _swept(low: Floats, high: Floats, groups: Indices, budget: Budget | None) -> Iterator[Indices]:
    boxes, strips, whole = np.arange(len(groups)), None, groups
    order, counts = _sweep(SWEEPS[0], low, high, groups)
    if counts.sum() > FEW * len(groups):
        # A pattern of n holes has some √n in any one sweep's way, but only a few in a strip.
        boxes, strips, groups = _in_strips(low[1], high[1], groups)
        low, high = low.take(boxes, axis=1), high.take(boxes, axis=1)
        tries = (_sweep(sweep, low, high, groups) for sweep in SWEEPS)
        order, counts = min(tries, key=lambda found: found[1].sum())
        strips = strips[order]
        if budget:
            own = whole[boxes[order]]
            allowed = budget.pairs + budget.per_box * np.bincount(whole)
            over = np.bincount(own, counts) > allowed
            budget.exceeded[over.nonzero()[0]] = True
            counts[over[own]] = 0
    (u0, v0), (u1, v1), boxes = low.take(order, axis=1), high.take(order, axis=1), boxes[order]
    cuts = run_starts(counts.cumsum() // PAIRS_AT_A_TIME).tolist() or [0]
    for start, end in pairwise([*cuts, len(boxes)]):
        a, b = ragged_range(np.arange(start + 1, end + 1), counts[start:end])
        a += start
        meet = (u0[a] <= u1[b]) & (u0[b] <= u1[a]) & (v0[a] <= v1[b]) & (v0[b] <= v1[a])
        if strips is not None:  # A pair counts in the first strip that holds both.
            meet &= (strips[a] == 0) | (strips[b] == 0)
        yield boxes[np.array([a[meet], b[meet]])]


def _sweep(way: Floats, low: Floats, high: Floats, groups: Indices) -> tuple[Indices, Indices]:
    """The boxes in the order of their starts, and how many of the next start within each."""
    start, end = way @ low + 16.0 * groups, way @ high + 16.0 * groups
    order = start.argsort()
    return order, start[order].searchsorted(end[order], side="right") - np.arange(1, len(order) + 1)


def _in_strips(low: Floats, high: Floats, groups: Indices) -> tuple[Indices, Indices, Indices]:
    """Each box once for each strip that it reaches: the box, how many of its strips lie below, and
    a number for the strip. Strips are a few times as high as the group's mean box."""
    sizes = np.bincount(groups)
    heights = np.maximum(STRIP * np.bincount(groups, high - low), 1.0) / sizes.clip(1)
    first, last = (((ends + 4) / heights[groups]).astype(np.intp) for ends in (low, high))
    boxes, above = ragged_range(np.zeros_like(first), last - first + 1)
    return (
        boxes,
        above,
        (8 * (sizes.cumsum() - sizes) + np.arange(len(sizes)))[groups[boxes]]
        + first[boxes]
        + above,
    )
