"""Pcurves cut into arcs that turn little, each with a bounding rhombus.

The rhombus stands on the arc's chord, and its sides lean as far from it as the arc ever does.
Points are complex numbers, scaled so that each face's extent is 1 in u and in v.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ...arrays import Floats, Indices, Mask, concatenated
from ...bulk import slices
from ...errors import LimitError
from ...geometry.evaluation.pieces import (
    Pieces,
    chebyshev_nodes,
    chebyshev_transform,
    gauss_rule,
    join_pieces,
    split,
)
from .pcurves import Pcurves

Points = NDArray[np.complex128]

NODES = 7
SAMPLES = np.insert(chebyshev_nodes(NODES), [1, NODES - 1], [1e-3, 1 - 1e-3])
"""Chebyshev nodes, and one more beside each end, which gives the tangent there."""

_STEPS, _AT_NODES = np.diff(SAMPLES)[:, None], np.delete(np.arange(NODES + 2), [1, NODES])

ARCS_AT_A_TIME = 1800

WIDENING = 1.2
"""Steps between nodes lean a little less than the tangents do."""

STEEPEST = 1.0
"""The most that a rhombus's sides may lean, in radians. An arc that turns more is cut."""

STALLING = 0.2
"""An arc that slows to this share of its speed at both ends may hide a loop between two nodes."""

TOUCH = 1e-10
"""Pcurves this close in u and v touch. OCCT's value."""

ROUNDING = 4e-15
"""The share of a parameter that 15 digits in a file may lose."""

MOST_CUTS = 30
"""How often an arc is cut again. What is left of a cusp by then is within rounding."""

MOST_ARCS = 64
"""A face whose steep arcs outnumber its pieces by this factor is noise, and is given up."""


class Arcs(NamedTuple):
    """Each runs the way of its coedge, so a piece may start at its higher parameter."""

    pieces: Pieces
    """Their owners are rows of the coedges."""
    start: Points
    chord: Points
    lean: Floats
    bulge: Floats
    """The area between the arc and its chord; positive where the arc lies to the right."""

    def select(self, which: Indices | Mask | slice) -> Arcs:
        if not isinstance(which, slice) and which.dtype == bool:
            if np.count_nonzero(which) == len(which):
                return self
            which = which.nonzero()[0]
        pieces, start, chord, lean, bulge = self
        return Arcs(pieces.select(which), start[which], chord[which], lean[which], bulge[which])

    @property
    def corners(self) -> Points:
        """Shape (4, arcs)."""
        middle, across = self.start + self.chord / 2, self.chord * (0.5j * np.tan(self.lean))
        return np.array([self.start, middle + across, self.start + self.chord, middle - across])

    def boxes(self, turn: complex = 1.0) -> tuple[Floats, Floats]:
        """The lowest and the highest coordinates of the rhombi times `turn`, of shape (2, arcs)."""
        low, high = np.empty((2, 2, len(self.lean)))
        for some in slices(len(self.lean), 8 * ARCS_AT_A_TIME):
            corners = self.select(some).corners * turn
            for axis, part in enumerate((corners.real, corners.imag)):
                low[axis, some], high[axis, some] = part.min(axis=0), part.max(axis=0)
        return low, high


def join_arcs(parts: list[Arcs]) -> Arcs:
    return Arcs(join_pieces([p.pieces for p in parts]), *concatenated([p[1:] for p in parts]))


class Cover:
    """The arcs of the chosen rows. `failed` marks the faces that could not be covered."""

    def __init__(self, pcurves: Pcurves, chosen: Mask) -> None:
        self.pcurves, self.face = pcurves, pcurves.coedges.face
        self.failed = np.zeros(len(pcurves.coedges.faces), dtype=bool)
        arcs = join_arcs(self._cut(chosen))
        faces = self.face[arcs.pieces.owner]
        self.arcs = arcs.select(~self.failed[faces] & (np.abs(arcs.chord) > self.touch[faces]))

    def _cut(self, chosen: Mask) -> list[Arcs]:
        """The arcs, in parts. It sets each face's scale on the way."""
        pcurves, count = self.pcurves, len(self.failed)
        lines = (chosen & pcurves.straight).nonzero()[0]
        pieces = self._pieces((chosen & ~pcurves.straight).nonzero()[0])
        samples, ends = self._sample(pieces), pcurves.ends.take(lines, axis=2)
        faces = self.face[np.concatenate([lines, pieces.owner])]
        low, high = np.full((2, count), np.inf), np.full((2, count), -np.inf)
        for bounds, best in (low, np.minimum), (high, np.maximum):
            own = np.concatenate([best.reduce(ends, axis=1), best.reduce(samples, axis=1)], axis=1)
            best.at(bounds[0], faces, own[0])
            best.at(bounds[1], faces, own[1])
        size = np.maximum(np.abs(low), np.abs(high))
        self.failed[faces] |= ~np.isfinite(size).all(axis=0)[faces]
        extent = np.maximum(high - low, 1e-6 * size + TOUCH)
        self._origin, self._scale = low, 1 / extent
        self.touch = np.maximum(TOUCH / extent.max(axis=0), (ROUNDING * size / extent).max(axis=0))
        """For each face, the distance within which scaled points touch."""
        start, end = self.scaled(lines, ends)
        flat = np.zeros(len(lines))
        straight = Arcs(Pieces(lines, *pcurves.span[:, lines]), start, end - start, flat, flat)
        return [straight, *self._gentle(pieces, samples)]

    def _pieces(self, rows: Indices) -> Pieces:
        span = self.pcurves.span[:, rows]
        low, high = span.min(axis=0), span.max(axis=0)
        try:
            owner, start, end = split(low, high, self.pcurves.batch.cuts(rows, low, high))
        except LimitError:
            if len(rows) > 1:
                return join_pieces([self._pieces(half) for half in np.array_split(rows, 2)])
            self.failed[self.face[rows]] = True
            return Pieces(rows, low, high)
        turned = (span[0] > span[1])[owner]
        return Pieces(rows[owner], np.where(turned, end, start), np.where(turned, start, end))

    def _sample(self, pieces: Pieces) -> Floats:
        if not len(pieces.owner):
            return np.empty((2, len(SAMPLES), 0))
        if len(pieces.owner) <= 8 * ARCS_AT_A_TIME:
            return self.pcurves.batch.evaluate(pieces.owner, [pieces.at(SAMPLES)])[0]
        samples = np.empty((2, len(SAMPLES), len(pieces.owner)))
        for some in slices(len(pieces.owner), 8 * ARCS_AT_A_TIME):
            samples[..., some] = self._sample(pieces.select(some))
        return samples

    def scaled(self, rows: Indices, uv: Floats, shift: bool = True) -> Points:
        """Points, or with no `shift` vectors, of shape (2, K, M) as complex ones of (K, M)."""
        faces = self.face[rows]
        if shift:
            uv = uv - self._origin.take(faces, axis=1)[:, None]
        points, scale = np.empty(uv.shape[1:], dtype=complex), self._scale.take(faces, axis=1)
        points.real, points.imag = uv[0] * scale[0], uv[1] * scale[1]
        return points

    def evaluate(self, rows: Indices, t: Floats) -> tuple[Points, Points]:
        """The scaled point and tangent at one parameter of each row."""
        points, tangents = self.pcurves.batch.evaluate(rows, [t[None]], 1)
        return self.scaled(rows, points)[0], self.scaled(rows, tangents, shift=False)[0]

    def of(self, pieces: Pieces, samples: Floats | None = None) -> Arcs:
        if len(pieces.owner) > ARCS_AT_A_TIME:
            return join_arcs(
                [
                    self.of(pieces.select(some), None if samples is None else samples[..., some])
                    for some in slices(len(pieces.owner), ARCS_AT_A_TIME)
                ]
            )
        z = self.scaled(pieces.owner, self._sample(pieces) if samples is None else samples)
        start, z = z[0].copy(), z - z[0]
        steps, chord = z[1:] - z[:-1], z[-1].copy()
        lengths, turned = np.abs(steps), steps * chord.conj()
        seen = lengths > self.touch[self.face[pieces.owner]] / 8
        leans = np.arctan2(np.abs(turned.imag), turned.real) + np.pi * (chord == 0)
        lean = WIDENING * np.where(seen, leans, 0.0).max(axis=0, initial=0.0)
        speeds = lengths / _STEPS
        slowest = np.minimum(speeds[0], speeds[-1])
        lean[(speeds[1:-1].min(axis=0) < STALLING * slowest) & seen[1]] = np.pi
        z = z.take(_AT_NODES, axis=0)
        return Arcs(pieces, start, chord, lean, (z.real * (_area_form() @ z.imag)).sum(axis=0))

    def _gentle(self, pieces: Pieces, samples: Floats) -> list[Arcs]:
        budget = MOST_ARCS * (1 + np.bincount(self.face[pieces.owner], minlength=len(self.failed)))
        if not len(pieces.owner):
            return []
        arcs, parts = self.of(pieces, samples), []
        for _ in range(MOST_CUTS):
            faces, steep = self.face[arcs.pieces.owner], arcs.lean > STEEPEST
            self.failed[faces[~np.isfinite(arcs.chord + arcs.bulge)]] = True
            self.failed |= np.bincount(faces[steep], minlength=len(budget)) > budget
            parts.append(arcs.select(~steep))
            steep &= ~self.failed[faces]
            if not (count := np.count_nonzero(steep)):
                break
            # Not in quarters, which would end just where a symmetric sketch touches its circles.
            arcs = self.of(arcs.pieces.select(steep).divided(np.full(count, 5)))
        return parts


@cache
def _area_form() -> Floats:
    """The matrix W for which `x @ W @ y` is half the integral of x dy - y dx, from the nodes."""
    nodes, weights = gauss_rule(NODES)
    coefficients = chebyshev_transform(NODES)
    values = chebyshev.chebval(2 * nodes - 1, coefficients)
    slopes = 2 * chebyshev.chebval(2 * nodes - 1, chebyshev.chebder(coefficients))
    form = (values * weights) @ slopes.T
    return (form - form.T) / 2
