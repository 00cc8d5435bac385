"""One walk over a shape: its sub-shapes in FreeCAD's order, and which edge lies in which face.

It does the work of OCCT's `TopExp::MapShapes` and `MapShapesAndAncestors` for all types at once.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from ..arrays import Indices, first_met, grouped, ragged_range, small_numbers
from .coedges import Coedges, edges_in
from .columns import LocationTable, RecordTable, ShapeColumns
from .kinds import COMPOSED, FORWARD, ShapeType
from .records import EdgeRecord, Record
from .shape import Shape, ShapeKey
from .shapes import Edge, Face, Shell, Solid, Wire


class ShapeTable:
    """Numbers count from 0: Edge1 is `edges[0]`. Each shape is oriented as first met.

    The table is kept in columns. Lists of shapes are made when first asked for. `pulse` is called
    now and then, and may raise to cancel.
    """

    def __init__(self, shape: Shape, pulse: Callable[[], None] = lambda: None) -> None:
        self.shape, self.locations = shape, LocationTable()
        self.solids: list[Solid] = []
        self.shells: list[Shell] = []
        leaves = self._leaves()
        kinds = small_numbers([record.type for record in leaves.table.items])
        self.face_columns = leaves.select((kinds[leaves.record] == _FACE).nonzero()[0])
        self.face_position, firsts = first_met(self.face_columns.record)
        """For each face, the position of its record in `coedges.faces`."""
        faces = self.face_columns.select(firsts)
        pulse()
        self.coedges = Coedges(faces.records(), self.locations)
        pulse()
        edge_leaves = self._number_edges(leaves, kinds, faces.record)
        self._number_vertices(leaves, kinds, faces.record, edge_leaves)

    def _leaves(self) -> ShapeColumns:
        """The distinct faces, and the wires, edges and vertices that are in none, in order."""
        held: list[Shape] = []
        known: dict[Record, list[Any]] = {}
        runs, seen = [], set()
        pending: list[Any] = [Shape.of(Record(ShapeType.COMPOUND, (self.shape,)))]
        while pending:
            shape = pending.pop()
            if type(shape) is tuple:
                runs.append(shape)
                continue
            record, location, orientation = shape.record, shape.location, shape.orientation
            place = self.locations.number(location)
            if (record, place) in seen:
                continue
            seen.add((record, place))
            if record.type >= _SOLID:
                (self.solids if record.type is _SOLID else self.shells).append(shape)
            if record not in known:
                known[record] = _parts(record, held)
            composed = COMPOSED[orientation]
            pending += [
                (part.start, len(part), place, orientation)
                if type(part) is range
                else Shape.of(part.record, location @ part.location, composed[part.orientation])
                for part in reversed(known[record])
            ]
        starts, sizes, places, orientations = np.array(runs, dtype=np.intp).reshape(-1, 4).T
        run, rows = ragged_range(starts, sizes)
        leaves = RecordTable(self.locations).add(held).select(rows)
        leaves = leaves.within(places[run], orientations[run])
        return leaves.select(leaves.distinct()[1])

    def _number_edges(self, leaves: ShapeColumns, kinds: Any, faces: Indices) -> Indices:
        """Gives the leaf in which each edge is first met.

        `kinds` has the type of each record of the leaves, and `faces` those of `coedges`.
        """
        coedges = self.coedges
        is_loose = (kinds == _WIRE) | (kinds == _EDGE)
        loose = [edges_in(leaves.table.items[n]) for n in is_loose.nonzero()[0].tolist()]
        uses = coedges.columns
        starts, sizes = np.zeros((2, len(kinds)), dtype=np.intp)
        heads = np.array(coedges.face_starts)
        starts[faces], sizes[faces] = heads[:-1], heads[1:] - heads[:-1]
        if loose:
            uses = uses.followed_by(uses.table.add([edge for edges in loose for edge in edges]))
            sizes[is_loose] = own = np.array(list(map(len, loose)))
            starts[is_loose] = len(coedges) + own.cumsum() - own
        leaf, rows = ragged_range(starts[leaves.record], sizes[leaves.record])
        uses = uses.select(rows).within(leaves.location[leaf], leaves.orientation[leaf])
        numbers, firsts = uses.distinct()
        self.edge_columns = uses.select(firsts)
        """The records of `coedges` and those of the edges in no face are in one table."""
        face = (kinds[leaves.record] == _FACE).cumsum() - 1
        self.placed: Indices = np.array([face[leaf], rows, numbers])
        """Shape (3, N): the face's number, the row in `coedges` and the edge's number, for every
        coedge of every placed face, by face."""
        self.loose_wires: list[tuple[Wire, list[int]]] = []
        """Each wire that is in no face, with the numbers of its edges."""
        if loose:
            self.placed = self.placed[:, rows < len(coedges)]
            is_wire = kinds[leaves.record] == _WIRE
            wires = leaves.select(is_wire.nonzero()[0])
            edges = grouped(numbers[is_wire[leaf]], sizes[wires.record])
            self.loose_wires = list(zip(wires.shapes(), edges, strict=True))
        return leaf[firsts]

    def _number_vertices(
        self, leaves: ShapeColumns, kinds: Any, faces: Indices, edge_leaves: Indices
    ) -> None:
        edges = self.edge_columns
        children = edges.table.children
        owners, rows = children.rows(edges.record)
        uses = children.shapes.select(rows).within(edges.location[owners], FORWARD)
        holding = kinds == _VERTEX
        holding[faces] = self.coedges.holds_vertex
        if np.count_nonzero(holding):
            # A vertex that a face holds itself takes its number between those of the wires.
            shapes = (Shape.of(leaves.table.items[n]) for n in holding.nonzero()[0].tolist())
            held = [shape.vertices if shape.type is _FACE else (shape,) for shape in shapes]
            sizes = np.zeros(len(kinds), dtype=np.intp)
            sizes[holding] = list(map(len, held))
            leaf, some = ragged_range((sizes.cumsum() - sizes)[leaves.record], sizes[leaves.record])
            own = uses.table.add([vertex for vertices in held for vertex in vertices]).select(some)
            order = np.concatenate([leaf, edge_leaves[owners]]).argsort(kind="stable")
            uses = own.within(leaves.location[leaf], FORWARD).followed_by(uses).select(order)
            numbers, firsts = uses.distinct()
            numbers = numbers[order >= len(leaf)]
        else:
            numbers, firsts = uses.distinct()
        self.vertex_columns = uses.select(firsts)
        self.ends: Indices = np.array([owners, rows, numbers])
        """Shape (3, N): the edge's number, the row in the children of the edges' records and the
        vertex's number, for every vertex of every edge, by edge."""

    @cached_property
    def faces(self) -> list[Face]:
        return self.face_columns.shapes()

    @cached_property
    def edges(self) -> list[Edge]:
        return self.edge_columns.shapes()

    @cached_property
    def face_numbers(self) -> dict[ShapeKey, int]:
        return self.face_columns.positions()

    @cached_property
    def edge_numbers(self) -> dict[ShapeKey, int]:
        return self.edge_columns.positions()

    @cached_property
    def vertex_numbers(self) -> dict[ShapeKey, int]:
        return self.vertex_columns.positions()

    @cached_property
    def face_positions(self) -> list[int]:
        """`face_position`, as a list."""
        return self.face_position.tolist()

    @cached_property
    def face_edges(self) -> list[list[int]]:
        """For each face, the edge number of each of its rows in `coedges`."""
        return grouped(
            self.placed[2], np.bincount(self.placed[0], minlength=len(self.face_position))
        )

    @cached_property
    def edge_vertices(self) -> list[list[int]]:
        """For each edge, the number of each child of its record."""
        return grouped(
            self.ends[2], self.edge_columns.table.children.size[self.edge_columns.record]
        )

    @cached_property
    def _end_starts(self) -> Indices:
        return self.ends[0].searchsorted(np.arange(self.edge_count + 1))

    def vertices_of(self, edge: int) -> list[int]:
        """One of `edge_vertices`."""
        starts = self._end_starts
        return self.ends[2, starts.item(edge) : starts.item(edge + 1)].tolist()

    @property
    def edge_count(self) -> int:
        return len(self.edge_columns.record)

    def edge_record(self, number: int) -> EdgeRecord:
        return self.edge_columns.table.items[self.edge_columns.record.item(number)]

    @cached_property
    def neighbours(self) -> list[list[tuple[int, int]]]:
        """For each edge: (face number, row in `coedges`) of each of its coedges, by face."""
        found: list[list[tuple[int, int]]] = [[] for _ in range(self.edge_count)]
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
        if kind in (_FACE, _EDGE, _VERTEX):
            numbers = getattr(self, f"{kind.name.lower()}_numbers")
            return f"{type(part).__name__}{numbers[part.key] + 1}"
        return self.shape.map(kind).name(part)


def _parts(record: Record, leaves: list[Shape]) -> list[Shape | range]:
    """The children, with each run of those that hold no faces moved to the end of `leaves`."""
    parts: list[Shape | range] = []
    for is_leaf, children in groupby(record.children, lambda child: child.type >= _FACE):
        if is_leaf:
            start = len(leaves)
            leaves += children
            parts.append(range(start, len(leaves)))
        else:
            parts += children
    return parts


_SOLID, _, _FACE, _WIRE, _EDGE, _VERTEX = tuple(ShapeType)[2:]
