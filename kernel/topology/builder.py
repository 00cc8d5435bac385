"""The low-level changes to a record, as OCCT's BRep_Builder makes them.

Nothing here compares geometry: `make_edge`, `set_curve` and `set_pcurve` do. Curves, polygons and
locations are given in world coordinates and stored relative to the edge, so every use of the
record sees the change. A tolerance given with an update can only raise the edge's. Each change
sets the modified flag, and a locked shape raises `LockedShapeError` and stays as it was.
"""

from __future__ import annotations

import math
from typing import Any

from ..arrays import as_number
from ..errors import GeometryError, LockedShapeError, TopologyError
from ..geometry import Continuity, Curve, PlacedCurve, PlacedSurface, Surface
from ..geometry.curves.derived import require_curve
from ..geometry.surfaces.surface import require_surface
from ..precision import INFINITE, is_infinite
from .kinds import REVERSED, ShapeFlag, ShapeType
from .location import IDENTITY, Location, as_location
from .meshes import Mesh, MeshPolygon, Polygon
from .polygons import checked_nodes, checked_polygon
from .records import Record, children_first
from .representations import (
    CurveRepresentation,
    EdgeRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    PolygonRepresentation,
    RegularityRepresentation,
)
from .shape import Shape, require_shape
from .shapes import Edge, Face, Vertex, as_tolerance

__all__ = [
    "add",
    "lock",
    "raise_tolerance",
    "remove",
    "set_flags",
    "set_range",
    "unlock",
    "update_curve",
    "update_mesh_polygon",
    "update_pcurve",
    "update_polygon",
    "update_regularity",
]

_HOLDS = {
    ShapeType.COMPOUND: tuple(ShapeType),
    ShapeType.COMPSOLID: (ShapeType.SOLID,),
    ShapeType.SOLID: (ShapeType.SHELL, ShapeType.EDGE, ShapeType.VERTEX),
    ShapeType.SHELL: (ShapeType.FACE,),
    ShapeType.FACE: (ShapeType.WIRE, ShapeType.VERTEX),
    ShapeType.WIRE: (ShapeType.EDGE,),
    ShapeType.EDGE: (ShapeType.VERTEX,),
}


def add(shape: Shape, part: Shape) -> None:
    """Add a sub-shape, placed and oriented as `shape.children` will then give it.

    An edge's start is its FORWARD vertex, and its end the REVERSED one.
    """
    stored = _as_child(shape, part)
    if part.type not in (allowed := _HOLDS.get(shape.type, ())):
        kinds = ", ".join(kind.name.lower() for kind in allowed) or "nothing"
        holder, given = shape.type.name.lower(), part.type.name.lower()
        raise TopologyError(f"the {holder} cannot hold the {given}; it takes: {kinds}")
    if part.type is ShapeType.COMPOUND and shape.record in children_first(part.record):
        raise TopologyError("the part is this compound or holds it, so it cannot go into it")
    _regroup(shape, (*shape.record.children, stored))


def remove(shape: Shape, part: Shape) -> None:
    """Remove the first of `shape.children` that is equal to `part`."""
    stored, children = _as_child(shape, part), list(shape.record.children)
    if part in shape.children:
        del children[shape.children.index(part)]
    elif stored in children:
        children.remove(stored)
    else:
        raise TopologyError(
            f"the {part.type.name.lower()} is not among the {shape.type.name.lower()}'s children "
            "with that location and orientation"
        )
    _regroup(shape, tuple(children))


def _as_child(shape: Shape, part: Shape) -> Shape:
    require_unlocked(require_shape(shape))
    placed = require_shape(part, Shape).located(part.location.relative_to(shape.location))
    return placed.reversed() if shape.orientation is REVERSED else placed


def _regroup(shape: Shape, children: tuple[Shape, ...]) -> None:
    shape.record.children = children
    shape.record.mark_modified()
    Record.regroupings += 1


def lock(shape: Shape) -> None:
    """Refuse changes to this shape's record. Its sub-shapes have locks of their own."""
    require_shape(shape, Shape).record.flags |= ShapeFlag.LOCKED.value


def unlock(shape: Shape) -> None:
    """Allow changes to this shape's record again."""
    require_shape(shape, Shape).record.flags &= ~ShapeFlag.LOCKED.value


def update_curve(
    edge: Edge, curve: Curve | None, location: Location = IDENTITY, tolerance: float = 0.0
) -> None:
    """Add, replace or (with None) remove the 3D curve.

    It takes over the range that the edge has; the first curve of an edge brings its own.
    """
    old = _editable(edge).record.find_curve()
    new = None
    if curve is not None:
        location = as_location(location)
        require_curve(curve, 3)
        first, last = edge.range if edge.record.find_reference() else curve.domain
        if isinstance(curve, PlacedCurve):
            location, curve = location @ Location(curve.transform), curve.basis
        new = CurveRepresentation(curve, location.relative_to(edge.location), first, last)
    _replace(edge, old, new, tolerance)


def update_pcurve(
    edge: Edge,
    on: Face | Surface,
    pcurve: Curve | None,
    reversed_pcurve: Curve | None = None,
    location: Location = IDENTITY,
    tolerance: float = 0.0,
) -> None:
    """Add, replace or (with None) remove the pcurve on a face, or on a surface at `location`.

    With `reversed_pcurve` the edge is a seam: `pcurve` serves its forward use. The range is the
    edge's where that is finite, and else the pcurve's own.
    """
    surface, relative = _seat(_editable(edge), on, location)
    old, new = edge.record.find_pcurve(surface, relative), None
    if pcurve is not None:
        first, last = require_curve(pcurve, 2).domain
        if reversed_pcurve is not None:
            require_curve(reversed_pcurve, 2)
        if taken := edge.record.find_curve() or old or edge.record.find_reference():
            first = first if is_infinite(taken.first) else taken.first
            last = last if is_infinite(taken.last) else taken.last
        new = PcurveRepresentation(pcurve, surface, relative, first, last, reversed_pcurve)
    elif reversed_pcurve is not None:
        raise TopologyError("a seam needs both pcurves, and the forward one is None")
    _replace(edge, old, new, tolerance)


def update_polygon(edge: Edge, polygon: Polygon | None, location: Location = IDENTITY) -> None:
    """Add, replace or (with None) remove the 3D polygon."""
    relative = as_location(location).relative_to(_editable(edge).location)
    old = next((item for item in edge.representations if type(item) is PolygonRepresentation), None)
    new = (
        None if polygon is None else PolygonRepresentation(Mesh(checked_polygon(polygon)), relative)
    )
    _replace(edge, old, new)


def update_mesh_polygon(
    edge: Edge, face: Face, polygon: MeshPolygon | None, reversed_polygon: MeshPolygon | None = None
) -> None:
    """Add, replace or (with None) remove the polygon, or a seam's two, on a face's mesh."""
    relative = require_shape(face, Face).location.relative_to(_editable(edge).location)
    mesh = face.record.triangulation
    if mesh is None:
        raise TopologyError("the face has no triangulation for the polygon to lie on")
    old = next(iter(edge.record.mesh_polygons(mesh, relative)), None)
    new = None
    if polygon is not None:
        count = len(mesh.data.points)
        back = None if reversed_polygon is None else Mesh(checked_nodes(reversed_polygon, count))
        new = MeshPolygonRepresentation(Mesh(checked_nodes(polygon, count)), mesh, relative, back)
    elif reversed_polygon is not None:
        raise TopologyError("reversed_polygon is a seam's second polygon, and the first is None")
    _replace(edge, old, new)


def update_regularity(edge: Edge, face: Face, other_face: Face, continuity: Continuity) -> None:
    """Store how smoothly two faces meet along the edge. For a seam, give its face twice."""
    _editable(edge)
    if not isinstance(continuity, Continuity):
        raise TopologyError(f"expected a Continuity, such as Continuity.G1, not {continuity!r}")
    one, other = (_seat(edge, require_shape(side, Face), IDENTITY) for side in (face, other_face))
    old = edge.record.find_regularity(one, other)
    if type(old) is PcurveRepresentation:
        _replace(edge, old, old._replace(continuity=continuity))
    else:
        _replace(edge, old, RegularityRepresentation(continuity, *one, *other))


def set_range(
    edge: Edge,
    first: float,
    last: float,
    on: Face | Surface | None = None,
    location: Location = IDENTITY,
    only_3d: bool = False,
) -> None:
    """Set the range of every curve; or only of the pcurve `on` a face; or only of the 3D curve."""
    record = _editable(edge).record
    first, last = as_parameter(first, "first"), as_parameter(last, "last")
    location = as_location(location)
    chosen: list[Any] = list(record.representations)
    if on is not None:
        chosen = [record.find_pcurve(*_seat(edge, on, location))]
        if chosen[0] is None:
            raise TopologyError("the edge has no pcurve on that surface to set a range on")
    elif only_3d:
        chosen = [record.find_curve()]
    for item in chosen:
        if type(item) is CurveRepresentation:
            _replace(edge, item, item._replace(first=first, last=last))
        elif type(item) is PcurveRepresentation:
            _replace(edge, item, item._replace(first=first, last=last, uv_ends=None))
    edge.record.mark_modified()


def set_flags(
    edge: Edge,
    same_parameter: bool | None = None,
    same_range: bool | None = None,
    degenerated: bool | None = None,
) -> None:
    """Set the flags that are given. An edge that is marked degenerated loses its 3D curve."""
    record = _editable(edge).record
    if same_parameter is not None:
        record.same_parameter = bool(same_parameter)
    if same_range is not None:
        record.same_range = bool(same_range)
    if degenerated is not None:
        record.degenerated = bool(degenerated)
    _replace(edge, record.find_curve() if degenerated else None, None)


def raise_tolerance(shape: Vertex | Edge | Face, tolerance: float) -> None:
    """Make the tolerance at least `tolerance`."""
    if not isinstance(require_shape(shape), Vertex | Edge | Face):
        raise TopologyError(f"a {type(shape).__name__} has no tolerance")
    require_unlocked(shape)
    shape.record.tolerance = max(shape.record.tolerance, as_tolerance(tolerance))
    shape.record.mark_modified()


def require_unlocked(*shapes: Shape) -> None:
    for shape in shapes:
        if shape.locked:
            name = type(shape).__name__.lower()
            raise LockedShapeError(f"the {name} is locked; change a copy, or unlock it first")


def as_parameter(number: Any, name: str) -> float:
    """A curve parameter, with `math.inf` as the kernel's `INFINITE`."""
    try:
        if math.isinf(number):
            return math.copysign(INFINITE, number)
    except (TypeError, OverflowError):
        pass
    try:
        return as_number(number, f"the {name} parameter")
    except GeometryError:
        raise GeometryError(f"the {name} parameter must be a number, not {number!r:.60}") from None


def stored_surface(on: Face | Surface, location: Location = IDENTITY) -> tuple[Surface, Location]:
    """The surface that pcurves `on` a face or surface refer to, and where in the world it lies."""
    location = as_location(location)
    if isinstance(on, Face):
        if on.record.surface is None:
            raise TopologyError("the face is only a mesh: it has no surface")
        return on.record.surface, on.location @ on.record.location
    if isinstance(on, PlacedSurface):
        return on.basis, location @ Location(on.transform)
    return require_surface(on), location


def _seat(edge: Edge, on: Face | Surface, location: Location) -> tuple[Surface, Location]:
    surface, placed = stored_surface(on, location)
    return surface, placed.relative_to(edge.location)


def _editable(edge: Edge) -> Edge:
    require_unlocked(require_shape(edge, Edge))
    return edge


def _replace(
    edge: Edge,
    old: EdgeRepresentation | None,
    new: EdgeRepresentation | None,
    tolerance: float = 0.0,
) -> None:
    """Put `new` in the place of `old`, or at the end."""
    raise_tolerance(edge, tolerance)
    items = [new if item is old else item for item in (*edge.representations, None)]
    if old is not None:
        items.pop()
    edge.record.representations = tuple(item for item in items if item is not None)
