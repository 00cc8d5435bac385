"""Cuts the border of a region where it crosses the new seams, and brings it into one period."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.pcurves.exact import piece_samples
from ....arrays import Floats
from ....geometry.curves.curve import Curve
from ....geometry.evaluation.knot_crossings import monotone_runs, solve_level
from ....geometry.surfaces.surface import Surface
from ....geometry.transform import Transform
from ....topology.kinds import FORWARD
from ....topology.shapes import Edge, Vertex
from ..splitting import split_edge
from ..tidying.new_edges import spread
from .regions import Pole, Use

SAMPLES_A_PIECE = 8
"""How many more points than its degree asks for are searched for a crossing on each piece."""


class Chart(NamedTuple):
    """The rectangle of (u, v) that the new faces lie in: one period from `starts`, or to a pole."""

    surface: Surface
    starts: tuple[float, float]
    periods: tuple[float | None, float | None]
    poles: tuple[Pole | None, Pole | None]

    def limits(self, axis: int) -> tuple[float, float]:
        """Its sides in u or in v; infinite where it is open."""
        if period := self.periods[axis]:
            return self.starts[axis], self.starts[axis] + period
        below, above = self.poles if axis else (None, None)
        return below.v if below else -math.inf, above.v if above else math.inf

    def is_on(self, axis: int, level: float, uv: Floats, vertex: Vertex) -> bool:
        """Whether a vertex near `uv` covers the point beside that on a line of constant u or v."""
        moved = np.where(np.arange(2) == axis, level, uv)
        return math.dist(self.surface.value(*moved), vertex.point) <= vertex.tolerance


class Piece(NamedTuple):
    """A coedge of a new face, on a new edge that has no pcurve there yet."""

    edge: Edge
    pcurve: Curve
    wire: Any

    @property
    def vertices(self) -> tuple[Any, Any]:
        """The one that it leaves, and the one that it reaches."""
        edge = self.edge
        return (edge.start, edge.end) if edge.orientation is FORWARD else (edge.end, edge.start)

    def at(self, shares: Floats) -> Floats:
        """(u, v) at some shares of its way."""
        forward = self.edge.orientation is FORWARD
        return self.pcurve.value(spread(self.edge.range, shares if forward else 1 - shares))


def cut(use: Use, chart: Chart, old_surfaces: set[Any]) -> list[Piece]:
    """The pieces of one coedge, in the order of its edge's parameter."""
    edge: Any = use.edge
    cuts: list[tuple[float, Vertex]] = []
    for t in sorted(t for axis in (0, 1) for t in _crossings(use, chart, axis)):
        vertex = Vertex(edge.curve.value(t), edge.tolerance)
        # Both seams of a torus may cross an edge in one point.
        if not cuts or math.dist(vertex.point, cuts[-1][1].point) > edge.tolerance:
            cuts.append((t, vertex))
    pieces = []
    for part in split_edge(edge, cuts):
        part.record.representations = tuple(
            item
            for item in part.representations
            if getattr(item, "surface", None) not in old_surfaces
        )
        pieces.append(_in_chart(Piece(part.oriented(edge.orientation), *use[1:]), chart))
    return pieces


def _crossings(use: Use, chart: Chart, axis: int) -> list[float]:
    """The parameters at which a pcurve passes a seam, other than within its vertices."""
    period, edge = chart.periods[axis], use.edge
    if not period:
        return []
    t = piece_samples(*edge.range, use.pcurve)
    t = np.interp(np.linspace(0, 1, SAMPLES_A_PIECE * len(t)), np.linspace(0, 1, len(t)), t)
    batch, only = use.pcurve.batch, np.zeros(1, dtype=np.intp)
    derivatives = use.pcurve.derivatives(t[:, None]).transpose(0, 3, 1, 2)
    t, values = (run[:, 0] for run in monotone_runs(batch, only, axis, t[:, None], derivatives))
    turns = (values - chart.starts[axis]) / period
    # A point within the tolerance of a seam is on neither side of it.
    clear = _from_seam(use.pcurve.value(t), chart, axis) > edge.tolerance
    for end, vertex in ((0, edge.start), (-1, edge.end)):
        apart = np.linalg.norm(edge.curve.value(t) - vertex.point, axis=1)  # type: ignore[union-attr]
        level = chart.starts[axis] + period * round(turns[end])
        if chart.is_on(axis, level, use.pcurve.value(t[end]), vertex):  # type: ignore[arg-type]
            clear &= apart > vertex.tolerance  # type: ignore[union-attr]
            clear[end] = False
    t, values, turns = t[clear], values[clear], np.floor(turns[clear])
    steps = np.flatnonzero(np.diff(turns))
    if not len(steps):
        return []
    levels = chart.starts[axis] + period * np.maximum(turns[steps], turns[steps + 1])
    ends, known = (t[steps], t[steps + 1]), (values[steps], values[steps + 1])
    return solve_level(batch, np.zeros_like(steps), axis, 0, levels, ends, known).tolist()


def _from_seam(uv: Floats, chart: Chart, axis: int) -> Floats:
    """How far points of shape (N, 2) are from the seam beside them, in mm."""
    beside = uv.copy()
    beside[:, axis] = chart.starts[axis]
    return np.linalg.norm(chart.surface.value(*uv.T) - chart.surface.value(*beside.T), axis=1)


def _in_chart(piece: Piece, chart: Chart) -> Piece:
    """Moved by whole periods. One along a seam goes to the side that has the face on its left."""
    uv, shift = piece.at(np.linspace(0.1, 0.9, 9)), np.zeros(2)
    for axis, period in enumerate(chart.periods):
        if not period:
            continue
        apart = _from_seam(uv, chart, axis)
        turns = (uv[apart.argmax(), axis] - chart.starts[axis]) / period
        if apart.max() > piece.edge.tolerance:
            shift[axis] = -period * math.floor(turns)
        else:
            rises = bool(uv[-1, 1 - axis] > uv[0, 1 - axis])
            shift[axis] = period * ((rises != bool(axis)) - round(turns))
    return piece._replace(pcurve=shifted(piece.pcurve, shift))


def shifted(pcurve: Curve, shift: Any) -> Curve:
    """The pcurve moved in (u, v), at the same parameters."""
    return pcurve.transformed(Transform.translation(shift)) if np.any(shift) else pcurve
