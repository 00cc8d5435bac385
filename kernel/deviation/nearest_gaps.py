"""Gaps between curves whose parameters do not correspond: from each point to the nearest."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each, dots
from ..geometry.evaluation.batch import join_cuts
from ..geometry.evaluation.pieces import Pieces, split
from ..geometry.evaluation.roots import find_roots
from .chords import Chords
from .edge_curves import EdgeCurves
from .gaps import GapFunction, largest_gaps
from .grading import smooth_pieces

MOST_NEAREST_PIECES = 512
"""As `gaps.MOST_PIECES`, but fewer: a nearest point costs many evaluations."""


class NearestPoints:
    """Finds the nearest point of some of `curves`. An owner is a position in `index`."""

    def __init__(self, curves: EdgeCurves, index: Indices) -> None:
        self.curves, self.index, self.ranges = curves, index, curves.ranges(index)
        with np.errstate(all="ignore"):
            self.pieces, smooth = smooth_pieces(self.ranges, [(curves, index)])
            self._chords = Chords(curves, index, self.pieces)
        self.complete = smooth & self._chords.complete

    def find(self, owners: Indices, points: Floats) -> tuple[Floats, Floats]:
        """For points of shape (3, N): the nearest points, and their parameters."""
        which, arcs = self._chords.near(owners, points)
        _, start, end = self._chords.arcs.select(arcs)
        ends, targets = self._chords.ends[..., arcs], points[:, which]
        away = ends - targets[:, None]
        squares, rising = dots(away, away), dots(away, self._chords.tangents[..., arcs])
        later = squares[1] < squares[0]
        at, feet = np.where(later, end, start), np.where(later, ends[:, 1], ends[:, 0])
        squares = squares.min(axis=0)
        dips = np.flatnonzero((rising[0] < 0) & (rising[1] > 0))
        index, targets = self.index[owners[which[dips]]], targets[:, dips]

        def slopes(some: Indices, t: Floats) -> tuple[Floats, Floats]:
            point, first, second = self.curves.evaluate(index[some], t[None], 2)[:, :, 0]
            away = point - targets[:, some]
            return (away * first).sum(axis=0), (first * first + away * second).sum(axis=0)

        if len(dips):
            roots = find_roots(slopes, start[dips], end[dips], *rising[:, dips])
            found = self.curves.points(index, roots)
            inner = ((found - targets) ** 2).sum(axis=0)
            nearer = inner <= squares[dips]
            dips = dips[nearer]
            at[dips], feet[:, dips], squares[dips] = roots[nearer], found[:, nearer], inner[nearer]
        chosen = best_of_each(which, -squares)
        return feet[:, chosen], at[chosen]

    def pieces_facing(self, other: NearestPoints) -> Pieces:
        """The pieces, cut again where the nearest point of `other` passes to another piece."""
        owners, at, _ = other.pieces
        feet = self.find(owners, other.curves.points(other.index[owners], at))[1]
        facing = split(*self.ranges[1:], join_cuts([self.pieces[:2], (owners, feet)]))
        # `split` merges cuts that lie close, but those of an abrupt stretch must all stay.
        owners, starts = np.unique(np.hstack([facing[:2], self.pieces[:2]]), axis=1)
        owners = owners.astype(np.intp)
        ends = self.ranges.end[owners]
        np.copyto(ends[:-1], starts[1:], where=owners[1:] == owners[:-1])
        return Pieces(owners, starts, ends)


def gap_to_nearest(source: NearestPoints, target: NearestPoints) -> GapFunction:
    """From points of `source` to `target`; never longer than at the same share of its range."""
    (_, low, high), (_, other_low, other_high) = source.ranges, target.ranges
    rates = np.nan_to_num((other_high - other_low) / (high - low), posinf=0.0)
    shifts = other_low - low * rates

    def gap(owners: Indices, t: Floats) -> tuple[Floats, Floats]:
        points = source.curves.evaluate(source.index[owners], t)[0]
        feet = target.find(np.tile(owners, len(t)), points.reshape(3, -1))[0]
        nearest = points - feet.reshape(points.shape)
        abreast = points - target.curves.points(
            target.index[owners], t * rates[owners] + shifts[owners]
        )
        shorter = (abreast * abreast).sum(axis=0) < (nearest * nearest).sum(axis=0)
        return np.where(shorter, abreast, nearest), points

    return gap


def largest_gaps_both_ways(one: NearestPoints, other: NearestPoints) -> tuple[Floats, Floats, Mask]:
    """The Hausdorff distances, as from `largest_gaps`, with the parameters of `one`.

    Either curve may have a bulge or an end that the other lacks.
    """
    degrees = np.maximum(one.curves.degrees[one.index], other.curves.degrees[other.index])
    there, back = (
        largest_gaps(gap_to_nearest(a, b), a.pieces_facing(b), degrees, MOST_NEAREST_PIECES)
        for a, b in ((one, other), (other, one))
    )
    feet = one.find(one.ranges.owner, other.curves.points(other.index, back[1]))[1]
    at = np.where(back[0] > there[0], feet, there[1])
    return np.maximum(there[0], back[0]), at, there[2] & back[2] & one.complete & other.complete
