"""The base class of curves (`Geom_Curve`, `Geom2d_Curve`)."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from ...arrays import Floats, as_floats
from ...errors import require
from ...precision import CONFUSION, INFINITE, is_infinite
from ..evaluation.batch import Geometry
from ..evaluation.pieces import breaks_within
from ..transform import Transform


class Curve(Geometry):
    """An immutable curve in 2D or 3D. Parameters are scalars or arrays of any shape.

    Outside its domain a spline goes on along its end piece, or wraps if it is periodic.

    A class of your own defines `domain`, and `value` or `derivatives` for arrays of parameters.
    It may define `dimension`, `period`, `breaks`, and `derivative` beside `value`. From `value`
    alone, derivatives are estimated.
    """

    __slots__ = ()
    kind = "custom curve"
    dimension = 3

    @property
    def domain(self) -> tuple[float, float]:
        """First and last parameter. An unbounded end is at `INFINITE`."""
        return -INFINITE, INFINITE

    @property
    def period(self) -> float | None:
        """None unless the curve is periodic."""
        return None

    @property
    def is_closed(self) -> bool:
        """Whether both ends are one point."""
        if any(map(is_infinite, self.domain)):
            return False
        return math.dist(*self.value(self.domain)) <= CONFUSION

    @property
    def untrimmed(self) -> Curve:
        return self

    def as_curve(self) -> Curve:
        """Itself. An edge has this method too, so an algorithm takes either."""
        return self

    def value(self, t: ArrayLike) -> Floats:
        """Points, of shape (*t.shape, dimension)."""
        return self._derivatives([t], 0)[0]

    def derivative(self, t: ArrayLike, order: int = 1) -> Floats:
        """One derivative, of shape (*t.shape, dimension). At a knot it is the later piece's."""
        return self._derivatives([t], order)[order]

    def derivatives(self, t: ArrayLike, order: int = 1) -> Floats:
        """The point and every derivative to `order`, of shape (order + 1, *t.shape, dimension)."""
        return self._derivatives([t], order)

    def breaks(self, first: float | None = None, last: float | None = None) -> Floats:
        """`first`, each parameter at which the polynomial piece changes, and `last`."""
        return breaks_within(self.batch, 0, self.domain, first, last)

    def transformed(self, transform: Transform) -> Curve:
        """The image. Its parameters are this curve's times `parameter_scale(transform)`."""
        from .derived import PlacedCurve

        return PlacedCurve(self, transform)

    def parameter_scale(self, transform: Transform) -> float:
        """1, except where a parameter is a length, as on a line, and the transform scales."""
        require(transform, Transform, "transform")
        return 1.0

    def reversed(self) -> Curve:
        """The same points in the other direction, at `reversed_parameter(t)`."""
        from .derived import ReversedCurve

        return ReversedCurve(self)

    def reversed_parameter(self, t: float) -> float:
        """The parameter at which `reversed()` has the point that this curve has at `t`."""
        return -t if type(t) is float else -as_floats(t, "t")[()]  # type: ignore[return-value]

    def __repr__(self) -> str:
        first, last = self.domain
        return f"<{type(self).__name__} in {self.dimension}D, {first:g} to {last:g}>"
