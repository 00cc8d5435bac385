"""Wires: joining edges, and reading them back in order."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from ..errors import TopologyError
from ..topology.kinds import FORWARD, REVERSED, ShapeFlag, ShapeType
from ..topology.records import EdgeRecord
from ..topology.shape import Shape, ShapeKey, require_shape
from ..topology.shapes import Edge, Face, Vertex, Wire
from . import builder


def make_wire(edges: Iterable[Edge]) -> Wire:
    """A wire of edges in any order and direction, which runs the way of the first one.

    Ends that meet within their tolerances but are two vertices become one, on a copy of the later
    edge. An edge given twice is a seam. Raises `TopologyError` unless the edges make one chain.

    >>> from kernel import make_edge
    >>> a, b, c = (0, 0, 0), (1, 0, 0), (0, 1, 0)
    >>> wire = make_wire([make_edge(start=p, end=q) for p, q in [(a, b), (a, c), (b, c)]])
    >>> len(wire.vertices), [edge.orientation.name for edge in wire.children]
    (3, ['FORWARD', 'FORWARD', 'REVERSED'])
    """
    given = _with_shared_vertices(Wire(edges).children)  # type: ignore[arg-type]
    if not given:
        raise TopologyError("a wire needs at least one edge")
    chain = _trail(given, turning=False)
    if len(chain) < len(given):
        chain = _trail(given, turning=True)
    if len(chain) < len(given):
        raise TopologyError(_why_no_chain(given))
    wire = Wire(chain)
    if _key(tail(chain[0])) == _key(head(chain[-1])) is not None:
        wire.record.flags |= ShapeFlag.CLOSED.value
    return wire


def ordered_edges(wire: Wire, face: Face | None = None) -> list[Edge]:
    """The edges of a wire in connection order: each, as oriented, begins where the last ended.

    Where several edges leave one vertex, as at a seam or a pole, the `face` decides by its pcurves.
    Internal and external edges, and edges that connect to nothing, come last.
    """
    uses: list[Edge] = list(require_shape(wire, Wire).children)  # type: ignore[arg-type]
    if wire.orientation is REVERSED:
        uses[1:] = uses[:0:-1]
    pending = [use for use in uses if use.orientation in (FORWARD, REVERSED)]
    ordered: list[Edge] = []
    while pending:
        chain = _trail(pending, turning=False, face=face) or pending[:1]
        ordered += chain
        taken = {id(use) for use in chain}
        pending = [use for use in pending if id(use) not in taken]
    return ordered + [use for use in uses if use.orientation not in (FORWARD, REVERSED)]


def is_reversed(edge: Edge, wire: Wire | Face) -> bool:
    """Whether a wire, or a face, runs against the edge's curve. A seam runs both ways: an error."""
    require_shape(edge, Edge)
    uses = require_shape(wire).explore(ShapeType.EDGE)
    found = {use.orientation for use in uses if use.is_same(edge)}
    if len(found) != 1:
        name = type(wire).__name__.lower()
        raise TopologyError(
            f"the edge is a seam: the {name} runs along it both ways; see `ordered_edges`"
            if found
            else f"the edge is not in this {name}"
        )
    return found == {REVERSED}


def tail(use: Edge) -> Vertex | None:
    """The vertex that an edge leaves, as it is oriented."""
    return use.end if use.orientation is REVERSED else use.start


def head(use: Edge) -> Vertex | None:
    """The vertex that an edge reaches, as it is oriented."""
    return use.start if use.orientation is REVERSED else use.end


def _key(vertex: Vertex | None) -> ShapeKey | None:
    return vertex.key if vertex else None


def _trail(uses: list[Edge], turning: bool, face: Face | None = None) -> list[Edge]:
    """As many of the uses as follow one another (Hierholzer's algorithm), earlier ones first.

    With `turning` an edge may be walked against its orientation. Empty if the edges branch.
    """
    leaving: defaultdict[object, list[tuple[int, Edge]]] = defaultdict(list)
    surplus: defaultdict[object, int] = defaultdict(int)

    def ends(place: int, use: Edge) -> tuple[object, object]:
        backward = use.orientation is REVERSED
        return _key(tail(use)) or (place, backward), _key(head(use)) or (place, not backward)

    for place, use in enumerate(uses):
        here, there = ends(place, use)
        leaving[here].append((place, use))
        surplus[here] += 1
        surplus[there] -= 1
        if turning:
            leaving[there].append((place, use.reversed()))
    loose = [key for key, count in surplus.items() if (count % 2 if turning else count > 0)]
    used: set[int] = set()
    path: list[tuple[object, int, Edge | None]] = [
        (loose[0] if loose else ends(0, uses[0])[0], -1, None)
    ]
    walked: list[tuple[int, Edge]] = []
    while path:
        key, place, last = path[-1]
        ways = [way for way in leaving[key] if way[0] not in used]
        if not ways:
            path.pop()
            walked += [(place, last)] if last else []
            continue
        if face and last and len(ways) > 1:
            ways.sort(key=lambda way: _uv_gap(last, way[1], face))
        used.add(ways[0][0])
        path.append((ends(*ways[0])[1], *ways[0]))
    walked.reverse()
    if any(ends(*a)[1] != ends(*b)[0] for a, b in zip(walked, walked[1:], strict=False)):
        return []
    chain = [use for _, use in walked]
    if any(place == 0 and use is not uses[0] for place, use in walked):
        return [use.reversed() for use in chain[::-1]]
    return chain


def _uv_gap(before: Edge, after: Edge, face: Face) -> float:
    points = []
    for use, leaving in ((before, False), (after, True)):
        pcurve = use.pcurve(face)
        if pcurve is None:
            return math.inf
        at_first = leaving != (use.orientation is REVERSED)
        points.append(pcurve.value(use.pcurve_range(face)[0 if at_first else 1]))
    return math.dist(*points)


def _with_shared_vertices(uses: Iterable[Edge]) -> list[Edge]:
    """The edges, with each loose end joined to an earlier loose end that it touches."""
    uses = list(uses)
    counts: defaultdict[ShapeKey, list[Vertex]] = defaultdict(list)
    for use in uses:
        for vertex in filter(None, (use.start, use.end)):
            counts[vertex.key].append(vertex)
    distinct = [found[0] for found in counts.values()]
    if all(len(found) % 2 == 0 for found in counts.values()) and len(_trail(uses, True)) == len(
        uses
    ):
        return uses
    kept: list[tuple[Vertex, list[float]]] = []
    replacements: dict[ShapeKey, Vertex] = {}
    neighbours = {frozenset((_key(use.start), _key(use.end))) for use in uses}
    for vertex in distinct:
        point = vertex.point.tolist()
        for other, place in kept:
            gap = math.dist(point, place)
            joined = frozenset((vertex.key, other.key)) in neighbours
            if gap <= vertex.tolerance + other.tolerance and not joined:
                replacements[vertex.key] = other
                break
        else:
            kept.append((vertex, point))
    copies = {use.key: _with_vertices(use, replacements) for use in uses}
    return [copies[use.key].oriented(use.orientation) for use in uses]


def _with_vertices(edge: Edge, replacements: dict[ShapeKey, Vertex]) -> Edge:
    """The edge itself, or a copy on the same curves where one of its vertices is replaced."""
    children: list[Shape] = []
    for old in edge.oriented(FORWARD).children:
        new = replacements.get(old.key, old)
        if new is not old:
            assert isinstance(old, Vertex) and isinstance(new, Vertex)
            gap = math.dist(old.point, new.point)
            if gap + old.tolerance > 2 * new.tolerance or old.tolerance > new.tolerance:
                builder.raise_tolerance(new, gap + old.tolerance)
        children.append(
            Shape.of(new.record, new.location.relative_to(edge.location), old.orientation)
        )
    record = edge.record
    if tuple(children) == record.children:
        return edge
    flags = record.same_parameter, record.same_range, record.degenerated
    copy = EdgeRecord(tuple(children), record.tolerance, record.representations, *flags)
    return Shape.of(copy, edge.location)


def _why_no_chain(uses: list[Edge]) -> str:
    ends = [
        (place, end) for place, use in enumerate(uses, 1) for end in (use.start, use.end) if end
    ]
    for _, vertex in ends:
        meeting = [place for place, other in ends if other.is_same(vertex)]
        if len(meeting) % 2 and len(meeting) > 1:
            return (
                f"edges {', '.join(map(str, meeting))} meet at one vertex, and a wire cannot branch"
            )
    reached = {_key(end) for use in _trail(uses, turning=True) for end in (use.start, use.end)}
    gaps = [
        (math.dist(inner.point, outer.point), place, other)
        for place, inner in ends
        for other, outer in ends
        if inner.key in reached and outer.key not in reached
    ]
    if not gaps:
        return "the edges do not make one chain"
    gap, place, other = min(gaps)
    return (
        f"the edges do not make one chain: the smallest gap is {gap:.3g} mm, between edges "
        f"{place} and {other}; close it, or raise the tolerance of the vertices there"
    )
