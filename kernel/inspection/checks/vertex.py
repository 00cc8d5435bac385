"""A vertex against the curves of its edges (`BRepCheck_Vertex`)."""

from __future__ import annotations

from typing import Any

from ...precision import CONFUSION
from ..findings import Finding
from ..report import EdgeReport
from ..rules import ERROR, NOTE, WARNING, rule
from ..survey import PlacedEdge
from ..thresholds import HEADROOM
from ..vertex_gaps import vertex_point

VERTEX_OFF_CURVE = rule(
    "vertex-off-curve",
    ERROR,
    "Vertex off the curve",
    "{vertex} is {value} from the curve of {edge} at parameter {parameter}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Repair can raise the vertex's tolerance to cover the gap.",
    repairable=True,
    subject="vertex",
    occt="InvalidPointOnCurve",
)
VERTEX_OFF_PCURVE = rule(
    "vertex-off-pcurve",
    ERROR,
    "Vertex off a pcurve",
    "{vertex} is {value} from the pcurve of {edge} on {face} at parameter {parameter}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Repair can rebuild the pcurve, or raise the vertex's tolerance.",
    repairable=True,
    subject="vertex",
    occt="InvalidPointOnCurveOnSurface",
)
DEGENERATED_NOT_A_POINT = rule(
    "degenerated-not-a-point",
    WARNING,
    "Degenerated, but not a point",
    "{edge} is marked as degenerated, but reaches {value} from {vertex}; tolerance allows {limit}.",
    "Repair can raise the vertex's tolerance to cover it; if it is long, make the face again.",
    repairable=True,
)
TOLERANCE_ABOVE_VERTEX = rule(
    "tolerance-above-vertex",
    WARNING,
    "Tolerance above its vertex's",
    "{edge} has a tolerance of {value}, above the {limit} of {vertex}.",
    "Repair can set both to what they need, with the vertex's the larger.",
    repairable=True,
)
VERTEX_MISSES_PCURVE = rule(
    "vertex-misses-pcurve",
    NOTE,
    "Pcurve ends outside its vertex",
    "The pcurve of {edge} on {face} ends {value} from {vertex}, outside its tolerance of {limit}, "
    "though within that and the edge's together.",
    "Repair can set the vertex's tolerance to what it needs.",
    repairable=True,
    subject="vertex",
)


def check_vertices(report: EdgeReport, placed: PlacedEdge, found: list[Finding]) -> None:
    scale = placed.edge.location.scale
    facts, tolerance = placed.facts, report.tolerance
    rounding, widest = facts.rounding * scale, facts.vertex_gaps.widest
    row = facts.vertex_gaps.first_rows[facts.position]
    vertex: Any
    for child, vertex in enumerate(facts.record.children):
        own = vertex.record.tolerance
        if tolerance <= own and widest[row + child] * scale <= own and not facts.reach:
            continue
        allowed = own if own > tolerance else tolerance
        limit = allowed * HEADROOM + rounding
        faults: list[tuple[Any, ...]] = []
        if tolerance > max(own, CONFUSION) * HEADROOM:
            faults.append((TOLERANCE_ABOVE_VERTEX, tolerance, max(own, CONFUSION)))
        gap = facts.gaps[child]
        off_curve = gap is not None and gap[0] * scale > limit
        if gap and off_curve:
            faults.append((VERTEX_OFF_CURVE, gap[0] * scale, allowed, None, gap[1]))
        largest, face = (0.0, 0.0), 0
        for number, contact in placed.uses:
            if (gaps := contact.gaps) and (gap := gaps[child]) and gap > largest:
                largest, face = gap, number
        distance = largest[0] * scale
        if distance > limit and not off_curve:
            # A sound vertex and a sound edge together let a pcurve end this far out.
            beyond = distance > limit + tolerance * HEADROOM
            broken = VERTEX_OFF_PCURVE if beyond else VERTEX_MISSES_PCURVE
            bound = allowed + tolerance if beyond else allowed
            faults.append((broken, distance, bound, f"Face{face + 1}", largest[1]))
        elif not child and facts.reach * scale > limit + tolerance:
            reach = facts.reach * scale
            faults.append((DEGENERATED_NOT_A_POINT, reach, allowed + tolerance))
        for broken, value, bound, *place in faults:
            face_name, parameter = place or (None, None)
            name = f"Vertex{placed.vertices[child] + 1}"
            point = placed.in_world(vertex_point(vertex))
            found.append(
                Finding(broken, report.name, value, bound, face_name, name, parameter, point)
            )
