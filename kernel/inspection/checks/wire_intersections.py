"""Borders that cross (`BRepCheck_Wire::SelfIntersect`, `BRepCheck_Face::IntersectWires`).

Edges that share a vertex often overshoot it and cross. OCCT excuses a crossing within the vertex's
tolerance, and one to which both edges run from the vertex within twice their own tolerance of a
straight line.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...geometry.curves.conics import Circle
from ...geometry.curves.curve import Curve
from ...geometry.curves.plane_projection import ProjectedCurve
from ...topology.coedges import Coedges
from ...topology.uv.arcs import TOUCH
from ..borders import Borders, Crossing
from ..findings import Rule
from ..rules import ERROR, WARNING, rule
from .on_face import OnFace

WIRE_CROSSING = rule(
    "wire-crossing",
    ERROR,
    "Border crosses itself",
    "The border of {face} crosses itself: {edge} meets {detail} {value} from {vertex}, "
    "whose tolerance is {limit}.",
    "Change the sketch or the step that made the face, so that its border does not cross itself.",
    subject="wire",
    occt="SelfIntersectingWire",
    option="topology",
)
WIRES_CROSS = rule(
    "wires-cross",
    ERROR,
    "Borders cross each other",
    "On {face}, {wire} crosses or touches {detail}, on {edge}, {value} from {vertex}.",
    "Change the sketch or the step that made the face, so that its holes stay clear of each other "
    "and of its outline.",
    subject="face",
    occt="IntersectingWires",
    option="topology",
)
WIRE_RUNS_BACK = rule(
    "wire-runs-back",
    WARNING,
    "Slit or spike",
    "On {face}, {edge} lies on {detail} for {value}: a slit or spike of no width.",
    "Change the step that made the face. Fillets and booleans fail there.",
    subject="wire",
)
LOOP_IN_EDGE = rule(
    "loop-in-edge",
    WARNING,
    "Tiny loop in an edge",
    "On {face}, {edge} makes a tiny loop, {value} from {vertex}.",
    "Repair may smooth it away; or make the edge again.",
    option="topology",
)

VERTEX_GRACE = 1.1
"""OCCT excuses a crossing this far beyond a vertex's tolerance."""

SHORTEST_SLIT = 1e-3
"""Tangent edges touch for a stretch too, but for less than this."""

UNSEEN_LOOP = 0.01
"""OCCT looks for an edge's loops on a polygon, and sees none below this share of its range."""

MOST_SAMPLES = 600
"""That polygon is finer on a spline of many pieces, up to this many sides."""


def within_vertex(coedges: Coedges, crossing: Crossing) -> bool:
    """Whether the tolerance of a shared vertex excuses the crossing."""
    grace = VERTEX_GRACE if coedges.wire[crossing.rows[0]] == coedges.wire[crossing.rows[1]] else 1
    return crossing.vertex >= 0 and (
        crossing.distance <= grace * coedges.vertices[crossing.vertex].tolerance
    )


def runs_straight(borders: Borders, crossing: Crossing) -> bool:
    """Whether the tolerances of the two edges excuse it."""
    coedges, (one, other) = borders.coedges, crossing.rows
    if coedges.wire[one] == coedges.wire[other] and _circles_cut(borders, one, other):
        return False
    return one != other and all(
        bend <= 2 * coedges.edges[row].tolerance
        for bend, row in zip(crossing.bends, crossing.rows, strict=True)
    )


def _circles_cut(borders: Borders, one: int, other: int) -> bool:
    """OCCT takes the crossing of two circles for a short stretch, which no edge's tolerance
    excuses. Unless they are tangent within `TOUCH`, it does not reach their other crossing."""
    centres, radii = [], []
    for row in one, other:
        pcurve = borders.pcurves.curves[row].untrimmed
        basis = pcurve.basis.untrimmed if isinstance(pcurve, ProjectedCurve) else pcurve
        if not isinstance(basis, Circle):
            return False
        centres.append(pcurve.value([0.0, math.pi]).mean(axis=0))
        radii.append(basis.radius)
    return max(radii) - min(radii) + TOUCH < math.dist(*centres) < sum(radii) - TOUCH


def broken_rule(borders: Borders, crossing: Crossing) -> Rule | None:
    """What a crossing amounts to at the tolerances that the records have now."""
    coedges, (one, other) = borders.coedges, crossing.rows
    excused = within_vertex(coedges, crossing) or _at_inner_vertex(coedges, crossing)
    tolerances = sum(coedges.edges[row].tolerance for row in crossing.rows)
    slit = crossing.overlap > max(2 * tolerances, SHORTEST_SLIT)
    if coedges.wire[one] != coedges.wire[other]:
        if excused or runs_straight(borders, crossing):
            return WIRE_RUNS_BACK if slit else None
        return WIRES_CROSS
    if one == other:
        if excused or crossing.at_ends:
            return None
        (s, t), (start, end) = crossing.parameters, borders.pcurves.span[:, one]
        unseen = _unseen_share(borders.pcurves.curves[one].untrimmed)
        return WIRE_CROSSING if abs(t - s) > unseen * abs(end - start) else LOOP_IN_EDGE
    if crossing.overlap and (excused or crossing.at_ends):
        doubled = crossing.same_way and borders.pcurves.straight[[one, other]].all()
        if doubled and crossing.at_ends:
            return WIRE_CROSSING
        return WIRE_RUNS_BACK if slit else None
    if excused or crossing.at_ends or (not slit and runs_straight(borders, crossing)):
        return None
    return WIRE_CROSSING


def _unseen_share(pcurve: Curve) -> float:
    spline = getattr(pcurve, "basis", pcurve).untrimmed
    samples = len(getattr(spline, "knots", ())) * pcurve.nominal_degree
    return 1 / min(max(samples, 1 / UNSEEN_LOOP), MOST_SAMPLES)


def _at_inner_vertex(coedges: Coedges, crossing: Crossing) -> bool:
    """An edge may hold a vertex between its ends, at which another edge meets it."""
    one, other = (coedges.edges[row] for row in crossing.rows)
    if max(len(one.record.children), len(other.record.children)) <= 2:
        return False
    return any(
        math.dist(vertex.point, crossing.point) <= VERTEX_GRACE * vertex.tolerance
        for vertex in one.vertices
        if any(map(vertex.is_same, other.vertices))
    )


def check_crossings(borders: Borders) -> Iterator[OnFace]:
    """For each rule and each pair of wires, the crossing that is furthest from a vertex."""
    coedges = borders.coedges
    worst: dict[tuple[str, int, int], OnFace] = {}
    for crossing in borders.crossings:
        if broken := broken_rule(borders, crossing):
            found = _described(coedges, broken, crossing)
            key = broken.code, found.wire, int(coedges.wire[crossing.rows[1]])
            if key not in worst or (found.value or 0.0) > (worst[key].value or 0.0):
                worst[key] = found
    return iter(worst.values())


def _described(coedges: Coedges, broken: Rule, crossing: Crossing) -> OnFace:
    one, other = crossing.rows
    ends = {crossing.vertex} if crossing.vertex >= 0 else set(coedges.ends[:, [one, other]].flat)
    distance, vertex = min(
        ((math.dist(coedges.vertices[v].point, crossing.point), int(v)) for v in ends - {-1}),
        default=(math.inf, -1),
    )
    return OnFace(
        broken,
        int(coedges.wire[one]),
        one,
        crossing.overlap if broken is WIRE_RUNS_BACK else distance,
        coedges.vertices[vertex].tolerance if broken is WIRE_CROSSING and vertex >= 0 else None,
        vertex,
        other,
        int(coedges.wire[other]) if broken is WIRES_CROSS else -1,
        crossing.parameters[0],
        crossing.point,
    )
