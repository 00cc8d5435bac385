"""Curvature extrema and inflections of a curve (`GeomLProp_CurAndInf2d`)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, lengths, units
from ...errors import GeometryError
from ...geometry import Curve, Line
from ...geometry.curves.conics import Conic
from ...geometry.evaluation.leibniz import cross, product, quotient, terms
from ...geometry.evaluation.pieces import chebyshev_nodes
from ...geometry.evaluation.roots import find_roots
from ...precision import is_infinite
from ..closure import closed_ends
from ..distance.cells import cells_of
from ..finite_ranges import anchor
from ..operands import CurveLike, curve_of, is_bounded, require_bounded
from .local_properties import curve_properties, is_point, one_sided

NODES = 9
"""Samples in each flat cell."""

STEADY = 1e-7
"""A curvature that changes by less than this share of itself over a cell is constant."""

FLAT = 1e-9
"""A cell that turns by fewer radians than this is straight."""

INSIDE = 1e-9
"""The share of a cell by which its outer samples lie inside it, clear of a stop at its end."""


class CurvaturePoint(NamedTuple):
    """A place on a curve where the curvature is least or greatest, or changes side."""

    parameter: float
    """Where on the curve it is."""
    point: Floats
    """The curve's point there."""
    curvature: float
    """One over the radius there."""
    kind: Literal["minimum", "maximum", "inflection"]
    """What the curvature does there."""


class _Samples(NamedTuple):
    """In rising order of parameter. A break has two, one from each side."""

    t: Floats
    across: Floats
    """The first derivative crossed with the second, or zero where the curve is straight."""
    curvature: Floats
    trend: Floats
    """The change of the squared curvature, or zero where it is steady."""
    closed: bool


def inflections(curve: CurveLike) -> list[CurvaturePoint]:
    """Where a 2D or 3D curve goes from bending one way to the opposite, by rising parameter.

    A straight stretch between the two counts once, at its middle.
    """
    geometry = curve_of(curve)
    return _points(geometry, _inflections(geometry, _sample(geometry)), "inflection")


def curvature_extremes(curve: CurveLike) -> list[CurvaturePoint]:
    """The local minima and maxima of the curvature, by rising parameter.

    Ends and inflections do not count, and a circle has none.

    >>> from kernel import Frame, Parabola
    >>> (apex,) = curvature_extremes(Parabola(Frame((0, 0)), 1))
    >>> apex.kind, round(apex.curvature, 9)
    ('maximum', 0.5)
    """
    geometry = curve_of(curve)
    return _extremes(geometry, _sample(geometry))


def curvature_range(curve: CurveLike) -> tuple[float, float]:
    """The least and the greatest curvature, in 1/mm. Corners between pieces do not count."""
    geometry = curve_of(curve)
    samples = _sample(geometry)
    ends = [t for t in geometry.domain if not is_infinite(t)]
    values = [
        *samples.curvature,
        *curve_properties(geometry, ends).curvature,
        *(found.curvature for found in _extremes(geometry, samples)),
    ]
    straightens = len(_inflections(geometry, samples)) or not is_bounded(geometry)
    least, greatest = np.fmin.reduce(values), np.fmax.reduce(values)
    return 0.0 if straightens else float(least), float(greatest)


def _sample(curve: Curve) -> _Samples:
    if not isinstance(curve.untrimmed, Line | Conic):
        require_bounded(curve, "to search its curvature")
    if is_point(curve):
        raise GeometryError("the curve stays at one point, so it has no curvature")
    pieces = cells_of([curve], curve.value(anchor(curve))).in_order()
    t = pieces.at(chebyshev_nodes(NODES).clip(INSIDE, 1 - INSIDE)).T.ravel()
    widths = np.repeat(pieces.end - pieces.start, NODES)
    derivatives = one_sided(curve, t[None], np.zeros(1), 3)
    with np.errstate(all="ignore"):
        squared, trend = _squared_curvature(derivatives, 1)
        curvature, speeds = np.sqrt(squared), lengths(derivatives[1])
        # Rounded poles make a straight or round piece waver by about this curvature.
        waver = 1e-14 * np.abs(derivatives[0]).max(axis=0) / (speeds * widths) ** 2
        bends = curvature > FLAT / (speeds * widths) + waver
        changes = np.abs(trend) * widths > curvature * (STEADY * curvature + waver)
    trend = np.where(bends & changes, trend, 0.0)
    curvature[~bends & (curvature < FLAT)] = 0.0
    across = np.where(bends, cross(derivatives[1], derivatives[2]), 0.0)
    # A jump in curvature at a break is a trend too: it gets a sample of its own between the two.
    (closed,) = closed_ends(curve)
    joins = np.arange(NODES, len(t) + closed, NODES)
    before, after = curvature[joins - 1], curvature[joins % len(t)]
    jumps = np.where(np.abs(after - before) > 1e-5 * (after + before), after - before, 0.0)
    return _Samples(
        np.insert(t, joins, pieces.end[: len(joins)]),
        np.insert(across, joins, 0.0, axis=1),
        np.insert(curvature, joins, np.nan),
        np.insert(trend, joins, jumps * (bends[joins - 1] | bends[joins % len(t)])),
        closed,
    )


def _squared_curvature(derivatives: Floats, order: int) -> Floats:
    """The square of the curvature and its derivatives, from those to `order + 2`."""
    listed = terms(order, 1)
    first, second = derivatives[1 : order + 2], derivatives[2 : order + 3]
    across = product(first, second, listed, cross)
    above, speed = (product(v, v, listed).sum(axis=1, keepdims=True) for v in (across, first))
    return quotient(above, product(product(speed, speed, listed), speed, listed), listed)[:, 0]


def _changes(samples: _Samples, vectors: Floats) -> tuple[Indices, Indices]:
    """Pairs of samples, neighbours but for zeros between, whose vectors are opposed."""
    before = np.flatnonzero(vectors.any(axis=0))
    before, after = (before, np.roll(before, -1)) if samples.closed else (before[:-1], before[1:])
    opposed = (vectors[:, before] * vectors[:, after]).sum(axis=0) < 0
    return before[opposed], after[opposed]


def _locate(
    samples: _Samples,
    pairs: tuple[Indices, Indices],
    values: tuple[Floats, Floats],
    function: Callable[[Indices, Floats], tuple[Floats, Floats]],
) -> Floats:
    """A root between neighbours in a cell; else the break, or the middle of the zeros, between."""
    before, after = pairs
    count, t = len(samples.t), samples.t
    steps = (after - before) % count
    at_break = np.isnan(samples.curvature)
    found = t[(before + steps // 2 + (at_break[after] & (steps == 1))) % count]
    long = (steps > NODES) & (after > before)
    found[long] = (t[before + 1 - count] + t[after - 1])[long] / 2
    smooth = np.flatnonzero((steps == 1) & ~at_break[before] & ~at_break[after])
    with np.errstate(all="ignore"):
        found[smooth] = find_roots(
            lambda which, at: function(smooth[which], at),
            t[before[smooth]],
            t[after[smooth]],
            values[0][smooth],
            values[1][smooth],
        )
    # The outer samples of a cell stand for its ends.
    breaks = t[at_break]
    if len(breaks):
        nearest = breaks[np.abs(found[:, None] - breaks).argmin(axis=1)]
        found = np.where(np.abs(nearest - found) <= 2 * INSIDE * (t[-1] - t[0]), nearest, found)
    return found


def _inflections(curve: Curve, samples: _Samples) -> Floats:
    before, after = _changes(samples, samples.across)
    one, other = samples.across[:, before], samples.across[:, after]
    sides = units(units(one) - units(other))

    def function(which: Indices, t: Floats) -> tuple[Floats, Floats]:
        _, first, second, third = one_sided(curve, t[None], np.zeros(1), 3)
        side = sides[:, which]
        return (cross(first, second) * side).sum(axis=0), (cross(first, third) * side).sum(axis=0)

    values = (one * sides).sum(axis=0), (other * sides).sum(axis=0)
    t = _locate(samples, (before, after), values, function)
    # In space a curve may swing its normal round without ever being straight.
    return t[lengths(cross(units(one), units(other))) <= 1e-6] if curve.dimension == 3 else t


def _extremes(curve: Curve, samples: _Samples) -> list[CurvaturePoint]:
    before, after = _changes(samples, samples.trend[None])

    def function(which: Indices, t: Floats) -> tuple[Floats, Floats]:
        _, trend, change = _squared_curvature(one_sided(curve, t[None], np.zeros(1), 4), 2)
        return trend, change

    t = _locate(samples, (before, after), (samples.trend[before], samples.trend[after]), function)
    peaks = samples.trend[before] > 0
    turns = _inflections(curve, samples)
    reach = 1e-6 * (samples.t[-1] - samples.t[0])
    dips = ~peaks & (np.abs(t[:, None] - turns).min(axis=1, initial=np.inf) > reach)
    found = _points(curve, t[peaks], "maximum") + _points(curve, t[dips], "minimum")
    return sorted(found, key=lambda point: point.parameter)


def _points(
    curve: Curve, t: Floats, kind: Literal["minimum", "maximum", "inflection"]
) -> list[CurvaturePoint]:
    """Where the curvature jumps, a maximum has the greater and a minimum the lesser."""
    first, last = curve.domain
    t = np.sort(np.where(t >= last, first, t))
    local = curve_properties(curve, t)
    earlier = one_sided(curve, np.where(t <= first, last, t)[None], -np.ones(1), 2)
    with np.errstate(all="ignore"):
        sides = local.curvature, np.sqrt(_squared_curvature(earlier, 0)[0])
    curvature = np.fmax(*sides) if kind == "maximum" else np.fmin(*sides) * (kind == "minimum")
    return [
        CurvaturePoint(float(t[i]), local.point[i], float(curvature[i]), kind)
        for i in range(len(t))
    ]
