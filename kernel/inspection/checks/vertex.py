"""A vertex against the curves of its edges (`BRepCheck_Vertex`)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Floats, Mask, first_met
from ...deviation.edge_curves import EdgeCurves
from ...geometry.evaluation.batch import Batch
from ...precision import CONFUSION
from ...topology.columns import Placements
from ...topology.representations import PcurveRepresentation, PointOnPcurve, PointOnSurface
from ..findings import Finding, FindingColumns, Found, Rule
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, NOTE, WARNING, rule
from ..thresholds import HEADROOM, Thresholds
from ..vertex_gaps import vertex_point
from .edge import straying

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

FOLLOWING = 4.0
"""A vertex's tolerance of up to this many times that of one of its edges comes from that edge."""

_Place = tuple[int, int, int | None, Any]
"""An edge's number, a child of its record, a face's number, and what that vertex stores."""


def check_vertices(model: IndexedModel, _: Measurements, __: Thresholds) -> Iterator[Found]:
    """Each vertex of each edge against that edge's tolerance, curve and pcurves."""
    edges, rows, vertices = model.table.ends
    gaps, tolerances = model.vertex_gaps, model.tolerances()[model.record]
    stored = model.vertex_tolerances()[model.table.vertex_columns.record[vertices]]
    own, tolerance, scale = np.maximum(stored, CONFUSION), tolerances[edges], model.scale[edges]
    allowed = np.maximum(own, tolerance)
    found = _worst_of_each_vertex(
        [*_off_curves(model, gaps.from_curve[rows] > allowed, allowed), *_off_stored_points(model)]
    )
    yield from found
    if len(some := (tolerance > own * HEADROOM).nonzero()[0]):
        points = model.in_world(edges[some], gaps.points[:, rows[some]])
        place = None, vertices[some], None, points
        yield FindingColumns(
            TOLERANCE_ABOVE_VERTEX, edges[some], tolerance[some], own[some], *place
        )
    limits = allowed * HEADROOM + model.rounding[model.record[edges]] * scale
    far = np.maximum(gaps.from_pcurves[rows], model.reach[model.record[edges]]) * scale > limits
    if np.count_nonzero(far):
        # An edge that strays, or a vertex that is off its curve, explains it already.
        far &= ~straying(model, tolerances)[edges] & ~(gaps.from_curve[rows] * scale > allowed)
        told = {(f.edge, f.vertex) for f in found if f.rule is STORED_POINT_OFF_PCURVE}
        for edge, child, end in _ends(model, far):
            bounds = tolerance.item(end), allowed.item(end), limits.item(end)
            finding = _off_pcurves(model, edge, child, *bounds)
            if finding and (finding.edge, finding.vertex) not in told:
                told.add((finding.edge, finding.vertex))
                yield finding


def _ends(model: IndexedModel, chosen: Mask) -> Iterator[tuple[int, int, int]]:
    """For some columns of `table.ends`: the edge's number, the child of its record, the column."""
    table, some = model.table, chosen.nonzero()[0]
    edges, rows, _ = table.ends[:, some]
    children = rows - table.edge_columns.table.children.start[model.record[edges]]
    return zip(edges.tolist(), children.tolist(), some.tolist(), strict=True)


def _worst_of_each_vertex(found: list[Finding]) -> list[Finding]:
    """One finding for each vertex that is off, at its widest gap."""
    worst: dict[str | None, tuple[float, Finding]] = {}
    for finding in found:
        excess = (finding.value or 0.0) - (finding.limit or 0.0)
        known = worst.get(finding.vertex)
        if not known or (known[1].rule is finding.rule and excess > known[0]):
            worst[finding.vertex] = excess, finding
    return [finding for _, finding in worst.values()]


def _at_vertex(
    model: IndexedModel, broken: Rule, edge: int, child: int, value: float, limit: float
) -> Finding:
    placed = model.edge(edge)
    point = placed.in_world(vertex_point(placed.edge_data.record.children[child]))
    name = f"Vertex{placed.vertices[child] + 1}"
    return Finding(broken, f"Edge{edge + 1}", value, limit, vertex=name, point=point)


def _off_curves(model: IndexedModel, chosen: Mask, allowed: Floats) -> Iterator[Finding]:
    """As in OCCT, nothing is allowed for rounding, and no location above the vertex counts."""
    for edge, child, end in _ends(model, chosen) if np.count_nonzero(chosen) else ():
        if gap := model.edge(edge).edge_data.gaps[child]:
            found = _at_vertex(model, VERTEX_OFF_CURVE, edge, child, gap[0], allowed.item(end))
            yield found._replace(parameter=gap[1])


def _off_pcurves(
    model: IndexedModel, edge: int, child: int, tolerance: float, allowed: float, limit: float
) -> Finding | None:
    """`tolerance` is the edge's, `allowed` the larger of it and the vertex's, and `limit` that
    with what rounding may add."""
    placed, scale = model.edge(edge), model.scale.item(edge)
    largest, face = (0.0, 0.0), 0
    for number, coedge in placed.uses:
        if (gaps := coedge.gaps) and (gap := gaps[child]) and gap > largest:
            largest, face = gap, number
    distance, reach = largest[0] * scale, max(largest[0], placed.edge_data.reach) * scale
    if placed.edge.degenerated and reach > limit + tolerance:
        return _at_vertex(model, DEGENERATED_NOT_A_POINT, edge, child, reach, allowed + tolerance)
    if distance <= limit:
        return None
    # A sound vertex and a sound edge together let a pcurve end this far out.
    beyond = distance > limit + tolerance * HEADROOM
    broken = VERTEX_OFF_PCURVE if beyond else VERTEX_MISSES_PCURVE
    found = _at_vertex(model, broken, edge, child, distance, allowed + tolerance * beyond)
    return found._replace(face=f"Face{face + 1}", parameter=largest[1])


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
    table, marked = model.table, model.vertex_gaps.marked
    if not np.count_nonzero(marked):
        return on_pcurves, on_surfaces
    for number, child, _ in _ends(model, marked[table.vertex_columns.record[table.ends[2]]]):
        record = table.edge_record(number)
        vertex: Any = record.children[child]
        for at in vertex.record.representations:
            if type(at) is PointOnPcurve:
                item = record.find_pcurve(at.surface, vertex.location @ at.location)
                if item and at.pcurve in (item.pcurve, item.reversed_pcurve):
                    on_pcurves.append((number, child, None, at))
            elif type(at) is PointOnSurface:
                for face, coedge in model.edge(number).uses:
                    own = model.faces[face].record
                    place = coedge.location @ vertex.location @ at.location
                    if own.surface is at.surface and own.location == place:
                        on_surfaces.append((number, child, face, at))
    return on_pcurves, on_surfaces


def _too_far(
    model: IndexedModel, broken: Rule, places: list[_Place], points: Any
) -> Iterator[Finding]:
    edges = [model.table.edge_record(place[0]) for place in places]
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
) -> Iterator[Found]:
    """A vertex that only follows an edge of large tolerance is left to that edge's finding."""
    limit = max(thresholds.large_tolerance * measurements.size, CONFUSION)
    tolerances = model.vertex_tolerances()[model.table.vertex_columns.record]
    large = tolerances > limit
    if not (measurements.size and np.count_nonzero(large)):
        return
    edges, rows, vertices = model.table.ends
    own = model.tolerances()[model.record[edges]]
    large[vertices[(own > limit) & (tolerances[vertices] <= FOLLOWING * own)]] = False
    ends = large[vertices].nonzero()[0]
    edges, rows, vertices = model.table.ends[:, ends[first_met(vertices[ends])[1]]]
    place = None, vertices, None, model.in_world(edges, model.vertex_gaps.points[:, rows])
    yield FindingColumns(
        LARGE_VERTEX_TOLERANCE, edges, tolerances[vertices], measurements.size, *place
    )
