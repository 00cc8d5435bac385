"""The stretches of 2D curve that bound a face."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from ...arrays import Indices
from ...geometry import Curve, Line, Surface
from ...precision import is_infinite
from ..records import FaceRecord, VertexRecord
from .pcurves import Pcurves, within_reach

FAR = 1e8
"""How far infinite things are followed: 100 km, where a float still tells 1e-7 mm apart."""


class Arc(NamedTuple):
    """A pcurve, followed from `start` to `end`, which may be the lower parameter."""

    pcurve: Curve
    surface: Surface
    face: int
    start: float
    end: float
    straight: bool
    vertices: tuple[VertexRecord | None, VertexRecord | None] = (None, None)
    far_start: bool = False
    """Whether the true start is at infinity."""
    far_end: bool = False
    bridge: bool = False
    """Whether it only closes an opening, and is no part of the face's own boundary."""


def edge_arcs(pcurves: Pcurves, rows: Indices) -> list[Arc]:
    """The arcs of some rows of the coedges."""
    coedges = pcurves.coedges
    surfaces: list[Any] = [face.surface for face in coedges.faces]
    vertices = [*(vertex.record for vertex in coedges.vertices), None]
    columns = rows, coedges.face[rows], pcurves.straight[rows]
    pairs = pcurves.span[:, rows], coedges.ends[:, rows], pcurves.far[:, rows]
    return [
        Arc(
            pcurves.curves[row],
            surfaces[face],
            face,
            start,
            end,
            line,
            (vertices[a], vertices[b]),
            *far,
        )
        for row, face, line, (start, end), (a, b), far in zip(
            *(column.T.tolist() for column in (*columns, *pairs)), strict=True
        )
    ]


def domain_arcs(
    face: FaceRecord, number: int, reach: float, corner: Sequence[float] | None = None
) -> list[Arc]:
    """The four sides of the surface's domain. Periodic parameters start at `corner`, if given."""
    surface = cast(Surface, face.surface)
    ranges = [within_reach(*ends, surface, reach) for ends in surface.domain]
    for axis, period in enumerate(surface.periods):
        if corner and period:
            ranges[axis] = corner[axis], corner[axis] + period
    sides = []
    for fixed, end, way in ((1, 0, 1), (0, 1, 1), (1, 1, -1), (0, 0, -1)):
        level = ranges[fixed][end]
        line = Line((0.0, level), (1.0, 0.0)) if fixed else Line((level, 0.0), (0.0, 1.0))
        first, last = ranges[1 - fixed][::way]
        far = is_infinite(surface.domain[fixed][end])
        bridge = far or corner is not None
        sides.append(Arc(line, surface, number, first, last, True, (None, None), far, far, bridge))
    return sides


def straight_arc(
    surface: Surface, number: int, here: Sequence[float], there: Sequence[float], far: bool = False
) -> Arc:
    """A bridge between two points; with `far`, one that stands for a side at infinity."""
    line = Line(here, (there[0] - here[0], there[1] - here[1]))
    return Arc(
        line, surface, number, 0.0, math.dist(here, there), True, (None, None), far, far, True
    )
