"""Raises and lowers tolerances to fit the geometry (`BRepLib::UpdateTolerances`)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, truths
from ...inspection.indexed_model import IndexedModel
from ...inspection.measurements import ROUNDING
from ...inspection.thresholds import HEADROOM
from ...inspection.vertex_gaps import vertex_point
from ...precision import CONFUSION
from ...topology.representations import PointOnSurface
from .lowering_limits import Needs

MARGIN = 1.05
"""A tolerance is set this far above its gap, so that no other program's search finds a larger."""

SLACK = 1.25
"""A tolerance within this factor above its new value is not lowered."""


class Tolerances(NamedTuple):
    """One for each record of a model, in an order that the model of a copy has too."""

    edges: Floats
    vertices: Floats
    faces: Floats

    @staticmethod
    def of(model: IndexedModel) -> Tolerances:
        """Those that the records have now."""
        return Tolerances(*(np.array([r.tolerance for r in own], float) for own in _records(model)))

    def store(self, model: IndexedModel, old: Tolerances) -> None:
        """Writes those that differ from `old`."""
        for records, was, now in zip(_records(model), old, self, strict=True):
            for position in np.flatnonzero((was < now) | (was > now)).tolist():
                records[position].tolerance = now.item(position)


def _records(model: IndexedModel) -> tuple[list[Any], ...]:
    vertices = model.table.edge_columns.table.children.shapes.table.items
    return model.records, vertices, model.table.coedges.faces


def ends_of(model: IndexedModel) -> tuple[Indices, Indices]:
    """For each row of `model.vertex_gaps`, the positions of the records of its edge and vertex."""
    children = model.table.edge_columns.table.children
    return np.arange(len(children.size)).repeat(children.size), children.shapes.record


def record_scales(model: IndexedModel) -> Floats:
    """For each edge's record, the most that a location multiplies its lengths by."""
    return largest_of(len(model.records), model.record, model.scale)


def largest_of(count: int, owners: Indices, values: Floats) -> Floats:
    """For each of `count` owners, the largest of its values that are numbers, or 0."""
    largest = np.zeros(count)
    np.fmax.at(largest, owners, values)
    return largest


def fitted_tolerances(
    model: IndexedModel, old: Tolerances, chosen: Mask, needs: Needs, bound: float
) -> Tolerances:
    """For the chosen edges' records, their vertices and faces, with face <= edge <= vertex."""
    (edge, vertex), coedges, scales = ends_of(model), model.table.coedges, record_scales(model)
    edge_records, vertex_records, _ = _records(model)
    count, rounding = len(vertex_records), model.rounding * scales

    def at_vertices(values: Floats) -> Floats:
        return largest_of(count, vertex, values)

    _wish_stored_points(model, needs, scales)
    required, wished = (
        np.array([known.get(record, 0.0) for record in vertex_records])
        for known in (needs.required, needs.wished)
    )
    from_curve = model.vertex_gaps.from_curve
    gaps = np.maximum.reduce([from_curve, model.vertex_gaps.from_pcurves, model.reach[edge]])
    required = np.maximum(required, at_vertices(gaps * scales[edge]))
    # What a vertex and an edge covered together, the vertex may cover alone.
    together = (old.vertices + at_vertices(old.edges[edge])) * HEADROOM + at_vertices(
        rounding[edge]
    )
    limits = np.maximum(bound, together)
    unsure, beyond = _unsure(model), required > limits
    kept_edges = unsure | _among(edge_records, needs.kept)
    kept_edges[edge[beyond[vertex]]] = True
    kept_vertices = beyond | _among(vertex_records, needs.kept)
    kept_vertices[vertex[unsure[edge]]] = True

    distances = np.fmax(model.deviations.distance, model.spare)
    gaps = largest_of(len(scales), coedges.columns.record, distances) * scales
    fitted = _fitted(old.edges, gaps, rounding, np.where(kept_edges, old.edges, 0.0), bound)
    edges = np.where(chosen, fitted, old.edges)

    lowest = np.where(kept_vertices, old.vertices, np.minimum(old.vertices, MARGIN * wished))
    lowest = np.maximum(lowest, at_vertices(edges[edge]))
    fitted = _fitted(old.vertices, required, at_vertices(rounding[edge]), lowest, limits)
    fitted = np.where(lowest > old.vertices * HEADROOM, np.maximum(fitted, lowest), fitted)
    vertices = np.where(at_vertices(chosen[edge].astype(float)) > 0, fitted, old.vertices)
    # OCCT allows nothing for rounding between a vertex and the end of a 3D curve.
    allowed = np.maximum(np.maximum(vertices[vertex], edges[edge]), CONFUSION)
    missed = chosen[edge] & (allowed < from_curve) & (from_curve <= limits[vertex])
    widest = at_vertices(from_curve * missed)
    vertices = np.where(widest > 0, np.minimum(MARGIN * widest, limits), vertices)

    faces, rows = old.faces.copy(), chosen[coedges.columns.record]
    least = np.maximum(edges[coedges.columns.record[rows]], CONFUSION)
    np.minimum.at(faces, coedges.face[rows], least)
    return Tolerances(edges, vertices, faces)


def padded_tolerances(
    model: IndexedModel, old: Tolerances, chosen: Mask, bound: float
) -> Tolerances:
    """With room for rounding where a chosen record's gap is its tolerance, give or take that.

    Another program's arithmetic, or the 15 digits of a file, may put such a gap on either side.
    """
    (edge, vertex), scales = ends_of(model), record_scales(model)
    room, count = _rounding(model, scales), len(old.vertices)

    def wanted(gaps: Floats, allowed: Floats, room: Floats) -> Floats:
        close = (gaps > allowed - room) & (gaps <= allowed * HEADROOM + room)
        return (gaps + 2 * room) * (close & (gaps > CONFUSION / 2) & (gaps + 2 * room <= bound))

    gaps = largest_of(len(scales), model.record, model.distances)
    padded = wanted(gaps, np.maximum(old.edges, CONFUSION), room) * chosen
    edges = np.maximum(old.edges, padded)
    allowed = np.maximum(np.maximum(old.vertices[vertex], edges[edge]), CONFUSION)
    gaps = model.vertex_gaps.from_curve * scales[edge]
    at_ends = np.maximum(wanted(gaps, allowed, room[edge]) * (gaps <= allowed), padded[edge])
    vertices = np.maximum(old.vertices, largest_of(count, vertex, at_ends * chosen[edge]))
    return Tolerances(edges, vertices, old.faces)


def _rounding(model: IndexedModel, scales: Floats) -> Floats:
    """For each edge's record, what rounding may do to its points, its parameters and its place."""
    ranges = [(item.first, item.last) if item else (0.0, 0.0) for item in model.references]
    first, last = np.array(ranges).reshape(-1, 2).T
    along = np.maximum(np.abs(first), np.abs(last)) * model.lengths / np.abs(last - first)
    numbers = np.arange(model.table.edge_count)
    origins = np.abs(model.in_world(numbers, np.zeros((3, len(numbers))))).max(axis=0, initial=0.0)
    along = np.nan_to_num(along, posinf=0.0) * scales
    return model.rounding * scales + ROUNDING * (
        along + largest_of(len(scales), model.record, origins)
    )


def _fitted(
    old: Floats, gap: Floats, rounding: Floats, lowest: Floats, bound: Floats | float
) -> Floats:
    wanted = MARGIN * gap + rounding * (gap > CONFUSION / 2)
    wanted = np.maximum(np.maximum(wanted, CONFUSION), lowest)
    raised = np.where(gap <= bound, np.minimum(wanted, np.maximum(bound, lowest)), old)
    lowered = np.where(old > SLACK * wanted, wanted, old)
    return np.where(gap > np.maximum(old, CONFUSION) * HEADROOM + rounding, raised, lowered)


def _among(records: Iterable[Any], some: set[Any]) -> Mask:
    return truths([record in some for record in records])


def _unsure(model: IndexedModel) -> Mask:
    """The edges' records whose gaps are not all known."""
    record = model.table.coedges.columns.record
    distances, _, complete = model.deviations
    sure = ~np.isnan(distances) & complete & model.same_parameter[record]
    sure &= ~(model.has_spare & np.isnan(model.spare))
    unsure = ~model.has_reference | ~(model.has_curve | model.degenerated)
    unsure[record[~(sure | model.degenerated[record])]] = True
    for position in np.flatnonzero(np.bincount(record, minlength=len(unsure)) == 0).tolist():
        # The pcurves of an edge in no face were not measured.
        unsure[position] |= len(model.records[position].representations) > 1
    return unsure


def _wish_stored_points(model: IndexedModel, needs: Needs, scales: Floats) -> None:
    (edge, vertex), ends = ends_of(model), model.table.edge_columns.table.children.shapes
    for row in np.flatnonzero(model.vertex_gaps.marked[vertex]).tolist():
        end: Any = ends.shape(row)
        for item in end.record.representations:
            if isinstance(item, PointOnSurface):
                place = (end.location @ item.location).transform
                point = place.apply(item.surface.value(item.u, item.v))
                needs.wish(end.record, math.dist(point, vertex_point(end)) * scales[edge[row]])
