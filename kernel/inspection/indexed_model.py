"""A shape's edges and coedges, numbered, with room for what is measured of each.

What is learnt of a record, or of a record's place in a face, is kept once, however many placed
copies the shape has. Such data is in the frame of the edge's record.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ..deviation.curve_to_face import CurveFacePairs
from ..geometry import Plane
from ..geometry.vectors import Vector
from ..topology import Edge, Shape
from ..topology.coedges import Coedges
from ..topology.kinds import INTERNAL, REVERSED
from ..topology.location import IDENTITY
from ..topology.records import EdgeRecord, FaceRecord
from ..topology.representations import CurveRepresentation
from ..topology.table import ShapeTable
from .findings import Finding
from .vertex_gaps import Gap, VertexGaps


class EdgeData:
    """What holds for every copy of an edge."""

    __slots__ = (
        "curve", "findings", "kink", "length", "number", "position", "reach", "record",
        "reference", "rounding", "vertex_gaps",
    )  # fmt: skip
    length: float | None
    kink: tuple[float, float, Vector] | None
    """The sharpest turn in radians, its parameter and its point."""
    vertex_gaps: VertexGaps
    reach: float
    """How far a degenerated edge gets from its vertex."""
    rounding: float
    """The distance that rounding alone may make at these coordinates."""

    def __init__(self, record: EdgeRecord, position: int, pairs: CurveFacePairs) -> None:
        self.record, self.position = record, position
        self.length = self.kink = None
        self.reach = self.rounding = 0.0
        self.reference = reference = record.find_reference()
        self.curve = reference if type(reference) is CurveRepresentation else None
        self.number = pairs.add_curve(reference) if reference else -1
        self.findings: list[Finding] | None = None

    @property
    def gaps(self) -> list[Gap]:
        """For each vertex of the record, its gap from the 3D curve."""
        count = len(self.record.children)
        return self.vertex_gaps.on_curve(self.number, count) if self.curve else [None] * count


class Coedge:
    """One use of an edge in a face's record, and what was measured of it."""

    __slots__ = (
        "complete", "distance", "edge_data", "findings", "location", "orientation", "pair",
        "parameter", "pcurve_number", "row", "seam", "spare", "spare_pair", "stored",
    )  # fmt: skip
    distance: float | None
    parameter: float
    complete: bool

    def __init__(self, edge_data: EdgeData, table: Coedges, row: int) -> None:
        edge, self.stored = table.edges[row], table.stored[row]
        self.edge_data, self.row = edge_data, row
        self.location, self.orientation = edge.location, edge.orientation
        self.pcurve_number = self.pair = self.spare_pair = -1
        self.seam = False
        self.findings: tuple[Finding, ...] | None = None
        self.spare: float | None = None
        """The deviation of the second pcurve of a pair, where the face uses just one."""

    @property
    def gaps(self) -> list[Gap]:
        """As `EdgeData.gaps`, from the pcurve; empty where none is stored."""
        data, number = self.edge_data, self.pcurve_number
        return data.vertex_gaps.on_pcurve(number, len(data.record.children)) if number >= 0 else []


class PlacedEdge:
    """One numbered edge: its vertices' numbers, and (face number, coedge) for each use."""

    __slots__ = ("edge", "edge_data", "uses", "vertices")

    def __init__(self, edge: Edge, edge_data: EdgeData, vertices: list[int]) -> None:
        self.edge, self.edge_data, self.vertices = edge, edge_data, vertices
        self.uses: list[tuple[int, Coedge]] = []

    def in_world(self, point: Vector) -> Vector:
        """A point that is given in the frame of the edge's record."""
        location = self.edge.location
        return location.transform.move_point(point) if location.factors else point


class IndexedModel:
    """Numbers count from 0, in FreeCAD's order."""

    def __init__(self, shape: Shape, pulse: Callable[[], None]) -> None:
        self.shape, self.pairs = shape, CurveFacePairs()
        self.table = table = ShapeTable(shape, pulse)
        self.faces, self.face_edges = table.faces, table.face_edges
        self.edge_data: dict[EdgeRecord, EdgeData] = {}
        self.edges = [
            PlacedEdge(edge, self._data_of(edge.record), vertices)
            for edge, vertices in zip(table.edges, table.edge_vertices, strict=True)
        ]
        pulse()
        coedges = table.coedges
        self.rows: list[Coedge] = []
        """One for each row of `table.coedges`."""
        faces, twins = coedges.face.tolist(), coedges.twin.tolist()
        for row, edge in enumerate(coedges.edges):
            self.rows.append(coedge := Coedge(self.edge_data[edge.record], coedges, row))
            self._add_pairs(coedge, coedges.faces[faces[row]], twins[row] >= 0)
        self.face_coedges: dict[FaceRecord, list[Coedge]] = {
            face: self.rows[start:end]
            for face, (start, end) in zip(coedges.faces, pairwise(coedges.face_starts), strict=True)
        }
        for number, (face, edges) in enumerate(zip(self.faces, self.face_edges, strict=True)):
            for edge_number, coedge in zip(edges, self.face_coedges[face.record], strict=True):
                self.edges[edge_number].uses.append((number, coedge))

    def _data_of(self, record: EdgeRecord) -> EdgeData:
        edge_data = self.edge_data.get(record)
        if edge_data is None:
            edge_data = self.edge_data[record] = EdgeData(record, len(self.edge_data), self.pairs)
        return edge_data

    def _add_pairs(self, coedge: Coedge, face: FaceRecord, twice: bool) -> None:
        edge_data, pairs, stored = coedge.edge_data, self.pairs, coedge.stored
        record = edge_data.record
        if twice:
            coedge.seam = record.has_two_sides(face, IDENTITY.relative_to(coedge.location))
        measured = edge_data.number >= 0 and not record.degenerated
        if stored is None:
            plane = face.surface and face.surface.untrimmed
            if measured and isinstance(plane, Plane):
                place = self.table.shared(face.location.relative_to(coedge.location))
                coedge.pair = pairs.against_plane(edge_data.number, plane, place)
            return
        if stored.reversed_pcurve:
            other = stored._replace(pcurve=stored.reversed_pcurve)
            if coedge.orientation is REVERSED:
                stored, other = other, stored
            if measured and not (twice and coedge.orientation < INTERNAL):
                spare = pairs.add_pcurve(other)
                coedge.spare_pair = pairs.against_pcurve(
                    edge_data.number, spare, record.same_parameter
                )
        coedge.pcurve_number = pairs.add_pcurve(stored)
        if measured:
            coedge.pair = pairs.against_pcurve(
                edge_data.number, coedge.pcurve_number, record.same_parameter
            )
