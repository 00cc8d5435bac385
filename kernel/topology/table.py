"""One walk over a shape: its sub-shapes in FreeCAD's order, and which edge lies in which face.

It does the work of OCCT's `TopExp::MapShapes` and `MapShapesAndAncestors` for all types at once.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Indices, ragged_range
from .coedges import Coedges
from .kinds import COMPOSED, Orientation, ShapeType
from .location import Factors, Location
from .records import FaceRecord, Record
from .shape import Shape, ShapeKey
from .shapes import Edge, Face, Shell, Solid, Wire

FACES_BETWEEN_PULSES = 2048


class ShapeTable:
    """Numbers count from 0: Edge1 is `edges[0]`. Each shape is oriented as first met.

    `pulse` is called now and then, and may raise to cancel.
    """

    def __init__(self, shape: Shape, pulse: Callable[[], None] = lambda: None) -> None:
        self.shape = shape
        self.solids: list[Solid] = []
        self.shells: list[Shell] = []
        self.faces: list[Face] = []
        self.edges: list[Edge] = []
        self.face_numbers: dict[ShapeKey, int] = {}
        self.edge_numbers: dict[ShapeKey, int] = {}
        self.vertex_numbers: dict[ShapeKey, int] = {}
        self.edge_vertices: list[list[int]] = []
        """For each edge, the number of each child of its record."""
        self.face_edges: list[list[int]] = []
        """For each face, the edge number of each of its rows in `coedges`."""
        self.loose_wires: list[tuple[Wire, list[int]]] = []
        """Each wire that is in no face, with the numbers of its edges."""
        self._locations: dict[Factors, Location] = {}
        leaves = self._leaves()
        positions: dict[FaceRecord, int] = {}
        self.face_positions = [positions.setdefault(f.record, len(positions)) for f in self.faces]
        """For each face, the position of its record in `coedges.faces`."""
        self.coedges = Coedges(positions)
        for count, leaf in enumerate(leaves):
            if not count % FACES_BETWEEN_PULSES:
                pulse()
            self._number(leaf)

    def _leaves(self) -> list[Any]:
        """The distinct faces, and the wires, edges and vertices that are in none, in order."""
        leaves, seen = [], set()
        pending: list[Any] = [self.shape]
        while pending:
            shape = pending.pop()
            kind, key = shape.type, (shape.record, shape.location.factors)
            if kind is _FACE:
                if self.face_numbers.setdefault(key, len(self.faces)) == len(self.faces):
                    self.faces.append(shape)
                    leaves.append(shape)
            elif key not in seen:
                seen.add(key)
                if kind > _FACE:
                    leaves.append(shape)
                    continue
                if kind >= ShapeType.SOLID:
                    (self.solids if kind is ShapeType.SOLID else self.shells).append(shape)
                pending += shape.children[::-1]
        return leaves

    def _number(self, leaf: Any) -> None:
        if leaf.type is _FACE:
            self._number_face(leaf)
        elif leaf.type is _VERTEX:
            self.vertex_numbers.setdefault(leaf.key, len(self.vertex_numbers))
        else:
            edges = leaf.children if leaf.type is ShapeType.WIRE else (leaf,)
            numbers = [self._number_edge(e.record, e.location, e.orientation) for e in edges]
            if leaf.type is ShapeType.WIRE:
                self.loose_wires.append((leaf, numbers))

    def _number_face(self, face: Face) -> None:
        for child in face.record.children:
            if child.type is _VERTEX:
                # A vertex that the face holds itself takes its number between those of the wires.
                for vertex in face.vertices:
                    self.vertex_numbers.setdefault(vertex.key, len(self.vertex_numbers))
                break
        place, composed, number = face.location, COMPOSED[face.orientation], self._number_edge
        position, starts = self.face_positions[len(self.face_edges)], self.coedges.face_starts
        self.face_edges.append(
            [
                number(
                    edge.record,
                    place @ edge.location if place.factors else edge.location,
                    composed[edge.orientation],
                )
                for edge in self.coedges.edges[starts[position] : starts[position + 1]]
            ]
        )

    def _number_edge(self, record: Record, location: Location, orientation: Orientation) -> int:
        number = self.edge_numbers.setdefault((record, location.factors), len(self.edges))
        if number == len(self.edges):
            known, vertices = self.vertex_numbers, []
            if placed := location.factors:
                location = self.shared(location)
            for end in record.children:
                factors = (location @ end.location).factors if end.location.factors else placed
                vertices.append(known.setdefault((end.record, factors), len(known)))
            self.edges.append(Shape.of(record, location, orientation))
            self.edge_vertices.append(vertices)
        return number

    def shared(self, location: Location) -> Location:
        """One object for all equal locations, so that its transform is multiplied out once."""
        return self._locations.setdefault(location.factors, location)

    @cached_property
    def placed(self) -> Indices:
        """Shape (3, N): the face's number, the row in `coedges` and the edge's number, for every
        coedge of every placed face, by face."""
        starts = np.array(self.coedges.face_starts, dtype=np.intp)
        positions = np.array(self.face_positions, dtype=np.intp)
        faces, rows = ragged_range(starts[positions], np.diff(starts)[positions])
        edges = [number for numbers in self.face_edges for number in numbers]
        return np.array([faces, rows, edges], dtype=np.intp)

    @cached_property
    def neighbours(self) -> list[list[tuple[int, int]]]:
        """For each edge: (face number, row in `coedges`) of each of its coedges, by face."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.edges]
        for face, row, edge in self.placed.T.tolist():
            found[edge].append((face, row))
        return found

    @cached_property
    def copies(self) -> list[list[int]]:
        """For each of `coedges.faces`, the numbers of the faces that place it."""
        found: list[list[int]] = [[] for _ in self.coedges.faces]
        for number, position in enumerate(self.face_positions):
            found[position].append(number)
        return found

    def edge_of(self, face: int, row: int) -> int:
        """The number of the edge of a row of `coedges`, in the face of that number."""
        return self.face_edges[face][row - self.coedges.face_starts[self.face_positions[face]]]

    def name(self, part: Shape) -> str:
        """FreeCAD's name for a placed sub-shape, such as "Wire5"."""
        kind = part.type
        known = {_FACE: self.face_numbers, _EDGE: self.edge_numbers, _VERTEX: self.vertex_numbers}
        if kind in known:
            return f"{type(part).__name__}{known[kind][part.key] + 1}"
        return self.shape.map(kind).name(part)


_FACE, _EDGE, _VERTEX = ShapeType.FACE, ShapeType.EDGE, ShapeType.VERTEX
