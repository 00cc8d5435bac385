"""Closes the pieces of a border into loops, with new edges along the sides of the chart.

It is the clipping of Weiler and Atherton: where a piece runs into a side, the loop goes on
anticlockwise round the chart until another piece leaves it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats
from ....errors import TopologyError
from ....geometry.curves.conics import Line
from ....geometry.curves.curve import Curve
from ....geometry.curves.on_surface import CurveOnSurface
from ....geometry.surfaces.swept import RevolutionSurface
from ....make.edges.curve_from_pcurve import space_curve
from ....precision import CONFUSION
from ....topology.shapes import Edge, Vertex
from ..tidying.new_edges import new_edge
from .cutting import Chart, Piece
from .regions import SAME_LEVEL

SIDES = (1, 0), (0, 1), (1, 1), (0, 0)
"""Anticlockwise from the bottom: which parameter is constant on a side, and at which limit."""

JUST_INSIDE = 1e-3
"""The share of a piece over which its direction at a vertex is taken."""

POLYGON = np.linspace(0.0, 1.0, 33)

NOT_CLOSED = "its border does not close in (u, v); repair it first"


class _Stop(NamedTuple):
    """A place on a side. `leaning` orders the pieces that meet there."""

    side: int
    along: float
    leaning: float
    vertex: Vertex | None
    piece: int | None = None
    arrives: bool = False

    @property
    def order(self) -> tuple[int, float, float]:
        return self.side, self.along if self.side < 2 else -self.along, self.leaning


class Loops:
    """`faces` has for each face its loops, the outer one first. `seams` are the new seam edges."""

    def __init__(self, pieces: list[Piece], chart: Chart) -> None:
        self._pieces, self._chart = pieces, chart
        self._along: list[dict[Any, tuple[float, Vertex]]] = [{}, {}]
        self._corners: dict[int, Vertex] = {}
        self.seams: dict[tuple[int, float], Edge] = {}
        """By the parameter that is constant on each, and where it begins in the other."""
        ends = [self._stop(n, arrives) for n in range(len(pieces)) for arrives in (False, True)]
        met = [stop for stop in ends if stop]
        self._stops = sorted([*met, *self._waypoints()], key=lambda stop: stop.order)
        loops = list(self._loops())
        if not met and not any(_area(loop) > 0 for loop in loops):
            loops.append(self._walk(0)[0])
        self.faces = _nested(loops)

    def _stop(self, number: int, arrives: bool) -> _Stop | None:
        """Where one end of a piece is on a side, if it is."""
        chart, piece = self._chart, self._pieces[number]
        uv, inside = piece.at(np.abs(arrives - np.array([0.0, JUST_INSIDE])))
        vertex, found = piece.vertices[arrives], []
        for side in (0, 2, 1, 3):
            axis, end = SIDES[side]
            limits = chart.limits(axis)
            nearest = abs(uv[axis] - limits[end]) < abs(uv[axis] - limits[1 - end])
            if nearest and chart.is_on(axis, limits[end], uv, vertex):
                found.append(side)
        if not found:
            return None
        side, axis = found[0], SIDES[found[0]][0]
        low, high = chart.limits(1 - axis)
        along = min(max(float(uv[1 - axis]), low), high)
        if chart.periods[axis] and len(found) > 1:
            along, self._corners[0] = (high if found[1] == 1 else low), vertex
        elif chart.periods[axis]:
            along = self._along[axis].setdefault(vertex.key, (along, vertex))[0]
        else:
            self._corners[side] = vertex
        ray = (inside - uv) * (1 if side < 2 else -1)
        leaning = float(ray[1 - axis] / (np.hypot(*ray) or 1.0))
        return _Stop(side, along, leaning, vertex, number, arrives)

    def _waypoints(self) -> Iterator[_Stop]:
        """The corners, and on each side of a seam the vertices that the other side has."""
        for side, (axis, _) in enumerate(SIDES):
            low, high = self._chart.limits(1 - axis)
            first, last = (low, high) if side < 2 else (high, low)
            yield _Stop(side, first, -2.0, self._corner(side))
            yield _Stop(side, last, 2.0, self._corner((side + 1) % 4))
            for along, vertex in self._along[axis].values():
                yield _Stop(side, along, 0.0, vertex)

    def _corner(self, side: int) -> Vertex | None:
        """The vertex at which a side begins. Those of a torus are one, and so are a pole's."""
        chart, top = self._chart, side >= 2
        uv = chart.limits(0)[0], chart.limits(1)[top]
        if not np.isfinite(uv).all():
            return None
        key, pole = (0, None) if chart.periods[1] else (2 * top, chart.poles[top])
        if key not in self._corners:
            self._corners[key] = (pole and pole.vertex) or Vertex(chart.surface.value(*uv))
        return self._corners[key]

    def _loops(self) -> Iterator[list[Piece]]:
        arrivals = {stop.piece: n for n, stop in enumerate(self._stops) if stop.arrives}
        departures = {stop.piece for stop in self._stops if not stop.arrives}
        leaving = defaultdict(list)
        for number, piece in enumerate(self._pieces):
            if number not in departures:
                leaving[piece.vertices[0].key].append(number)
        unused = set(range(len(self._pieces)))
        for first in range(len(self._pieces)):
            loop: list[Piece] = []
            at: int | None = first
            while at in unused:
                unused.remove(at)
                loop.append(piece := self._pieces[at])
                if at in arrivals:
                    between, at = self._walk(arrivals[at])
                    loop += between
                else:
                    choices = [
                        n for n in leaving[piece.vertices[1].key] if n in unused or n == first
                    ]
                    ranks = [(self._pieces[n].wire != piece.wire, n == first, n) for n in choices]
                    at = min(ranks)[2] if ranks else None
            if at != first:
                raise TopologyError(NOT_CLOSED)
            if loop:
                yield loop

    def _walk(self, start: int) -> tuple[list[Piece], int | None]:
        """The new coedges from a stop to the next piece, or else once round; and that piece."""
        found, here = list[Piece](), self._stops[start]
        for there in self._stops[start + 1 :] + self._stops[: start + 1]:
            if there.arrives or there.vertex is None:
                raise TopologyError(NOT_CLOSED)
            if there.side == here.side and there.along != here.along:
                found += self._coedge(here, there)
            if there.piece is not None:
                return found, there.piece
            here = there
        return found, None

    def _coedge(self, here: _Stop, there: _Stop) -> Iterator[Piece]:
        chart, (axis, end) = self._chart, SIDES[here.side]
        low, high = sorted((here, there), key=lambda stop: stop.along)
        span, ends = (low.along, high.along), (low.vertex, high.vertex)
        pcurve = Line(chart.limits(axis)[end] * np.eye(2)[axis], np.eye(2)[1 - axis])
        if chart.periods[axis]:
            if (axis, low.along) not in self.seams:
                curve = _iso_curve(CurveOnSurface(pcurve, chart.surface), axis, span)
                self.seams[axis, low.along] = new_edge(ends, curve, span, {}, CONFUSION)
            edge = self.seams[axis, low.along]
        elif high.along - low.along > SAME_LEVEL:
            edge = new_edge(ends, None, span, {chart.surface: [pcurve]}, CONFUSION)
        else:
            return
        yield Piece(edge if low is here else edge.reversed(), pcurve, None)


def _iso_curve(path: CurveOnSurface, axis: int, span: tuple[float, float]) -> Curve:
    """The 3D curve of a seam. A revolution has been turned so that it is the meridian itself."""
    if axis == 0 and isinstance(path.surface, RevolutionSurface):
        return path.surface.basis
    return space_curve(path, *span)


def _polygon(loop: list[Piece]) -> Floats:
    return np.concatenate([piece.at(POLYGON) for piece in loop])


def _area(loop: list[Piece]) -> float:
    u, v = ((points := _polygon(loop)) - points[0]).T
    return float(u[:-1] @ v[1:] - u[1:] @ v[:-1]) / 2


def _nested(loops: list[list[Piece]]) -> list[list[list[Piece]]]:
    areas = [_area(loop) for loop in loops]
    faces = [[loops[n]] for n in np.argsort(areas)[::-1] if areas[n] > 0]
    if not faces:
        raise TopologyError(NOT_CLOSED)
    for hole in (loop for loop, area in zip(loops, areas, strict=True) if area <= 0):
        point = hole[0].at(np.array(0.5))
        around = [face for face in faces[1:] if _winds(_polygon(face[0]), point)]
        (around or faces[:1])[-1].append(hole)
    return faces


def _winds(polygon: Floats, point: Floats) -> bool:
    rays = (polygon - point) @ [1, 1j]
    return bool(np.angle(np.roll(rays, -1) * rays.conj()).sum() > math.pi)
