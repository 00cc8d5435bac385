"""Measures an indexed model in batches, and fills in its columns."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats, Indices, dots, lengths, truths
from ..bulk import slices
from ..deviation.curve_to_face import CurveFacePairs, Deviations
from ..deviation.edge_curves import INFINITE_REACH, CurvesOnSurfaces, EdgeCurves
from ..deviation.lengths import measure_lengths
from ..geometry import Frame, Plane
from ..geometry.curves.on_surface import CurveOnSurfaceStack
from ..geometry.evaluation.batch import CHUNK_POINTS, Batch
from ..precision import EPSILON
from ..topology.coedges import Coedges
from ..topology.kinds import REVERSED
from ..topology.uv.pcurves import Pcurves
from .borders import Borders
from .findings import Finding
from .indexed_model import IndexedModel
from .vertex_gaps import CurveEnds, VertexGaps, vertex_point

ROUNDING = 64 * EPSILON
"""The share of a coordinate that 15 digits in a file and the arithmetic here may lose."""

SAMPLES = np.linspace(0, 1, 5)[:, None]
"""Where each edge is sampled for the size of the part."""

_NO_SURFACE = Plane(Frame())


class Measurements:
    """Each curve and surface is loaded into one batch, which all the measurements share.

    `curves` are those of the edges' records, by `IndexedModel.number`, and `samples`, of shape
    (3, 5, curves), has evenly spaced points of each. `surfaces` are those of the faces' records.
    """

    def __init__(self, model: IndexedModel, progress: Callable[[float], None]) -> None:
        self.border_findings: list[Finding] | None = None
        coedges = model.table.coedges
        numbers = model.number[coedges.columns.record]
        with np.errstate(all="ignore"):
            self.curves = curves = EdgeCurves(
                list(filter(None, model.references)), coedges.locations
            )
            self.surfaces = Batch([face.surface or _NO_SURFACE for face in coedges.faces])
            source: Any = curves.source
            pcurves = Pcurves(coedges, INFINITE_REACH, lambda rows: source.select(numbers[rows]))
            model.vertex_gaps = VertexGaps(
                model.table.edge_columns.table.children,
                self._measure_curves(model),
                self._measure_coedges(model, pcurves, progress),
            )
            self.size = self._size(model)
            model.worst, model.distances = _worst_uses(model)
            self.borders = Borders(pcurves, curves, numbers)

    def _measure_curves(self, model: IndexedModel) -> CurveEnds:
        curves, known, count = self.curves, model.has_reference, len(model.records)
        found = measure_lengths(curves)
        at = curves.low + SAMPLES * (curves.high - curves.low)
        self.samples = samples = curves.points(np.arange(len(curves)), at)
        model.rounding, model.reach = np.zeros((2, count))
        model.rounding[known] = ROUNDING * _finite(np.abs(samples).max(axis=(0, 1)))
        model.lengths, model.kinks = np.full(count, np.nan), np.zeros((5, count))
        model.lengths[known] = _finite_or_nan(found.length)
        if len(bent := found.kink.nonzero()[0]):
            t = found.kink_parameter[bent]
            model.kinks[:, known.nonzero()[0][bent]] = found.kink[bent], t, *curves.points(bent, t)
        if np.count_nonzero(pole := model.degenerated & ~model.has_curve):
            model.lengths[pole] = model.kinks[0, pole] = 0.0
            poles = [n for n in (pole & known).nonzero()[0].tolist() if model.records[n].children]
            points = np.array([vertex_point(model.records[n].children[0]) for n in poles])
            away = samples[..., model.number[poles]] - points.reshape(-1, 3).T[:, None]
            model.reach[poles] = _finite(lengths(away)).max(axis=0)
        ends = np.where(curves.first > curves.last, samples[:, ::-4], samples[:, ::4])
        owners = model.has_curve.nonzero()[0]
        return CurveEnds(curves, ends, model.number[owners], owners)

    def _size(self, model: IndexedModel) -> float:
        usable = np.isfinite(self.samples).all(axis=(0, 1)) & ~self.curves.infinite
        numbers, table = model.number[model.record], model.table
        edges = np.append(usable, False)[numbers].nonzero()[0]
        if not len(edges):
            return 0.0
        placements = table.locations.placements(table.edge_columns.location[edges])
        low, high = np.inf, -np.inf
        for some in slices(len(edges), CHUNK_POINTS // len(SAMPLES)):
            points = self.samples.take(numbers[edges[some]], axis=-1)
            points = placements.place(some, points[None]).reshape(3, -1)
            low, high = np.minimum(low, points.min(axis=1)), np.maximum(high, points.max(axis=1))
        return math.hypot(*np.subtract(high, low))

    def _measure_coedges(
        self, model: IndexedModel, pcurves: Pcurves, progress: Callable[[float], None]
    ) -> CurveEnds:
        coedges, stored = pcurves.coedges, pcurves.stored
        record, count = coedges.columns.record, len(coedges)
        measured = (model.has_reference & ~model.degenerated)[record]
        paired = truths([bool(item and item.reversed_pcurve) for item in coedges.stored])
        model.has_spare = paired & measured & ~((coedges.twin >= 0) & coedges.bounding)
        model.pcurve_number = np.where(stored, stored.cumsum() - 1, -1)
        rows, spares = stored.nonzero()[0], model.has_spare.nonzero()[0]
        on_surfaces = self._on_surfaces(pcurves, rows, paired[rows].nonzero()[0], spares)

        used = (measured & (stored | coedges.on_plane[coedges.face])).nonzero()[0]
        both, flat = np.concatenate([used, spares]), (~stored[used]).nonzero()[0]
        table = np.empty((4, len(both)), dtype=np.intp)
        table[0], table[3] = model.number[record[both]], model.same_parameter[record[both]]
        table[1] = np.concatenate([model.pcurve_number[used], len(rows) + np.arange(len(spares))])
        table[2] = -1
        table[2, flat], table[3, flat] = np.arange(len(flat)), True
        pairs = CurveFacePairs.of(self.curves, on_surfaces, table, _planes(coedges, used[flat]))
        distance, parameter, complete = pairs.measure(progress)

        distance = _finite_or_nan(distance)
        model.deviations = Deviations(np.full(count, np.nan), np.zeros(count), np.ones(count, bool))
        for column, found in zip(model.deviations, (distance, parameter, complete), strict=True):
            column[used] = found[: len(used)]
        model.spare = np.full(count, np.nan)
        model.spare[spares] = distance[len(used) :]
        numbers = np.arange(len(on_surfaces))
        ends = on_surfaces.points(numbers, np.array([on_surfaces.first, on_surfaces.last]))
        model.peaks = np.zeros((3, count))
        model.peaks[:, used] = self.curves.points(table[0, : len(used)], parameter[: len(used)])
        return CurveEnds(on_surfaces, ends, numbers[: len(rows)], record[rows])

    def _on_surfaces(
        self, pcurves: Pcurves, rows: Indices, seams: Indices, spares: Indices
    ) -> CurvesOnSurfaces:
        """The stored pcurves of `rows`, of which `seams` have two, and the others of `spares`."""
        coedges = pcurves.coedges
        items: list[Any] = list(filter(None, coedges.stored))
        for place in seams[coedges.orientation[rows[seams]] == REVERSED].tolist():
            items[place] = items[place].other_side()
        batch = pcurves.batch.select(rows)
        if len(spares):
            others = [items[place].other_side() for place in rows.searchsorted(spares).tolist()]
            batch = batch.joined(Batch([item.pcurve for item in others]))
            items, rows = items + others, np.concatenate([rows, spares])
        source = CurveOnSurfaceStack.of(batch, self.surfaces.select(coedges.face[rows]))
        return CurvesOnSurfaces(items, coedges.locations, source)


def _planes(coedges: Coedges, rows: Indices) -> Floats:
    """Shape (4, M): the normals of the rows' planes as their edges see them, and the heights."""
    if not len(rows):
        return np.empty((4, 0))
    locations, seats = coedges.locations, coedges.seat[rows]
    axes = coedges.plane_axes(rows)[::3, :, None]
    origin, normal = locations.placements(seats).place(slice(None), axes)[:, :, 0]
    normal = normal / locations.scales(seats)
    return np.concatenate([normal, dots(normal, origin)[None]])


def _worst_uses(model: IndexedModel) -> tuple[Indices, Floats]:
    _, rows, edges = model.table.placed
    distances = model.deviations.distance[rows]
    largest, worst = np.full(model.table.edge_count, -1.0), np.full(model.table.edge_count, -1)
    np.maximum.at(largest, edges, np.fmax(distances, -1.0))
    uses = (distances == largest[edges]).nonzero()[0][::-1]  # Of equal ones, the first counts.
    worst[edges[uses]] = uses
    return worst, np.where(worst >= 0, largest * model.scale, np.nan)


def _finite(numbers: Floats) -> Floats:
    return numbers if np.isfinite(numbers).all() else np.nan_to_num(numbers)


def _finite_or_nan(numbers: Floats) -> Floats:
    return np.where(np.isfinite(numbers), numbers, np.nan)
