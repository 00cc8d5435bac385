"""Points along a curve at equal lengths, at equal chords, or within a deflection (`GCPnts`).

Each function gives the curve's first and last point, and those between in rising order.
"""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Floats, as_whole, dots, lengths, off_segments, units
from ...errors import GeometryError, LimitError
from ...geometry import Curve
from ...precision import CONFUSION, millimetres
from ..arguments import as_positive
from ..distance.cells import cells_of
from ..operands import CurveLike, curve_of, require_bounded
from .arc_length import ArcTable, Samples

MOST_POINTS = 5_000_000

FINE = 0.005
"""The share of the deflection within which a fine polygon stands for the curve."""

NEWTON_STEPS = 25

EVENINGS = (0, 8, 16, 32, 64, 128, 256, 512)
"""Rounds of evening out before each try of Newton's method."""


def sample_by_length(
    curve: CurveLike, count: int | None = None, spacing: float | None = None
) -> Samples:
    """`count` points at equal lengths along the curve; or points `spacing` apart, and the last.

    >>> from kernel import BezierCurve
    >>> sample_by_length(BezierCurve([(1, 1), (1, 1), (7, 1)]), 4).points.round(9).tolist()
    [[1.0, 1.0], [3.0, 1.0], [5.0, 1.0], [7.0, 1.0]]
    """
    geometry, table = _measured(curve, count, spacing, "spacing")
    if spacing is None:
        t = _equal_lengths(geometry, table, count or 0)
    else:
        steps = math.ceil((table.length - CONFUSION) / spacing)
        t = _between_ends(geometry, table, np.arange(1, steps, dtype=float) * spacing)
    return Samples(t, geometry.value(t))


def sample_by_chord(
    curve: CurveLike, count: int | None = None, chord: float | None = None
) -> Samples:
    """`count` points, each as far from the next; or points a `chord` apart, and the last."""
    geometry, table = _measured(curve, count, chord, "chord")
    if chord is None:
        t = _equal_chords(geometry, table, count or 0)
    else:
        stepped = _polished(geometry, _stepped(_fine_polygon(geometry, 1e-6 * chord), chord), chord)
        if stepped is None:
            raise GeometryError(
                f"a chord of {millimetres(chord, 6)} only grazes the curve; change it a little"
            )
        # A step that ends at the curve's end, to rounding, is the last point itself.
        before = table.parameters(np.array([table.length - CONFUSION]))
        t = np.r_[stepped[0], stepped[1:][stepped[1:] < before], geometry.domain[1]]
    return Samples(t, geometry.value(t))


def sample_by_deflection(curve: CurveLike, deflection: float) -> Samples:
    """Few points whose polygon is nowhere further than `deflection` from the curve."""
    geometry, limit = curve_of(curve), as_positive(deflection, "the deflection")
    require_bounded(geometry, "to sample it")
    t, points = _fine_polygon(geometry, FINE * limit)
    columns, kept, stride = np.ascontiguousarray(points.T), [0], 8

    def fits(start: int, end: int) -> bool:
        away = columns[:, start : end + 1] - columns[:, start, None]
        return bool(lengths(off_segments(away, away[:, -1:])).max() <= (1 - FINE) * limit)

    # Each chord reaches as far as it may: gallop on from the last one's stride, then bisect.
    while (start := kept[-1]) < len(t) - 1:
        good, bad, step = start + 1, len(t), 1
        trial = min(start + stride, bad - 1)
        while bad - good > 1:
            good, bad = (trial, bad) if fits(start, trial) else (good, trial)
            trial = min(good + step, bad - 1) if bad == len(t) else (good + bad) // 2
            trial = max(trial, bad - step) if good == start + 1 and bad < len(t) else trial
            step *= 2
        kept.append(good)
        stride = max(good - start, 2)
    return Samples(t[kept], points[kept])


def _measured(
    curve: CurveLike, count: int | None, step: float | None, name: str
) -> tuple[Curve, ArcTable]:
    if (count is None) == (step is None):
        raise GeometryError(f"give either a count or a {name}")
    geometry = curve_of(curve)
    require_bounded(geometry, "to sample it")
    table = ArcTable(geometry)
    if step is None:
        as_whole(count, "the count", 2, MOST_POINTS)
    elif table.length / as_positive(step, f"the {name}") > MOST_POINTS:
        raise LimitError(f"a {name} of {millimetres(step)} gives more than {MOST_POINTS:,} points")
    return geometry, table


def _equal_lengths(curve: Curve, table: ArcTable, count: int) -> Floats:
    return _between_ends(curve, table, np.linspace(0.0, table.length, count)[1:-1])


def _between_ends(curve: Curve, table: ArcTable, distances: Floats) -> Floats:
    return np.r_[curve.domain[0], table.parameters(distances), curve.domain[1]]


def _fine_polygon(curve: Curve, sag: float) -> Samples:
    """One within `sag` of the curve. A parabola sags by an eighth of its second derivative."""
    pieces = cells_of([curve]).in_order()
    _, first, second = curve.batch.evaluate(pieces.owner, [pieces.at(np.linspace(0, 1, 7))], 2)
    along = units(first)
    bends = np.nan_to_num(lengths(second - along * (second * along).sum(axis=0))).max(axis=0)
    widths = pieces.end - pieces.start
    needed = np.ceil(widths * np.sqrt(bends / (6 * sag))).clip(1)
    if needed.sum() > MOST_POINTS:
        raise LimitError("that would take too many points; ask for a coarser result")
    t = np.append(pieces.divided(needed.astype(np.intp)).start, curve.domain[1])
    return Samples(t, curve.value(t))


def _stepped(polygon: Samples, chord: float) -> Floats:
    """The parameters at which dividers, set to `chord`, step along a polygon from its start."""
    t, corners = polygon.parameters.tolist(), polygon.points.tolist()
    found, here = [t[0]], corners[0]
    for i in range(1, len(t)):
        start, end = corners[i - 1], corners[i]
        while math.dist(here, end) >= chord:
            side = [b - a for a, b in zip(start, end, strict=True)]
            squared = sum(x * x for x in side)
            foot = sum((h - a) * x for h, a, x in zip(here, start, side, strict=True)) / squared
            rest = foot * foot + (chord * chord - math.dist(here, start) ** 2) / squared
            share = foot + math.sqrt(max(rest, 0.0))
            here = [a + share * x for a, x in zip(start, side, strict=True)]
            found.append(t[i - 1] + share * (t[i] - t[i - 1]))
    return np.array(found)


def _equal_chords(curve: Curve, table: ArcTable, count: int) -> Floats:
    """Where a curve winds too much for Newton's method, the points are first evened out."""
    t = _equal_lengths(curve, table, count)
    if count == 2 or table.length <= CONFUSION:
        return t
    along = np.linspace(0.0, table.length, count)
    fine = np.linspace(0.0, table.length, max(4 * count, 4096))
    at_fine = _between_ends(curve, table, fine[1:-1])
    for rounds in EVENINGS:
        for _ in range(rounds):
            reached = np.append(0.0, lengths(np.diff(curve.value(t), axis=0).T).cumsum())
            along = (along + np.interp(np.linspace(0.0, reached[-1], count), reached, along)) / 2
            t = np.interp(along, fine, at_fine)
        if (found := _polished(curve, t, None)) is not None:
            return found
    raise GeometryError(
        f"the curve doubles back too sharply for {count} points at equal chords; try another count"
    )


def _polished(curve: Curve, t: Floats, chord: float | None) -> Floats | None:
    """Newton's method on all chords at once. With no `chord` given, the last point stays."""
    t = t.copy()
    for _ in range(NEWTON_STEPS if len(t) > 1 else 0):
        points, tangents = curve.derivatives(t).swapaxes(1, 2)
        sides = np.diff(points, axis=1)
        sizes, along = lengths(sides), units(sides)
        excess = sizes - (sizes.mean() if chord is None else chord)
        if np.abs(excess).max() <= 1e-12 * sizes.max() + 1e-14 * np.abs(points).max():
            return t
        ahead, behind = dots(along, tangents[:, 1:]) + 1e-300, dots(along, tangents[:, :-1])
        # Each move follows from the last: one part mends the excess, one widens all chords by 1.
        moves = [(0.0, 0.0)]
        for a, b, e in zip(ahead.tolist(), behind.tolist(), excess.tolist(), strict=True):
            moves.append(((b * moves[-1][0] - e) / a, (b * moves[-1][1] + 1) / a))
        with np.errstate(all="ignore"):
            mend, widen = np.array(moves).T
            step = mend if chord else np.append((mend - widen * mend[-1] / widen[-1])[:-1], 0.0)
            t += step / max(1.0, 2 * (-np.diff(step) / np.diff(t)).max())
        if not np.isfinite(t).all():
            return None
    return None if len(t) > 1 else t
