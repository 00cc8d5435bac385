"""Gaps between curves whose parameters do not correspond: from each point to the nearest."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices
from ..geometry.pieces import split
from ..geometry.roots import find_roots
from .tracks import Tracks

SEGMENTS_PER_CURVE = 64
"""The least number of chords that stand for a curve when the nearest part is sought."""

PAIRS_AT_A_TIME = 1 << 18


class NearestPoints:
    """Finds the nearest point of some of `tracks`. An owner is a position in `index`."""

    def __init__(self, tracks: Tracks, index: Indices) -> None:
        self._tracks, self._index = tracks, index
        low, high = tracks.low[index], tracks.high[index]
        self.pieces = pieces = split(low, high, tracks.cuts(index, low, high))
        counts = np.bincount(pieces.owner)
        steps = np.maximum(-(-SEGMENTS_PER_CURVE // counts), tracks.degrees[index] + 1)
        ends = counts.cumsum()
        self._nodes = [
            np.append(
                pieces.select(slice(end - count, end)).at(np.arange(step) / step).T.ravel(), last
            )
            for count, end, step, last in zip(counts, ends, steps, high, strict=True)
        ]
        sizes = counts * steps + 1
        points = tracks.points(np.repeat(index, sizes), np.concatenate(self._nodes))
        self._polygons = np.split(points, sizes.cumsum()[:-1], axis=1)

    def find(self, owners: Indices, points: Floats) -> tuple[Floats, Floats]:
        """For points of shape (3, N): the nearest points, and their parameters."""
        # Two chords are tried, since the ends of a closed curve, or two turns, may lie close.
        brackets = np.empty((4, 2, len(owners)))
        order = np.argsort(owners, kind="stable")
        for some in np.split(order, np.flatnonzero(np.diff(owners[order])) + 1):
            nodes, polygon = self._nodes[owners[some[0]]], self._polygons[owners[some[0]]]
            step = max(1, PAIRS_AT_A_TIME // len(nodes))
            for start in range(0, len(some), step):
                part = some[start : start + step]
                chords = _nearest_chords(polygon, points[:, part])
                brackets[..., part] = nodes[np.clip(chords + _ROUND_CHORD, 0, len(nodes) - 1)]
        index, targets = np.tile(self._index[owners], 2), np.tile(points, 2)
        at = self._descend(index, targets, brackets.reshape(4, -1))
        found = self._tracks.points(index, at)
        distances = ((found - targets) ** 2).sum(axis=0).reshape(2, -1)
        chosen = np.arange(len(owners)) + len(owners) * (distances[1] < distances[0])
        return found[:, chosen], at[chosen]

    def _descend(self, index: Indices, targets: Floats, nodes: Floats) -> Floats:
        """The nearest parameter between the first and the last of four `nodes`."""

        def slopes(which: Indices, t: Floats) -> tuple[Floats, Floats]:
            point, first, second = self._tracks.evaluate(index[which], t[None], 2)[:, :, 0]
            away = point - targets[:, which]
            return (away * first).sum(axis=0), (first * first + away * second).sum(axis=0)

        everyone = np.arange(len(index))
        point, tangent = self._tracks.evaluate(np.tile(index, 4), nodes.reshape(1, -1), 1)
        away = point.reshape(3, 4, -1) - targets[:, None]
        rising = (away * tangent.reshape(3, 4, -1)).sum(axis=0)
        # Where the curve stops, the slope is zero without a minimum: look on past it.
        rising[0] -= 1e-300
        rising[3] += 1e-300
        at = nodes[(away * away).sum(axis=0).argmin(axis=0), everyone]
        dips = (rising[:-1] < 0) & (rising[1:] >= 0) & (nodes[1:] > nodes[:-1])
        some = np.flatnonzero(dips.any(axis=0))
        rows = np.where(dips[1], 1, dips.argmax(axis=0))[some]
        before, after = -rising[rows, some], rising[rows + 1, some]
        stopped = np.minimum(before, after) <= 1e-299
        at[some] = find_roots(
            lambda which, t: slopes(some[which], t),
            nodes[rows, some],
            nodes[rows + 1, some],
            np.where(stopped, -1.0, -before),
            np.where(stopped, 1.0, after),
        )
        return at


_ROUND_CHORD = np.arange(-1, 3)[:, None, None]


def _nearest_chords(polygon: Floats, points: Floats) -> Indices:
    """Shape (2, N): each point's nearest chord, and the nearest that is no neighbour of that."""
    chords = np.diff(polygon, axis=1)[:, :, None]
    away = points[:, None] - polygon[:, :-1, None]
    along = (away * chords).sum(axis=0) / ((chords * chords).sum(axis=0) + 1e-300)
    away -= np.clip(along, 0, 1) * chords
    distances = (away * away).sum(axis=0)
    nearest = distances.argmin(axis=0)
    distances[np.abs(np.arange(len(distances))[:, None] - nearest) <= 1] = np.inf
    return np.array([nearest, distances.argmin(axis=0)])
