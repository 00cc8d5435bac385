"""The search for the largest gap between two things that move with one parameter.

The range comes cut into pieces on which both are smooth. Each piece is interpolated at Chebyshev
nodes, with more nodes or in halves until its last coefficients show that the nodes miss nothing
that matters. The peak is then read from the interpolant, and measured once more on the geometry:
so the result is a gap that is really there.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each, concatenated, lengths
from ..bulk import slices
from ..geometry.evaluation.pieces import (
    Pieces,
    chebyshev_basis,
    chebyshev_nodes,
    chebyshev_transform,
    join_pieces,
)
from ..precision import CONFUSION, EPSILON

GapFunction = Callable[[Indices, Floats], tuple[Floats, Floats]]
"""From owners and columns of parameters to the gap vectors and the points they start at."""

NODE_COUNTS = (9, 17, 33)
"""A piece starts with the first count that is at least 4 above its degree."""

RESOLUTION = 5e-4
"""A piece is resolved when what the nodes miss is this share of the largest gap so far."""

NEGLIGIBLE = 2e-11
"""A gap in mm that needs no resolving: 1/5000 of the least tolerance."""

MOST_ROUNDS = 44
"""By then a piece is a 1e-12th of its size, and one still unresolved stays unmeasured."""

LATE_ROUND = 12
"""From this round a gap of steady length counts as resolved, even if its direction jumps."""

DISTRUST = 64
"""An unresolved piece is dropped only if this many times its error cannot make it the largest."""

MOST_PIECES = 4096
"""How many unresolved pieces, beyond four times those it began with, one owner may have."""

BEYOND_MEASURE = 1e150
"""A gap whose square, summed over the nodes, would overflow."""

POLISH_STEP = 2e-4
"""The share of its piece by which to look to either side of a peak."""

PIECES_AT_A_TIME = 4096
OVERSAMPLING = 6


def largest_gaps(
    gap: GapFunction, pieces: Pieces, degrees: Indices, most_pieces: int = MOST_PIECES
) -> tuple[Floats, Floats, Mask]:
    """For each owner: the largest gap, its parameter, and whether the search was complete.

    Every owner has at least one piece. The gap is NaN where the geometry gives no numbers.
    """
    search = _Search(gap, len(degrees))
    allowed = most_pieces + 4 * np.bincount(pieces.owner, minlength=len(degrees))
    tiers = np.searchsorted(NODE_COUNTS[:-1], degrees + 4)[pieces.owner]
    waiting: list[list[Pieces]] = [[] for _ in NODE_COUNTS]
    for tier in np.bincount(tiers).nonzero()[0].tolist():
        waiting[tier].append(pieces.select(tiers == tier))
    for rounds in range(MOST_ROUNDS):
        search.late = rounds >= LATE_ROUND
        for tier, count in enumerate(NODE_COUNTS):
            if not any(len(part.owner) for part in waiting[tier]):
                continue
            rest, waiting[tier] = search.examine(join_pieces(waiting[tier]), count), []
            if not len(rest.owner):
                continue
            few = np.bincount(rest.owner, minlength=len(degrees)) <= allowed
            # So many samples, all far below any tolerance, are the noise of a distant origin.
            search.complete &= few | (search.best < CONFUSION / 10)
            rest = rest.select((search.complete & few)[rest.owner])
            if tier == 0:
                waiting[1].append(rest)
            else:
                waiting[tier].append(rest.halved())
        if not any(len(part.owner) for parts in waiting for part in parts):
            break
    for parts in waiting:
        for part in parts:
            search.complete[part.owner] = False
    at = search.highest_peaks()
    distances = np.hypot.reduce(gap(np.arange(len(degrees)), at[None])[0][:, 0])
    # The geometry may jump at a knot, and a parameter alone names only the later side.
    lost = search.best > distances * (1 + RESOLUTION) + NEGLIGIBLE
    distances[lost], at[lost] = search.best[lost], search.best_at[lost]
    return distances, at, search.complete & np.isfinite(distances)


class _Search:
    def __init__(self, gap: GapFunction, owners: int) -> None:
        self._gap = gap
        self.best, self.best_at = np.zeros(owners), np.zeros(owners)
        self.complete = np.ones(owners, dtype=bool)
        self.late = False
        self.peaks: list[tuple[Indices, Floats, Floats, Floats]] = []

    def highest_peaks(self) -> Floats:
        """Each owner's parameter. A peak that may pass a tolerance is polished on the geometry."""
        owners, heights, at, steps = concatenated(self.peaks)
        chosen = best_of_each(owners, heights)
        at, steps = at[chosen], steps[chosen]
        some = ((steps > 0) & (heights[chosen] > CONFUSION / 2)).nonzero()[0]
        if len(some):
            t = at[some] + np.array([[-1], [0], [1]]) * steps[some]
            before, top, after = lengths(self._gap(some, t)[0])
            bend = 2 * top - before - after
            shift = (after - before) / (2 * bend + 1e-300)
            at[some] += np.where((bend > 0) & (np.abs(shift) < 5), shift, 0.0) * steps[some]
        return at

    def examine(self, pieces: Pieces, count: int) -> Pieces:
        """Note the peaks of `pieces`, and give back those that `count` nodes do not resolve."""
        runs = slices(len(pieces.owner), PIECES_AT_A_TIME)
        return join_pieces([self._examine(pieces.select(some), count) for some in runs])

    def _examine(self, pieces: Pieces, count: int) -> Pieces:
        t = pieces.at(chebyshev_nodes(count))
        vectors, points = self._gap(pieces.owner, t)
        norms = lengths(vectors)
        broken = ~(norms < BEYOND_MEASURE)
        if broken.any():
            self.complete[pieces.owner[broken.any(axis=0)]] = False
            vectors = np.where(np.isfinite(vectors).all(axis=0), vectors, 0.0)
            vectors = vectors.clip(-BEYOND_MEASURE, BEYOND_MEASURE)
            norms = lengths(vectors)
        rows, columns = norms.argmax(axis=0), np.arange(len(pieces.owner))
        highest, at = norms[rows, columns], t[rows, columns]
        np.maximum.at(self.best, pieces.owner, highest)
        best = self.best[pieces.owner]
        leading = highest == best
        self.best_at[pieces.owner[leading]] = at[leading]

        coefficients = chebyshev_transform(count) @ vectors
        sizes = lengths(coefficients)
        # A spike midway between two nodes can cancel out of the last two coefficients.
        missed, bound = sizes[-(count // 4) :].sum(axis=0), sizes.sum(axis=0)
        noise = _noise(pieces, points)
        resolved = missed <= RESOLUTION * best + noise
        contending = (resolved & (bound > best) & (best > noise)).nonzero()[0]
        if len(contending):
            highest[contending], fractions = _peaks(coefficients[..., contending])
            at[contending] = t[0, contending] + fractions * (t[-1] - t[0])[contending]
        kept = highest >= best * (1 - 4 * RESOLUTION)
        (owner, start, end), at = pieces.select(kept), at[kept]
        steps = np.minimum(POLISH_STEP * (end - start), np.minimum(at - start, end - at) / 5)
        self.peaks.append((owner, highest[kept], at, steps))
        if self.late:
            resolved |= np.ptp(norms, axis=0) <= RESOLUTION * best + noise
        return pieces.select(~resolved & (bound + DISTRUST * missed > best))


def _noise(pieces: Pieces, points: Floats) -> Floats:
    """The gap that rounding alone makes: of the coordinates, and of the parameter."""
    start, middle = points[:, 0], points[:, points.shape[1] // 2]
    travel = np.abs(middle - start).max(axis=0)
    steps = np.abs(pieces.start) / (pieces.end - pieces.start + 1e-300)
    return NEGLIGIBLE + 32 * EPSILON * (np.abs(middle).max(axis=0) + travel * (1 + steps))


@cache
def _resampling(count: int) -> Floats:
    return chebyshev_basis(chebyshev_nodes(OVERSAMPLING * (count - 1) + 1), count)


def _peaks(coefficients: Floats) -> tuple[Floats, Floats]:
    """The height and the fraction of each interpolant's peak, by a parabola through three samples.

    The samples are evenly spaced in angle, and in angle the function is even about both ends.
    """
    norms = lengths(_resampling(coefficients.shape[1]) @ coefficients)
    last = len(norms) - 1
    rows, columns = norms.argmax(axis=0), np.arange(norms.shape[1])
    top = norms[rows, columns]
    before, after = norms[np.abs(rows - 1), columns], norms[last - np.abs(last - rows - 1), columns]
    shift = (after - before) / (2 * (2 * top - before - after) + 1e-300)
    shift = np.clip(shift, -0.5, 0.5)
    return top + shift * (after - before) / 4, (1 - np.cos((rows + shift) * np.pi / last)) / 2
