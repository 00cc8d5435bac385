"""From what a caller asks for to places for seams, and the neighbours that move with each."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ....arrays import as_finite, as_number
from ....errors import KernelError, TopologyError
from ....geometry.frame import Frame
from ....geometry.transform import Transform
from ....topology.history import sub_shape
from ....topology.kinds import ShapeType
from ....topology.shape import Shape, require_shape
from ....topology.shapes import Edge, Face, Vertex
from ....topology.table import ShapeTable
from ..flattening import flattened, unplaced
from .ranking import Mover, Obstacles, best_angles
from .regions import SAME_LEVEL, Region
from .sphere_frames import best_frames

MOST_PLACES = 9


class SeamPlace(NamedTuple):
    """Where the seam of a face goes. Give it to `move_seam` in the place of the face's name.

    `angle` is in radians from the present seam, towards rising u; or rising v, on a face that goes
    all round in v alone. `tube_angle` is for the second seam of a face that has two, as a whole
    torus has. A sphere may have a `frame` instead: its poles go to the frame's z axis, and its seam
    towards the x axis.
    """

    face: str
    """FreeCAD's name for the face."""
    angle: float = 0.0
    tube_angle: float = 0.0
    frame: Frame | None = None


class Move(NamedTuple):
    """A face by its name in the input, and its angles by parameter or its frame."""

    face: str
    place: dict[int, float] | Frame


class Planner:
    """Works on `flat`: the shape `flattened`, and without its own `placement`."""

    def __init__(self, shape: Shape, away_from: Any, together: bool) -> None:
        self.shape: Shape = require_shape(shape)
        self._together = together
        bare = unplaced(shape)
        self.placement = Transform() if bare is shape else shape.location.transform
        self.flat = flattened(bare)
        self._table = ShapeTable(self.flat)
        self._regions: dict[int, Region] = {}
        self._avoided = self._obstacles(away_from)

    def _part(self, given: Any) -> Any:
        """The part of `flat` for a name, or for a sub-shape of the input."""
        if isinstance(given, Shape):
            given = self.shape.map(given.type).name(given)
        return sub_shape(self.flat, given)

    def _obstacles(self, away_from: Any) -> Obstacles:
        edges: list[Edge] = []
        points = []
        for item in _listed(away_from, "away_from"):
            if isinstance(item, str | Shape):
                part = self._part(item)
                edges += [edge for edge in part.edges if edge.record.find_reference()]
                points += [part.point] if isinstance(part, Vertex) else []
            elif (point := as_finite(item, "a point of away_from")).shape == (3,):
                points.append(self.placement.inverted().apply(point))
            else:
                raise KernelError(f"away_from holds names, edges or points (x, y, z), not {item!r}")
        return Obstacles.of(self._table, edges, points)

    def _region(self, number: int) -> Region:
        if number not in self._regions:
            self._regions[number] = Region(self._table, self._table.faces[number])
        return self._regions[number]

    def _target(self, given: Any) -> tuple[Region, list[int]]:
        """The region of a face or a seam edge, and the parameters whose seams are meant."""
        part, table = self._part(given), self._table
        if isinstance(part, Face):
            region = self._region(table.face_numbers[part.key])
            return region, region.closed_axes
        if part.type is not ShapeType.EDGE:
            raise TopologyError(f"a seam is named by its face or its edge, not by {given}")
        for number, _ in table.neighbours[table.edge_numbers[part.key]]:
            face = table.faces[number]
            if (face.surface and any(face.surface.untrimmed.periods)) or part.is_seam(face):
                region = self._region(number)
                for use in region.seams:
                    if use.edge.is_same(part):
                        axis = int(use.level(0) is None)
                        return region, [own for own in region.closed_axes if own == axis]
        raise TopologyError(f"{table.name(part)} is no seam; name a seam, or the face that has it")

    def choices(self, faces: Any, angle: float | None) -> list[list[SeamPlace]]:
        """For each seam that is asked for, and that does not follow another: its places."""
        found, taken = list[list[SeamPlace]](), set[str]()
        for given in _listed(faces, "face"):
            if isinstance(given, SeamPlace):
                region, places = self._target(given.face)[0], [self._checked(given, angle)]
            elif angle is not None:
                region, axes = self._target(given)
                places = [_place(region, dict.fromkeys(axes[:1], as_number(angle, "the angle")))]
            else:
                region, axes = self._target(given)
                places = [] if region.name in taken else self._best(region, axes)
                taken |= {m.face for place in places[:1] for m in list(self._moves(place, ()))[1:]}
            same = next((other for other in found if self._merges(other[0].face, region)), None)
            if same and places:
                # The two seams of a torus may be named one by one.
                more = places[0]
                same[:] = [
                    p._replace(
                        angle=p.angle or more.angle, tube_angle=p.tube_angle or more.tube_angle
                    )
                    if p.frame is None
                    else p
                    for p in same
                ]
            elif places:
                found.append(places)
        if not found:
            raise KernelError('name at least one face whose seam is to move, such as "Face1"')
        return found

    def _merges(self, name: str, region: Region) -> bool:
        return any(self._table.name(face) == name for face in region.faces)

    def _checked(self, place: SeamPlace, angle: float | None) -> SeamPlace:
        region, axes = self._target(place.face)
        angles = as_number(place.angle, "the angle"), as_number(place.tube_angle, "tube_angle")
        if angle is not None:
            raise KernelError("a SeamPlace has its own angle; give no other")
        if place.frame is not None:
            if not isinstance(place.frame, Frame) or place.frame.dimension != 3:
                raise KernelError(f"a sphere is turned to a 3D Frame, not to {place.frame!r}")
            if region.surface.kind != "sphere" or any(angles):
                raise KernelError(f"only a sphere takes a frame, and then no angle: {region.name}")
        if angles[1] and len(region.closed_axes) < 2:
            raise KernelError(f"{region.name} has no second seam for a tube_angle to move")
        if place.frame is None and not angles[1]:
            return _place(region, dict.fromkeys(axes[:1], angles[0]))
        return SeamPlace(region.name, *angles, place.frame)

    def _best(self, region: Region, axes: list[int]) -> list[SeamPlace]:
        movers = [self._movers(region, axis, ()) for axis in axes]
        ranked = [best_angles(self._table, some, self._avoided) for some in movers]
        turns = [dict(zip(axes, each, strict=True)) for each in zip(*ranked, strict=False)]
        places = [_place(region, angles) for angles in turns or [{}]]
        if region.surface.kind != "sphere":
            return places
        frames = list(islice(best_frames(self._table, region, self._avoided), MOST_PLACES))
        turned = [SeamPlace(region.name, frame=f.transformed(self.placement)) for f, _ in frames]
        # A dome keeps the axis of the stack that it is on, unless it can do without a seam.
        stays = not frames or (movers and len(movers[0]) > 1 and not frames[0][1])
        return [*places, *turned] if stays else [*turned, *places]

    def moves(self, places: Iterable[SeamPlace]) -> list[Move]:
        """Those of the places' faces, and of the faces that follow them."""
        places, found = list(places), list[Move]()
        for place in places:
            named = {other.face for other in places} | {move.face for move in found}
            found += self._moves(place, named)
        return found

    def _moves(self, place: SeamPlace, named: Container[str]) -> Iterator[Move]:
        region = self._target(place.face)[0]
        if place.frame:
            yield Move(place.face, place.frame.transformed(self.placement.inverted()))
            return
        angles = dict(zip(region.closed_axes, place[1:3], strict=False))
        yield Move(place.face, angles)
        for axis, angle in angles.items():
            for mover in self._movers(region, axis, named)[1:] if angle else ():
                yield Move(mover.region.name, {mover.axis: mover.sign * angle})

    def _movers(self, region: Region, axis: int, named: Container[str]) -> list[Mover]:
        """The seam, and those that continue it beyond the circles at its ends."""
        movers, seen = [Mover(region, axis, 1.0)], {face.key for face in region.faces}
        for mover in movers if self._together else ():
            for other, other_axis, sign in self._continuations(mover, seen):
                if other.name not in named:
                    movers.append(Mover(other, other_axis, mover.sign * sign))
        return movers

    def _continuations(self, mover: Mover, seen: set[Any]) -> Iterator[tuple[Region, int, float]]:
        region, axis, _ = mover
        ends = _seam_ends(region, axis)
        for use in region.border:
            shared = ends & {vertex.key for vertex in use.edge.vertices}
            if not shared or use.level(1 - axis) is None:
                continue
            for number in region.neighbours(use.edge):
                if self._table.faces[number].key in seen:
                    continue
                try:
                    other = self._region(number)
                except TopologyError:
                    continue
                beyond = next(each for each in other.border if each.edge.is_same(use.edge))
                for other_axis in other.closed_axes:
                    here, there = (
                        np.diff(side.uv[:, own]) / (owner.periods[own] or 1.0)
                        for side, own, owner in ((use, axis, region), (beyond, other_axis, other))
                    )
                    sign = float(np.sign(here @ there))
                    in_step = sign and np.abs(here - sign * there).max() <= SAME_LEVEL
                    if in_step and shared & _seam_ends(other, other_axis):
                        seen |= {face.key for face in other.faces}
                        yield other, other_axis, sign


def _seam_ends(region: Region, axis: int) -> set[Any]:
    seams = [use.edge for use in region.seams if use.level(axis) is not None]
    return {vertex.key for edge in seams for vertex in edge.vertices}


def _place(region: Region, angles: dict[int, float]) -> SeamPlace:
    first, second, *_ = [*(angles.get(axis, 0.0) for axis in region.closed_axes), 0.0, 0.0]
    return SeamPlace(region.name, first, second)


def _listed(given: Any, name: str) -> list[Any]:
    if isinstance(given, str | Shape | SeamPlace):
        return [given]
    if not isinstance(given, Iterable):
        raise KernelError(
            f'{name} takes a name such as "Face1" or "Edge3", or a list; not {given!r}'
        )
    return list(given)
