"""Points projected on curves, surfaces, edges and faces."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Indices, as_finite
from ..errors import GeometryError
from ..geometry.vectors import as_vector
from ..precision import CONFUSION
from .cells import Cells, cells_of
from .closed_forms import candidates, has_closed_form, is_flat
from .descent import Boxes
from .nearest import minima_in_boxes, nearest_parameters
from .operands import (
    CurveLike,
    Region,
    Shaped,
    SurfaceLike,
    geometry_of,
    periods_of,
    ranges_of,
    region_of,
)
from .separation import Separation, Side, lengths
from .stationary import LEVEL, Places, distinct, judge

SADDLE_STEPS = 8
"""Newton's method needs no more within a flat cell that holds a saddle."""

Kind = Literal["minimum", "saddle", "maximum"]
_KINDS: tuple[Kind, ...] = ("minimum", "saddle", "maximum")


class Projection(NamedTuple):
    """A place on a curve, with its `parameter`, or on a surface, with its `uv`."""

    point: Floats
    distance: float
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
    distances: Floats
    parameters: Floats
    """One number each on a curve; on a surface, a last axis of u and v."""

    @property
    def uv(self) -> Floats:
        """The parameters on a surface."""
        return self.parameters


def project_points(points: ArrayLike, target: CurveLike | SurfaceLike) -> Projections:
    """The nearest place on `target` to each of `points`, of shape (..., dimension).

    >>> from kernel import Circle, Frame
    >>> project_points([(0, 3), (-9, 0)], Circle(Frame((0, 0)), 5)).distances.tolist()
    [2.0, 4.0]
    """
    geometry, given = geometry_of(target), as_finite(points, "points")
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
    return projections_at(geometry, given, at)


def projections_at(geometry: Shaped, points: Floats, at: Floats) -> Projections:
    """For points of shape (..., dimension), and parameters of shape (variables, N)."""
    at = at.reshape(len(at), *points.shape[:-1])
    feet = geometry.value(*at)
    distances = lengths(np.moveaxis(feet - points, -1, 0))
    return Projections(feet, distances, at[0] if len(at) == 1 else np.moveaxis(at, 0, -1))


def project_point(point: ArrayLike, target: CurveLike | SurfaceLike) -> list[Projection]:
    """Every extreme of the distance from `point` to `target`, nearest first. Never empty.

    These are the feet of perpendiculars, and each end, corner or place on a border that is nearer
    than its surroundings. A face keeps to its wires. A vertex serves as the point.

    >>> from kernel import Circle, Frame
    >>> [(foot.kind, foot.distance) for foot in project_point((8, 0), Circle(Frame((0, 0)), 5))]
    [('minimum', 3.0), ('maximum', 13.0)]
    """
    geometry = geometry_of(target)
    size = geometry.dimension
    column = np.array(as_vector(getattr(point, "point", point), "the point", size)[:size])[:, None]
    found = _extremes([geometry], column)[1]
    if region := region_of(target, geometry):
        found = _within(region, geometry, column, found)
    return found


def _within(
    region: Region, surface: Shaped, point: Floats, found: list[Projection]
) -> list[Projection]:
    inside = region.contains(np.array([foot.uv for foot in found]).T)
    # The surface's own borders are only a box round the face's.
    kept = [foot for foot, held in zip(found, inside, strict=True) if held]
    members, feet = _extremes(region.borders, point)
    uv = region.uv_at(members, np.array([foot.parameter for foot in feet]))
    gaps = np.array([foot.point for foot in feet]).T - point
    along = np.einsum("inc,cn->in", surface.derivatives(*uv)[1:], gaps)
    minima = _border_minima(region, surface, point, uv, lengths(gaps))
    for i, foot in enumerate(feet):
        known = any(np.linalg.norm(foot.point - other.point) <= 10 * CONFUSION for other in kept)
        stretch = [other for other in found if not other.isolated]
        shared = any(abs(other.distance - foot.distance) <= CONFUSION for other in stretch)
        if shared and any(abs(other.distance - foot.distance) <= CONFUSION for other in kept):
            continue
        nearest = all(foot.distance < other.distance - CONFUSION / 100 for other in kept)
        if not known and (nearest or (minima[i] and foot.kind == "minimum")):
            square = shared or bool(np.abs(along[:, i]).max() <= LEVEL * foot.distance)
            place = (float(uv[0, i]), float(uv[1, i]))
            isolated = foot.isolated and not shared
            kept.append(
                Projection(foot.point, foot.distance, None, place, "minimum", square, isolated)
            )
    return sorted(kept, key=lambda foot: foot.distance)


def _border_minima(
    region: Region, surface: Shaped, point: Floats, uv: Floats, distances: Floats
) -> np.ndarray:
    """Whether nothing of the face in a small ring round each place is nearer."""
    angles = np.arange(32) * np.pi / 16
    radii = 1e-3 * np.diff(ranges_of(surface)).clip(max=1e3)
    ring = uv[..., None] + (radii * [np.cos(angles), np.sin(angles)])[:, None]
    nearer = lengths(np.moveaxis(surface.value(*ring), -1, 0) - point[..., None])
    nearer = nearer < distances[:, None] - CONFUSION
    nearer[nearer] = region.contains(ring[:, nearer])
    return ~nearer.any(axis=1)


def _extremes(shapes: Sequence[Shaped], point: Floats) -> tuple[Indices, list[Projection]]:
    """The extremes on each of the shapes, nearest first, and which shape each is on."""
    if len(shapes) == 1 and is_flat(shapes[0]):
        return np.zeros(1, dtype=np.intp), [_on_flat(shapes[0], point)]
    if len(shapes) == 1 and has_closed_form(shapes[0]):
        places = _by_formula(shapes[0], point)
    else:
        places = _by_search(cells_of(shapes, point.T), point)
    verdicts = judge(places)
    orthogonal = ~verdicts.falls & ~verdicts.rises
    kinds = np.where(verdicts.curves_down, np.where(verdicts.curves_up, 1, 2), 0)
    # Of equal distances, the lowest parameters come first: a closed curve's start, not its end.
    steps = np.floor((verdicts.distance - np.nanmin(verdicts.distance)) / verdicts.tolerance * 1e3)
    order = np.lexsort((*places.at[::-1], steps))
    real = orthogonal | (~verdicts.falls & ~verdicts.curves_down)
    kinds[order[0]], real[order[0]] = 0, True
    chosen = distinct(places, verdicts, order[real[order] & np.isfinite(steps[order])], kinds)
    feet = places.separation.ends(places.at)[0]
    found = [
        Projection(
            feet[:, i].copy(),
            float(verdicts.distance[i]),
            *_named(places.at[:, i]),
            _KINDS[kinds[i]],
            bool(orthogonal[i]),
            isolated,
        )
        for i, isolated in chosen
    ]
    return places.separation.first.members[[i for i, _ in chosen]], found


def _named(at: Floats) -> tuple[float | None, tuple[float, float] | None]:
    first, *second = at.tolist()
    return (None, (first, second[0])) if second else (first, None)


def _on_flat(geometry: Shaped, point: Floats) -> Projection:
    at = candidates(geometry, point, every=False)[:, 0, 0]
    foot, *tangents = geometry.derivatives(*at)
    gap = foot - point[:, 0]
    distance = float(lengths(gap))
    square = np.abs(tangents @ gap).max() <= LEVEL * distance + CONFUSION / 100
    return Projection(foot, distance, *_named(at), "minimum", bool(square))


def _by_formula(geometry: Shaped, point: Floats) -> Places:
    at = candidates(geometry, point, every=True)[..., 0]
    variables, count = at.shape
    side = Side(geometry.batch, np.zeros(count, dtype=np.intp), variables)
    first, last = (np.repeat(end[:, None], count, axis=1) for end in ranges_of(geometry).T)
    speeds = lengths(side.jet(at, 1)[1:].swapaxes(0, 1)).max(axis=1, keepdims=True)
    closed = np.array([[bool(period)] * count for period in periods_of(geometry)])
    scale = np.minimum(last - first, 0.2)
    separation = Separation(side, np.repeat(point, count, axis=1))
    return Places(
        separation, at, scale, np.maximum(speeds, CONFUSION) + 0 * at, first, last, closed
    )


def _by_search(cells: Cells, point: Floats) -> Places:
    every = np.arange(len(cells))
    separation = Separation(cells.side(every), np.repeat(point, len(cells), axis=1))
    found = [minima_in_boxes(separation, cells.boxes)]
    for search in (_maxima, _saddles)[: cells.variables]:
        found.append(search(separation, cells.boxes))
    which, at = (np.concatenate(arrays, axis=-1) for arrays in zip(*found, strict=True))
    return Places(separation.select(which), at, *cells.surroundings(which))


def _maxima(separation: Separation, boxes: Boxes) -> tuple[Indices, Floats]:
    return minima_in_boxes(separation, boxes, -1.0, most_retried=64)


def _saddles(separation: Separation, boxes: Boxes) -> tuple[Indices, Floats]:
    at, which = (boxes.low + boxes.high) / 2, np.arange(boxes.low.shape[1])
    with np.errstate(all="ignore"):
        for _ in range(SADDLE_STEPS):
            slopes = separation.select(which).slopes(at)
            (a, b), (_, c) = slopes.hessian
            g, h = slopes.gradient
            moved = at - np.array([c * g - b * h, a * h - b * g]) / (a * c - b * b)
            low, high, scale = boxes.select(which)
            near = np.flatnonzero(((moved > low - scale) & (moved < high + scale)).all(axis=0))
            at, which = np.clip(moved, low, high)[:, near], which[near]
    return which, at
