"""The coedges of faces, side by side: each use of an edge in a wire of a face.

Everything here is as the face's record sees it, forward and unplaced, so it holds for every placed
copy of the face. `ShapeTable` places and numbers the rows.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Indices
from .kinds import FORWARD, INTERNAL, REVERSED, ShapeType
from .records import FaceRecord
from .representations import PcurveRepresentation
from .shape import ShapeKey

if TYPE_CHECKING:
    from .shapes import Edge, Vertex, Wire

SIDES = (1, 1, 2, 0)
"""How many sides of a face an edge has, by its orientation there."""


class Coedges:
    """One row a coedge, in the order of the faces, their wires and their edges. A seam has two.

    Faces, wires, edges and vertices are counted from 0 within the table.
    """

    def __init__(self, faces: Iterable[FaceRecord]) -> None:
        self.faces = list(faces)
        self.edges: list[Edge] = []
        """For each row, the edge with the wire's location and orientation applied."""
        self.stored: list[PcurveRepresentation | None] = []
        """For each row, the edge's entry for the surface. A seam's holds both of its sides."""
        self.wires: list[Wire | Edge] = []
        """An edge that a face holds directly counts as a wire."""
        self.face_starts = [0]
        """The first row of each face, and the number of rows."""
        wire_faces, sizes = [], []
        for number, face in enumerate(self.faces):
            child: Any
            for child in face.children:
                if child.type is not _VERTEX:
                    edges = child.children if child.type is _WIRE else (child,)
                    self.wires.append(child)
                    wire_faces.append(number)
                    sizes.append(len(edges))
                    self.edges += edges
                    self.stored += [_entry(edge, face) for edge in edges]
            self.face_starts.append(len(self.edges))
        self.wire_face = np.array(wire_faces, dtype=np.intp)
        self.wire_sizes = np.array(sizes, dtype=np.intp)
        self.wire: Indices = np.repeat(np.arange(len(sizes)), self.wire_sizes)
        self.face: Indices = self.wire_face[self.wire]
        self.orientation = np.array([edge.orientation for edge in self.edges], dtype=np.intp)
        self.bounding = self.orientation < INTERNAL
        """Whether the row is forward or reversed, and so a part of the face's border."""

    def __len__(self) -> int:
        return len(self.edges)

    def rows(self, face: int) -> range:
        return range(self.face_starts[face], self.face_starts[face + 1])

    def wire_rows(self, wire: int) -> range:
        return range(*self.wire.searchsorted([wire, wire + 1]).tolist())

    @cached_property
    def _identities(self) -> tuple[Indices, Indices, list[Vertex]]:
        edge_numbers: dict[ShapeKey, int] = {}
        vertex_numbers: dict[ShapeKey, int] = {}
        vertices: list[Any] = []
        numbers, ends = [], []
        for edge in self.edges:
            record, location = edge.record, edge.location
            count = len(edge_numbers)
            numbers.append(number := edge_numbers.setdefault((record, location.factors), count))
            if number < count:
                continue
            pair = [-1, -1]
            for vertex in edge.oriented(FORWARD).children if location.factors else record.children:
                key = vertex.record, vertex.location.factors
                found = vertex_numbers.setdefault(key, len(vertices))
                if found == len(vertices):
                    vertices.append(vertex)
                if vertex.orientation < INTERNAL:
                    pair[vertex.orientation] = found
            ends += pair
        edge_column = np.array(numbers, dtype=np.intp)
        pairs = np.array(ends, dtype=np.intp).reshape(-1, 2)[edge_column].T
        return edge_column, np.where(self.orientation == REVERSED, pairs[::-1], pairs), vertices

    @property
    def edge(self) -> Indices:
        """For each row, a number that is equal for rows of the same edge."""
        return self._identities[0]

    @property
    def ends(self) -> Indices:
        """Shape (2, rows): the vertex that each coedge leaves and the one it reaches, or -1."""
        return self._identities[1]

    @property
    def vertices(self) -> list[Vertex]:
        return self._identities[2]

    @cached_property
    def twin(self) -> Indices:
        """For each row, another row of the same edge in the same face, or -1."""
        keys = self.face * len(self) + self.edge
        order = np.argsort(keys, kind="stable")
        same = np.flatnonzero(np.diff(keys[order]) == 0)
        twin = np.full(len(self), -1)
        twin[order[same + 1]], twin[order[same]] = order[same], order[same + 1]
        return twin


def face_edges(face: FaceRecord) -> list[Edge]:
    """Every use of an edge in the forward, unplaced face. A seam comes twice."""
    uses: list[Any] = []
    for child in face.children:
        uses += child.children if child.type is _WIRE else (child,)
    return [use for use in uses if use.type is ShapeType.EDGE]


def _entry(edge: Edge, face: FaceRecord) -> PcurveRepresentation | None:
    return edge.record.find_pcurve(face.surface, face.location.relative_to(edge.location))


def pcurve_of(edge: Edge, face: FaceRecord) -> PcurveRepresentation | None:
    """The stored pcurve of one of `face_edges(face)`; on a seam, with that of its side in front."""
    stored = _entry(edge, face)
    if stored and stored.reversed_pcurve and edge.orientation is REVERSED:
        return stored._replace(pcurve=stored.reversed_pcurve, reversed_pcurve=stored.pcurve)
    return stored


_WIRE, _VERTEX = ShapeType.WIRE, ShapeType.VERTEX
