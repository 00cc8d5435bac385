"""The seam that a face lacks between two rims, or a rim and a pole (`FixMissingSeam`).

It runs where the fewest edges must be split, and through holes only where it cannot pass them.
"""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.closure import whole_steps
from ....arrays import Floats
from ....make.wires import tail
from ....precision import is_infinite
from ....topology.kinds import FORWARD
from ....topology.shapes import Vertex
from ..fixes import Fix
from ..splitting import can_split, split_edge
from .border import ALONG, Border, Side, is_pole
from .tracing import Loop, pole_axes, trace

AT_A_VERTEX = 1e-4
"""A seam that passes a vertex within this share of a turn goes through it: no tiny edge is made."""

MOST_PLACES = 24
"""So many vertices of each rim are tried, and so many places between."""


class Stop(NamedTuple):
    """Where a seam meets the border: at a vertex, or at a parameter of a side."""

    uv: Floats
    vertex: Vertex | None
    side: Side | None = None
    parameter: float = 0.0


def height(uv: Floats, axis: int) -> Any:
    """The parameter along a seam, signed to rise into the face from a rim that runs forwards."""
    return -uv[..., 0] if axis else uv[..., 1]


def pole_beside(border: Border, axis: int, upwards: bool, level: float) -> Stop | None:
    """The pole at which the surface ends, above or below the height `level`."""
    surface, whole = border.surface, border.surface.untrimmed
    uv = np.array(surface.domain)[:, int(upwards) ^ axis]
    if whole.kind == "cone":
        uv[1] = -whole.radius / math.sin(whole.half_angle)
    if is_infinite(uv[1 - axis]) or (height(uv, axis) > level) != upwards:
        return None
    new = Vertex(surface.value(*uv))
    if pole_axes(border, [(new, uv)]) != [axis]:
        return None
    there = (v for v in border.face.vertices if math.dist(v.point, new.point) <= v.tolerance)
    return Stop(uv, next(there, new))


def with_seam(
    border: Border, fix: Fix, axis: int, ends: tuple[Loop | Stop, Loop | Stop], holes: list[Loop]
) -> list[Loop] | None:
    """The loops of the face, with a seam from the lower of `ends` to the upper."""
    routes = []
    for place in _places(border, axis, ends):
        if route := _route(border, axis, place, ends, holes):
            stops, crossed = route
            cost = sum(stop.vertex is None for stop in stops) + 4 * len(crossed)
            routes.append((cost, place, stops, crossed))
            if not cost:
                break
    if not routes:
        return None
    _, place, stops, crossed = min(routes, key=lambda route: route[0])
    stops = [_exact(border, axis, place, stop) for stop in stops]
    joined = [end for end in ends if isinstance(end, Loop)] + [holes[n] for n in crossed]
    sides = _split(fix, [side for loop in joined for side in loop.sides], stops)
    for low, high in zip(stops[::2], stops[1::2], strict=True):
        seam = border.straight(low.vertex, high.vertex, low.uv, high.uv, pole=False)  # type: ignore[arg-type]
        sides += [seam, seam.reversed()]
    loops = trace(border, sides)
    if not loops or len(loops) > 1 or loops[0].is_rim:
        return None
    return [*loops, *(hole for number, hole in enumerate(holes) if number not in crossed)]


def _places(border: Border, axis: int, ends: tuple[Loop | Stop, ...]) -> list[float]:
    """A surface that closes with no period can have its seam only where its domain begins."""
    start, step = border.surface.domain[axis][0], border.steps[axis]
    if not border.surface.untrimmed.periods[axis]:
        return [start]
    rims = [end for end in ends if isinstance(end, Loop)]
    corners = [side.path[0, axis] for rim in rims for side in rim.sides[:MOST_PLACES]]
    return corners + (start + step * np.arange(MOST_PLACES) / MOST_PLACES).tolist()


def _route(
    border: Border, axis: int, place: float, ends: tuple[Loop | Stop, ...], holes: list[Loop]
) -> tuple[list[Stop], list[int]] | None:
    """Stops in pairs, each the ends of a piece of the seam; and the holes that it passes."""

    def level(stop: Stop) -> float:
        return height(stop.uv, axis)

    found = []
    for end in ends:
        if isinstance(end, Stop):
            found.append([end._replace(uv=np.where(np.arange(2) == axis, place, end.uv))])
        else:
            found.append(_stops(end, axis, place, border.steps[axis]))
    if not all(found):
        return None
    low, high = max(found[0], key=level), min(found[1], key=level)
    stops, crossed = [], []
    for number, hole in enumerate(holes):
        own = _stops(hole, axis, place, border.steps[axis])
        if own := [stop for stop in own if level(low) < level(stop) < level(high)]:
            crossed.append(number)
            stops += own * (2 if len(own) == 1 and own[0].vertex else 1)
    stops = [low, *sorted(stops, key=level), high]
    splittable = all(stop.vertex or can_split(stop.side.edge) for stop in stops)  # type: ignore[union-attr]
    if len(stops) % 2 or level(low) >= level(high) or not splittable:
        return None
    return stops, crossed


def _stops(loop: Loop, axis: int, place: float, step: float) -> list[Stop]:
    """Where the loop meets the line at `place`, in any period; moved to that line's period."""
    paths = np.array([side.path for side in loop.sides])
    turns = (paths[..., axis] - place) / step
    at_vertex = np.abs(turns - np.round(turns))[:, [0, -1]] <= AT_A_VERTEX
    changes = np.diff(np.floor(turns), axis=1) != 0
    changes[:, [0, -1]] &= ~at_vertex
    changes &= (np.ptp(turns, axis=1) > AT_A_VERTEX)[:, None]
    across, stops = np.eye(2)[axis] * step, []
    for n in np.flatnonzero(at_vertex[:, 0]).tolist():
        stops.append(Stop(paths[n, 0] - round(turns[n, 0]) * across, tail(loop.sides[n].edge)))
    for n, k in np.argwhere(changes).tolist():
        side, (before, after) = loop.sides[n], turns[n, k : k + 2]
        if not is_pole(side.edge):
            whole = math.floor(max(before, after))
            share = (whole - before) / (after - before)
            uv = paths[n, k] + share * (paths[n, k + 1] - paths[n, k]) - whole * across
            along = ALONG[k] + share * ALONG[1]
            stops.append(Stop(uv, None, side, side.span[0] + along * (side.span[1] - side.span[0])))
    return stops


def _exact(border: Border, axis: int, place: float, stop: Stop) -> Stop:
    """With a new vertex where the pcurve itself, not its samples, meets the line."""
    if stop.side is None:
        return stop
    side, t = stop.side, stop.parameter
    shift = whole_steps(stop.uv - side.pcurve.value(t), border.steps)
    for _ in range(8):
        point, tangent = side.pcurve.derivatives(t)
        if tangent[axis]:
            t -= (point[axis] + shift[axis] - place) / tangent[axis]
            t = min(max(t, min(side.span)), max(side.span))
    vertex = Vertex(side.edge.as_curve().value(t), side.edge.tolerance)
    return Stop(side.pcurve.value(t) + shift, vertex, side, float(t))


def _split(fix: Fix, sides: list[Side], stops: list[Stop]) -> list[Side]:
    cuts: dict[Any, dict[float, Any]] = defaultdict(dict)
    for stop in stops:
        if stop.side:
            cuts[stop.side.edge.key][stop.parameter] = stop.vertex
    found = []
    for side in sides:
        if side.edge.key not in cuts:
            found.append(side)
            continue
        pieces = split_edge(side.edge, cuts[side.edge.key].items())
        fix.replace(side.edge.oriented(FORWARD), *pieces)
        pcurve = side.final_pcurve()
        found += [Side.along(piece.oriented(side.edge.orientation), pcurve) for piece in pieces]
    return found
