"""Whether curves and surfaces close, and the steps in u and v that lead back to one point."""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Floats
from ..geometry import Curve, Surface
from ..precision import CONFUSION, is_infinite
from .operands import Shaped, ranges_of

SAMPLES = np.array([0.0, 0.21, 0.47, 0.83, 1.0])
"""Shares of a stretch of parameters at which a surface is tried for closure or collapse."""


def closures(surface: Surface, tolerance: float = CONFUSION) -> Floats:
    """The period, or the width between two borders that meet; 0 where the surface is open."""
    steps = np.zeros(2)
    domain = np.array([(0.0, 1.0) if any(map(is_infinite, r)) else r for r in surface.domain])
    for axis, period in enumerate(surface.untrimmed.periods):
        across = domain[1 - axis, 0] + SAMPLES * np.ptp(domain[1 - axis])
        at = (domain[axis][:, None], across) if axis == 0 else (across, domain[axis][:, None])
        if period or np.abs(np.subtract(*surface.value(*at))).max() <= tolerance:
            steps[axis] = period or np.ptp(domain[axis])
    return steps


def closed_ends(shape: Shaped) -> list[bool]:
    """For each parameter, whether both ends of its range give the same points."""
    if isinstance(shape, Curve):
        return [bool(shape.period) or shape.is_closed]
    widths = np.diff(ranges_of(shape))[:, 0]
    return (np.abs(closures(shape) - widths) <= CONFUSION * widths).tolist()


def whole_steps(offset: Floats, steps: Floats) -> Floats:
    """The nearest that whole steps come to `offset`."""
    return np.round(offset / np.where(steps > 0, steps, math.inf)) * steps
