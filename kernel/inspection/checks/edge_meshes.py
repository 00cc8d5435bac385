"""An edge against the meshes of its faces (`BRepCheck_Edge::CheckPolygonOnTriangulation`).

As in OCCT, only an edge with a 3D curve is looked at, only the second polygon of a seam, and no
polygon in 3D. Meshes that no such edge uses stay unparsed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import compress, islice
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, concatenated, lengths, ragged_range, run_starts, truths
from ...bulk import slices
from ...deviation.edge_curves import EdgeCurves
from ...errors import KernelError
from ...topology.columns import Placements
from ...topology.location import Location
from ...topology.meshes import MeshPolygon
from ...topology.representations import MeshPolygonRepresentation
from ..findings import Finding, FindingColumns, Found
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, rule
from ..thresholds import Thresholds

_ADVICE = "The mesh is only for display. Copy the shape without it: shape.cleaned() in FreeCAD."
MESH_OFF_EDGE = rule(
    "mesh-off-edge",
    ERROR,
    "Stored mesh off its edge",
    "The mesh that is stored with the shape lies {value} from {edge}, "
    "{ratio} times the {limit} that is allowed.",
    _ADVICE,
    occt="InvalidPolygonOnTriangulation",
)
MESH_DAMAGED = rule(
    "mesh-damaged",
    ERROR,
    "Stored mesh damaged",
    "The mesh that is stored with {edge} cannot be used: {detail}.",
    _ADVICE,
    occt="CheckFail",
)

_Use = tuple[int, MeshPolygonRepresentation]
"""The position of an edge's record, and one of its polygons."""

POLYGONS_AT_A_TIME = 4096

CONTROL_POINTS = 23
"""Where a polygon has no parameters, OCCT holds this many points of the curve against its box."""


def parse_meshes(model: IndexedModel) -> None:
    """Parse now what `check_meshes` will need, so that a large file is let go of early."""
    if any(face.triangulation for face in model.table.coedges.faces):
        list(_damage(model, islice(_used(model), 1)))


def _used(model: IndexedModel) -> Iterator[_Use]:
    return (
        (position, item)
        for position in model.has_curve.nonzero()[0].tolist()
        for item in model.records[position].representations
        if type(item) is MeshPolygonRepresentation
    )


def check_meshes(model: IndexedModel, measurements: Measurements, _: Thresholds) -> Iterator[Found]:
    used, parts = list(_used(model)), []
    for some in slices(len(used), POLYGONS_AT_A_TIME):
        try:
            polygons, points = _nodes([item for _, item in used[some]])
        except (KernelError, IndexError):
            yield from _damage(model, used[some])
            return
        filled = [len(polygon.nodes) > 0 for polygon in polygons]
        if uses := list(compress(used[some], filled)):
            own, polygons = (
                np.array([position for position, _ in uses]),
                [*compress(polygons, filled)],
            )
            locations = [item.location for _, item in uses]
            widest = _gaps(measurements.curves, model.number[own], polygons, points, locations)
            parts.append((own, np.array([polygon.deflection for polygon in polygons]), *widest))
    if not parts:
        return
    records, deflections, distances, parameters, places = concatenated(parts)
    counts = np.bincount(records, minlength=len(model.records))
    edges, lines = ragged_range((counts.cumsum() - counts)[model.record], counts[model.record])
    gaps, allowed = distances[lines] * model.scale[edges], deflections + model.tolerances()[records]
    if len(far := (gaps > allowed[lines]).nonzero()[0]):
        far = far[run_starts(edges[far])]
        edges, lines = edges[far], lines[far]
        place = parameters[lines], model.in_world(edges, places[:, lines])
        yield FindingColumns(MESH_OFF_EDGE, edges, gaps[far], allowed[lines], None, None, *place)


def _nodes(items: list[MeshPolygonRepresentation]) -> tuple[list[MeshPolygon], Floats]:
    """The polygons, and the points of all their nodes, of shape (3, nodes)."""
    polygons = [(item.reversed_polygon or item.polygon).data for item in items]
    meshes = {mesh: n for n, mesh in enumerate(dict.fromkeys([i.triangulation for i in items]))}
    points = [mesh.data.points for mesh in meshes]
    nodes = [polygon.nodes for polygon in polygons]
    owners = np.repeat([meshes[item.triangulation] for item in items], list(map(len, nodes)))
    sizes, joined = np.array(list(map(len, points))), np.concatenate(nodes)
    if np.count_nonzero(joined >= sizes[owners]):
        raise IndexError
    return polygons, np.concatenate(points).take(
        joined + (sizes.cumsum() - sizes)[owners], axis=0
    ).T


def _damage(model: IndexedModel, used: Iterable[_Use]) -> Iterator[Finding]:
    """At the first edge whose mesh cannot be used."""
    for position, item in used:
        try:
            nodes = (item.reversed_polygon or item.polygon).data.nodes
            item.triangulation.data.points.take(nodes, axis=0)
        except (KernelError, IndexError) as error:
            why = "it lacks a node" if isinstance(error, IndexError) else str(error)
            yield Finding(
                MESH_DAMAGED, f"Edge{np.argmax(model.record == position) + 1}", detail=why
            )
            return


def _gaps(
    curves: EdgeCurves,
    numbers: Indices,
    polygons: list[MeshPolygon],
    points: Floats,
    locations: list[Location],
) -> tuple[Floats, Floats, Floats]:
    """For each polygon: its largest distance, and the curve's parameter and point there."""
    at: list[Any] = [polygon.parameters for polygon in polygons]
    sizes = np.array([len(polygon.nodes) for polygon in polygons])
    heads, lines = sizes.cumsum() - sizes, np.arange(len(at))
    points = Placements(locations).move(points, lines.repeat(sizes))
    boxed = truths([own is None for own in at])
    for line in boxed.nonzero()[0].tolist():
        span = curves.low[numbers[line]], curves.high[numbers[line]]
        at[line] = np.linspace(*span, CONTROL_POINTS + 1)
    counts = np.where(boxed, CONTROL_POINTS + 1, sizes)
    owners, rows = ragged_range(heads, counts)
    parameters = np.concatenate(at)
    places = curves.points(numbers[owners], parameters)
    distances = lengths(places - points.take(rows, axis=1, mode="clip"))
    if len(some := boxed[owners].nonzero()[0]):
        box = (
            best.reduceat(points, heads, axis=1)[:, owners[some]]
            for best in (np.minimum, np.maximum)
        )
        distances[some] = np.abs(places[:, some] - places[:, some].clip(*box)).max(axis=0)
    widest = counts.cumsum() - counts
    largest = np.fmax.reduceat(distances, widest)
    rows = (distances == largest[owners]).nonzero()[0][::-1]  # Of equal ones, the first counts.
    widest[owners[rows]] = rows
    return largest, parameters[widest], places[:, widest]
