"""How the edges of a wire join at their vertices (`BRepCheck_Wire`)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...topology.kinds import FORWARD, INTERNAL
from ...topology.shape import Shape, ShapeKey
from ...topology.shapes import Edge, Vertex
from ...topology.table import ShapeTable
from ..findings import Finding, Rule
from ..rules import ERROR, rule

EMPTY_WIRE = rule(
    "empty-wire",
    ERROR,
    "Empty wire",
    "{wire} has no edges.",
    "Make the face or the wire again.",
    subject="wire",
    occt="EmptyWire",
    option="topology",
)
WIRE_GAP = rule(
    "wire-gap",
    ERROR,
    "Gap in a wire",
    "{wire} is open at {vertex} of {edge}: the nearest loose end, on {detail}, is {value} away.",
    "Join the two edges at one vertex, or add the missing edge, and make the face again.",
    subject="wire",
    occt="NotClosed",
    option="topology",
)
WIRE_IN_PIECES = rule(
    "wire-not-connected",
    ERROR,
    "Wire in pieces",
    "{wire} is in {value} pieces that share no vertex: {edge} is not connected to {detail}.",
    "Make one wire of each piece, and make the face again.",
    unit="",
    subject="wire",
    occt="NotConnected",
    option="topology",
)
REDUNDANT_EDGE = rule(
    "redundant-edge",
    ERROR,
    "Edge used again",
    "{wire} runs along {edge} {value} times in the same direction.",
    "Make the wire again, with each edge once.",
    unit="",
    subject="wire",
    occt="RedundantEdge",
    option="topology",
)
EDGE_BACKWARDS = rule(
    "edge-reversed-in-wire",
    ERROR,
    "Edge against its wire",
    "{edge} runs against its neighbours in {wire}: it and {detail} both start or end at {vertex}.",
    "Reverse the edge in its wire, or make the face again.",
    subject="wire",
    occt="BadOrientationOfSubshape",
    option="topology",
)

MOST_GAPS = 32
"""Of a wire with more gaps, only so many are listed."""


class WireFault(NamedTuple):
    """`edge` and `other` are positions among the wire's edges."""

    rule: Rule
    edge: int = -1
    other: int = -1
    vertex: Vertex | None = None
    value: float | None = None

    def finding(self, table: ShapeTable, wire: Shape, face: str | None) -> Finding:
        """`wire` is placed, and `vertex` is as the wire's record sees it."""
        edges = wire.children if not isinstance(wire, Edge) else (wire,)
        edge, other = (table.name(edges[n]) if n >= 0 else None for n in (self.edge, self.other))
        vertex = self.vertex and self.vertex.moved(wire.location)
        scale = wire.location.scale if self.rule.unit == "mm" else 1
        return Finding(
            self.rule,
            edge,
            self.value and self.value * scale,
            face=face,
            vertex=table.name(vertex) if vertex else None,
            point=vertex and tuple(vertex.point.tolist()),  # type: ignore[arg-type]
            detail=("itself" if other == edge else other) or "",
            wire=table.name(wire),
        )


def wire_faults(wire: Shape, in_face: bool) -> list[WireFault]:
    """The faults of the first kind that a wire has. One in no face need only be connected."""
    edges = wire.record.children if not isinstance(wire, Edge) else (Shape.of(wire.record),)
    if not edges:
        return [WireFault(EMPTY_WIRE)]
    bounding = [number for number, edge in enumerate(edges) if edge.orientation < INTERNAL]
    ends: dict[ShapeKey, list[tuple[int, Vertex]]] = defaultdict(list)
    for number in bounding:
        for vertex in edges[number].children:
            if vertex.orientation < INTERNAL:
                ends[vertex.key].append((number, vertex))  # type: ignore[arg-type]
    pieces = _pieces(edges, range(len(edges)))
    if in_face:
        if len(pieces) == 1:
            pieces = _pieces(edges, bounding)
        for edge, count in Counter(edges[number] for number in bounding).items():
            if count > 1:
                return [WireFault(REDUNDANT_EDGE, edges.index(edge), value=count)]
    loose = [met[0] for met in ends.values() if len(met) % 2]
    if len(loose) > (1 if in_face else 2) and (in_face or len(pieces) > 1):
        return _gaps(loose, len(loose) // 2 if in_face else len(pieces) - 1)
    if len(pieces) > 1:
        return [WireFault(WIRE_IN_PIECES, pieces[1], pieces[0], value=len(pieces))]
    if in_face and loose:
        return [WireFault(WIRE_GAP, loose[0][0], loose[0][0], loose[0][1], float("inf"))]
    return list(_against_neighbours(ends)) if in_face else []


def _pieces(edges: Sequence[Shape], numbers: Sequence[int]) -> list[int]:
    """The first edge of each connected piece."""
    meeting: dict[ShapeKey, list[int]] = defaultdict(list)
    keys = {n: [edges[n].key, *(vertex.key for vertex in edges[n].children)] for n in numbers}
    for number, own in keys.items():
        for key in own:
            meeting[key].append(number)
    firsts = []
    for number in numbers:
        firsts += [number] if number in keys else []
        pending = [number]
        while pending:
            for key in keys.pop(pending.pop(), ()):
                pending += meeting.pop(key, ())
    return firsts


def _gaps(loose: list[tuple[int, Vertex]], most: int) -> list[WireFault]:
    """Loose ends in pairs, the nearest first. An edge's own two ends pair only as a last resort."""
    points = np.array([vertex.point for _, vertex in loose])
    edges = np.array([number for number, _ in loose])
    distances = np.linalg.norm(points[: 2 * MOST_GAPS, None] - points, axis=-1)
    costs = distances + 1e30 * (edges[: len(distances), None] == edges)
    np.fill_diagonal(costs, np.inf)
    gaps: list[WireFault] = []
    while len(gaps) < min(most, MOST_GAPS) and np.isfinite(costs).any():
        one, other = np.unravel_index(np.nanargmin(costs), costs.shape)
        (edge, vertex), length = loose[one], float(distances[one, other])
        gaps.append(WireFault(WIRE_GAP, edge, loose[other][0], vertex, length))
        costs[[end for end in (one, other) if end < len(costs)]] = costs[:, [one, other]] = np.inf
    return gaps


def _against_neighbours(ends: dict[ShapeKey, list[tuple[int, Vertex]]]) -> Iterator[WireFault]:
    """One fault, at the edge that disagrees at the most of its ends."""
    clashes = []
    for met in ends.values():
        leaving = [end for end in met if end[1].orientation is FORWARD]
        arriving = [end for end in met if end[1].orientation is not FORWARD]
        if len(leaving) != len(arriving):
            clashes.append(max(leaving, arriving, key=len))
    counts = Counter(number for clash in clashes for number, _ in clash)
    for number, _ in counts.most_common(1):
        clash = next(clash for clash in clashes if any(end[0] == number for end in clash))
        other = next((end[0] for end in clash if end[0] != number), number)
        yield WireFault(EDGE_BACKWARDS, number, other, clash[0][1])
