"""Points, curves, surfaces, vertices, edges and faces, as the algorithms take them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from ..arrays import Floats, as_finite
from ..errors import GeometryError
from ..geometry import Curve, Surface
from ..geometry.vectors import as_vector
from ..precision import INFINITE


class CurveLike(Protocol):
    """A curve or an edge."""

    def as_curve(self) -> Curve: ...


class SurfaceLike(Protocol):
    """A surface or a face."""

    def as_surface(self) -> Surface: ...


Shaped = Curve | Surface


def curve_of(thing: Any) -> Curve:
    if not hasattr(thing, "as_curve") or isinstance(thing, type):
        raise GeometryError(f"expected a curve or an edge, not {type(thing).__name__}")
    return thing.as_curve()


def surface_of(thing: Any) -> Surface:
    if not hasattr(thing, "as_surface") or isinstance(thing, type):
        raise GeometryError(f"expected a surface or a face, not {type(thing).__name__}")
    return thing.as_surface()


def geometry_of(thing: Any) -> Shaped:
    if hasattr(thing, "as_curve"):
        return curve_of(thing)
    if hasattr(thing, "as_surface"):
        return surface_of(thing)
    raise GeometryError(f"expected a curve, surface, edge or face, not {type(thing).__name__}")


def coordinates_of(points: Any) -> Floats:
    """Points, in an array of any shape. Vertices serve too, and so does an iterator."""
    listed = list(points) if isinstance(points, Iterator) else getattr(points, "point", points)
    if isinstance(listed, list | tuple):
        listed = [getattr(point, "point", point) for point in listed]
    array = as_finite(listed, "points")
    if np.abs(array).max(initial=0.0) >= INFINITE / 2:
        raise GeometryError(f"a coordinate of {np.abs(array).max():g} stands for infinity")
    return array


def point_of(point: Any, dimension: int | None = None) -> Floats:
    """One point or vertex."""
    given = getattr(point, "point", point)
    return coordinates_of(as_vector(given, "the point", dimension)[: len(given)])


def ranges_of(geometry: Shaped) -> Floats:
    """Shape (variables, 2): the first and last of each parameter."""
    return np.array(geometry.domain, dtype=float).reshape(-1, 2)


def periods_of(geometry: Shaped) -> tuple[float | None, ...]:
    return (geometry.period,) if isinstance(geometry, Curve) else geometry.periods


def is_bounded(geometry: Shaped) -> bool:
    return bool(np.abs(ranges_of(geometry)).max() < INFINITE / 2)


def require_bounded(geometry: Shaped, purpose: str) -> None:
    if not is_bounded(geometry):
        raise GeometryError(f"the {geometry.kind} is unbounded: trim it {purpose}")


def breaks_of(geometry: Shaped, axis: int, first: float, last: float) -> Floats:
    if isinstance(geometry, Curve):
        return geometry.breaks(first, last)
    return geometry.breaks(axis, first, last)


def subdivided(breaks: Floats, parts: int) -> Floats:
    """The breaks, with each step between them cut into equal parts."""
    inner = breaks[:-1, None] + np.diff(breaks)[:, None] * (np.arange(parts) / parts)
    return np.append(inner, breaks[-1])
