"""Boxes along the world's axes (`Bnd_Box`), and along their own (`Bnd_OBB`)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.operands import coordinates_of
from ...arrays import Floats, Mask, as_finite, as_floats, as_number, frozen
from ...errors import GeometryError
from ...precision import EPSILON
from .box_axes import both_ways, quick_frame, smallest
from .point_clouds import as_cloud, outermost

SQUARE = 1e-9
"""How far from square and from unit length a caller's axes may be."""


class _Box(ABC):
    """Boxes are immutable, and closed: what touches one is not out of it."""

    __slots__ = ()

    @property
    @abstractmethod
    def size(self) -> Floats:
        """The lengths of the sides."""

    @property
    @abstractmethod
    def corners(self) -> Floats:
        """Shape (8, 3)."""

    @abstractmethod
    def _slabs(self) -> tuple[Floats, Floats, Floats]:
        """The axes, and the least and greatest coordinate along each."""

    @property
    def volume(self) -> float:
        """The product of the three sizes."""
        return float(self.size.prod()) if self.size.all() else 0.0

    @property
    def diagonal(self) -> float:
        """The distance between opposite corners."""
        return float(np.linalg.norm(self.size))

    def is_out(self, other: BoundingBox | OrientedBox | ArrayLike) -> bool | Mask:
        """Whether a box shares no point with this one; for points (..., 3), whether each is out."""
        if isinstance(other, _Box):
            return _separated(self, other)
        given = coordinates_of(other)
        points = as_cloud(given)
        axes, low, high = self._slabs()
        along = points @ axes.T
        rounding = (
            8 * EPSILON * (np.abs(points).sum(axis=1, keepdims=True) + _finite_size(low, high))
        )
        out = ((along < low - rounding) | (along > high + rounding)).any(axis=1)
        return out.reshape(given.shape[:-1]) if given.ndim > 1 else bool(out.all())


class BoundingBox(_Box):
    """The box from `min` to `max` along the world's axes. An open side is at infinity.

    >>> box = BoundingBox((0, 0, 0), (1, 2, 3)).added((-1, 0, 0))
    >>> box.size.tolist(), box.is_out((0, 0, 4))
    ([2.0, 2.0, 3.0], True)
    """

    __slots__ = ("max", "min")

    def __init__(self, min: ArrayLike, max: ArrayLike) -> None:
        self.min, self.max = as_floats(min, "min") + 0.0, as_floats(max, "max") + 0.0
        if self.min.shape != (3,) or self.max.shape != (3,) or not (self.min <= self.max).all():
            raise GeometryError(f"a box needs 3D corners with min <= max, not {min!r} and {max!r}")
        self.min.flags.writeable = self.max.flags.writeable = False

    @property
    def center(self) -> Floats:
        """NaN along an axis on which the box is open."""
        finite = np.isfinite(self.size)
        return np.add(self.min, self.max, out=np.full(3, np.nan), where=finite) / 2

    @property
    def size(self) -> Floats:
        return self.max - self.min

    @property
    def corners(self) -> Floats:
        return np.array(list(product(*zip(self.min, self.max, strict=True))))

    def _slabs(self) -> tuple[Floats, Floats, Floats]:
        return np.eye(3), self.min, self.max

    def added(self, other: BoundingBox | OrientedBox | ArrayLike) -> BoundingBox:
        """The least box round this one and a box, a point or points."""
        points = np.concatenate([self.corners, _corners_of(other)])
        return BoundingBox(points.min(axis=0), points.max(axis=0))

    def enlarged(self, gap: float) -> BoundingBox:
        """The box with each side moved out by `gap`."""
        gap = as_number(gap, "the gap")
        return BoundingBox(self.min - gap, self.max + gap)

    def __repr__(self) -> str:
        return f"BoundingBox({self.min.tolist()}, {self.max.tolist()})"


class OrientedBox(_Box):
    """The box that reaches `half_sizes[i]` from `center` both ways along the row `axes[i]`."""

    __slots__ = ("axes", "center", "half_sizes")

    def __init__(self, center: ArrayLike, axes: ArrayLike, half_sizes: ArrayLike) -> None:
        self.center, self.axes = frozen(center, "a box's centre"), frozen(axes, "a box's axes")
        self.half_sizes = frozen(half_sizes, "a box's half sizes")
        if self.center.shape != (3,) or self.half_sizes.shape != (3,) or self.half_sizes.min() < 0:
            raise GeometryError("a box needs a 3D centre, and three half sizes of 0 or more")
        if self.axes.shape != (3, 3) or np.abs(self.axes @ self.axes.T - np.eye(3)).max() > SQUARE:
            raise GeometryError("a box's axes must be three unit vectors, square to each other")

    @property
    def size(self) -> Floats:
        return 2 * self.half_sizes

    @property
    def corners(self) -> Floats:
        return (
            self.center + np.array(list(product((-1, 1), repeat=3))) * self.half_sizes @ self.axes
        )

    def _slabs(self) -> tuple[Floats, Floats, Floats]:
        middle = self.axes @ self.center
        return self.axes, middle - self.half_sizes, middle + self.half_sizes

    def added(self, other: BoundingBox | OrientedBox | ArrayLike) -> OrientedBox:
        """A small box round this one and a box, a point or points. Its axes may be new."""
        points = np.concatenate([self.corners, as_finite(_corners_of(other), "a box's corners")])
        theirs = [other._slabs()[0]] if isinstance(other, _Box) else []
        return box_round(
            smallest(np.array([self.axes, *theirs, quick_frame(points)]), points), points
        )

    def enlarged(self, gap: float) -> OrientedBox:
        """The box with each side moved out by `gap`."""
        return OrientedBox(self.center, self.axes, self.half_sizes + as_number(gap, "the gap"))

    def __repr__(self) -> str:
        return (
            f"OrientedBox({self.center.tolist()}, {self.axes.tolist()}, {self.half_sizes.tolist()})"
        )


def box_round(axes: Floats, points: Floats) -> OrientedBox:
    """The least box along `axes` that holds the points."""
    along = outermost(points, both_ways(axes)) @ axes.T
    low, high = along.min(axis=0), along.max(axis=0)
    return OrientedBox((low + high) / 2 @ axes, axes, (high - low) / 2)


def _corners_of(other: BoundingBox | OrientedBox | ArrayLike) -> Floats:
    return other.corners if isinstance(other, _Box) else as_cloud(other)


def _finite_size(*bounds: Floats) -> float:
    numbers = np.abs(np.concatenate(bounds))
    return float(numbers[np.isfinite(numbers)].max(initial=0))


def _separated(one: _Box, other: _Box) -> bool:
    """The 15 separating axes (Gottschalk, Lin and Manocha, OBBTree, 1996)."""
    slabs = one._slabs(), other._slabs()
    crossed = np.cross(slabs[0][0][:, None], slabs[1][0]).reshape(9, 3)
    directions = np.concatenate([slabs[0][0], slabs[1][0], crossed])
    spans = []
    for axes, low, high in slabs:
        cosines = directions @ axes.T
        # An open side counts only along a direction that truly has a part in it.
        ends = [
            np.multiply(
                cosines,
                bound,
                out=np.zeros((15, 3)),
                where=np.isfinite(bound) | (np.abs(cosines) > 8 * EPSILON),
            )
            for bound in (low, high)
        ]
        spans.append((np.minimum(*ends).sum(axis=1), np.maximum(*ends).sum(axis=1)))
    rounding = 32 * EPSILON * _finite_size(*slabs[0][1:], *slabs[1][1:])
    (low, high), (other_low, other_high) = spans
    return bool(((low > other_high + rounding) | (other_low > high + rounding)).any())
