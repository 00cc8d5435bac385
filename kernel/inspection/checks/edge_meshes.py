"""An edge against the meshes of its faces (`BRepCheck_Edge::CheckPolygonOnTriangulation`).

As in OCCT, only an edge with a 3D curve is looked at, only the second polygon of a seam, and no
polygon in 3D. Meshes that no such edge uses stay unparsed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, best_of_each, lengths, ragged_range, run_starts, truths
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

CONTROL_POINTS = 23
"""Where a polygon has no parameters, OCCT holds this many points of the curve against its box."""


def check_meshes(model: IndexedModel, measurements: Measurements, _: Thresholds) -> Iterator[Found]:
    used = [
        (position, item)
        for position in model.has_curve.nonzero()[0].tolist()
        for item in model.records[position].representations
        if type(item) is MeshPolygonRepresentation
    ]
    if not used:
        return
    try:
        polygons, points = _nodes([item for _, item in used])
    except (KernelError, IndexError):
        yield from _damage(model, used)
        return
    if not (kept := [line for line, polygon in enumerate(polygons) if len(polygon.nodes)]):
        return
    records, polygons = [used[line][0] for line in kept], [polygons[line] for line in kept]
    locations = [used[line][1].location for line in kept]
    distances, parameters, places, starts = _gaps(
        measurements.curves, model.number[records], polygons, points, locations
    )
    allowed = [polygon.deflection for polygon in polygons] + model.tolerances()[records]
    counts = np.bincount(records, minlength=len(model.records))
    edges, lines = ragged_range((counts.cumsum() - counts)[model.record], counts[model.record])
    gaps = np.fmax.reduceat(distances, starts[:-1])[lines] * model.scale[edges]
    if len(far := (gaps > allowed[lines]).nonzero()[0]):
        far = far[run_starts(edges[far])]
        edges, lines = edges[far], lines[far]
        which, rows = ragged_range(starts[lines], np.diff(starts)[lines])
        rows = rows[best_of_each(which, distances[rows])]
        place = parameters[rows], model.in_world(edges, places[:, rows])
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


def _damage(
    model: IndexedModel, used: list[tuple[int, MeshPolygonRepresentation]]
) -> Iterator[Finding]:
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
) -> tuple[Floats, Floats, Floats, Indices]:
    """Distances, their parameters and points on the curve, and the first row of each polygon."""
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
    return distances, parameters, places, np.append(0, counts.cumsum())
