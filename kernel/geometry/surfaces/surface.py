"""The base class of surfaces (`Geom_Surface`)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, as_floats, as_whole
from ...errors import GeometryError, require, wrong_argument
from ...precision import INFINITE
from ..evaluation.batch import Batch, Geometry
from ..evaluation.leibniz import cross, terms
from ..evaluation.pieces import breaks_within
from ..transform import Transform

Range = tuple[float, float]
UNBOUNDED = (-INFINITE, INFINITE)

SINGULAR = 1e-10
"""Su x Sv this small beside the derivatives is rounding: the point is a pole or an apex."""


class Surface(Geometry):
    """An immutable surface in 3D. `u` and `v` are scalars, or arrays that broadcast together.

    A class of your own defines `domain`, and `value` or `derivatives` for arrays of parameters.
    It may define `periods`, `breaks`, and `derivative` beside `value`. From `value` alone,
    derivatives are estimated.
    """

    __slots__ = ()
    kind = "custom surface"
    dimension = 3

    @property
    def domain(self) -> tuple[Range, Range]:
        """The ranges of u and of v. An unbounded end is at `INFINITE`."""
        return UNBOUNDED, UNBOUNDED

    @property
    def periods(self) -> tuple[float | None, float | None]:
        """The periods in u and in v; None where there is none."""
        return None, None

    @property
    def untrimmed(self) -> Surface:
        return self

    def as_surface(self) -> Surface:
        """Itself. A face has this method too, so an algorithm takes either."""
        return self

    def value(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """Points, of shape (..., 3)."""
        return self._derivatives([u, v], 0)[0]

    def derivative(self, u: ArrayLike, v: ArrayLike, u_order: int, v_order: int) -> Floats:
        """One partial derivative, of shape (..., 3)."""
        for name, order in ("u_order", u_order), ("v_order", v_order):
            if not isinstance(order, int | np.integer):
                raise wrong_argument(name, "a whole number", order)
        if min(u_order, v_order) < 0:
            raise GeometryError("the order of a derivative cannot be negative")
        derivatives = self._derivatives([u, v], u_order + v_order)
        return derivatives[terms(u_order + v_order, 2).index((u_order, v_order))]

    def derivatives(self, u: ArrayLike, v: ArrayLike, order: int = 1) -> Floats:
        """S, Su, Sv, Suu, Suv, Svv, ... to `order`, of shape (terms, ..., 3)."""
        return self._derivatives([u, v], order)

    def normal(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The unit vector along Su x Sv; at a pole, its limit from within the domain."""
        _, by_u, by_v = self._derivatives([u, v], 1)
        flat = [by.reshape(-1, 3).T for by in (by_u, by_v)]
        normals = cross(*flat)
        singular = np.flatnonzero(is_singular(normals, *flat))
        if len(singular):
            both = np.broadcast_arrays(as_floats(u, "u"), as_floats(v, "v"))
            at = np.array([parameter.ravel()[singular] for parameter in both])
            inward = np.mean(self.domain, axis=1)[:, None] - at
            normals[:, singular] = limit_normals(self.batch, np.zeros_like(singular), at, inward)
        with np.errstate(all="ignore"):
            return (normals / np.linalg.norm(normals, axis=0)).T.reshape(by_u.shape)

    def breaks(
        self, direction: int, first: float | None = None, last: float | None = None
    ) -> Floats:
        """`first`, the knots after it, and `last`, in u (direction 0) or v (direction 1)."""
        direction = as_whole(direction, "the direction", 0, 1)
        return breaks_within(self.batch, direction, self.domain[direction], first, last)

    def transformed(self, transform: Transform) -> Surface:
        """The image. Its parameters are this surface's times `parameter_scales(transform)`."""
        from .derived import PlacedSurface

        return PlacedSurface(self, transform)

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        """1 for u and v, except where one is a length, as on a plane, and the transform scales."""
        require(transform, Transform, "transform")
        return 1.0, 1.0

    def __repr__(self) -> str:
        (u0, u1), (v0, v1) = self.domain
        return f"<{type(self).__name__}, u {u0:g} to {u1:g}, v {v0:g} to {v1:g}>"


def require_surface(surface: object) -> Surface:
    if not isinstance(surface, Surface):
        raise GeometryError(f"expected a surface, not {type(surface).__name__}")
    return surface


def is_singular(normal: Floats, by_u: Floats, by_v: Floats) -> np.ndarray:
    """Where Su x Sv has no direction. The first axis of each array holds the coordinates."""
    size = np.maximum(np.abs(by_u), np.abs(by_v)).max(axis=0)
    return np.abs(normal).max(axis=0) <= SINGULAR * size * size


def limit_normals(surfaces: Batch, index: Indices, at: Floats, inward: Floats) -> Floats:
    """Shape (3, M): the direction that Su x Sv takes on leaving singular points `at`, (2, M).

    Along a collapsed side the product grows in proportion to the step away from it, so its limit
    is its derivative across that side, signed by `inward`.
    """
    _, u, v, uu, uv, vv = surfaces.evaluate(index, [at[:1], at[1:]], 2)[:, :, 0]
    by_u, by_v = cross(uu, v) + cross(u, uv), cross(uv, v) + cross(u, vv)
    signs = np.where(inward < 0, -1.0, 1.0)
    across_u = np.abs(by_u).max(axis=0) > np.abs(by_v).max(axis=0)
    return np.where(across_u, signs[0] * by_u, signs[1] * by_v)
