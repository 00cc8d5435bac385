"""Checks a caller's points, parameters and vectors, and turns them into arrays."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_finite, as_number, as_whole
from ..errors import GeometryError
from ..geometry import Continuity
from ..geometry.evaluation.knots import LARGEST_DEGREE
from ..geometry.vectors import as_vector, unit
from .operands import coordinates_of

Vectors = Mapping[int, ArrayLike] | Sequence[ArrayLike | None] | Floats
"""Vectors by the number of their point; or one a point, with None for gaps; or one for each end."""

SPACINGS = {"chord": 1.0, "centripetal": 0.5, "uniform": 0.0}
"""The power of the distance between two points by which their parameters differ."""


def as_points(points: ArrayLike, least: int = 2) -> Floats:
    """Shape (n, 2) or (n, 3)."""
    array = coordinates_of(points)
    if array.ndim != 2 or array.shape[1] not in (2, 3) or len(array) < least:
        raise GeometryError(
            f"expected {least} or more points of 2 or 3 coordinates each, "
            f"not numbers of shape {array.shape}"
        )
    return array


def as_positive(number: float, name: str) -> float:
    size = as_number(number, name)
    if size <= 0:
        raise GeometryError(f"{name} must be above zero, not {size:g}")
    return size


def as_degree(degree: int, name: str = "the degree") -> int:
    return as_whole(degree, name, 1, LARGEST_DEGREE)


def as_degrees(degrees: tuple[int, int] | int) -> tuple[int, int]:
    """The least and the greatest, from a pair or from one number."""
    pair = list(degrees) if isinstance(degrees, Sequence | np.ndarray) else [degrees] * 2
    if len(pair) != 2 or as_degree(pair[0]) > as_degree(pair[1]):
        raise GeometryError(f"degrees are the least and then the greatest, not {degrees!r}")
    return int(pair[0]), int(pair[1])


def as_continuity(continuity: Continuity | str) -> Continuity:
    """A member of `Continuity`, or its name."""
    found = Continuity.__members__.get(continuity) if isinstance(continuity, str) else continuity
    if not isinstance(found, Continuity):
        names = ", ".join(Continuity.__members__)
        raise GeometryError(f"a continuity is one of {names}, not {continuity!r}")
    return found


def as_parameters(parameters: ArrayLike | str | None, chords: Floats) -> Floats:
    """Rising parameters for points that lie `chords` apart: as given, or by a named spacing."""
    if parameters is None or isinstance(parameters, str):
        power = SPACINGS.get("chord" if parameters is None else parameters)
        if power is None:
            raise GeometryError(
                f"parameters are numbers, or one of {', '.join(SPACINGS)}; not {parameters!r}"
            )
        return np.append(0.0, np.cumsum(chords**power))
    t = as_finite(parameters, "parameters")
    if t.shape != (len(chords) + 1,):
        raise GeometryError(
            f"expected {len(chords) + 1} parameters (one a point, and one more to close a curve), "
            f"not {t.size}"
        )
    if (falls := np.flatnonzero(np.diff(t) <= 0)).size:
        place = falls[0] + 1
        raise GeometryError(
            f"parameters must rise, but the one at index {place} is {t[place]:g} "
            f"after {t[place - 1]:g}"
        )
    return t


def as_index(index: Any, count: int, name: str) -> int:
    """The number of a point. A negative one counts from the end."""
    return as_whole(index, f"the index of {name}", -count, count - 1) % count


def as_vectors(vectors: Vectors | None, points: Floats, name: str) -> dict[int, Floats]:
    """The vectors given, by the number of their point, in rising order."""
    count, dimension = points.shape
    if vectors is None:
        return {}
    listed: list[tuple[int, Any]]
    if isinstance(vectors, Mapping):
        listed = [(as_index(key, count, name), vector) for key, vector in vectors.items()]
    elif isinstance(vectors, Sequence | np.ndarray) and len(vectors) in (2, count):
        places = range(count) if len(vectors) == count else (0, count - 1)
        listed = list(zip(places, vectors, strict=True))
    else:
        raise GeometryError(
            f"give {name} for each of the {count} points (None leaves one free), "
            f"or for the two ends, or as {{index: vector}}; not {reprlib.repr(vectors)}"
        )
    return {
        place: np.array(as_vector(vector, f"{name} at index {place}", dimension)[:dimension])
        for place, vector in sorted(listed, key=lambda pair: pair[0])
        if vector is not None
    }


def as_directions(tangents: Vectors | None, points: Floats) -> dict[int, Floats]:
    """`as_vectors`, refusing those of no length."""
    found = as_vectors(tangents, points, "a tangent")
    for place, vector in found.items():
        unit(as_vector(vector, "a tangent"), f"the tangent at index {place}")
    return found


def chord_speeds(chords: Floats, t: Floats, closed: bool = False) -> Floats:
    """At each point, the length of the chords beside it over their share of the parameter."""
    mode: Any = "wrap" if closed else "edge"
    lengths, steps = np.pad(chords, 1, mode), np.pad(np.diff(t), 1, mode)
    return (lengths[:-1] + lengths[1:]) / (steps[:-1] + steps[1:])
