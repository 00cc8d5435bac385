"""Raises and lowers tolerances to fit the geometry (`BRepLib::UpdateTolerances`)."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

from ...inspection.indexed_model import IndexedModel
from ...inspection.thresholds import HEADROOM
from ...inspection.vertex_gaps import vertex_point
from ...precision import CONFUSION
from ...topology.records import EdgeRecord, Record
from ...topology.representations import PointOnSurface
from .lowering_limits import Needs

MARGIN = 1.05
"""A tolerance is set this far above its gap, so that no other program's search finds a larger."""

SLACK = 1.25
"""A tolerance within this factor above its new value is not lowered."""


def set_tolerances(
    model: IndexedModel, chosen: set[EdgeRecord], needs: Needs, bound: float
) -> None:
    """For the chosen edges, their vertices and their faces, with face <= edge <= vertex."""
    gaps, rounding = _gather(model, needs)
    edges_at: dict[Any, list[EdgeRecord]] = defaultdict(list)
    for edge in model.edge_data:
        for end in edge.children:
            edges_at[end.record].append(edge)
    limits = {}
    for vertex, edges in edges_at.items():
        # What a vertex and an edge covered together, the vertex may cover alone.
        limits[vertex] = max(bound, 2 * max(vertex.tolerance, *(e.tolerance for e in edges)))
        if needs.required[vertex] > limits[vertex]:
            needs.kept.update(edges, [vertex])
    for edge in chosen:
        lowest = edge.tolerance if edge in needs.kept else 0.0
        edge.tolerance = _new_tolerance(edge.tolerance, gaps[edge], rounding[edge], lowest, bound)
    for vertex, edges in edges_at.items():
        if not chosen.isdisjoint(edges):
            old, slop = vertex.tolerance, max(rounding[edge] for edge in edges)
            wished = old if vertex in needs.kept else min(old, MARGIN * needs.wished[vertex])
            lowest = max(wished, *(edge.tolerance for edge in edges))
            new = _new_tolerance(old, needs.required[vertex], slop, lowest, limits[vertex])
            vertex.tolerance = max(new, lowest) if lowest > old * HEADROOM else new
    _cover_curve_ends(model, chosen, limits)
    for face, face_coedges in model.face_coedges.items():
        own = [c.edge_data.record.tolerance for c in face_coedges if c.edge_data.record in chosen]
        if own and face.tolerance > max(min(own), CONFUSION):
            face.tolerance = max(min(own), CONFUSION)


def _cover_curve_ends(
    model: IndexedModel, chosen: set[EdgeRecord], limits: dict[Any, float]
) -> None:
    """OCCT allows nothing for rounding between a vertex and the end of a 3D curve."""
    end: Any
    for edge in chosen:
        for end, gap in zip(edge.children, model.edge_data[edge].gaps, strict=True):
            vertex = end.record
            if gap and max(vertex.tolerance, edge.tolerance, CONFUSION) < gap[0] <= limits[vertex]:
                vertex.tolerance = min(MARGIN * gap[0], limits[vertex])


def _new_tolerance(old: float, gap: float, rounding: float, lowest: float, bound: float) -> float:
    wanted = max(MARGIN * gap + rounding * (gap > CONFUSION / 2), CONFUSION, lowest)
    if gap > max(old, CONFUSION) * HEADROOM + rounding:
        return min(wanted, max(bound, lowest)) if gap <= bound else old
    return wanted if old > SLACK * wanted else old


def _gather(model: IndexedModel, needs: Needs) -> tuple[dict[Record, float], dict[Record, float]]:
    """Each edge's largest gap and rounding in world units. Vertices' gaps go into `needs`."""
    scales: dict[Record, float] = defaultdict(float)
    for placed in model.edges:
        record = placed.edge_data.record
        scales[record] = max(scales[record], placed.edge.location.scale)
    gaps: dict[Record, float] = {}
    for record, edge_data in model.edge_data.items():
        gaps[record] = 0.0
        _require(needs, record, edge_data.gaps, scales[record])
        if edge_data.reach:
            _require(needs, record, [(edge_data.reach,)], scales[record])
        if edge_data.reference is None or not (edge_data.curve or record.degenerated):
            needs.keep(record)
    on_faces = set()
    for face_coedges in model.face_coedges.values():
        for coedge in face_coedges:
            record = coedge.edge_data.record
            on_faces.add(record)
            _require(needs, record, coedge.gaps, scales[record])
            found = max(coedge.distance or 0.0, coedge.spare or 0.0)
            gaps[record] = max(gaps[record], found * scales[record])
            sure = coedge.distance is not None and coedge.complete and record.same_parameter
            sure = sure and (coedge.spare is not None or not coedge.has_spare)
            if not (sure or record.degenerated):
                needs.keep(record)
    for record in model.edge_data:
        if record not in on_faces and len(record.representations) > 1:
            needs.keep(record)  # Its pcurves were not measured.
        for end in record.children:
            for item in end.record.representations:  # type: ignore[attr-defined]
                if isinstance(item, PointOnSurface):
                    point = (end.location @ item.location).transform.apply(
                        item.surface.value(item.u, item.v)
                    )
                    distance = math.dist(point, vertex_point(end)) * scales[record]
                    needs.wish(end.record, distance)
    return gaps, {
        record: edge_data.rounding * scales[record] for record, edge_data in model.edge_data.items()
    }


def _require(needs: Needs, edge: EdgeRecord, gaps: list[Any], scale: float) -> None:
    for end, gap in zip(edge.children, gaps, strict=False):
        if gap:
            needs.require(end.record, gap[0] * scale)
