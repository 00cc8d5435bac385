"""An edge against the meshes of its faces (`BRepCheck_Edge::CheckPolygonOnTriangulation`).

As in OCCT, only an edge with a 3D curve is looked at, only the second polygon of a seam, and no
polygon in 3D. Meshes that no such edge uses stay unparsed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, best_of_each, lengths, ragged_range, run_starts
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
    records, polygons, points, locations = [], [], [], []
    try:
        for position, item in used:
            polygon = (item.reversed_polygon or item.polygon).data
            nodes = item.triangulation.data.points.take(polygon.nodes, axis=0)
            if len(nodes):
                records.append(position)
                polygons.append(polygon)
                points.append(nodes)
                locations.append(item.location)
    except (KernelError, IndexError) as error:
        why = "it lacks a node" if isinstance(error, IndexError) else str(error)
        yield Finding(MESH_DAMAGED, f"Edge{np.argmax(model.record == position) + 1}", detail=why)
        return
    if not records:
        return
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


def _gaps(
    curves: EdgeCurves,
    numbers: Indices,
    polygons: list[MeshPolygon],
    points: list[Floats],
    locations: list[Location],
) -> tuple[Floats, Floats, Floats, Indices]:
    """Distances, their parameters and points on the curve, and the first row of each polygon."""
    at: list[Any] = [polygon.parameters for polygon in polygons]
    nodes, boxed = list(points), [line for line, own in enumerate(at) if own is None]
    for line in boxed:
        span = curves.low[numbers[line]], curves.high[numbers[line]]
        at[line] = np.linspace(*span, CONTROL_POINTS + 1)
        nodes[line] = np.zeros((CONTROL_POINTS + 1, 3))
    counts = list(map(len, at))
    starts, owners = np.cumsum([0, *counts]), np.arange(len(at)).repeat(counts)
    parameters = np.concatenate(at)
    places = curves.points(numbers[owners], parameters)
    distances = lengths(places - Placements(locations).move(np.concatenate(nodes).T, owners))
    for line in boxed:
        rows = slice(starts[line], starts[line + 1])
        corners, on_curve = locations[line].transform.apply(points[line]), places[:, rows].T
        within = on_curve.clip(corners.min(axis=0), corners.max(axis=0))
        distances[rows] = np.abs(on_curve - within).max(axis=1)
    return distances, parameters, places, starts
