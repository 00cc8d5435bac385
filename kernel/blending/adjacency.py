"""Which edges and faces meet where, and how: sharp, smooth, a seam, or a needless split."""

from __future__ import annotations

from collections import defaultdict
from enum import Enum, auto

from ..geometry.continuity import Continuity
from ..measure.shared_edges import Regularity, regularities
from ..topology.kinds import REVERSED
from ..topology.shape import Shape
from ..topology.table import ShapeTable

SMOOTH_ANGLE = 0.1
"""Radians. OCCT's blends take faces that meet at less as tangent (`ChFi3d::IsTangentFaces`)."""


class Kind(Enum):
    SHARP = auto()
    SMOOTH = auto()
    SPLIT = auto()
    """Between two faces on one surface."""
    SEAM = auto()
    POLE = auto()
    OPEN = auto()
    """Not between exactly two sides of faces, or without the geometry to tell."""


class Adjacency:
    """Edges, faces and vertices are numbered from 0, as in `table`.

    A coedge is one use of an edge in the border of a placed face; they are numbered by face.
    """

    def __init__(self, shape: Shape) -> None:
        self.table = table = ShapeTable(shape)
        self.regularities = regularities(shape)
        self.placed = table.placed[:, table.coedges.bounding[table.placed[1]]]
        """Shape (3, coedges): the face, the row in the table of coedges, and the edge."""
        self.face_of, rows, self.edge_of = self.placed.tolist()
        self.backwards: list[bool] = (table.coedges.orientation[rows] == REVERSED).tolist()
        """For each coedge, whether it runs against its edge's parameter."""
        self.sides: list[list[int]] = [[] for _ in table.edges]
        """For each edge, its coedges."""
        self.borders: list[list[int]] = [[] for _ in table.faces]
        """For each face, its coedges."""
        for coedge, (face, edge) in enumerate(zip(self.face_of, self.edge_of, strict=True)):
            self.sides[edge].append(coedge)
            self.borders[face].append(coedge)
        self.ends = [self._ends(edge) for edge in range(len(table.edges))]
        """For each edge, its first and last vertex, or -1."""
        self.at: dict[int, list[tuple[int, int]]] = defaultdict(list)
        """For each vertex: (edge, 0 if it starts there or 1 if it ends there)."""
        for edge, ends in enumerate(self.ends):
            for end, vertex in enumerate(ends):
                if vertex >= 0:
                    self.at[vertex].append((edge, end))
        self.kinds = [self._kind(edge, found) for edge, found in enumerate(self.regularities)]

    def _ends(self, edge: int) -> tuple[int, int]:
        ends = [-1, -1]
        children = self.table.edges[edge].record.children
        for child, vertex in zip(children, self.table.edge_vertices[edge], strict=True):
            if child.orientation <= REVERSED:
                ends[child.orientation] = vertex
        return ends[0], ends[1]

    def _kind(self, edge: int, found: Regularity | None) -> Kind:
        if self.table.edges[edge].record.degenerated:
            return Kind.POLE
        if found is None or len(self.sides[edge]) != 2:
            return Kind.OPEN
        if found.angle >= SMOOTH_ANGLE:
            return Kind.SHARP
        one, other = self.faces(edge)
        if one == other:
            return Kind.SEAM
        kinds = {face.surface.untrimmed.kind for face in found.faces if face.surface}
        return Kind.SPLIT if found.continuity >= Continuity.G2 and len(kinds) == 1 else Kind.SMOOTH

    def faces(self, edge: int) -> list[int]:
        """The face of each of an edge's coedges."""
        return [self.face_of[coedge] for coedge in self.sides[edge]]

    def other_side(self, coedge: int) -> int:
        """The coedge across the edge; itself where there is not exactly one."""
        sides = self.sides[self.edge_of[coedge]]
        return sum(sides) - coedge if len(sides) == 2 else coedge

    def touching(self, coedge: int) -> set[int]:
        """The other coedges of its face that have a vertex in common with it."""
        face, own = self.face_of[coedge], self.edge_of[coedge]
        edges = {edge for vertex in self.ends[own] for edge, _ in self.at.get(vertex, ())} - {own}
        return {side for edge in edges for side in self.sides[edge] if self.face_of[side] == face}


def edge_name(edge: int) -> str:
    return f"Edge{edge + 1}"


def face_name(face: int) -> str:
    return f"Face{face + 1}"
