"""Where curves turn in a coordinate, and where pcurves cross the knot lines of their surfaces."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask
from ..curves.curve import Curve
from .batch import Batch, Cuts, join_cuts
from .pieces import SAME_CUT, Pieces, chebyshev_nodes, refine, split
from .roots import find_roots

UNEXPLAINED = 0.02
"""A smooth step between close nodes differs from the trapezoid rule by less than this share."""

MOST_HALVINGS = 11
"""A loop too short for the nodes after this many halvings is a cusp, and adds no extent."""


def node_count(degree: int) -> int:
    """Enough nodes to part the zeros of a piece's derivative: a line has none."""
    return 3 if degree == 1 else 9 if degree <= 3 else 17 if degree <= 8 else 65


def solve_level(
    curves: Batch,
    index: Indices,
    axis: int,
    order: int,
    levels: Floats,
    ends: tuple[Floats, Floats],
    values: tuple[Floats, Floats],
) -> Floats:
    """Where one coordinate of a derivative, which has `values` at `ends`, reaches `levels`."""

    def function(which: Indices, t: Floats) -> tuple[Floats, Floats]:
        derivatives = curves.evaluate(index[which], [t[None]], order + 1)[:, axis, 0]
        return derivatives[order] - levels[which], derivatives[order + 1]

    return find_roots(function, *ends, values[0] - levels, values[1] - levels)


def monotone_runs(
    curves: Batch, index: Indices, axis: int, t: Floats, derivatives: Floats
) -> tuple[Floats, Floats]:
    """Nodes `t` and their coordinates, each followed by the turning point after it, or itself."""
    value, slope = derivatives[0, axis], derivatives[1, axis]
    noticeable = np.abs(slope).max(axis=0) * (t[-1] - t[0]) > SAME_CUT * np.abs(value).max(axis=0)
    rows, columns = np.nonzero((slope[:-1] * slope[1:] < 0) & noticeable)
    if not len(rows):
        return t, value
    ends = t[rows, columns], t[rows + 1, columns]
    slopes = slope[rows, columns], slope[rows + 1, columns]
    turns = solve_level(curves, index[columns], axis, 1, np.zeros(len(rows)), ends, slopes)
    t, value = np.repeat(t, 2, axis=0), np.repeat(value, 2, axis=0)
    t[2 * rows + 1, columns] = turns
    value[2 * rows + 1, columns] = curves.points(index[columns], turns)[axis]
    return t, value


def coordinate_bounds(curve: Curve, first: float, last: float) -> tuple[Floats, Floats]:
    """The least and the greatest of each coordinate over a finite range."""
    nodes = chebyshev_nodes(node_count(2 * curve.nominal_degree))

    def examine(pieces: Pieces, halvings: int) -> tuple[Mask, Floats, Floats]:
        t = pieces.at(nodes)
        derivatives = curve.batch.evaluate(pieces.owner, [t], 1)
        runs = [
            monotone_runs(curve.batch, pieces.owner, axis, t, derivatives)[1]
            for axis in range(curve.dimension)
        ]
        # A step that the slopes at its ends do not explain may hide a loop.
        expected = (derivatives[1, :, 1:] + derivatives[1, :, :-1]) / 2 * np.diff(t, axis=0)
        surprise = np.abs(np.diff(derivatives[0], axis=1) - expected).max(axis=(0, 1))
        rounding = SAME_CUT * np.abs(derivatives[0]).max(axis=(0, 1))
        hidden = surprise > UNEXPLAINED * np.abs(expected).max(axis=(0, 1)) + rounding
        return (
            hidden,
            np.array([run.min(0) for run in runs]),
            np.array([run.max(0) for run in runs]),
        )

    low, high = refine(Pieces.between(curve.breaks(first, last)), examine, MOST_HALVINGS)[1]
    return low.min(axis=1), high.max(axis=1)


def knot_crossings(
    pcurves: Batch,
    surfaces: Batch,
    index: Indices,
    degrees: Indices,
    ranges: tuple[Floats, Floats],
    own_cuts: Cuts,
) -> Cuts:
    """Where each pcurve, of the given degree and cut at `own_cuts`, crosses a knot line."""
    all_pieces = split(*ranges, own_cuts)
    counts = np.array([node_count(degree) for degree in range(degrees.max() + 1)])
    counts = counts[degrees[all_pieces.owner]]
    found = []
    for count in (np.bincount(counts)).nonzero()[0].tolist():
        pieces = all_pieces.select(counts == count)
        members = index[pieces.owner]
        t = pieces.at(chebyshev_nodes(count))
        derivatives = pcurves.evaluate(members, [t], 1)
        for axis in (0, 1):
            columns, at = _crossings(pcurves, surfaces, members, axis, t, derivatives)
            found.append((pieces.owner[columns], at))
    return join_cuts(found)


def _crossings(
    pcurves: Batch, surfaces: Batch, index: Indices, axis: int, t: Floats, derivatives: Floats
) -> Cuts:
    value, slope = derivatives[0, axis], derivatives[1, axis]
    low, high = value.min(axis=0), value.max(axis=0)
    # A piece that turns may pass its sampled extent, by less than its slope over one step.
    turns = (slope.min(axis=0) < 0) & (slope.max(axis=0) > 0)
    reach = turns * np.abs(slope).max(axis=0) * (t[-1] - t[0]) * 2 / len(t)
    moving = (high - low + reach > SAME_CUT * np.maximum(-low, high)).nonzero()[0]
    owners, knots = surfaces.cuts(
        index[moving], (low - reach)[moving], (high + reach)[moving], axis
    )
    if not len(knots):
        return owners, knots
    near, owners = np.unique(moving[owners], return_inverse=True)
    t, value = monotone_runs(pcurves, index[near], axis, t[:, near], derivatives[..., near])
    above = value[:, owners] > knots
    rows, pairs = np.nonzero(above[:-1] != above[1:])
    columns = owners[pairs]
    ends = t[rows, columns], t[rows + 1, columns]
    values = value[rows, columns], value[rows + 1, columns]
    return near[columns], solve_level(
        pcurves, index[near[columns]], axis, 0, knots[pairs], ends, values
    )
