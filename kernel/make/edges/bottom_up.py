"""Edges built step by step: `Edge(start, end)`, then a curve, then pcurves, then a tolerance.

Unlike the builder, each step holds the curve against the vertices. One that fails raises
`MakeEdgeError` and stores nothing.
"""

from __future__ import annotations

import math

import numpy as np

from ...algorithms.pcurves.exact import piece_samples
from ...arrays import as_number
from ...errors import GeometryError, TopologyError
from ...geometry import Curve, CurveOnSurface, Surface
from ...geometry.curves.derived import require_curve
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, is_infinite
from ...topology import Edge, Face, builder
from ...topology.representations import CurveRepresentation, PcurveRepresentation
from ...topology.shape import require_shape
from ...topology.shapes import placed_surface
from ..errors import MakeEdgeCode, MakeEdgeError
from .ends import (
    End,
    check_in_domain,
    checked_end,
    no_length,
    periodic_range,
    point_at,
    project_end,
)
from .vertex_parameters import hidden_period

Range = tuple[float, float]

COLLAPSED = 0.01
"""A surface has collapsed where it gives a pcurve less than this share of its usual length."""


def set_curve(
    edge: Edge, curve: Curve | None, first: float | None = None, last: float | None = None
) -> None:
    """Give an edge its 3D curve, which must run from its start to its end. None removes it.

    Without `first` and `last` the range is found by projecting the vertices.

    >>> from kernel import Line, Vertex
    >>> edge = Edge(Vertex((1, 0, 0)), Vertex((4, 0, 0)))
    >>> set_curve(edge, Line((0, 0, 0), (1, 0, 0)))
    >>> edge.range
    (1.0, 4.0)
    """
    builder.require_unlocked(require_shape(edge, Edge))
    if curve is None:
        builder.update_curve(edge, None)
    else:
        if edge.degenerated:
            raise TopologyError("a degenerated edge has no 3D curve; remove its pcurve first")
        found = _range_on(edge, require_curve(curve, 3), first, last)
        builder.update_curve(edge, curve.untrimmed)
        builder.set_range(edge, *found, only_3d=True)
    _compare_ranges(edge)


def set_pcurve(
    edge: Edge,
    face: Face | Surface,
    pcurve: Curve | None,
    first: float | None = None,
    last: float | None = None,
    reversed_pcurve: Curve | None = None,
) -> None:
    """Give an edge its pcurve on a face, as `set_curve` does its curve. None removes it.

    A seam takes `reversed_pcurve` too, for its reversed use. A pcurve that is one point in space,
    as at a pole or an apex, makes the edge degenerated; give its range.
    """
    builder.require_unlocked(require_shape(edge, Edge))
    if pcurve is None:
        builder.update_pcurve(edge, face, None, reversed_pcurve)
        if edge.record.find_reference() is None:
            builder.set_flags(edge, degenerated=False)
    else:
        surface = placed_surface(*builder.stored_surface(face))
        path = CurveOnSurface(pcurve, surface)
        found = _range_on(edge, path, first, last)
        if reversed_pcurve is not None:
            _check_other_side(edge, CurveOnSurface(reversed_pcurve, surface), found)
            reversed_pcurve = reversed_pcurve.untrimmed
        singular = _is_one_point(path, found, edge.tolerance)
        builder.update_pcurve(edge, face, pcurve.untrimmed, reversed_pcurve)
        builder.set_range(edge, *found, on=face)
        builder.set_flags(edge, degenerated=singular)
    _compare_ranges(edge)


def set_tolerance(edge: Edge, tolerance: float) -> None:
    """Set an edge's tolerance, up or down. One below 1e-7 mm is ignored.

    No edge may be looser than its vertices, so theirs are raised to match.
    """
    builder.require_unlocked(require_shape(edge, Edge))
    tolerance = as_number(tolerance, "a tolerance")
    if tolerance < CONFUSION:
        return
    tighter = [vertex for vertex in edge.vertices if vertex.tolerance < tolerance]
    builder.require_unlocked(*tighter)
    for vertex in tighter:
        builder.raise_tolerance(vertex, tolerance)
    edge.record.tolerance = tolerance
    edge.record.mark_modified()


def _range_on(edge: Edge, curve: Curve, first: float | None, last: float | None) -> Range:
    """The checked range of `curve` between the edge's vertices."""
    if (first is None) != (last is None):
        raise GeometryError("give both the first and the last parameter, or neither")
    if first is not None:
        given = builder.as_parameter(first, "first"), builder.as_parameter(last, "last")
        return _checked(edge, curve, given)
    if edge.record.find_reference():
        try:
            return _checked(edge, curve, edge.range)
        except MakeEdgeError:
            pass  # The curve has parameters of its own.
    return _checked(edge, curve, _projected(edge, curve))


def _projected(edge: Edge, curve: Curve) -> Range:
    start, end = edge.start, edge.end
    first = project_end(curve, start, "start") if start else curve.domain[0]
    last = project_end(curve, end, "end") if end else curve.domain[1]
    if period := curve.period or hidden_period(curve):
        return periodic_range(first, last, curve.domain if curve.period else (0.0, period))
    if curve.is_closed and first >= last:
        # The point where a curve closes has two parameters: the start takes one, the end the other.
        low, high = curve.domain
        return low if first == high else first, high if last in (low, first) else last
    return first, last


def _checked(edge: Edge, curve: Curve, span: Range) -> Range:
    first, last = span
    start, end = End(edge.start, first, "start", "first"), End(edge.end, last, "end", "last")
    if first == last:
        raise no_length(curve.untrimmed, end)
    period = curve.untrimmed.period
    if first > last or (period and last - first > period + PARAMETRIC_CONFUSION):
        raise MakeEdgeError(
            MakeEdgeCode.PARAMETER_OUT_OF_RANGE,
            "the start is at parameter {first} and the end at {last}, "
            + (
                "but the parameter must rise; reverse the curve or swap the vertices"
                if first > last
                else "more than the curve's period of {period} apart"
            ),
            "last",
            {"first": first, "last": last, **({"period": period} if period else {})},
        )
    if not curve.period:
        check_in_domain(curve, start, end)
    for one, side in ((start, -1), (end, 1)):
        point = point_at(curve, one, side)
        checked_end(one, point)
        if point is not None and one.vertex is None:
            raise TopologyError(
                f"the edge has no {one.vertex_name} vertex, so its {one.parameter_name} parameter "
                f"must be infinite, not {one.parameter:g}"
            )
    return span


def _check_other_side(edge: Edge, path: Curve, span: Range) -> None:
    try:
        _checked(edge, path, span)
    except MakeEdgeError as error:
        reason = "a seam's two pcurves must have one range, but on the reversed one "
        raise MakeEdgeError(
            error.code, reason + error.template, error.argument, error.values
        ) from None


def _is_one_point(path: CurveOnSurface, span: Range, tolerance: float) -> bool:
    """Whether a pcurve that goes somewhere in u and v goes nowhere in space."""
    if any(map(is_infinite, span)):
        return False
    uv = path.pcurve.value(piece_samples(*span, path))
    points, *partials = path.surface.derivatives(*uv.T)
    extent = math.hypot(*np.ptp(points, axis=0))
    # A short edge under a wide tolerance is as long as the surface makes it, and is no pole.
    usual = math.hypot(*np.ptp(uv, axis=0)) * np.abs(partials).max()
    return extent <= min(2 * tolerance, COLLAPSED * usual)


def _compare_ranges(edge: Edge) -> None:
    """Curves of one range are taken to be of one parameter too. Inspection tells if they are."""
    ranges = [
        (item.first, item.last)
        for item in edge.representations
        if isinstance(item, CurveRepresentation | PcurveRepresentation)
    ]
    same = not ranges or bool(np.ptp(ranges, axis=0).max() <= PARAMETRIC_CONFUSION)
    builder.set_flags(edge, same_parameter=same, same_range=same)
