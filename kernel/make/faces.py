"""Faces from wires, with the pcurves that their edges lack (`BRepBuilderAPI_MakeFace`)."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from ..algorithms.closure import closures, whole_steps
from ..algorithms.pcurves.exact import piece_samples, sampled_gap
from ..algorithms.pcurves.projection import project_curve
from ..arrays import Floats
from ..errors import KernelError, TopologyError
from ..geometry import Continuity, CurveOnSurface, Frame, Plane, Surface
from ..geometry.curves.plane_projection import project_to_plane
from ..inspection.checks.borders import check_borders
from ..precision import CONFUSION, is_infinite, millimetres
from ..topology import Edge, Face, Shape, ShapeFlag, Wire, builder
from ..topology.kinds import FORWARD, REVERSED
from ..topology.shapes import placed_surface
from .edges.curve_from_pcurve import add_curve
from .validity import require_valid
from .wire_in_uv import SAME_PARAMETER, Coedge, backwards, enclosed_area, lay_out, ways_round
from .wires import head, ordered_edges, tail


def make_face(wires: Wire | Iterable[Wire], surface: Surface | Face | None = None) -> Face:
    """The face within the outer wire and outside the others; without a surface, on their plane.

    Each edge gets the pcurve that it lacks from its 3D curve (none is stored on a plane), or its
    3D curve from its pcurve. An edge that a wire uses twice becomes a seam, a degenerated edge is
    added at each pole, and a wire or a rim that runs the wrong way is reversed. The edges stay the
    same ones, so other faces can share them. If the face cannot be made, they are left as they
    were. Where it needs an edge's pcurve in another period, it gets its own copy of the surface.
    Wires that cross themselves or each other, or a hole in a hole, raise a `TopologyError`.

    >>> from kernel import Circle, Frame, make_edge, make_wire
    >>> disc = make_face(make_wire([make_edge(Circle(Frame((0, 0, 0), (1, 2, 2)), 5))]))
    >>> disc.surface.kind, (3 * disc.surface.frame.normal).round(9).tolist()
    ('plane', [1.0, 2.0, 2.0])
    """
    given = Face(Plane(Frame()), wires)  # type: ignore[arg-type]
    records: list[Any] = [part.record for part in (*given.edges, *given.vertices)]
    before = [copy(record) for record in records]
    try:
        face = unchecked_face(given.wires, surface)
        if not _is_plainly_valid(face):
            require_valid(face, check_borders)
    except KernelError:
        for record, old in zip(records, before, strict=True):
            for field in (*type(record).__slots__, "flags"):
                setattr(record, field, getattr(old, field))
        raise
    return face


def _is_plainly_valid(face: Face) -> bool:
    """Whether it is flat, within one conic or one convex polygon: most faces, and no risk."""
    surface = face.surface
    if len(face.wires) != 1 or not isinstance(surface, Plane):
        return False
    chain = ordered_edges(face.wires[0])
    kinds = {use.curve and use.curve.untrimmed.kind for use in chain}
    if kinds != {"line"}:
        return len(chain) == 1 and kinds <= {"circle", "ellipse"}
    corners = np.array([tail(use).point for use in chain])  # type: ignore[union-attr]
    steps = np.roll(corners, -1, axis=0) - corners
    following = np.roll(steps, -1, axis=0)
    sines = np.cross(steps, following) @ surface.frame.normal
    turns = np.arctan2(sines, (steps * following).sum(axis=1))
    one_way = (sines > CONFUSION).all() or (sines < -CONFUSION).all()
    return bool(one_way and abs(turns.sum()) < 3 * np.pi)


def unchecked_face(wires: Wire | Iterable[Wire], surface: Surface | Face | None) -> Face:
    """`make_face`, for wires that are known not to cross."""
    given = Face(Plane(Frame()), wires).wires  # type: ignore[arg-type]
    if not given and surface is None:
        raise TopologyError("a face needs a wire, or else a surface")
    chains = [_closed_chain(wire, number) for number, wire in enumerate(given, 1)]
    stored, location = builder.stored_surface(_plane_of(chains[0]) if surface is None else surface)
    bare = Face(stored).located(location)
    surface = placed_surface(stored, location)
    steps = closures(surface)
    loops = [_loop(chain, bare, steps, number) for number, chain in enumerate(chains, 1)]
    order = sorted(range(len(loops)), key=lambda place: -abs(enclosed_area(loops[place])))
    order[1:] = sorted(order[1:])
    loops = _in_first_period(
        [_turned(loops[place], place == order[0]) for place in order], surface, steps
    )
    _check_holes(loops, stored, [place + 1 for place in order])

    coedges = [coedge for loop in loops for coedge in loop]
    if _displaces_pcurves(coedges, bare):
        stored = copy(stored)
        bare = Face(stored).located(location)
    changed = [coedge for coedge in coedges if _needs_storing(coedge, bare)]
    curveless = [coedge.use for coedge in coedges if coedge.use.curve is None]
    builder.require_unlocked(*curveless, *(coedge.use for coedge in changed))
    _store(changed, coedges, bare)
    for edge in curveless:
        add_curve(edge)
    face = Face(stored, [_wire_of(loop, given[i]) for loop, i in zip(loops, order, strict=True)])
    face.record.location = location
    return face


def _closed_chain(wire: Wire, number: int) -> list[Edge]:
    chain = ordered_edges(wire)
    for use, following in zip(chain, chain[1:] + chain[:1], strict=True):
        here, there = head(use), tail(following)
        if here is None or there is None or not here.is_same(there):
            gap = f"by {millimetres(math.dist(here.point, there.point))}" if here and there else ""
            raise TopologyError(
                f"wire {number} is open {gap or 'at infinity'}; a face needs closed wires, whose "
                "edges share their vertices as those of `make_wire` do"
            )
    if not any(use.record.find_reference() for use in chain):
        raise TopologyError(f"wire {number} has no edge with a curve")
    return chain


def _plane_of(chain: list[Edge]) -> Plane:
    """The plane round whose normal the chain runs counterclockwise (Newell's method)."""
    parts = []
    for use in chain:
        if use.record.find_reference():
            curve = use.as_curve()
            points = curve.value(piece_samples(*curve.domain, curve))
            parts.append(points[::-1] if use.orientation is REVERSED else points)
    origin = parts[0][0]
    spokes = np.concatenate(parts) - origin
    normal = np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0)
    if np.linalg.norm(normal) <= CONFUSION * np.abs(spokes).max():
        raise TopologyError("the wire encloses no area, so it gives no plane")
    return Plane(Frame(origin, normal + 0.0))


def _loop(chain: list[Edge], face: Face, steps: Floats, number: int) -> list[Coedge]:
    """The coedges of a wire, end to end in u and v."""
    surface = face.surface
    assert surface is not None
    poles = [use for use in chain if not use.stored_pcurve(face) and _is_pole(use)]
    found: dict[object, Coedge] = {}
    coedges = []
    for place, use in enumerate(chain, 1):
        if use not in poles:
            if use.key not in found or use.stored_pcurve(face):
                found[use.key] = _coedge(use, face, f"edge {place} of wire {number}")
            coedges.append(replace(found[use.key], use=use))
    for trial in ways_round(coedges):
        if loop := lay_out(trial, poles, surface, steps):
            return loop
    raise TopologyError(
        f"wire {number} goes round the {surface.kind} without closing in u and v, so it bounds no "
        "face; add a seam edge to it twice, forward and reversed"
    )


def _turned(loop: list[Coedge], outer: bool) -> list[Coedge]:
    """With the face on its left."""
    return loop if (enclosed_area(loop) > 0) == outer else backwards(loop)


def _check_holes(loops: list[list[Coedge]], surface: Surface, numbers: list[int]) -> None:
    if len(loops) < 2:
        return
    sketch = [Edge(None, None).oriented(coedge.use.orientation) for coedge in loops[0]]
    for edge, coedge in zip(sketch, loops[0], strict=True):
        builder.update_pcurve(edge, surface, coedge.pcurve)
        builder.set_range(edge, coedge.first, coedge.last)
    outlines = [np.concatenate([coedge.outline for coedge in hole]) for hole in loops[1:]]
    inside = Face(surface, [Wire(sketch)]).contains_uv(np.concatenate(outlines))
    owners = np.repeat(numbers[1:], [len(outline) for outline in outlines])
    # A hole may touch the outer wire at a point, which rounding can put outside.
    if len(strays := np.flatnonzero(np.bincount(owners[~inside]) > 2)):
        raise TopologyError(
            f"wire {strays[0]} does not lie within wire {numbers[0]}, so it is no hole in it; "
            "make a face of each"
        )


def _is_pole(use: Edge) -> bool:
    closed = use.start is not None and use.end is not None and use.start.is_same(use.end)
    return use.degenerated or (closed and use.record.find_reference() is None)


def _coedge(use: Edge, face: Face, name: str) -> Coedge:
    surface = face.surface
    assert surface is not None
    if use.stored_pcurve(face) and (pcurve := use.pcurve(face)):
        return Coedge(use, pcurve, *use.pcurve_range(face))
    if use.record.find_reference() is None or any(map(is_infinite, use.range)):
        raise TopologyError(f"{name} has no bounded curve; give it one with `set_curve`")
    curve = use.as_curve()
    if isinstance(surface.untrimmed, Plane):
        pcurve = project_to_plane(curve.untrimmed, surface.untrimmed)
    else:
        pcurve = project_curve(curve, *use.range, surface, use.tolerance)
    gap = sampled_gap(curve, CurveOnSurface(pcurve, surface), *use.range)
    if not gap <= use.tolerance:
        raise TopologyError(
            f"{name} lies up to {millimetres(gap)} from the {surface.kind}, and its tolerance is "
            f"{millimetres(use.tolerance)}; move it onto the surface, or use `set_tolerance`"
        )
    return Coedge(use, pcurve, *use.range)


def _in_first_period(
    loops: list[list[Coedge]], surface: Surface, steps: Floats
) -> list[list[Coedge]]:
    """The outer loop moved to begin in the first period, and the holes moved into it."""
    placed, middle = [], None
    for loop in loops:
        points = np.concatenate([coedge.outline for coedge in loop])
        low, high = points.min(axis=0), points.max(axis=0)
        if middle is None:
            start = np.where(steps > 0, np.array(surface.domain)[:, 0], 0.0)
            shift = whole_steps(start + steps / 2 - SAME_PARAMETER - low, steps)
            middle = (low + high) / 2 + shift
        else:
            shift = whole_steps(middle - (low + high) / 2, steps)
        placed.append([coedge.moved(shift) for coedge in loop])
    return placed


def _displaces_pcurves(coedges: list[Coedge], face: Face) -> bool:
    """Whether storing the coedges would move a pcurve that another face may stand on."""
    counts = Counter(coedge.use.key for coedge in coedges)
    return any(
        stored and (counts[coedge.use.key] == 1 or stored.reversed_pcurve)
        for coedge in coedges
        if _needs_storing(coedge, face)
        for stored in [coedge.use.stored_pcurve(face)]
    )


def _needs_storing(coedge: Coedge, face: Face) -> bool:
    if coedge.use.stored_pcurve(face) is None:
        return not isinstance(face.record.surface.untrimmed, Plane)  # type: ignore[union-attr]
    return coedge.use.pcurve(face) is not coedge.pcurve


def _store(changed: list[Coedge], coedges: list[Coedge], face: Face) -> None:
    by_use = {(coedge.use.key, coedge.use.orientation): coedge for coedge in coedges}
    for coedge in {coedge.use.key: coedge for coedge in changed}.values():
        edge, pole = coedge.use, _is_pole(coedge.use)
        forward, backward = (by_use.get((edge.key, way)) for way in (FORWARD, REVERSED))
        if forward and backward:
            builder.update_pcurve(edge, face, forward.pcurve, backward.pcurve)
            if not face.record.surface.piecewise:  # type: ignore[union-attr]
                builder.update_regularity(edge, face, face, Continuity.CN)
        else:
            builder.update_pcurve(edge, face, coedge.pcurve)
        builder.set_range(edge, coedge.first, coedge.last, on=face)
        if pole:
            builder.set_flags(edge, degenerated=True)


def _wire_of(loop: list[Coedge], given: Wire) -> Wire:
    """The wire as given, or reversed, wherever that holds just the loop's edges."""
    uses: list[Shape] = [coedge.use for coedge in loop]
    for wire in (given, given.reversed()):
        if Counter(wire.children) == Counter(uses):
            return wire
    whole = Wire(uses)
    whole.record.flags = given.record.flags & ~ShapeFlag.LOCKED.value
    return whole
