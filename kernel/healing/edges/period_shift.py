"""Shifts a new pcurve by whole periods to join its wire (`ShapeFix_Wire::FixShifted`)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...algorithms.closure import closures, whole_steps
from ...algorithms.distance.point_projection import project_point
from ...arrays import Floats
from ...geometry import Line, Transform
from ...inspection.vertex_gaps import vertex_point
from ...precision import PARAMETRIC_CONFUSION
from ...topology.kinds import INTERNAL
from ...topology.records import FaceRecord
from ...topology.shapes import placed_surface
from .working_copy import Curves, FacePcurve, WorkingEdge, WorkingEdges

ON_SEAM = 1e-6
"""A share of the period by which a projected seam may fall short of it."""

Loose = set[tuple[WorkingEdge, int]]
"""Pcurves, by edge and position, that may be whole periods off."""


class _Row(NamedTuple):
    """A row of the coedge table, and the position of its pcurve among the edge's."""

    row: int
    edge: WorkingEdge
    number: int

    @property
    def on_face(self) -> FacePcurve:
        return self.edge.curves.on_faces[self.number]

    def at(self, *shares: float) -> Floats:
        pcurve, _, _, first, last = self.on_face.representation[:5]
        return pcurve.value([first + share * (last - first) for share in shares])


class _Border:
    """The coedges of one face, and which may follow which: pcurves cannot tell that yet."""

    def __init__(self, face: FaceRecord, edges: WorkingEdges, loose: Loose) -> None:
        self._table, self._loose, self.uses = edges.model.table.coedges, loose, []
        self._meeting: dict[Any, list[tuple[_Row, int]]] = defaultdict(list)
        for coedge in edges.model.face_coedges[face]:
            edge = edges[coedge.edge_data.record]
            if (on_face := edge.pcurve_of(face, coedge)) is not None:
                self.uses.append(use := _Row(coedge.row, edge, edge.curves.on_faces.index(on_face)))
                for end, place, leaves in self._ends(use.row):
                    self._meeting[place, leaves].append((use, end))

    def _ends(self, row: int) -> Iterator[tuple[int, Any, bool]]:
        """Which end of the edge, its wire and vertex, and whether the wire leaves by it."""
        table, way = self._table, int(self._table.orientation[row])
        for end in (0, 1) if table.bounding[row] else ():
            if (vertex := table.ends[end ^ way, row]) >= 0:
                yield end, (table.wire[row], vertex), end == way

    def _is_fixed(self, use: _Row) -> bool:
        return use[1:] not in self._loose and use.on_face.pcurve is not None

    def _candidates(self, use: _Row, place: Any, leaves: bool) -> list[tuple[_Row, int]]:
        """What could come before or after; a seam does not turn back on itself."""
        return [row for row in self._meeting[place, not leaves] if row[0].edge is not use.edge]

    def _neighbours(self, use: _Row) -> Iterator[tuple[int, _Row, int, bool]]:
        """Its end, the neighbour, the neighbour's end, and whether either has no other choice."""
        for end, place, leaves in self._ends(use.row):
            rows = self._candidates(use, place, leaves)
            for other, their_end in rows:
                certain = len(rows) == 1 or len(self._candidates(other, place, not leaves)) == 1
                yield end, other, their_end, certain

    def joints(self, use: _Row) -> tuple[list[Floats], list[Floats]]:
        """At the edge's first and last parameter: the ends of the pcurves that go on from it."""
        joints: tuple[list[Floats], list[Floats]] = [], []
        rows = [row for row in self._neighbours(use) if self._is_fixed(row[1])]
        for end, other, their_end, _ in [row for row in rows if row[3]] or rows:
            joints[end].append(other.at(their_end)[0])
        return joints

    def place(self) -> None:
        """Work along the wires from what is fixed, first where there is no doubt what follows."""
        waiting = {use: None for use in self.uses if use[1:] in self._loose}
        sure: list[_Row] = []
        doubtful: list[_Row] = []

        def reach(use: _Row) -> None:
            for _, other, _, certain in self._neighbours(use):
                (sure if certain else doubtful).append(other)
            sure.extend(self._twins(use))

        fixed = list(filter(self._is_fixed, self.uses))
        for use in fixed:
            reach(use)
        while waiting:
            if not (sure or doubtful):
                sure.append(next(filter(self._twins, waiting), next(iter(waiting))))
            use = (sure or doubtful).pop()
            if use in waiting:
                del waiting[use]
                if use[1:] in self._loose:
                    self._shift_into_place(use, fixed)
                fixed.append(use)
                reach(use)

    def _twins(self, use: _Row) -> list[_Row]:
        """The other side of a seam."""
        if use.on_face.half is None:
            return []
        return [u for u in self.uses if u.edge is use.edge and u.number != use.number]

    def _shift_into_place(self, use: _Row, fixed: list[_Row]) -> None:
        on_face, steps = use.on_face, closures(use.on_face.surface, use.edge.tolerance)
        if steps.any():
            shift = _within(on_face, use.at(0.5)[0], self._shift(use, fixed, steps), steps)
            if shift.any():
                moved = on_face.representation.pcurve.transformed(Transform.translation(shift))
                use.edge.curves = use.edge.curves.with_pcurve(
                    use.number, on_face._replace(pcurve=moved)
                )
        self._loose.remove(use[1:])

    def _shift(self, use: _Row, fixed: list[_Row], steps: Floats) -> Floats:
        ends, joints, twins = use.at(0, 1), self.joints(use), self._twins(use)
        if twins and self._is_fixed(twins[0]):
            axis, far = _seam_side(use, steps)
            across = np.eye(2)[axis] * steps[axis] * (1 if far else -1)
            return whole_steps(twins[0].at(0)[0] + across - ends[0], steps)
        options = [whole_steps(uv - ends[end], steps) for end in (0, 1) for uv in joints[end]]
        if options and not np.ptp(options, axis=0).any():
            return options[0]
        if fixed:
            points = np.vstack([other.at(0, 0.5, 1) for other in fixed])
            middle = (points.min(axis=0) + points.max(axis=0)) / 2
            usual = whole_steps(middle - use.at(0.5)[0], steps)
        elif twins:
            axis, far = _seam_side(use, steps)
            past = ends[:, axis].mean() - use.on_face.surface.domain[axis][0]
            usual = np.eye(2)[axis] * steps[axis] * (far - math.floor(past / steps[axis] + ON_SEAM))
        else:
            usual = np.zeros(2)

        def miss(option: Floats) -> tuple[int, float]:
            apart = [
                min((np.abs(end + option - uv).sum() for uv in some), default=0.0)
                for end, some in zip(ends, joints, strict=True)
            ]
            return round(2 * sum(apart) / steps[steps > 0].min()), np.abs(option - usual).sum()

        return min(options or [usual], key=miss)


def place_in_wires(loose: Loose, edges: WorkingEdges) -> None:
    """Move the pcurves by whole periods to where their neighbours need them."""
    holders = {edge for edge, _ in loose}
    faces = (face for edge in sorted(holders, key=lambda e: e.position) for face, _ in edge.uses)
    for face in dict.fromkeys(faces):
        _Border(face, edges, loose).place()
    for edge in holders:
        _join_equal_halves(edge)


def _join_equal_halves(edge: WorkingEdge) -> None:
    """Two faces of one surface need a pair of pcurves only where they meet across its seam."""
    curve, on_faces, gaps = edge.curves
    kept = dict(enumerate(on_faces))
    for (a, one), (b, other) in product(enumerate(on_faces), repeat=2):
        pair = (one.half, other.half) == (0, 1) and other.lies_on(one.surface, one.location)
        if pair and one.pcurve and other.pcurve:
            apart = one.pcurve.value(one.first) - other.pcurve.value(other.first)
            if np.abs(apart).max() <= PARAMETRIC_CONFUSION:
                kept[a] = one._replace(half=None)
                del kept[b]
    edge.curves = Curves(curve, tuple(kept.values()), tuple([gaps[n] for n in kept]))


def _within(on_face: FacePcurve, middle: Floats, shift: Floats, steps: Floats) -> Floats:
    """A surface that closes with no period has no points beyond its domain."""
    low, high = np.array(on_face.surface.untrimmed.domain).T
    slack, there = ON_SEAM * steps, middle + shift
    periodic = np.array([bool(period) for period in on_face.surface.untrimmed.periods])
    return np.where(periodic | ((there >= low - slack) & (there <= high + slack)), shift, 0.0)


def _seam_side(use: _Row, steps: Floats) -> tuple[int, bool]:
    """The parameter across a seam, and whether this side has the larger value of it.

    The face lies to the left of each side, so the one that runs up in v is at the larger u.
    """
    way = np.subtract(*use.at(1, 0)) * (-1 if use.on_face.half else 1)
    axis = int(np.argmin(np.where(steps > 0, np.abs(way), np.inf)))
    return axis, bool(way[1] > 0 if axis == 0 else way[0] < 0)


def straight_pcurve(edge: WorkingEdge, number: int, edges: WorkingEdges) -> FacePcurve | None:
    """The shortest way in u and v between the neighbours, or else between the vertices."""
    on_face = edge.curves.on_faces[number]
    border = _Border(
        next(face for face, use in edge.uses if on_face.serves(face, use)), edges, set()
    )
    joints = border.joints(next(use for use in border.uses if use[1:] == (edge, number)))
    surface = placed_surface(on_face.surface, on_face.location)
    for vertex in edge.record.children:
        if vertex.orientation < INTERNAL and not joints[vertex.orientation]:
            foot = project_point(vertex_point(vertex), surface)[0]
            joints[vertex.orientation].append(np.array(foot.uv))
    ways = [way for way in product(*joints) if math.dist(*way) > 1e3 * PARAMETRIC_CONFUSION]
    if not ways:
        return None
    start, end = min(ways, key=lambda way: math.dist(*way))
    return on_face._replace(pcurve=Line(start, end - start), first=0.0, last=math.dist(start, end))
