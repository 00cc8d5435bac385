"""Surfaces made from another surface: trimmed, offset and placed."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import cast

import numpy as np

from ..arrays import Floats, Indices, as_number
from ..errors import GeometryError
from .batch import Stack
from .derived_curves import BasisStack, PlacedStack, scaled_parameter, trimmed_period, trimmed_range
from .elementary_surfaces import Meridian, RoundStack, RoundSurface
from .frame import Frame
from .leibniz import cross, derived, normalized, product, terms
from .surface import Range, Surface, is_singular, limit_normals, require_surface
from .transform import Transform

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
    """`basis` moved by `distance` along its unit normal."""

    __slots__ = ("distance",)
    kind = "offset"

    def __init__(self, basis: Surface, distance: float) -> None:
        super().__init__(basis)
        self.distance = as_number(distance, "an offset's distance")

    @property
    def nominal_degree(self) -> int:
        return self.basis.nominal_degree + 2

    def transformed(self, transform: Transform) -> OffsetSurface:
        distance = self.distance * (-transform.scale if transform.mirrors else transform.scale)
        return OffsetSurface(self.basis.transformed(transform), distance)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        round_basis = isinstance(self.basis.untrimmed, RoundSurface)
        return _RoundOffsets if round_basis else _Offsets, None


class PlacedSurface(_DerivedSurface):
    """The image of `basis` under `transform`, at the basis's own parameters.

    A face under a scaling location gives its surface in this form, so that its pcurves still hold.
    """

    __slots__ = ("kind", "transform")

    def __init__(self, basis: Surface, transform: Transform) -> None:
        super().__init__(basis)
        transform.require_dimension(3)
        self.transform, self.kind = transform, basis.untrimmed.kind

    @property
    def matrix(self) -> Floats:
        return self.transform.matrix

    def transformed(self, transform: Transform) -> Surface:
        return place_surface(self.basis, transform @ self.transform)

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        return 1.0, 1.0

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return PlacedStack, None


def place_surface(surface: Surface, transform: Transform) -> Surface:
    """The image of a surface at unchanged parameters: of the same class wherever that can be."""
    if surface.parameter_scales(transform) == (1, 1):
        return surface.transformed(transform)
    return PlacedSurface(surface, transform)


class _RoundOffset:
    """An offset cylinder, cone, sphere or torus is one too, through poles and past the apex."""

    def __init__(self, surface: OffsetSurface) -> None:
        self._basis = cast(RoundSurface, surface.basis.untrimmed)
        self.frame: Frame = self._basis.frame
        self._outward = surface.distance if self.frame.right_handed else -surface.distance

    def meridian(self) -> Meridian:
        return self._basis.meridian(self._outward)


class _RoundOffsets(RoundStack):
    def __init__(self, members: Sequence[OffsetSurface]) -> None:
        super().__init__(cast(list[RoundSurface], [_RoundOffset(member) for member in members]))


class _Offsets(BasisStack):
    def __init__(self, members: Sequence[OffsetSurface]) -> None:
        super().__init__(members)
        self._distances = np.array([surface.distance for surface in members])
        self._middles = np.array([surface.domain for surface in members]).mean(axis=2).T

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        listed = terms(order, 2)
        jet = self._bases.evaluate(index, at, order + 1)
        normal = _normal_jet(jet, order)
        rows, columns = np.nonzero(is_singular(normal[0], jet[1], jet[2]))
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
        return jet[: len(listed)] + self._distances[index] * normal


def _normal_jet(jet: Floats, order: int) -> Floats:
    by_u, by_v = derived(jet, order, 2, (1, 0)), derived(jet, order, 2, (0, 1))
    return product(by_u, by_v, terms(order, 2), cross)
