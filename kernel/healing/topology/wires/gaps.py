"""Wires with loose ends, and edges of no length (`FixConnected`, `FixLacking`, `FixSmall`)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.closure import SAMPLES, whole_steps
from ....algorithms.distance.point_projection import project_points
from ....errors import KernelError
from ....inspection.findings import Finding
from ....make.wires import head
from ....precision import is_infinite
from ....topology.kinds import FORWARD
from ....topology.shapes import Edge, Vertex
from ....topology.shell_graph import connected_groups
from ...edges.tolerances import MARGIN
from ...outcome import Step
from ..fixes import Fix, Work, fixer_for
from ..neighbours import near_pairs
from .border import Border, faulty_borders

MOST_MISSING = 16
"""The most edges in a row that are looked for among those of a face's neighbours."""

MOST_ENDS = 256
"""Up to so many loose ends of a face, all pairs are compared. Beyond that, only near ones."""

WIDE = "The gap is wider than Repair may close, and the border does not show what is missing."


def merge_vertices(fix: Fix, vertices: Iterable[Vertex]) -> Vertex:
    """One vertex amid them takes their place, with a tolerance that holds them all."""
    olds = list({vertex.key: vertex for vertex in vertices}.values())
    points = np.array([vertex.point for vertex in olds])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    ways = np.linalg.norm(points - middle, axis=1).tolist()
    new = Vertex(middle, max(MARGIN * way + v.tolerance for way, v in zip(ways, olds, strict=True)))
    for vertex in olds:
        fix.replace(vertex, new)
    fix.moved = max(fix.moved, *ways)
    return new


@fixer_for("empty-range")
def remove_empty_edges(work: Work) -> Iterator[Fix]:
    """An edge whose range is one parameter goes, and its vertices become one."""
    for finding in work.findings("empty-range"):
        edge = work.part(finding.edge)
        if edge.range[0] == edge.range[1] and edge.start and edge.end:
            if (
                math.dist(edge.start.point, edge.end.point)
                > edge.start.tolerance + edge.end.tolerance
            ):
                work.decline(finding, "Its vertices lie apart, so it is not an edge of no length.")
            elif work.faces_of(edge) and all(len(f.edges) > 1 for f in work.faces_of(edge)):
                fix = Fix(Step.REMOVED_EDGE, edge, finding=finding)
                fix.replace(edge)
                merge_vertices(fix, edge.vertices)
                yield fix


class FreeEdges:
    """The edges that have a face on one side only. A wire that has lost one finds it here."""

    def __init__(self, work: Work) -> None:
        self._work = work

    @cached_property
    def _leaving(self) -> dict[Any, list[Edge]]:
        found = defaultdict(list)
        for edge, sides in zip(self._work.table.edges, self._work.table.neighbours, strict=True):
            if len(sides) == 1 and edge.start and edge.end and edge.record.find_curve():
                found[edge.start.key].append(edge.oriented(FORWARD))
                found[edge.end.key].append(edge.oriented(FORWARD).reversed())
        return found

    def __bool__(self) -> bool:
        return bool(self._leaving)

    def path(self, border: Border, start: Vertex, end: Vertex) -> list[Edge]:
        """The fewest that lead over the face's surface from one vertex to the other; or none."""
        paths: list[tuple[Any, list[Edge]]] = [(start.key, [])]
        seen = set()
        for key, path in paths:
            for edge in self._leaving.get(key, ()) if len(path) < MOST_MISSING else ():
                if edge.key not in seen and self._may_bound(border, edge, not path, end):
                    seen.add(edge.key)
                    if end.is_same(reached := head(edge)):  # type: ignore[arg-type]
                        return [*path, edge]
                    paths.append((reached.key, [*path, edge]))  # type: ignore[union-attr]
        return []

    def _may_bound(self, border: Border, edge: Edge, first: bool, end: Vertex) -> bool:
        """One of the face's own edges serves only as the lost side of a seam."""
        if any(map(border.face.is_same, self._work.faces_of(edge))):
            alone = first and end.is_same(head(edge)) and not edge.start.is_same(edge.end)  # type: ignore[arg-type,union-attr]
            return alone and bool(border.steps.any()) and edge not in border.face.explore(edge.type)
        return lies_on(edge, border)


def lies_on(edge: Edge, border: Border) -> bool:
    """Whether the edge's 3D curve is as near to the face's surface as its vertices' tolerances."""
    first, last = edge.range
    if is_infinite(first) or is_infinite(last):
        return False
    points = edge.as_curve().value(first + SAMPLES * (last - first))
    reach = 2 * max([edge.tolerance, *(vertex.tolerance for vertex in edge.vertices)])
    return bool(project_points(points, border.surface).distances.max() <= reach)


class _End(NamedTuple):
    """`wire` counts within the face, and `row` among the work's coedges."""

    vertex: Vertex
    wire: int
    row: int
    arrives: bool


@fixer_for("wire-gap")
def close_gaps(work: Work) -> Iterator[Fix]:
    """By an edge that a neighbour has there; by merging near vertices; or by a new edge.

    Curved faces go first: what is straight in their u and v, such as a rim, may then serve a plane.
    """
    free, bridged = FreeEdges(work), set[Any]()
    borders = faulty_borders(work, ["wire-gap"])
    for border, finding in sorted(borders, key=lambda f: f[0].surface.untrimmed.kind == "plane"):
        with suppress(KernelError):
            yield from _closing(border, finding, free, bridged)


def _closing(border: Border, finding: Finding, free: FreeEdges, bridged: set[Any]) -> Iterator[Fix]:
    work, gaps = border.work, _gaps(border)
    found = {gap: path for gap in gaps if (path := free.path(border, gap[0].vertex, gap[1].vertex))}
    near = [gap for gap in gaps if _width(gap) <= work.bound]
    for gap in near:
        if work.length(found.get(gap, ())) > 2 * work.bound:
            del found[gap]
    if found or any(one.wire != other.wire for one, other in near):
        step = Step.RESTORED_EDGE if found else Step.ORDERED_WIRE
        yield _spliced(border, finding, step, found or {gap: [] for gap in near})
        return
    for one, other in near:
        meeting = tuple(len(work.edges_at(end.vertex)) for end in (one, other))
        fix = Fix(Step.CLOSED_GAP, one.vertex, other.vertex, finding=finding, variant=meeting)
        fix.is_a_start = True
        merge_vertices(fix, fix.parts)  # type: ignore[arg-type]
        yield fix
    places = {frozenset(end.vertex.key for end in gap) for gap in gaps}
    if near or not bridged.isdisjoint(places):
        return
    bridges = {gap: _bridge(border, *gap) for gap in gaps}
    if gaps and all(bridges.values()) and _is_mostly_there(border, gaps):
        bridged |= places
        yield _spliced(border, finding, Step.ADDED_EDGE, bridges)
    else:
        work.decline(finding, WIDE)


def _width(gap: tuple[_End, _End]) -> float:
    return math.dist(gap[0].vertex.record.point, gap[1].vertex.record.point)


def _gaps(border: Border) -> list[tuple[_End, _End]]:
    """Loose ends in pairs, the nearest first; of each pair, first the end that arrives."""
    coedges, ends = border.work.coedges, []
    for wire, number in enumerate(border.wires):
        rows = [row for row in coedges.wire_rows(number) if coedges.bounding[row]]
        uses = [(row, side, int(coedges.ends[side, row])) for row in rows for side in (0, 1)]
        counts = Counter(vertex for *_, vertex in uses)
        surplus = Counter(vertex for _, side, vertex in uses if side)
        for row, side, vertex in uses:
            arrives = 2 * surplus[vertex] > counts[vertex]
            if vertex >= 0 and counts[vertex] % 2 and arrives == side:
                counts[vertex] = 0
                ends.append(_End(coedges.vertices[vertex], wire, row, arrives))
    if len(ends) < 2:
        return []
    points = np.array([end.vertex.record.point for end in ends])
    if len(ends) <= MOST_ENDS:
        one, other = np.triu_indices(len(ends), 1)
    else:
        lengths = [border.work.length([coedges.edges[end.row]]) for end in ends]
        one, other = near_pairs(points.T, np.minimum(np.divide(lengths, 2), border.work.bound))
    widths = np.linalg.norm(points[one] - points[other], axis=1)
    rows_, arrives_ = np.array([(end.row, end.arrives) for end in ends]).T
    unlikely = (rows_[one] == rows_[other]) | (
        (arrives_[one] == arrives_[other]) & (widths > border.work.bound)
    )
    left, gaps = dict(enumerate(ends)), []
    for pair in np.lexsort((widths, unlikely)):
        if one[pair] in left and other[pair] in left:
            a, b = left.pop(one[pair]), left.pop(other[pair])
            gaps.append((a, b) if a.arrives else (b, a))
            if len(left) < 2:
                break
    return gaps


def _bridge(border: Border, one: _End, other: _End) -> list[Edge]:
    """The edge that is straight in u and v; on a closed surface, the way that closes the wire."""
    coedges, borders = border.work.coedges, border.work.borders
    rows = [row for row in coedges.wire_rows(border.wires[one.wire]) if coedges.bounding[row]]
    if not (one.arrives and not other.arrives and borders.usable[[*rows, other.row]].all()):
        return []
    ends = borders.pcurves.ends
    here, there = ends[:, 1, one.row], ends[:, 0, other.row]
    if not np.abs(whole_steps(there - here, border.steps) - (there - here)).max() > 0:
        return []
    return [border.straight(one.vertex, other.vertex, here, there, pole=False).edge]


def _is_mostly_there(border: Border, gaps: list[tuple[_End, _End]]) -> bool:
    """A guess may complete a border, but not make it up."""
    return 2 * sum(map(_width, gaps)) <= border.work.length(border.face.edges)


def _spliced(
    border: Border, finding: Finding, step: Step, paths: dict[tuple[_End, _End], list[Edge]]
) -> Fix:
    """With each path in its gap. Wires that a gap lies between become one."""
    coedges, after = border.work.coedges, {one.row: path for (one, _), path in paths.items()}
    loops: list[list[Edge]] = []
    for wire in border.wires:
        rows = (row for row in coedges.wire_rows(wire) if coedges.bounding[row])
        loops.append([edge for row in rows for edge in (coedges.edges[row], *after.get(row, ()))])
    groups = connected_groups(range(len(loops)), [[one.wire, other.wire] for one, other in paths])
    loops = [[edge for wire in sorted(group) for edge in loops[wire]] for group in sorted(groups)]
    fix = Fix(step, border.face, finding=finding, variant=len(paths))
    fix.is_a_start = True
    border.rewire(fix, [loop for loop in loops if loop])
    return fix
