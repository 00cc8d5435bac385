"""Edges taken apart and made again, to see whether `make_edge` would accept what a model holds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...algorithms.pcurves.exact import finite_stretch
from ...errors import KernelError, TopologyError, as_progress
from ...geometry import Surface
from ...precision import CONFUSION, PARAMETRIC_CONFUSION
from ...topology import Edge, Face, Location, Shape, Vertex, builder
from ...topology.kinds import FORWARD
from ...topology.representations import (
    CurveRepresentation,
    PcurveRepresentation,
    PolygonRepresentation,
    RegularityRepresentation,
)
from ...topology.shape import ShapeKey, require_shape
from ..wording import translatable
from .make_edge import make_edge


class RebuiltEdge(NamedTuple):
    """`edge` is None if there is an `error`. `differences` name what is not as in `original`."""

    original: Edge
    edge: Edge | None
    error: KernelError | None = None
    differences: tuple[str, ...] = ()

    @property
    def matches(self) -> bool:
        """Whether the edge was made, and differs in nothing from the original."""
        return self.edge is not None and not self.differences


def rebuild_edges(
    edges: Shape | Iterable[Edge], progress: Callable[[float], None] | None = None
) -> list[RebuiltEdge]:
    """Each edge made anew from its curve, range and vertices, with pcurves, tolerance and flags.

    The new edges share new vertices as the old ones did theirs. Their pcurves lie on the same
    surfaces, so `edge.pcurve(face)` answers for the old faces. Polygons on a face's mesh are left
    behind. An edge that `make_edge` refuses does not stop the others.

    >>> from kernel import make_sphere
    >>> [result.matches for result in rebuild_edges(make_sphere(1))]
    [True, True, True]
    """
    tell = as_progress(progress)
    if not isinstance(edges, Iterable):
        edges = require_shape(edges).edges
    originals = [require_shape(edge, Edge) for edge in edges]
    vertices: dict[ShapeKey, Vertex] = {}
    results = []
    for done, original in enumerate(originals):
        tell(done / len(originals))
        for vertex in original.vertices:
            if vertex.key not in vertices:
                vertices[vertex.key] = Vertex(vertex.point, vertex.tolerance)
        try:
            edge = _made(original, vertices)
            _copy_the_rest(edge, original)
        except KernelError as error:
            results.append(RebuiltEdge(original, None, error))
        else:
            results.append(RebuiltEdge(original, edge, None, tuple(differences(edge, original))))
    return results


def _made(old: Edge, vertices: dict[ShapeKey, Vertex]) -> Edge:
    found = old.record.find_reference()
    if found is None:
        raise TopologyError(translatable("the edge has neither a 3D curve nor a pcurve"))
    start, end = (vertex and vertices[vertex.key] for vertex in (old.start, old.end))
    if isinstance(found, CurveRepresentation):
        curve, face = old.curve, None
    else:
        curve, face = found.pcurve, _face(old, found.surface, found.location)
    edge = make_edge(curve, face, start, end, *old.range)
    first, last = edge.range
    if abs(last - first - (found.last - found.first)) <= PARAMETRIC_CONFUSION:
        builder.set_range(edge, *old.range)  # The pcurves follow the period that the edge was in.
    # The vertices keep their order, and those inside the edge their place.
    children = [vertices[v.key].oriented(v.orientation) for v in old.oriented(FORWARD).children]
    if set(edge.record.children) <= set(children):
        edge.record.children = tuple(children)
    return edge.oriented(old.orientation)


def _copy_the_rest(edge: Edge, old: Edge) -> None:
    """All that `make_edge` does not take, through the builder."""
    reference = old.record.find_reference()
    for item in old.representations:
        if isinstance(item, PcurveRepresentation):
            face = _face(old, item.surface, item.location)
            builder.update_pcurve(edge, face, item.pcurve, item.reversed_pcurve)
            if item is not reference:
                builder.set_range(edge, item.first, item.last, on=face)
            if item.reversed_pcurve:
                builder.update_regularity(edge, face, face, item.continuity)
        elif isinstance(item, RegularityRepresentation):
            one, other = _face(old, *item[1:3]), _face(old, *item[3:])
            builder.update_regularity(edge, one, other, item.continuity)
        elif isinstance(item, PolygonRepresentation):
            builder.update_polygon(edge, item.polygon.data, old.location @ item.location)
    builder.raise_tolerance(edge, old.tolerance)
    builder.set_flags(edge, old.same_parameter, old.same_range, old.degenerated or None)


def _face(edge: Edge, surface: Surface, location: Location) -> Face:
    """A face to stand for a surface that one of the edge's representations names."""
    return Face(surface).located(edge.location @ location)


def differences(edge: Edge, other: Edge) -> Iterator[str]:
    """What two edges disagree in, as words: "range", "curve", "vertices", and so on."""
    if math.dist(edge.range, other.range) > PARAMETRIC_CONFUSION:
        yield translatable("range")
    if not _same_curve(edge, other):
        yield translatable("curve")
    if _vertex_data(edge) != _vertex_data(other):
        yield translatable("vertices")
    if _pcurve_data(edge) != _pcurve_data(other):
        yield translatable("pcurves")
    if edge.tolerance != other.tolerance:
        yield translatable("tolerance")
    if _flags(edge) != _flags(other):
        yield translatable("flags")


def _same_curve(edge: Edge, other: Edge) -> bool:
    one, two = edge.curve, other.curve
    if one is None or two is None:
        return one is two
    at = np.linspace(*finite_stretch(*other.range), 5)
    return one is two or bool(np.abs(one.value(at) - two.value(at)).max() <= CONFUSION)


def _vertex_data(edge: Edge) -> tuple[object, ...]:
    ends = [end and (end.point.tolist(), end.tolerance) for end in (edge.start, edge.end)]
    return ends, len(edge.vertices)


def _pcurve_data(edge: Edge) -> set[tuple[object, ...]]:
    return {
        item._replace(location=edge.location @ item.location, uv_ends=None)
        for item in edge.representations
        if isinstance(item, PcurveRepresentation)
    }


def _flags(edge: Edge) -> tuple[object, ...]:
    return edge.same_parameter, edge.same_range, edge.degenerated, edge.orientation
