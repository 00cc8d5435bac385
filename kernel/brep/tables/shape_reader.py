"""Reads the table of shapes (`BRepTools_ShapeSet`)."""

from __future__ import annotations

import math
from math import isfinite
from typing import Any, NamedTuple

from ...geometry import Continuity, Curve, Surface
from ...precision import INFINITE
from ...topology import Location, Shape, ShapeType
from ...topology.location import IDENTITY
from ...topology.meshes import Mesh, MeshPolygon, Polygon, Triangulation
from ...topology.records import EdgeRecord, FaceRecord, Record, VertexRecord
from ...topology.representations import (
    CurveRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    PointOnCurve,
    PointOnPcurve,
    PointOnSurface,
    PolygonRepresentation,
    RegularityRepresentation,
)
from ..fields.streams import Damage, Reference, Source, in_table, together
from ..limits import refusal
from . import tags

PER_INSTANCE = 32
"""So many representations of an edge, or factors of a location, cost as much as one instance."""

COMPOUND_INSTANCES = 64
"""Each use of a compound costs as much as so many instances: it has a location to multiply out."""

_COMPOUND, _COMPSOLID, _SOLID, _SHELL, _FACE, _WIRE, _EDGE, _VERTEX = ShapeType
_MAY_HOLD: tuple[set[ShapeType], ...] = (
    set(ShapeType),
    {_SOLID},
    {_SHELL, _EDGE, _VERTEX},
    {_FACE},
    {_WIRE, _VERTEX},
    {_EDGE},
    {_VERTEX},
    set(),
)
_CURVE, _SEAM, _REGULARITY = tags.CURVE, tags.SEAM, tags.REGULARITY
_PCURVES, _MESH_POLYGONS = (tags.PCURVE, _SEAM), (tags.MESH_POLYGON, tags.MESH_SEAM)
_C0, _shape = Continuity.C0, Shape.of
_new = tuple.__new__
"""Makes a named tuple from all of its fields, at a third of the cost of calling its class."""


class Tables(NamedTuple):
    """All that comes before the shapes."""

    locations: list[Location]
    pcurves: list[Curve]
    curves: list[Curve]
    polygons: list[Mesh[Polygon]]
    mesh_polygons: list[Mesh[MeshPolygon]]
    surfaces: list[Surface]
    triangulations: list[Mesh[Triangulation]]


class RecordReader:
    """A representation of entry 0, which OCCT writes for a null curve or surface, is left out."""

    def __init__(self, source: Source, tables: Tables) -> None:
        self._source, self._tables = source, tables
        self._locations = dict(enumerate([IDENTITY, *tables.locations]))
        self._location = source.lookup("location", tables.locations, IDENTITY)
        self._pcurve = source.lookup("2D curve", tables.pcurves)
        self._curve = source.lookup("3D curve", tables.curves)
        self._surface = source.lookup("surface", tables.surfaces)
        self._polygon = source.lookup("3D polygon", tables.polygons)
        self._mesh_polygon = source.lookup("mesh polygon", tables.mesh_polygons)
        self._triangulation = source.lookup("triangulation", tables.triangulations)
        usual, flag = source.usual_real, source.flag
        self._edge_head = together(usual, flag, flag, flag)
        self._on_curve = together(self._curve, self._location, usual, usual)
        self._on_surface = together(self._surface, self._location, usual, usual)
        self._pcurve_on_surface = together(
            self._pcurve, self._surface, self._location, usual, usual
        )
        self._on_mesh = together(self._triangulation, self._location)
        self._join = together(source.continuity, *[self._surface, self._location] * 2)
        self._count = source.table("TShapes")
        # The file refers to a record by how far it stands from the table's end.
        self._records: list[Record] = []
        self._instances: list[int] = []
        # For each compound: its depth, and the longest chain that its compounds' locations make.
        self._nesting: dict[Record, tuple[int, int]] = {}

    def read(self) -> Shape | None:
        source = self._source
        source.entries("shape", self._count, self._record)
        reference = source.root(self._count)
        if reference is None:
            return None
        whole = Record(_COMPOUND)
        instances = self._adopt(whole, [reference])
        factors = self._nest(whole)[1]
        factors += max((len(item.factors) for item in self._tables.locations), default=0)
        self._require_few(instances * (1 + factors // PER_INSTANCE))
        return whole.children[0]

    def _record(self) -> None:
        source = self._source
        shape_type, instances = source.shape_type(), 1
        record: Record
        if shape_type is _EDGE:
            record = self._edge()
            instances += len(record.representations) // PER_INSTANCE
        elif shape_type is _VERTEX:
            record = self._vertex()
        elif shape_type is _FACE:
            record = self._face()
        else:
            record = Record(shape_type, (), source.shape_flags())
        if references := source.references():
            instances += self._adopt(record, references)
        if shape_type is _COMPOUND:
            instances += COMPOUND_INSTANCES - 1
            depth, _ = self._nesting[record] = self._nest(record)
            if depth > source.limits.shape_nesting:
                what = f"compounds are nested {depth:,} deep or more"
                raise refusal(source.limits, "shape_nesting", what)
            self._require_few(instances)
        self._records.append(record)
        self._instances.append(instances)

    def _adopt(self, record: Record, references: list[Reference]) -> int:
        """Give the record its children, and count the instances that they unfold to."""
        records, instances, locations = self._records, self._instances, self._locations
        allowed, children, total, count = _MAY_HOLD[record.type], [], 0, self._count
        first = count - len(records)
        for orientation, number, location in references:
            if not first < number <= count:
                raise Damage(f"the sub-shape {number} is none of the shapes before it")
            child = records[count - number]
            if child.type not in allowed:
                holder, held = record.type.name.lower(), child.type.name.lower()
                raise Damage(f"a shape of type {holder} cannot hold one of type {held}")
            if location not in locations:
                expected = in_table("location", len(locations) - 1)
                raise Damage(f"expected {expected}, not {location}")
            children.append(_shape(child, locations[location], orientation))
            total += instances[count - number]
        record.children = tuple(children)
        return total

    def _nest(self, compound: Record) -> tuple[int, int]:
        depth = factors = 0
        for child in compound.children:
            if child.location.factors or child.record in self._nesting:
                below, chained = self._nesting.get(child.record, (0, 0))
                depth = max(depth, below)
                factors = max(factors, chained + len(child.location.factors))
        return depth + 1, factors

    def _require_few(self, instances: int) -> None:
        if instances > self._source.limits.instances:
            what = f"shared shapes unfold to {instances:,} instances or more"
            raise refusal(self._source.limits, "instances", what)

    def _vertex(self) -> VertexRecord:
        source = self._source
        tolerance, point = source.usual_real(), source.triple()
        if not isfinite(sum(point, tolerance)):
            _require_finite("a vertex's tolerance and point", tolerance, *point)
        found: list[Any] = []
        kind, parameter, v = source.vertex_parameters()
        while kind:
            item: tuple[Any, ...]
            if kind == tags.ON_CURVE:
                item = PointOnCurve(parameter, self._curve(), self._location())
            elif kind == tags.ON_PCURVE:
                item = PointOnPcurve(parameter, self._pcurve(), self._surface(), self._location())
            elif kind == tags.ON_SURFACE:
                item = PointOnSurface(parameter, v, self._surface(), self._location())
            else:
                raise Damage(f"expected a kind of vertex representation, 0 to 3, not {kind}")
            _require_finite("a vertex's parameters", parameter, v)
            if None not in item:
                found.append(item)
            kind, parameter, v = source.vertex_parameters()
        return VertexRecord(point, tolerance, tuple(found), source.shape_flags())

    def _edge(self) -> EdgeRecord:
        source = self._source
        tolerance, same_parameter, same_range, degenerated = self._edge_head()
        if not isfinite(tolerance):
            _require_finite("an edge's tolerance", tolerance)
        found: list[Any] = []
        for kind in iter(source.byte, 0):
            if kind in _PCURVES:
                if kind == _SEAM:
                    pcurve, (number, continuity) = self._pcurve(), source.seam()
                    other = _entry("2D curve", self._tables.pcurves, number)
                    on, placed, first, last = self._on_surface()
                else:
                    pcurve, on, placed, first, last = self._pcurve_on_surface()
                    other, continuity = None, _C0
                if not isfinite(first + last):
                    first, last = _range(first, last)
                ends = self._uv_ends() if source.has_uv_ends else None
                if pcurve is not None and on is not None:
                    fields = pcurve, on, placed, first, last, other, continuity, ends
                    found.append(_new(PcurveRepresentation, fields))
            elif kind == _CURVE:
                curve, placed, first, last = self._on_curve()
                if not isfinite(first + last):
                    first, last = _range(first, last)
                if curve is not None:
                    found.append(_new(CurveRepresentation, (curve, placed, first, last)))
            elif kind in _MESH_POLYGONS:
                polygon = self._mesh_polygon()
                back = self._mesh_polygon() if kind == tags.MESH_SEAM else None
                mesh, placed = self._on_mesh()
                if polygon is not None and mesh is not None:
                    found.append(_new(MeshPolygonRepresentation, (polygon, mesh, placed, back)))
            elif kind == _REGULARITY:
                join = self._join()
                if join[1] is not None and join[3] is not None:
                    found.append(_new(RegularityRepresentation, join))
            elif kind == tags.POLYGON:
                item = PolygonRepresentation(self._polygon(), self._location())
                if item.polygon is not None:
                    found.append(item)
            else:
                raise Damage(f"expected a kind of edge representation, 0 to 7, not {kind}")
        flags = source.shape_flags()
        return EdgeRecord(
            (), tolerance, tuple(found), same_parameter, same_range, degenerated, flags
        )

    def _uv_ends(self) -> tuple[float, float, float, float] | None:
        """They only repeat what the pcurve says, and at an infinite end they may be anything."""
        real = self._source.real
        ends = real(), real(), real(), real()
        return ends if isfinite(sum(ends)) else None

    def _face(self) -> FaceRecord:
        tables = self._tables
        natural, tolerance, surface, location, mesh, flags = self._source.face()
        if not isfinite(tolerance):
            _require_finite("a face's tolerance", tolerance)
        return FaceRecord(
            (),
            _entry("surface", tables.surfaces, surface),
            _entry("location", tables.locations, location) or IDENTITY,
            tolerance,
            natural,
            _entry("triangulation", tables.triangulations, mesh),
            flags,
        )


def _entry(noun: str, table: list[Any], number: int) -> Any:
    if not 0 <= number <= len(table):
        raise Damage(f"expected {in_table(noun, len(table))}, not {number}")
    return table[number - 1] if number else None


def _require_finite(what: str, *numbers: float) -> None:
    for number in numbers:
        if not isfinite(number):
            raise Damage(f"{what} must be finite, not {number}")


def _range(first: float, last: float) -> tuple[float, float]:
    """An unbounded end may be stored as infinity, or as the largest float, rounded up."""
    if math.isnan(first) or math.isnan(last):
        raise Damage(f"an edge's range must be numbers, not {first} to {last}")
    return min(max(first, -INFINITE), INFINITE), min(max(last, -INFINITE), INFINITE)
