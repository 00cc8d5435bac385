"""Locations worked into the geometry (`BRepBuilderAPI_Transform`, with a copy)."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..algorithms.fitting.interpolation import interpolate
from ..arrays import Floats
from ..errors import GeometryError
from ..geometry import BSplineCurve, Curve, Line, Transform
from ..geometry.curves.derived import scaled_parameter
from ..precision import CONFUSION, is_infinite
from ..topology import Location, Shape, ShapeFlag
from ..topology.location import IDENTITY
from ..topology.meshes import Mesh, Polygon, Triangulation
from ..topology.records import EdgeRecord, FaceRecord, Record, VertexRecord
from ..topology.representations import (
    CurveRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    PointOnCurve,
    PointOnPcurve,
    PointOnSurface,
    PolygonRepresentation,
    RegularityRepresentation,
)
from ..topology.shape import AnyShape, ShapeKey, require_shape

FIT_COUNTS = (17, 65, 257, 1025)
"""The numbers of points through which a pcurve that has no exact image is drawn, tried in turn."""

CLOSE_FIT = CONFUSION / 100
"""A pcurve that is this close to the exact image, on its surface, costs no tolerance."""

_UNLOCKED = ~ShapeFlag.LOCKED.value
_CURVES = CurveRepresentation, PcurveRepresentation


def transformed(shape: AnyShape, transform: Transform | Location | None = None) -> AnyShape:
    """A copy with `transform`, and every location in the shape, worked into its geometry.

    This is how to scale or mirror a shape: OCCT follows a location only in moving and turning.
    Sub-shapes keep their order, what was shared is shared, tolerances scale, and a mirrored solid
    faces outwards. Placed copies of one part become separate parts. Meshes are dropped, except
    where a face or an edge has nothing else.

    >>> from kernel import make_box, volume_properties
    >>> inside_out = Transform.scaling((0, 0, 0), -2)
    >>> round(volume_properties(transformed(make_box(1, 2, 3), inside_out)).mass, 9)
    48.0
    """
    require_shape(shape)
    placed = shape if transform is None else shape.moved(transform)
    images = _Images()
    pending: list[tuple[Record, Location, list[Location] | None]]
    pending, known = [(placed.record, placed.location, None)], images.records
    while pending:
        record, place, places = pending.pop()
        if (record, place.factors) in known:
            continue
        if places is None and record.children:
            places = [place @ c.location if place.factors else c.location for c in record.children]
            pending.append((record, place, places))
            pending += [(c.record, at, None) for c, at in zip(record.children, places, strict=True)]
        else:
            images.add(record, place, places or [])
    return images.use(placed.record, placed.location, placed)


class _Stretched(NamedTuple):
    pcurve: Curve
    gap: float = 0.0
    """How far it lies from the exact image, on the surface before that is scaled."""


class _Images:
    """The new record of each placed sub-shape, and the new form of each placed geometry."""

    def __init__(self) -> None:
        self.records: dict[ShapeKey, Any] = {}
        self._geometry: dict[tuple[Any, Location], Any] = {}

    def use(self, record: Record, location: Location, like: Shape) -> Any:
        """A mirror turns a surface's normal inwards, so a face is reversed."""
        image = Shape.of(self.records[record, location.factors], IDENTITY, like.orientation)
        turned = location.factors and type(record) is FaceRecord and location.transform.mirrors
        return image.reversed() if turned else image

    def add(self, old: Any, place: Location, places: list[Location]) -> None:
        """`places` are where the record's children lie."""
        flags, kind, uses = old.flags & _UNLOCKED, type(old), zip(old.children, places, strict=True)
        children = tuple([self.use(child.record, at, child) for child, at in uses])
        tolerance = max(getattr(old, "tolerance", 0.0) * place.scale, CONFUSION)
        new: Record
        if kind is VertexRecord:
            stored = [at for at in old.representations if type(at) is PointOnSurface]
            points = tuple(self._on_surface(at, place @ at.location) for at in stored)
            point = place.transform.move_point(old.point) if place.factors else old.point
            new = VertexRecord(point, tolerance, points, flags)
        elif kind is EdgeRecord:
            ways = old.same_parameter, old.same_range, old.degenerated
            new = EdgeRecord(children, tolerance, (), *ways, flags)
            self._describe(new, old, place)
        elif kind is FaceRecord:
            surface = self._image(old.surface, place @ old.location)
            mesh = None if surface else self._image(old.triangulation, place)
            whole = old.natural_restriction
            new = FaceRecord(children, surface, IDENTITY, tolerance, whole, mesh, flags)
        else:
            new = Record(old.type, children, flags)
        self.records[old, place.factors] = new

    def _image(self, geometry: Any, location: Location) -> Any:
        if geometry is None or location.is_identity:
            return geometry
        if (geometry, location) not in self._geometry:
            move = _moved_mesh if isinstance(geometry, Mesh) else type(geometry).transformed
            self._geometry[geometry, location] = move(geometry, location.transform)
        return self._geometry[geometry, location]

    def _on_surface(self, at: PointOnSurface, place: Location) -> PointOnSurface:
        by_u, by_v = at.surface.parameter_scales(place.transform)
        return PointOnSurface(at.u * by_u, at.v * by_v, self._image(at.surface, place), IDENTITY)

    def _describe(self, edge: EdgeRecord, old: EdgeRecord, place: Location) -> None:
        """Give an edge its representations, and its vertices their parameters on them."""
        curve = old.find_curve()
        at = place @ curve.location if curve else IDENTITY
        pace = curve.curve.parameter_scale(at.transform) if curve and at.factors else 1.0
        only_meshes, gap = old.find_reference() is None, 0.0
        items: list[Any] = []
        for item in old.representations:
            at = place @ item.location
            if pace == 1 and not at.factors and type(item) in _CURVES:
                items.append(item._replace(location=IDENTITY) if item.location.factors else item)
                _mark(edge, old, item, items[-1], pace)
            elif isinstance(item, CurveRepresentation):
                span = scaled_parameter(item.first, pace), scaled_parameter(item.last, pace)
                items.append(CurveRepresentation(self._image(item.curve, at), IDENTITY, *span))
                _mark(edge, old, item, items[-1], pace)
            elif isinstance(item, PcurveRepresentation):
                span = scaled_parameter(item.first, pace), scaled_parameter(item.last, pace)
                factors = np.array(item.surface.parameter_scales(at.transform))
                one = _stretched(item.pcurve, item, factors, pace)
                two = item.reversed_pcurve and _stretched(item.reversed_pcurve, item, factors, pace)
                gap = max(gap, one.gap * at.scale, two.gap * at.scale if two else 0.0)
                surface = self._image(item.surface, at)
                seam = (two.pcurve if two else None), item.continuity
                items.append(PcurveRepresentation(one.pcurve, surface, IDENTITY, *span, *seam))
                _mark(edge, old, item, items[-1], pace)
            elif isinstance(item, RegularityRepresentation):
                other = self._image(item.other_surface, place @ item.other_location)
                sides = self._image(item.surface, at), IDENTITY, other, IDENTITY
                items.append(RegularityRepresentation(item.continuity, *sides))
            elif only_meshes and isinstance(item, PolygonRepresentation):
                items.append(PolygonRepresentation(self._image(item.polygon, at), IDENTITY))
            elif only_meshes and isinstance(item, MeshPolygonRepresentation):
                mesh = self._image(item.triangulation, at)
                items.append(item._replace(triangulation=mesh, location=IDENTITY))
        edge.representations = tuple(items)
        if gap > CLOSE_FIT:
            edge.tolerance += 2 * gap
            end: Any
            for end in edge.children:
                end.record.tolerance = max(end.record.tolerance, edge.tolerance)


def _mark(edge: EdgeRecord, old: EdgeRecord, item: Any, image: Any, pace: float) -> None:
    """Carry over the parameters that the vertices store on one curve or pcurve."""
    ends: Any = zip(old.children, edge.children, strict=True)
    for before, after in ends:
        for at in before.record.representations:
            if before.location @ at.location != item.location:
                continue
            if type(at) is PointOnCurve and at.curve is item[0]:
                found: Any = PointOnCurve(at.parameter * pace, image.curve, IDENTITY)
            elif type(at) is PointOnPcurve and at[1:3] == item[:2]:
                found = PointOnPcurve(at.parameter * pace, *image[:3])
            else:
                continue
            if found not in after.record.representations:
                after.record.representations += (found,)


def _moved_mesh(mesh: Mesh[Any], transform: Transform) -> Mesh[Any]:
    data = mesh.data
    points, deflection = transform.apply(data.points), data.deflection * transform.scale
    if isinstance(data, Polygon):
        return Mesh(Polygon(points, data.parameters, deflection))
    return Mesh(Triangulation(points, data.triangles, data.uv, None, deflection))


def _stretched(
    pcurve: Curve, item: PcurveRepresentation, factors: Floats, pace: float
) -> _Stretched:
    """The curve that at `pace * t` is `factors * pcurve(t)`."""
    if pace == 1 and (factors == 1).all():
        return _Stretched(pcurve)
    basis = pcurve.untrimmed
    if isinstance(basis, BSplineCurve):
        knots = basis.knot_vector
        layout = np.multiply(knots.values, pace), knots.multiplicities, knots.degree
        return _Stretched(
            BSplineCurve(basis.poles * factors, *layout, basis.weights, knots.periodic)
        )
    if factors[0] == factors[1]:
        scaling = Transform.scaling((0, 0), factors[0])
        if abs(basis.parameter_scale(scaling) / pace - 1) < 1e-14:
            return _Stretched(basis.transformed(scaling))
    if isinstance(basis, Line):
        origin, direction = basis.derivatives(0.0) * factors
        if abs(np.hypot(*direction) / pace - 1) < 1e-14:
            return _Stretched(Line(origin, direction))
    first, last = item.first, item.last
    if is_infinite(first) or is_infinite(last) or not first < last:
        raise GeometryError(
            f"a pcurve on a {item.surface.kind} cannot be scaled: its range is endless or empty"
        )
    if isinstance(basis, Line):
        poles = basis.value([first, last]) * factors
        return _Stretched(BSplineCurve(poles, (first * pace, last * pace), (2, 2), 1))
    for count in FIT_COUNTS:
        t = np.linspace(first, last, count)
        fitted = interpolate(basis.value(t) * factors, t * pace, degree=7, tolerance=1e-300)
        between = np.linspace(first, last, 4 * count)
        found = item.surface.value(*(fitted.value(between * pace) / factors).T)
        gap = np.linalg.norm(found - item.surface.value(*basis.value(between).T), axis=1).max()
        if gap * max(factors.max(), pace) <= CLOSE_FIT:
            break
    return _Stretched(fitted, float(gap))
