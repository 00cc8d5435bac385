"""The edges and vertices that bound faces, as tubes and balls of their tolerances."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, Indices, lengths
from ..geometry import Curve, CurveOnSurface, TrimmedCurve
from ..topology import Edge, ShapeMap
from ..topology.representations import CurveRepresentation
from ..topology.shapes import placed_curve
from ..topology.uv.boundary_arcs import FAR
from ..topology.uv.pcurves import within_reach
from .patches import Patches, boxes_holding


class Borders:
    """Of distinct placed edges, each with the number of the body that it bounds."""

    def __init__(self, edges: Sequence[tuple[int, Edge]]) -> None:
        drawn: list[tuple[int, Edge, Any]] = []
        wide: dict[int, list[Any]] = {}
        for body, edge in edges:
            found = None if edge.degenerated else edge.record.find_reference()
            if found and found.first != found.last:
                drawn.append((body, edge, found))
            # A vertex that is no wider than its edge lies within that edge's tolerance already.
            ends: Any = edge.record.children
            if not found or any(end.record.tolerance > edge.tolerance for end in ends):
                wide.setdefault(body, []).extend(edge.children)
        corners = [(*v.point, v.tolerance, b) for b, own in wide.items() for v in ShapeMap(own)]
        self.corners: Floats = np.array(corners).reshape(-1, 5).T
        """The centres in three rows, the radii and the bodies."""
        self.body = np.array([body for body, _, _ in drawn], dtype=np.intp)
        self.tolerance = np.array([edge.tolerance for _, edge, _ in drawn])
        self.widest = float(np.r_[0.0, self.tolerance, self.corners[3]].max())
        self._stored = [
            item.curve if type(item) is CurveRepresentation else CurveOnSurface(*item[:2])
            for _, _, item in drawn
        ]
        self._locations = [edge.location @ item.location for _, edge, item in drawn]
        self._ranges = [sorted((item.first, item.last)) for _, _, item in drawn]
        self.patches = None
        if drawn:
            pairs = zip(self._ranges, self._stored, strict=True)
            low, high = np.array([within_reach(a, b, curve, FAR) for (a, b), curve in pairs]).T
            self.patches = Patches(self._stored, self._locations, low[None], high[None])

    @cached_property
    def curves(self) -> list[Curve]:
        """Placed and trimmed, one for each entry of `tolerance`."""
        return [
            TrimmedCurve(placed_curve(curve, location), low, high, extend=True)
            for curve, location, (low, high) in zip(
                self._stored, self._locations, self._ranges, strict=True
            )
        ]

    def touching(self, points: Floats, tolerance: float) -> tuple[Indices, Indices]:
        """Each of points, of shape (3, N), that is on a border, and the body of that border."""
        point = body = np.empty(0, dtype=np.intp)
        if self.patches:
            point, edge, _ = self.patches.near(points, np.maximum(self.tolerance, tolerance))
            body = self.body[edge]
        if self.corners.size:
            centres, reach = self.corners[:3], np.maximum(self.corners[3], tolerance)
            some, corner = boxes_holding(points, centres - reach, centres + reach)
            near = lengths(points[:, some] - centres[:, corner]) <= reach[corner]
            point = np.append(point, some[near])
            body = np.append(body, self.corners[4, corner[near]].astype(np.intp))
        return point, body
