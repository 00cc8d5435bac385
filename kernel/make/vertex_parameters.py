"""The parameter at which a curve comes nearest to a vertex."""

from __future__ import annotations

from .. import algorithms
from ..arrays import Floats
from ..geometry.curve import Curve


def nearest_parameter(curve: Curve, point: Floats) -> tuple[float, Floats]:
    """The parameter, and the curve's point there."""
    found = algorithms.project_point(point, curve)[0]
    return found.parameter, found.point
