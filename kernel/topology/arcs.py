"""The stretches of 2D curve that bound a face."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from ..arrays import Floats
from ..geometry.conics import Line
from ..geometry.curve import Curve
from ..geometry.elementary_surfaces import Plane
from ..geometry.plane_projection import ProjectedCurve
from ..geometry.surface import Range, Surface
from ..geometry.vectors import dot
from ..precision import is_infinite
from .coedges import face_edges, pcurve_of
from .kinds import FORWARD, INTERNAL, REVERSED
from .location import Factors, Location
from .records import FaceRecord, VertexRecord

if TYPE_CHECKING:
    from .shapes import Edge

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


def within_reach(first: float, last: float, geometry: Curve | Surface, reach: float) -> Range:
    """A rising range, with infinite ends where the geometry is about `reach` away."""
    while hasattr(geometry, "basis"):
        geometry = geometry.basis
    if geometry.kind == "hyperbola":
        reach = math.log(reach)
    elif geometry.kind == "parabola":
        reach = math.sqrt(reach)
    low = min(last, 0.0) - reach if is_infinite(first) else first
    return low, max(low, 0.0) + reach if is_infinite(last) else last


def edge_arcs(face: FaceRecord, number: int, reach: float) -> tuple[list[Arc], bool]:
    """The arcs of the edges that bound a face, and whether any such edge has no pcurve."""
    surface = cast(Surface, face.surface)
    arcs, lacking = [], False
    views: dict[Factors, Floats] = {}
    for use in face_edges(face):
        if use.orientation >= INTERNAL:
            continue
        found = _pcurve(use, face, views)
        if found is None:
            lacking = lacking or not use.record.degenerated
            continue
        pcurve, start, end, straight = found
        far_start, far_end = is_infinite(start), is_infinite(end)
        if far_start or far_end:
            start, end = within_reach(start, end, pcurve, reach)
        one = other = None
        for vertex in use.record.children:
            if vertex.orientation is FORWARD:
                one = cast(VertexRecord, vertex.record)
            elif vertex.orientation is REVERSED:
                other = cast(VertexRecord, vertex.record)
        if use.orientation is REVERSED:
            start, end, one, other, far_start, far_end = end, start, other, one, far_end, far_start
        arcs.append(
            Arc(pcurve, surface, number, start, end, straight, (one, other), far_start, far_end)
        )
    return arcs, lacking


def _pcurve(
    use: Edge, face: FaceRecord, views: dict[Factors, Floats]
) -> tuple[Curve, float, float, bool] | None:
    """The pcurve, its range and whether it is a line. `views` keeps the face's projections."""
    if stored := pcurve_of(use, face):
        return stored.pcurve, stored.first, stored.last, type(stored.pcurve.untrimmed) is Line
    found, plane = use.record.find_curve(), cast(Surface, face.surface).untrimmed
    if found is None or not isinstance(plane, Plane):
        return None
    location = (use.location @ found.location).relative_to(face.location)
    if location.factors not in views:
        views[location.factors] = _view(plane, location)
    projected = ProjectedCurve(found.curve, views[location.factors])
    return projected, found.first, found.last, type(found.curve.untrimmed) is Line


def _view(plane: Plane, location: Location) -> Floats:
    """The 2 by 4 matrix that gives the plane's (u, v) of a point at `location`."""
    origin, x, y, _ = plane.frame.vectors
    matrix = np.array([(*x, -dot(x, origin)), (*y, -dot(y, origin))])
    if location.factors:
        return matrix @ np.vstack([location.transform.matrix, (0, 0, 0, 1)])
    return matrix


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
