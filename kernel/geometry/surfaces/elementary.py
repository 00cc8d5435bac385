"""Planes, cylinders, cones, spheres and tori, parametrised as `Geom_ElementarySurface` is."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, as_number
from ...errors import GeometryError, require
from ...precision import CONFUSION, TAU
from ..curves.conics import as_frame, as_size, vector_table
from ..evaluation.batch import Stack
from ..evaluation.leibniz import circular, terms
from ..frame import Frame
from ..transform import Transform
from ..vectors import scaled, shifted
from .surface import UNBOUNDED, Range, Surface


class ElementarySurface(Surface):
    """A surface placed by a frame. A left-handed frame turns its normal round."""

    __slots__ = ("frame", "sizes")
    sizes: tuple[float, ...]
    """The numbers that the constructor took after the frame."""

    def __init__(self, frame: Frame, *sizes: float) -> None:
        self.frame, self.sizes = as_frame(frame, 3), sizes

    @classmethod
    def of(cls, frame: Frame, sizes: tuple[float, ...]) -> ElementarySurface:
        """The constructor, for parts that are checked already. It shares them."""
        surface = cls.__new__(cls)
        surface.frame, surface.sizes = frame, sizes
        return surface

    def transformed(self, transform: Transform) -> ElementarySurface:
        require(transform, Transform, "transform")
        sizes = (size * transform.scale for size in self.sizes)
        return type(self)(self.frame.transformed(transform), *sizes)


class Plane(ElementarySurface):
    """`origin + u * x_axis + v * y_axis`."""

    __slots__ = ()
    kind = "plane"

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)

    @property
    def nominal_degree(self) -> int:
        return 1

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        require(transform, Transform, "transform")
        return transform.scale, transform.scale

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Planes, None


class Meridian(NamedTuple):
    """The section `(radius, height) + v * (flare, rise) + bulge * (cos v, sin v)`."""

    radius: float = 0.0
    height: float = 0.0
    flare: float = 0.0
    rise: float = 0.0
    bulge: float = 0.0


class RoundSurface(ElementarySurface):
    """A line or circle turned about the frame's z axis, by the angle u."""

    __slots__ = ()

    @property
    def domain(self) -> tuple[Range, Range]:
        return (0.0, TAU), UNBOUNDED

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return TAU, None

    @abstractmethod
    def meridian(self, outward: float = 0.0) -> Meridian:
        """The section through the axis, moved `outward` along its normal."""

    @abstractmethod
    def offset(self, outward: float) -> RoundSurface | None:
        """The surface of this kind that OCCT puts in the place of an offset, if it has one.

        It goes on smoothly past a pole or an apex, where Su x Sv turns round. Where the radius
        passes through zero, u runs the other way.
        """

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return RoundStack, self.kind in ("sphere", "torus")


class Cylinder(RoundSurface):
    """v is the height."""

    __slots__ = ()
    kind = "cylinder"

    def __init__(self, frame: Frame, radius: float) -> None:
        super().__init__(frame, as_size(radius, "a cylinder's radius"))

    @property
    def radius(self) -> float:
        """The distance from the axis."""
        return self.sizes[0]

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        require(transform, Transform, "transform")
        return 1.0, transform.scale

    def meridian(self, outward: float = 0.0) -> Meridian:
        outward = as_number(outward, "outward")
        return Meridian(self.radius + outward, rise=1.0)

    def offset(self, outward: float) -> Cylinder | None:
        outward = as_number(outward, "outward")
        radius, frame = self.radius + outward, self.frame
        if radius < 0:
            origin, x, _, z = frame.vectors
            frame = Frame(origin, z, scaled(x, -1.0), not frame.right_handed)
        return Cylinder(frame, abs(radius)) if abs(radius) >= CONFUSION else None


class Cone(RoundSurface):
    """v is the length along the slope from the circle of `radius`; `half_angle` is in radians."""

    __slots__ = ()
    kind = "cone"

    def __init__(self, frame: Frame, radius: float, half_angle: float) -> None:
        angle = as_number(half_angle, "a cone's half angle")
        if not 0 < abs(angle) < math.pi / 2:
            raise GeometryError(
                f"a cone's half angle is {angle:g}; its size must lie between 0 and pi/2"
            )
        super().__init__(frame, as_size(radius, "a cone's radius"), angle)

    @property
    def radius(self) -> float:
        """The radius at v = 0."""
        return self.sizes[0]

    @property
    def half_angle(self) -> float:
        """The angle between the axis and the slope. If negative, the cone narrows as v rises."""
        return self.sizes[1]

    def transformed(self, transform: Transform) -> Cone:
        require(transform, Transform, "transform")
        frame = self.frame.transformed(transform)
        return Cone(frame, self.radius * transform.scale, self.half_angle)

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        require(transform, Transform, "transform")
        return 1.0, transform.scale

    def meridian(self, outward: float = 0.0) -> Meridian:
        outward = as_number(outward, "outward")
        sine, cosine = math.sin(self.half_angle), math.cos(self.half_angle)
        return Meridian(self.radius + outward * cosine, -outward * sine, sine, cosine)

    def offset(self, outward: float) -> Cone | None:
        (radius, height, *_), (origin, _, _, z) = self.meridian(outward), self.frame.vectors
        if radius < 0:
            return None
        return Cone(self.frame.at(shifted(origin, z, height)), radius, self.half_angle)


class Sphere(RoundSurface):
    """v is the latitude."""

    __slots__ = ()
    kind = "sphere"

    def __init__(self, frame: Frame, radius: float) -> None:
        super().__init__(frame, as_size(radius, "a sphere's radius"))

    @property
    def radius(self) -> float:
        """The distance from the centre."""
        return self.sizes[0]

    @property
    def domain(self) -> tuple[Range, Range]:
        return (0.0, TAU), (-math.pi / 2, math.pi / 2)

    def meridian(self, outward: float = 0.0) -> Meridian:
        outward = as_number(outward, "outward")
        return Meridian(bulge=self.radius + outward)

    def offset(self, outward: float) -> Sphere | None:
        outward = as_number(outward, "outward")
        radius, frame = self.radius + outward, self.frame
        if radius < 0:
            origin, x, _, z = frame.vectors
            frame = Frame(origin, scaled(z, -1.0), scaled(x, -1.0), frame.right_handed)
        return Sphere(frame, abs(radius)) if abs(radius) >= CONFUSION else None


class Torus(RoundSurface):
    """v is the angle round the tube, from its outer equator."""

    __slots__ = ()
    kind = "torus"

    def __init__(self, frame: Frame, major_radius: float, minor_radius: float) -> None:
        major = as_size(major_radius, "a torus's major radius")
        super().__init__(frame, major, as_size(minor_radius, "a torus's minor radius"))

    @property
    def major_radius(self) -> float:
        """The distance from the axis to the middle of the tube."""
        return self.sizes[0]

    @property
    def minor_radius(self) -> float:
        """The radius of the tube."""
        return self.sizes[1]

    @property
    def domain(self) -> tuple[Range, Range]:
        return (0.0, TAU), (0.0, TAU)

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return TAU, TAU

    def meridian(self, outward: float = 0.0) -> Meridian:
        outward = as_number(outward, "outward")
        return Meridian(self.major_radius, bulge=self.minor_radius + outward)

    def offset(self, outward: float) -> Torus | None:
        outward = as_number(outward, "outward")
        major, minor = self.sizes
        if minor > major or minor + outward < CONFUSION:
            return None
        return Torus(self.frame, major, minor + outward)


class _Planes(Stack):
    def __init__(self, members: Sequence[Plane]) -> None:
        self._table = vector_table([sum(plane.frame.vectors[:3], ()) for plane in members])

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        origin, x, y = self._table.take(index, axis=-1)
        derivatives = np.zeros((len(terms(order, 2)), 3, *at[0].shape))
        derivatives[0] = origin + at[0] * x + at[1] * y
        derivatives[1:2], derivatives[2:3] = x, y
        return derivatives


class RoundStack(Stack):
    """Anything that has a `frame` and a `meridian`."""

    def __init__(self, members: Sequence[RoundSurface]) -> None:
        self._frames = vector_table([sum(member.frame.vectors, ()) for member in members])
        self._meridians = np.array([tuple(member.meridian()) for member in members]).T.copy()
        self._bulges = bool(self._meridians[-1].any())

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        origin, x, y, z = self._frames.take(index, axis=-1)
        radius, height, flare, rise, bulge = self._meridians.take(index, axis=-1)
        u, v = at
        zero = np.zeros_like(flare)
        section = [(radius + flare * v, height + rise * v), (flare, rise), *[(zero, zero)] * order]
        if self._bulges:
            section = [
                (out + bulge * cosine, up + bulge * sine)
                for (out, up), (cosine, sine) in zip(section, circular(v, order), strict=False)
            ]
        spokes = [cosine * x + sine * y for cosine, sine in circular(u, order)]
        derivatives = np.array([section[j][0] * spokes[i] for i, j in terms(order, 2)])
        for term, (i, j) in enumerate(terms(order, 2)):
            if not i:
                derivatives[term] += section[j][1] * z
        derivatives[0] += origin
        return derivatives
