"""The public calls: the causes for one blend, its tangent chain, and the room of every edge."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from ..arrays import as_number
from ..errors import GeometryError, TopologyError, as_progress, require
from ..inspection.inspecting import inspect
from ..inspection.report import Report
from ..topology.history import sub_shape
from ..topology.kinds import ShapeType
from ..topology.shape import Shape, ShapeMap, require_shape
from .adjacency import Adjacency, Kind, edge_name
from .blend import Blend
from .causes import BlendCause, lack_of_room
from .hazards import SURE, Rated, at_vertices, corners, faults, tangencies
from .room import Limit, Obstacle, limits, refined
from .sections import Outline

COARSE = 1.25
"""A limit is refined if its first estimate is below this many times the size of interest."""

JUST_FITS = 1e-4
"""A blend within this share of its limit leaves no face between, which OCCT cannot make."""

Edges = Iterable[str | Shape]


def blend_causes(
    shape: Shape,
    edges: Edges,
    size: float,
    *,
    chamfer: bool = False,
    second: float | None = None,
    first_faces: Mapping[str, str] | None = None,
    report: Report | None = None,
) -> list[BlendCause]:
    """Why a fillet of radius `size`, or a chamfer, may fail on these edges; the likeliest first.

    A chamfer takes `size` of an edge's first face, or of the one that `first_faces` names for the
    edge, and `second` of the other. `report` spares the inspection of the shape.

    >>> from kernel import make_box
    >>> blend_causes(make_box(10, 20, 30), ["Edge1"], 12)[0].message
    'Edge1 takes 12 mm of Face3, which is only 10 mm wide there.'
    """
    size = _size(size, "size")
    if second is not None and not chamfer:
        raise GeometryError("second is a chamfer's other distance, so it needs chamfer=True")
    ratio = 1.0 if second is None else _size(second, "second") / size
    picked = _numbers(shape, edges, ShapeType.EDGE)
    named = {} if first_faces is None else require(first_faces, Mapping, "first_faces")
    if report is not None:
        require(report, Report, "report")
    firsts = zip(
        _numbers(shape, named, ShapeType.EDGE),
        _numbers(shape, named.values(), ShapeType.FACE),
        strict=True,
    )
    with np.errstate(all="ignore"):
        blend = Blend(_outline(shape), picked, bool(chamfer), ratio, dict(firsts))
        near = [refined(blend, each) for each in limits(blend, size) if each.size < COARSE * size]
        near.sort(key=_order)
        rated: list[Rated] = [
            *faults(blend, report or inspect(shape), size),
            *tangencies(blend),
            *(
                (SURE, lack_of_room(blend, e, size))
                for e in near
                if e.size < size * (1 + JUST_FITS)
            ),
            *at_vertices(blend, size),
            *corners(blend),
        ]
    rated.sort(key=lambda each: each[0])
    return _with_chain(blend, _distinct([found for _, found in rated]))


def tangent_chain(shape: Shape, edges: Edges) -> list[str]:
    """The edges, and after them all those on which OCCT continues their blends.

    >>> from kernel import make_box
    >>> tangent_chain(make_box(1, 2, 3), ["Edge2"])
    ['Edge2']
    """
    picked = _numbers(shape, edges, ShapeType.EDGE)
    with np.errstate(all="ignore"):
        blend = Blend(_outline(shape), picked)
    return [edge_name(edge) for edge in dict.fromkeys([*picked, *blend.chain])]


def tangent_chains(shape: Shape, edges: Edges) -> list[list[str]]:
    """As `tangent_chain`, with a list for each chain. An edge that has no corner is alone in one.

    >>> from kernel import make_box
    >>> tangent_chains(make_box(1, 2, 3), ["Edge2", "Edge5"])
    [['Edge2'], ['Edge5']]
    """
    picked = _numbers(shape, edges, ShapeType.EDGE)
    with np.errstate(all="ignore"):
        starts = Blend(_outline(shape), picked).chain
    chains: dict[int, list[str]] = {}
    for edge in dict.fromkeys([*picked, *starts]):
        chains.setdefault(starts.get(edge, edge), []).append(edge_name(edge))
    return list(chains.values())


def edge_rooms(shape: Shape, progress: Callable[[float], None] | None = None) -> list[float | None]:
    """For each of `shape.edges`, the largest fillet that the geometry leaves room for, in mm.

    It is an estimate, for that edge and its tangent chain alone: OCCT may fail at less. It is None
    where there is no corner to round, and infinite where nothing is in the way. `progress` is
    told the share that is done.

    >>> from kernel import make_box
    >>> round(edge_rooms(make_box(10, 20, 30))[0], 3)
    10.0
    """
    rooms: list[float | None] = [None] * len(require_shape(shape).edges)
    tell = as_progress(progress)
    if not any(face.edges for face in shape.faces):
        return rooms
    with np.errstate(all="ignore"):
        outline = _outline(shape)
        kinds, edge_of = outline.adjacency.kinds, outline.adjacency.edge_of
        for edge, kind in enumerate(kinds):
            if kind is Kind.SHARP and rooms[edge] is None:
                tell(edge / len(kinds))
                blend = Blend(outline, [edge])
                found = [
                    limit
                    for limit in limits(blend, math.inf)
                    if limit.obstacle is not Obstacle.BORDER
                    or kinds[edge_of[limit.other]] not in (Kind.SEAM, Kind.POLE)
                ]
                room = refined(blend, min(found, key=_order)).size if found else math.inf
                for member in blend.chain:
                    rooms[member] = room
    return rooms


def _order(limit: Limit) -> tuple[float, int]:
    """Among limits of about one size, a face that is too narrow is the plainest to tell."""
    return float(f"{limit.size:.4g}"), limit.obstacle is Obstacle.USED_UP


def _distinct(causes: list[BlendCause]) -> list[BlendCause]:
    """One for each code, place and set of asked edges."""
    found: dict[object, BlendCause] = {}
    for each in causes:
        found.setdefault((each.code, each.subjects[:1], each.edges), each)
    return list(found.values())


def _with_chain(blend: Blend, causes: list[BlendCause]) -> list[BlendCause]:
    """If the likeliest cause is on edges that were not picked, the chain is a cause too."""
    picked = {edge_name(edge) for edge in blend.picked}
    if not causes or causes[0].code == "faulty-input" or picked & set(causes[0].subjects):
        return causes
    return [*causes, causes[0]._replace(code="tangent-chain")]


def _outline(shape: Shape) -> Outline:
    adjacency = Adjacency(shape)
    if not adjacency.edge_of:
        raise TopologyError("a blend lies between faces, and this shape has no face with edges")
    return Outline(adjacency)


def _size(value: float, name: str) -> float:
    if (size := as_number(value, name)) <= 0:
        raise GeometryError(f"{name} must be above 0 mm, not {size:g}")
    return size


def _numbers(shape: Shape, parts: Edges, kind: ShapeType) -> list[int]:
    known: ShapeMap = require_shape(shape).map(kind)
    word = kind.name.capitalize()
    if isinstance(parts, str | Shape):
        parts = [parts]
    if not isinstance(parts, Iterable):
        raise TopologyError(f'expected a list such as ["{word}3"], not {parts!r}')
    found = [part if isinstance(part, Shape) else sub_shape(shape, part) for part in parts]
    for part in found:
        if part.type is not kind:
            raise TopologyError(f"expected {word.lower()}s, not a {part.type.name.lower()}")
    return [known.index(part) for part in found]
