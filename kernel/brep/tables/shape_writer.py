"""Writes the table of shapes (`BRepTools_ShapeSet`), and numbers all that it refers to."""

from __future__ import annotations

import math
from typing import Any, TypeVar

from ...geometry import Curve, Surface
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.surfaces.surface import Range
from ...precision import is_infinite
from ...topology import Location, Shape
from ...topology.meshes import Mesh
from ...topology.records import EdgeRecord, FaceRecord, Record, VertexRecord, children_first
from ...topology.representations import (
    CurveRepresentation,
    EdgeRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    PointOnCurve,
    PointOnPcurve,
    RegularityRepresentation,
)
from ...topology.shape import record_name
from ..errors import WriteError
from ..fields.streams import Reference, Sink
from ..storable import is_implied, storable_curve, storable_surface, unscaled
from . import tags
from .locations import LocationNumbers

_Entry = TypeVar("_Entry")


class Numbers(dict[_Entry, int]):
    """Numbers things from 1 as they are asked for. None is 0."""

    def __missing__(self, entry: _Entry) -> int:
        if entry is None:
            return 0
        self[entry] = number = len(self) + 1
        return number


class RecordWriter:
    """Writes the records into `sink`. After that, the tables hold what they refer to."""

    def __init__(self, sink: Sink, shape: Shape) -> None:
        self._sink = sink
        self.locations = LocationNumbers()
        self.pcurves: Numbers[Curve] = Numbers()
        self.curves: Numbers[Curve] = Numbers()
        self.surfaces: Numbers[Surface] = Numbers()
        self.polygons: Numbers[Mesh[Any]] = Numbers()
        self.mesh_polygons: Numbers[Mesh[Any]] = Numbers()
        self.triangulations: Numbers[Mesh[Any]] = Numbers()
        self._curve_forms: dict[Curve, Curve] = {}
        self._surface_forms: dict[Surface, tuple[Surface, Location]] = {}
        records = children_first(shape.record)
        self.count = len(records)
        self._numbers = dict(zip(records, range(len(records), 0, -1), strict=True))
        self.root = self._reference(shape)
        sink.table("TShapes", len(records))
        for record in records:
            try:
                self._record(record)
            except WriteError as error:
                name = record_name(shape, record)
                raise WriteError(f"{name} cannot be written: {error}") from None

    def _reference(self, shape: Shape) -> Reference:
        location = self.locations[shape.location.factors]
        return shape.orientation, self._numbers[shape.record], location

    def _record(self, record: Record) -> None:
        self._sink.shape_type(record.type)
        if isinstance(record, VertexRecord):
            self._vertex(record)
        elif isinstance(record, EdgeRecord):
            self._edge(record)
        elif isinstance(record, FaceRecord):
            self._face(record)
        self._sink.shape_end(record.flags, [self._reference(part) for part in record.children])

    def _surface(self, surface: Surface | None, location: Location) -> tuple[int, int]:
        """The numbers of a surface and of its location."""
        if surface is None:
            return 0, self.locations[location.factors]
        if surface not in self._surface_forms:
            plain, scale = unscaled(surface)
            self._surface_forms[surface] = storable_surface(plain), Location(scale)
        plain, scaling = self._surface_forms[surface]
        return self.surfaces[plain], self.locations[(location @ scaling).factors]

    def _curve(self, curve: Curve, span: Range) -> int:
        """Its number among the curves of its dimension."""
        numbers = self.curves if curve.dimension == 3 else self.pcurves
        if curve not in self._curve_forms:
            try:
                self._curve_forms[curve] = storable_curve(curve)
            except WriteError:
                return numbers[storable_curve(curve, span)]
        return numbers[self._curve_forms[curve]]

    def _vertex(self, record: VertexRecord) -> None:
        sink = self._sink
        sink.put("d", record.tolerance)
        sink.put("ddd", *record.point)
        for item in record.representations:
            if isinstance(item, PointOnCurve):
                sink.vertex_parameters(tags.ON_CURVE, item.parameter)
                curve = self._curve(item.curve, (item.parameter - 1, item.parameter + 1))
                sink.put("ii", curve, self.locations[item.location.factors])
            elif isinstance(item, PointOnPcurve):
                sink.vertex_parameters(tags.ON_PCURVE, item.parameter)
                pcurve = self._curve(item.pcurve, (item.parameter - 1, item.parameter + 1))
                sink.put("iii", pcurve, *self._surface(item.surface, item.location))
            else:
                sink.vertex_parameters(tags.ON_SURFACE, item.u, item.v)
                sink.put("ii", *self._surface(item.surface, item.location))
        sink.vertex_parameters(0)

    def _edge(self, record: EdgeRecord) -> None:
        flags = record.same_parameter, record.same_range, record.degenerated
        self._sink.put("d???", record.tolerance, *flags)
        for item in record.representations:
            if not isinstance(item, PcurveRepresentation):
                self._representation(item)
            elif not (
                isinstance(item.pcurve.untrimmed, ProjectedCurve) and is_implied(record, item)
            ):
                self._on_surface(item)
        self._sink.put("B", 0)

    def _on_surface(self, item: PcurveRepresentation) -> None:
        sink, span = self._sink, (item.first, item.last)
        pcurve, surface = self._curve(item.pcurve, span), self._surface(item.surface, item.location)
        if item.reversed_pcurve is None:
            sink.put("Biiidd", tags.PCURVE, pcurve, *surface, *span)
        else:
            sink.put("Bii", tags.SEAM, pcurve, self._curve(item.reversed_pcurve, span))
            sink.continuity(item.continuity)
            sink.put("iidd", *surface, *span)
        if sink.has_uv_ends:
            sink.put("dddd", *item.uv_ends or _uv_ends(item))

    def _representation(self, item: EdgeRepresentation) -> None:
        sink = self._sink
        if isinstance(item, CurveRepresentation):
            span, location = (item.first, item.last), self.locations[item.location.factors]
            sink.put("Biidd", tags.CURVE, self._curve(item.curve, span), location, *span)
        elif isinstance(item, RegularityRepresentation):
            sink.put("B", tags.REGULARITY)
            sink.continuity(item.continuity)
            other = self._surface(item.other_surface, item.other_location)
            sink.put("iiii", *self._surface(item.surface, item.location), *other)
        elif isinstance(item, MeshPolygonRepresentation):
            sides = [
                self.mesh_polygons[side] for side in (item.polygon, item.reversed_polygon) if side
            ]
            kind = tags.MESH_SEAM if item.reversed_polygon else tags.MESH_POLYGON
            on = self.triangulations[item.triangulation], self.locations[item.location.factors]
            sink.put("Bii" + "i" * len(sides), kind, *sides, *on)
        elif not isinstance(item, PcurveRepresentation):
            location = self.locations[item.location.factors]
            sink.put("Bii", tags.POLYGON, self.polygons[item.polygon], location)

    def _face(self, record: FaceRecord) -> None:
        surface = record.surface
        numbers = self._surface(surface, record.location)
        if (
            surface
            and not record.children
            and self._surface_forms[surface][0].domain != surface.domain
        ):
            raise WriteError(
                "it has no wires, so its trim is its boundary, but BREP holds no trim that leaves "
                "the surface's domain; give the face a wire"
            )
        self._sink.put("?dii", record.natural_restriction, record.tolerance, *numbers)
        self._sink.face_mesh(
            self.triangulations[record.triangulation] if record.triangulation else 0
        )


def _uv_ends(item: PcurveRepresentation) -> list[float]:
    """Zeros stand for an infinite end, as in OCCT, and for one that overflows."""
    ends = [0.0] * 4
    for at, t in ((0, item.first), (2, item.last)):
        if not is_infinite(t):
            ends[at : at + 2] = (item.reversed_pcurve or item.pcurve).value(t).tolist()
    return [end if math.isfinite(end) else 0.0 for end in ends]
