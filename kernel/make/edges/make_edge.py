"""`make_edge`: every input that OCCT's BRepLib_MakeEdge takes, through one call."""

from __future__ import annotations

import math
from typing import Any

from numpy.typing import ArrayLike

from ...errors import GeometryError
from ...geometry import Curve, CurveOnSurface, Line, PlacedCurve, Surface
from ...geometry.curves.derived import require_curve
from ...geometry.vectors import as_vector
from ...precision import CONFUSION
from ...topology import Edge, Face, Vertex, builder
from ...topology.shapes import placed_surface
from ..errors import MakeEdgeCode, MakeEdgeError
from ..wording import translatable
from .ends import RESOLUTION, End, project_end, resolve_ends


def make_edge(
    curve: Curve | Edge | None = None,
    surface: Surface | Face | None = None,
    start: Vertex | ArrayLike | None = None,
    end: Vertex | ArrayLike | None = None,
    first: float | None = None,
    last: float | None = None,
) -> Edge:
    """An edge on a 3D curve, on a 2D curve in a surface, or straight from `start` to `end`.

    An end with no parameter is where its vertex projects, or else where the curve ends. An end with
    no vertex gets a new one, unless it is infinite. On a periodic curve the edge runs forward from
    `first`, and equal parameters give a full turn. On any other, falling parameters are swapped
    with their vertices; on a surface that also reverses the edge. An `Edge` serves as its whole
    curve, with its own range for the ends that are left out.

    Raises `MakeEdgeError` where these disagree, and `GeometryError` for what is no curve, point
    or number.

    >>> make_edge(start=(0, 0, 0), end=(3, 4, 0)).range
    (0.0, 5.0)
    """
    vertices = _vertices(start, end)
    if curve is None:
        if surface is not None or first is not None or last is not None:
            raise GeometryError("a surface or a parameter needs a curve, and none is given")
        curve, first, last = _line_between(start, end, vertices)
    path, surface = _path(curve, surface)
    whole = _untrimmed(path)
    searched = whole if isinstance(curve, Edge) else path
    ends = []
    for vertex, given, default, names in zip(
        vertices, (first, last), path.domain, (("start", "first"), ("end", "last")), strict=True
    ):
        if given is not None:
            parameter = builder.as_parameter(given, names[1])
        else:
            parameter = project_end(searched, vertex, names[0]) if vertex else default
        ends.append(End(vertex, parameter, *names))
    try:
        low, high, swapped, degenerated = resolve_ends(whole, *ends)
    except MakeEdgeError as error:
        if error.argument == "last" and last is None and end is not None:
            error.argument = "end"
        raise
    edge = Edge(low.vertex, high.vertex)
    if isinstance(whole, CurveOnSurface):
        builder.update_pcurve(edge, surface or whole.surface, whole.pcurve)
    else:
        builder.update_curve(edge, whole)
    builder.set_range(edge, low.parameter, high.parameter)
    builder.set_flags(edge, degenerated=degenerated)
    return edge.reversed() if swapped and isinstance(whole, CurveOnSurface) else edge


def _vertices(start: Any, end: Any) -> tuple[Vertex | None, Vertex | None]:
    """Points become vertices, and two at one place become one."""
    one, other = (
        given
        if given is None or isinstance(given, Vertex)
        else Vertex(as_vector(given, f"the {name} point, unless it is a kernel Vertex,", 3))
        for given, name in ((start, "start"), (end, "end"))
    )
    if one and other and math.dist(one.point, other.point) < CONFUSION:
        if other is not end:
            return one, one
        if one is not start:
            return other, other
    return one, other


def _line_between(
    start: Any, end: Any, vertices: tuple[Vertex | None, Vertex | None]
) -> tuple[Line, float, float]:
    if None in vertices:
        raise GeometryError("an edge needs a curve, or else both a start and an end")
    here, there = (
        (given if isinstance(given, Vertex) else Vertex(given)).point for given in (start, end)
    )
    length = math.dist(here, there)
    if length <= RESOLUTION:
        raise MakeEdgeError(
            MakeEdgeCode.LINE_THROUGH_IDENTICAL_POINTS,
            translatable(
                "the start and the end are {distance} apart, so no line joins them; "
                "move one of them"
            ),
            "end",
            {"distance": length},
        )
    if length == math.inf:
        raise GeometryError("the start and the end are too far apart to measure")
    return Line(here, (there - here) / length), 0.0, length


def _path(
    curve: Curve | Edge, surface: Surface | Face | None
) -> tuple[Curve, Surface | Face | None]:
    """The edge's points as one 3D curve, and what its pcurve is to be stored on."""
    curve = require_curve(curve.as_curve() if isinstance(curve, Edge) else curve)
    if surface is not None:
        if curve.dimension != 2:
            raise GeometryError(
                f"an edge on a surface takes a 2D curve in its u and v, not a 3D {curve.kind}; "
                "for a 3D curve leave the surface out"
            )
        return CurveOnSurface(curve, placed_surface(*builder.stored_surface(surface))), surface
    if curve.dimension != 3:
        raise GeometryError(f"a 2D {curve.kind} makes an edge only on a surface, and none is given")
    return curve, None


def _untrimmed(curve: Curve) -> Curve:
    """A trim only supplies default ends: the edge lies on the whole curve."""
    curve = curve.untrimmed
    if isinstance(curve, CurveOnSurface):
        return CurveOnSurface(curve.pcurve.untrimmed, curve.surface)
    if isinstance(curve, PlacedCurve):
        return PlacedCurve(curve.basis.untrimmed, curve.transform)
    return curve
