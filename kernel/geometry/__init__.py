"""Transforms, frames, curves and surfaces (`gp`, `Geom`, `Geom2d`).
All are immutable, and are evaluated on arrays by `evaluation.batch`."""

from .continuity import Continuity
from .curves.conics import Circle, Ellipse, Hyperbola, Line, Parabola
from .curves.curve import Curve
from .curves.derived import OffsetCurve, PlacedCurve, TrimmedCurve
from .curves.on_surface import CurveOnSurface
from .curves.splines import BezierCurve, BSplineCurve
from .evaluation.knots import LARGEST_DEGREE
from .frame import Frame
from .surfaces.derived import OffsetSurface, PlacedSurface, TrimmedSurface
from .surfaces.elementary import Cone, Cylinder, Plane, Sphere, Torus
from .surfaces.splines import BezierSurface, BSplineSurface
from .surfaces.surface import Surface
from .surfaces.swept import ExtrusionSurface, RevolutionSurface
from .transform import Transform
from .vectors import as_vector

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
