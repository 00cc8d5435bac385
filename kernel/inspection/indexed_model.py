"""A shape's edges and coedges, numbered, with room for what is measured of each.

What is learnt of a record, or of a record's place in a face, is kept once, however many placed
copies the shape has. Such data is in the frame of the edge's record. The checks work on the
columns; `EdgeData`, `Coedge` and `PlacedEdge` are rows of them, made for those who ask.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Indices, Mask, truths
from ..deviation.curve_to_face import Deviations
from ..deviation.edge_curves import Representation
from ..geometry.vectors import Vector
from ..precision import CONFUSION
from ..topology import Edge, Face, Shape
from ..topology.coedges import SIDES
from ..topology.kinds import Orientation
from ..topology.location import IDENTITY
from ..topology.records import EdgeRecord, FaceRecord
from ..topology.representations import CurveRepresentation
from ..topology.table import ShapeTable
from .vertex_gaps import Gap, VertexGaps

_ORIENTATIONS, _SIDES = tuple(Orientation), np.array(SIDES)


class IndexedModel:
    """Numbers count from 0, in FreeCAD's order. `Measurements` fills in the columns below."""

    # One entry for each of `records`:
    lengths: Floats
    """NaN where there is none."""
    kinks: Floats
    """Shape (5, records): the sharpest turn in radians, its parameter and its point."""
    reach: Floats
    """How far a degenerated edge gets from its vertex."""
    rounding: Floats
    """The distance that rounding alone may make at these coordinates."""

    # One entry for each row of the coedges:
    pcurve_number: Indices
    """Its pcurve in `vertex_gaps`; -1 if none is stored."""
    deviations: Deviations
    """The distance is NaN where there is none."""
    peaks: Floats
    """Shape (3, rows): the point of the curve at which the gap is largest."""
    has_spare: Mask
    """Whether it has a pair of pcurves of which the face uses just one."""
    spare: Floats
    """The deviation of the other one; NaN where there is none."""

    worst: Indices
    """For each edge, the column of `table.placed` at which it strays most; -1 if there is none."""
    distances: Floats
    """For each edge, how far it strays there, as placed; NaN if it has no such use."""
    vertex_gaps: VertexGaps

    def __init__(self, shape: Shape, pulse: Callable[[], None]) -> None:
        self.shape = shape
        self.table = table = ShapeTable(shape, pulse)
        self.records: list[EdgeRecord] = table.edge_columns.table.items
        """Each edge's record once."""
        self.record = table.edge_columns.record
        """For each edge, the position of its record."""
        self.scale = table.locations.scales(table.edge_columns.location)
        """For each edge, what its location multiplies lengths by."""
        self.references: list[Representation | None] = [r.find_reference() for r in self.records]
        self.has_curve = truths([type(item) is CurveRepresentation for item in self.references])
        self.has_reference = known = truths([item is not None for item in self.references])
        self.number: Indices = np.where(known, known.cumsum() - 1, -1)
        """For each record, the number of its curve among those that are measured, or -1."""
        self.degenerated = truths([record.degenerated for record in self.records])
        self.same_parameter = truths([record.same_parameter for record in self.records])
        self.same_range = truths([record.same_range for record in self.records])
        self._data: dict[int, EdgeData] = {}
        self._coedges: dict[int, Coedge] = {}
        self._edges: dict[int, PlacedEdge] = {}
        pulse()

    def tolerances(self) -> Floats:
        """For each record, the tolerance that it has now, and at least `CONFUSION`."""
        return np.maximum([record.tolerance for record in self.records], CONFUSION)

    def vertex_tolerances(self) -> Floats:
        """The same for the records of `table.vertex_columns`, as they are stored."""
        return np.array([record.tolerance for record in self.table.vertex_columns.table.items])

    def kinked(self, degrees: float) -> Mask:
        """For each record, whether it turns by more than this somewhere."""
        return np.degrees(self.kinks[0]) > degrees

    def in_world(self, edges: Indices, points: Floats) -> Floats:
        """Points of shape (3, M) that are given in the frames of the records of these edges."""
        table = self.table
        return table.locations.placements(table.edge_columns.location[edges]).move(points)

    def deviations_of(self, edges: Indices) -> tuple[Indices, Floats, Floats, Floats]:
        """For edges that have a `worst` use: its face, and the distance, parameter and point."""
        faces, rows, _ = self.table.placed[:, self.worst[edges]]
        points = self.in_world(edges, self.peaks.take(rows, axis=1))
        return faces, self.distances[edges], self.deviations.parameter[rows], points

    @cached_property
    def sides(self) -> Indices:
        """For each edge, how many sides of faces meet at it."""
        _, rows, edges = self.table.placed
        sides = _SIDES[self.table.coedges.orientation[rows]]
        return np.bincount(edges, sides, self.table.edge_count).astype(np.intp)

    @cached_property
    def on_face(self) -> Mask:
        """For each edge, whether it lies in any face."""
        return np.bincount(self.table.placed[2], minlength=self.table.edge_count) > 0

    @cached_property
    def seams(self) -> Mask:
        """For each row of the coedges, whether the edge is a seam of the face."""
        coedges = self.table.coedges
        seams, rows = np.zeros(len(coedges), dtype=bool), (coedges.twin >= 0).nonzero()[0]
        twice = coedges.columns.select(rows)
        places = coedges.locations.listed(twice.location)
        seams[rows] = [
            record.has_two_sides(coedges.faces[face], IDENTITY.relative_to(place))
            for record, face, place in zip(
                twice.records(), coedges.face[rows].tolist(), places, strict=True
            )
        ]
        return seams

    @cached_property
    def uses(self) -> tuple[Indices, Indices]:
        """The columns of `table.placed` by edge, and where those of each edge begin."""
        edges = self.table.placed[2]
        order = edges.argsort(kind="stable")
        return order, edges[order].searchsorted(np.arange(self.table.edge_count + 1))

    def data(self, position: int) -> EdgeData:
        """Of one of `records`."""
        if position not in self._data:
            self._data[position] = EdgeData(self, position)
        return self._data[position]

    def coedge(self, row: int) -> Coedge:
        if row not in self._coedges:
            self._coedges[row] = Coedge(self, row)
        return self._coedges[row]

    def edge(self, number: int) -> PlacedEdge:
        if number not in self._edges:
            self._edges[number] = PlacedEdge(self, number)
        return self._edges[number]

    @property
    def faces(self) -> list[Face]:
        return self.table.faces

    @cached_property
    def edge_data(self) -> dict[EdgeRecord, EdgeData]:
        return {record: self.data(position) for position, record in enumerate(self.records)}

    @cached_property
    def rows(self) -> list[Coedge]:
        """One for each row of `table.coedges`."""
        return list(map(self.coedge, range(len(self.table.coedges))))

    @cached_property
    def edges(self) -> list[PlacedEdge]:
        return list(map(self.edge, range(self.table.edge_count)))

    @cached_property
    def face_coedges(self) -> dict[FaceRecord, list[Coedge]]:
        coedges = self.table.coedges
        spans = zip(coedges.faces, pairwise(coedges.face_starts), strict=True)
        return {face: self.rows[start:end] for face, (start, end) in spans}


class EdgeData:
    """What holds for every copy of an edge. See the columns of `IndexedModel`."""

    __slots__ = (
        "_gaps", "curve", "length", "number", "reach", "record", "reference", "rounding",
    )  # fmt: skip

    def __init__(self, model: IndexedModel, position: int) -> None:
        self.record, self.number = model.records[position], model.number.item(position)
        self.reference = reference = model.references[position]
        self.curve = reference if type(reference) is CurveRepresentation else None
        self.length = _or_none(model.lengths.item(position))
        self.reach, self.rounding = model.reach.item(position), model.rounding.item(position)
        self._gaps = model.vertex_gaps

    @property
    def gaps(self) -> list[Gap]:
        """For each vertex of the record, its gap from the 3D curve."""
        count = len(self.record.children)
        return self._gaps.on_curve(self.number, count) if self.curve else [None] * count


class Coedge:
    """One use of an edge in a face's record. See the columns of `IndexedModel`."""

    __slots__ = (
        "_pcurve", "complete", "distance", "edge_data", "has_spare", "location", "orientation",
        "parameter", "row", "spare", "stored",
    )  # fmt: skip

    def __init__(self, model: IndexedModel, row: int) -> None:
        coedges, (distances, parameters, complete) = model.table.coedges, model.deviations
        self.row, self.stored = row, coedges.stored[row]
        self.edge_data = model.data(coedges.columns.record.item(row))
        self.location = coedges.locations.items[coedges.columns.location.item(row)]
        self.orientation = _ORIENTATIONS[coedges.orientation.item(row)]
        self.distance, self.parameter = _or_none(distances.item(row)), parameters.item(row)
        self.complete, self._pcurve = complete.item(row), model.pcurve_number.item(row)
        self.has_spare, self.spare = model.has_spare.item(row), _or_none(model.spare.item(row))

    @property
    def gaps(self) -> list[Gap]:
        """As `EdgeData.gaps`, from the pcurve; empty where none is stored."""
        data, number = self.edge_data, self._pcurve
        return data._gaps.on_pcurve(number, len(data.record.children)) if number >= 0 else []


class PlacedEdge:
    """One numbered edge: its vertices' numbers, and (face number, coedge) for each use."""

    __slots__ = ("edge", "edge_data", "uses", "vertices")

    def __init__(self, model: IndexedModel, number: int) -> None:
        table, (order, starts) = model.table, model.uses
        self.edge: Edge = table.edge_columns.shape(number)
        self.edge_data = model.data(model.record.item(number))
        self.vertices = table.vertices_of(number)
        self.uses = [
            (table.placed.item(0, use), model.coedge(table.placed.item(1, use)))
            for use in order[starts.item(number) : starts.item(number + 1)].tolist()
        ]

    def in_world(self, point: Vector) -> Vector:
        """A point that is given in the frame of the edge's record."""
        location = self.edge.location
        return location.transform.move_point(point) if location.factors else point


def _or_none(number: float) -> float | None:
    return None if math.isnan(number) else number
