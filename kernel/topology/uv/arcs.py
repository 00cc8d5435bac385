"""Pcurves cut into arcs that turn little, each with a bounding rhombus.

The rhombus stands on the arc's chord, and its sides lean as far from it as the arc ever does.
Points are complex numbers, scaled so that each face's extent is 1 in u and in v.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ...arrays import Floats, Indices, Mask, concatenated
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

    def select(self, which: Indices | Mask) -> Arcs:
        arrays: Any = (array[which] for array in self[1:])
        return Arcs(self.pieces.select(which), *arrays)

    @property
    def corners(self) -> Points:
        """Shape (4, arcs)."""
        middle, across = self.start + self.chord / 2, self.chord * (0.5j * np.tan(self.lean))
        return np.array([self.start, middle + across, self.start + self.chord, middle - across])


def join_arcs(parts: list[Arcs]) -> Arcs:
    return Arcs(join_pieces([p.pieces for p in parts]), *concatenated([p[1:] for p in parts]))


class Cover:
    """The arcs of the chosen rows. `failed` marks the faces that could not be covered."""

    def __init__(self, pcurves: Pcurves, chosen: Mask) -> None:
        self.pcurves, self.face = pcurves, pcurves.coedges.face
        count = len(pcurves.coedges.faces)
        self.failed = np.zeros(count, dtype=bool)
        lines = np.flatnonzero(chosen & pcurves.straight)
        pieces = self._pieces(np.flatnonzero(chosen & ~pcurves.straight))
        samples, ends = self._sample(pieces), pcurves.ends[:, :, lines]
        faces = self.face[np.concatenate([lines, pieces.owner])]
        low, high = np.full((2, count), np.inf), np.full((2, count), -np.inf)
        for axis in (0, 1):
            np.minimum.at(low[axis], faces, np.append(ends[axis].min(0), samples[axis].min(0)))
            np.maximum.at(high[axis], faces, np.append(ends[axis].max(0), samples[axis].max(0)))
        size = np.maximum(np.abs(low), np.abs(high))
        self.failed[faces] |= ~np.isfinite(size).all(axis=0)[faces]
        extent = np.maximum(high - low, 1e-6 * size + TOUCH)
        self._origin, self._scale = low, 1 / extent
        self.touch = np.maximum(TOUCH / extent.max(axis=0), (ROUNDING * size / extent).max(axis=0))
        """For each face, the distance within which scaled points touch."""
        start, end = self.scaled(lines, ends)
        flat = np.zeros(len(lines))
        straight = Arcs(Pieces(lines, *pcurves.span[:, lines]), start, end - start, flat, flat)
        arcs = join_arcs([straight, *self._gentle(pieces, samples)])
        faces = self.face[arcs.pieces.owner]
        self.arcs = arcs.select(~self.failed[faces] & (np.abs(arcs.chord) > self.touch[faces]))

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
        return self.pcurves.batch.evaluate(pieces.owner, [pieces.at(SAMPLES)])[0]

    def scaled(self, rows: Indices, uv: Floats, shift: bool = True) -> Points:
        """Points, or with no `shift` vectors, of shape (2, K, M) as complex ones of (K, M)."""
        faces = self.face[rows]
        u, v = (uv - self._origin[:, None, faces] if shift else uv) * self._scale[:, None, faces]
        return u + 1j * v

    def evaluate(self, rows: Indices, t: Floats) -> tuple[Points, Points]:
        """The scaled point and tangent at one parameter of each row."""
        points, tangents = self.pcurves.batch.evaluate(rows, [t[None]], 1)
        return self.scaled(rows, points)[0], self.scaled(rows, tangents, shift=False)[0]

    def of(self, pieces: Pieces, samples: Floats | None = None) -> Arcs:
        z = self.scaled(pieces.owner, self._sample(pieces) if samples is None else samples)
        start, z = z[0], z - z[0]
        steps, chord = np.diff(z, axis=0), z[-1]
        leans = np.abs(np.angle(steps * chord.conj())) + np.pi * (chord == 0)
        lengths = np.abs(steps)
        seen = lengths > self.touch[self.face[pieces.owner]] / 8
        lean = WIDENING * np.where(seen, leans, 0.0).max(axis=0, initial=0.0)
        speeds = lengths / np.diff(SAMPLES)[:, None]
        lean[(speeds[1:-1].min(axis=0) < STALLING * speeds[[0, -1]].min(axis=0)) & seen[1]] = np.pi
        z = np.delete(z, [1, NODES], axis=0)
        return Arcs(pieces, start, chord, lean, (z.real * (_area_form() @ z.imag)).sum(axis=0))

    def _gentle(self, pieces: Pieces, samples: Floats) -> list[Arcs]:
        budget = MOST_ARCS * (1 + np.bincount(self.face[pieces.owner], minlength=len(self.failed)))
        arcs, parts = self.of(pieces, samples), []
        for _ in range(MOST_CUTS):
            faces, steep = self.face[arcs.pieces.owner], arcs.lean > STEEPEST
            self.failed[faces[~np.isfinite(arcs.chord + arcs.bulge)]] = True
            self.failed |= np.bincount(faces[steep], minlength=len(budget)) > budget
            parts.append(arcs.select(~steep))
            steep &= ~self.failed[faces]
            if not steep.any():
                break
            # Not in quarters, which would end just where a symmetric sketch touches its circles.
            arcs = self.of(arcs.pieces.select(steep).divided(np.full(steep.sum(), 5)))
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
