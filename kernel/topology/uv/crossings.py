"""Where the pcurves of a face cross, touch or run along one another, as `Geom2dInt_GInter` finds.

Arcs whose bounds are apart cannot meet. Two that nowhere run parallel meet at most once, and
Newton's method finds the place. Two that are nearly parallel are both graphs over one axis, and
meet where the difference of their heights vanishes. All others are halved until they are one or
the other.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ...arrays import Floats, Indices, Mask
from ...bulk import slices
from ...geometry.evaluation.pieces import (
    chebyshev_basis,
    chebyshev_nodes,
    chebyshev_transform,
    join_pieces,
)
from ...geometry.evaluation.roots import find_roots, newton_in_boxes
from .arcs import WIDENING, Arcs, Cover, Points, join_arcs
from .boxes import Budget, overlapping_boxes

GRAZING = 0.05
"""Below this angle, in radians, Newton's method would lose too many digits."""

FLAT = 0.3
"""The lean up to which an arc's height is interpolated within rounding."""

HEIGHT_NODES, FINE_NODES = 13, 49
NEWTON_STEPS = 8
MOST_HALVINGS = 12
PAIRS_AT_A_TIME = 4096

MOST_PAIRS = 256
"""A face with this many close pairs for each of its arcs is given up, to bound the work."""

MOST_CLOSE, MOST_TRIED = (30_000, 4), (2_000_000, 64)
"""So is one with this many close pairs, or pairs of boxes to try: in all, and more for each arc."""


class Crossings(NamedTuple):
    """The arrays have the shape (2, N). The first row is never the higher. A place may repeat."""

    rows: Indices
    parameters: Floats
    until: Floats
    """Equal to `parameters`, unless the two run together from there to here."""


def find_crossings(cover: Cover, following: Indices) -> Crossings:
    """`following` has the row that each leads to, which it may meet at their joint.

    The two sides of a seam are not held against each other. `cover.failed` gains the faces that
    were given up.
    """
    found = [Crossings(np.empty((2, 0), dtype=np.intp), np.empty((2, 0)), np.empty((2, 0)))]
    pairs = _close_pairs(cover, following)
    for some in slices(pairs.shape[1], PAIRS_AT_A_TIME):
        found += _meetings(cover, *map(cover.arcs.select, pairs[:, some]))
    if len(found) == 1:
        return found[0]
    rows, parameters, until = (np.concatenate(part, axis=1) for part in zip(*found, strict=True))
    # Two arcs of one pcurve meet where it was cut.
    width = np.abs(np.diff(cover.pcurves.span[:, rows[0]], axis=0))[0]
    apart = np.minimum(*(np.abs(t[1] - t[0]) for t in (parameters, until))) > 1e-4 * width
    real, swap = (rows[0] != rows[1]) | apart, rows[0] > rows[1]
    return Crossings(*(np.where(swap, a[::-1], a)[:, real] for a in (rows, parameters, until)))


def _meetings(cover: Cover, a: Arcs, b: Arcs) -> list[Crossings]:
    found, parallel = [], []
    for _ in range(MOST_HALVINGS):
        if not len(a.lean):
            break
        turn = np.abs(np.angle((a.chord * b.chord.conj()) ** 2)) / 2
        single = turn > np.maximum(2 * (a.lean + b.lean), GRAZING)
        flat = ~single & (np.maximum(a.lean, b.lean) <= FLAT)
        if single.any():
            found.append(_crossing_once(cover, a.select(single), b.select(single)))
        if flat.any():
            parallel.append((a.select(flat), b.select(flat)))
        a, b = _halved(cover, a.select(~single & ~flat), b.select(~single & ~flat))
    cover.failed[cover.face[a.pieces.owner]] = True
    if parallel:
        one, other = (join_arcs(list(arcs)) for arcs in zip(*parallel, strict=True))
        found += _Heights(cover, one, other).meetings()
    return found


def _close_pairs(cover: Cover, following: Indices) -> Indices:
    """Shape (2, N): the positions of arcs that may meet."""
    arcs, edge = cover.arcs, cover.pcurves.coedges.edge
    rows = arcs.pieces.owner
    faces = cover.face[rows]
    touch, (low, high) = cover.touch[faces], arcs.boxes()
    low -= touch
    high += touch
    sizes = np.bincount(faces, minlength=len(cover.failed))
    left = np.minimum(MOST_PAIRS * sizes, MOST_CLOSE[0] + MOST_CLOSE[1] * sizes)
    close = [np.empty((2, 0), dtype=np.intp)]
    for pair in overlapping_boxes(low, high, faces, Budget(*MOST_TRIED, cover.failed)):
        a, b = pair
        # Two arcs that leave their joint in different directions do not meet again.
        own = rows[pair]
        same = own[0] == own[1]
        leads = same | (following[own] == own[::-1])
        leads &= np.abs((starts := arcs.start[pair]) + arcs.chord[pair] - starts[::-1]) <= touch[a]
        turn = np.abs(np.angle(arcs.chord[a] * arcs.chord[b].conj()))
        parting = turn + (arcs.lean[a] + arcs.lean[b]) / WIDENING < np.pi - GRAZING
        joined, twins = (leads[0] | leads[1]) & parting, (edge[own[0]] == edge[own[1]]) & ~same
        pair = pair.compress(~(joined | twins) & (left[faces[a]] >= 0), axis=1)
        if not pair.size:
            continue
        pair = pair[:, _overlap(arcs.select(pair[0]), arcs.select(pair[1]), touch[pair[0]])]
        left -= np.bincount(faces[pair[0]], minlength=len(left))
        close.append(pair)
    cover.failed |= left < 0
    return np.concatenate(close, axis=1)


def _overlap(a: Arcs, b: Arcs, touch: Floats) -> Mask:
    """Whether no side of either rhombus parts the two."""
    if not len(a.lean):
        return np.zeros(0, dtype=bool)
    chords, leans = np.array([a.chord, b.chord]), np.array([a.lean, b.lean])
    tilts, back = np.exp(1j * leans), chords.conj() / np.abs(chords)
    turns = np.concatenate([tilts * back, tilts.conj() * back])
    levels = (np.array([a.corners, b.corners])[:, :, None] * turns).imag
    apart = levels.max(axis=1) < levels.min(axis=1)[::-1] - touch
    return ~apart.any(axis=(0, 1)) | (np.maximum(a.lean, b.lean) >= np.pi / 2)


def _halved(cover: Cover, a: Arcs, b: Arcs) -> tuple[Arcs, Arcs]:
    """Those pairs of halves that may still meet."""
    if not len(a.lean):
        return a, b
    halves = cover.of(join_pieces([a.pieces, b.pieces]).halved())
    numbers = np.arange(4 * len(a.lean)).reshape(4, -1)
    a, b = (halves.select(numbers[rows].ravel()) for rows in ([0, 0, 2, 2], [1, 3, 1, 3]))
    touch = cover.touch[cover.face[a.pieces.owner]]
    meet = _overlap(a, b, touch) & (np.minimum(np.abs(a.chord), np.abs(b.chord)) > touch)
    return a.select(meet), b.select(meet)


def _crossing_once(cover: Cover, a: Arcs, b: Arcs) -> Crossings:
    rows, start, end = (np.array(pair) for pair in zip(a.pieces, b.pieces, strict=True))
    low, high = np.minimum(start, end), np.maximum(start, end)
    touch = cover.touch[cover.face[rows[0]]]
    t = start + _meeting(b.start - a.start, a.chord, b.chord).clip(0, 1) * (end - start)
    met = np.zeros(len(touch), dtype=bool)

    def step(which: Indices, t: Floats) -> tuple[Floats, Floats]:
        points, tangents = np.reshape(cover.evaluate(rows[:, which].ravel(), t.ravel()), (2, 2, -1))
        met[which] = np.abs(points[1] - points[0]) <= touch[which]
        steps = np.nan_to_num(_meeting(points[1] - points[0], *tangents), posinf=0, neginf=0)
        return steps * ~met[which], 1e-13 * (high - low)[:, which]

    t = newton_in_boxes(step, t, low, high, NEWTON_STEPS)
    return Crossings(rows[:, met], t[:, met], t[:, met])


def _meeting(offset: Points, one: Points, other: Points) -> Floats:
    """(s, t) with `s * one - t * other = offset`."""
    spread = (one.conj() * other).imag
    return np.array([(offset.conj() * other).imag, (offset.conj() * one).imag]) / spread


class _Heights:
    """Pairs of nearly parallel arcs, as graphs over the stretch of an axis that both cover.

    Places on that stretch are fractions of it.
    """

    def __init__(self, cover: Cover, a: Arcs, b: Arcs) -> None:
        one, other = a.chord / np.abs(a.chord), b.chord / np.abs(b.chord)
        axis = one + other * np.sign((one * other.conj()).real)
        turn = axis.conj() / np.abs(axis)
        starts = (np.array([a.start, b.start]) * turn).real
        ends = starts + (np.array([a.chord, b.chord]) * turn).real
        low, high = np.minimum(starts, ends).max(axis=0), np.maximum(starts, ends).min(axis=0)
        touch = cover.touch[cover.face[a.pieces.owner]]
        some = high >= low - touch
        self._cover, self._turn, self._touch = cover, turn[some], touch[some]
        self._low, self._width = low[some], np.maximum(high - low, 0.0)[some]
        self._x = starts[:, some], ends[:, some]
        pairs = zip(a.pieces.select(some), b.pieces.select(some), strict=True)
        self._rows, *self._t = (np.array(pair) for pair in pairs)

    def _locate(self, pairs: Indices, fractions: Floats) -> Floats:
        """Shape (2, N): the parameters of both arcs there."""
        rows, turn = self._rows.take(pairs, axis=1).ravel(), np.concatenate([self._turn[pairs]] * 2)
        t0, t1, x0, x1 = (part.take(pairs, axis=1).ravel() for part in (*self._t, *self._x))
        x = np.concatenate([self._low[pairs] + fractions * self._width[pairs]] * 2)
        x = np.minimum(np.maximum(x, np.minimum(x0, x1)), np.maximum(x0, x1))

        def miss(which: Indices, t: Floats) -> tuple[Floats, Floats]:
            points, tangents = self._cover.evaluate(rows[which], t)
            return (points * turn[which]).real - x[which], (tangents * turn[which]).real

        t = t0 + (x - x0) / (x1 - x0) * (t1 - t0)
        curved = (~self._cover.pcurves.straight[rows] & (x != x0) & (x != x1)).nonzero()[0]
        if len(curved):
            rising = t0 < t1
            brackets = [np.where(rising, p, q)[curved] for p, q in ((t0, t1), (t1, t0))]
            misses = [(np.where(rising, p, q) - x)[curved] for p, q in ((x0, x1), (x1, x0))]
            t[curved] = find_roots(lambda which, at: miss(curved[which], at), *brackets, *misses)
        return t.reshape(2, -1)

    def meetings(self) -> list[Crossings]:
        count = len(self._low)
        if not count:
            return []
        pairs = np.arange(count * HEIGHT_NODES) % count
        t = self._locate(pairs, np.repeat(chebyshev_nodes(HEIGHT_NODES), count))
        points = self._cover.evaluate(self._rows[:, pairs].ravel(), t.ravel())[0].reshape(2, -1)
        heights = ((points[1] - points[0]) * self._turn[pairs]).imag.reshape(-1, count)
        series = chebyshev_transform(HEIGHT_NODES) @ heights
        at, heights = self._fine(series)
        near = np.abs(heights) <= self._touch
        # Each run of samples at which the two touch is one meeting.
        edges = np.zeros((count, len(near) + 1), dtype=np.int8)
        edges[:, :-1] = near.T
        edges[:, 1:] -= near.T
        (pairs, first), (_, after) = np.nonzero(edges > 0), np.nonzero(edges < 0)
        starts, ends = at[first, pairs], at[after - 1, pairs]
        nodes, crossing = np.nonzero((heights[:-1] * heights[1:] < 0) & ~near[:-1] & ~near[1:])
        zeros = _zeros(series, at, heights, nodes, crossing)
        pairs = np.concatenate([pairs, crossing])
        if not len(pairs):
            return []
        t = self._locate(
            np.concatenate([pairs, pairs]), np.concatenate([starts, zeros, ends, zeros])
        )
        return [Crossings(self._rows[:, pairs], *(t[:, : len(pairs)], t[:, len(pairs) :]))]

    def _fine(self, series: Floats) -> tuple[Floats, Floats]:
        """Fractions and heights, of shape (samples, pairs), with every turning point among them."""
        nodes, basis, slope = chebyshev_nodes(FINE_NODES), _fine_basis(), _slopes(series)
        at = np.repeat(nodes[:, None], series.shape[1], axis=1)
        heights, slopes = basis @ series, basis[:, :-1] @ slope
        real = np.abs(heights).max(axis=0) > self._touch
        before, pairs = np.nonzero((slopes[:-1] * slopes[1:] < 0) & real)
        if not len(pairs):
            return at, heights
        turns = _zeros(slope, at, slopes, before, pairs)
        at, heights = np.repeat(at, 2, axis=0), np.repeat(heights, 2, axis=0)
        at[2 * before + 1, pairs] = turns
        heights[2 * before + 1, pairs] = (
            chebyshev_basis(turns, HEIGHT_NODES).T * series[:, pairs]
        ).sum(axis=0)
        return at, heights


@cache
def _fine_basis() -> Floats:
    return chebyshev_basis(chebyshev_nodes(FINE_NODES), HEIGHT_NODES)


@cache
def _derivative(count: int) -> Floats:
    return 2 * np.asarray(chebyshev.chebder(np.eye(count)), float)


def _slopes(series: Floats) -> Floats:
    """The series of the derivatives, over 0 to 1."""
    return _derivative(len(series)) @ series


def _zeros(series: Floats, at: Floats, values: Floats, before: Indices, pairs: Indices) -> Floats:
    """The zeros of Chebyshev series between the samples `before` and the next."""
    if not len(pairs):
        return np.empty(0)
    series = series[:, pairs]
    slope, orders = _slopes(series), np.arange(len(series))[:, None]

    def function(which: Indices, x: Floats) -> tuple[Floats, Floats]:
        basis = np.cos(orders * np.arccos((2 * x - 1).clip(-1, 1)))
        return (basis * series[:, which]).sum(axis=0), (basis[:-1] * slope[:, which]).sum(axis=0)

    brackets = [part[row, pairs] for part in (at, values) for row in (before, before + 1)]
    return find_roots(function, *brackets)
