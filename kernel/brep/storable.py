"""Converts geometry that BREP has no record for: exactly where possible, or within tolerance.

Every form keeps the points at the same parameters, so ranges and pcurves still hold.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Floats
from ..geometry.curves.conics import Conic, Line, Parabola
from ..geometry.curves.curve import Curve
from ..geometry.curves.derived import OffsetCurve, PlacedCurve, TrimmedCurve
from ..geometry.curves.on_surface import CurveOnSurface
from ..geometry.curves.plane_projection import ProjectedCurve, project_to_plane
from ..geometry.curves.splines import BSplineCurve
from ..geometry.surfaces.derived import OffsetSurface, PlacedSurface, TrimmedSurface
from ..geometry.surfaces.elementary import ElementarySurface, Plane
from ..geometry.surfaces.splines import BSplineSurface
from ..geometry.surfaces.surface import UNBOUNDED, Range, Surface
from ..geometry.surfaces.swept import ExtrusionSurface, RevolutionSurface
from ..geometry.transform import Transform
from ..geometry.vectors import scaled
from ..precision import PARAMETRIC_CONFUSION, is_infinite
from ..topology.records import EdgeRecord
from ..topology.representations import PcurveRepresentation
from ..topology.shapes import placed_curve
from .errors import WriteError
from .tables.offsets import offset_curve, offset_surface

ROUNDING = 1e-12
"""Two forms whose points differ by less than this share of their size are one."""

SAMPLES = 23
"""The parameters, each way, at which two forms are compared."""


def unscaled(geometry: Any) -> tuple[Any, Transform | None]:
    """A surface, or a curve that one turns, apart from its scale, which a location can carry."""
    if not hasattr(geometry, "basis") or isinstance(geometry, ExtrusionSurface | ProjectedCurve):
        return geometry, None
    basis, move = unscaled(geometry.basis)
    if isinstance(geometry, PlacedCurve | PlacedSurface):
        move = geometry.transform @ move if move else geometry.transform
        return (basis.transformed(move), None) if move.scale == 1 else (basis, move)
    if move is None:
        return geometry, None
    if isinstance(geometry, TrimmedCurve):
        return TrimmedCurve(basis, *geometry.domain, extend=True), move
    if isinstance(geometry, TrimmedSurface):
        return TrimmedSurface(basis, *geometry.domain, extend=True), move
    back, sign = move.inverted(), -1.0 if move.mirrors else 1.0
    if isinstance(geometry, OffsetSurface):
        return OffsetSurface(basis, sign * geometry.distance * back.scale), move
    direction = back.turn_direction(tuple(geometry.direction))
    if isinstance(geometry, OffsetCurve):
        return OffsetCurve(basis, sign * geometry.distance * back.scale, direction), move
    return RevolutionSurface(basis, back.apply(geometry.origin), scaled(direction, sign)), move


def storable_curve(curve: Curve, span: Range = UNBOUNDED) -> Curve:
    """The curve in a form that files hold, and that is the same over `span` at least."""
    if isinstance(curve, Line | Conic | BSplineCurve):
        return curve
    if isinstance(curve, TrimmedCurve):
        wanted = curve.domain if any(map(is_infinite, span)) else (*span, *curve.domain)
        basis = storable_curve(curve.basis, (min(wanted), max(wanted)))
        # OCCT drops or shortens a curve whose trim leaves it. The edge's range does the same job.
        if not _lies_in(curve.domain, basis.domain, basis.period):
            return basis
        return curve if basis is curve.basis else TrimmedCurve(basis, *curve.domain)
    if isinstance(curve, OffsetCurve):
        basis = storable_curve(curve.basis, span)
        joined = offset_curve(basis, curve.distance, curve.direction)
        if joined.basis is not basis:
            t = _samples(curve.domain if any(map(is_infinite, span)) else span)
            _require_same(joined.value(t), curve.value(t))
        return joined
    if isinstance(curve, PlacedCurve) and curve.basis.parameter_scale(curve.transform) == 1:
        return storable_curve(storable_curve(curve.basis, span).transformed(curve.transform), span)
    if isinstance(curve, PlacedCurve | ProjectedCurve):
        return _affine_image(curve, span)
    way_out = "put kernel.to_bspline of it in its place"
    if isinstance(curve, CurveOnSurface):
        way_out = "give the edge a pcurve on the surface, and a 3D curve by kernel.add_curve"
    raise WriteError(f"BREP has no record for a {curve.kind}; {way_out}")


def _affine_image(curve: PlacedCurve | ProjectedCurve, span: Range) -> Curve:
    span = curve.domain if any(map(is_infinite, span)) else span
    basis = storable_curve(curve.basis, span).untrimmed
    if isinstance(basis, BSplineCurve):
        return basis.with_poles(basis.poles @ curve.matrix[:, :-1].T + curve.matrix[:, -1])
    how = "projected" if isinstance(curve, ProjectedCurve) else "scaled"
    first, last = sorted(span)
    if not isinstance(basis, Line | Parabola) or any(map(is_infinite, span)) or first == last:
        unbounded = "n unbounded," if isinstance(basis, Line | Parabola) else ""
        raise WriteError(
            f"BREP has no record for a{unbounded} {how} {basis.kind}; put a B-spline in its place"
        )
    poles = list(curve.value([first, last]))
    if isinstance(basis, Parabola):
        poles.insert(1, poles[0] + curve.derivative(first) * (last - first) / 2)
    return BSplineCurve(poles, (first, last), [len(poles)] * 2, len(poles) - 1)


def storable_surface(surface: Surface) -> Surface:
    """The surface in a form that files hold. A trim that leaves its basis is widened or cut."""
    if isinstance(surface, ElementarySurface | BSplineSurface):
        return surface
    if isinstance(surface, ExtrusionSurface):
        return ExtrusionSurface(storable_curve(surface.basis), surface.direction)
    if isinstance(surface, RevolutionSurface):
        return RevolutionSurface(storable_curve(surface.basis), surface.origin, surface.direction)
    if isinstance(surface, TrimmedSurface):
        basis = storable_surface(surface.basis)
        u, v = (
            trim if _lies_in(trim, whole, period) else whole
            for trim, whole, period in zip(surface.domain, basis.domain, basis.periods, strict=True)
        )
        return TrimmedSurface(basis, u, v)
    if isinstance(surface, OffsetSurface):
        basis = storable_surface(surface.basis)
        joined = offset_surface(basis, surface.distance)
        if joined.basis is not basis:
            at = np.meshgrid(*map(_samples, surface.domain))
            _require_same(joined.value(*at), surface.value(*at))
        return joined
    if isinstance(surface, PlacedSurface) and surface.transform.scale == 1:
        return storable_surface(storable_surface(surface.basis).transformed(surface.transform))
    raise WriteError(
        f"BREP has no record for a surface of the class {type(surface).__name__}; put "
        "kernel.to_bspline of it in its place"
    )


def is_implied(edge: EdgeRecord, item: PcurveRepresentation) -> bool:
    """Whether a pcurve is the projection that every reader makes where a plane has none."""
    found, plane = edge.find_curve(), item.surface.untrimmed
    if not found or not isinstance(plane, Plane) or item.reversed_pcurve:
        return False
    curve = placed_curve(found.curve, found.location.relative_to(item.location))
    t = _samples((item.first, item.last))
    same = _are_same(project_to_plane(curve, plane).value(t), item.pcurve.value(t))
    return same and (found.first, found.last) == (item.first, item.last)


def _lies_in(trim: Range, domain: Range, period: float | None) -> bool:
    if period:
        return trim[1] - trim[0] <= period + PARAMETRIC_CONFUSION
    return max(domain[0] - trim[0], trim[1] - domain[1]) <= PARAMETRIC_CONFUSION


def _samples(span: Range) -> Floats:
    first, last = span
    if is_infinite(first):
        first = -1.0 if is_infinite(last) else last - 2
    return np.linspace(first, first + 2 if is_infinite(last) else last, SAMPLES + 2)[1:-1]


def _are_same(points: Floats, others: Floats) -> bool:
    return bool(np.abs(points - others).max() <= ROUNDING * max(1.0, np.abs(points).max()))


def _require_same(joined: Floats, nested: Floats) -> None:
    if not _are_same(joined, nested):
        raise WriteError(
            "BREP holds an offset of an offset only as one offset by their sum, and this one is "
            "not the same as that; put a B-spline in place of the inner offset"
        )
