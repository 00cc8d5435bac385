"""Similarity transforms (`gp_Trsf`): rotation, translation, mirror and uniform scale."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_finite, as_floats, as_number
from ..errors import GeometryError
from .vectors import Vector, as_vector, cross, dot, scaled, shifted, unit

ROUNDING_SKEW = 1e-14
"""Axes this close to square are square: the matrix is kept bit for bit."""

LARGEST_SKEW = 1e-3
"""Axes up to this far from square were written with few digits, and are squared as OCCT does."""

_IDENTITY = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0)


class Transform:
    """An immutable map `x -> A x + b`, where A is a scaled rotation or mirror.

    `matrix` has the rows of `[A | b]`: 3 by 4, or 2 by 3 in the plane; a last row of
    `0 ... 0 1` may follow. `a @ b` applies `b` first.

    >>> turn = Transform.rotation((0, 0, 0), math.pi / 2, axis=(0, 0, 1))
    >>> (Transform.translation((0, 0, 5)) @ turn).apply((1, 0, 0)).round(9).tolist()
    [0.0, 1.0, 5.0]
    """

    __slots__ = ("dimension", "entries", "mirrors", "scale")
    dimension: int
    """2 or 3."""
    entries: tuple[float, ...]
    """The twelve numbers of the 3D matrix, row by row. A 2D transform only scales z."""
    scale: float
    """What lengths are multiplied by. Always positive."""
    mirrors: bool
    """Whether it turns a right hand into a left one."""

    def __init__(self, matrix: ArrayLike | None = None) -> None:
        if matrix is None:
            self._adopt(_IDENTITY, 3, 1.0, False)
            return
        array = as_finite(matrix, "a transform's entries")
        rows = array.tolist()
        if array.shape in ((3, 3), (4, 4)) and rows[-1] == [0.0] * (len(rows) - 1) + [1.0]:
            rows.pop()
        elif array.shape not in ((2, 3), (3, 4)):
            raise GeometryError(
                f"a transform's matrix is 3 by 4 (2 by 3 in the plane), not of shape {array.shape}"
            )
        dimension = len(rows)
        if dimension == 2:
            (a, b, x), (c, d, y) = rows
            rows = [[a, b, 0.0, x], [c, d, 0.0, y], [0.0, 0.0, math.sqrt(abs(a * d - b * c)), 0.0]]
        self._check((*rows[0], *rows[1], *rows[2]), dimension)

    @staticmethod
    def of(entries: tuple[float, ...]) -> Transform:
        """The constructor, several times as fast, for the twelve floats of a 3D matrix."""
        if not math.isfinite(sum(entries)):
            as_finite(entries, "a transform's entries")
        return _new(Transform)._check(entries, 3)

    def _check(self, entries: tuple[float, ...], dimension: int) -> Transform:
        axes: Any = entries[0::4], entries[1::4], entries[2::4]
        determinant = dot(axes[0], cross(axes[1], axes[2]))
        if not 1e-290 < abs(determinant) < math.inf:
            raise GeometryError(f"a transform's determinant is {determinant:g}: it has no inverse")
        scale = abs(determinant) ** (1 / 3)
        if (square := _squared(axes, scale)) is not axes:
            top, middle, bottom = zip(*square, entries[3::4], strict=True)
            entries = top + middle + bottom
        return self._adopt(entries, dimension, scale, determinant < 0)

    def _adopt(
        self, entries: tuple[float, ...], dimension: int, scale: float, mirrors: bool
    ) -> Transform:
        self.entries, self.dimension, self.mirrors = entries, dimension, mirrors
        self.scale = 1.0 if abs(scale - 1.0) <= ROUNDING_SKEW else scale
        return self

    @classmethod
    def _about(cls, point: ArrayLike, linear: Floats) -> Transform:
        size = len(linear)
        center = np.array(as_vector(point, "the fixed point", size))[:size]
        return cls(np.column_stack([linear, center - linear @ center]))

    @classmethod
    def translation(cls, vector: ArrayLike) -> Transform:
        """A move by `vector`, in 2D or 3D."""
        shift = _coordinates(vector, "a translation")
        return cls(np.column_stack([np.eye(len(shift)), shift]))

    @classmethod
    def rotation(cls, point: ArrayLike, angle: float, axis: ArrayLike = (0, 0, 1)) -> Transform:
        """A turn of `angle` radians about `axis` through `point`; in 2D, about the point."""
        size = len(_coordinates(point, "the centre"))
        x, y, z = unit(as_vector(axis, "the axis", 3), "the axis")
        if size == 2 and (x or y):
            raise GeometryError("a rotation about a 2D point can only have the z axis")
        angle = as_number(angle, "the angle")
        turn = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        linear = np.eye(3) + math.sin(angle) * turn + (1 - math.cos(angle)) * turn @ turn
        return cls._about(point, linear[:size, :size])

    @classmethod
    def scaling(cls, point: ArrayLike, factor: float) -> Transform:
        """A uniform scale about `point`. A factor of -1 mirrors through the point."""
        size = len(_coordinates(point, "the centre"))
        return cls._about(point, as_number(factor, "the scale factor") * np.eye(size))

    @classmethod
    def mirror(cls, point: ArrayLike, normal: ArrayLike) -> Transform:
        """The mirror in the plane (in 2D, the line) through `point` across `normal`."""
        return cls._about(point, _reflection(normal, "the normal"))

    @classmethod
    def axis_mirror(cls, point: ArrayLike, direction: ArrayLike) -> Transform:
        """The mirror in the line through `point` along `direction`: in 3D, half a turn."""
        return cls._about(point, -_reflection(direction, "the direction"))

    @property
    def matrix(self) -> Floats:
        """`[A | b]`, of shape (dimension, dimension + 1)."""
        full = np.array(self.entries).reshape(3, 4)
        return full if self.dimension == 3 else full[:2, [0, 1, 3]]

    def apply(self, points: ArrayLike) -> Floats:
        """Move points of shape (..., dimension)."""
        return self.apply_to_vectors(points) + self.matrix[:, -1]

    def apply_to_vectors(self, vectors: ArrayLike) -> Floats:
        """Turn and scale vectors of shape (..., dimension)."""
        array = as_floats(vectors, "coordinates")
        self.require_dimension(array.shape[-1] if array.ndim else 0)
        return array @ self.matrix[:, :-1].T

    def move_point(self, point: Vector) -> Vector:
        """`apply` for one plain tuple."""
        a, b, c, d, e, f, g, h, i, j, k, m = self.entries
        x, y, z = point if type(point) is tuple else as_vector(point, "the point", 3)
        return a * x + b * y + c * z + d, e * x + f * y + g * z + h, i * x + j * y + k * z + m

    def turn_direction(self, direction: Vector) -> Vector:
        """The image of one plain direction, at its former length."""
        a, b, c, _, e, f, g, _, i, j, k, _ = self.entries
        if type(direction) is not tuple:
            direction = as_vector(direction, "the direction", 3)
        x, y, z = scaled(direction, 1 / self.scale)
        return a * x + b * y + c * z, e * x + f * y + g * z, i * x + j * y + k * z

    def require_dimension(self, dimension: int) -> None:
        """Raise unless this transform acts on points of that dimension."""
        if dimension != self.dimension:
            raise GeometryError(f"a {self.dimension}D transform cannot act in {dimension}D")

    def __matmul__(self, other: Transform) -> Transform:
        if not isinstance(other, Transform):
            return NotImplemented
        if other.dimension != self.dimension:
            self.require_dimension(other.dimension)
        a, b, c, d, e, f, g, h, i, j, k, m = other.entries
        n, o, p, q, r, s, t, u, v, w, x, y = self.entries
        entries = (
            n * a + o * e + p * i, n * b + o * f + p * j, n * c + o * g + p * k,
            n * d + o * h + p * m + q,
            r * a + s * e + t * i, r * b + s * f + t * j, r * c + s * g + t * k,
            r * d + s * h + t * m + u,
            v * a + w * e + x * i, v * b + w * f + x * j, v * c + w * g + x * k,
            v * d + w * h + x * m + y,
        )  # fmt: skip
        scale = self.scale * other.scale
        if not 1e-100 < scale < 1e100:
            raise GeometryError(f"the transforms together scale by {scale:g}, beyond all use")
        return _new(Transform)._adopt(entries, self.dimension, scale, self.mirrors != other.mirrors)

    def inverted(self) -> Transform:
        """The transform that undoes this one."""
        a, b, c, x, e, f, g, y, i, j, k, z = self.entries
        if self.scale != 1.0:
            a, b, c, e, f, g, i, j, k = (n * self.scale**-2 for n in (a, b, c, e, f, g, i, j, k))
        entries = (
            a, e, i, -(a * x + e * y + i * z),
            b, f, j, -(b * x + f * y + j * z),
            c, g, k, -(c * x + g * y + k * z),
        )  # fmt: skip
        return _new(Transform)._adopt(entries, self.dimension, 1 / self.scale, self.mirrors)

    def __pow__(self, power: int) -> Transform:
        if power < 0:
            return self.inverted() if power == -1 else self.inverted() ** -power
        if power < 2:
            return self if power else _new(Transform)._adopt(_IDENTITY, self.dimension, 1.0, False)
        half = self ** (power // 2)
        return half @ half @ self if power % 2 else half @ half

    def __repr__(self) -> str:
        return f"Transform({self.matrix.tolist()})"


_new = object.__new__


def _coordinates(vector: ArrayLike, name: str) -> Floats:
    as_vector(vector, name)
    return as_floats(vector, name)


def _reflection(normal: ArrayLike, name: str) -> Floats:
    size = len(_coordinates(normal, name))
    direction = np.array(unit(as_vector(normal, name), name))[:size]
    return np.eye(size) - 2 * np.outer(direction, direction)


def _squared(axes: tuple[Vector, Vector, Vector], scale: float) -> tuple[Vector, Vector, Vector]:
    """The axes, square and of length `scale`."""
    x, y, z = axes if scale == 1.0 else (scaled(axis, 1 / scale) for axis in axes)
    skew = max(map(abs, (dot(x, y), dot(y, z), dot(z, x), dot(x, x) - 1, dot(y, y) - 1)))
    if skew <= ROUNDING_SKEW:
        return axes
    if not skew <= LARGEST_SKEW:
        raise GeometryError(
            f"the matrix shears or stretches unevenly (by {skew:.3g}); "
            "a transform may only turn, mirror, move and scale evenly"
        )
    x = unit(x, "an axis")
    y = unit(shifted(y, x, -dot(x, y)), "an axis")
    z = unit(shifted(shifted(z, x, -dot(x, z)), y, -dot(y, z)), "an axis")
    return scaled(x, scale), scaled(y, scale), scaled(z, scale)
