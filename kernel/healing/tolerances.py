"""Sets tolerances to what the geometry needs, with face <= edge <= vertex."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

from ..inspection.survey import Survey
from ..inspection.thresholds import HEADROOM
from ..inspection.vertex_gaps import vertex_point
from ..precision import CONFUSION
from ..topology.records import EdgeRecord, Record
from ..topology.representations import PointOnSurface
from .excuses import Needs

MARGIN = 1.05
"""A tolerance is set this far above its gap, so that no other program's search finds a larger."""

SLACK = 1.25
"""One that is less than this far above what it would be set to is left alone."""


def set_tolerances(survey: Survey, chosen: set[EdgeRecord], needs: Needs, bound: float) -> None:
    """Change the surveyed records: the chosen edges, their vertices and their faces."""
    gaps, rounding = _gather(survey, needs)
    edges_at: dict[Any, list[EdgeRecord]] = defaultdict(list)
    for edge in survey.facts:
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
        edge.tolerance = _settled(edge.tolerance, gaps[edge], rounding[edge], lowest, bound)
    for vertex, edges in edges_at.items():
        if not chosen.isdisjoint(edges):
            old, slop = vertex.tolerance, max(rounding[edge] for edge in edges)
            wished = old if vertex in needs.kept else min(old, MARGIN * needs.wished[vertex])
            lowest = max(wished, *(edge.tolerance for edge in edges))
            new = _settled(old, needs.required[vertex], slop, lowest, limits[vertex])
            vertex.tolerance = max(new, lowest) if lowest > old * HEADROOM else new
    _cover_curve_ends(survey, chosen, limits)
    for face, contacts in survey.contacts.items():
        own = [c.facts.record.tolerance for c in contacts if c.facts.record in chosen]
        if own and face.tolerance > max(min(own), CONFUSION):
            face.tolerance = max(min(own), CONFUSION)


def _cover_curve_ends(survey: Survey, chosen: set[EdgeRecord], limits: dict[Any, float]) -> None:
    """OCCT allows nothing for rounding between a vertex and the end of a 3D curve."""
    end: Any
    for edge in chosen:
        for end, gap in zip(edge.children, survey.facts[edge].gaps, strict=True):
            vertex = end.record
            if gap and max(vertex.tolerance, edge.tolerance, CONFUSION) < gap[0] <= limits[vertex]:
                vertex.tolerance = min(MARGIN * gap[0], limits[vertex])


def _settled(old: float, gap: float, rounding: float, lowest: float, bound: float) -> float:
    wanted = max(MARGIN * gap + rounding * (gap > CONFUSION / 2), CONFUSION, lowest)
    if gap > max(old, CONFUSION) * HEADROOM + rounding:
        return min(wanted, max(bound, lowest)) if gap <= bound else old
    return wanted if old > SLACK * wanted else old


def _gather(survey: Survey, needs: Needs) -> tuple[dict[Record, float], dict[Record, float]]:
    """Each edge's largest gap and rounding in world units. Vertices' gaps go into `needs`."""
    scales: dict[Record, float] = defaultdict(float)
    for placed in survey.edges:
        record = placed.facts.record
        scales[record] = max(scales[record], placed.edge.location.scale)
    gaps: dict[Record, float] = {}
    for record, facts in survey.facts.items():
        gaps[record] = 0.0
        _require(needs, record, facts.gaps, scales[record])
        if facts.reach:
            _require(needs, record, [(facts.reach,)], scales[record])
        if facts.reference is None or not (facts.curve or record.degenerated):
            needs.keep(record)
    on_faces = set()
    for contacts in survey.contacts.values():
        for contact in contacts:
            record = contact.facts.record
            on_faces.add(record)
            _require(needs, record, contact.gaps, scales[record])
            found = max(contact.distance or 0.0, contact.spare or 0.0)
            gaps[record] = max(gaps[record], found * scales[record])
            sure = contact.distance is not None and contact.complete and record.same_parameter
            sure = sure and (contact.spare is not None or contact.spare_probe < 0)
            if not (sure or record.degenerated):
                needs.keep(record)
    for record in survey.facts:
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
    return gaps, {record: facts.rounding * scales[record] for record, facts in survey.facts.items()}


def _require(needs: Needs, edge: EdgeRecord, gaps: list[Any], scale: float) -> None:
    for end, gap in zip(edge.children, gaps, strict=False):
        if gap:
            needs.require(end.record, gap[0] * scale)
