"""Wires that do not close: at their vertices, or in the parameters of their surface."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, best_of_each, ragged_range
from ...topology.kinds import INTERNAL
from ...topology.records import FaceRecord, Record
from ...topology.shapes import Vertex
from ..findings import Finding, Rule
from ..readings import Readings
from ..rules import WARNING, rule
from ..survey import Survey
from ..thresholds import Thresholds

WIRE_GAP = rule(
    "wire-gap",
    WARNING,
    "Gap in a wire",
    "The wire is open at {vertex} of {edge}: the nearest loose end, on {detail}, is {value} away.",
    "Join the two edges at one vertex, or add the missing edge, and make the face again.",
)
WIRE_GAP_IN_UV = rule(
    "wire-gap-in-uv",
    WARNING,
    "Gap between pcurves",
    "On {face}, the pcurve of {edge} misses {detail} at {vertex} by {value} of surface; "
    "tolerance allows {limit}.",
    "A seam or degenerated edge is missing there, or a pcurve is a period off. "
    "Make the face again.",
)
WIRE_CROSSING = rule(
    "wire-crossing",
    WARNING,
    "Crossing in a face's border",
    "On {face}, {edge} crosses {detail} at parameter {parameter}, outside any vertex they share.",
    "Change the sketch or the step that made the face, so that its border does not cross itself.",
)


JUMP = 0.25
"""A step of this share of the wire's extent in u or v is a gap even at a pole, where it has no
length: the degenerated edge is missing."""

MOST_AT_A_VERTEX = 16
"""A vertex that more of a wire's edges leave than this is not examined, to bound the pairs."""


class _End(NamedTuple):
    """An edge's position in its face or wire, and a vertex's position in the edge."""

    use: int
    child: int


class _Gap(NamedTuple):
    rule: Rule
    end: _End
    other: _End
    value: float
    limit: float | None


def check_wires(survey: Survey, readings: Readings, thresholds: Thresholds) -> Iterator[Finding]:
    """Each face's record is examined once, in its first copy."""
    gaps: dict[FaceRecord, list[_Gap]] = defaultdict(list)
    for number, gap in _face_gaps(survey, readings.uv, readings.speeds):
        if gap.limit is None or gap.value > gap.limit:
            gaps[survey.faces[number].record].append(gap)
    for number, face in enumerate(survey.faces if gaps else ()):
        for gap in gaps.get(face.record, ()):
            yield _finding(survey, survey.face_edges[number], gap, f"Face{number + 1}")
    for wire, numbers in survey.table.loose_wires:
        edges = [n for n, e in zip(numbers, wire.children, strict=True) if e.orientation < INTERNAL]
        odd: dict[int, _End] = {}
        for use, edge in enumerate(edges if len(edges) > 1 else ()):
            for child, vertex in _boundary(survey, edge):
                if odd.pop(vertex, None) is None:
                    odd[vertex] = _End(use, child)
        if len(odd) > 2 and not _connected(survey, edges):
            # The two ends farthest from any other are the wire's own.
            pairs = sorted(_nearest_ends(survey, edges, list(odd.values())), key=lambda g: g.value)
            for gap in pairs[:-2]:
                yield _finding(survey, edges, gap, None)


def vertex_steps(survey: Survey, uv: Floats, speeds: Floats) -> Iterator[tuple[Record, float]]:
    """(vertex, length) for each step between two pcurves; infinite where a wire is open."""
    for face, gap in _face_gaps(survey, uv, speeds):
        edge = survey.edges[survey.face_edges[face][gap.end.use]].edge
        length = math.inf if gap.limit is None else gap.value * edge.location.scale
        yield edge.record.children[gap.end.child].record, length


def _face_gaps(survey: Survey, uv: Floats, speeds: Floats) -> list[tuple[int, _Gap]]:
    firsts: dict[FaceRecord, int] = {}
    for number, face in enumerate(survey.faces):
        firsts.setdefault(face.record, number)
    rows = _ends(survey, firsts)
    return [*_open_ends(survey, rows), *_steps_in_uv(survey, rows, uv, speeds)]


def _boundary(survey: Survey, edge: int) -> list[tuple[int, int]]:
    placed = survey.edges[edge]
    ends = zip(placed.facts.record.children, placed.vertices, strict=True)
    return [(child, v) for child, (end, v) in enumerate(ends) if end.orientation < INTERNAL]


def _connected(survey: Survey, edges: list[int]) -> bool:
    neighbours: dict[int, list[int]] = defaultdict(list)
    for edge in edges:
        vertices = survey.edges[edge].vertices
        for vertex in vertices:
            neighbours[vertex] += vertices
    pending = [next(iter(neighbours))]
    while pending:
        pending += neighbours.pop(pending.pop(), ())
    return not neighbours


def _ends(survey: Survey, firsts: dict[FaceRecord, int]) -> Indices:
    """Rows of wire, vertex, face, use, child, trace, the end's place, and whether it arrives."""
    edges = survey.edges
    children = np.full((len(edges), 2, 2), -1, dtype=np.intp)
    table = (
        (number, end.orientation, child, edges[number].vertices[child])
        for number in set(chain.from_iterable(survey.face_edges[face] for face in firsts.values()))
        for child, end in enumerate(edges[number].facts.record.children)
        if end.orientation < INTERNAL
    )
    number, side, child, vertex = _columns(table, 4)
    children[number, side] = np.column_stack([child, vertex])
    uses = (
        (face, contact.wire, use, edge, contact.orientation, contact.trace)
        for record, face in firsts.items()
        for use, (contact, edge) in enumerate(
            zip(survey.contacts[record], survey.face_edges[face], strict=True)
        )
        if contact.orientation < INTERNAL
    )
    face, wire, use, edge, way, trace = np.repeat(_columns(uses, 6), 2, axis=1)
    wire = np.cumsum((np.diff(face, prepend=-1) != 0) | (np.diff(wire, prepend=-1) != 0))
    side = np.arange(len(face)) % 2
    child, vertex = children[edge, side].T
    order = np.lexsort((side != way, vertex, wire))
    order = order[vertex[order] >= 0]
    rows = wire, vertex, face, use, child, trace, side, side != way
    return np.array([row[order] for row in rows])


def _columns(rows: Iterable[tuple[int, ...]], width: int) -> Indices:
    return np.fromiter(chain.from_iterable(rows), np.intp).reshape(-1, width).T


def _groups(rows: Indices) -> tuple[Indices, Indices]:
    """Where the rows of each (wire, vertex) begin, and how many they are."""
    starts = np.flatnonzero(np.diff(rows[:2], prepend=-1).any(axis=0))
    return starts, np.diff(starts, append=rows.shape[1])


def _open_ends(survey: Survey, rows: Indices) -> Iterator[tuple[int, _Gap]]:
    starts, counts = _groups(rows)
    by_wire = defaultdict(list)
    for wire, _, face, use, child in rows[:5, starts[counts % 2 == 1]].T.tolist():
        by_wire[wire, face].append(_End(use, child))
    for (_, face), ends in by_wire.items():
        if len(ends) > 1:
            for gap in _nearest_ends(survey, survey.face_edges[face], ends):
                yield face, gap


def _nearest_ends(survey: Survey, edges: list[int], ends: list[_End]) -> Iterator[_Gap]:
    """For each loose end, the nearest other one; of another edge, where there is one."""
    points = np.array([_vertex(survey, edges, end).point for end in ends])
    uses = np.array([end.use for end in ends])
    for position, end in enumerate(ends):
        distances = np.linalg.norm(points - points[position], axis=1)
        others = uses != end.use if len(ends) > 2 else np.arange(2) != position
        nearest = int(np.where(others, distances, np.inf).argmin())
        scale = survey.edges[edges[end.use]].edge.location.scale
        yield _Gap(WIRE_GAP, end, ends[nearest], float(distances[nearest]) / scale, None)


def _steps_in_uv(
    survey: Survey, rows: Indices, uv: Floats, speeds: Floats
) -> Iterator[tuple[int, _Gap]]:
    wire, _, face, use, child, trace, side, arrives = rows
    if not (trace >= 0).any():
        return
    starts, counts = _groups(rows)
    group = np.repeat(np.arange(len(starts)), counts)
    leaving = np.bincount(group, arrives == 0).astype(np.intp)
    usable = (np.bincount(group, trace < 0) == 0) & (leaving <= MOST_AT_A_VERTEX)
    arriving = np.flatnonzero((arrives == 1) & usable[group])
    pair, onward = ragged_range(starts[group[arriving]], leaving[group[arriving]])
    here = arriving[pair]
    at, speed = uv[:, side, trace], speeds[:, side, trace]
    heads = np.flatnonzero(np.diff(wire, prepend=-1))
    of_wire = np.repeat(np.arange(len(heads)), np.diff(heads, append=len(wire)))[here]
    extent = np.maximum.reduceat(at, heads, axis=1) - np.minimum.reduceat(at, heads, axis=1)
    fastest = np.maximum.reduceat(speed, heads, axis=1)[:, of_wire]
    step = np.abs(at[:, here] - at[:, onward])
    scale = np.where(step > JUMP * extent[:, of_wire], fastest, speed[:, here])
    distances = np.hypot(*(step * scale))
    nearest = best_of_each(pair, -distances)
    for row in nearest[distances[nearest] > 2e-7].tolist():
        a, b = here[row], onward[row]
        edges, end = survey.face_edges[face[a]], _End(int(use[a]), int(child[a]))
        record = survey.edges[edges[end.use]].facts.record
        vertex = record.children[end.child].record.tolerance  # type: ignore[attr-defined]
        other = survey.edges[edges[use[b]]].facts.record.tolerance
        limit = 2 * max(vertex, record.tolerance) + record.tolerance + other
        if distances[row] < math.inf:
            onto = _End(int(use[b]), int(child[b]))
            yield int(face[a]), _Gap(WIRE_GAP_IN_UV, end, onto, float(distances[row]), limit)


def _vertex(survey: Survey, edges: list[int], end: _End) -> Vertex:
    return survey.edges[edges[end.use]].edge.children[end.child]  # type: ignore[return-value]


def _finding(survey: Survey, edges: list[int], gap: _Gap, face: str | None) -> Finding:
    number, other = edges[gap.end.use], edges[gap.other.use]
    placed = survey.edges[number]
    return Finding(
        gap.rule,
        f"Edge{number + 1}",
        gap.value * placed.edge.location.scale,
        gap.limit,
        face,
        f"Vertex{placed.vertices[gap.end.child] + 1}",
        point=tuple(_vertex(survey, edges, gap.end).point.tolist()),
        detail="itself" if other == number else f"Edge{other + 1}",
    )
