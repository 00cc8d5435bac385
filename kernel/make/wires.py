"""Makes wires (`BRepBuilderAPI_MakeWire`), and lists their edges (`BRepTools_WireExplorer`)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from ..errors import TopologyError
from ..precision import millimetres
from ..topology import Edge, Face, Shape, ShapeFlag, ShapeType, Vertex, Wire
from ..topology.kinds import FORWARD, REVERSED
from ..topology.shape import ShapeKey, require_shape
from .vertex_merging import with_shared_vertices


def make_wire(edges: Iterable[Edge]) -> Wire:
    """A wire of edges in any order and direction, which runs the way of the first one.

    Ends that meet within their tolerances but are two vertices become one, on copies of the
    edges. An edge given twice is a seam. Raises `TopologyError` unless the edges make one chain.

    >>> from kernel import make_edge
    >>> a, b, c = (0, 0, 0), (1, 0, 0), (0, 1, 0)
    >>> wire = make_wire([make_edge(start=p, end=q) for p, q in [(a, b), (a, c), (b, c)]])
    >>> len(wire.vertices), [edge.orientation.name for edge in wire.children]
    (3, ['FORWARD', 'FORWARD', 'REVERSED'])
    """
    given: list[Edge] = list(Wire(edges).children)  # type: ignore[arg-type]
    if not given:
        raise TopologyError("a wire needs at least one edge")
    seen: set[Edge] = set()
    for place, use in enumerate(given):
        given[place] = use.reversed() if use in seen else use
        seen.add(use)
    chain = _chain(given)
    if not chain or not _is_loop(chain):
        given = with_shared_vertices(given)
        chain = _chain(given) or chain
    if not chain:
        raise TopologyError(_why_no_chain(given))
    wire = Wire(chain)
    if _is_loop(chain):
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
    uses = require_shape(wire, Shape).explore(ShapeType.EDGE)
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


def _chain(uses: list[Edge]) -> list[Edge]:
    """All of the uses one after another, as they are oriented if that can be; or else none."""
    trails = (_trail(uses, turning) for turning in (False, True))
    return next((trail for trail in trails if len(trail) == len(uses)), [])


def _is_loop(chain: list[Edge]) -> bool:
    return _key(tail(chain[0])) == _key(head(chain[-1])) is not None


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
    counts = Counter(use.key for use in uses)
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
        if last and len(ways) > 1:
            # A wire that reaches a seam turns along it, and does not come straight back.
            ways.sort(key=lambda way: (way[1].is_same(last), counts[way[1].key] == 1))
            if face:
                ways.sort(key=lambda way: _uv_gap(last, way[1], face))
        used.add(ways[0][0])
        path.append((ends(*ways[0])[1], *ways[0]))
    walked.reverse()
    if any(ends(*a)[1] != ends(*b)[0] for a, b in pairwise(walked)):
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
        f"the edges do not make one chain: the smallest gap is {millimetres(gap)}, between edges "
        f"{place} and {other}; close it, or raise the tolerance of the vertices there"
    )
