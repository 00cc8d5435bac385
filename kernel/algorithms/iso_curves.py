"""The curves of a surface along which u or v is constant (`Geom_Surface::UIso`, `VIso`)."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, as_number, lengths
from ..errors import GeometryError
from ..geometry import (
    BSplineCurve,
    BSplineSurface,
    Circle,
    Curve,
    CurveOnSurface,
    ExtrusionSurface,
    Frame,
    Line,
    OffsetSurface,
    PlacedSurface,
    Plane,
    RevolutionSurface,
    Surface,
    Transform,
    TrimmedCurve,
)
from ..geometry.curves.derived import place_curve
from ..geometry.surfaces.elementary import RoundSurface
from ..precision import PARAMETRIC_CONFUSION
from .operands import SurfaceLike, surface_of


def iso_curve(surface: SurfaceLike, u: float | None = None, v: float | None = None) -> Curve:
    """The 3D curve at one `u`, whose parameter is v; or at one `v`, whose parameter is u.

    It is a line, a circle, a B-spline or the swept curve wherever the surface allows, and
    otherwise a `CurveOnSurface`. At a pole it is a circle of no radius. A face gives the rectangle
    of its surface that holds it; `iso_curves` keeps to its wires.

    >>> from kernel import Frame, Torus
    >>> ring = Torus(Frame(), 5, 2)
    >>> iso_curve(ring, v=0).radius, iso_curve(ring, u=0).radius
    (7.0, 2.0)
    """
    surface = surface_of(surface)
    at = [as_number(t, name) for name, t in (("u", u), ("v", v)) if t is not None]
    if len(at) != 1:
        raise GeometryError("give either u or v, the parameter that is constant along the curve")
    fixed = 0 if v is None else 1
    low, high = surface.domain[fixed]
    if max(low - at[0], at[0] - high) > PARAMETRIC_CONFUSION and not surface.periods[fixed]:
        raise GeometryError(
            f"{'uv'[fixed]} is {at[0]:g}, outside the surface's range of {low:g} to {high:g}"
        )
    curve, ends = _whole(surface.untrimmed, fixed, at[0]), surface.domain[1 - fixed]
    return curve if curve.domain == ends else TrimmedCurve(curve, *ends, extend=True)


def _whole(surface: Surface, fixed: int, at: float) -> Curve:
    if isinstance(surface, PlacedSurface):
        return place_curve(_whole(surface.basis.untrimmed, fixed, at), surface.transform)
    if isinstance(surface, OffsetSurface) and surface.equivalent:
        return _whole(surface.equivalent, fixed, at)
    if isinstance(surface, BSplineSurface):
        return _of_spline(surface, fixed, at)
    if isinstance(surface, ExtrusionSurface) and fixed:
        return surface.basis.transformed(Transform.translation(at * surface.direction))
    if isinstance(surface, RevolutionSurface) and not fixed:
        return surface.basis.transformed(Transform.rotation(surface.origin, at, surface.direction))
    path = CurveOnSurface(Line(np.eye(2)[fixed] * at, np.eye(2)[1 - fixed]), surface)
    if not isinstance(surface, Plane | RoundSurface | ExtrusionSurface | RevolutionSurface):
        return path
    point, tangent, bend = path.derivatives(0.0, 2)
    if isinstance(surface, Plane) or not (fixed or bend.any()):
        return Line(point, tangent)
    if (radius := float(lengths(bend))) > 1e-100:
        return Circle(Frame(point + bend, np.cross(tangent, bend), -bend), radius)
    return Circle(Frame(point), 0.0)


def _of_spline(surface: BSplineSurface, fixed: int, at: float) -> BSplineCurve:
    """Each row of weighted poles across the curve is a spline, whose point is one of its poles."""
    across, along = surface.knot_vectors[fixed], surface.knot_vectors[1 - fixed]

    def blended(net: Floats) -> Floats:
        rows = np.moveaxis(net, 1 - fixed, 0)
        return np.array([BSplineCurve.of(row, None, across).value(at) for row in rows])

    if surface.weights is None:
        poles, weights = blended(surface.poles), None
    else:
        weights = blended(np.stack([surface.weights] * 2, axis=-1))[:, 0]
        poles = blended(surface.poles * surface.weights[..., None]) / weights[:, None]
    return BSplineCurve(
        poles, along.values, along.multiplicities, along.degree, weights, along.periodic
    )
