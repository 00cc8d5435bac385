"""The two ends of an edge: where on a curve they lie, and whether vertices and parameters agree.

One routine, `resolve_ends`, serves 3D curves and curves on surfaces. Its order of tests is that of
OCCT's BRepLib_MakeEdge, so that the same input fails for the same reason.
"""

from __future__ import annotations

import math
import sys
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...geometry import Curve, CurveOnSurface
from ...precision import CONFUSION, INFINITE, PARAMETRIC_CONFUSION, is_infinite
from ...topology import Vertex
from ..errors import MakeEdgeCode, MakeEdgeError, Remedy
from ..wording import translatable
from .vertex_parameters import nearest_parameter

RESOLUTION = sys.float_info.min
"""OCCT refuses a range or a line only if it is no longer than this: any real length will do."""

WORDS = {
    "start": translatable("start vertex"),
    "end": translatable("end vertex"),
    "first": translatable("first parameter"),
    "last": translatable("last parameter"),
}
"""How messages name the arguments."""


class End(NamedTuple):
    """One end as the caller gave it, with the names of its two arguments."""

    vertex: Vertex | None
    parameter: float
    vertex_name: str
    parameter_name: str

    def values(self, **numbers: float) -> dict[str, float | str]:
        """What a message about this end may hold."""
        words = {"vertex": WORDS[self.vertex_name], "which": WORDS[self.parameter_name]}
        return {**words, "parameter": self.parameter, **numbers}


class Ends(NamedTuple):
    """What an edge is made of: both ends in rising order, with their vertices."""

    low: End
    high: End
    swapped: bool
    degenerated: bool


def project_end(curve: Curve, vertex: Vertex, name: str) -> float:
    """The parameter of a vertex. An end of the curve comes first, if it is within tolerance."""
    point, tolerance = vertex.point, vertex.tolerance
    ends = [t for t in curve.domain if not is_infinite(t)]
    gaps = [math.dist(point, place) for place in curve.value(ends)]
    if gaps and min(gaps) <= tolerance:
        return ends[gaps.index(min(gaps))]
    parameter, foot = nearest_parameter(curve, point)
    distance = math.dist(point, foot)
    limit = CONFUSION if isinstance(curve, CurveOnSurface) else tolerance
    if distance <= limit:
        return parameter
    raise MakeEdgeError(
        MakeEdgeCode.POINT_PROJECTION_FAILED,
        translatable(
            "the {vertex} is {distance} from the curve, which is nearest at parameter {parameter}; "
            "on a surface it may be no more than {tolerance}"
        )
        if limit < tolerance
        else translatable(
            "the {vertex} is {distance} from the curve, which is nearest at parameter {parameter}; "
            "its tolerance is {tolerance}"
        ),
        name,
        {"vertex": WORDS[name], "distance": distance, "tolerance": limit, "parameter": parameter},
        Remedy(translatable("Move the {vertex} onto the curve"), {name: tuple(foot.tolist())}),
    )


def resolve_ends(curve: Curve, start: End, end: End) -> Ends:
    """Order and check the ends on an untrimmed curve, and make the vertices that are missing.

    On a surface, equal parameters are no error and no edge is found degenerated: a pcurve of some
    length may well be one point in space, and the other way round.
    """
    on_surface = isinstance(curve, CurveOnSurface)
    swapped = not curve.period and not start.parameter < end.parameter
    if curve.period:
        first, last = periodic_range(start.parameter, end.parameter, curve.domain)
        low, high = start._replace(parameter=first), end._replace(parameter=last)
    else:
        low, high = (end, start) if swapped else (start, end)
        check_in_domain(curve, low, high)
        if not on_surface and high.parameter - low.parameter <= RESOLUTION:
            raise no_length(curve, end)
    here, there = point_at(curve, low, -1), point_at(curve, high, 1)
    if here is None or there is None or math.dist(here, there) > CONFUSION:
        return Ends(checked_end(low, here), checked_end(high, there), swapped, False)
    degenerated = False
    if low.vertex and high.vertex:
        _check_closed(low, high, here, end.vertex_name)
        middle = curve.value((low.parameter + high.parameter) / 2)
        degenerated = not on_surface and math.dist(here, middle) < CONFUSION
    vertex = low.vertex or high.vertex or Vertex(here)
    return Ends(low._replace(vertex=vertex), high._replace(vertex=vertex), swapped, degenerated)


def periodic_range(first: float, last: float, domain: tuple[float, float]) -> tuple[float, float]:
    """`first` moved into the domain, and `last` to at most a period after it. Equal: a full turn.

    >>> periodic_range(7.0, 6.0, (0.0, 4.0))
    (3.0, 6.0)
    """
    period = domain[1] - domain[0]
    first, last = (domain[0] if is_infinite(t) else t for t in (first, last))
    first -= math.floor((first - domain[0]) / period) * period
    if domain[1] - first < PARAMETRIC_CONFUSION:
        first -= period
    last -= math.floor((last - first) / period) * period
    return first, last + period if last - first < PARAMETRIC_CONFUSION else last


def check_in_domain(curve: Curve, low: End, high: End) -> None:
    first, last = curve.domain
    if max(first - low.parameter, high.parameter - last) <= PARAMETRIC_CONFUSION:
        return
    stray, other = (low, high) if first - low.parameter > PARAMETRIC_CONFUSION else (high, low)
    limit = min(max(stray.parameter, first), last)
    if first <= other.parameter <= last and other.parameter != limit:
        remedy = Remedy(translatable("Set the {which} to {limit}"), {stray.parameter_name: limit})
    else:
        whole = {low.parameter_name: first, high.parameter_name: last}
        remedy = Remedy(translatable("Use the curve's whole range"), whole)
    raise MakeEdgeError(
        MakeEdgeCode.PARAMETER_OUT_OF_RANGE,
        translatable("the {which} is {parameter}, outside the curve's range of {first} to {last}"),
        stray.parameter_name,
        stray.values(first=first, last=last, limit=limit),
        remedy,
    )


def no_length(curve: Curve, end: End) -> MakeEdgeError:
    template = translatable(
        "both ends are at parameter {parameter}, so the edge has no length; move one of them"
    )
    remedy = None
    if not any(map(is_infinite, curve.domain)):
        template = translatable("both ends are at parameter {parameter}, so the edge has no length")
        whole = dict.fromkeys(("start", "end", "first", "last"))
        remedy = Remedy(translatable("Use the whole curve"), whole)
    code = MakeEdgeCode.LINE_THROUGH_IDENTICAL_POINTS
    return MakeEdgeError(code, template, end.parameter_name, end.values(distance=0.0), remedy)


def point_at(curve: Curve, end: End, side: int) -> Floats | None:
    """The curve's point at an end; None if the end is at infinity on its own `side`, -1 or 1."""
    if is_infinite(end.parameter) and end.parameter * side > 0:
        return None
    point = curve.value(end.parameter)
    if not is_infinite(end.parameter) and (np.abs(point) < INFINITE).all():
        return point
    raise MakeEdgeError(
        MakeEdgeCode.PARAMETER_OUT_OF_RANGE,
        translatable(
            "the curve has no finite point at the {which}, {parameter}; choose one nearer to 0"
        ),
        end.parameter_name,
        end.values(),
    )


def checked_end(end: End, point: Floats | None) -> End:
    """The end with a vertex at `point`, which is None at infinity."""
    if end.vertex is None:
        return end if point is None else end._replace(vertex=Vertex(point))
    if point is None:
        raise MakeEdgeError(
            MakeEdgeCode.POINT_WITH_INFINITE_PARAMETER,
            translatable(
                "the {which} is {parameter}, where no vertex can lie, but the {vertex} is given"
            ),
            end.vertex_name,
            end.values(),
            Remedy(translatable("Leave out the {vertex}"), {end.vertex_name: None}),
        )
    _check_near(end, point, MakeEdgeCode.DIFFERENT_POINT_AND_PARAMETER, (end.vertex_name,))
    return end


def _check_closed(low: End, high: End, point: Floats, blamed: str) -> None:
    assert low.vertex is not None and high.vertex is not None
    code = MakeEdgeCode.DIFFERENT_POINTS_ON_CLOSED_CURVE
    names = low.vertex_name, high.vertex_name
    if not low.vertex.is_same(high.vertex):
        distance = math.dist(low.vertex.point, high.vertex.point)
        one = dict.fromkeys(names, tuple(point.tolist()))
        raise MakeEdgeError(
            code,
            translatable(
                "the curve closes on itself from parameter {first} to {last}, so both ends must "
                "be one vertex; they are two, {distance} apart"
            ),
            blamed,
            {"distance": distance, "first": low.parameter, "last": high.parameter},
            Remedy(translatable("Use one vertex where the curve closes"), one),
        )
    _check_near(low, point, code, names)


def _check_near(end: End, point: Floats, code: MakeEdgeCode, moved: tuple[str, ...]) -> None:
    assert end.vertex is not None
    distance, tolerance = math.dist(point, end.vertex.point), end.vertex.tolerance
    if distance > tolerance:
        there = dict.fromkeys(moved, tuple(point.tolist()))
        raise MakeEdgeError(
            code,
            translatable(
                "the {vertex} is {distance} from the curve at parameter {parameter}; "
                "its tolerance is {tolerance}"
            ),
            end.vertex_name,
            end.values(distance=distance, tolerance=tolerance),
            Remedy(translatable("Move the {vertex} to that point"), there),
        )
