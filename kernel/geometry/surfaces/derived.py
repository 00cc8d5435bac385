"""Surfaces made from another: trimmed, offset (`Geom_OffsetSurface`) and placed."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import cast

import numpy as np

from ...arrays import Floats, Indices, as_number
from ...errors import GeometryError, require
from ..curves.derived import (
    BasisStack,
    PlacedStack,
    scaled_parameter,
    trimmed_period,
    trimmed_range,
)
from ..evaluation.batch import Batch, Stack
from ..evaluation.divisors import normal_halvings
from ..evaluation.leibniz import cross, derived, normalized, product, terms
from ..transform import Transform
from .elementary import RoundStack, RoundSurface
from .surface import Range, Surface, is_singular, limit_normals, require_surface

BESIDE_POLE = 1e-5
"""How far from a pole, in parameter, the normal's derivatives are taken: at it they are 0/0."""


class _DerivedSurface(Surface):
    __slots__ = ("basis",)

    def __init__(self, basis: Surface) -> None:
        self.basis = require_surface(basis)

    @property
    def domain(self) -> tuple[Range, Range]:
        return self.basis.domain

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return self.basis.periods

    @property
    def nominal_degree(self) -> int:
        return self.basis.nominal_degree

    @property
    def piecewise(self) -> bool:
        return self.basis.piecewise

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        return self.basis.parameter_scales(transform)


class TrimmedSurface(_DerivedSurface):
    """The part of `basis` over a rectangle of parameters.

    With `extend`, the ranges may leave the basis's domain or period, as a face's often do.
    """

    __slots__ = ("_domain",)
    kind = "trimmed"

    def __init__(
        self, basis: Surface, u_range: Range, v_range: Range, extend: bool = False
    ) -> None:
        super().__init__(require_surface(basis).untrimmed)
        try:
            (u0, u1), (v0, v1) = u_range, v_range
        except (TypeError, ValueError):
            raise GeometryError("a trim's u range and v range are (first, last) each") from None
        domain, periods = self.basis.domain, self.basis.periods
        self._domain = (
            trimmed_range(u0, u1, domain[0], periods[0], extend),
            trimmed_range(v0, v1, domain[1], periods[1], extend),
        )

    @property
    def domain(self) -> tuple[Range, Range]:
        return self._domain

    @property
    def periods(self) -> tuple[float | None, float | None]:
        (u, v), periods = self._domain, self.basis.periods
        return trimmed_period(*u, periods[0]), trimmed_period(*v, periods[1])

    @property
    def untrimmed(self) -> Surface:
        return self.basis

    def transformed(self, transform: Transform) -> TrimmedSurface:
        u, v = (
            (scaled_parameter(first, factor), scaled_parameter(last, factor))
            for (first, last), factor in zip(
                self._domain, self.parameter_scales(transform), strict=True
            )
        )
        return TrimmedSurface(self.basis.transformed(transform), u, v, extend=True)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return self.basis._stacking()


class OffsetSurface(_DerivedSurface):
    """`basis` moved by `distance` along its unit normal.

    As in OCCT's `Geom_OffsetSurface`, an offset of an offset is one offset by their sum, and most
    offsets of a cylinder, cone, sphere or torus are evaluated as an `equivalent` of that kind.
    """

    __slots__ = ("_core", "_total", "distance", "equivalent")
    _core: Surface
    _total: float
    equivalent: RoundSurface | None
    kind = "offset"

    def __init__(self, basis: Surface, distance: float) -> None:
        super().__init__(basis)
        self.distance = as_number(distance, "an offset's distance")
        self._core, self._total = basis.untrimmed, self.distance
        if isinstance(inner := self._core, OffsetSurface):
            self._core, self._total = inner._core, inner._total + self.distance
        self.equivalent = None
        if isinstance(core := self._core, RoundSurface):
            outward = self._total if core.frame.right_handed else -self._total
            self.equivalent = core.offset(outward) if outward else core

    @property
    def nominal_degree(self) -> int:
        return self.basis.nominal_degree + 2

    def transformed(self, transform: Transform) -> OffsetSurface:
        require(transform, Transform, "transform")
        distance = self.distance * (-transform.scale if transform.mirrors else transform.scale)
        return OffsetSurface(self.basis.transformed(transform), distance)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _RoundOffsets if self.equivalent else _Offsets, None


class PlacedSurface(_DerivedSurface):
    """The image of `basis` under `transform`, at the basis's own parameters.

    A face under a scaling location gives its surface in this form, so that its pcurves still hold.
    """

    __slots__ = ("kind", "transform")

    def __init__(self, basis: Surface, transform: Transform) -> None:
        require(transform, Transform, "transform")
        super().__init__(basis)
        transform.require_dimension(3)
        self.transform, self.kind = transform, basis.untrimmed.kind

    @property
    def matrix(self) -> Floats:
        """The matrix of `transform`."""
        return self.transform.matrix

    def transformed(self, transform: Transform) -> Surface:
        require(transform, Transform, "transform")
        return place_surface(self.basis, transform @ self.transform)

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        require(transform, Transform, "transform")
        return 1.0, 1.0

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return PlacedStack, None


def place_surface(surface: Surface, transform: Transform) -> Surface:
    """The image of a surface at unchanged parameters: of the same class wherever that can be."""
    if surface.parameter_scales(transform) == (1, 1):
        return surface.transformed(transform)
    return PlacedSurface(surface, transform)


class _RoundOffsets(RoundStack):
    def __init__(self, members: Sequence[OffsetSurface]) -> None:
        super().__init__(cast(list[RoundSurface], [member.equivalent for member in members]))


class _Offsets(BasisStack):
    def __init__(self, members: Sequence[OffsetSurface]) -> None:
        self._bases = Batch([surface._core for surface in members])
        self._distances = np.array([surface._total for surface in members])
        self._middles = np.array([surface.domain for surface in members]).mean(axis=2).T
        self.abrupt = np.ones(len(members), dtype=bool)

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        _, by_u, by_v = self._bases.evaluate(index, at, 1)
        return np.maximum(normal_halvings(cross(by_u, by_v)), self._bases.halvings(index, at))

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        listed = terms(order, 2)
        derivatives = self._bases.evaluate(index, at, order + 1)
        normal = _normal_jet(derivatives, order)
        rows, columns = np.nonzero(is_singular(normal[0], derivatives[1], derivatives[2]))
        normal = normalized(normal, listed)
        if len(rows):
            poles, which = np.array([at[0][rows, columns], at[1][rows, columns]]), index[columns]
            inward = self._middles[:, which] - poles
            if order:
                beside = poles + BESIDE_POLE * np.sign(inward)
                nearby = self._bases.evaluate(which, [beside[:1], beside[1:]], order + 1)
                normal[..., rows, columns] = normalized(_normal_jet(nearby, order), listed)[:, :, 0]
            limit = limit_normals(self._bases, which, poles, inward)
            normal[0][:, rows, columns] = limit / np.linalg.norm(limit, axis=0)
        return derivatives[: len(listed)] + self._distances[index] * normal


def _normal_jet(derivatives: Floats, order: int) -> Floats:
    by_u, by_v = derived(derivatives, order, 2, (1, 0)), derived(derivatives, order, 2, (0, 1))
    return product(by_u, by_v, terms(order, 2), cross)
