"""The coedges of faces, side by side: each use of an edge in a wire of a face.

Everything here is as the face's record sees it, forward and unplaced, so it holds for every placed
copy of the face. `ShapeTable` places and numbers the rows.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Floats, Indices, Mask, is_run_start, small_numbers, truths
from ..geometry import Plane
from ..geometry.curves.conics import vector_table
from .columns import Children, LocationTable, ShapeColumns
from .kinds import FORWARD, INTERNAL, REVERSED, Orientation, ShapeType
from .records import EdgeRecord, FaceRecord, Record
from .representations import CurveRepresentation, PcurveRepresentation
from .shape import Shape

if TYPE_CHECKING:
    from .shapes import Edge, Vertex, Wire

SIDES = (1, 1, 2, 0)
"""How many sides of a face an edge has, by its orientation there."""


class Coedges:
    """One row a coedge, in the order of the faces, their wires and their edges. A seam has two.

    Faces, wires, edges and vertices are counted from 0 within the table.
    """

    def __init__(self, faces: Iterable[FaceRecord], locations: LocationTable | None = None) -> None:
        self.faces = list(faces)
        self.locations = locations = locations or LocationTable()
        held: list[Any] = [child for face in self.faces for child in face.children]
        counts = np.array([len(face.children) for face in self.faces], dtype=np.intp)
        self.wires: list[Wire | Edge] = [child for child in held if child.type is not _VERTEX]
        """An edge that a face holds directly counts as a wire."""
        self.wire_face: Indices = np.arange(len(counts)).repeat(counts)
        self.holds_vertex = np.zeros(len(counts), dtype=bool)
        """For each face, whether it holds a vertex directly."""
        if len(self.wires) < len(held):
            vertices = truths([child.type is _VERTEX for child in held])
            self.holds_vertex[self.wire_face[vertices]] = True
            self.wire_face = self.wire_face[~vertices]
        _, self.wire_sizes, uses = Children.of([edges_in(w.record) for w in self.wires], locations)
        self.wire: Indices = np.arange(len(self.wires)).repeat(self.wire_sizes)
        self.face: Indices = self.wire_face[self.wire]
        self.face_starts: list[int] = self.face.searchsorted(np.arange(len(counts) + 1)).tolist()
        """The first row of each face, and the number of rows."""
        self.columns = uses.within(
            locations.numbers([wire.location for wire in self.wires])[self.wire],
            small_numbers([wire.orientation for wire in self.wires])[self.wire],
        )
        """`edges`, side by side."""
        self.orientation = self.columns.orientation.astype(np.intp)
        self.bounding = self.orientation < INTERNAL
        """Whether the row is forward or reversed, and so a part of the face's border."""
        self.surface_location = locations.numbers([face.location for face in self.faces])
        self.seat = locations.relative(self.surface_location[self.face], self.columns.location)
        """For each row, where the surface lies as seen from the edge's record, in `locations`."""
        self.stored: list[PcurveRepresentation | None] = list(
            map(
                EdgeRecord.find_pcurve,
                self.columns.records(),
                [self.faces[face].surface for face in self.face.tolist()],
                locations.listed(self.seat),
            )
        )
        """For each row, the edge's entry for the surface. A seam's holds both of its sides."""

    def __len__(self) -> int:
        return len(self.face)

    @cached_property
    def edges(self) -> list[Edge]:
        """For each row, the edge with the wire's location and orientation applied."""
        return self.columns.shapes()

    @cached_property
    def on_plane(self) -> Mask:
        """For each face, whether its surface is a plane, trimmed or not."""
        return truths([type(f.surface and f.surface.untrimmed) is Plane for f in self.faces])

    def plane_axes(self, rows: Indices) -> Floats:
        """Shape (4, 3, M): the origins and axes of the planes that some rows lie on, unplaced."""
        return self._plane_axes.take((self.on_plane.cumsum() - 1)[self.face[rows]], axis=-1)

    @cached_property
    def _plane_axes(self) -> Floats:
        planes: list[Any] = [face.surface for face in compress(self.faces, self.on_plane.tolist())]
        return vector_table([sum(plane.untrimmed.frame.vectors, ()) for plane in planes])[:, :, 0]

    def curves_of(self, rows: Indices) -> list[CurveRepresentation | None]:
        """The 3D curves of the edges of some rows."""
        return list(map(EdgeRecord.find_curve, self.columns.select(rows).records()))

    def rows(self, face: int) -> range:
        return range(self.face_starts[face], self.face_starts[face + 1])

    def wire_rows(self, wire: int) -> range:
        return range(*self.wire.searchsorted([wire, wire + 1]).tolist())

    @cached_property
    def _identities(self) -> tuple[Indices, Indices, ShapeColumns]:
        numbers, firsts = self.columns.distinct()
        edges, children = self.columns.select(firsts), self.columns.table.children
        owners, rows = children.rows(edges.record)
        uses = children.shapes.select(rows).within(edges.location[owners], FORWARD)
        vertices, met = uses.distinct()
        pairs = np.full((len(Orientation), len(firsts)), -1)
        pairs[uses.orientation, owners] = vertices
        pairs = pairs[:INTERNAL, numbers]
        return numbers, np.where(self.orientation == REVERSED, pairs[::-1], pairs), uses.select(met)

    @property
    def edge(self) -> Indices:
        """For each row, a number that is equal for rows of the same edge."""
        return self._identities[0]

    @property
    def ends(self) -> Indices:
        """Shape (2, rows): the vertex that each coedge leaves and the one it reaches, or -1."""
        return self._identities[1]

    @property
    def vertex_columns(self) -> ShapeColumns:
        """`vertices`, side by side."""
        return self._identities[2]

    @cached_property
    def vertices(self) -> list[Vertex]:
        return self.vertex_columns.shapes()

    @cached_property
    def twin(self) -> Indices:
        """For each row, another row of the same edge in the same face, or -1."""
        keys = self.face * len(self) + self.edge
        order = keys.argsort(kind="stable")
        same = (~is_run_start(keys[order])).nonzero()[0] - 1
        twin = np.full(len(self), -1)
        twin[order[same + 1]], twin[order[same]] = order[same], order[same + 1]
        return twin


def edges_in(record: Record) -> tuple[Shape, ...]:
    """A wire's edges. An edge stands for a wire of just itself."""
    return record.children if record.type is _WIRE else (Shape.of(record),)


def face_edges(face: FaceRecord) -> list[Edge]:
    """Every use of an edge in the forward, unplaced face. A seam comes twice."""
    uses: list[Any] = []
    for child in face.children:
        uses += child.children if child.type is _WIRE else (child,)
    return [use for use in uses if use.type is ShapeType.EDGE]


def pcurve_of(edge: Edge, face: FaceRecord) -> PcurveRepresentation | None:
    """The stored pcurve of one of `face_edges(face)`; on a seam, with that of its side in front."""
    stored = edge.record.find_pcurve(face.surface, face.location.relative_to(edge.location))
    if stored and stored.reversed_pcurve and edge.orientation is REVERSED:
        return stored.other_side()
    return stored


_WIRE, _VERTEX = ShapeType.WIRE, ShapeType.VERTEX
