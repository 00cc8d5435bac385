"""Lengths along a curve, and the parameters at which they are reached."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, as_finite, as_number
from ...errors import GeometryError
from ...geometry.curve import Curve
from ...geometry.derived_curves import TrimmedCurve
from ...geometry.gauss import gauss_rule
from ...geometry.pieces import Pieces, join_pieces
from ...geometry.roots import find_roots
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, is_infinite
from ..distance.distance_function import lengths
from ..finite_ranges import anchor
from ..operands import CurveLike, curve_of, require_bounded

GAUSS_POINTS = 10

RESOLUTION = 1e-13
"""The share of the whole length by which a piece's two halves may disagree with it."""

MOST_HALVINGS = 30
"""Only a cusp needs these."""

MOST_DOUBLINGS = 64
"""Of the range of an unbounded curve, until it is long enough."""


class Samples(NamedTuple):
    """Places along a curve."""

    parameters: Floats
    points: Floats


class ArcTable:
    """A bounded curve in pieces on which Gauss's rule gives the length to rounding."""

    def __init__(self, curve: Curve) -> None:
        self._curve, breaks = curve, curve.breaks()
        pieces = Pieces(np.zeros(len(breaks) - 1, dtype=np.intp), breaks[:-1], breaks[1:])
        whole, done = self._lengths(pieces), []
        enough = RESOLUTION * whole.sum() + 1e-15 * np.abs(curve.value(breaks)).max()
        for halvings in range(MOST_HALVINGS + 1):
            pieces = pieces.halved()
            halves = self._lengths(pieces)
            rough = np.tile(np.abs(halves.reshape(2, -1).sum(axis=0) - whole) > enough, 2)
            rough &= halvings < MOST_HALVINGS and rough.sum() < 100_000
            done.append((pieces.select(~rough), halves[~rough]))
            pieces, whole = pieces.select(rough), halves[rough]
            if not len(whole):
                break
        pieces = join_pieces([part for part, _ in done])
        order = np.argsort(pieces.start)
        self._pieces = pieces.select(order)
        self._marks = np.append(0.0, np.concatenate([own for _, own in done])[order].cumsum())
        self.length = float(self._marks[-1])
        if not np.isfinite(self.length):
            raise GeometryError(f"the {curve.untrimmed.kind} has no finite length over its range")

    def _speeds(self, pieces: Pieces, fractions: Floats) -> Floats:
        return lengths(self._curve.batch.evaluate(pieces.owner, [pieces.at(fractions)], 1)[1])

    def _lengths(self, pieces: Pieces) -> Floats:
        nodes, weights = gauss_rule(GAUSS_POINTS)
        return weights @ self._speeds(pieces, nodes) * (pieces.end - pieces.start)

    def parameters(self, distances: Floats) -> Floats:
        """Where the length from the start is each of `distances`, of shape (N,)."""
        distances = distances.clip(0.0, self.length)
        places = self._marks[1:-1].searchsorted(distances, side="right")
        own, behind = self._pieces.select(places), self._marks[places] - distances

        def function(which: np.ndarray, t: Floats) -> tuple[Floats, Floats]:
            part = own.select(which)._replace(end=t)
            return behind[which] + self._lengths(part), lengths(self._curve.derivative(t).T)

        return find_roots(function, own.start, own.end, behind, self._marks[places + 1] - distances)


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
        f"the curve's {end_name} is only {available:.9g} mm away along it, not {most:.9g} mm"
    )


def _within(curve: Curve, parameter: float) -> float:
    t, (first, last) = as_number(parameter, "a parameter"), curve.domain
    if not curve.period and not first - PARAMETRIC_CONFUSION <= t <= last + PARAMETRIC_CONFUSION:
        raise GeometryError(f"the parameter {t:g} is outside the domain, {first:g} to {last:g}")
    return t
