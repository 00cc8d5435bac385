"""Transforms, curves and surfaces: immutable, and evaluated on arrays."""

from .conics import Circle, Ellipse, Hyperbola, Line, Parabola
from .continuity import Continuity
from .curve import Curve
from .curve_on_surface import CurveOnSurface
from .derived_curves import OffsetCurve, PlacedCurve, TrimmedCurve
from .derived_surfaces import OffsetSurface, PlacedSurface, TrimmedSurface
from .elementary_surfaces import Cone, Cylinder, Plane, Sphere, Torus
from .frame import Frame
from .spline_curves import BezierCurve, BSplineCurve
from .spline_surfaces import BezierSurface, BSplineSurface
from .surface import Surface
from .swept_surfaces import ExtrusionSurface, RevolutionSurface
from .transform import Transform

__all__ = [
    "BSplineCurve",
    "BSplineSurface",
    "BezierCurve",
    "BezierSurface",
    "Circle",
    "Cone",
    "Continuity",
    "Curve",
    "CurveOnSurface",
    "Cylinder",
    "Ellipse",
    "ExtrusionSurface",
    "Frame",
    "Hyperbola",
    "Line",
    "OffsetCurve",
    "OffsetSurface",
    "Parabola",
    "PlacedCurve",
    "PlacedSurface",
    "Plane",
    "RevolutionSurface",
    "Sphere",
    "Surface",
    "Torus",
    "Transform",
    "TrimmedCurve",
    "TrimmedSurface",
]
