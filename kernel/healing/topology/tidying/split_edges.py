"""Merges edges that continue each other (`ShapeUpgrade_UnifySameDomain`, for edges)."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.bspline.concatenation import join_curves
from ....algorithms.distance.point_projection import project_points
from ....errors import KernelError
from ....geometry.curves.conics import Circle, Ellipse, Line
from ....geometry.curves.curve import Curve
from ....geometry.curves.splines import BSplineCurve
from ....geometry.surfaces.surface import Range, Surface
from ....precision import TAU
from ....topology.kinds import FORWARD
from ....topology.shapes import Edge
from ....topology.table import ShapeTable
from ...outcome import Step
from ..chaining import chains, edges_at_vertices
from ..fixes import Fix, Fixer, Work
from .new_edges import (
    MOST_APART,
    farthest,
    is_flat,
    movement,
    new_edge,
    projected_sides,
    reaches,
    sides_of,
    spread,
    stored_pcurves,
    tail,
)


class _Carrier(NamedTuple):
    """A curve along a chain, and for each edge the parameters of its own first and last point."""

    curve: Curve
    spans: list[Range]
    apart: float


def merge_edges(work: Work, vertices: Container[int] | None = None) -> Iterator[Fix]:
    """A fix for each run of edges that can be one edge.

    With `vertices`, numbered as in `work.table`, only those may go.
    """
    for run, merged, moved in merged_runs(work.table, vertices):
        fix = Fix(Step.MERGED_EDGES, *run)
        fix.merge(run, merged)
        fix.moved = moved
        yield fix


def merged_runs(
    table: ShapeTable, vertices: Container[int] | None
) -> Iterator[tuple[list[Edge], Edge, float]]:
    """Each run of edges that can be one, with that edge and how far it is from them."""
    for chain, closed in _chains(table, vertices):
        for run in _runs(chain, closed):
            if merged := merged_edge(run):
                yield run, *merged


def merged_edge(chain: Sequence[Edge]) -> tuple[Edge, float] | None:
    """One edge for several, and how far it is from them; None if they are not on one curve.

    The edges are of a flattened shape, lie in the same faces, and are oriented head to tail. The
    result is oriented to run the same way.
    """
    try:
        carrier = _extended(chain) or _joined(chain)
        if carrier is None:
            return None
        reached = [t for span in carrier.spans for t in span]
        span, ends = (min(reached), max(reached)), [tail(chain[0]), tail(chain[-1].reversed())]
        if ends[0].is_same(ends[1]) and carrier.curve.period:
            span = span[0], span[0] + carrier.curve.period
        if not reaches(carrier.curve, span):
            return None
        pcurves = {
            surface: _sides(chain, carrier, span, surface)
            for surface in stored_pcurves(chain[0])
            if not is_flat(surface)
        }
    except KernelError:
        return None
    along = (carrier.spans[0][0] < carrier.spans[0][1]) == (chain[0].orientation is FORWARD)
    tolerance = max(edge.tolerance for edge in chain)
    edge = new_edge(ends if along else ends[::-1], carrier.curve, span, pcurves, tolerance)
    return (edge if along else edge.reversed()), movement(carrier.apart)


def _chains(
    table: ShapeTable, vertices: Container[int] | None
) -> Iterator[tuple[list[Edge], bool]]:
    """Edges, head to tail, between which nothing else ends and no face or wire changes; and
    whether that also holds between the last and the first."""
    holders: list[list[Any]] = [[face for face, _ in uses] for uses in table.neighbours]
    for wire, numbers in table.loose_wires:
        for number in numbers:
            holders[number].append(wire.key)

    def is_plain(number: int) -> bool:
        edge = table.edges[number]
        whole = len(edge.record.children) == 2 and edge.start and edge.end and edge.curve
        bounding = all(table.coedges.bounding[row] for _, row in table.neighbours[number])
        return bool(whole and bounding and holders[number] and edge.same_parameter)

    joints = {
        vertex: pair
        for vertex, pair in enumerate(edges_at_vertices(table))
        if len(pair) == 2 == len(set(pair))
        and (vertices is None or vertex in vertices)
        and holders[pair[0]] == holders[pair[1]]
        and all(map(is_plain, pair))
    }
    edges = {n: table.edges[n].oriented(FORWARD) for pair in joints.values() for n in pair}
    keys = {n: (tail(edge).key, tail(edge.reversed()).key) for n, edge in edges.items()}
    ends = {n: [table.vertex_numbers[key] for key in pair] for n, pair in keys.items()}
    for chain in chains(ends, joints):
        number, against = chain[0]
        uses = [edges[n].reversed() if turned else edges[n] for n, turned in chain]
        yield uses, ends[number][against] in joints


def _runs(chain: list[Edge], closed: bool) -> list[list[Edge]]:
    """The stretches of two or more edges in which each continues the one before."""

    def continues(*pair: Edge) -> bool:
        try:
            return bool(_extended(pair) or _joined(pair))
        except KernelError:
            return False

    runs = [[chain[0]]]
    for use in chain[1:]:
        if continues(runs[-1][-1], use):
            runs[-1].append(use)
        else:
            runs.append([use])
    if closed and len(runs) > 1 and continues(chain[-1], chain[0]):
        runs[0] = runs.pop() + runs[0]
    return [run for run in runs if len(run) > 1]


def _limit(chain: Sequence[Edge]) -> float:
    return min(max(edge.tolerance for edge in chain), MOST_APART)


def _extended(chain: Sequence[Any]) -> _Carrier | None:
    """The first edge's own curve, if it goes on along the others."""
    curve, spans, apart = chain[0].curve.untrimmed, [chain[0].range], 0.0
    way = 1.0 if chain[0].orientation is FORWARD else -1.0
    reached = spans[0][way > 0]
    for use in chain[1:]:
        first, last = use.range
        if type(use.curve.untrimmed) is not type(curve):
            return None
        points, half = use.curve.value(spread(use.range)), way * (last - first) / 2
        middle = _parameter(curve, points[len(points) // 2], reached + half)
        # An edge that doubles back lies on the curve too, but a whole length off.
        if abs(middle - reached - half) > abs(half):
            return None
        span, reached = (middle - half, middle + half), middle + half
        spans.append(span if use.orientation is FORWARD else span[::-1])
        apart = max(apart, farthest(curve.value(spread(spans[-1])), points))
        if not apart <= _limit((chain[0], use)) and not apart <= _limit(chain):
            return None
    low, high = sorted((spans[0][way < 0], reached))
    return _Carrier(curve, spans, apart) if curve.period or reaches(curve, (low, high)) else None


def _parameter(curve: Curve, point: Any, expected: float) -> float:
    """Of a point on a line, circle or ellipse, so that a gap within a vertex does no harm."""
    if isinstance(curve, Line):
        return float((point - curve.origin) @ curve.direction)
    if isinstance(curve, Circle | Ellipse):
        frame, offset = curve.frame, point - curve.frame.origin
        x, y = offset @ frame.x_axis * curve.sizes[-1], offset @ frame.y_axis * curve.sizes[0]
        return expected + math.remainder(math.atan2(y, x) - expected, TAU)
    return expected


def _joined(chain: Sequence[Any]) -> _Carrier | None:
    """One spline of exactly the points of several, if it has no corner where they met."""
    if not all(isinstance(use.curve.untrimmed, BSplineCurve) for use in chain):
        return None
    pieces = [u.as_curve() if u.orientation is FORWARD else u.as_curve().reversed() for u in chain]
    curve = join_curves(pieces, _limit(chain))
    heads = np.array([piece.value(piece.domain[1]) for piece in pieces[:-1]])
    feet = project_points(heads, curve)
    corners = curve.knots[1:-1][curve.multiplicities[1:-1] >= curve.degree]
    if len(corners) and np.abs(feet.parameters.reshape(-1, 1) - corners).min() < 1e-6:
        return None
    cuts = [0.0, *feet.parameters.ravel().tolist(), 1.0]
    spans: list[Any] = [
        (cuts[n], cuts[n + 1])[:: 1 if use.orientation is FORWARD else -1]
        for n, use in enumerate(chain)
    ]
    return _Carrier(curve, spans, float(feet.distances.max()))


def _sides(chain: Sequence[Edge], carrier: _Carrier, span: Range, surface: Surface) -> list[Curve]:
    """The first edge's pcurves if they go on along the whole curve, and else new ones."""
    sides, own = sides_of(stored_pcurves(chain[0])[surface]), carrier.spans[0]
    t = np.concatenate([spread(each) for each in carrier.spans])
    points, tolerance = carrier.curve.value(t), max(edge.tolerance for edge in chain)
    if own == chain[0].range and all(
        reaches(side, span) and farthest(surface.value(*side.value(t).T), points) <= tolerance
        for side in sides
    ):
        return sides
    places = [side.value(sum(chain[0].range) / 2) for side in sides]
    places = places if own[0] < own[1] else places[::-1]
    return projected_sides(carrier.curve, span, surface, sum(own) / 2, places)


split_edges = Fixer(lambda report: len(report.edges) > 1, merge_edges)
