"""The pcurves of a table of coedges, evaluated together."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...geometry import Curve, Line, Plane, Surface
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.evaluation.batch import Batch
from ...geometry.surfaces.surface import Range
from ...geometry.vectors import dot
from ...precision import INFINITE, is_infinite
from ..coedges import Coedges
from ..kinds import REVERSED
from ..location import Factors, Location

_NO_PCURVE = Line((0.0, 0.0), (1.0, 0.0))


class Pcurves:
    """One entry a row. On a plane with none stored it is the projection of the 3D curve.

    Infinite ends are followed to `reach`.
    """

    def __init__(self, coedges: Coedges, reach: float) -> None:
        self.coedges = coedges
        self.curves: list[Curve] = []
        numbers: list[float] = []
        for number, face in enumerate(coedges.faces):
            plane = face.surface and face.surface.untrimmed
            views: dict[Factors, Floats] = {}
            for row in coedges.rows(number):
                edge, stored = coedges.edges[row], coedges.stored[row]
                if stored:
                    turned = edge.orientation is REVERSED and stored.reversed_pcurve
                    self.curves.append(pcurve := turned or stored.pcurve)
                    numbers += stored.first, stored.last, type(pcurve.untrimmed) is Line
                elif type(plane) is Plane and (found := edge.record.find_curve()):
                    place = (edge.location @ found.location).relative_to(face.location)
                    if place.factors not in views:
                        views[place.factors] = _view(plane, place)
                    self.curves.append(ProjectedCurve(found.curve, views[place.factors]))
                    numbers += found.first, found.last, type(found.curve.untrimmed) is Line
                else:
                    self.curves.append(_NO_PCURVE)
                    numbers += 0.0, 0.0, -1.0
        table = np.array(numbers).reshape(-1, 3).T
        self.known, self.straight = table[2] >= 0, table[2] > 0
        """Whether the row has a pcurve, and whether that is a line."""
        span = table[:2].copy()
        far = np.abs(span) >= INFINITE / 2
        for row in np.flatnonzero(far.any(axis=0)).tolist():
            span[:, row] = within_reach(span[0, row], span[1, row], self.curves[row], reach)
        self.rising = span[0] < span[1]
        turned = coedges.orientation == REVERSED
        self.span: Floats = np.where(turned, span[::-1], span)
        """Shape (2, rows): the parameters at which each coedge starts and ends."""
        self.far = np.where(turned, far[::-1], far)
        """Shape (2, rows): whether that end is really at infinity."""
        self.batch = Batch(self.curves)

    @cached_property
    def ends(self) -> Floats:
        """Shape (2, 2, rows): u and v where each coedge starts and ends."""
        rows = np.tile(np.arange(len(self.curves)), 2)
        if not len(rows):
            return np.empty((2, 2, 0))
        return self.batch.points(rows, self.span.ravel()).reshape(2, 2, -1)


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


def _view(plane: Plane, location: Location) -> Floats:
    """The 2 by 4 matrix that gives the plane's (u, v) of a point at `location`."""
    origin, x, y, _ = plane.frame.vectors
    matrix = np.array([(*x, -dot(x, origin)), (*y, -dot(y, origin))])
    if location.factors:
        return matrix @ np.vstack([location.transform.matrix, (0, 0, 0, 1)])
    return matrix
