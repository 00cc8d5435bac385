"""The two ends of an edge: where on a curve they lie, and whether vertices and parameters agree.

One routine, `settle_ends`, serves 3D curves and curves on surfaces. Its order of tests is that of
OCCT's BRepLib_MakeEdge, so that the same input fails for the same reason.
"""

from __future__ import annotations

import math
import sys
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..geometry.curve import Curve
from ..geometry.curve_on_surface import CurveOnSurface
from ..precision import CONFUSION, INFINITE, PARAMETRIC_CONFUSION, is_infinite
from ..topology.shapes import Vertex
from .errors import MakeEdgeCode, MakeEdgeError, Remedy
from .vertex_parameters import nearest_parameter

RESOLUTION = sys.float_info.min
"""OCCT refuses a range or a line only if it is no longer than this: any real length will do."""


class End(NamedTuple):
    """One end as the caller gave it, with the names of its two arguments."""

    vertex: Vertex | None
    parameter: float
    vertex_name: str
    parameter_name: str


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
    gaps = [math.dist(point, curve.value(t)) for t in ends]
    if gaps and min(gaps) <= tolerance and (gaps.count(min(gaps)) == 1 or not curve.period):
        return ends[gaps.index(min(gaps))]
    parameter, foot = nearest_parameter(curve, point)
    distance = math.dist(point, foot)
    on_surface = isinstance(curve, CurveOnSurface)
    limit = CONFUSION if on_surface else tolerance
    if distance <= limit:
        return parameter
    rule = "on a surface it may be no more than" if limit < tolerance else "its tolerance is"
    raise MakeEdgeError(
        MakeEdgeCode.POINT_PROJECTION_FAILED,
        f"the {name} vertex is {distance:.3g} mm from the curve, which is nearest at parameter "
        f"{parameter:.6g}; {rule} {limit:.3g} mm",
        name,
        {"distance": distance, "tolerance": limit, "parameter": parameter},
        Remedy(f"Move the {name} vertex onto the curve", {name: tuple(foot.tolist())}),
    )


def settle_ends(curve: Curve, start: End, end: End) -> Ends:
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
            raise no_length(curve, start, end)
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
    strays = [
        end
        for end in (low, high)
        if max(first - end.parameter, end.parameter - last) > PARAMETRIC_CONFUSION
    ]
    name, parameter = strays[0].parameter_name, strays[0].parameter
    clamped = {end.parameter_name: min(max(end.parameter, first), last) for end in strays}
    remedy = Remedy(f"Set the {name} parameter to {_spelled(clamped[name])}", clamped)
    if len(strays) == 2 or clamped[name] in (low.parameter, high.parameter):
        whole = {low.parameter_name: first, high.parameter_name: last}
        remedy = Remedy("Use the curve's whole range", whole)
    raise MakeEdgeError(
        MakeEdgeCode.PARAMETER_OUT_OF_RANGE,
        f"the {name} parameter is {_spelled(parameter)}, outside the curve's range of "
        f"{_spelled(first)} to {_spelled(last)}",
        name,
        {"parameter": parameter, "first": first, "last": last},
        remedy,
    )


def no_length(curve: Curve, start: End, end: End) -> MakeEdgeError:
    remedy = None
    if not any(map(is_infinite, curve.domain)):
        whole = dict.fromkeys(("start", "end", "first", "last"))
        remedy = Remedy("Use the whole curve", whole)
    return MakeEdgeError(
        MakeEdgeCode.LINE_THROUGH_IDENTICAL_POINTS,
        f"both ends are at parameter {_spelled(start.parameter)}, so the edge has no length"
        + ("" if remedy else "; move one of them"),
        end.parameter_name,
        {"parameter": start.parameter, "distance": 0.0},
        remedy,
    )


def point_at(curve: Curve, end: End, side: int) -> Floats | None:
    """The curve's point at an end; None if the end is at infinity on its own `side`, -1 or 1."""
    if is_infinite(end.parameter) and end.parameter * side > 0:
        return None
    point = curve.value(end.parameter)
    if not is_infinite(end.parameter) and (np.abs(point) < INFINITE).all():
        return point
    raise MakeEdgeError(
        MakeEdgeCode.PARAMETER_OUT_OF_RANGE,
        f"the curve has no finite point at the {end.parameter_name} parameter, "
        f"{_spelled(end.parameter)}; choose one nearer to 0",
        end.parameter_name,
        {"parameter": end.parameter},
    )


def checked_end(end: End, point: Floats | None) -> End:
    """The end with a vertex at `point`, which is None at infinity."""
    name = end.vertex_name
    if end.vertex is None:
        return end if point is None else end._replace(vertex=Vertex(point))
    if point is None:
        raise MakeEdgeError(
            MakeEdgeCode.POINT_WITH_INFINITE_PARAMETER,
            f"the {end.parameter_name} parameter is {_spelled(end.parameter)}, where no vertex can "
            f"lie, but the {name} vertex is given",
            name,
            {"parameter": end.parameter},
            Remedy(f"Leave out the {name} vertex", {name: None}),
        )
    if error := _astray(end, point, MakeEdgeCode.DIFFERENT_POINT_AND_PARAMETER, (name,)):
        raise error
    return end


def _check_closed(low: End, high: End, point: Floats, blamed: str) -> None:
    assert low.vertex is not None and high.vertex is not None
    code = MakeEdgeCode.DIFFERENT_POINTS_ON_CLOSED_CURVE
    names = low.vertex_name, high.vertex_name
    if low.vertex.is_same(high.vertex):
        if error := _astray(low, point, code, names):
            raise error
        return
    distance = math.dist(low.vertex.point, high.vertex.point)
    raise MakeEdgeError(
        code,
        f"the curve closes on itself from parameter {low.parameter:.6g} to {high.parameter:.6g}, "
        f"so both ends must be one vertex; they are two, {distance:.3g} mm apart",
        blamed,
        {"distance": distance, "first": low.parameter, "last": high.parameter},
        Remedy(
            "Use one vertex where the curve closes", dict.fromkeys(names, tuple(point.tolist()))
        ),
    )


def _astray(
    end: End, point: Floats, code: MakeEdgeCode, moved: tuple[str, ...]
) -> MakeEdgeError | None:
    assert end.vertex is not None
    distance, tolerance = math.dist(point, end.vertex.point), end.vertex.tolerance
    if distance <= tolerance:
        return None
    name = end.vertex_name
    return MakeEdgeError(
        code,
        f"the {name} vertex is {distance:.3g} mm from the curve at parameter {end.parameter:.6g}; "
        f"its tolerance is {tolerance:.3g} mm",
        name,
        {"distance": distance, "tolerance": tolerance, "parameter": end.parameter},
        Remedy(
            f"Move the {name} vertex to that point", dict.fromkeys(moved, tuple(point.tolist()))
        ),
    )


def _spelled(parameter: float) -> str:
    if abs(parameter) == INFINITE:
        return "infinity" if parameter > 0 else "minus infinity"
    return f"{parameter:.12g}"
