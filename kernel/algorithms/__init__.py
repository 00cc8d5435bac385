"""Algorithms on geometry alone. An edge serves wherever a curve does, and a face as a surface."""

from .curvature_extremes import CurvaturePoint, curvature_extremes, curvature_range, inflections
from .extrema import Extremum, extrema, farthest_points, nearest_points
from .interpolation import interpolate, interpolate_bezier
from .joins import Join, continuity, smoothness
from .local_properties import (
    CurveProperties,
    SurfaceProperties,
    curve_properties,
    local_surface_properties,
)
from .projection import Projection, Projections, project_point, project_points

__all__ = [
    "CurvaturePoint",
    "CurveProperties",
    "Extremum",
    "Join",
    "Projection",
    "Projections",
    "SurfaceProperties",
    "continuity",
    "curvature_extremes",
    "curvature_range",
    "curve_properties",
    "extrema",
    "farthest_points",
    "inflections",
    "interpolate",
    "interpolate_bezier",
    "local_surface_properties",
    "nearest_points",
    "project_point",
    "project_points",
    "smoothness",
]
