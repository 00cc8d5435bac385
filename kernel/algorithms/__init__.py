"""Algorithms on geometry alone: B-splines, curvature and length, distances, fitting, pcurves.
An edge serves wherever a curve does, and a face as a surface."""

from .bspline.concatenation import join_curves, join_patches
from .bspline.conversion import to_bspline
from .bspline.splitting import (
    insert_knots,
    raise_degree,
    split_at_continuity,
    split_parameters,
    to_beziers,
)
from .differential.arc_length import Samples, arc_length, point_at_length
from .differential.continuity import Join, continuity, smoothness
from .differential.curvature_extremes import (
    CurvaturePoint,
    curvature_extremes,
    curvature_range,
    inflections,
)
from .differential.local_properties import (
    CurveProperties,
    SurfaceProperties,
    curve_properties,
    local_surface_properties,
)
from .differential.sampling import sample_by_chord, sample_by_deflection, sample_by_length
from .distance.extrema import Extremum, extrema, farthest_points, nearest_points
from .distance.point_projection import Projection, Projections, project_point, project_points
from .fitting.approximation import approximate, approximate_rows
from .fitting.interpolation import interpolate, interpolate_bezier
from .fitting.smoothing import smooth
from .fitting.surface_fitting import approximate_surface, interpolate_surface
from .iso_curves import iso_curve
from .point_sets import PointSet, classify_points

__all__ = [
    "CurvaturePoint",
    "CurveProperties",
    "Extremum",
    "Join",
    "PointSet",
    "Projection",
    "Projections",
    "Samples",
    "SurfaceProperties",
    "approximate",
    "approximate_rows",
    "approximate_surface",
    "arc_length",
    "classify_points",
    "continuity",
    "curvature_extremes",
    "curvature_range",
    "curve_properties",
    "inflections",
    "insert_knots",
    "interpolate",
    "interpolate_bezier",
    "interpolate_surface",
    "iso_curve",
    "join_curves",
    "join_patches",
    "local_surface_properties",
    "point_at_length",
    "project_point",
    "project_points",
    "raise_degree",
    "sample_by_chord",
    "sample_by_deflection",
    "sample_by_length",
    "smooth",
    "smoothness",
    "split_at_continuity",
    "split_parameters",
    "to_beziers",
    "to_bspline",
]
