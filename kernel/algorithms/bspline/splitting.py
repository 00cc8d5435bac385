"""Knots added, degrees raised, and splines split (`GeomConvert_BSplineCurveKnotSplitting`).

Each function takes whatever `to_bspline` does. A `direction` is 0 for u and 1 for v.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, as_finite, as_whole
from ...errors import GeometryError
from ...geometry import BezierCurve, BezierSurface, Continuity
from ...precision import PARAMETRIC_CONFUSION
from ..arguments import as_continuity, as_degree
from ..differential.continuity import break_levels
from ..operands import CurveLike, Shaped, SurfaceLike, geometry_of, ranges_of
from .collocation import knot_vector
from .conversion import net_of
from .refinement import Net, nearest_values


def insert_knots(
    geometry: CurveLike | SurfaceLike,
    knots: ArrayLike,
    multiplicity: int = 1,
    direction: int = 0,
) -> Any:
    """The same spline with `multiplicity` more at each of `knots`, but at most the degree.

    >>> arch = BezierCurve([(1, 1), (3, 5), (5, 1)])
    >>> insert_knots(arch, 0.5).poles.round(9).tolist()
    [[1.0, 1.0], [2.0, 3.0], [4.0, 3.0], [5.0, 1.0]]
    """
    net = net_of(geometry_of(geometry))
    axis = as_whole(direction, "the direction", 0, len(net.knots) - 1)
    net, added = net.clamped(axis), as_degree(multiplicity, "the multiplicity")
    own, new = net.knots[axis], as_finite(knots, "knots").ravel()
    first, last = own.domain
    if own.period:
        new = np.where((new < first) | (new > last), first + (new - first) % own.period, new)
    if (beyond := new[np.abs(new.clip(first, last) - new) > PARAMETRIC_CONFUSION]).size:
        raise GeometryError(f"the knot {beyond[0]:g} is outside the domain, {first:g} to {last:g}")
    # A new knot within rounding of another is that one.
    values = np.array(own.values)
    fresh = np.unique(new[np.abs(values[nearest_values(values, new)] - new) > PARAMETRIC_CONFUSION])
    breaks = np.union1d(values, fresh[np.diff(fresh, prepend=-np.inf) > PARAMETRIC_CONFUSION])
    counts = added * np.bincount(nearest_values(breaks, new), minlength=len(breaks))
    counts[0] += counts[-1]
    counts[breaks.searchsorted(values)] += own.multiplicities
    finer = knot_vector(breaks, own.degree, counts.clip(max=own.degree), own.periodic)
    return net.refined(axis, finer).spline()


def raise_degree(geometry: CurveLike | SurfaceLike, degree: int | Sequence[int]) -> Any:
    """The same spline at a higher degree. A surface takes one for both directions, or a pair."""
    net = net_of(geometry_of(geometry))
    degrees = list(degree) if isinstance(degree, Sequence) else [degree] * len(net.knots)
    if len(degrees) != len(net.knots):
        raise GeometryError(f"expected {len(net.knots)} degrees, not {len(degrees)}")
    for axis, wanted in enumerate(degrees):
        if as_degree(wanted) < net.knots[axis].degree:
            raise GeometryError(
                f"the degree is {net.knots[axis].degree} already, and cannot be raised to "
                f"{wanted}; to lower it, approximate points of it"
            )
        net = net.raised(axis, wanted)
    return net.spline()


def split_parameters(
    geometry: CurveLike | SurfaceLike, continuity: Continuity | str, direction: int = 0
) -> Floats:
    """The first parameter, each at which the geometry is less smooth than asked, and the last.

    Smoothness is measured, so a multiple knot at which the pieces do join smoothly is no cut.
    """
    shape = geometry_of(geometry)
    axis = as_whole(direction, "the direction", 0, len(ranges_of(shape)) - 1)
    return _cuts(shape, axis, as_continuity(continuity))


def _cuts(shape: Shaped, axis: int, wanted: Continuity) -> Floats:
    t, levels = break_levels(shape, axis, parametric=wanted.name.startswith("C"))
    return np.union1d(ranges_of(shape)[axis], t[levels < wanted])


def split_at_continuity(geometry: CurveLike | SurfaceLike, continuity: Continuity | str) -> list:
    """B-splines, at the same parameters, that are each as smooth as asked.

    A curve gives a list. A surface gives a list, by u, of lists, by v.
    """
    net, wanted = net_of(geometry_of(geometry)), as_continuity(continuity)
    shape = net.spline()
    cuts = [list(pairwise(_cuts(shape, axis, wanted))) for axis in range(len(net.knots))]

    def parts(net: Net, axis: int) -> list[Net]:
        return [net.segment(axis, *ends) for ends in cuts[axis]] if cuts[axis][1:] else [net]

    return _nested(net, parts, Net.spline)


def to_beziers(geometry: CurveLike | SurfaceLike) -> list:
    """One Bezier curve or patch for each span, in lists as from `split_at_continuity`."""
    net = net_of(geometry_of(geometry))
    for axis, own in enumerate(net.knots):
        breaks = [t for t in own.values if own.domain[0] <= t <= own.domain[1]]
        net = net.refined(axis, knot_vector(breaks, own.degree, own.degree))

    def parts(net: Net, axis: int) -> list[Net]:
        poles, degree = net.along(axis), net.knots[axis].degree
        heads = range(0, len(poles) - 1, degree)
        return [net.replaced(axis, net.knots[axis], poles[i : i + degree + 1]) for i in heads]

    kind = BezierCurve if len(net.knots) == 1 else BezierSurface
    return _nested(net, parts, lambda piece: kind(piece.points, piece.weights))


def _nested(net: Net, parts: Callable[[Net, int], list[Net]], make: Callable[[Net], Any]) -> list:
    if len(net.knots) == 1:
        return [make(part) for part in parts(net, 0)]
    return [[make(part) for part in parts(strip, 1)] for strip in parts(net, 0)]
