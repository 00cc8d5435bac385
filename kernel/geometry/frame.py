"""The local axes that place a conic or an elementary surface (`gp_Ax3`, `gp_Ax22d`)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import GeometryError, require
from ..precision import ANGULAR_CONFUSION, EPSILON
from .transform import Transform
from .vectors import Vector, as_vector, cross, dot, scaled, shifted, unit


class Frame:
    """An origin and square unit axes, in 2D or 3D according to `origin`.

    `normal` is the z axis, in 3D only. `x_axis` need not be square to it: its part along the
    normal is dropped. In a left-handed frame the y axis is reversed.

    >>> Frame((1, 2, 3), normal=(0, 0, 2)).y_axis.tolist()
    [0.0, 1.0, 0.0]
    """

    __slots__ = ("dimension", "right_handed", "vectors")
    dimension: int
    """2 or 3."""
    right_handed: bool
    """Whether the y axis is the normal crossed with the x axis, and not its opposite."""
    vectors: tuple[Vector, Vector, Vector, Vector]
    """Origin, x, y and z as plain 3D tuples."""

    def __init__(
        self,
        origin: ArrayLike = (0.0, 0.0, 0.0),
        normal: ArrayLike | None = None,
        x_axis: ArrayLike | None = None,
        right_handed: bool = True,
    ) -> None:
        point = as_vector(origin, "the origin")
        self.dimension = len(origin)  # type: ignore[arg-type]
        z = (0.0, 0.0, 1.0)
        if normal is not None:
            if self.dimension == 2:
                raise GeometryError("a 2D frame has no normal; give x_axis and right_handed")
            z = unit(as_vector(normal, "the normal", 3), "the normal")
        x = _across(z) if x_axis is None else as_vector(x_axis, "the x axis", self.dimension)
        self._square(point, z, x, right_handed)

    @classmethod
    def of(cls, z: Vector, x: Vector, right_handed: bool, dimension: int) -> Frame:
        """Axes at zero, quickly, from plain 3D tuples of floats. In 2D, `z` is (0, 0, 1)."""
        frame = cls.__new__(cls)
        frame.dimension = dimension
        frame._square((0.0, 0.0, 0.0), unit(z, "the normal"), x, right_handed)
        return frame

    def at(self, origin: Vector) -> Frame:
        """The same axes at another origin, which is a plain 3D tuple of floats."""
        if type(origin) is not tuple or not math.isfinite(math.hypot(*origin)):
            origin = as_vector(origin, "the origin")
        frame, (_, x, y, z) = Frame.__new__(Frame), self.vectors
        frame.dimension, frame.right_handed = self.dimension, self.right_handed
        frame.vectors = origin, x, y, z
        return frame

    def _square(self, point: Vector, z: Vector, x: Vector, right_handed: bool) -> None:
        x = unit(x, "the x axis")
        while abs(along := dot(x, z)) > 4 * EPSILON:
            x = shifted(x, z, -along)
            if math.hypot(*x) <= ANGULAR_CONFUSION:
                raise GeometryError("the x axis is parallel to the normal")
            x = unit(x, "the x axis")
        self.right_handed = bool(right_handed)
        self.vectors = (point, x, cross(z, x) if right_handed else cross(x, z), z)

    @property
    def origin(self) -> Floats:
        """The point where the axes meet."""
        return np.array(self.vectors[0][: self.dimension])

    @property
    def x_axis(self) -> Floats:
        """The first unit axis."""
        return np.array(self.vectors[1][: self.dimension])

    @property
    def y_axis(self) -> Floats:
        """The second unit axis."""
        return np.array(self.vectors[2][: self.dimension])

    @property
    def normal(self) -> Floats:
        """The z axis. It has three coordinates, in 2D too."""
        return np.array(self.vectors[3])

    def transformed(self, transform: Transform) -> Frame:
        """The images of the axes: a mirror changes the handedness."""
        require(transform, Transform, "transform")
        size = self.dimension
        transform.require_dimension(size)
        origin, x, _, z = self.vectors
        return Frame(
            transform.move_point(origin)[:size],
            transform.turn_direction(z) if size == 3 else None,
            transform.turn_direction(x)[:size],
            self.right_handed != transform.mirrors,
        )

    def flipped(self) -> Frame:
        """The frame with its y axis reversed; in 3D the z axis too, which keeps the handedness."""
        origin, x, _, z = self.vectors
        if self.dimension == 2:
            return Frame(origin[:2], None, x[:2], not self.right_handed)
        return Frame(origin, scaled(z, -1.0), x, self.right_handed)

    def __repr__(self) -> str:
        origin, x, _, z = self.vectors
        normal = f", normal={z}" if self.dimension == 3 else ""
        hand = "" if self.right_handed else ", right_handed=False"
        return f"Frame({origin[: self.dimension]}{normal}, x_axis={x[: self.dimension]}{hand})"


def _across(normal: Vector) -> Vector:
    """The x axis that FreeCAD and OCCT users get by default: square to the smallest coordinate."""
    smallest = min((1, 0, 2), key=lambda axis: abs(normal[axis]))
    first, second = (axis for axis in range(3) if axis != smallest)
    sign = -1.0 if abs(normal[first]) > abs(normal[second]) else 1.0
    result = [0.0, 0.0, 0.0]
    result[first], result[second] = sign * normal[second], 0.0 - sign * normal[first]
    return result[0], result[1], result[2]
