"""An edge in pieces, on the curves that it has (`ShapeFix_SplitTool`)."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from ...topology.copying import copy_record
from ...topology.kinds import FORWARD, INTERNAL, REVERSED
from ...topology.representations import CurveRepresentation, PcurveRepresentation
from ...topology.shape import Shape
from ...topology.shapes import Edge, Vertex

Cut = tuple[float, Vertex | None]
"""A parameter of an edge, and the vertex that is to be there."""


def split_edge(edge: Edge, cuts: Iterable[Cut]) -> list[Edge]:
    """The forward pieces of an unplaced edge with SameRange, in the order of its parameter.

    Put them in with `fix.replace(edge.oriented(FORWARD), *pieces)`.
    """
    first, last = edge.range
    stops = [(first, edge.start), *sorted(cuts, key=lambda cut: cut[0]), (last, edge.end)]
    return [edge_between(edge, start, end) for start, end in pairwise(stops)]


def edge_between(edge: Edge, start: Cut, end: Cut) -> Edge:
    """A forward edge on the same 3D curve and pcurves, with another range and other vertices."""
    record, first, last = copy_record(edge.record), start[0], end[0]
    ends = (start[1], FORWARD), (end[1], REVERSED)
    record.children = tuple(vertex.oriented(way) for vertex, way in ends if vertex)
    record.representations = tuple(
        item._replace(first=first, last=last, uv_ends=None)
        if isinstance(item, PcurveRepresentation)
        else item._replace(first=first, last=last)
        for item in record.representations
        if isinstance(item, CurveRepresentation | PcurveRepresentation)
    )
    return Shape.of(record)


def can_split(edge: Edge) -> bool:
    """Whether one parameter means one place on all its curves, and it has no inner vertex."""
    plain = all(vertex.orientation < INTERNAL for vertex in edge.record.children)
    return plain and edge.same_range and edge.same_parameter
