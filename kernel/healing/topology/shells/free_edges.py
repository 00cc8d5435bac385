"""The edges that bound one face alone, and which stretches of them run along each other."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats, Indices, Mask, best_of_each, dots, lengths, ragged_range, units
from ....geometry.evaluation.batch import Batch
from ....inspection.report import EdgeReport
from ....measure.patches import Patches, boxes_holding
from ....precision import CONFUSION
from ....topology.kinds import FORWARD, INTERNAL, REVERSED
from ....topology.location import IDENTITY
from ..fixes import Work
from ..neighbours import near_pairs

SHARES = np.linspace(0, 1, 17)[1:-1]
"""Where along a stretch its distance from another is taken."""

PARALLEL = 0.7
"""The least cosine between two edges that run along each other. Without it, any two edges that
are shorter than the sewing distance would."""

FOLDED = 0.9999
"""The cosine, of 0.8 degrees, above which two faces leave an edge the same way."""

_WORLD = np.eye(3)


class Stretch(NamedTuple):
    """A part of a free edge. Its ends are numbers of vertices, or of cuts, which follow those."""

    edge: int
    first: float
    last: float
    start: int
    end: int


class Match(NamedTuple):
    """Two stretches that are nowhere more than `gap` apart."""

    one: Stretch
    other: Stretch
    opposed: bool
    """Whether their curves run against each other."""
    gap: float
    folded: bool
    """Whether the faces lie on each other, as those of two bodies that touch do."""

    @property
    def ends(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The two pairs of ends that sewing makes one."""
        start, end = self.other[3:][:: -1 if self.opposed else 1]
        return (self.one.start, start), (self.one.end, end)


def is_free(edge: EdgeReport) -> bool:
    """Whether it has a length, and bounds one face on one side."""
    return len(edge.faces) == 1 and not (edge.seam or edge.degenerated) and bool(edge.length)


class FreeEdges:
    """One or more that can be sewn, counted from 0 (`ShapeAnalysis_FreeBounds`).

    `numbers`, `faces` and `rows` lead to the table's edges, faces and coedges.
    """

    def __init__(self, work: Work, numbers: list[int], distance: float) -> None:
        table = work.table
        self.work, self.numbers, self.distance = work, numbers, distance
        self.edges = [table.edges[number].oriented(FORWARD) for number in numbers]
        self.faces, self.rows = np.array([table.neighbours[number][0] for number in numbers]).T
        stored: list[Any] = [edge.record.find_curve() for edge in self.edges]
        curves = [each.curve for each in stored]
        self._ranges = np.array([(each.first, each.last) for each in stored]).T
        self._curves = Batch(curves)
        self._surfaces = Batch([table.faces[face].record.surface for face in self.faces])
        self._patches = Patches(
            curves, [IDENTITY] * len(curves), self._ranges[:1].copy(), self._ranges[1:].copy()
        )
        self._boxes = self._patches.boxes(_WORLD, distance)
        self.cuts: list[tuple[int, Floats]] = []
        """The edge and the point of each cut."""

    def whole(self) -> list[Stretch]:
        """Each edge from end to end."""
        vertices = self.work.table.vertex_numbers
        return [
            Stretch(n, *edge.range, vertices[edge.start.key], vertices[edge.end.key])  # type: ignore[union-attr]
            for n, edge in enumerate(self.edges)
        ]

    def cut(self, stretches: list[Stretch]) -> list[Stretch]:
        """Whole edges, in pieces: each is cut where another of them ends beside it."""
        edges, ends = self._ends(stretches)
        points = np.hstack(list(ends))
        point, patch = boxes_holding(points, *self._boxes)
        owner = self._patches.owner[patch]
        kept = np.isin(owner, edges) & (owner != np.tile(edges, 2)[point])
        at, feet, gaps = self._feet(patch[kept], points[:, point[kept]])
        found: dict[int, list[Any]] = {}
        owner, point = owner[kept], point[kept]
        best = best_of_each(owner * points.shape[1] + point, -gaps)
        for hit in best[gaps[best] <= self.distance].tolist():
            found.setdefault(int(owner[hit]), []).append((float(at[hit]), hit))
        pieces = []
        for number, rest in enumerate(stretches):
            before, end = ends[:, :, number]
            for t, hit in sorted(found.get(rest.edge, ())):
                foot = feet[:, hit]
                if min(lengths(foot - before), lengths(foot - end)) > self.distance:
                    cut = len(self.work.table.vertex_numbers) + len(self.cuts)
                    self.cuts.append((rest.edge, foot))
                    pieces.append(rest._replace(last=t, end=cut))
                    rest, before = rest._replace(first=t, start=cut), foot
            pieces.append(rest)
        return pieces

    def matches(self, stretches: list[Stretch]) -> list[Match]:
        """Each two that are within the distance all along. On one face, only across a seam."""
        edges, ends = self._ends(stretches)
        pairs = near_pairs(ends.mean(axis=0), self.distance)
        one, other = pairs[:, edges[pairs[0]] != edges[pairs[1]]]
        apart = np.array(
            [
                lengths((ends[..., one] - way[..., other]).swapaxes(0, 1))
                for way in (ends, ends[::-1])
            ]
        ).max(axis=1)
        near = apart.min(axis=0) <= self.distance
        one, other, apart = one[near], other[near], apart[:, near]
        if not len(one):
            return []
        ranges = np.array([stretch[1:3] for stretch in stretches]).T
        t = ranges[0, one] + SHARES[:, None] * (ranges[1] - ranges[0])[one]
        gaps, beside = self._beside(edges[one], t, edges[other], ranges[:, other])
        middle = len(SHARES) // 2
        own, far = self.sides(edges[one], t[middle]), self.sides(edges[other], beside[middle])
        along = dots(own[0], far[0])
        gap = np.maximum(gaps.max(axis=0), np.where(along < 0, apart[1], apart[0]))
        fits = (gap <= self.distance) & (np.abs(along) > PARALLEL)
        same = np.flatnonzero(fits & (self.faces[edges[one]] == self.faces[edges[other]]))
        fits[same] = self._across_a_seam(edges[one[same]], own[2][:, same], far[2][:, same])
        columns = one, other, along < 0, gap, dots(own[1], far[1]) > FOLDED
        return [
            Match(stretches[a], stretches[b], *rest)
            for a, b, *rest in zip(*(column[fits].tolist() for column in columns), strict=True)
        ]

    def points(self, edges: Indices, t: Floats) -> Floats:
        """Shape (3, K, M), at parameters of shape (K, M)."""
        return self._curves.points(np.tile(edges, len(t)), t.ravel()).reshape(3, *t.shape)

    def _ends(self, stretches: list[Stretch]) -> tuple[Indices, Floats]:
        """The edges, and the ends of their curves in shape (2, 3, M)."""
        edges = np.array([stretch.edge for stretch in stretches], dtype=np.intp)
        ranges = np.array([stretch[1:3] for stretch in stretches]).T
        return edges, self.points(edges, ranges).swapaxes(0, 1)

    def _feet(self, patches: Indices, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The nearest place in each patch: its parameter, its point and its distance."""
        at, derivatives = self._patches.approach(patches, points, _WORLD, CONFUSION / 100)
        return at[0], derivatives[0], lengths(derivatives[0] - points)

    def _beside(
        self, edges: Indices, t: Floats, others: Indices, ranges: Floats
    ) -> tuple[Floats, Floats]:
        """For the points of `edges` at `t`, of shape (K, M): how far they are from `others` within
        `ranges`, and the parameters there. Beyond the sewing distance it may say infinity."""
        patches, (low, high) = self._patches, self._boxes
        points = self.points(edges, t)
        order = np.argsort(patches.owner, kind="stable")
        first = patches.owner[order].searchsorted([others, others + 1])
        pair, patch = ragged_range(first[0], first[1] - first[0])
        patch = order[patch]
        tried = points[..., pair]
        held = ((low[:, None, patch] <= tried) & (tried <= high[:, None, patch])).all(axis=0)
        sample, column = np.nonzero(held)
        pair, tried = pair[column], tried[:, sample, column]
        at = np.clip(self._feet(patch[column], tried)[0], *ranges[:, pair])
        found = lengths(self._curves.points(others[pair], at) - tried)
        best = best_of_each(pair * len(t) + sample, -found)
        gaps, beside = np.full(t.shape, np.inf), np.tile(ranges.mean(axis=0), (len(t), 1))
        gaps[sample[best], pair[best]], beside[sample[best], pair[best]] = found[best], at[best]
        return gaps, beside

    def sides(self, edges: Indices, t: Floats) -> tuple[Floats, Floats, Floats]:
        """At one place of each edge: its direction, the way into its face, and (u, v)."""
        rows = self.rows[edges]
        tangent = units(self._curves.evaluate(edges, [t[None]], 1)[1, :, 0])
        uv, (du, dv) = self.work.borders.pcurves.batch.evaluate(rows, [t[None]], 1)[:, :, 0]
        _, by_u, by_v = self._surfaces.evaluate(edges, list(uv[:, None]), 1)[:, :, 0]
        left = np.where(self.work.coedges.orientation[rows] == REVERSED, -1, 1)
        inward = left * (du * by_v - dv * by_u)
        return tangent, units(inward - dots(inward, tangent) * tangent), uv

    def _across_a_seam(self, edges: Indices, one: Floats, other: Floats) -> Mask:
        """Two sides of a thin face, or of a slit in it, are near in (u, v) as well."""
        if not len(edges):
            return np.zeros(0, dtype=bool)
        here, between = (self._surfaces.points(edges, *uv) for uv in (one, (one + other) / 2))
        return lengths(here - between) > 2 * self.distance


def sewable(work: Work) -> list[int]:
    """The numbers of the free edges that have a curve, a pcurve and a vertex at each end."""
    table, pcurves, found = work.table, work.borders.pcurves, []
    for number, report in enumerate(work.report.edges):
        if is_free(report) and report.curve_kind and len(uses := table.neighbours[number]) == 1:
            ((face, row),) = uses
            ends = sorted(end.orientation for end in report.edge.record.children)
            bounding = work.coedges.bounding[row] and table.faces[face].orientation < INTERNAL
            rising = report.range[0] < report.range[1]
            if bounding and rising and pcurves.known[row] and ends == [FORWARD, REVERSED]:
                found.append(number)
    return found
