"""Extreme distances between points, curves, surfaces, edges and faces (`Extrema`)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Mask, lengths
from ...errors import GeometryError
from ...geometry import BezierCurve, Surface
from ...precision import CONFUSION
from ..finite_ranges import anchor
from ..operands import (
    CurveLike,
    Shaped,
    SurfaceLike,
    geometry_of,
    is_bounded,
    point_of,
    ranges_of,
    require_bounded,
)
from .cells import Cells, cells_of
from .closed_forms import between_flats, is_whole_flat
from .pair_search import Goal, search_pairs
from .stationary_points import Extreme
from .trimmed_faces import Region, merged, region_of

Operand = CurveLike | SurfaceLike | ArrayLike
Parameter = float | tuple[float, float] | None

WIDENINGS = (1.0, 1e2, 1e4, 1e6, 1e8)
"""Two unbounded shapes are searched this many times as far out as their origins lie apart."""

TANGENT = 1e-6
"""Surfaces that meet at less than this angle touch, and do not cross."""


class Extremum(NamedTuple):
    """Two places, one on each operand, and the `distance` between them."""

    distance: float
    points: tuple[Floats, Floats]
    """On the first operand and on the second."""
    parameters: tuple[Parameter, Parameter]
    """A number on a curve, (u, v) on a surface, None for a point."""
    isolated: bool
    """False if this stands for all the pairs of a stretch, which have the same distance."""
    parallel: bool
    """Whether that stretch is of shapes that run side by side, and not of surfaces that cross."""


class Body(NamedTuple):
    geometry: Shaped
    region: Region | None
    is_point: bool


def extrema(first: Operand, second: Operand) -> list[Extremum]:
    """Every local minimum of the distance between two things, nearest first. Never empty."""
    return _extrema(first, second, Goal(1.0, every=True))


def nearest_points(first: Operand, second: Operand) -> Extremum:
    """The first of `extrema`, found sooner."""
    return _extrema(first, second, Goal(1.0, every=False))[0]


def farthest_points(first: Operand, second: Operand) -> Extremum:
    """The greatest distance between two bounded things."""
    return _extrema(first, second, Goal(-1.0, every=False))[0]


def _extrema(first: Operand, second: Operand, goal: Goal) -> list[Extremum]:
    bodies = _body(first), _body(second)
    one, other = (body.geometry for body in bodies)
    if one.dimension != other.dimension:
        raise GeometryError(
            f"a distance needs two things of one dimension, not a {one.dimension}D "
            f"and a {other.dimension}D one"
        )
    for geometry in (one, other) if goal.sign < 0 else ():
        require_bounded(geometry, "to find its farthest point")
    found = _between([one], [other], (bodies[0].region, bodies[1].region), goal)
    if not found:
        raise GeometryError(f"the {one.kind} and the {other.kind} have no finite distance")
    return [described(extreme, bodies) for extreme in found]


def _body(thing: Any) -> Body:
    if hasattr(thing, "as_curve") or hasattr(thing, "as_surface"):
        geometry = geometry_of(thing)
        return Body(geometry, region_of(thing, geometry), False)
    point = getattr(thing, "point", thing)
    if not isinstance(point, Sequence | np.ndarray) and not hasattr(point, "x"):
        raise GeometryError(
            f"expected a point, vertex, curve, edge, surface or face, not {type(thing).__name__}"
        )
    return Body(BezierCurve([point_of(point)] * 2), None, True)


def _between(
    first: Sequence[Shaped],
    second: Sequence[Shaped],
    regions: tuple[Region | None, Region | None],
    goal: Goal,
) -> list[Extreme]:
    """A face is its borders, and those extremes of its surface that fall within it."""
    side = 0 if regions[0] else 1
    region = regions[side]
    if region is None:
        return on_carriers(first, second, goal)
    rest = (None, regions[1]) if side == 0 else (None, None)
    borders = (region.borders, second) if side == 0 else (first, region.borders)
    kind: Any = "minimum" if goal.sign > 0 else "maximum"
    bordering = region.from_borders(_between(borders[0], borders[1], rest, goal), side, kind)
    if not goal.every and bordering:
        goal = goal._replace(within=goal.sign * bordering[0].distance)
    goal = goal._replace(wanted=partial(_in_face, region, side, goal.wanted))
    inner = _between(first, second, rest, goal)
    held = region.holds(inner, side)
    if not goal.every and len(inner) and not held.any():
        inner = _between(first, second, rest, goal._replace(every=True))
        held = region.holds(inner, side)
    return merged(inner, held, bordering, region.slack, goal.sign)


def _in_face(region: Region, side: int, also: Callable[[Floats], Mask] | None, at: Floats) -> Mask:
    inside = region.contains(at[-2:] if side else at[:2])
    return inside & also(at) if also else inside


def paired_cells(first: Sequence[Shaped], second: Sequence[Shaped]) -> tuple[Cells, Cells] | None:
    """The cells of both sides, if one is bounded and so tells how much of the other matters."""
    if all(map(is_bounded, first)):
        cells = cells_of(first)
        return cells, cells_of(second, _outline(cells))
    if all(map(is_bounded, second)):
        cells = cells_of(second)
        return cells_of(first, _outline(cells)), cells
    return None


def on_carriers(first: Sequence[Shaped], second: Sequence[Shaped], goal: Goal) -> list[Extreme]:
    """The extremes between curves or surfaces, with no regard to the wires of faces."""
    if cells := paired_cells(first, second):
        return search_pairs(*cells, goal)
    if len(first) == len(second) == 1 and is_whole_flat(first[0]) and is_whole_flat(second[0]):
        return [_on_flats(first[0], second[0])]
    origins = np.array([shape.value(*anchor(shape)) for shape in (*first, *second)])
    size = 1.0 + lengths(np.ptp(origins, axis=0))
    found: list[Extreme] = []
    for widening in WIDENINGS:
        points = np.vstack([origins, origins[0] + widening * size])
        wider = search_pairs(cells_of(first, points), cells_of(second, points), goal)
        nearer = wider and (not found or wider[0].distance < found[0].distance - CONFUSION)
        if nearer or (found and found[0].isolated and len(wider) > len(found)):
            found = wider
        elif widening >= 1e4:
            break
    return found


def _on_flats(first: Shaped, second: Shaped) -> Extreme:
    (at, isolated), split = between_flats(first, second), len(ranges_of(first))
    points = np.array([first.value(*at[:split]), second.value(*at[split:])])
    distance, members = float(lengths(points[0] - points[1])), np.zeros(2, dtype=np.intp)
    return Extreme(distance, points, at, members, "minimum", True, isolated)


def _outline(cells: Cells) -> Floats:
    corners = cells.tree[0].corners()
    return corners.reshape(len(corners), -1).T


def described(extreme: Extreme, bodies: tuple[Body, Body]) -> Extremum:
    split = 2 if isinstance(bodies[0].geometry, Surface) else 1
    ats = extreme.at[:split].tolist(), extreme.at[split:].tolist()
    first, second = (
        None if body.is_point else at[0] if len(at) == 1 else (at[0], at[1])
        for body, at in zip(bodies, ats, strict=True)
    )
    parallel = not extreme.isolated
    normals = [
        body.geometry.normal(*at)
        for body, at in zip(bodies, ats, strict=True)
        if parallel and extreme.distance <= CONFUSION and isinstance(body.geometry, Surface)
    ]
    if len(normals) == 2:
        parallel = bool(lengths(np.cross(normals[0], normals[1])) <= TANGENT)
    points = extreme.points[0], extreme.points[1]
    return Extremum(extreme.distance, points, (first, second), extreme.isolated, parallel)
