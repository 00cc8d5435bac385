"""Curves as chains of nearly straight arcs, to narrow the search for a nearest point."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import (
    Floats,
    Indices,
    Mask,
    concatenated,
    lengths,
    off_segments,
    ragged_range,
    run_starts,
)
from ..geometry.evaluation.pieces import Pieces, chebyshev_nodes, refine
from ..precision import CONFUSION, EPSILON
from .edge_curves import EdgeCurves

LEAST_CHORDS = 32
"""The fewest chords for one curve."""

MOST_CHORDS = 32768
"""How many chords of one curve may wait to be halved: a helix of 2,000 turns."""

STRAIGHT = 0.98
"""The least cosine between an arc's tangents and its chord: 11 degrees."""

MOST_HALVINGS = 20
"""Only a cusp is not straight after so many, and its arc is then a 1e-12th of its length."""

SAG_MARGIN = 1.5
"""The most by which an arc that is so straight may stray further than its samples do."""

PAIRS_AT_A_TIME = 1 << 20


class Chords:
    """`arcs` are in the order of their owners, which are positions in `index`.

    `ends` and `tangents` have the shape (3, 2, arcs). `complete` is False for a curve that turns
    too often to be followed.
    """

    def __init__(self, curves: EdgeCurves, index: Indices, pieces: Pieces) -> None:
        self.complete = np.ones(len(index), dtype=bool)
        least = -(-LEAST_CHORDS // np.bincount(pieces.owner))
        steps = np.maximum(least, (curves.degrees[index] + 1) // 2)[pieces.owner]
        self.arcs, (self.ends, self.tangents, self._sags) = refine(
            pieces.divided(steps), partial(self._examine, curves, index), MOST_HALVINGS
        )
        self._counts = np.bincount(self.arcs.owner)
        self._enclose()

    def _examine(
        self, curves: EdgeCurves, index: Indices, arcs: Pieces, halvings: int
    ) -> tuple[Mask, Floats, Floats, Floats]:
        points, tangents = curves.evaluate(index[arcs.owner], arcs.at(chebyshev_nodes(5)), 1)
        chords = points[:, -1:] - points[:, :1]
        sags = lengths(off_segments(points - points[:, :1], chords)).max(axis=0)
        sizes, speeds = lengths(chords), lengths(tangents)
        # Where the curve stops it has no tangent, and the chord tells which way it goes.
        stopped = speeds <= 1e-6 * speeds.max(axis=0)
        again = ((tangents * chords).sum(axis=0) < STRAIGHT * speeds * sizes) & ~stopped
        again = again.any(axis=0) | (sags > sizes[0])
        again &= sizes[0] + sags > CONFUSION / 100 + 64 * EPSILON * lengths(points[:, 0])
        self.complete &= np.bincount(arcs.owner, again, len(index)) <= MOST_CHORDS
        again &= self.complete[arcs.owner]
        tangents = np.where(stopped, chords / (arcs.end - arcs.start + 1e-300), tangents)
        return again, points[:, ::4], tangents[:, ::4], SAG_MARGIN * sags

    def _enclose(self) -> None:
        """Put a box round each run of arcs. A curve has as many runs as a run has arcs.

        The boxes lie along the curve's principal axes, which parts the turns of a helix.
        """
        counts, owner = self._counts, self.arcs.owner
        firsts, sizes = counts.cumsum() - counts, np.ceil(np.sqrt(counts)).astype(np.intp)
        self._run_counts = -(-counts // sizes)
        self._first_runs = self._run_counts.cumsum() - self._run_counts
        owners, runs = ragged_range(np.zeros_like(counts), self._run_counts)
        self._heads = firsts[owners] + runs * sizes[owners]
        self._sizes = np.diff(self._heads, append=len(owner))
        away = self.ends[:, 0] - (np.add.reduceat(self.ends[:, 0], firsts, 1) / counts)[:, owner]
        moments = np.add.reduceat(np.einsum("im,jm->mij", away, away), firsts)
        self._axes = np.linalg.eigh(np.where(np.abs(moments) < 1e150, moments, 0.0))[1]
        ends = np.einsum("mij,ikm->jkm", self._axes[owner], self.ends)
        low = np.minimum.reduceat(ends.min(axis=1) - self._sags, self._heads, axis=1)
        high = np.maximum.reduceat(ends.max(axis=1) + self._sags, self._heads, axis=1)
        self._boxes = np.array([(low + high) / 2, (high - low) / 2])
        self._lines = np.array([self.ends[:, 0], self.ends[:, 1] - self.ends[:, 0]])

    def near(self, owners: Indices, points: Floats) -> list[Indices]:
        """The pairs of a point and an arc that may hold its nearest foot; one at least for each."""
        work = self._counts[owners].cumsum() // PAIRS_AT_A_TIME
        found = []
        for some in np.split(np.arange(len(owners)), np.flatnonzero(np.diff(work)) + 1):
            which, arcs = self._near(owners[some], points[:, some])
            found.append((some[which], arcs))
        return concatenated(found)

    def _near(self, owners: Indices, points: Floats) -> tuple[Indices, Indices]:
        counts = self._run_counts[owners]
        which, runs = ragged_range(self._first_runs[owners], counts)
        turned = np.einsum("mij,im->jm", self._axes[owners], points)
        centres, reaches = self._boxes.take(runs, axis=-1)
        least = lengths(np.maximum(np.abs(np.repeat(turned, counts, 1) - centres) - reaches, 0))
        likeliest = _contending(which, least, least)
        tried, _, _, most = self._bounds(points, which[likeliest], runs[likeliest])
        limits = np.fmin.reduceat(most, run_starts(tried))
        kept = likeliest | (least <= limits[which])
        which, arcs, least, most = self._bounds(points, which[kept], runs[kept])
        kept = _contending(which, least, most)
        return which[kept], arcs[kept]

    def _bounds(
        self, points: Floats, which: Indices, runs: Indices
    ) -> tuple[Indices, Indices, Floats, Floats]:
        """For each arc of `runs`: its point, its number, and the least and most distance."""
        pairs, arcs = ragged_range(self._heads[runs], self._sizes[runs])
        which, (starts, chords) = which[pairs], self._lines.take(arcs, axis=-1)
        distances, sags = (
            lengths(off_segments(points.take(which, 1) - starts, chords)),
            self._sags[arcs],
        )
        return which, arcs, distances - sags, distances + sags


def _contending(groups: Indices, least: Floats, most: Floats) -> Mask:
    """Which intervals may hold the minimum of their group. Groups are numbered in order."""
    heads = run_starts(groups)
    kept = least <= np.fmin.reduceat(most, heads)[groups]
    kept[heads] |= ~np.logical_or.reduceat(kept, heads)
    return kept
