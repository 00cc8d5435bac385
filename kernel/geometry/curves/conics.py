"""Lines and conics in 2D and 3D, parametrised as `Geom_Line` and `Geom_Conic` are."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, as_number
from ...errors import GeometryError, require
from ...precision import TAU
from ..evaluation.batch import Stack
from ..evaluation.leibniz import affine_image, circular
from ..frame import Frame
from ..transform import Transform
from ..vectors import Vector, as_vector, scaled, unit
from .curve import Curve

_Conic = TypeVar("_Conic", bound="Conic")


def as_size(number: float, name: str) -> float:
    """A radius or focal length. Zero is allowed, because files hold it."""
    size = as_number(number, name)
    if size < 0:
        raise GeometryError(f"{name} is {size:g}; it cannot be negative")
    return size


def as_frame(frame: Frame, dimension: int | None = None) -> Frame:
    if not isinstance(frame, Frame):
        raise GeometryError(f"expected a Frame, not {type(frame).__name__}")
    if dimension not in (None, frame.dimension):
        raise GeometryError(f"expected a {dimension}D frame, not a {frame.dimension}D one")
    return frame


class Line(Curve):
    """`origin + t * direction`, with the direction made a unit vector.

    >>> Line((0, 0), (3, 4)).value(5).tolist()
    [3.0, 4.0]
    """

    __slots__ = ("dimension", "vectors")
    kind = "line"
    vectors: tuple[Vector, Vector]
    """Origin and direction as plain 3D tuples."""

    def __init__(self, origin: ArrayLike, direction: ArrayLike) -> None:
        point = as_vector(origin, "a line's origin")
        self.dimension = len(origin)  # type: ignore[arg-type]
        along = as_vector(direction, "a line's direction", self.dimension)
        self.vectors = (point, unit(along, "a line's direction"))

    @classmethod
    def of(cls, origin: Vector, direction: Vector, dimension: int) -> Line:
        """The constructor, several times as fast, for plain 3D tuples and a unit direction."""
        if not math.isfinite(math.hypot(*origin)):
            return cls(origin[:dimension], direction[:dimension])
        line = cls.__new__(cls)
        line.dimension, line.vectors = dimension, (origin, direction)
        return line

    @property
    def origin(self) -> Floats:
        """The point at parameter 0."""
        return np.array(self.vectors[0][: self.dimension])

    @property
    def direction(self) -> Floats:
        """The unit vector along the line."""
        return np.array(self.vectors[1][: self.dimension])

    @property
    def nominal_degree(self) -> int:
        return 1

    def transformed(self, transform: Transform) -> Line:
        require(transform, Transform, "transform")
        size = self.dimension
        transform.require_dimension(size)
        origin, direction = self.vectors
        return Line(transform.move_point(origin)[:size], transform.turn_direction(direction)[:size])

    def parameter_scale(self, transform: Transform) -> float:
        require(transform, Transform, "transform")
        return transform.scale

    def reversed(self) -> Line:
        return Line(self.origin, -self.direction)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Lines, None


class Conic(Curve):
    """A curve `origin + f(t) a + g(t) b` in the x-y plane of a frame, right-handed in 3D."""

    __slots__ = ("dimension", "frame", "sizes")
    sizes: tuple[float, ...]
    """The lengths that the constructor took after the frame."""

    def __init__(self, frame: Frame, *sizes: float) -> None:
        self.dimension = as_frame(frame).dimension
        if self.dimension == 3 and not frame.right_handed:
            frame = Frame(frame.origin, -frame.normal, frame.x_axis)
        self.frame, self.sizes = frame, sizes

    @classmethod
    def of(cls, frame: Frame, sizes: tuple[float, ...]) -> Conic:
        """The constructor, for parts that are checked already. It shares them."""
        conic = cls.__new__(cls)
        conic.dimension, conic.frame, conic.sizes = frame.dimension, frame, sizes
        return conic

    def transformed(self: _Conic, transform: Transform) -> _Conic:
        require(transform, Transform, "transform")
        sizes = (size * transform.scale for size in self.sizes)
        return type(self)(self.frame.transformed(transform), *sizes)

    def reversed(self: _Conic) -> _Conic:
        return type(self)(self.frame.flipped(), *self.sizes)

    def _axes(self) -> tuple[float, ...]:
        """The origin, a and b."""
        (p, q, r), (a, b, c), (x, y, z), _ = self.frame.vectors
        one, other = self.sizes[0], self.sizes[-1]
        return p, q, r, a * one, b * one, c * one, x * other, y * other, z * other

    @staticmethod
    @abstractmethod
    def _functions(t: Floats, order: int) -> list[tuple[Floats, Floats]]:
        """(f, g) and their derivatives."""

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Conics, self._functions


class _ClosedConic(Conic):
    __slots__ = ()
    _functions = staticmethod(circular)  # type: ignore[assignment]

    @property
    def domain(self) -> tuple[float, float]:
        return 0.0, TAU

    @property
    def period(self) -> float:
        return TAU

    def reversed_parameter(self, t: float) -> float:
        return TAU + super().reversed_parameter(t)


class Circle(_ClosedConic):
    """`radius * (cos t, sin t)` in the frame."""

    __slots__ = ()
    kind = "circle"

    def __init__(self, frame: Frame, radius: float) -> None:
        super().__init__(frame, as_size(radius, "a circle's radius"))

    @property
    def radius(self) -> float:
        """The distance from the centre."""
        return self.sizes[0]


class _TwoRadii(Conic):
    __slots__ = ()

    def __init__(self, frame: Frame, major_radius: float, minor_radius: float) -> None:
        major = as_size(major_radius, "the major radius")
        super().__init__(frame, major, as_size(minor_radius, "the minor radius"))

    @property
    def major_radius(self) -> float:
        """The semi-axis along the frame's x axis."""
        return self.sizes[0]

    @property
    def minor_radius(self) -> float:
        """The semi-axis along the frame's y axis."""
        return self.sizes[1]


class Ellipse(_TwoRadii, _ClosedConic):
    """`(major_radius * cos t, minor_radius * sin t)` in the frame."""

    __slots__ = ()
    kind = "ellipse"

    def __init__(self, frame: Frame, major_radius: float, minor_radius: float) -> None:
        super().__init__(frame, major_radius, minor_radius)
        if self.major_radius < self.minor_radius:
            raise GeometryError(
                f"an ellipse's major radius ({self.major_radius:g}) is less than its minor radius "
                f"({self.minor_radius:g}); swap them and turn the frame"
            )


class Hyperbola(_TwoRadii):
    """`(major_radius * cosh t, minor_radius * sinh t)` in the frame."""

    __slots__ = ()
    kind = "hyperbola"

    @staticmethod
    def _functions(t: Floats, order: int) -> list[tuple[Floats, Floats]]:
        cosh, sinh = np.cosh(t), np.sinh(t)
        return [(sinh, cosh) if k % 2 else (cosh, sinh) for k in range(order + 1)]


class Parabola(Conic):
    """`(t * t / (4 * focal_length), t)` in the frame; with no focal length, its x axis."""

    __slots__ = ()
    kind = "parabola"

    def __init__(self, frame: Frame, focal_length: float) -> None:
        super().__init__(frame, as_size(focal_length, "a parabola's focal length"))

    @property
    def focal_length(self) -> float:
        """The distance from the apex to the focus."""
        return self.sizes[0]

    def parameter_scale(self, transform: Transform) -> float:
        require(transform, Transform, "transform")
        return transform.scale

    def reversed(self) -> Parabola:
        if self.focal_length:
            return super().reversed()
        return Parabola(Frame(self.frame.origin, x_axis=-self.frame.x_axis), 0.0)

    def _axes(self) -> tuple[float, ...]:
        origin, x, y, _ = self.frame.vectors
        if not self.focal_length:
            return (*origin, 0.0, 0.0, 0.0, *x)
        return origin + scaled(x, 0.25 / self.focal_length) + y

    @staticmethod
    def _functions(t: Floats, order: int) -> list[tuple[Floats, Floats]]:
        one, zero = np.ones_like(t), np.zeros_like(t)
        return [(t * t, t), (2 * t, one), (2 * one, zero), *[(zero, zero)] * order][: order + 1]


def vector_table(rows: Sequence[tuple[float, ...]], dimension: int = 3) -> Floats:
    """Rows of joined 3D vectors, as (vector, coordinate, 1, member): ready to meet columns."""
    table = np.fromiter(chain.from_iterable(rows), float, len(rows) * len(rows[0]))
    table = table.reshape(len(rows), -1, 3).transpose(1, 2, 0)
    return np.ascontiguousarray(table[:, :dimension, None])


class _Spanned(Stack):
    """Curves that are an origin plus multiples of some vectors, as their images are too."""

    _table: Floats
    _functions: Any = None

    def _with(self, table: Floats) -> Stack:
        stack = object.__new__(type(self))
        stack._table, stack._functions = table, self._functions
        return stack

    def mapped(self, index: Indices, matrices: Floats) -> Stack:
        return self._with(affine_image(matrices, self._table.take(index, axis=-1)))

    def joined(self, other: Stack) -> tuple[Stack, int] | None:
        if not isinstance(other, _Spanned) or other._functions is not self._functions:
            return None
        return self._with(np.concatenate([self._table, other._table], -1)), self._table.shape[-1]


class _Lines(_Spanned):
    def __init__(self, members: Sequence[Line]) -> None:
        rows = [line.vectors[0] + line.vectors[1] for line in members]
        self._table = vector_table(rows, members[0].dimension)

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        table = self._table.take(index, axis=-1)
        points = table[:1] + table[1:] * at[0]
        if not order:
            return points
        derivatives = np.zeros((order + 1, *points.shape[1:]))
        derivatives[:1], derivatives[1] = points, table[1]
        return derivatives


class _Conics(_Spanned):
    def __init__(self, members: Sequence[Conic]) -> None:
        self._table = vector_table([conic._axes() for conic in members], members[0].dimension)
        self._functions = members[0]._functions

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        table = self._table.take(index, axis=-1)
        a, b = table[1], table[2]
        derivatives = np.empty((order + 1, len(a), *at[0].shape))
        for term, (f, g) in enumerate(self._functions(at[0], order)):
            np.add(f * a, g * b, out=derivatives[term])
        derivatives[0] += table[0]
        return derivatives
