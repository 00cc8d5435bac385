"""A vertex against the curves of its edges (`BRepCheck_Vertex`)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...deviation.edge_curves import EdgeCurves, Placements
from ...geometry.evaluation.batch import Batch
from ...precision import CONFUSION
from ...topology.representations import PcurveRepresentation, PointOnPcurve, PointOnSurface
from ..findings import Finding, Rule
from ..indexed_model import IndexedModel, PlacedEdge
from ..measurements import Measurements
from ..report import EdgeReport
from ..rules import ERROR, NOTE, WARNING, rule
from ..thresholds import HEADROOM, Thresholds
from ..vertex_gaps import vertex_point
from .edge import DEVIATION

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
STORED_POINT_OFF_PCURVE = rule(
    "vertex-parameter-off-pcurve",
    ERROR,
    "Vertex off its place on a pcurve",
    "{vertex} is {value} from the place that it stores on a pcurve of {edge}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Make the edge again, or raise the vertex's tolerance to cover the gap.",
    subject="vertex",
    occt="InvalidPointOnCurveOnSurface",
)
VERTEX_OFF_SURFACE = rule(
    "vertex-off-surface",
    ERROR,
    "Vertex off its place on a face",
    "{vertex} is {value} from the place that it stores on {face}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Make the face again, or raise the vertex's tolerance to cover the gap.",
    subject="vertex",
    occt="InvalidPointOnSurface",
)
LARGE_VERTEX_TOLERANCE = rule(
    "large-vertex-tolerance",
    WARNING,
    "Large tolerance at a vertex",
    "{vertex} has a tolerance of {value}, large for a part {limit} across.",
    "Repair can lower it to what the vertex needs. Booleans take all within it for one point.",
    repairable=True,
    subject="vertex",
)

_PLACE_RULES = (
    VERTEX_OFF_PCURVE,
    VERTEX_MISSES_PCURVE,
    STORED_POINT_OFF_PCURVE,
    DEGENERATED_NOT_A_POINT,
)

FOLLOWING = 4.0
"""A vertex's tolerance of up to this many times that of one of its edges comes from that edge."""

_Place = tuple[int, int, int | None, Any]
"""An edge's number, a child of its record, a face's number, and what that vertex stores."""


def check_points(model: IndexedModel, _: Measurements, __: Thresholds) -> Iterator[Finding]:
    """One finding for each vertex that is off, at its widest gap.

    As in OCCT, nothing is allowed for rounding, and no location above the vertex counts.
    """
    worst: dict[str | None, tuple[float, Finding]] = {}
    for finding in (*_off_curves(model), *_off_stored_points(model)):
        excess = (finding.value or 0.0) - (finding.limit or 0.0)
        known = worst.get(finding.vertex)
        if not known or (known[1].rule is finding.rule and excess > known[0]):
            worst[finding.vertex] = excess, finding
    return (finding for _, finding in worst.values())


def _at_vertex(
    model: IndexedModel, broken: Rule, edge: int, child: int, value: float, limit: float
) -> Finding:
    placed = model.edges[edge]
    point = placed.in_world(vertex_point(placed.edge_data.record.children[child]))
    name = f"Vertex{placed.vertices[child] + 1}"
    return Finding(broken, f"Edge{edge + 1}", value, limit, vertex=name, point=point)


def _off_curves(model: IndexedModel) -> Iterator[Finding]:
    vertex: Any
    for number, placed in enumerate(model.edges):
        edge_data = placed.edge_data
        row, widest = (
            edge_data.vertex_gaps.first_rows[edge_data.position],
            edge_data.vertex_gaps.widest,
        )
        for child, vertex in enumerate(edge_data.record.children):
            if widest[row + child] > vertex.record.tolerance and (gap := edge_data.gaps[child]):
                allowed = max(vertex.record.tolerance, edge_data.record.tolerance, CONFUSION)
                if gap[0] > allowed:
                    found = _at_vertex(model, VERTEX_OFF_CURVE, number, child, gap[0], allowed)
                    yield found._replace(parameter=gap[1])


def _off_stored_points(model: IndexedModel) -> Iterator[Finding]:
    on_pcurves, on_surfaces = _stored_points(model)
    if on_pcurves:
        items = [PcurveRepresentation(at[1], at[2], at[3], at[0], at[0]) for *_, at in on_pcurves]
        tracks = EdgeCurves(items)
        points = tracks.points(np.arange(len(items)), tracks.first)
        yield from _too_far(model, STORED_POINT_OFF_PCURVE, on_pcurves, points)
    if on_surfaces:
        stored, index = [at for *_, at in on_surfaces], np.arange(len(on_surfaces))
        u, v = np.array([at[:2] for at in stored]).T
        derivatives = Batch([at.surface for at in stored]).evaluate(index, [u[None], v[None]], 0)
        points = Placements([at.location for at in stored]).place(index, derivatives)[0, :, 0]
        yield from _too_far(model, VERTEX_OFF_SURFACE, on_surfaces, points)


def _stored_points(model: IndexedModel) -> tuple[list[_Place], list[_Place]]:
    """What vertices store about the pcurves of their edges, and the surfaces of their faces."""
    on_pcurves: list[_Place] = []
    on_surfaces: list[_Place] = []
    keys: Any = model.table.vertex_numbers
    marked = {number for (record, _), number in keys.items() if record.representations}
    vertex: Any
    for number, placed in enumerate(model.edges if marked else ()):
        if marked.isdisjoint(placed.vertices):
            continue
        record = placed.edge_data.record
        for child, vertex in enumerate(record.children):
            for at in vertex.record.representations:
                if type(at) is PointOnPcurve:
                    item = record.find_pcurve(at.surface, vertex.location @ at.location)
                    if item and at.pcurve in (item.pcurve, item.reversed_pcurve):
                        on_pcurves.append((number, child, None, at))
                elif type(at) is PointOnSurface:
                    for face, coedge in placed.uses:
                        own = model.faces[face].record
                        place = coedge.location @ vertex.location @ at.location
                        if own.surface is at.surface and own.location == place:
                            on_surfaces.append((number, child, face, at))
    return on_pcurves, on_surfaces


def _too_far(
    model: IndexedModel, broken: Rule, places: list[_Place], points: Any
) -> Iterator[Finding]:
    edges = [model.edges[place[0]].edge_data.record for place in places]
    vertices: list[Any] = [e.children[p[1]].record for e, p in zip(edges, places, strict=True)]
    gaps = np.linalg.norm(points.T - [vertex.point for vertex in vertices], axis=1)
    for row in np.flatnonzero(gaps > CONFUSION).tolist():
        edge, child, face, _ = places[row]
        holder = edges[row] if face is None else model.faces[face].record
        allowed = max(vertices[row].tolerance, holder.tolerance, CONFUSION)
        if gaps[row] > allowed:
            found = _at_vertex(model, broken, edge, child, float(gaps[row]), allowed)
            yield found if face is None else found._replace(face=f"Face{face + 1}")


def check_vertex_tolerances(
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    """A vertex that only follows an edge of large tolerance is left to that edge's finding."""
    limit = max(thresholds.large_tolerance * measurements.size, CONFUSION)
    keys: Any = model.table.vertex_numbers
    large = {n: record.tolerance for (record, _), n in keys.items() if record.tolerance > limit}
    if not large or not measurements.size:
        return
    for placed in model.edges:
        if (own := placed.edge_data.record.tolerance) > limit:
            for vertex in placed.vertices:
                if large.get(vertex, 0.0) <= FOLLOWING * own:
                    large.pop(vertex, None)
    for number, placed in enumerate(model.edges):
        for child, vertex in enumerate(placed.vertices):
            if tolerance := large.pop(vertex, None):
                yield _at_vertex(
                    model, LARGE_VERTEX_TOLERANCE, number, child, tolerance, measurements.size
                )


def check_vertices(report: EdgeReport, placed: PlacedEdge, found: list[Finding]) -> None:
    """The vertices of one edge against its tolerance and pcurves, without echoes of `found`."""
    scale = placed.edge.location.scale
    edge_data, tolerance = placed.edge_data, report.tolerance
    rounding, widest = edge_data.rounding * scale, edge_data.vertex_gaps.widest
    row = edge_data.vertex_gaps.first_rows[edge_data.position]
    vertex: Any
    for child, vertex in enumerate(edge_data.record.children):
        own = vertex.record.tolerance
        if tolerance <= own and widest[row + child] * scale <= own and not edge_data.reach:
            continue
        name = f"Vertex{placed.vertices[child] + 1}"
        allowed = own if own > tolerance else tolerance
        limit = allowed * HEADROOM + rounding
        faults: list[tuple[Any, ...]] = []
        if tolerance > max(own, CONFUSION) * HEADROOM:
            faults.append((TOLERANCE_ABOVE_VERTEX, tolerance, max(own, CONFUSION)))
        largest, face = (0.0, 0.0), 0
        for number, coedge in placed.uses:
            if (gaps := coedge.gaps) and (gap := gaps[child]) and gap > largest:
                largest, face = gap, number
        distance, reach = largest[0] * scale, max(largest[0], edge_data.reach) * scale
        gap = edge_data.gaps[child]
        explained = (gap is not None and gap[0] * scale > allowed) or any(
            known.rule is DEVIATION or (known.vertex == name and known.rule in _PLACE_RULES)
            for known in found
        )
        if explained:
            pass
        elif report.degenerated and reach > limit + tolerance:
            faults.append((DEGENERATED_NOT_A_POINT, reach, allowed + tolerance))
        elif distance > limit:
            # A sound vertex and a sound edge together let a pcurve end this far out.
            beyond = distance > limit + tolerance * HEADROOM
            broken = VERTEX_OFF_PCURVE if beyond else VERTEX_MISSES_PCURVE
            bound = allowed + tolerance if beyond else allowed
            faults.append((broken, distance, bound, f"Face{face + 1}", largest[1]))
        for broken, value, bound, *place in faults:
            face_name, parameter = place or (None, None)
            point = placed.in_world(vertex_point(vertex))
            found.append(
                Finding(broken, report.name, value, bound, face_name, name, parameter, point)
            )
