"""The mass, centre and inertia of a system, and what follows from them (`GProp_GProps`)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, as_number
from ...errors import GeometryError
from ...geometry.vectors import as_vector, unit

SAME_MOMENT = 1e-7
"""Principal moments within this share of the largest are equal. Integrals are 100 times better."""


class GlobalProperties:
    """A mass, its centre, and the 3 by 3 inertia about that centre, along the world's axes.

    Systems add, and a number multiplies the density: `7.8e-6 * steel + 2.7e-6 * aluminium`.
    With no mass the centre is NaN.

    >>> from kernel import point_properties
    >>> pair = point_properties([(0, 1, 2)]) + 3 * point_properties([(4, 1, 2)])
    >>> pair.mass, pair.center.round(9).tolist(), round(pair.moment_about((0, 1, 0), (0, 0, 1)), 9)
    (4.0, [3.0, 1.0, 2.0], 48.0)
    """

    __slots__ = ("_moments", "_origin")

    def __init__(self, origin: Floats, moments: Floats) -> None:
        """`moments`, 4 by 4, are the integrals of `h * h^T` for `h = (*(point - origin), 1)`."""
        self._origin, self._moments = origin, moments

    @property
    def mass(self) -> float:
        """The length, area or volume, times any density."""
        return float(self._moments[3, 3])

    @property
    def center(self) -> Floats:
        """The centre of mass."""
        return self._origin + self._moments[3, :3] / self.mass if self.mass else np.full(3, np.nan)

    @property
    def inertia(self) -> Floats:
        """The 3 by 3 matrix of inertia about the centre of mass."""
        return self.inertia_about(self.center if self.mass else self._origin)

    def inertia_about(self, point: ArrayLike) -> Floats:
        """The 3 by 3 matrix of inertia about `point`."""
        second = self._about(np.array(as_vector(point, "the point", 3)))[:3, :3]
        return np.trace(second) * np.eye(3) - second

    def moment_about(self, point: ArrayLike, direction: ArrayLike) -> float:
        """The moment of inertia about the axis through `point` along `direction`."""
        axis = np.array(unit(as_vector(direction, "the direction", 3), "the direction"))
        return float(axis @ self.inertia_about(point) @ axis)

    def radius_of_gyration(self, point: ArrayLike, direction: ArrayLike) -> float:
        """How far from that axis the whole mass would have the same moment."""
        return self._radius(self.moment_about(point, direction))

    @property
    def principal_moments(self) -> Floats:
        """From the least to the greatest."""
        return np.linalg.eigvalsh(self.inertia).astype(float)

    @property
    def principal_axes(self) -> Floats:
        """Right-handed unit rows, one for each of `principal_moments`."""
        return right_handed(np.linalg.eigh(self.inertia)[1].T)

    @property
    def principal_radii(self) -> Floats:
        """The radii of gyration about the principal axes."""
        return np.array([self._radius(moment) for moment in self.principal_moments])

    @property
    def has_symmetry_axis(self) -> bool:
        """Whether two principal moments are equal, so that their axes may be turned at will."""
        return any(self._equal_moments())

    @property
    def has_symmetry_point(self) -> bool:
        """Whether all three are equal, so that every axis through the centre is principal."""
        return all(self._equal_moments())

    def _equal_moments(self) -> list[bool]:
        moments = self.principal_moments
        return (np.diff(moments) <= SAME_MOMENT * np.abs(moments).max()).tolist()

    def _radius(self, moment: float) -> float:
        if not self.mass:
            raise GeometryError("a system with no mass has no radius of gyration")
        return math.sqrt(max(moment / self.mass, 0.0))

    def _about(self, point: Floats) -> Floats:
        shift = np.eye(4)
        shift[:3, 3] = self._origin - point
        return shift @ self._moments @ shift.T

    def __add__(self, other: Any) -> GlobalProperties:
        if isinstance(other, int) and other == 0:  # where `sum` starts
            return self
        if not isinstance(other, GlobalProperties):
            return NotImplemented
        origin = max(self, other, key=lambda system: abs(system.mass))._origin
        return GlobalProperties(origin, self._about(origin) + other._about(origin))

    __radd__ = __add__

    def __mul__(self, density: float) -> GlobalProperties:
        return GlobalProperties(self._origin, self._moments * as_number(density, "a density"))

    __rmul__ = __mul__

    def __repr__(self) -> str:
        x, y, z = self.center
        return f"<GlobalProperties: mass {self.mass:g} at ({x:g}, {y:g}, {z:g})>"


def right_handed(axes: Floats) -> Floats:
    """Square unit rows, turned so that the first two lead with a positive coordinate."""
    first, second = (axis * np.sign(axis[np.abs(axis).argmax()]) for axis in axes[:2])
    return np.array([first, second, np.cross(first, second)]) + 0.0
