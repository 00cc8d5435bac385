"""Algorithms on geometry alone. An edge serves wherever a curve does, and a face as a surface."""

from .interpolation import interpolate, interpolate_bezier
from .projection import Projection, Projections, project_point, project_points

__all__ = [
    "Projection",
    "Projections",
    "interpolate",
    "interpolate_bezier",
    "project_point",
    "project_points",
]
