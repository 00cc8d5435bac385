"""Exact pcurves: on planes, and along iso-curves of analytic surfaces (`ProjLib`)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from ...geometry.curves.conics import Line
from ...geometry.curves.curve import Curve
from ...geometry.curves.derived import place_curve, require_curve
from ...geometry.curves.on_surface import CurveOnSurface
from ...geometry.curves.plane_projection import project_to_plane
from ...geometry.curves.splines import BSplineCurve
from ...geometry.surfaces.derived import OffsetSurface, PlacedSurface
from ...geometry.surfaces.elementary import Plane, RoundSurface
from ...geometry.surfaces.surface import Surface, require_surface
from ...precision import CONFUSION, is_infinite
from ..distance.closed_forms import candidates
from ..operands import subdivided

ANCHORS = (0.4142, 0.7321)
"""Where in its range a curve is tied to the surface. Poles lie at simple fractions, not here."""

STRETCH = 10.0
"""How much of an unbounded range is compared. Lines and conics that agree there are one."""

SAMPLES_BEYOND_DEGREE = 7
"""A piece is compared at its degree plus this many points: more than two such pieces can share."""

UNIT_SPEED = 1e-6
"""A pcurve whose speed is this near to 1 is tried as a line, which is parametrised by length."""

DUST = 1e-14
"""What rounding leaves of a parameter that is zero."""

ON_SEAM = 1e-7
"""A parameter this near to the end of a period is taken to be at the start of the next."""


def exact_pcurve(
    curve: Curve, first: float, last: float, surface: Surface, tolerance: float = CONFUSION
) -> Curve | None:
    """The 2D curve `p` with `surface(p(t)) = curve(t)` from `first` to `last`, in closed form.

    None if there is none: the curve is further than `tolerance` from the surface, or it is neither
    on a plane nor along an iso-curve of a cylinder, cone, sphere or torus. On a periodic surface
    the pcurve's lowest point lies in the first period.

    >>> from kernel import Circle, Cylinder, Frame
    >>> rim = Circle(Frame((0, 0, 10)), 5)
    >>> exact_pcurve(rim, 0, 3, Cylinder(Frame(), 5)).value([1, 3]).round(9).tolist()
    [[1.0, 10.0], [3.0, 10.0]]
    """
    curve, surface = require_curve(curve, 3).untrimmed, require_surface(surface)
    stretch = finite_stretch(first, last)
    for pcurve in _candidates(curve, stretch, surface, tolerance):
        if sampled_gap(curve, CurveOnSurface(pcurve, surface), *stretch) <= tolerance:
            return pcurve
    return None


def finite_stretch(first: float, last: float) -> tuple[float, float]:
    """The range in rising order, with unbounded ends brought in to where numbers mean something."""
    first, last = sorted((first, last))
    if is_infinite(first):
        first = -STRETCH / 2 if is_infinite(last) else last - STRETCH
    return first, first + STRETCH if is_infinite(last) else last


def piece_samples(first: float, last: float, *curves: Curve) -> Floats:
    """Rising parameters that cover every polynomial piece of the curves, with both ends."""
    breaks = np.unique(np.concatenate([curve.breaks(first, last) for curve in curves]))
    count = max(curve.nominal_degree for curve in curves) + SAMPLES_BEYOND_DEGREE
    return subdivided(breaks, count)


def sampled_gap(curve: Curve, other: Curve, first: float, last: float) -> float:
    """The largest distance between two curves at equal parameters, over `piece_samples`."""
    at = piece_samples(first, last, curve, other)
    with np.errstate(all="ignore"):
        return float(np.linalg.norm(curve.value(at) - other.value(at), axis=-1).max())


def _candidates(
    curve: Curve, stretch: tuple[float, float], surface: Surface, tolerance: float
) -> Iterator[Curve]:
    if isinstance(curve, CurveOnSurface) and curve.surface.untrimmed is surface.untrimmed:
        yield curve.pcurve
    carrier = surface.untrimmed
    if isinstance(carrier, PlacedSurface):
        back = carrier.transform.inverted()
        yield from _candidates(
            place_curve(curve, back), stretch, carrier.basis, tolerance * back.scale
        )
        return
    basis = carrier.basis.untrimmed if isinstance(carrier, OffsetSurface) else carrier
    if isinstance(basis, Plane):
        yield project_to_plane(curve, basis)
    elif isinstance(basis, RoundSurface):
        for share in ANCHORS:
            t = stretch[0] + share * (stretch[1] - stretch[0])
            point = curve.value(t)
            if np.isfinite(point).all():
                # The feet on the basis include those of its offset, and those beyond an apex.
                feet = np.unique(candidates(basis, point[:, None], every=True)[..., 0].T, axis=0)
                gaps = np.linalg.norm(carrier.value(*feet.T) - point, axis=1)
                for uv in feet[gaps <= tolerance]:
                    yield from _iso_curves(curve, stretch, surface, t, uv)


def _iso_curves(
    curve: Curve, stretch: tuple[float, float], surface: Surface, t: float, uv: Floats
) -> Iterator[Curve]:
    """The pcurves through `uv` at `t` along which only one of u and v changes."""
    point, tangent = curve.derivatives(t)
    partials = surface.derivatives(*uv)[1:]
    sizes = np.linalg.norm(partials, axis=1)
    if not (sizes > 0).all():
        return
    moving = int(np.argmax(np.abs(partials @ tangent) / sizes))
    axis, per_length = np.eye(2)[moving], partials[moving] / sizes[moving] ** 2
    speed = float(tangent @ per_length)
    unit_speed = abs(abs(speed) - 1) <= UNIT_SPEED
    velocity = axis * (math.copysign(1.0, speed) if unit_speed else speed)
    ends = uv + np.outer(np.subtract(stretch, t), velocity)
    if (shift := _shift_into_domain(ends, surface)) is not None:
        if unit_speed:
            yield Line(_without_dust(uv + shift - t * velocity), velocity)
        elif stretch[0] < stretch[1]:
            yield BSplineCurve(ends + shift, stretch, (2, 2), 1)
    if isinstance(curve, BSplineCurve):
        # A straight spline along a ruling: its poles lie on the ruling too.
        poles = uv + np.outer((curve.poles - point) @ per_length, axis)
        if (
            shift := _shift_into_domain(curve.with_poles(poles).value(stretch), surface)
        ) is not None:
            yield curve.with_poles(poles + shift)


def _shift_into_domain(ends: Floats, surface: Surface) -> Floats | None:
    """Whole periods that bring two (u, v) into the domain. None if they pass an end or pole."""
    shift, carrier = np.zeros(2), surface.untrimmed
    for axis, period in enumerate(carrier.periods):
        low, high = sorted(ends[:, axis])
        start, end = carrier.domain[axis]
        if period:
            shift[axis] = -period * math.floor((low - surface.domain[axis][0] + ON_SEAM) / period)
        elif max(start - low, high - end) > ON_SEAM:
            return None
    return shift


def _without_dust(uv: Floats) -> Floats:
    """Rounding error beside zero is dropped, so that a seam lies at 0 and not at -1e-16."""
    return np.where(np.abs(uv) < DUST, 0.0, uv)
