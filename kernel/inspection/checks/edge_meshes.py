"""An edge against the meshes of its faces (`BRepCheck_Edge::CheckPolygonOnTriangulation`).

As in OCCT, only an edge with a 3D curve is looked at, only the second polygon of a seam, and no
polygon in 3D. Meshes that no such edge uses stay unparsed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from ...deviation.edge_curves import EdgeCurves, Placements
from ...errors import KernelError
from ...precision import CONFUSION
from ...topology.meshes import MeshPolygon
from ...topology.representations import MeshPolygonRepresentation
from ..findings import Finding
from ..indexed_model import EdgeData, IndexedModel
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


class _Polyline(NamedTuple):
    edge_data: EdgeData
    item: MeshPolygonRepresentation
    polygon: MeshPolygon
    points: Floats


def check_meshes(
    model: IndexedModel, measurements: Measurements, _: Thresholds
) -> Iterator[Finding]:
    lines: list[_Polyline] = []
    for edge_data in model.edge_data.values():
        for item in edge_data.record.representations:
            if type(item) is MeshPolygonRepresentation and edge_data.curve:
                try:
                    polygon = (item.reversed_polygon or item.polygon).data
                    points = item.triangulation.data.points[polygon.nodes]
                except (KernelError, IndexError) as error:
                    why = "it lacks a node" if isinstance(error, IndexError) else str(error)
                    number = next(
                        n for n, e in enumerate(model.edges, 1) if e.edge_data is edge_data
                    )
                    yield Finding(MESH_DAMAGED, f"Edge{number}", detail=why)
                    return
                if len(points):
                    lines.append(_Polyline(edge_data, item, polygon, points))
    if not lines:
        return
    distances, parameters, places, starts = _gaps(lines, measurements.curves)
    widest: dict[EdgeData, list[tuple[float, float, int]]] = {}
    for number, gap in enumerate(np.fmax.reduceat(distances, starts[:-1]).tolist()):
        line = lines[number]
        allowed = line.polygon.deflection + max(line.edge_data.record.tolerance, CONFUSION)
        widest.setdefault(line.edge_data, []).append((gap, allowed, number))
    for name, placed in enumerate(model.edges, 1):
        scale = placed.edge.location.scale
        for gap, allowed, number in widest.get(placed.edge_data, ()):
            if gap * scale > allowed:
                row = starts[number] + np.nanargmax(distances[starts[number] : starts[number + 1]])
                place = float(parameters[row]), placed.in_world(tuple(places[:, row].tolist()))
                yield Finding(
                    MESH_OFF_EDGE, f"Edge{name}", gap * scale, allowed, None, None, *place
                )
                break


def _gaps(lines: list[_Polyline], known: EdgeCurves | None) -> tuple[Floats, Floats, Floats, Any]:
    """Distances, their parameters and points on the curve, and the first row of each polyline."""
    curves: list[Any] = [line.edge_data.curve for line in lines]
    tracks = EdgeCurves(curves) if known is None else known
    own = np.arange(len(lines)) if known is None else np.array([e.edge_data.number for e in lines])
    at, nodes, boxed = [], [], []
    for number, line in enumerate(lines):
        if line.polygon.parameters is None:
            boxed.append(number)
            at.append(
                np.linspace(tracks.low[own[number]], tracks.high[own[number]], CONTROL_POINTS + 1)
            )
            nodes.append(np.zeros((CONTROL_POINTS + 1, 3)))
        else:
            at.append(line.polygon.parameters)
            nodes.append(line.points)
    counts = [len(part) for part in at]
    starts, owners = np.cumsum([0, *counts]), np.repeat(np.arange(len(lines)), counts)
    parameters = np.concatenate(at)
    places = tracks.points(own[owners], parameters)
    placements = Placements([line.item.location for line in lines])
    meshed = placements.place(owners, np.concatenate(nodes).T[None, :, None])[0, :, 0]
    distances = np.linalg.norm(places - meshed, axis=0)
    for number in boxed:
        rows = slice(starts[number], starts[number + 1])
        corners, on_curve = (
            lines[number].item.location.transform.apply(lines[number].points),
            places[:, rows].T,
        )
        within = on_curve.clip(corners.min(axis=0), corners.max(axis=0))
        distances[rows] = np.abs(on_curve - within).max(axis=1)
    return distances, parameters, places, starts
