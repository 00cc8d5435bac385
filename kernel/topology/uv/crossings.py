"""Where the pcurves of a face cross, touch or run along one another, as `Geom2dInt_GInter` finds.

Arcs whose bounds are apart cannot meet. Two that nowhere run parallel meet at most once, and
Newton's method finds the place. Two that are nearly parallel are both graphs over one axis, and
meet where the difference of their heights vanishes. All others are halved until they are one or
the other.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ...arrays import Floats, Indices, Mask
from ...geometry.evaluation.pieces import chebyshev_basis, chebyshev_nodes, chebyshev_transform
from ...geometry.evaluation.roots import find_roots, newton_in_boxes
from .arcs import WIDENING, Arcs, Cover, Points, join_arcs
from .boxes import overlapping_boxes

GRAZING = 0.05
"""Below this angle, in radians, Newton's method would lose too many digits."""

FLAT = 0.3
"""The lean up to which an arc's height is interpolated within rounding."""

HEIGHT_NODES, FINE_NODES = 13, 49
NEWTON_STEPS = 8
MOST_HALVINGS = 12

MOST_PAIRS = 256
"""A face with this many close pairs for each of its arcs is given up, to bound the work."""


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
    a, b = _close_pairs(cover, following)
    parallel = []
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
    rows, parameters, until = (np.concatenate(part, axis=1) for part in zip(*found, strict=True))
    # Two arcs of one pcurve meet where it was cut.
    width = np.abs(np.diff(cover.pcurves.span[:, rows[0]], axis=0))[0]
    apart = np.minimum(*(np.abs(t[1] - t[0]) for t in (parameters, until))) > 1e-4 * width
    real, swap = (rows[0] != rows[1]) | apart, rows[0] > rows[1]
    return Crossings(*(np.where(swap, a[::-1], a)[:, real] for a in (rows, parameters, until)))


def _close_pairs(cover: Cover, following: Indices) -> tuple[Arcs, Arcs]:
    arcs, edge = cover.arcs, cover.pcurves.coedges.edge
    rows, corners, end = arcs.pieces.owner, arcs.corners, arcs.start + arcs.chord
    faces = cover.face[rows]
    touch, points = cover.touch[faces], np.array([corners.real, corners.imag])
    left = MOST_PAIRS * np.bincount(faces, minlength=len(cover.failed))
    close = [np.empty((2, 0), dtype=np.intp)]
    for pair in overlapping_boxes(points.min(axis=1) - touch, points.max(axis=1) + touch, faces):
        a, b = pair
        # Two arcs that leave their joint in different directions do not meet again.
        joined = np.zeros(len(a), dtype=bool)
        for one, other in (a, b), (b, a):
            leads = (rows[one] == rows[other]) | (following[rows[one]] == rows[other])
            joined |= leads & (np.abs(end[one] - arcs.start[other]) <= touch[one])
        turn = np.abs(np.angle(arcs.chord[a] * arcs.chord[b].conj()))
        joined &= turn + (arcs.lean[a] + arcs.lean[b]) / WIDENING < np.pi - GRAZING
        twins = (edge[rows[a]] == edge[rows[b]]) & (rows[a] != rows[b])
        pair = pair[:, ~joined & ~twins & (left[faces[a]] >= 0)]
        pair = pair[:, _overlap(arcs.select(pair[0]), arcs.select(pair[1]), touch[pair[0]])]
        left -= np.bincount(faces[pair[0]], minlength=len(left))
        close.append(pair)
    cover.failed |= left < 0
    a, b = np.concatenate(close, axis=1)
    return arcs.select(a), arcs.select(b)


def _overlap(a: Arcs, b: Arcs, touch: Floats) -> Mask:
    """Whether no side of either rhombus parts the two."""
    corners = a.corners, b.corners
    apart = np.zeros(len(a.lean), dtype=bool)
    for arcs in (a, b) if len(apart) else ():
        for sign in (1j, -1j):
            turn = np.exp(sign * arcs.lean) * arcs.chord.conj() / np.abs(arcs.chord)
            one, other = ((points * turn).imag for points in corners)
            apart |= one.max(axis=0) < other.min(axis=0) - touch
            apart |= other.max(axis=0) < one.min(axis=0) - touch
    return ~apart | (np.maximum(a.lean, b.lean) >= np.pi / 2)


def _halved(cover: Cover, a: Arcs, b: Arcs) -> tuple[Arcs, Arcs]:
    """Those pairs of halves that may still meet."""
    if not len(a.lean):
        return a, b
    halves = np.arange(2 * len(a.lean)).reshape(2, -1)
    a = cover.of(a.pieces.halved()).select(halves[[0, 0, 1, 1]].ravel())
    b = cover.of(b.pieces.halved()).select(halves[[0, 1, 0, 1]].ravel())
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
        rows, turn = self._rows[:, pairs].ravel(), np.tile(self._turn[pairs], 2)
        t0, t1, x0, x1 = (part[:, pairs].ravel() for part in (*self._t, *self._x))
        x = np.tile(self._low[pairs] + fractions * self._width[pairs], 2)
        x = x.clip(np.minimum(x0, x1), np.maximum(x0, x1))

        def miss(which: Indices, t: Floats) -> tuple[Floats, Floats]:
            points, tangents = self._cover.evaluate(rows[which], t)
            return (points * turn[which]).real - x[which], (tangents * turn[which]).real

        t = t0 + (x - x0) / (x1 - x0) * (t1 - t0)
        curved = np.flatnonzero(~self._cover.pcurves.straight[rows] & (x != x0) & (x != x1))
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
        pairs = np.tile(np.arange(count), HEIGHT_NODES)
        t = self._locate(pairs, np.repeat(chebyshev_nodes(HEIGHT_NODES), count))
        points = self._cover.evaluate(self._rows[:, pairs].ravel(), t.ravel())[0].reshape(2, -1)
        heights = ((points[1] - points[0]) * self._turn[pairs]).imag.reshape(-1, count)
        series = chebyshev_transform(HEIGHT_NODES) @ heights
        at, heights = self._fine(series)
        near = np.abs(heights) <= self._touch
        # Each run of samples at which the two touch is one meeting.
        edges = np.diff(near.T.astype(np.int8), axis=1, prepend=0, append=0)
        (pairs, first), (_, after) = np.nonzero(edges > 0), np.nonzero(edges < 0)
        starts, ends = at[first, pairs], at[after - 1, pairs]
        nodes, crossing = np.nonzero((heights[:-1] * heights[1:] < 0) & ~near[:-1] & ~near[1:])
        zeros = _zeros(series, at, heights, nodes, crossing)
        pairs = np.concatenate([pairs, crossing])
        if not len(pairs):
            return []
        t = self._locate(np.tile(pairs, 2), np.concatenate([starts, zeros, ends, zeros]))
        return [Crossings(self._rows[:, pairs], *np.split(t, 2, axis=1))]

    def _fine(self, series: Floats) -> tuple[Floats, Floats]:
        """Fractions and heights, of shape (samples, pairs), with every turning point among them."""
        nodes = chebyshev_nodes(FINE_NODES)
        basis, slope = chebyshev_basis(nodes, HEIGHT_NODES), 2 * chebyshev.chebder(series)
        at = np.repeat(nodes[:, None], series.shape[1], axis=1)
        heights, slopes = basis @ series, basis[:, :-1] @ slope
        real = np.abs(heights).max(axis=0) > self._touch
        before, pairs = np.nonzero((slopes[:-1] * slopes[1:] < 0) & real)
        turns = _zeros(np.asarray(slope, float), at, slopes, before, pairs)
        at, heights = np.repeat(at, 2, axis=0), np.repeat(heights, 2, axis=0)
        at[2 * before + 1, pairs] = turns
        heights[2 * before + 1, pairs] = chebyshev.chebval(2 * turns - 1, series[:, pairs], False)
        return at, heights


def _zeros(series: Floats, at: Floats, values: Floats, before: Indices, pairs: Indices) -> Floats:
    """The zeros of Chebyshev series between the samples `before` and the next."""
    if not len(pairs):
        return np.empty(0)
    series = series[:, pairs]
    slope, orders = 2 * chebyshev.chebder(series), np.arange(len(series))[:, None]

    def function(which: Indices, x: Floats) -> tuple[Floats, Floats]:
        basis = np.cos(orders * np.arccos((2 * x - 1).clip(-1, 1)))
        return (basis * series[:, which]).sum(axis=0), (basis[:-1] * slope[:, which]).sum(axis=0)

    brackets = [part[row, pairs] for part in (at, values) for row in (before, before + 1)]
    return find_roots(function, *brackets)
