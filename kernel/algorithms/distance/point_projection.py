"""Points projected on curves, surfaces, edges and faces (`GeomAPI_ProjectPointOnSurf`)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, concatenated, lengths
from ...errors import GeometryError
from ...geometry.evaluation.roots import newton_in_boxes, solve_pairs
from ...precision import CONFUSION
from ..operands import (
    CurveLike,
    Shaped,
    SurfaceLike,
    coordinates_of,
    geometry_of,
    periods_of,
    point_of,
    ranges_of,
)
from .bounding_volumes import point_volumes
from .cells import Cells, cells_of
from .closed_forms import candidates, has_closed_form, is_flat
from .distance_function import Members, Separation
from .minimisation import Boxes
from .nearest import minima_in_boxes, nearest_parameters
from .stationary_points import LEVEL, SAME_DISTANCE, Extreme, Kind, Places, extremes
from .trimmed_faces import merged, region_of

SADDLE_STEPS = 8
"""Newton's method needs no more within a flat cell that holds a saddle."""


class Projection(NamedTuple):
    """A place on a curve, with its `parameter`, or on a surface, with its `uv`."""

    point: Floats
    """The place on the curve or surface."""
    distance: float
    """How far that is from the point given."""
    parameter: float | None
    uv: tuple[float, float] | None
    kind: Kind = "minimum"
    """What the distance is here, beside that of the places round it."""
    orthogonal: bool = True
    """False at an end, a border or a corner that is no foot of a perpendicular."""
    isolated: bool = True
    """False if this stands for a whole stretch at one distance, as from a circle's centre."""


class Projections(NamedTuple):
    """The nearest place to each point. The arrays begin with the shape that the points came in."""

    points: Floats
    """The nearest places."""
    distances: Floats
    """How far each is from its point."""
    parameters: Floats
    """One number each on a curve; on a surface, a last axis of u and v."""

    @property
    def uv(self) -> Floats:
        """The parameters on a surface."""
        return self.parameters


def project_points(points: ArrayLike, target: CurveLike | SurfaceLike) -> Projections:
    """The nearest place on `target` to each of `points`, of shape (..., dimension).

    >>> from kernel import Circle, Frame
    >>> project_points([(0, 3), (-9, 0)], Circle(Frame((0, 0)), 5)).distances.round(9).tolist()
    [2.0, 4.0]
    """
    geometry, given = geometry_of(target), coordinates_of(points)
    if given.shape == (0,):
        given = given.reshape(0, geometry.dimension)
    if given.shape[-1:] != (geometry.dimension,):
        raise GeometryError(
            f"the {geometry.kind} takes points of {geometry.dimension} coordinates, "
            f"not numbers of shape {given.shape}"
        )
    columns = np.ascontiguousarray(given.reshape(-1, geometry.dimension).T)
    at = np.empty((len(ranges_of(geometry)), 0))
    if columns.size:
        at = nearest_parameters(geometry, region_of(target, geometry), columns)
    at = at.reshape(len(at), *given.shape[:-1])
    feet = geometry.value(*at)
    distances = lengths(np.moveaxis(feet - given, -1, 0))
    return Projections(feet, distances, at[0] if len(at) == 1 else np.moveaxis(at, 0, -1))


def project_point(point: ArrayLike, target: CurveLike | SurfaceLike) -> list[Projection]:
    """Every extreme of the distance from `point` to `target`, nearest first. Never empty.

    These are the feet of perpendiculars, and each end, corner or place on a border that is nearer
    than its surroundings. A face keeps to its wires. A vertex serves as the point.

    >>> from kernel import Circle, Frame
    >>> feet = project_point((8, 0), Circle(Frame((0, 0)), 5))
    >>> [(foot.kind, round(foot.distance, 9)) for foot in feet]
    [('minimum', 3.0), ('maximum', 13.0)]
    """
    geometry = geometry_of(target)
    column = point_of(point, geometry.dimension)[:, None]
    found = _extremes([geometry], column)
    if region := region_of(target, geometry):
        on_borders = region.from_borders(_extremes(region.borders, column), 0, "minimum")
        found = merged(found, region.holds(found, 0), on_borders, region.slack, 1.0)
    return [
        Projection(
            foot.points[0],
            foot.distance,
            *_named(foot.at),
            foot.kind,
            foot.orthogonal,
            foot.isolated,
        )
        for foot in found
    ]


def _extremes(shapes: Sequence[Shaped], point: Floats) -> list[Extreme]:
    if len(shapes) > 1 or not has_closed_form(shapes[0]):
        return extremes(_by_search(cells_of(shapes, point.T), point), None)
    if is_flat(shapes[0]):
        return [_on_flat(shapes[0], point)]
    return extremes(_by_formula(shapes[0], point), None)


def _named(at: Floats) -> tuple[float | None, tuple[float, float] | None]:
    first, *second = at.tolist()
    return (None, (first, second[0])) if second else (first, None)


def _on_flat(geometry: Shaped, point: Floats) -> Extreme:
    at = candidates(geometry, point, every=False)[:, 0, 0]
    derivatives = geometry.derivatives(*at)
    gap = derivatives[0] - point[:, 0]
    distance = float(lengths(gap))
    square = bool(np.abs(derivatives[1:] @ gap).max() <= LEVEL * distance + SAME_DISTANCE)
    ends = np.array([derivatives[0], point[:, 0]])
    return Extreme(distance, ends, at, np.zeros(1, dtype=np.intp), "minimum", square, True)


def _by_formula(geometry: Shaped, point: Floats) -> Places:
    at = candidates(geometry, point, every=True)[..., 0]
    variables, count = at.shape
    side = Members(geometry.batch, np.zeros(count, dtype=np.intp), variables)
    first, last = (np.repeat(end[:, None], count, axis=1) for end in ranges_of(geometry).T)
    speeds = lengths(side.derivatives(at, 1)[1:].swapaxes(0, 1)).max(axis=1, keepdims=True)
    closed = np.array([[bool(period)] * count for period in periods_of(geometry)])
    scale = np.minimum(last - first, 0.2)
    separation = Separation(side, np.repeat(point, count, axis=1))
    return Places(
        separation, at, scale, np.maximum(speeds, CONFUSION) + 0 * at, first, last, closed
    )


def _by_search(cells: Cells, point: Floats) -> Places:
    every = np.arange(len(cells))
    near = np.flatnonzero(cells.may_rest(every, point_volumes(point).select(0 * every)))
    separation = Separation(cells.side(near), np.repeat(point, len(near), axis=1))
    searches = (minima_in_boxes, _maxima, _saddles)[: cells.variables + 1]
    found = [search(separation, cells.boxes.select(near)) for search in searches]
    which, at = concatenated(found)
    return Places(separation.select(which), at, *cells.surroundings(near[which]))


def _maxima(separation: Separation, boxes: Boxes) -> tuple[Indices, Floats]:
    return minima_in_boxes(separation, boxes, -1.0, most_retried=64)


def _saddles(separation: Separation, boxes: Boxes) -> tuple[Indices, Floats]:
    low, high, scale = boxes
    near = np.ones(low.shape[1], dtype=bool)

    def step(which: Indices, at: Floats) -> tuple[Floats, float]:
        slopes = separation.select(which).slopes(at)
        (a, b), (_, c) = slopes.hessian
        steps = -solve_pairs(a, b, c, slopes.gradient)
        beyond = np.abs(at + steps - (low + high)[:, which] / 2)
        near[which] = (beyond < ((high - low) / 2 + scale)[:, which]).all(axis=0)
        return np.where(near[which], steps, 0.0), 0.0

    with np.errstate(all="ignore"):
        at = newton_in_boxes(step, (low + high) / 2, low, high, SADDLE_STEPS)
    return np.flatnonzero(near), at[:, near]
