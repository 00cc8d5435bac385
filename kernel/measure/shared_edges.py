"""How smoothly faces meet along their shared edges (`BRepLib::EncodeRegularity`)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ..arrays import as_number
from ..bulk import collector_paused
from ..errors import GeometryError, TopologyError
from ..geometry import Continuity, Plane
from ..topology import Edge, Face, Shape, ShapeType
from ..topology.builder import require_unlocked, update_regularity
from ..topology.coedges import pcurve_of
from ..topology.kinds import FORWARD, INTERNAL
from ..topology.shape import require_shape
from ..topology.table import ShapeTable
from .dihedral_angles import Coedge, SharedEdge, dihedral_angles

TANGENT_ANGLE = 1e-3
"""Radians. Fitted blends miss their neighbours by less, and nobody draws so flat a crease."""

CLEAR_CREASE = 0.1
"""Radians. Beyond this a stored smoothness is wrong; below, the fit may just be loose."""


class Regularity(NamedTuple):
    """The meeting of two faces, or of one with itself, along an edge. Angles are in radians."""

    faces: tuple[Face, Face]
    """The two that meet; at a seam, one face twice."""
    continuity: Continuity
    """As measured: the least along the edge."""
    stored: Continuity | None
    """What the edge's record says, if anything."""
    angle: float
    """The largest angle between the normals: 0 for tangent faces, pi for a knife edge."""
    least_angle: float
    """The smallest angle between the normals."""
    convexity: str
    """One of "convex", "concave", "tangent" and "mixed"; or "unknown" if the faces disagree on
    where the material is."""

    @property
    def interior_angle(self) -> float:
        """The angle through the material where the edge is sharpest: above pi if it is concave."""
        return math.pi + (self.angle if self.convexity == "concave" else -self.angle)


_Use = tuple[Face, Edge]
"""A placed face, and the edge as its record holds it."""


def regularities(shape: Shape, angle_tolerance: float = TANGENT_ANGLE) -> list[Regularity | None]:
    """One entry for each of `shape.edges`.

    It is None unless exactly two sides of faces meet there, and have the geometry to be measured.
    Faces whose normals stay within `angle_tolerance` radians are tangent.
    """
    return _regularities(shape, require_shape(shape).edges, angle_tolerance)


def regularity(
    edge: Edge, face: Face, other_face: Face, angle_tolerance: float = TANGENT_ANGLE
) -> Regularity:
    """The meeting of two faces along one edge. For a seam, give its face twice."""
    require_shape(edge, Edge)
    one, other = (_uses(ShapeTable(require_shape(f, Face)), edge) for f in (face, other_face))
    if not one or not other:
        raise TopologyError(f"the edge does not bound the {'second' if one else 'first'} face")
    if face.is_same(other_face) and len(one) < 2:
        raise TopologyError("the face is given twice, but the edge is not a seam of it")
    found = _measure([(edge, [one[0], other[-1]])], angle_tolerance)[0]
    if found is None:
        raise TopologyError(
            "the faces have no normals along the edge: it is degenerated, or lacks a pcurve"
        )
    return found


def store_regularity(
    shape: Shape,
    angle_tolerance: float = TANGENT_ANGLE,
    edges: Shape | Iterable[Edge] | None = None,
) -> list[Edge]:
    """Write the measured continuity into all shared edges, or into `edges`; give those changed.

    A higher continuity that is already stored stays, unless the faces meet at a clear crease.
    If an edge that needs a change is locked, none is changed.
    """
    chosen: Sequence[Edge] = require_shape(shape).edges
    if edges is not None:
        known = shape.map(ShapeType.EDGE)
        listed = edges if isinstance(edges, Iterable) else require_shape(edges).edges
        chosen = tuple(known[known.index(require_shape(edge, Edge))] for edge in listed)
    return [
        chosen[place] for place in _store(chosen, _regularities(shape, chosen, angle_tolerance))
    ]


def store_regularity_in(table: ShapeTable, numbers: list[int]) -> list[int]:
    """`store_regularity` for those who have the shape's table, with edges by their numbers."""
    edges = [table.edges[number] for number in numbers]
    found = _measure([(edge, _uses(table, edge)) for edge in edges], TANGENT_ANGLE)
    return [numbers[place] for place in _store(edges, found)]


def _store(edges: Sequence[Edge], measured: list[Regularity | None]) -> list[int]:
    """Gives the positions of the edges that it changed."""
    changes = {n: found for n, found in enumerate(measured) if found and _should_store(found)}
    require_unlocked(*(edges[place] for place in changes))
    for place, found in changes.items():
        update_regularity(edges[place], *found.faces, found.continuity)
    return list(changes)


def _should_store(found: Regularity) -> bool:
    if found.stored is None or found.stored < found.continuity:
        return True
    return found.stored > found.continuity and found.angle > CLEAR_CREASE


def _regularities(shape: Shape, edges: Sequence[Edge], tolerance: float) -> list[Regularity | None]:
    with collector_paused():
        table = ShapeTable(shape)
        return _measure([(edge, _uses(table, edge)) for edge in edges], tolerance)


def _uses(table: ShapeTable, edge: Edge) -> list[_Use]:
    """Those of the edge's coedges that bound their faces."""
    number, coedges = table.edge_numbers.get(edge.key), table.coedges.edges
    rows = [] if number is None else table.neighbours[number]
    return [(table.faces[f], coedges[r]) for f, r in rows if coedges[r].orientation < INTERNAL]


def _measure(edges: list[tuple[Edge, list[_Use]]], tolerance: float) -> list[Regularity | None]:
    """Placed copies of one edge are measured once."""
    tolerance = as_number(tolerance, "the angle tolerance")
    if tolerance < 0:
        raise GeometryError(f"the angle tolerance cannot be negative, as {tolerance:g} is")
    shared_edges: list[SharedEdge] = []
    known: dict[Hashable, int] = {None: -1}
    numbers = []
    for _, uses in edges:
        key = tuple([(face.record, id(use)) for face, use in uses]) if len(uses) == 2 else None
        if key not in known:
            shared = _shared_edge(*uses)
            known[key] = len(shared_edges) if shared else -1
            shared_edges += [shared] if shared else []
        numbers.append(known[key])
    columns = [column.tolist() for column in dihedral_angles(shared_edges, tolerance)]
    measured = list(zip(*columns, strict=True))
    return [
        None if number < 0 else _described(edge, uses, measured[number], tolerance)
        for (edge, uses), number in zip(edges, numbers, strict=True)
    ]


def _shared_edge(one: _Use, other: _Use) -> SharedEdge | None:
    record = one[1].record
    curve, coedges = record.find_reference(), (_coedge(*one), _coedge(*other))
    if curve is None or record.degenerated or coedges[0] is None or coedges[1] is None:
        return None
    return SharedEdge(curve, coedges[0], coedges[1], record.same_parameter and record.same_range)


def _coedge(face: Face, use: Edge) -> Coedge | None:
    record = face.record
    if record.surface is None:
        return None
    flat = isinstance(record.surface.untrimmed, Plane)
    representation = None if flat else pcurve_of(use, record)
    if not flat and representation is None:
        return None
    way = 1 if use.orientation is FORWARD else -1
    return Coedge(record.surface, record.location.relative_to(use.location), representation, way)


def _outward(face: Face, use: Edge) -> int:
    """1 if Su x Sv, in the frame of the edge's record, leaves the material; -1 if it enters."""
    if face.orientation >= INTERNAL:
        return 0
    return 1 if (face.orientation is FORWARD) != use.location.transform.mirrors else -1


def _described(
    edge: Edge, uses: list[_Use], measured: tuple[float, float, int], tolerance: float
) -> Regularity | None:
    (one, other), (lowest, highest, continuity) = uses, measured
    if math.isnan(lowest):
        return None
    outward = _outward(*one)
    if outward < 0:
        lowest, highest = -highest, -lowest
    angle = max(abs(lowest), abs(highest))
    opposed = 1 if one[1].orientation is not other[1].orientation else -1
    if angle <= tolerance:
        convexity = "tangent"
    elif outward * _outward(*other) != opposed:
        convexity = "unknown"
    else:
        convexity = (
            "convex" if lowest >= -tolerance else "concave" if highest <= tolerance else "mixed"
        )
    faces = one[0], other[0]
    stored = edge.stored_regularity(*faces)
    least = max(0.0, lowest, -highest)
    return Regularity(faces, Continuity(continuity), stored, angle, least, convexity)
