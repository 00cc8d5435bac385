"""The form of a shape that fixers work on: no locations, and a surface of its own for each face."""

from __future__ import annotations

from copy import copy

from ...make.transforming import transformed
from ...topology.coedges import Coedges
from ...topology.kinds import FORWARD, REVERSED
from ...topology.location import IDENTITY
from ...topology.records import EdgeRecord
from ...topology.representations import PcurveRepresentation
from ...topology.shape import Shape


def flattened(shape: Shape) -> Shape:
    """A copy with the same numbering, in which each sub-shape has a record to itself.

    An edge keeps its 3D curve and one pcurve for each face: a pair only where it is a seam.
    Regularity, meshes and pcurves on faces long gone are dropped.
    """
    flat = transformed(shape)
    coedges = Coedges(face.record for face in flat.faces)
    for face in coedges.faces:
        face.surface = copy(face.surface)
    kept: dict[EdgeRecord, dict[int, PcurveRepresentation]] = {}
    rows = coedges.edges, coedges.stored, coedges.face.tolist(), coedges.twin.tolist()
    for edge, stored, number, twin in zip(*rows, strict=True):
        own = kept.setdefault(edge.record, {})
        if stored is None:
            continue
        stored = stored._replace(surface=coedges.faces[number].surface)
        if stored.reversed_pcurve and twin < 0 and edge.orientation in (FORWARD, REVERSED):
            used = stored.reversed_pcurve if edge.orientation is REVERSED else stored.pcurve
            stored = PcurveRepresentation(used, *stored[1:5])
        own[number] = stored
    for record, own in kept.items():
        reference = record.find_curve() or (None if own else record.find_reference())
        record.representations = (*([reference] if reference else []), *own.values())
    for vertex in flat.vertices:
        stored_points = vertex.record.representations
        vertex.record.representations = tuple(
            p for p in stored_points if "surface" not in p._fields
        )
    return flat


def unplaced(shape: Shape) -> Shape:
    """A part's own placement is kept out of its geometry, unless it scales or mirrors."""
    location = shape.location
    if location.is_identity or location.scale != 1 or location.transform.mirrors:
        return shape
    return shape.located(IDENTITY)
