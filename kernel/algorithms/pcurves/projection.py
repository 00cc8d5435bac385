"""Projects a 3D curve on a surface to get its pcurve (`ShapeConstruct_ProjectCurveOnSurface`)."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask, as_number
from ...errors import GeometryError
from ...geometry import Curve, Surface
from ...geometry.curves.derived import require_curve
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.evaluation.pieces import Pieces
from ...geometry.surfaces.surface import require_surface
from ...precision import CONFUSION, is_infinite, millimetres
from ..arguments import as_positive
from ..closure import closures, whole_steps
from ..distance.local_projection import project_from_seeds
from ..distance.point_projection import project_points
from ..fitting.piecewise import fit_pieces
from .exact import ON_SEAM, exact_pcurve

LEAST_SEEDS = 64
"""Points projected with no guess. They must lie less than half a turn apart."""

SEEDS_A_PIECE = 3

AT_POLE = 1e-3
"""Where a parameter moves the point this slowly, beside its best, its value means nothing."""

FIT_SHARE = 0.25
"""The share of the tolerance by which a fit may err at its nodes."""

GAP_SHARE = 0.05
"""A curve that is off the surface is followed to this share of its distance."""


def project_curve(
    curve: Curve, first: float, last: float, surface: Surface, tolerance: float = CONFUSION
) -> Curve:
    """The 2D curve `p` for which `surface(p(t))` is the point nearest to `curve(t)`.

    It is exact where `exact_pcurve` finds one, and otherwise a B-spline within `tolerance`. It runs
    on across the seam of a periodic surface, and ends at a pole from the side it came by.

    >>> from kernel import Circle, Frame, Sphere
    >>> ball, ring = Sphere(Frame(), 2), Circle(Frame((0, 0, 0), (0, 1, 1)), 2)
    >>> u, v = project_curve(ring, 0, 6, ball).value(5)
    >>> bool(abs(ball.value(u, v) - ring.value(5)).max() < 1e-7)
    True
    """
    curve, surface = require_curve(curve, 3), require_surface(surface)
    first, last = as_number(first, "the first parameter"), as_number(last, "the last parameter")
    if not first < last:
        raise GeometryError(f"the range from {first:g} to {last:g} is empty: it must rise")
    tolerance = as_positive(tolerance, "the tolerance")
    exact = exact_pcurve(curve, first, last, surface, tolerance)
    if exact is not None and not isinstance(exact, ProjectedCurve):
        return exact
    if is_infinite(first) or is_infinite(last):
        raise GeometryError(f"an infinite {curve.kind} has no pcurve on this {surface.kind}")
    breaks = curve.breaks(first, last)
    pieces = Pieces.between(breaks)
    count = max(SEEDS_A_PIECE, LEAST_SEEDS // len(pieces.owner))
    at = np.append(pieces.at(np.arange(count) / count).T, last)
    seeds, gap = _seeds(curve.value(at), at, surface, tolerance)

    def sample(_: Indices, t: Floats) -> tuple[Floats, Floats]:
        guesses = np.column_stack([np.interp(t.ravel(), at, row) for row in seeds.T])
        uv = project_from_seeds(surface, curve.value(t.ravel()), guesses)
        speeds = _speeds(surface, uv)
        uv = np.where(_collapsed(surface, speeds, tolerance), guesses.T, uv.T)
        return uv.reshape(2, *t.shape), speeds.reshape(2, *t.shape)

    (fit,) = fit_pieces(sample, pieces, np.array([max(FIT_SHARE * tolerance, GAP_SHARE * gap)]))
    if fit is None:
        raise GeometryError(
            f"the points of the {surface.kind} that are nearest to the {curve.untrimmed.kind} form "
            f"no smooth curve; it lies up to {millimetres(gap)} away"
        )
    return fit.curve(slice(0, 2))


def _speeds(surface: Surface, uv: Floats) -> Floats:
    return np.linalg.norm(surface.derivatives(*uv.T)[1:], axis=-1)


def _collapsed(surface: Surface, speeds: Floats, tolerance: float) -> Mask:
    """Where a parameter's whole range moves the point by less than a fit may err."""
    return speeds * np.ptp(surface.domain, axis=1)[:, None] < FIT_SHARE * tolerance


def _seeds(points: Floats, at: Floats, surface: Surface, tolerance: float) -> tuple[Floats, float]:
    """(u, v) under each point, with no jump between neighbours, and the largest distance."""
    if not np.isfinite(points).all():
        raise GeometryError("the curve gives no numbers somewhere in its range")
    feet = project_points(points, surface)
    uv, gap = feet.uv.copy(), float(feet.distances.max())
    speeds, steps = _speeds(surface, uv), closures(surface, max(tolerance, gap))
    for axis, (low, high) in enumerate(surface.domain):
        sure = speeds[axis] >= AT_POLE * speeds[axis].max()
        if not (collapsed := _collapsed(surface, speeds, tolerance)[axis])[sure].all():
            sure &= ~collapsed
        values, step = uv[sure, axis], steps[axis]
        if step:
            values = np.unwrap(values, period=step)
            values -= whole_steps(np.median(values) - (low + step / 2) + ON_SEAM, step)
        uv[:, axis] = np.interp(at, at[sure], values)
        beyond = np.maximum(low - uv[:, axis], uv[:, axis] - high) * speeds[axis]
        if not surface.untrimmed.periods[axis] and beyond.max() > 2 * max(gap, tolerance):
            raise GeometryError(
                f"the curve crosses the seam of a {surface.kind} that is closed but not periodic, "
                f"near parameter {at[(beyond > 0).argmax()]:.6g}; split it there"
            )
    return uv, gap
