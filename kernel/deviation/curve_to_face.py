"""How far edges stray from their faces (`GeomLib_CheckCurveOnSurface`), for many at once."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, lengths
from ..bulk import chunks, in_passes
from ..geometry import Plane
from ..geometry.evaluation.pieces import Pieces
from ..geometry.vectors import dot
from ..topology import Location
from ..topology.representations import PcurveRepresentation
from .edge_curves import CurvesOnSurfaces, EdgeCurves, Representation
from .gaps import GapFunction, largest_gaps
from .grading import smooth_pieces
from .nearest_gaps import NearestPoints, gap_to_nearest, largest_gaps_both_ways

PAIRS_AT_A_TIME = 4096
"""Bounds the memory of a pass, and the time between two reports of progress."""


class Deviations(NamedTuple):
    """One entry for each pair."""

    distance: Floats
    """NaN where nothing could be measured."""
    parameter: Floats
    complete: Mask
    """False where the distance is only a lower bound."""


class CurveFacePairs:
    """Pairs of a curve and a face to compare it with. Add them all, then measure once.

    The locations of a pair must be relative to one frame, such as the edge's.
    """

    def __init__(self) -> None:
        self._curves: list[Representation] = []
        self._pcurves: list[PcurveRepresentation] = []
        self._planes = array("d")
        """Four numbers a plane: its normal, and its height along that."""
        self._rows = array("q")
        """Four numbers a pair: curve, pcurve, plane, and whether parameters correspond."""

    @classmethod
    def of(
        cls, curves: EdgeCurves, pcurves: CurvesOnSurfaces, table: Indices, planes: Floats
    ) -> CurveFacePairs:
        """All at once. `table` and `planes` have a column of four numbers for each, as above."""
        pairs = cls()
        pairs.curves, pairs.pcurves, pairs._table, pairs._plane_table = (
            curves,
            pcurves,
            table,
            planes,
        )
        return pairs

    def __len__(self) -> int:
        return self._table.shape[1]

    def add_curve(self, reference: Representation) -> int:
        """The number by which pairs name this curve."""
        self._curves.append(reference)
        return len(self._curves) - 1

    def add_pcurve(self, stored: PcurveRepresentation) -> int:
        """The number by which a pair names this pcurve. A reversed pcurve is not looked at."""
        self._pcurves.append(stored)
        return len(self._pcurves) - 1

    def against_pcurve(self, curve: int, pcurve: int, same_parameter: bool = True) -> int:
        """Adds a pair that measures |C(t) - S(p(t))|; without `same_parameter`, nearest points."""
        self._rows.extend((curve, pcurve, -1, same_parameter))
        return len(self._rows) // 4 - 1

    def against_plane(self, curve: int, plane: Plane, location: Location) -> int:
        """Adds a pair that measures the distance from a plane."""
        origin, _, _, normal = plane.frame.vectors
        if location.factors:
            transform = location.transform
            origin, normal = transform.move_point(origin), transform.turn_direction(normal)
        self._rows.extend((curve, -1, len(self._planes) // 4, True))
        self._planes.extend((*normal, dot(normal, origin)))
        return len(self._rows) // 4 - 1

    @cached_property
    def curves(self) -> EdgeCurves:
        return EdgeCurves(self._curves)

    @cached_property
    def pcurves(self) -> CurvesOnSurfaces:
        return CurvesOnSurfaces(self._pcurves)

    @cached_property
    def _table(self) -> Indices:
        return np.array(self._rows, dtype=np.intp).reshape(-1, 4).T.copy()

    @cached_property
    def _plane_table(self) -> Floats:
        return np.array(self._planes).reshape(-1, 4).T.copy()

    def measure(self, progress: Callable[[float], None] | None = None) -> Deviations:
        count = len(self)
        found = Deviations(np.full(count, np.nan), np.zeros(count), np.zeros(count, dtype=bool))
        done = 0
        with np.errstate(all="ignore"):
            for search, some in self._passes():
                for part, measured in in_passes(search, [some]):
                    for column, values in zip(found, measured, strict=True):
                        column[part] = values
                done += len(some)
                if progress:
                    progress(done / count)
        return found

    def _passes(self) -> Iterator[tuple[Callable[[Indices], tuple[Floats, Floats, Mask]], Indices]]:
        curve, pcurve, _, matched = self._table
        straight = self.curves.straight[curve] & (matched > 0)
        straight[pcurve >= 0] &= self.pcurves.straight[pcurve[pcurve >= 0]]
        for search, chosen, step in (
            (self._at_ends, straight, 8 * PAIRS_AT_A_TIME),
            (self._at_equal_parameters, ~straight & (matched > 0), PAIRS_AT_A_TIME),
            (self._at_nearest_points, matched == 0, PAIRS_AT_A_TIME // 16),
        ):
            yield from ((search, some) for some in chunks(chosen.nonzero()[0], step))

    def _gap(self, pairs: Indices) -> GapFunction:
        curves, pcurves, planes, _ = self._table[:, pairs]

        def gap(owners: Indices, t: Floats) -> tuple[Floats, Floats]:
            points = self.curves.evaluate(curves[owners], t)[0]
            some = (pcurves[owners] >= 0).nonzero()[0]
            if len(some) == len(owners):
                return points - self.pcurves.evaluate(pcurves[owners], t)[0], points
            plane = self._plane_table.take(planes[owners], axis=1)
            heights = np.einsum("ckm,cm->km", points, plane[:3]) - plane[3]
            vectors = heights * plane[:3, None]
            if len(some):
                there = self.pcurves.evaluate(pcurves[owners[some]], t.take(some, axis=1))[0]
                vectors[..., some] = points.take(some, axis=2) - there
            return vectors, points

        return gap

    def _range(self, pairs: Indices) -> tuple[Floats, Floats]:
        curves = self._table[0, pairs]
        return self.curves.low[curves], self.curves.high[curves]

    def _at_ends(self, pairs: Indices) -> tuple[Floats, Floats, Mask]:
        """Between two straight things the gap is convex, so it peaks at an end."""
        ends, everyone = np.array(self._range(pairs)), np.arange(len(pairs))
        distances = lengths(self._gap(pairs)(everyone, ends)[0])
        rows = distances.argmax(axis=0)
        return (
            distances[rows, everyone],
            ends[rows, everyone],
            np.isfinite(distances[0] + distances[1]),
        )

    def pieces(self, pairs: Indices) -> Pieces:
        """The curves' ranges, cut wherever a curve, a pcurve or the surface changes piece."""
        return self._smooth_pieces(pairs)[0]

    def _smooth_pieces(self, pairs: Indices) -> tuple[Pieces, Mask]:
        curves, pcurves, _, matched = self._table[:, pairs]
        followed = [(self.curves, curves), (self.pcurves, np.where(matched > 0, pcurves, -1))]
        return smooth_pieces(self.curves.ranges(curves), followed)

    def _at_equal_parameters(self, pairs: Indices) -> tuple[Floats, Floats, Mask]:
        curves, pcurves = self._table[:2, pairs]
        degrees, some = self.curves.degrees[curves], pcurves >= 0
        degrees[some] = np.maximum(degrees[some], self.pcurves.degrees[pcurves[some]])
        pieces, smooth = self._smooth_pieces(pairs)
        distances, at, complete = largest_gaps(self._gap(pairs), pieces, degrees)
        return distances, at, complete & smooth

    def _at_nearest_points(self, pairs: Indices) -> tuple[Floats, Floats, Mask]:
        return largest_gaps_both_ways(*self._nearest_points(pairs))

    def _nearest_points(self, pairs: Indices) -> tuple[NearestPoints, NearestPoints]:
        curves, pcurves = self._table[:2, pairs]
        return NearestPoints(self.curves, curves), NearestPoints(self.pcurves, pcurves)

    def gaps(self, pair: int, t: Floats) -> Floats:
        """One pair's gap at parameters of shape (N,)."""
        pairs, owners = np.array([pair]), np.zeros(len(t), dtype=np.intp)
        with np.errstate(all="ignore"):
            matched = self._table[3, pair]
            gap = self._gap(pairs) if matched else gap_to_nearest(*self._nearest_points(pairs))
            return np.linalg.norm(gap(owners, t[None])[0][:, 0], axis=0)
