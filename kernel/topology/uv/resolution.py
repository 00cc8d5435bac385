"""The parameter step that a millimetre spans at least (`GeomAdaptor_Surface::UResolution`)."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ...arrays import Floats
from ...geometry import Surface
from ...geometry.evaluation.knots import KnotVector

UNKNOWN = 0.01
"""OCCT's guess where it has no formula: a parameter is a hundred times finer than space."""


@lru_cache(maxsize=1)
def resolution(surface: Surface) -> tuple[float, float]:
    """In u and in v."""
    whole: Any = surface.untrimmed
    kind = whole.kind
    if hasattr(whole, "knot_vectors"):
        by_u, by_v = whole.knot_vectors
        in_u, in_v = _of_spline(whole.poles, by_u), _of_spline(whole.poles.swapaxes(0, 1), by_v)
        # A step in u and one in v may add up, so OCCT allows each a little less.
        return in_u / math.sqrt(2), in_v / math.sqrt(2)
    if kind == "extrusion":
        return _of_curve(whole.basis), 1.0
    if kind == "revolution":
        return UNKNOWN, _of_curve(whole.basis)
    if hasattr(whole, "basis"):
        return resolution(whole.basis)
    if kind in ("cylinder", "sphere"):
        return _over(whole.radius), 1.0 if kind == "cylinder" else _over(whole.radius)
    if kind == "torus":
        return _over(whole.major_radius + whole.minor_radius), _over(whole.minor_radius)
    return 1.0 if kind == "plane" else UNKNOWN, 1.0


def _over(speed: float) -> float:
    return 1 / speed if speed > 0 else 0.0


def _of_curve(curve: Any) -> float:
    whole = curve.untrimmed
    if hasattr(whole, "knot_vector"):
        return _of_spline(whole.poles, whole.knot_vector)
    if whole.kind in ("circle", "ellipse"):
        return _over(whole.sizes[0])
    return 1.0 if whole.kind == "line" else UNKNOWN


def _of_spline(poles: Floats, knots: KnotVector) -> float:
    """From the poles of the derivative, which bound the speed."""
    flat, order = knots.unrolled()
    degree = knots.degree
    steps = np.abs(np.diff(poles[order], axis=0)).sum(axis=-1).reshape(len(order) - 1, -1)
    spans = flat[degree + 1 : degree + len(order)] - flat[1 : len(order)]
    return _over(degree * float((steps.max(axis=1)[spans > 0] / spans[spans > 0]).max()))
