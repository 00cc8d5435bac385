"""Which way the wires of faces run, and which lies within which (`BRepTopAdaptor_FClass2d`)."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask, best_of_each, ragged_range
from ...bulk import chunks
from .arcs import Arcs, Cover, Points
from .boxes import BOXES_AT_A_TIME, Budget, overlapping_boxes

DOUBTFUL = 1e-3
"""An area below this share of its arcs' bulges is measured again, on shorter arcs."""

RAY = np.exp(0.3711j)
"""The direction of rays, which is none that a sketch would have."""

MOST_HALVINGS = 40

MOST_TRIED = 500_000, 64
"""A face is given up beyond so many pairs of wires to try: in all, and more for each wire."""


class Nesting:
    """Of the chosen wires, which must be closed in u and v. Arrays have one entry a wire."""

    def __init__(self, cover: Cover, following: Indices, chosen: Mask) -> None:
        self._cover, self._coedges = cover, cover.pcurves.coedges
        coedges = self._coedges
        self._all = cover.arcs.select(chosen[coedges.wire[cover.arcs.pieces.owner]])
        self._arcs = self._all.select(coedges.bounding[self._all.pieces.owner])
        rows = (chosen[coedges.wire] & (following >= 0)).nonzero()[0]
        ends = cover.pcurves.ends
        tails = cover.scaled(rows, ends[:, 1:, rows])[0]
        self._joints = (
            coedges.wire[rows],
            tails,
            cover.scaled(rows, ends[:, :1, following[rows]])[0],
        )
        self.area = self._measure()
        """Signed, as a share of the face's extent."""
        lengths = self._per_wire(self._arcs, np.abs(self._arcs.chord))
        self.turn = np.sign(self.area) * (
            np.abs(self.area) > lengths * cover.touch[coedges.wire_face]
        )
        """1 for a wire that runs counterclockwise, as an outer one must; -1 for one that runs
        clockwise, as a hole must; 0 for one that encloses nothing."""

    def _per_wire(self, arcs: Arcs, values: Floats) -> Floats:
        wires = self._coedges.wire[arcs.pieces.owner]
        return np.bincount(wires, values, len(self._coedges.wires)).astype(float)

    def _areas(self, arcs: Arcs) -> Floats:
        wires, tails, heads = self._joints
        areas = self._per_wire(arcs, (arcs.start.conj() * arcs.chord).imag / 2 + arcs.bulge)
        return areas + np.bincount(wires, (tails.conj() * (heads - tails)).imag / 2, len(areas))

    def _measure(self) -> Floats:
        arcs, coedges = self._arcs, self._coedges
        areas = self._areas(arcs)
        doubtful = np.abs(areas) < DOUBTFUL * self._per_wire(arcs, np.abs(arcs.bulge))
        if doubtful.any():
            pieces = arcs.pieces.select(doubtful[coedges.wire[arcs.pieces.owner]])
            areas[doubtful] = self._areas(self._cover.of(pieces.halved().halved()))[doubtful]
        return areas

    def enclosures(self) -> Indices:
        """Shape (2, N): a wire, and one of the same face that lies within it.

        The cover's `failed` gains the faces that were given up.
        """
        coedges = self._coedges
        several = np.bincount(coedges.wire_face)[coedges.wire_face] > 1
        chosen = several[coedges.wire[self._all.pieces.owner]].nonzero()[0]
        if not len(chosen):
            return np.empty((2, 0), dtype=np.intp)
        wires, points = self._trials(chosen)
        low, high = np.full((2, len(wires)), np.inf), np.full((2, len(wires)), -np.inf)
        for arcs in map(self._all.select, chunks(chosen, BOXES_AT_A_TIME)):
            place = wires.searchsorted(coedges.wire[arcs.pieces.owner])
            for axis, (lows, highs) in enumerate(zip(*arcs.boxes(), strict=True)):
                np.minimum.at(low[axis], place, lows)
                np.maximum.at(high[axis], place, highs)
        faces, budget = coedges.wire_face[wires], Budget(*MOST_TRIED, self._cover.failed)
        a, b = np.concatenate(list(overlapping_boxes(low, high, faces, budget)), axis=1)
        outer, inner = np.concatenate([a, b]), np.concatenate([b, a])
        at = np.array([points.real, points.imag])[:, inner]
        boxed = ((low[:, outer] <= at) & (at <= high[:, outer])).all(axis=0)
        outer, inner = outer[boxed], inner[boxed]
        inside = self._windings(wires[outer], points[inner]) != 0
        return wires[np.array([outer[inside], inner[inside]])]

    def _trials(self, chosen: Indices) -> tuple[Indices, Points]:
        """The wires of the chosen arcs, each with the point at which it is tried.

        That lies on its longest arc, of an edge of its own if it has one.
        """
        coedges, arcs = self._coedges, self._all
        rows = arcs.pieces.owner[chosen]
        scores = np.abs(arcs.chord[chosen]) - 4 * (coedges.twin[rows] >= 0)
        trials = arcs.pieces.select(chosen[best_of_each(coedges.wire[rows], scores)])
        points = self._cover.evaluate(trials.owner, trials.at(np.array([0.4321]))[0])[0]
        return coedges.wire[trials.owner], points

    def _windings(self, wires: Indices, points: Points) -> Floats:
        """How often each wire goes round its point: the signed crossings of a ray."""
        # Complex numbers sort by real part first, which searches every wire in one call.
        keys = wires + 1j * (points / RAY).imag
        order = keys.argsort()
        keys, tried = keys[order], np.bincount(wires, minlength=len(self._coedges.wires)) > 0

        def beside(owners: Indices, low: Floats, high: Floats) -> tuple[Indices, Indices]:
            first = keys.searchsorted(owners + 1j * low)
            after = keys.searchsorted(owners + 1j * high, side="right")
            which, places = ragged_range(first, after - first)
            return which, order[places]

        owners, tails, heads = self._joints
        owners, tails, heads = owners[tried[owners]], tails[tried[owners]], heads[tried[owners]]
        levels = (tails / RAY).imag, (heads / RAY).imag
        which, asked = beside(owners, np.minimum(*levels), np.maximum(*levels))
        windings = np.zeros(len(points))
        if len(which):
            np.add.at(windings, asked, _crossed(tails[which], heads[which], points[asked]))
        arcs = self._arcs.select(tried[self._coedges.wire[self._arcs.pieces.owner]])
        low, high = arcs.boxes(1 / RAY)
        which, asked = beside(self._coedges.wire[arcs.pieces.owner], low[1], high[1])
        arcs = arcs.select(which)
        for left in reversed(range(MOST_HALVINGS)):
            # An arc passes a point outside its rhombus on the same side as its chord does.
            at = (points[asked] - arcs.start) / arcs.chord
            close = np.abs(at.imag) < np.tan(arcs.lean) * np.minimum(at.real, 1 - at.real)
            close &= (left > 0) & (arcs.lean > 0)
            crossed = _crossed(arcs.start, arcs.start + arcs.chord, points[asked])
            np.add.at(windings, asked[~close], crossed[~close])
            if not close.any():
                break
            arcs = self._cover.of(arcs.pieces.select(close).halved())
            asked = np.tile(asked[close], 2)
        return windings


def _crossed(start: Points, end: Points, points: Points) -> Floats:
    """1 or -1 where a segment crosses the ray from its point, by the way in which it does."""
    a, b = (start - points) / RAY, (end - points) / RAY
    way = (b.imag > 0).astype(float) - (a.imag > 0)
    return way * (way * (a.conj() * b).imag > 0)
