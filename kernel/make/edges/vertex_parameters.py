"""The parameter at which a curve comes nearest to a vertex."""

from __future__ import annotations

import math

import numpy as np

from ...algorithms.distance.point_projection import project_points
from ...arrays import Floats
from ...geometry import Curve, CurveOnSurface, Line, TrimmedCurve
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, is_infinite

TURNS = np.array(sorted(range(-8, 9), key=lambda turn: (abs(turn), -turn)))
"""The periods, nearest first, in which an endless pcurve is looked for on a periodic surface."""

NEIGHBOURHOOD = 1.0
"""How far from the parameter found in u and v the nearest point in space is looked for."""


def nearest_parameter(curve: Curve, point: Floats) -> tuple[float, Floats]:
    """The parameter, and the curve's point there."""
    if isinstance(curve, CurveOnSurface) and any(map(is_infinite, curve.domain)):
        t, (low, high) = _through_uv(curve, point), curve.domain
        if math.dist(foot := curve.value(t), point) <= CONFUSION / 100:
            return t, foot
        curve = TrimmedCurve(curve, max(t - NEIGHBOURHOOD, low), min(t + NEIGHBOURHOOD, high))
    found = project_points(point, curve)
    return float(found.parameters), found.points


def hidden_period(curve: Curve) -> float | None:
    """The period in space of a 2D line that runs straight round a periodic surface."""
    if isinstance(curve, CurveOnSurface) and curve.pcurve.kind == "line":
        direction = np.abs(curve.pcurve.derivative(0.0))
        if direction.min() <= PARAMETRIC_CONFUSION:
            return curve.surface.periods[int(direction.argmax())]
    return None


def _through_uv(path: CurveOnSurface, point: Floats) -> float:
    """The parameter as found in u and v: an endless pcurve may wind for ever and never get far."""
    uv = project_points(point, path.surface).uv
    u, v = (TURNS * period if period else [0.0] for period in path.surface.untrimmed.periods)
    places = uv + np.stack(np.meshgrid(u, v), axis=-1).reshape(-1, 2)
    at = project_points(places, path.pcurve).parameters
    if isinstance(line := path.pcurve.untrimmed, Line):
        # However often a line has wound round, its other coordinate tells how far it has come.
        moving = line.direction != 0
        reached = (uv - line.origin)[moving] / line.direction[moving]
        at = np.append(at, np.clip(reached, *path.domain))
    if period := hidden_period(path):
        at = at - period * np.floor((at + PARAMETRIC_CONFUSION) / period)
    gaps = np.nan_to_num(np.linalg.norm(path.value(at) - point, axis=1), nan=np.inf)
    return float(at[np.argmax(gaps <= gaps.min() + CONFUSION / 100)])
