"""Writes working edges into the records of a copy, and drops the meshes that are then stale."""

from __future__ import annotations

from typing import Any

from ...inspection.indexed_model import IndexedModel
from ...topology.kinds import INTERNAL
from ...topology.records import EdgeRecord
from ...topology.representations import (
    CurveRepresentation,
    EdgeRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    PointOnCurve,
    PolygonRepresentation,
)
from .working_copy import WorkingEdge


def store(edge: WorkingEdge, record: EdgeRecord) -> None:
    """Put the working curves into `record`, which is a copy of the edge's own."""
    curve, on_faces, _ = edge.curves
    listed: list[EdgeRepresentation] = [curve] if curve else []
    old = edge.record
    for on_face in on_faces:
        stored = old.find_pcurve(on_face.surface, on_face.location)
        if on_face.pcurve is None or on_face.half == 1:
            continue
        pair = [s.pcurve for s in on_faces if s.half == 1 and s.lies_on(*on_face[1:3])]
        new = on_face.representation._replace(reversed_pcurve=pair[0] if pair else None)
        if stored is not None:
            new = stored if new[:6] == stored[:6] else new._replace(continuity=stored.continuity)
        listed.append(new)
    rest = [i for i in old.representations if not isinstance(i, _CURVES)]
    record.representations = (*listed, *rest)
    if old_curve := old.find_curve():
        for end in record.children if curve and curve.curve is not old_curve.curve else ():
            _follow(end, old_curve, curve)  # type: ignore[arg-type]


_CURVES = CurveRepresentation, PcurveRepresentation


def _follow(vertex: Any, old: CurveRepresentation, new: CurveRepresentation) -> None:
    """A vertex inside an edge finds its parameter by the curve's identity."""
    if vertex.orientation >= INTERNAL:
        vertex.record.representations += tuple(
            PointOnCurve(item.parameter, new.curve, new.location.relative_to(vertex.location))
            for item in vertex.record.representations
            if isinstance(item, PointOnCurve) and item.curve is old.curve
        )


def drop_stale(model: IndexedModel, edges: set[EdgeRecord]) -> None:
    """Drop what depended on the old curves or tolerance of `edges`, and was not measured.

    That is their polygons, the meshes of their faces, and their pcurves on absent faces.
    """
    coedges, meshes = model.table.coedges, set()
    used: set[tuple[EdgeRecord, int | None]] = set()
    rows = coedges.columns.records(), coedges.stored, coedges.face.tolist()
    for record, stored, number in zip(*rows, strict=True):
        if record in edges:
            used.update([(record, id(stored)), (record, None)])
            if (face := coedges.faces[number]).surface and face.triangulation:
                meshes.add(face.triangulation)
    for face in coedges.faces:
        if face.surface and face.triangulation in meshes:
            face.triangulation = None
    live = {face.triangulation for face in coedges.faces}

    def stale(record: EdgeRecord, item: EdgeRepresentation) -> bool:
        if isinstance(item, MeshPolygonRepresentation):
            return item.triangulation not in live and (record in edges or item[1] in meshes)
        if record not in edges:
            return False
        if isinstance(item, PcurveRepresentation):
            on_a_face = (record, None) in used and not record.degenerated
            return on_a_face and (record, id(item)) not in used
        return isinstance(item, PolygonRepresentation)

    for record in model.records if meshes else edges:
        record.representations = tuple([i for i in record.representations if not stale(record, i)])
