"""Where 2D curves cross one another or themselves, for many groups of curves at once.

Each arc is enclosed in a kite: the rhombus on its chord whose sides lean as far as the arc ever
does. Kites that only touch, as at a shared end, part their arcs at once. Arcs that nowhere run
parallel cross at most once, and Newton's method finds the place. All others are halved.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, ragged_range
from ..geometry.batch import Batch
from ..geometry.pieces import Pieces, chebyshev_nodes, join_pieces, split

NODES = 7
WIDENING = 1.5
"""Steps between nodes lean a little less than the tangents do."""

STEEPEST = 0.9
"""The most that a kite's sides may lean, in radians. An arc that turns more is halved first."""

TOUCH = 1e-10
"""An overlap of this share of a group's extent is rounding."""

MOST_HALVINGS = 36
MOST_PAIRS = 512
"""Two curves with more close pairs of arcs than this run along one another."""

NEWTON_STEPS = 5
PAIRS_AT_A_TIME = 1 << 16

SWEEP = np.array([0.8, 0.6])
"""Arcs are sorted along this direction, which the rows and columns of a pattern do not share."""


class Crossings(NamedTuple):
    """`curves` and `parameters` have the shape (2, N). A crossing may be listed twice."""

    curves: Indices
    parameters: Floats
    certain: Mask
    """False where two curves run so close for so long that they could not be told apart."""


class _Kites(NamedTuple):
    arcs: Pieces
    start: Floats
    """Points are complex numbers, scaled so that each group's extent is 1 in u and in v."""
    chord: Floats
    lean: Floats

    def select(self, which: Indices | Mask) -> _Kites:
        return _Kites(self.arcs.select(which), *(array[which] for array in self[1:]))

    @property
    def corners(self) -> np.ndarray:
        across = 1j * np.tan(self.lean)
        shares = np.array([0 * across, (1 + across) / 2, 1 + 0 * across, (1 - across) / 2])
        return self.start + self.chord * shares


def find_crossings(curves: Batch, low: Floats, high: Floats, groups: Indices) -> Crossings:
    """The crossings within each group of the curves, which run from `low` to `high`."""
    with np.errstate(all="ignore"):
        return _Search(curves, low, high, groups).run()


class _Search:
    def __init__(self, curves: Batch, low: Floats, high: Floats, groups: Indices) -> None:
        self._curves, self._groups = curves, groups
        self._pieces = split(low, high, curves.cuts(np.arange(len(low)), low, high))
        points = self._sample(self._pieces)
        least, most = np.full((2, 2, groups.max() + 1), [[[np.inf]], [[-np.inf]]])
        for axis in (0, 1):
            np.fmin.at(least[axis], groups[self._pieces.owner], points[axis].min(axis=0))
            np.fmax.at(most[axis], groups[self._pieces.owner], points[axis].max(axis=0))
        extent = most - least
        extent = np.maximum(extent, 1e-4 * np.maximum(np.abs(least), np.abs(most))) + 1e-300
        self._origin, self._scale = least[:, groups], 1 / extent[:, groups]
        self._first_points = points
        self._found: list[tuple[Indices, Floats, Mask]] = []

    def _sample(self, arcs: Pieces) -> Floats:
        return self._curves.evaluate(arcs.owner, [arcs.at(chebyshev_nodes(NODES))])[0]

    def _scaled(self, owners: Indices, points: Floats, shift: bool = True) -> np.ndarray:
        origin = self._origin[:, None, owners] if shift else 0.0
        u, v = (points - origin) * self._scale[:, None, owners]
        return u + 1j * v

    def _kites(self, arcs: Pieces, points: Floats | None = None) -> _Kites:
        z = self._scaled(arcs.owner, self._sample(arcs) if points is None else points)
        steps, chord = np.diff(z, axis=0), z[-1] - z[0]
        leans = np.abs(np.angle(steps * chord.conj())) + np.pi * (chord == 0)
        lean = np.where(np.abs(steps) > TOUCH / 100, leans, 0.0).max(axis=0, initial=0.0)
        return _Kites(arcs, z[0], chord, WIDENING * lean)

    def _gentle_kites(self) -> _Kites:
        kites, parts = self._kites(self._pieces, self._first_points), []
        for _ in range(MOST_HALVINGS):
            parts.append(kites.select((kites.lean <= STEEPEST) & (np.abs(kites.chord) > TOUCH)))
            steep = kites.lean > STEEPEST
            if not 0 < steep.sum() <= MOST_PAIRS + 4 * len(self._pieces.owner):
                break
            kites = self._kites(kites.arcs.select(steep).halved())
        arrays = (np.concatenate([part[i] for part in parts]) for i in (1, 2, 3))
        return _Kites(join_pieces([part.arcs for part in parts]), *arrays)

    def run(self) -> Crossings:
        kites = self._gentle_kites()
        corners = kites.corners
        along = (corners * complex(*SWEEP).conjugate()).real
        # Groups are set far apart along the sweep, so that one sort serves all.
        along += 16.0 * self._groups[kites.arcs.owner]
        order = np.argsort(along.min(axis=0))
        kites, corners, along = kites.select(order), corners[:, order], along[:, order]
        boxes = np.array([corners.real, corners.imag])
        low, high = boxes.min(axis=1), boxes.max(axis=1)
        numbers = np.arange(len(order))
        counts = along.min(axis=0).searchsorted(along.max(axis=0), side="right") - numbers - 1
        ends = np.flatnonzero(np.diff(counts.cumsum() // PAIRS_AT_A_TIME)) + 1
        close = []
        for some in np.split(numbers, ends):
            one, other = ragged_range(some + 1, counts[some])
            one = some[one]
            meet = ((low[:, one] <= high[:, other]) & (low[:, other] <= high[:, one])).all(axis=0)
            one, other = one[meet], other[meet]
            meet = _overlap(kites.select(one), kites.select(other))
            close.append(np.array([one[meet], other[meet]]))
        self._narrow(*(kites.select(row) for row in np.concatenate(close, axis=1)))
        return Crossings(
            *(np.concatenate(part, axis=-1) for part in zip(*self._found, strict=True))
        )

    def _narrow(self, a: _Kites, b: _Kites) -> None:
        for _ in range(MOST_HALVINGS):
            turn = np.abs(np.angle((a.chord * b.chord.conj()) ** 2)) / 2
            single = turn > 2 * (a.lean + b.lean)
            self._solve(a.select(single), b.select(single))
            keys = a.arcs.owner * len(self._groups) + b.arcs.owner
            _, firsts, pair, counts = np.unique(keys, True, True, True)
            crowded = firsts[counts > MOST_PAIRS]
            self._note(a.select(crowded), b.select(crowded), a.arcs.start[crowded], None)
            rest = ~single & (counts[pair] <= MOST_PAIRS)
            if not rest.any():
                return
            a, b = (self._kites(kites.arcs.select(rest).halved()) for kites in (a, b))
            halves = np.arange(2 * rest.sum()).reshape(2, -1)
            a, b = a.select(halves[[0, 0, 1, 1]].ravel()), b.select(halves[[0, 1, 0, 1]].ravel())
            meet = _overlap(a, b)
            a, b = a.select(meet), b.select(meet)

    def _solve(self, a: _Kites, b: _Kites) -> None:
        owners = np.concatenate([a.arcs.owner, b.arcs.owner])
        low, high = np.array([a.arcs.start, b.arcs.start]), np.array([a.arcs.end, b.arcs.end])
        t = low + np.clip(_meeting(b.start - a.start, a.chord, b.chord), 0, 1) * (high - low)
        for _ in range(NEWTON_STEPS):
            points, tangents = self._curves.evaluate(owners, [t.reshape(1, -1)], 1)
            here, there = self._scaled(owners, points).reshape(2, -1)
            steps = _meeting(there - here, *self._scaled(owners, tangents, False).reshape(2, -1))
            t = np.clip(t + np.nan_to_num(steps, posinf=0, neginf=0), low, high)
        met = np.abs(there - here) <= TOUCH
        self._note(a.select(met), b.select(met), *t[:, met])

    def _note(self, a: _Kites, b: _Kites, on_a: Floats, on_b: Floats | None) -> None:
        parameters = np.array([on_a, b.arcs.start if on_b is None else on_b])
        curves = np.array([a.arcs.owner, b.arcs.owner])
        self._found.append((curves, parameters, np.full(len(on_a), on_b is not None)))


def _meeting(offset: np.ndarray, one: np.ndarray, other: np.ndarray) -> Floats:
    """(s, t) with `s * one - t * other = offset`."""
    spread = (one.conj() * other).imag
    return np.array([(offset.conj() * other).imag, (offset.conj() * one).imag]) / spread


def _overlap(a: _Kites, b: _Kites) -> Mask:
    """Whether no side of either kite parts the two."""
    corners = a.corners, b.corners
    meet = np.ones(len(a.lean), dtype=bool)
    for kites in (a, b):
        for sign in (1j, -1j):
            turn = np.exp(sign * kites.lean) * kites.chord.conj() / np.abs(kites.chord)
            one, other = ((points * turn).imag for points in corners)
            meet &= one.max(axis=0) > other.min(axis=0) + TOUCH
            meet &= other.max(axis=0) > one.min(axis=0) + TOUCH
    return meet | (np.maximum(a.lean, b.lean) > np.pi / 2)
