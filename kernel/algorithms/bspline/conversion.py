"""Any bounded curve or surface as a B-spline (`GeomConvert`)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, lengths
from ...errors import GeometryError, LimitError
from ...geometry.continuity import Continuity
from ...geometry.curves.conics import Circle, Conic, Hyperbola, Line, Parabola
from ...geometry.curves.curve import Curve
from ...geometry.curves.derived import OffsetCurve, PlacedCurve, TrimmedCurve
from ...geometry.curves.on_surface import CurveOnSurface
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.curves.splines import BSplineCurve
from ...geometry.evaluation.pieces import Pieces
from ...geometry.frame import Frame
from ...geometry.surfaces.derived import OffsetSurface, PlacedSurface, TrimmedSurface
from ...geometry.surfaces.elementary import Plane, RoundSurface
from ...geometry.surfaces.splines import BSplineSurface
from ...geometry.surfaces.surface import Range, Surface
from ...geometry.surfaces.swept import ExtrusionSurface, RevolutionSurface
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, millimetres
from ..arguments import as_positive
from ..differential.continuity import ORDERS, break_levels
from ..fitting.piecewise import fit_pieces
from ..operands import CurveLike, Shaped, SurfaceLike, geometry_of, require_bounded, subdivided
from .collocation import fit_poles, greville, knot_vector
from .refinement import Net

LONGEST_ARC = math.pi / 2
"""The longest range of one rational piece of a conic. Longer pieces run more unevenly."""

PATCH_DEGREE = 6
"""The degree of the spline that approximates a surface with no exact form."""

CHECKS_A_SPAN = 11
"""How often each span of it is checked: a count that avoids the interpolation sites."""

MOST_POLES = 250_000
"""The most poles that it may have. More means a fold or a tear, which no spline can follow."""


def to_bspline(geometry: CurveLike | SurfaceLike, tolerance: float = CONFUSION) -> Any:
    """The `BSplineCurve` or `BSplineSurface` of a bounded curve or surface, over the same domain.

    Lines, conics, splines, and elementary and swept surfaces are exact, and periodic where they
    are whole. Round pieces keep their parameters at the knots only. What has no exact form, such
    as an offset spline, is followed within `tolerance` at its own parameters. A face gives the
    rectangle of its surface that holds it.

    >>> from kernel import Circle, Frame
    >>> ring = to_bspline(Circle(Frame(), 2))
    >>> ring.degree, len(ring.poles), ring.periodic
    (2, 8, True)
    """
    return net_of(geometry_of(geometry), as_positive(tolerance, "the tolerance")).spline()


def net_of(geometry: Shaped, tolerance: float = CONFUSION) -> Net:
    require_bounded(geometry, "to make a spline of it")
    if isinstance(geometry, Curve):
        return _curve_net(geometry.untrimmed, geometry.domain, tolerance)
    return _surface_net(geometry.untrimmed, *geometry.domain, tolerance)


def _curve_net(curve: Curve, ends: Range, tolerance: float) -> Net:
    basis = curve.basis.untrimmed if hasattr(curve, "basis") else curve
    if isinstance(curve, BSplineCurve):
        return _part(Net.of(curve), [ends])
    if isinstance(curve, PlacedCurve | ProjectedCurve):
        scale = np.linalg.norm(curve.matrix[:, :-1], 2)
        return _mapped(_curve_net(basis, ends, tolerance / scale), curve.matrix)
    if isinstance(curve, CurveOnSurface) and isinstance(plane := curve.surface.untrimmed, Plane):
        matrix = np.array(plane.frame.vectors)[[1, 2, 0]].T
        return _mapped(_curve_net(curve.pcurve.untrimmed, ends, tolerance), matrix)
    if isinstance(basis, Line):
        return Net.weighted((knot_vector(ends, 1),), curve.value(ends), 1.0)
    if isinstance(curve, Conic):
        return _arcs(curve, curve, ends)
    if isinstance(curve, OffsetCurve) and isinstance(basis, Circle):
        direction = basis.frame.normal if curve.direction is None else curve.direction
        if lengths(np.cross(direction, basis.frame.normal)) <= 1e-14:
            return _arcs(curve, basis, ends)
    return _followed_curve(TrimmedCurve(curve, *ends, extend=True), tolerance)


def _part(net: Net, ranges: list[Range]) -> Net:
    for axis, ends in enumerate(ranges):
        if np.abs(np.subtract(ends, net.knots[axis].domain)).max() > 1e-14 * np.abs(ends).max():
            net = net.segment(axis, *ends)
    return net


def _mapped(net: Net, matrix: Floats) -> Net:
    """Under an affine map of shape (new coordinates, old coordinates + 1)."""
    return net._replace(poles=np.concatenate([net.poles @ matrix.T, net.poles[..., -1:]], axis=-1))


def _arcs(curve: Curve, conic: Conic, ends: Range) -> Net:
    """Quadratic pieces, each with a middle pole where its end tangents meet.

    See Piegl and Tiller, The NURBS Book, chapter 7.
    """
    span = ends[1] - ends[0]
    count = 1 if isinstance(conic, Parabola) else max(1, math.ceil(span / LONGEST_ARC - 1e-9))
    if count > MOST_POLES:
        raise LimitError(f"the range of the {conic.kind} is too long for a spline: {span:g}")
    t = np.linspace(ends[0], ends[1], 2 * count + 1)
    points, weights, half = curve.value(t), np.ones(len(t)), span / count / 2
    if isinstance(conic, Parabola):
        points[1] = 2 * points[1] - (points[0] + points[2]) / 2
    else:
        weights[1::2] = math.cosh(half) if isinstance(conic, Hyperbola) else math.cos(half)
        points[1::2] = conic.frame.origin + (points[1::2] - conic.frame.origin) / weights[1]
    whole = abs(span - (conic.period or math.inf)) <= PARAMETRIC_CONFUSION
    knots = knot_vector(t[::2], 2, 2, periodic=whole)
    return Net.weighted((knots,), points[: knots.pole_count], weights[: knots.pole_count])


def _followed_curve(curve: Curve, tolerance: float) -> Net:
    def sample(owners: Indices, t: Floats) -> tuple[Floats, Floats]:
        values = curve.batch.evaluate(owners, [t])[0]
        return values, np.ones_like(values)

    breaks = curve.breaks()
    pieces = Pieces.between(breaks)
    if fit := fit_pieces(sample, pieces, np.array([tolerance / 5]))[0]:
        fitted, t = fit.curve(slice(None)), subdivided(fit.knots, 16)
        if lengths((fitted.value(t) - curve.value(t)).T).max() <= tolerance:
            return Net.of(fitted)
    raise _cannot_follow(curve.untrimmed, tolerance)


def _cannot_follow(geometry: Shaped, tolerance: float) -> GeometryError:
    return GeometryError(
        f"no spline follows the {geometry.kind} within {millimetres(tolerance)}: it jumps or "
        "folds, or the tolerance is too tight for its size"
    )


def _surface_net(surface: Surface, u: Range, v: Range, tolerance: float) -> Net:
    basis = surface.basis.untrimmed if isinstance(surface, OffsetSurface) else surface
    if isinstance(surface, BSplineSurface):
        return _part(Net.of(surface), [u, v])
    if isinstance(surface, PlacedSurface):
        own = _surface_net(surface.basis.untrimmed, u, v, tolerance / surface.transform.scale)
        return _mapped(own, surface.matrix)
    if isinstance(basis, Plane):
        corners = surface.value(np.array(u)[:, None], v)
        return Net.weighted((knot_vector(u, 1), knot_vector(v, 1)), corners, 1.0)
    plain = surface.equivalent if isinstance(surface, OffsetSurface) else surface
    if isinstance(plain, RoundSurface):
        return _round_net(plain, u, v)
    if isinstance(surface, RevolutionSurface):
        profile = _curve_net(surface.basis.untrimmed, v, tolerance)
        return _revolved(profile, surface.origin, surface.direction, u)
    if isinstance(surface, ExtrusionSurface):
        profile = _curve_net(surface.basis.untrimmed, u, tolerance)
        points = profile.points[:, None] + np.outer(v, surface.direction)
        return Net.weighted((*profile.knots, knot_vector(v, 1)), points, profile.poles[:, -1:])
    return _followed_surface(TrimmedSurface(surface, u, v, extend=True), tolerance)


def _unit_arc(ends: Range) -> Net:
    circle = Circle(Frame((0.0, 0.0)), 1.0)
    return _arcs(circle, circle, ends)


def _round_net(surface: RoundSurface, u: Range, v: Range) -> Net:
    origin, x, y, z = np.array(surface.frame.vectors)
    radius, height, flare, rise, bulge = surface.meridian()
    if flare or rise:
        line = Net.weighted((knot_vector(v, 1),), np.array(v)[:, None], 1.0)
        section = _mapped(line, np.array([[flare, radius], [rise, height]]))
    else:
        section = _mapped(_unit_arc(v), np.array([[bulge, 0, radius], [0, bulge, height]]))
    return _revolved(_mapped(section, np.array([x, z, origin]).T), origin, np.cross(x, y), u)


def _revolved(profile: Net, origin: Floats, axis: Floats, angles: Range) -> Net:
    turn = _unit_arc(angles)
    feet = origin + np.outer((profile.points - origin) @ axis, axis)
    spokes = profile.points - feet
    points = feet + np.einsum("ia,ajc->ijc", turn.points, [spokes, np.cross(axis, spokes)])
    weights = np.outer(turn.poles[:, -1], profile.poles[:, -1])
    return Net.weighted((*turn.knots, *profile.knots), points, weights)


def _followed_surface(surface: Surface, tolerance: float) -> Net:
    """Interpolation on a grid, whose lines are halved where it errs most."""
    creases = [break_levels(surface, axis, parametric=True) for axis in (0, 1)]
    breaks = [surface.breaks(axis) for axis in (0, 1)]
    while True:
        knots = []
        for own, (at, levels) in zip(breaks, creases, strict=True):
            counts = np.ones(len(own), dtype=int)
            for t, level in zip(at, levels, strict=True):
                order = ORDERS[level] if level < Continuity.CN else PATCH_DEGREE - 1
                counts[own.searchsorted(t)] = PATCH_DEGREE - order
            knots.append(knot_vector(own, PATCH_DEGREE, counts))
        if knots[0].pole_count * knots[1].pole_count > MOST_POLES:
            raise _cannot_follow(surface.untrimmed, tolerance)
        sites, checks = (
            [greville(own) for own in knots],
            [subdivided(own, CHECKS_A_SPAN) for own in breaks],
        )
        poles = surface.value(sites[0][:, None], sites[1])
        if not np.isfinite(poles).all():
            raise _cannot_follow(surface.untrimmed, tolerance)
        for axis in (0, 1):
            poles = fit_poles(knots[axis], sites[axis], poles).swapaxes(0, 1)
        net = Net.weighted(tuple(knots), poles, 1.0)
        fitted: Any = net.spline()
        # On a line of sites only the other direction errs, which tells the two apart.
        errors = []
        for grid in ((checks[0][:, None], sites[1]), (sites[0], checks[1][:, None])):
            gaps = lengths((fitted.value(*grid) - surface.value(*grid)).T).max(axis=0)
            errors.append(
                np.nan_to_num(gaps[:-1], nan=np.inf).reshape(-1, CHECKS_A_SPAN).max(axis=1)
            )
        worst = max(own.max() for own in errors)
        if worst <= tolerance / 4:
            return net
        for axis, own in enumerate(errors):
            coarse = own > max(tolerance / 4, worst / 100)
            if (np.diff(breaks[axis])[coarse] < PARAMETRIC_CONFUSION * 100).any():
                raise _cannot_follow(surface.untrimmed, tolerance)
            breaks[axis] = np.union1d(breaks[axis], subdivided(breaks[axis], 2)[1::2][coarse])
