"""Puts new faces in the place of a region, on a surface that is turned to begin at the new seam."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.pcurves.exact import sampled_gap
from ....algorithms.pcurves.projection import project_curve
from ....geometry.curves.curve import Curve
from ....geometry.curves.on_surface import CurveOnSurface
from ....geometry.frame import Frame
from ....geometry.surfaces.elementary import RoundSurface, Sphere
from ....geometry.surfaces.surface import Surface
from ....geometry.surfaces.swept import RevolutionSurface
from ....geometry.transform import Transform
from ....precision import ANGULAR_CONFUSION, TAU
from ....topology.history import History, sub_shape
from ....topology.kinds import FORWARD, ShapeFlag
from ....topology.location import IDENTITY
from ....topology.representations import PcurveRepresentation
from ....topology.reshape import Reshape
from ....topology.shape import Shape, ShapeKey
from ....topology.shapes import Edge, Face, Wire
from .closing import Loops
from .cutting import Chart, Piece, cut, shifted
from .regions import Pole, Region, Use

MARGIN = 1.05
"""A tolerance is set this far above its gap, as the repair of edges sets it."""


MOST_RAISED = 2.0
"""A gap beyond this many tolerances is no rounding, and is left for the inspection to judge."""


class Recut(NamedTuple):
    """The `history` of one move, and the new `seams`."""

    history: History
    seams: list[Edge]


def recut(shape: Shape, region: Region, place: Mapping[int, float] | Frame) -> Recut:
    """`place` has the angle by which the seam of each parameter moves, or a sphere's new frame.

    The shape is `flattened`, and so is the result. Tolerances of its vertices may be raised.
    """
    chart, border = _reframed(region, place) if isinstance(place, Frame) else _turned(region, place)
    old_surfaces = {face.record.surface for face in region.faces}
    pieces = [cut(use, chart, old_surfaces) for use in border]
    loops = Loops([piece for some in pieces for piece in some], chart)
    faces = [_face(wires, copy(chart.surface), region.face) for wires in loops.faces]
    edits = Reshape()
    for use, some in zip(border, pieces, strict=True):
        edits.replace(use.edge, *(piece.edge for piece in some))
    edits.replace(region.face, *faces)
    for face in region.faces[1:]:
        edits.remove(face)
    plain = edits.apply(shape)
    heirs: dict[ShapeKey, list[Any]] = {face.key: faces for face in region.faces}
    for use in region.seams:
        axis = int(use.level(0) is None)
        heirs[use.edge.key] = [edge for (own, _), edge in loops.seams.items() if own == axis]
    for wires, face in zip(loops.faces, faces, strict=True):
        for loop, wire in zip(wires, face.oriented(FORWARD).children, strict=True):
            for old in {piece.wire for piece in loop} - {None} or {region.seams[0].wire}:
                heirs.setdefault(old, []).append(wire)

    def stage(name: str) -> Iterator[str]:
        found = heirs.get(sub_shape(shape, name).key)
        yield from (
            plain[name] if found is None else (plain.after.map(p.type).name(p) for p in found)
        )

    return Recut(History(shape, plain.after, [stage]), list(loops.seams.values()))


def _turned(region: Region, angles: Mapping[int, float]) -> tuple[Chart, list[Use]]:
    """Pcurves only slide along u, so they stay exact."""
    starts = [0.0, 0.0]
    for axis, period in enumerate(region.periods):
        if period and (gap := region.gaps[axis]) is not None:
            starts[axis] = gap + period * math.floor((np.mean(region.bounds[axis]) - gap) / period)
        elif period:
            level = region.seam_level(axis) + angles.get(axis, 0.0) * period / TAU
            starts[axis] = level % period
    surface, slide = region.surface, starts[0]
    if isinstance(surface, RoundSurface):
        frame = surface.frame
        x_axis = math.cos(slide) * frame.x_axis + math.sin(slide) * frame.y_axis
        frame = Frame(frame.origin, frame.normal, x_axis, frame.right_handed)
        surface = type(surface)(frame, *surface.sizes)
    elif isinstance(surface, RevolutionSurface):
        turn = Transform.rotation(surface.origin, slide, surface.direction)
        surface = RevolutionSurface(
            surface.basis.transformed(turn), surface.origin, surface.direction
        )
    else:
        slide = 0.0
    border = [use._replace(pcurve=shifted(use.pcurve, (-slide, 0.0))) for use in region.border]
    return Chart(surface, (starts[0] - slide, starts[1]), region.periods, region.poles), border


def _reframed(region: Region, frame: Frame) -> tuple[Chart, list[Use]]:
    old: Any = region.surface
    sphere = Sphere(
        Frame(old.frame.origin, frame.normal, frame.x_axis, old.frame.right_handed), old.radius
    )
    slide = math.atan2(frame.x_axis @ old.frame.y_axis, frame.x_axis @ old.frame.x_axis)
    same_axis = math.dist(frame.normal, old.frame.normal) <= ANGULAR_CONFUSION

    def pcurve(use: Any) -> Curve:
        if same_axis:
            return shifted(use.pcurve, (-slide, 0.0))
        first, last = use.edge.range
        return project_curve(use.edge.curve, first, last, sphere)

    border = [use._replace(pcurve=pcurve(use)) for use in region.border]
    poles = Pole(-math.pi / 2, None), Pole(math.pi / 2, None)
    return Chart(sphere, (0.0, 0.0), (TAU, None), poles), border


def _face(loops: list[list[Piece]], surface: Surface, like: Face) -> Face:
    """Gives the edges their pcurves on it."""
    uses = defaultdict(list)
    for piece in (piece for loop in loops for piece in loop):
        uses[piece.edge.record].append(piece)
    for record, pieces in uses.items():
        edge = pieces[0].edge
        first, *second = (p.pcurve for p in sorted(pieces, key=lambda p: p.edge.orientation))
        stored = PcurveRepresentation(
            first, surface, IDENTITY, *edge.range, next(iter(second), None)
        )
        record.representations = (*(() if edge.degenerated else record.representations), stored)
        _cover(edge, CurveOnSurface(first, surface), like.tolerance)
    wires = [Wire(piece.edge for piece in loop) for loop in loops]
    for wire in wires:
        wire.record.flags |= ShapeFlag.CLOSED.value
    return Face(surface, wires, like.tolerance).oriented(like.orientation)


def _cover(edge: Any, path: CurveOnSurface, least: float) -> None:
    """Raises tolerances by the little that a new pcurve or seam needs, if at all."""
    gap = 0.0 if edge.degenerated else sampled_gap(edge.curve, path, *edge.range)
    edge.record.tolerance = max(edge.tolerance, least)
    if edge.tolerance < gap * MARGIN < edge.tolerance * MOST_RAISED:
        edge.record.tolerance = gap * MARGIN
    for vertex, t in zip((edge.start, edge.end), edge.range, strict=True):
        needed = math.dist(vertex.point, path.value(t)) * MARGIN
        fits = vertex.tolerance * MARGIN < needed < vertex.tolerance * MOST_RAISED
        vertex.record.tolerance = max(vertex.tolerance, edge.tolerance, needed * fits)
