"""Measures an indexed model in batches, and stores each result on its edge or coedge."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deviation.edge_curves import Placements
from ..deviation.lengths import measure_lengths
from ..precision import EPSILON
from .borders import Borders
from .indexed_model import IndexedModel
from .vertex_gaps import CurveEnds, VertexGaps, vertex_point

ROUNDING = 64 * EPSILON
"""The share of a coordinate that 15 digits in a file and the arithmetic here may lose."""

SAMPLES = np.linspace(0, 1, 5)[:, None]
"""Where each edge is sampled for the size of the part."""


class Measurements:
    """`uv` and `speeds`, of shape (2, 2, pcurves): u and v, and |Su| and |Sv|, at each end.

    `peaks`, of shape (pairs, 3), has the point of the curve at which each gap is largest.
    `samples`, of shape (3, 5, curves), has evenly spaced points of each edge's record.
    """

    def __init__(self, model: IndexedModel, progress: Callable[[float], None]) -> None:
        self._model = model
        with np.errstate(all="ignore"):
            curves, pcurves = self._read_curves(), self._read_coedges(progress)
            gaps = VertexGaps(list(model.edge_data), curves, pcurves)
            numbers = np.array([coedge.edge_data.number for coedge in model.rows], dtype=np.intp)
            self.borders = Borders(model.table.coedges, model.pairs.curves, numbers)
        for edge_data in model.edge_data.values():
            edge_data.vertex_gaps = gaps
        meshed = any(face.triangulation for face in model.table.coedges.faces)
        self.curves = model.pairs.curves if meshed else None
        """The edges' curves, by `EdgeData.number`; kept only for the check of meshes."""
        del model.pairs  # Their arrays are a fifth of a large model's memory.

    def _read_curves(self) -> CurveEnds:
        model, curves = self._model, self._model.pairs.curves
        found = measure_lengths(curves)
        at = curves.low + SAMPLES * (curves.high - curves.low)
        points = curves.points(np.arange(len(curves)), np.vstack([at, found.kink_parameter]))
        self.samples = samples = points[:, :-1]
        self.size = self._size(samples)
        rounding = (ROUNDING * np.nan_to_num(np.abs(samples).max(axis=(0, 1)))).tolist()
        lengths, kinks = _or_none(found.length), found.kink.tolist()
        for edge_data in model.edge_data.values():
            number, record = edge_data.number, edge_data.record
            if number >= 0:
                edge_data.rounding, edge_data.length = rounding[number], lengths[number]
                if kinks[number]:
                    parameter = float(found.kink_parameter[number])
                    edge_data.kink = kinks[number], parameter, tuple(points[:, -1, number].tolist())
            if record.degenerated and not edge_data.curve:
                edge_data.length, edge_data.kink = 0.0, None
                if edge_data.reference and record.children:
                    away = samples[..., number].T - vertex_point(record.children[0])
                    edge_data.reach = float(np.nan_to_num(np.linalg.norm(away, axis=1)).max())
        ends = np.where(curves.first > curves.last, samples[:, [-1, 0]], samples[:, [0, -1]])
        owners: list[Any] = [edge_data for edge_data in model.edge_data.values() if edge_data.curve]
        return CurveEnds(
            curves,
            ends,
            [edge_data.number for edge_data in owners],
            [edge_data.curve for edge_data in owners],
            [edge_data.position for edge_data in owners],
        )

    def _size(self, samples: Floats) -> float:
        curves = self._model.pairs.curves
        usable = (np.isfinite(samples).all(axis=(0, 1)) & ~curves.infinite).tolist()
        edges = [
            e for e in self._model.edges if e.edge_data.number >= 0 and usable[e.edge_data.number]
        ]
        if not edges:
            return 0.0
        points = samples[..., [placed.edge_data.number for placed in edges]]
        placements = Placements([placed.edge.location for placed in edges])
        points = placements.place(np.arange(len(edges)), points[None])[0].reshape(3, -1)
        return math.hypot(*(points.max(axis=1) - points.min(axis=1)))

    def _read_coedges(self, progress: Callable[[float], None]) -> CurveEnds:
        pairs = self._model.pairs
        found = pairs.measure(progress)
        self.peaks = pairs.points(np.arange(len(pairs)), found.parameter).T.copy()
        distances = _or_none(found.distance)
        parameters, complete = found.parameter.tolist(), found.complete.tolist()
        self.uv, derivatives = pairs.pcurves.ends()
        self.speeds = np.linalg.norm(derivatives[1:], axis=1)
        with_pcurve: list[Any] = []
        for face_coedges in self._model.face_coedges.values():
            for coedge in face_coedges:
                pair = coedge.pair
                if pair < 0:
                    coedge.distance, coedge.complete = None, True
                else:
                    coedge.distance, coedge.complete = distances[pair], complete[pair]
                    coedge.parameter = parameters[pair]
                if coedge.spare_pair >= 0:
                    coedge.spare = distances[coedge.spare_pair]
                if coedge.pcurve_number >= 0:
                    with_pcurve.append(coedge)
        return CurveEnds(
            pairs.pcurves,
            derivatives[0].copy(),
            [coedge.pcurve_number for coedge in with_pcurve],
            [coedge.stored for coedge in with_pcurve],
            [coedge.edge_data.position for coedge in with_pcurve],
        )


def _or_none(numbers: Floats) -> list[float | None]:
    return np.where(np.isfinite(numbers), numbers, None).tolist()  # type: ignore[call-overload]
