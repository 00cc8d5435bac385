"""The angle and the continuity between the two faces at each of many edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, dots, lengths, run_starts
from ..bulk import chunks, in_passes
from ..deviation.edge_curves import CurvesOnSurfaces, EdgeCurves, Placements, Representation
from ..deviation.nearest_gaps import NearestPoints
from ..geometry import Continuity, Surface
from ..geometry.evaluation.batch import Batch, join_cuts
from ..geometry.evaluation.leibniz import cross
from ..geometry.evaluation.pieces import Pieces, split
from ..geometry.surfaces.elementary import ElementarySurface
from ..geometry.surfaces.surface import is_singular
from ..precision import CONFUSION
from ..topology import Location
from ..topology.representations import PcurveRepresentation

FRACTIONS = np.array([0.02, 0.26, 0.5, 0.74, 0.98])
"""Where each piece is looked at. Its ends are left out, since a pole there has no normal."""

LEAST_PIECES = 5
"""An edge on a curved face is cut into at least this many pieces."""

END_MARGIN = 0.01
"""The share of an edge left out at each end, as in OCCT: blends run out into cusps there."""

SAME_DERIVATIVE = 1e-6
"""The share by which derivatives may differ and still be equal: files hold rounded poles."""

SAME_CURVATURE = 1e-3
"""The share by which curvatures may differ and still be equal: fits do not hold them closer."""

EDGES_AT_A_TIME = 2048


class Coedge(NamedTuple):
    """A face at an edge, in the frame of the edge's record."""

    surface: Surface
    location: Location
    representation: PcurveRepresentation | None
    """None on a plane, which is the same everywhere."""
    way: int
    """1 if the face lies to the left of the curve as seen from Su x Sv, and -1 if to the right."""


class SharedEdge(NamedTuple):
    curve: Representation
    one: Coedge
    other: Coedge
    same_parameter: bool


class DihedralAngles(NamedTuple):
    """One entry for each edge. Turns are in radians, and NaN where nothing could be measured.

    A turn is positive where the other face bends away from the first one's Su x Sv.
    """

    lowest_turn: Floats
    highest_turn: Floats
    continuity: Indices


def dihedral_angles(shared_edges: Sequence[SharedEdge], angle_tolerance: float) -> DihedralAngles:
    count = len(shared_edges)
    lowest, highest = np.full((2, count), np.nan)
    found = DihedralAngles(lowest, highest, np.zeros(count, dtype=np.intp))

    def measure(some: Indices) -> DihedralAngles:
        return _SharedEdges([shared_edges[i] for i in some.tolist()]).measure(angle_tolerance)

    with np.errstate(all="ignore"):
        for some, measured in in_passes(measure, chunks(np.arange(count), EDGES_AT_A_TIME)):
            for array, values in zip(found, measured, strict=True):
                array[some] = values
    return found


class _Coedges:
    """The first, or the second, coedge of every edge."""

    def __init__(self, coedges: Sequence[Coedge], unmatched: Mask) -> None:
        self.way = np.array([coedge.way for coedge in coedges])
        self.curved = np.array([coedge.representation is not None for coedge in coedges])
        self.elementary = np.array(
            [isinstance(coedge.surface.untrimmed, ElementarySurface) for coedge in coedges]
        )
        self._unmatched = unmatched & self.curved
        self._numbers = np.where(self.curved, self.curved.cumsum(), (~self.curved).cumsum()) - 1
        self._on_surfaces = CurvesOnSurfaces(
            [c.representation for c in coedges if c.representation]
        )
        self._planes = Batch([coedge.surface for coedge in coedges if not coedge.representation])
        self._placements = Placements([coedge.location for coedge in coedges])

    def cuts(self, low: Floats, high: Floats) -> tuple[Indices, Floats]:
        some = np.flatnonzero(self.curved & ~self._unmatched)
        if not len(some):
            return join_cuts([])
        owners, at = self._on_surfaces.cuts(self._numbers[some], low[some], high[some])
        return some[owners], at

    def derivatives(
        self, owners: Indices, t: Floats, curve: Floats, order: int
    ) -> tuple[Floats, Floats]:
        """The surface's derivatives under the `curve` at columns `t`, and the pcurve's tangent."""
        found = np.zeros((3 * order, 3, *t.shape))
        path = np.empty((2, *t.shape))
        flat, loose = ~self.curved[owners], self._unmatched[owners]
        if (matched := ~flat & ~loose).any():
            index = self._numbers[owners[matched]]
            found[..., matched], path[..., matched] = self._on_pcurves(index, t[:, matched], order)
        if loose.any():
            index = np.tile(self._numbers[owners[loose]], len(t))
            distinct, which = np.unique(index, return_inverse=True)
            points = curve[0][..., loose].reshape(3, -1)
            at = NearestPoints(self._on_surfaces, distinct).find(which, points)[1]
            for whole, part in zip(
                (found, path), self._on_pcurves(index, at[None], order), strict=True
            ):
                whole[..., loose] = part.reshape(*whole.shape[:-1], -1)
        if flat.any():
            origins = [np.zeros((1, flat.sum()))] * 2
            found[..., flat] = self._planes.evaluate(self._numbers[owners[flat]], origins, order)
        found = self._placements.place(owners, found)
        path[..., flat] = (found[1:3][..., flat] * curve[1][..., flat]).sum(axis=1)
        return found, path

    def _on_pcurves(self, index: Indices, t: Floats, order: int) -> tuple[Floats, Floats]:
        source = self._on_surfaces.source
        uv, path = source.pcurves.evaluate(index, [t], 1)
        return source.surfaces.evaluate(index, list(uv), order), path


class _SharedEdges:
    def __init__(self, shared_edges: Sequence[SharedEdge]) -> None:
        self._curves = EdgeCurves([shared.curve for shared in shared_edges])
        unmatched = np.array([not shared.same_parameter for shared in shared_edges])
        self._one = _Coedges([shared.one for shared in shared_edges], unmatched)
        self._other = _Coedges([shared.other for shared in shared_edges], unmatched)
        self._coedges = self._one, self._other

    def _pieces(self) -> Pieces:
        curves = self._curves
        margin = END_MARGIN * (curves.high - curves.low)
        low, high = curves.low + margin, curves.high - margin
        pieces = split(low, high, join_cuts([coedge.cuts(low, high) for coedge in self._coedges]))
        least = np.where(self._one.curved | self._other.curved, LEAST_PIECES, 1)
        return pieces.divided(-(-least // np.bincount(pieces.owner))[pieces.owner])

    def measure(self, angle_tolerance: float) -> DihedralAngles:
        pieces = self._pieces()
        owners, t = pieces.owner, pieces.at(FRACTIONS)
        heads = run_starts(owners)
        curve = self._curves.evaluate(owners, t, 1)
        one, other = (_normals(c.derivatives(owners, t, curve, 1)[0]) for c in self._coedges)
        other *= -(self._one.way * self._other.way)[owners]
        axis = cross(one, other)
        turns = np.arctan2(lengths(axis), dots(one, other))
        turns = np.copysign(turns, dots(axis, curve[1]) * self._one.way[owners])
        lowest = np.fmin.reduceat(np.fmin.reduce(turns, axis=0), heads)
        highest = np.fmax.reduceat(np.fmax.reduce(turns, axis=0), heads)

        continuity = np.zeros(len(heads), dtype=np.intp)
        tangent = np.maximum(-lowest, highest) <= angle_tolerance
        if (some := tangent[owners]).any():
            continuity[tangent] = Continuity.CN
            orders = self._continuity(owners[some], t[:, some], curve[..., some], one[..., some])
            orders[np.isnan(turns[:, some])] = Continuity.CN
            np.minimum.at(continuity, owners[some], orders.min(axis=0))
        return DihedralAngles(lowest, highest, continuity)

    def _continuity(self, owners: Indices, t: Floats, curve: Floats, normal: Floats) -> Indices:
        """The continuity at each point of tangent edges.

        Surfaces that touch along a curve agree in every normal curvature if they agree in one
        across it (Pegna and Wolter's linkage curve theorem, 1992).
        """
        across = cross(normal, curve[1])
        across /= lengths(across)
        slopes, bends, curvatures = [], [], []
        for coedge, inward in zip(self._coedges, (1, -1), strict=True):
            derivatives, path = coedge.derivatives(owners, t, curve, 2)
            step = np.array([-path[1], path[0]]) * (inward * coedge.way[owners] / lengths(path))
            by_u, by_v = derivatives[1:3]
            slopes.append(by_u * step[0] + by_v * step[1])
            bends.append(_second_derivative(derivatives, step))
            own = cross(by_u, by_v)
            step = np.array([dots(cross(across, by_v), own), dots(cross(by_u, across), own)])
            curvatures.append(dots(_second_derivative(derivatives, step / dots(own, own)), normal))
        largest = np.maximum(*np.abs(curvatures))
        g2 = np.abs(curvatures[0] - curvatures[1]) <= SAME_CURVATURE * largest + CONFUSION
        speed = lengths(slopes[0])
        c1 = lengths(slopes[0] - slopes[1]) <= SAME_DERIVATIVE * speed
        c2 = lengths(bends[0] - bends[1]) <= SAME_DERIVATIVE * (lengths(bends[0]) + speed)
        analytic = (self._one.elementary & self._other.elementary)[owners]
        return np.select(
            [g2 & c1 & c2 & analytic, g2 & c1 & c2, g2, c1],
            [Continuity.CN, Continuity.C2, Continuity.G2, Continuity.C1],
            Continuity.G1,
        )


def _normals(derivatives: Floats) -> Floats:
    """Unit normals; NaN at singular points."""
    normals = cross(by_u := derivatives[1], by_v := derivatives[2])
    return normals / np.where(is_singular(normals, by_u, by_v), np.nan, lengths(normals))


def _second_derivative(derivatives: Floats, step: Floats) -> Floats:
    du, dv = step
    return derivatives[3] * (du * du) + derivatives[4] * (2 * du * dv) + derivatives[5] * (dv * dv)
