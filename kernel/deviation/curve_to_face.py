"""How far the curves of many edges stray from their faces."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..bulk import chunks, in_passes
from ..geometry.evaluation.pieces import Pieces
from ..geometry.surfaces.elementary import Plane
from ..geometry.vectors import dot
from ..topology.location import Location
from ..topology.representations import PcurveRepresentation
from .edge_curves import CurvesOnSurfaces, EdgeCurves, Representation
from .gaps import GapFunction, largest_gaps
from .grading import smooth_pieces
from .nearest_gaps import NearestPoints, gap_to_nearest, largest_gaps_both_ways

PROBES_AT_A_TIME = 4096
"""Bounds the memory of a pass, and the time between two reports of progress."""


class Deviations(NamedTuple):
    """One entry a probe."""

    distance: Floats
    """NaN where nothing could be measured."""
    parameter: Floats
    complete: Mask
    """False where the distance is only a lower bound."""


class CurveFacePairs:
    """Pairs of a curve and a face to hold it against. Add them all, then measure once.

    The locations of a pair must be relative to one frame, such as the edge's.
    """

    def __init__(self) -> None:
        self._curves: list[Representation] = []
        self._traces: list[PcurveRepresentation] = []
        self._planes = array("d")
        """Four numbers a plane: its normal, and its height along that."""
        self._rows = array("q")
        """Four numbers a probe: curve, trace, plane, and whether parameters correspond."""

    def __len__(self) -> int:
        return len(self._rows) // 4

    def add_curve(self, reference: Representation) -> int:
        """The number by which probes name this curve."""
        self._curves.append(reference)
        return len(self._curves) - 1

    def add_trace(self, stored: PcurveRepresentation) -> int:
        """The number by which a probe names this pcurve. A reversed pcurve is not looked at."""
        self._traces.append(stored)
        return len(self._traces) - 1

    def against_trace(self, curve: int, trace: int, same_parameter: bool = True) -> int:
        """A probe of |C(t) - S(p(t))|; without `same_parameter`, of the nearest points."""
        self._rows.extend((curve, trace, -1, same_parameter))
        return len(self._rows) // 4 - 1

    def against_plane(self, curve: int, plane: Plane, location: Location) -> int:
        """A probe of the distance from a plane."""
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
    def traces(self) -> CurvesOnSurfaces:
        return CurvesOnSurfaces(self._traces)

    @cached_property
    def _table(self) -> Indices:
        return np.array(self._rows, dtype=np.intp).reshape(-1, 4).T.copy()

    @cached_property
    def _plane_table(self) -> Floats:
        return np.array(self._planes).reshape(-1, 4).T.copy()

    def points(self, probes: Indices, t: Floats) -> Floats:
        """Shape (3, M): points on the probes' curves."""
        return self.curves.points(self._table[0, probes], t)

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
        curve, trace, _, matched = self._table
        straight = self.curves.straight[curve] & (matched > 0)
        straight[trace >= 0] &= self.traces.straight[trace[trace >= 0]]
        for search, chosen, step in (
            (self._at_ends, straight, 8 * PROBES_AT_A_TIME),
            (self._at_equal_parameters, ~straight & (matched > 0), PROBES_AT_A_TIME),
            (self._at_nearest_points, matched == 0, PROBES_AT_A_TIME // 16),
        ):
            yield from ((search, some) for some in chunks(np.flatnonzero(chosen), step))

    def _gap(self, probes: Indices) -> GapFunction:
        curves, traces, planes, _ = self._table[:, probes]

        def gap(owners: Indices, t: Floats) -> tuple[Floats, Floats]:
            points = self.curves.evaluate(curves[owners], t)[0]
            traced = traces[owners] >= 0
            if traced.all():
                return points - self.traces.evaluate(traces[owners], t)[0], points
            plane = self._plane_table.take(planes[owners], axis=1)
            heights = np.einsum("ckm,cm->km", points, plane[:3]) - plane[3]
            vectors = heights * plane[:3, None]
            if traced.any():
                there = self.traces.evaluate(traces[owners[traced]], t[:, traced])[0]
                vectors[..., traced] = points[..., traced] - there
            return vectors, points

        return gap

    def _range(self, probes: Indices) -> tuple[Floats, Floats]:
        curves = self._table[0, probes]
        return self.curves.low[curves], self.curves.high[curves]

    def _at_ends(self, probes: Indices) -> tuple[Floats, Floats, Mask]:
        """Between two straight things the gap is convex, so it peaks at an end."""
        ends, everyone = np.array(self._range(probes)), np.arange(len(probes))
        distances = np.linalg.norm(self._gap(probes)(everyone, ends)[0], axis=0)
        rows = distances.argmax(axis=0)
        return distances[rows, everyone], ends[rows, everyone], np.isfinite(distances).all(axis=0)

    def pieces(self, probes: Indices) -> Pieces:
        """The curves' ranges, cut wherever a curve, a pcurve or the surface changes piece."""
        return self._smooth_pieces(probes)[0]

    def _smooth_pieces(self, probes: Indices) -> tuple[Pieces, Mask]:
        curves, traces, _, matched = self._table[:, probes]
        followed = [(self.curves, curves), (self.traces, np.where(matched > 0, traces, -1))]
        return smooth_pieces(self.curves.ranges(curves), followed)

    def _at_equal_parameters(self, probes: Indices) -> tuple[Floats, Floats, Mask]:
        curves, traces = self._table[:2, probes]
        degrees, traced = self.curves.degrees[curves], traces >= 0
        degrees[traced] = np.maximum(degrees[traced], self.traces.degrees[traces[traced]])
        pieces, smooth = self._smooth_pieces(probes)
        distances, at, complete = largest_gaps(self._gap(probes), pieces, degrees)
        return distances, at, complete & smooth

    def _at_nearest_points(self, probes: Indices) -> tuple[Floats, Floats, Mask]:
        return largest_gaps_both_ways(*self._nearest_points(probes))

    def _nearest_points(self, probes: Indices) -> tuple[NearestPoints, NearestPoints]:
        curves, traces = self._table[:2, probes]
        return NearestPoints(self.curves, curves), NearestPoints(self.traces, traces)

    def gaps(self, probe: int, t: Floats) -> Floats:
        """One probe's gap at parameters of shape (N,)."""
        probes, owners = np.array([probe]), np.zeros(len(t), dtype=np.intp)
        with np.errstate(all="ignore"):
            matched = self._table[3, probe]
            gap = self._gap(probes) if matched else gap_to_nearest(*self._nearest_points(probes))
            return np.linalg.norm(gap(owners, t[None])[0][:, 0], axis=0)
