"""Whether points are coincident, collinear or coplanar (`GProp_PEquation`)."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, lengths
from ..geometry import Frame, Line, Plane
from ..precision import CONFUSION
from .arguments import as_points, as_positive

_KINDS: tuple[Literal["point", "line", "plane", "space"], ...] = ("point", "line", "plane", "space")


class PointSet(NamedTuple):
    """Whether points coincide or lie on a line or a plane, and the box round them."""

    kind: Literal["point", "line", "plane", "space"]
    """The least of these that holds all the points within the tolerance."""
    deviation: float
    """The greatest distance of a point from that."""
    center: Floats
    """The mean of the points."""
    axes: Floats
    """Unit rows, right-handed, from the direction of the widest spread to that of the least."""
    low: Floats
    """The lowest corner of the box round the points, from `center` along `axes`."""
    high: Floats
    """Its highest corner."""

    @property
    def line(self) -> Line:
        """The least-squares line."""
        return Line(self.center, self.axes[0])

    @property
    def plane(self) -> Plane:
        """The least-squares plane. 2D points lie in z = 0."""
        center, x, y = np.pad([self.center, *self.axes[:2]], [(0, 0), (0, 3 - len(self.center))])
        return Plane(Frame(center, np.cross(x, y), x))


def classify_points(points: ArrayLike, tolerance: float = CONFUSION) -> PointSet:
    """Whether 2D or 3D points lie within `tolerance` of their mean point, line or plane.

    >>> classify_points([(0, 0, 0), (1, 1, 1), (3, 3, 3)]).kind
    'line'
    """
    given, tolerance = as_points(points, least=1), as_positive(tolerance, "the tolerance")
    center, size = given.mean(axis=0), given.shape[1]
    # The points themselves, not their squares, so that a long thin set keeps its small spreads.
    spread = np.vstack([given - center, np.zeros((size, size))])
    axes = np.linalg.svd(spread, full_matrices=False)[2]
    axes[0] *= -1 if axes[0] @ (given[-1] - given[0]) < 0 else 1
    axes[-1] *= np.sign(np.linalg.det(axes))
    local = axes @ (given - center).T
    deviations = [float(lengths(local[rank:]).max()) for rank in range(size + 1)]
    rank = next(rank for rank, deviation in enumerate(deviations) if deviation <= tolerance)
    low, high = local.min(axis=1), local.max(axis=1)
    return PointSet(_KINDS[rank], deviations[rank], center, axes, low, high)
