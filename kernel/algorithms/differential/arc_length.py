"""Lengths along a curve, and the parameters at which they are reached (`GCPnts_AbscissaPoint`)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, as_finite, as_number
from ...errors import GeometryError
from ...geometry import Curve, TrimmedCurve
from ...geometry.evaluation.arc_length import resolve_speeds, series_lengths, speed_series
from ...geometry.evaluation.pieces import Pieces, chebyshev_nodes
from ...geometry.evaluation.roots import find_roots
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, is_infinite, millimetres
from ..finite_ranges import anchor
from ..operands import CurveLike, curve_of, require_bounded

RESOLUTION = 1e-13
"""The share of the whole length that the nodes of a piece may miss."""

MOST_DOUBLINGS = 64
"""How often an unbounded curve's range is doubled to reach a given length."""


class Samples(NamedTuple):
    """Places along a curve."""

    parameters: Floats
    """The parameter of each place."""
    points: Floats
    """The curve's points there."""


class ArcTable:
    """The length of a bounded curve as a function of its parameter, and the inverse of that."""

    def __init__(self, curve: Curve) -> None:
        def tangents(owners: Indices, t: Floats) -> Floats:
            return curve.batch.evaluate(owners, [t], 1)[1]

        breaks = curve.breaks()
        pieces = Pieces.between(breaks)
        with np.errstate(all="ignore"):
            estimate = speed_series(tangents(pieces.owner, pieces.at(chebyshev_nodes(5))), pieces)
            enough = RESOLUTION * estimate[0].sum() + 1e-15 * np.abs(curve.value(breaks)).max()
            self._pieces, self._series = resolve_speeds(tangents, pieces, RESOLUTION, enough)
        self._marks = np.append(0.0, series_lengths(self._series).cumsum())
        self.length = float(self._marks[-1])
        if not np.isfinite(self.length):
            raise GeometryError(f"the {curve.untrimmed.kind} has no finite length over its range")

    def parameters(self, distances: Floats) -> Floats:
        """Where the length from the start is each of `distances`, of shape (N,)."""
        distances = distances.clip(0.0, self.length)
        places = self._marks[1:-1].searchsorted(distances, side="right")
        behind, ahead = self._marks[places] - distances, self._marks[places + 1] - distances
        integrals = chebyshev.chebint(self._series, lbnd=-1, scl=0.5)

        def function(which: Indices, fractions: Floats) -> tuple[Floats, Floats]:
            length, speed = (
                chebyshev.chebval(2 * fractions - 1, series[:, places[which]], tensor=False)
                for series in (integrals, self._series)
            )
            return behind[which] + length, np.asarray(speed, dtype=float)

        fractions = find_roots(function, 0 * behind, 0 * behind + 1, behind, ahead)
        _, start, end = self._pieces.select(places)
        return (1 - fractions) * start + fractions * end


def arc_length(curve: CurveLike, first: float | None = None, last: float | None = None) -> float:
    """The length of a curve or an edge, or of its part between two parameters in either order."""
    geometry = curve_of(curve)
    ends = sorted(
        end if given is None else _within(geometry, given)
        for given, end in zip((first, last), geometry.domain, strict=True)
    )
    if ends[0] == ends[1]:
        return 0.0
    part = TrimmedCurve(geometry, ends[0], ends[1], extend=True)
    if any(map(is_infinite, ends)):
        require_bounded(geometry, "or give two parameters, to measure it")
    return ArcTable(part).length


def point_at_length(curve: CurveLike, length: ArrayLike, start: float | None = None) -> Samples:
    """The places at one or more lengths along a curve from the parameter `start`.

    That is by default the first, or zero if there is none. A negative length goes backwards. On a
    periodic curve the way goes on round, and the parameter with it.

    >>> from kernel import Circle, Frame
    >>> float(point_at_length(Circle(Frame(), 2), 3).parameters.round(9))
    1.5
    """
    geometry, wanted = curve_of(curve), as_finite(length, "lengths")
    first = anchor(geometry)[0] if is_infinite(geometry.domain[0]) else geometry.domain[0]
    origin = float(first) if start is None else _within(geometry, start)
    t = np.full(wanted.shape, origin)
    for way, own in ((1.0, geometry), (-1.0, None)):
        some = way * wanted > 0
        if some.any() and own:
            t[some] = _onward(own, origin, wanted[some], "end")
        elif some.any():
            turned = geometry.reversed_parameter(origin)
            t[some] = origin + turned - _onward(geometry.reversed(), turned, -wanted[some], "start")
    return Samples(t[()], geometry.value(t))


def _onward(curve: Curve, start: float, distances: Floats, end_name: str) -> Floats:
    period, last, most = curve.period, curve.domain[1], distances.max()
    if period:
        table = ArcTable(TrimmedCurve(curve, start, start + period, extend=True))
        if table.length > 0:
            turns, rest = np.divmod(distances, table.length)
            return table.parameters(rest) + turns * period
    ends = start + 2.0 ** np.arange(MOST_DOUBLINGS) if is_infinite(last) else np.array([last])
    available = 0.0
    for end in ends[ends > start].tolist():
        table = ArcTable(TrimmedCurve(curve, start, end, extend=True))
        if (available := table.length) + CONFUSION * (end == last) >= most:
            return table.parameters(distances)
    if most <= CONFUSION:
        return np.full(len(distances), start)
    raise GeometryError(
        f"the curve's {end_name} is only {millimetres(available, 9)} away along it, "
        f"not {millimetres(most, 9)}"
    )


def _within(curve: Curve, parameter: float) -> float:
    t, (first, last) = as_number(parameter, "a parameter"), curve.domain
    if not curve.period and not first - PARAMETRIC_CONFUSION <= t <= last + PARAMETRIC_CONFUSION:
        raise GeometryError(f"the parameter {t:g} is outside the domain, {first:g} to {last:g}")
    return t
