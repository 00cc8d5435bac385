"""Continuity between two curves, and within a curve or surface (`GeomLProp::Continuity`)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, as_finite, lengths, units
from ...errors import GeometryError
from ...geometry.continuity import Continuity
from ...geometry.curves.curve import Curve
from ...geometry.curves.derived import PlacedCurve
from ...geometry.curves.splines import BSplineCurve
from ...geometry.evaluation.knots import KnotVector
from ...geometry.evaluation.leibniz import cross, terms
from ...geometry.surfaces.derived import PlacedSurface
from ...geometry.surfaces.splines import BSplineSurface
from ...geometry.surfaces.surface import Surface
from ...geometry.surfaces.swept import ExtrusionSurface, RevolutionSurface
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, is_infinite
from ..arguments import as_positive
from ..bspline.refinement import multiplicities_at
from ..finite_ranges import window
from ..operands import (
    CurveLike,
    Shaped,
    SurfaceLike,
    breaks_of,
    curve_of,
    geometry_of,
    periods_of,
    ranges_of,
    subdivided,
)
from .local_properties import one_sided, principal_curvatures, tangent_and_bend

JOIN_TOLERANCE = 1e-3
"""Radians between tangents, and the share by which derivatives may differ, where curves meet."""

KNOT_TOLERANCE = 1e-7
"""The same between the pieces of one spline, which are smooth by design or not at all."""

HIGHEST_ORDER = 8
"""The highest derivative compared to tell C3 from CN, unless a degree is higher."""

ORDERS = {Continuity.C0: 0, Continuity.C1: 1, Continuity.C2: 2, Continuity.C3: 3}
"""How many derivatives each parametric continuity keeps."""


class Join(NamedTuple):
    """How two curves meet at `point`. `parameters` and `curvatures` have one entry for each."""

    continuity: Continuity | None
    """None if the gap is beyond the tolerance. G2 may hold without C1."""
    gap: float
    """The distance between the two places."""
    angle: float
    """Radians by which the way turns, going from the first curve into the second."""
    point: Floats
    parameters: tuple[float, float]
    curvatures: tuple[float, float]


def continuity(
    first: CurveLike,
    second: CurveLike,
    parameters: tuple[float, float] | None = None,
    tolerance: float | None = None,
    angle_tolerance: float = JOIN_TOLERANCE,
) -> Join:
    """How two curves or edges join: at their nearest ends, or at the two `parameters`.

    Either is followed backwards if that is how it runs into the other. `tolerance` bounds the gap:
    by default 1e-7 mm, or what the vertices of edges allow. `angle_tolerance` is in radians, and
    is also the share by which derivatives and curvatures may differ.

    >>> from kernel import Circle, Frame, Line, TrimmedCurve
    >>> straight = TrimmedCurve(Line((2, -5), (0, 1)), 0, 5)
    >>> continuity(straight, TrimmedCurve(Circle(Frame((0, 0)), 2), 0, 1)).continuity.name
    'G1'
    """
    curves = curve_of(first), curve_of(second)
    if curves[0].dimension != curves[1].dimension:
        raise GeometryError("a 2D curve and a 3D curve cannot join")
    angle_tolerance = as_positive(angle_tolerance, "the angle tolerance")
    at = _nearest_ends(*curves) if parameters is None else as_finite(parameters, "parameters")
    if at.shape != (2,):
        raise GeometryError("give one parameter on each of the two curves")
    at, ways = at.reshape(2, 1, 1), _ways(curves, at).reshape(2, 1, 1)
    # The first arrives and the second leaves.
    senses = ways * np.array([-1.0, 1.0])[:, None, None]

    def derivatives_to(order: int) -> Floats:
        found = [one_sided(curves[i], at[i], ways[i], order) for i in (0, 1)]
        return np.array(found) * senses[:, None] ** np.arange(order + 1)[:, None, None]

    own = [one_sided(curves[i], at[i], ways[i], 3) for i in (0, 1)]
    tangents, bends = np.array(
        [tangent_and_bend(curves[i], at[i], ways[i], own[i]) for i in (0, 1)]
    ).swapaxes(0, 1)
    tangents *= senses
    span = np.array([min(1e3, *(np.ptp(curve.domain) for curve in curves))])
    degree = max(curve.nominal_degree for curve in curves)
    held = _levels(derivatives_to, tangents, bends, span, degree, angle_tolerance)
    level = Continuity(_highest(held)[0])
    points = own[0][0, : curves[0].dimension, 0], own[1][0, : curves[0].dimension, 0]
    gap = float(lengths(points[0] - points[1]))
    if tolerance is None:
        tolerance = max(CONFUSION, _allowance(first, points[0]) + _allowance(second, points[1]))
    return Join(
        level if gap <= as_positive(tolerance, "the tolerance") else None,
        gap,
        float(_angles(tangents)[0]),
        (points[0] + points[1]) / 2,
        (at[0].item(), at[1].item()),
        (lengths(bends[0]).item(), lengths(bends[1]).item()),
    )


def smoothness(geometry: CurveLike | SurfaceLike) -> Continuity:
    """The least continuity anywhere within a curve or surface, as measured at its knots."""
    shape = geometry_of(geometry)
    levels = [break_levels(shape, axis)[1] for axis in range(len(periods_of(shape)))]
    return Continuity(np.concatenate(levels).min(initial=Continuity.CN))


def break_levels(geometry: Shaped, axis: int, parametric: bool = False) -> tuple[Floats, Indices]:
    """Where the piece changes in one parameter, a period's start too, and the continuity there.

    With `parametric`, G1 and G2 are not considered.
    """
    if not geometry.piecewise:
        return np.empty(0), np.empty(0, dtype=np.intp)
    ranges = window(geometry, np.zeros((1, geometry.dimension)))
    breaks = breaks_of(geometry, axis, *ranges[axis])
    skip = 0 if periods_of(geometry)[axis] else 1
    t, widths = breaks[skip:-1], np.diff(breaks)
    span = np.minimum(widths, np.roll(widths, 1))[skip:]
    sides = np.array([np.roll(breaks[1:], 1)[skip:], t])
    if isinstance(geometry, Curve):
        held = _at_curve_breaks(geometry, sides, span)
    else:
        across = subdivided(breaks_of(geometry, 1 - axis, *ranges[1 - axis]), 4)
        held = _at_knot_lines(geometry, axis, sides, span, (across[1:] + across[:-1]) / 2)
    if parametric:
        held[[Continuity.G1, Continuity.G2]] = False
    return t, np.maximum(_highest(held), _promised(geometry, axis, t))


def _at_curve_breaks(curve: Curve, sides: Floats, span: Floats) -> Mask:
    at, ways = sides[:, None], np.array([-1.0, 1.0])[:, None, None] + 0 * sides[:, None]

    def derivatives_to(order: int) -> Floats:
        return np.array([one_sided(curve, at[i], ways[i], order) for i in (0, 1)])

    found = [tangent_and_bend(curve, at[i], ways[i], d) for i, d in enumerate(derivatives_to(3))]
    tangents, bends = np.array(found).swapaxes(0, 1)
    return _levels(derivatives_to, tangents, bends, span, curve.nominal_degree, KNOT_TOLERANCE)


def _at_knot_lines(
    surface: Surface, axis: int, sides: Floats, span: Floats, across: Floats
) -> Mask:
    """With a common normal along a line, equal mean curvatures make all curvatures equal."""
    grid, ways = np.empty((2, 2, len(span), len(across))), np.zeros((2, 2, 1))
    grid[:, axis], grid[:, 1 - axis], ways[:, axis, 0] = sides[..., None], across, (-1.0, 1.0)
    at = grid.reshape(2, 2, -1)

    def derivatives_to(order: int) -> Floats:
        own = [i for i, term in enumerate(terms(order, 2)) if not term[1 - axis]]
        return np.array([one_sided(surface, at[i], ways[i], order)[own] for i in (0, 1)])

    both = [one_sided(surface, at[i], ways[i], 2) for i in (0, 1)]
    normals = np.array([units(cross(derivatives[1], derivatives[2])) for derivatives in both])
    with np.errstate(all="ignore"):
        curvatures = [principal_curvatures(d, n)[0] for d, n in zip(both, normals, strict=True)]
    bends = np.array([pair.sum(axis=0) * n for pair, n in zip(curvatures, normals, strict=True)])
    degree, spans = surface.nominal_degree, np.repeat(span, len(across))
    levels = _levels(derivatives_to, normals, bends, spans, degree, KNOT_TOLERANCE)
    return np.asarray(levels.reshape(len(levels), len(span), len(across)).all(axis=2))


def _levels(
    derivatives_to: Callable[[int], Floats],
    directions: Floats,
    bends: Floats,
    span: Floats,
    degree: int,
    tolerance: float,
) -> Mask:
    """Which continuities hold at N joins. The first axis of each array given is the side."""
    derivatives = derivatives_to(3)
    speed = lengths(derivatives[:, 1].swapaxes(0, 1)).max(axis=0)
    # What would move a point by less than this over the `span` is no difference.
    negligible = CONFUSION / 100 + 1e-3 * tolerance * speed * span

    def agree(pair: Floats, floor: Floats) -> Mask:
        size = np.maximum(lengths(pair[0]), lengths(pair[1]))
        return (lengths(pair[0] - pair[1]) <= tolerance * size + floor) & np.isfinite(size)

    with np.errstate(all="ignore"):
        g1 = _angles(directions) <= tolerance
        g2 = g1 & agree(bends, negligible / (speed * span) ** 2)
        c1, c2, c3 = np.logical_and.accumulate(
            [g1, *(agree(derivatives[:, k], negligible / span**k) for k in (1, 2, 3))]
        )[1:]
        cn = c3
        if c3.any():
            derivatives = derivatives_to(max(degree, HIGHEST_ORDER))
            factorials = np.cumprod(np.arange(1.0, derivatives.shape[1]))
            for k in range(4, derivatives.shape[1]):
                cn = cn & agree(derivatives[:, k], negligible * factorials[k - 1] / span**k)
    return np.array([np.ones_like(g1), g1, c1, g2, c2, c3, cn])


def _highest(held: Mask) -> Indices:
    return (held * np.arange(len(held))[:, None]).max(axis=0)


def _angles(directions: Floats) -> Floats:
    one, other = directions
    return np.arctan2(lengths(cross(one, other)), (one * other).sum(axis=0))


def _promised(geometry: Shaped, axis: int, t: Floats) -> Indices:
    """The continuity that the multiplicities ensure, whatever rounding does to a measurement."""
    knots = _knots_along(geometry, axis)
    if knots is None:
        return np.zeros(len(t), dtype=np.intp)
    counts = multiplicities_at(knots, t)
    return np.array(list(ORDERS))[(knots.degree - counts).clip(0, 3)] * (counts > 0)


def _knots_along(geometry: Shaped, axis: int) -> KnotVector | None:
    carrier = geometry.untrimmed
    if isinstance(carrier, BSplineCurve):
        return carrier.knot_vector
    if isinstance(carrier, BSplineSurface):
        return carrier.knot_vectors[axis]
    if isinstance(carrier, PlacedCurve | PlacedSurface):
        return _knots_along(carrier.basis, axis)
    if isinstance(carrier, RevolutionSurface if axis else ExtrusionSurface):
        return _knots_along(carrier.basis, 0)
    return None


def _nearest_ends(first: Curve, second: Curve) -> Floats:
    """Of equally near pairs, that of the first's end and the second's start."""
    ones = [t for t in reversed(first.domain) if not is_infinite(t)]
    others = [t for t in second.domain if not is_infinite(t)]
    if not ones or not others:
        kind = (second if ones else first).kind
        raise GeometryError(f"the {kind} has no ends: trim it, or give the join's parameters")
    gaps = lengths((first.value(ones)[:, None] - second.value(others)).T).T
    i, j = np.argwhere(gaps <= gaps.min() + CONFUSION)[0]
    return np.array([ones[i], others[j]])


def _ways(curves: tuple[Curve, Curve], at: Floats) -> Floats:
    """In which direction of its parameter each curve goes away from the join."""
    ends = np.abs(np.array([ranges_of(curve)[0] for curve in curves]) - at[:, None])
    ways = np.where(ends[:, 0] <= PARAMETRIC_CONFUSION, 1.0, 0.0)
    ways[ends[:, 1] <= PARAMETRIC_CONFUSION] = -1.0
    # Away from its ends a curve may be left either way: the smoother counts.
    alike = curves[0].derivative(at[0]) @ curves[1].derivative(at[1]) >= 0
    ways[0] = ways[0] or (-(ways[1] or 1.0) if alike else ways[1] or -1.0)
    ways[1] = ways[1] or (-ways[0] if alike else ways[0])
    return ways


def _allowance(thing: Any, point: Floats) -> float:
    """The tolerance of an edge's vertex nearest to the point. A curve has none."""
    vertices = getattr(thing, "vertices", ())
    nearest = min(vertices, key=lambda vertex: float(lengths(vertex.point - point)), default=None)
    return nearest.tolerance if nearest else 0.0
