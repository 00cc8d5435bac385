"""In a file, as in OCCT, an offset of an offset is one offset by their sum."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ...geometry import Curve, OffsetCurve, OffsetSurface, Surface, TrimmedCurve, TrimmedSurface


def offset_curve(basis: Curve, distance: float, direction: ArrayLike | None) -> OffsetCurve:
    outer, inner = OffsetCurve(basis, distance, direction), basis.untrimmed
    if not isinstance(inner, OffsetCurve):
        return outer
    core = inner.basis if inner is basis else TrimmedCurve(inner.basis, *basis.domain)
    if outer.direction is None or inner.direction is None:
        return OffsetCurve(core, distance + inner.distance)
    with np.errstate(over="ignore"):
        step = outer.direction * distance + inner.direction * inner.distance
    sign = math.copysign(1.0, distance)
    return OffsetCurve(core, sign * math.hypot(*step), sign * step if step.any() else direction)


def offset_surface(basis: Surface, distance: float) -> OffsetSurface:
    inner = basis.untrimmed
    if not isinstance(inner, OffsetSurface):
        return OffsetSurface(basis, distance)
    core = inner.basis if inner is basis else TrimmedSurface(inner.basis, *basis.domain)
    return OffsetSurface(core, distance + inner.distance)
