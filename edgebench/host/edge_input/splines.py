"""Splines from the little that a person types, with errors that name the field at fault."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

import kernel
from kernel.geometry import LARGEST_DEGREE
from kernel.make import ExplainedError, Remedy, translatable

Points = Sequence[Sequence[float]]
Numbers = Sequence[float] | None


def bezier(poles: Points, weights: Numbers) -> kernel.Curve:
    _check_poles(poles, weights)
    if len(poles) > LARGEST_DEGREE + 1:
        raise ExplainedError(
            translatable("a Bezier curve takes up to {most} poles, not {count}; use a B-spline"),
            "poles",
            {"most": LARGEST_DEGREE + 1, "count": len(poles)},
        )
    return kernel.BezierCurve(poles, weights)


def bspline(
    poles: Points,
    degree: int,
    periodic: bool,
    weights: Numbers,
    knots: Numbers,
    multiplicities: Numbers,
) -> kernel.Curve:
    """Without multiplicities, knots count as often as they are listed; single end knots clamp."""
    _check_poles(poles, weights)
    most = min(len(poles) - 1, LARGEST_DEGREE)
    if not 1 <= degree <= most:
        usable = min(max(degree, 1), most)
        raise ExplainedError(
            translatable("the degree is {degree}, but with {count} poles it must be 1 to {most}"),
            "degree",
            {"degree": degree, "count": len(poles), "most": most, "usable": usable},
            Remedy(translatable("Use degree {usable}"), {"degree": usable}),
        )
    if knots is None:
        even = len(poles) + 1 if periodic else len(poles) - degree + 1
        knots = np.linspace(0, 1, even if multiplicities is None else len(multiplicities)).tolist()
    counts = multiplicities
    if counts is None:
        runs = [(knot, len(list(run))) for knot, run in itertools.groupby(knots)]
        flat = len(knots) == len(poles) + degree + 1
        knots, counts = [knot for knot, _ in runs], [count for _, count in runs]
        if not periodic and not flat and counts[0] == counts[-1] == 1:
            counts = [degree + 1, *counts[1:-1], degree + 1]
    try:
        return kernel.BSplineCurve(poles, knots, counts, degree, weights, periodic)
    except kernel.GeometryError as error:
        raise ExplainedError(
            "{reason}",
            "multiplicities" if multiplicities and "multiplicit" in str(error) else "knots",
            {"reason": str(error)},
            Remedy(translatable("Use even knots"), {"knots": None, "multiplicities": None}),
        ) from None


def through_points(points: Points, closed: bool) -> kernel.Curve:
    _check_count(points, 3 if closed else 2, "points")
    for place, (one, other) in enumerate(itertools.pairwise(points), 1):
        if math.dist(one, other) <= kernel.CONFUSION:
            raise ExplainedError(
                translatable("points {one} and {other} are at one place"),
                "points",
                {"one": place, "other": place + 1},
                Remedy(
                    translatable("Remove point {other}"),
                    {"points": [*points[:place], *points[place + 1 :]]},
                ),
            )
    return kernel.interpolate(points, closed=closed)


def _check_count(points: Points, least: int, name: str) -> None:
    if len(points) < least:
        template = translatable("the curve needs {least} or more points, and has {count}")
        raise ExplainedError(template, name, {"least": least, "count": len(points)})


def _check_poles(poles: Points, weights: Numbers) -> None:
    _check_count(poles, 2, "poles")
    if weights is not None and (len(weights) != len(poles) or min(weights) <= 0):
        raise ExplainedError(
            translatable("the {count} poles take {count} weights, each above 0"),
            "weights",
            {"count": len(poles)},
            Remedy(translatable("Leave out the weights"), {"weights": None}),
        )
