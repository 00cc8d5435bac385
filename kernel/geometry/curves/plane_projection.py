"""The pcurve of a 3D curve on a plane, which files need not store (`BRep_Tool::CurveOnPlane`)."""

from __future__ import annotations

import math
from collections.abc import Hashable

import numpy as np

from ...arrays import Floats
from ...errors import require
from ...precision import EPSILON
from ..evaluation.batch import Stack
from ..frame import Frame
from ..surfaces.elementary import Plane
from ..transform import Transform
from .conics import Conic, Line
from .curve import Curve
from .derived import DerivedCurve, PlacedStack, TrimmedCurve, require_curve
from .splines import BSplineCurve

UNSHORTENED = 8 * EPSILON
"""A unit vector that projects to within this of length one lies in the plane."""


class ProjectedCurve(DerivedCurve):
    """A 3D curve seen in 2D through a 2 by 4 affine `matrix`, at its own parameters."""

    __slots__ = ("matrix",)
    kind = "projected"

    def __init__(self, basis: Curve, matrix: Floats) -> None:
        super().__init__(require_curve(basis, 3))
        self.dimension, self.matrix = 2, matrix

    def transformed(self, transform: Transform) -> ProjectedCurve:
        require(transform, Transform, "transform")
        transform.require_dimension(2)
        return ProjectedCurve(self.basis, transform.matrix @ np.vstack([self.matrix, (0, 0, 0, 1)]))

    def parameter_scale(self, transform: Transform) -> float:
        require(transform, Transform, "transform")
        return 1.0

    def reversed(self) -> ProjectedCurve:
        return ProjectedCurve(self.basis.reversed(), self.matrix)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return PlacedStack, "to 2D"


def project_to_plane(curve: Curve, plane: Plane) -> Curve:
    """The 2D curve under `curve` in the plane's u and v, exactly, at the same parameters.

    It is of the same kind where that holds the result, and a `ProjectedCurve` otherwise.
    """
    frame = plane.frame
    axes = np.array([frame.x_axis, frame.y_axis])

    def flat(points: Floats) -> Floats:
        return (points - frame.origin) @ axes.T

    def in_plane(direction: Floats) -> bool:
        return abs(math.hypot(*axes @ direction) - 1) <= UNSHORTENED

    if isinstance(curve, TrimmedCurve):
        return TrimmedCurve(project_to_plane(curve.basis, plane), *curve.domain, extend=True)
    if isinstance(curve, BSplineCurve):
        return curve.with_poles(flat(curve.poles))
    if isinstance(curve, Line) and in_plane(curve.direction):
        return Line(flat(curve.origin), axes @ curve.direction)
    if isinstance(curve, Conic) and in_plane(curve.frame.x_axis) and in_plane(curve.frame.y_axis):
        x, y = axes @ curve.frame.x_axis, axes @ curve.frame.y_axis
        placed = Frame(flat(curve.frame.origin), None, x, x[0] * y[1] > x[1] * y[0])
        return type(curve)(placed, *curve.sizes)
    return ProjectedCurve(curve, np.column_stack([axes, -axes @ frame.origin]))
