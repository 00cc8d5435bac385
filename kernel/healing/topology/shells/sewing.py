"""Makes one edge of each two free edges that belong together (`BRepBuilderAPI_Sewing`).

One of the two keeps its 3D curve, and takes the other's pcurve. Their tolerance covers the gap,
which the repair of edges then narrows where the faces allow it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from ....geometry import Circle, Transform
from ....geometry.curves.plane_projection import ProjectedCurve
from ....inspection.findings import millimetres
from ....precision import CONFUSION
from ....topology.kinds import REVERSED
from ....topology.location import IDENTITY
from ....topology.shapes import Edge, Vertex
from ....topology.shell_graph import connected_groups
from ...edges.refitting import matched_range
from ...edges.tolerances import MARGIN
from ...edges.working_copy import Curves, FacePcurve, measured
from ...outcome import Step
from ..fixes import Fix, Fixer, Work
from .free_edges import FreeEdges, Match, Stretch, sewable
from .pairing import Pairing

SEWING_DISTANCE = 0.005
"""In mm: several times what exchange files leave open, and less than any slit that can be made."""

SEWING_SHARE = 1e-5
"""Of the part's size. It is the default where that is more, as in parts of over half a metre."""

OUT_OF_STEP = 2.0
"""A pcurve that strays this many times as far as the two edges account for runs at another pace."""

TOO_WIDE = "No other free edge runs along it within {within}, the sewing distance."

_UNKNOWN = 0.0, math.nan
"""The gaps of an edge's own pcurve, and of the one that it takes over."""


def sew_edges(distance: float | None) -> Fixer:
    """Sews within `distance` or the default, and never beyond the bound."""

    def propose(work: Work) -> Iterator[Fix]:
        default = max(SEWING_DISTANCE, SEWING_SHARE * work.report.size)
        within = max(min(default if distance is None else distance, work.bound), CONFUSION)
        for finding in work.findings("free-edge-in-solid"):
            if not work.reason(finding):
                work.decline(finding, TOO_WIDE.format(within=millimetres(within)))
        if numbers := sewable(work):
            free = FreeEdges(work, numbers, within)
            if (pairing := Pairing(free)).pairs:
                yield from _Sewing(free, pairing).fixes()

    return Fixer(lambda report: report.has_free_edges, propose)


class _Sewing:
    """The new vertices and edges."""

    def __init__(self, free: FreeEdges, pairing: Pairing) -> None:
        self._free, self._pairing, self._work = free, pairing, free.work
        self._old_vertices = free.work.shape.vertices
        self._vertices: dict[int, Vertex] = {}
        self._moved: dict[int, float] = defaultdict(float)
        """Both are by the first end of a group."""
        self._sewn: dict[Stretch, Edge] = {}
        pairs = [self._led(match) for match in pairing.pairs]
        for match, curves in zip(pairs, measured([self._curves(m) for m in pairs]), strict=True):
            self._sew(match, curves)

    def fixes(self) -> Iterator[Fix]:
        """One for each group of edges that hang together."""
        free, pairing, table = self._free, self._pairing, self._work.table
        whole = free.whole()
        pieces = {
            edge: pairing.stretches.get(edge, [whole[edge]])
            for edge in sorted({stretch.edge for stretch in self._sewn})
        }
        links = {
            edge: [pairing.group(end)[0] for piece in own for end in piece[3:]]
            for edge, own in pieces.items()
        }
        fixes: dict[int, Fix] = {}
        edges_at: dict[int, list[int]] = defaultdict(list)
        for edge, ends in links.items():
            edges_at[ends[0]].append(edge)
        for group in connected_groups({e for own in links.values() for e in own}, links.values()):
            edges = sorted(edge for end in group for edge in edges_at[end])
            fix = Fix(Step.SEWED, *(free.edges[edge] for edge in edges))
            fix.moved, fix.within = max(self._moved[end] for end in group), free.distance
            for edge in edges:
                fix.replace(free.edges[edge], *self._new_pieces(pieces[edge]))
            for end in (end for first in group for end in pairing.group(first)):
                fixes[end] = fix
                if end < len(self._old_vertices):
                    fix.replace(self._old_vertices[end], self._vertex(end))
        for number in pairing.collapsed:
            fixes[table.edge_vertices[number][0]].replace(table.edges[number])
        return iter(dict.fromkeys(fixes.values()))

    def _new_pieces(self, pieces: list[Stretch]) -> Iterator[Edge]:
        """A cut between two pieces that stay free is not made."""
        for sewn, run in groupby(pieces, self._sewn.__contains__):
            own = list(run)
            if sewn:
                yield from map(self._sewn.__getitem__, own)
            else:
                rest = own[0]._replace(last=own[-1].last, end=own[-1].end)
                old = self._free.edges[rest.edge]
                yield self._edge(rest, self._trimmed(rest), old.tolerance)

    def _led(self, match: Match) -> Match:
        """With that edge first whose curve stays: a line or conic, and else the more exact."""

        def rank(stretch: Stretch) -> tuple[bool, bool, float]:
            edge, side = self._free.edges[stretch.edge], self._side(stretch)
            curve: Any = edge.record.find_curve()
            return curve.curve.piecewise, side.surface.untrimmed.kind == "plane", edge.tolerance

        one, other = sorted(match[:2], key=rank)
        return match._replace(one=one, other=other)

    def _side(self, stretch: Stretch) -> FacePcurve:
        work, free = self._work, self._free
        stored = work.coedges.stored[free.rows[stretch.edge]]
        surface: Any = work.table.faces[free.faces[stretch.edge]].record.surface
        return FacePcurve(stored and stored.pcurve, surface, IDENTITY, stretch.first, stretch.last)

    def _trimmed(self, stretch: Stretch) -> Curves:
        stored: Any = self._free.edges[stretch.edge].record.find_curve()
        curve = stored._replace(first=stretch.first, last=stretch.last)
        return Curves(curve, (self._side(stretch),), (0.0,))

    def _curves(self, match: Match) -> Curves:
        """Those of the first, with the pcurve of the other, on the same range if that is exact."""
        curve, (own,), _ = self._trimmed(match.one)
        side, edge = self._side(match.other), self._free.edges[match.other.edge]
        flat = side.surface.untrimmed.kind == "plane"
        projected = Curves(curve, (own, own._replace(pcurve=None, surface=side.surface)), _UNKNOWN)
        if side.pcurve is None and match.gap <= CONFUSION:
            return projected
        # A plane needs no pcurve, but its border would follow the new curve, and might then cross.
        pcurve: Any = edge.pcurve(self._work.table.faces[self._free.faces[match.other.edge]])
        side = side._replace(pcurve=side.pcurve or pcurve)
        if match.opposed and side.pcurve:
            last, first = map(side.pcurve.reversed_parameter, (side.first, side.last))
            side = side._replace(pcurve=side.pcurve.reversed(), first=first, last=last)
        curves = Curves(curve, (own, _turned_to(side, own.first, own.last)), _UNKNOWN)
        exact = matched_range(curves)
        alike = edge.curve.untrimmed.kind == curve.curve.untrimmed.kind  # type: ignore[union-attr]
        if flat and not (exact and alike and not isinstance(side.pcurve, ProjectedCurve)):
            return projected
        return exact or curves

    def _sew(self, match: Match, curves: Curves) -> None:
        one, other = (self._free.edges[stretch.edge].tolerance for stretch in match[:2])
        in_step = curves.gap <= OUT_OF_STEP * (match.gap + one + other)
        gap = curves.gap if in_step else match.gap
        needed = min(MARGIN * gap, self._work.bound) if gap > max(one, other) else 0.0
        own, side = curves.on_faces
        if own.surface is side.surface:
            turned = self._work.coedges.orientation[self._free.rows[match.one.edge]] == REVERSED
            curves = curves._replace(on_faces=(side, own) if turned else (own, side))
        edge = self._edge(match.one, curves, max(one, other, needed))
        self._sewn[match.one] = edge
        self._sewn[match.other] = edge.reversed() if match.opposed else edge
        first = self._pairing.group(match.one.start)[0]
        self._moved[first] = max(self._moved[first], match.gap)

    def _edge(self, stretch: Stretch, curves: Curves, tolerance: float) -> Edge:
        curve: Any = curves.curve
        edge = Edge(self._vertex(stretch.start), self._vertex(stretch.end))
        pcurves = [s.representation for s in curves.on_faces if s.pcurve]
        if len(pcurves) == 2 and pcurves[0].surface is pcurves[1].surface:
            # A seam's two pcurves have one range. Without that, the repair of edges builds both.
            pair = pcurves[0]._replace(reversed_pcurve=pcurves[1].pcurve)
            pcurves = [pair] if all(side.follows(curve) for side in curves.on_faces) else []
        edge.record.representations, edge.record.tolerance = (curve, *pcurves), tolerance
        end: Any
        for end in edge.record.children:
            end.record.tolerance = max(end.record.tolerance, tolerance)
        return edge

    def _vertex(self, end: int) -> Vertex:
        """In the middle of its group, and wide enough to hold all that each of them held."""
        group = self._pairing.group(end)
        if group[0] not in self._vertices:
            points, tolerances = zip(*map(self._sphere, group), strict=True)
            axes = zip(*points, strict=True)
            middle = [own[0] + sum([x - own[0] for x in own]) / len(own) for own in axes]
            ways = [math.dist(point, middle) for point in points]
            reach = max(way + tolerance for way, tolerance in zip(ways, tolerances, strict=True))
            self._vertices[group[0]] = Vertex(middle, reach)
            self._moved[group[0]] = max(self._moved[group[0]], *ways)
        return self._vertices[group[0]]

    def _sphere(self, end: int) -> tuple[Any, float]:
        if end < len(self._old_vertices):
            return self._old_vertices[end].record.point, self._old_vertices[end].tolerance
        edge, point = self._free.cuts[end - len(self._old_vertices)]
        return point.tolist(), self._free.edges[edge].tolerance


def _turned_to(side: FacePcurve, first: float, last: float) -> FacePcurve:
    """A circle is turned about its centre, so that the middle of its arc is that of the range."""
    circle = side.pcurve and side.pcurve.untrimmed
    if not isinstance(circle, Circle) or (side.first, side.last) == (first, last):
        return side
    x, y = circle.frame.x_axis, circle.frame.y_axis
    angle = (side.first + side.last - first - last) / 2 * np.sign(x[0] * y[1] - x[1] * y[0])
    turned = circle.transformed(Transform.rotation(circle.frame.origin, angle))
    return side._replace(pcurve=turned, first=first, last=last)
