"""The least and the greatest distance between any two shapes (`BRepExtrema_DistShapeShape`).

All edges of one meet all edges of the other in one search. What that finds bounds the searches
between edges and faces, and between faces.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.distance import extrema as single
from ..algorithms.distance.extrema import Extremum, Operand, Parameter
from ..algorithms.distance.pair_search import Goal
from ..algorithms.distance.stationary_points import Extreme
from ..algorithms.finite_ranges import anchor
from ..algorithms.operands import Shaped, geometry_of, point_of, require_bounded
from ..arrays import Floats, Indices, Mask
from ..errors import GeometryError, TopologyError
from ..geometry import BezierCurve, Curve
from ..precision import CONFUSION
from ..topology import Edge, Face, Shape, Vertex
from .face_states import State
from .solid_states import SolidClassifier
from .trimmed_surfaces import TrimmedSurfaces


class ShapeExtremum(NamedTuple):
    """An `Extremum` of which an operand is a wire, shell, solid or compound."""

    distance: float
    """Zero where they touch or cross, and where one lies in a solid of the other."""
    points: tuple[Floats, Floats]
    """On the first operand and on the second."""
    parameters: tuple[Parameter, Parameter]
    """On each support: a number on an edge, (u, v) on a face, and otherwise None."""
    isolated: bool
    """False if this stands for all the pairs of a stretch, which have the same distance."""
    parallel: bool
    """Whether that stretch is of parts that run side by side, and not of faces that cross."""
    supports: tuple[Any, Any]
    """The vertex, edge, face or solid that holds each point; or the operand, if it is no shape."""


def extrema(first: Operand | Shape, second: Operand | Shape) -> list[Any]:
    """Every local minimum of the distance between two things, nearest first. Never empty.

    Each is a point or vertex, a curve or edge, or a surface or face; ends and borders count. If
    either is a wire, shell, solid or compound, the result is as in OCCT: a `ShapeExtremum` for
    each place at the least distance. Otherwise each is an `Extremum`.

    >>> from kernel import Circle, Frame, Line
    >>> found = extrema(Circle(Frame(), 5), Line((0, 3, 1), (1, 0, 0)))
    >>> [round(pair.distance, 9) for pair in found]
    [1.0, 1.0]
    """
    if _has_parts(first) or _has_parts(second):
        return _between(first, second, 1.0)
    return single.extrema(first, second)  # type: ignore[arg-type]


def nearest_points(first: Operand | Shape, second: Operand | Shape) -> Extremum | ShapeExtremum:
    """The first of `extrema`, found sooner.

    >>> from kernel import make_box
    >>> pair = nearest_points((1, 1, 5), make_box(2, 2, 2))
    >>> round(pair.distance, 9), pair.supports[1].type.name
    (3.0, 'FACE')
    """
    if _has_parts(first) or _has_parts(second):
        return _between(first, second, 1.0)[0]
    return single.nearest_points(first, second)  # type: ignore[arg-type]


def farthest_points(first: Operand | Shape, second: Operand | Shape) -> Extremum | ShapeExtremum:
    """The greatest distance between two bounded things, of the kinds that `extrema` takes."""
    if _has_parts(first) or _has_parts(second):
        return _between(first, second, -1.0)[0]
    return single.farthest_points(first, second)  # type: ignore[arg-type]


def _has_parts(thing: Any) -> bool:
    return isinstance(thing, Shape) and not isinstance(thing, Vertex | Edge | Face)


class _Group(NamedTuple):
    """Curves, or surfaces, and what each stands for. A point is a curve that stands still."""

    geometry: list[Any]
    owners: Sequence[Any]
    faces: TrimmedSurfaces | None = None


def _groups(thing: Any) -> list[_Group]:
    if not isinstance(thing, Shape):
        drawn = hasattr(thing, "as_curve") or hasattr(thing, "as_surface")
        geometry = geometry_of(thing) if drawn else BezierCurve([point_of(thing)] * 2)
        if geometry.dimension != 3:
            raise GeometryError("a distance to a shape needs a 3D point, curve or surface")
        return [_Group([geometry], [thing])]
    edges = [
        edge
        for edge in thing.edges
        if not edge.degenerated and edge.record.find_reference() and edge.range[0] < edge.range[1]
    ]
    ends = {vertex.key for edge in edges for vertex in edge.children}
    lone = [vertex for vertex in thing.vertices if vertex.key not in ends]
    curves = [edge.as_curve() for edge in edges] + [BezierCurve([v.point] * 2) for v in lone]
    faces = TrimmedSurfaces(thing.faces)
    groups = [_Group(curves, [*edges, *lone]), _Group(faces.surfaces, thing.faces, faces)]
    if not curves and not thing.faces:
        raise TopologyError(f"the {thing.type.name.lower()} is empty, so it has no distance")
    return [group for group in groups if group.geometry]


def _between(first: Any, second: Any, sign: float) -> list[ShapeExtremum]:
    sides = _groups(first), _groups(second)
    for geometry in (g for side in sides for group in side for g in group.geometry if sign < 0):
        require_bounded(geometry, "to find its farthest point")
    found: list[ShapeExtremum] = []
    best = np.inf
    for pair in product(*sides):
        goal = Goal(sign, every=False, within=best + CONFUSION, allowed=partial(_allowed, pair))
        for extreme in single.on_carriers(pair[0].geometry, pair[1].geometry, goal):
            found.append(_described(extreme, pair))
            best = min(best, sign * extreme.distance)
    if not found:
        raise GeometryError("the two have no finite distance")
    if sign > 0 and best > CONFUSION:
        if inner := _within(sides[0], second):
            return [inner]
        if inner := _within(sides[1], first):
            return [
                inner._replace(parameters=inner.parameters[::-1], supports=inner.supports[::-1])
            ]
    kept: list[ShapeExtremum] = []
    for one in found:
        if sign * one.distance <= best + CONFUSION and not any(_same(one, old) for old in kept):
            kept.append(one)
    # As for single parts, one result stands for a stretch, and for the corners at its ends.
    stretches = [
        one for one in found if sign * one.distance <= best + CONFUSION and not one.isolated
    ]
    return stretches[-1:] or kept


def _allowed(pair: tuple[_Group, _Group], ones: Indices, others: Indices, at: Floats) -> Mask:
    inside = np.ones(len(ones), dtype=bool)
    for group, members, uv in zip(pair, (ones, others), (at[:2], at[-2:]), strict=True):
        if group.faces:
            inside[inside] = group.faces.contains(members[inside], uv[:, inside])
    return inside


def _described(extreme: Extreme, pair: tuple[_Group, _Group]) -> ShapeExtremum:
    owners = [group.owners[member] for group, member in zip(pair, extreme.members, strict=True)]
    for side, (owner, point) in enumerate(zip(owners, extreme.points, strict=True)):
        for vertex in owner.vertices if isinstance(owner, Edge) else ():
            if np.linalg.norm(vertex.point - point) <= vertex.tolerance:
                owners[side] = vertex
    one, other = (
        single.Body(group.geometry[member], None, _is_point(owner))
        for group, member, owner in zip(pair, extreme.members, owners, strict=True)
    )
    return ShapeExtremum(*single.described(extreme, (one, other)), (owners[0], owners[1]))


def _is_point(owner: Any) -> bool:
    return not hasattr(owner, "as_curve") and not hasattr(owner, "as_surface")


def _same(one: ShapeExtremum, other: ShapeExtremum) -> bool:
    """Two edges that share a vertex may end as far apart as its tolerance allows."""
    reach = max(getattr(support, "tolerance", 0.0) for support in (*one.supports, *other.supports))
    return bool(np.abs(np.subtract(one.points, other.points)).max() <= 2 * reach + 10 * CONFUSION)


def _within(groups: list[_Group], shape: Any) -> ShapeExtremum | None:
    """A part that lies in a solid of `shape`. As nothing touches, any point of a part tells."""
    if not isinstance(shape, Shape) or not shape.solids:
        return None
    parts: list[tuple[Shaped, Any]] = [*zip(groups[0].geometry, groups[0].owners, strict=True)]
    for group in groups[1:]:
        parts += [pair for pair in zip(*group[:2], strict=True) if not pair[1].edges]
    at = [anchor(geometry).tolist() for geometry, _ in parts]
    points = np.array([part[0].value(*own) for part, own in zip(parts, at, strict=True)])
    for solid in shape.solids:
        states = SolidClassifier(solid).states(points)
        if State.IN in states:
            place = states.index(State.IN)
            (geometry, owner), point = parts[place], points[place]
            own: Any = at[place][0] if isinstance(geometry, Curve) else tuple(at[place])
            own = None if _is_point(owner) else own
            return ShapeExtremum(0.0, (point, point), (own, None), False, False, (owner, solid))
    return None
