"""The distinct geometry of a shape that is to be measured, by edge and by coedge.

What is learnt of a record, or of a record's place in a face, is kept once, however many placed
copies the shape has. Such facts are in the frame of the edge's record.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ..deviation.probes import Probes
from ..geometry.elementary_surfaces import Plane
from ..geometry.vectors import Vector
from ..topology.kinds import INTERNAL, REVERSED, Orientation
from ..topology.location import IDENTITY, Location
from ..topology.records import EdgeRecord, FaceRecord
from ..topology.representations import CurveRepresentation, PcurveRepresentation
from ..topology.shape import Shape
from ..topology.shapes import Edge
from ..topology.table import ShapeTable
from .findings import Finding
from .vertex_gaps import Gap, VertexGaps


class EdgeFacts:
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

    def __init__(self, record: EdgeRecord, position: int, probes: Probes) -> None:
        self.record, self.position = record, position
        self.length = self.kink = None
        self.reach = self.rounding = 0.0
        self.reference = reference = record.find_reference()
        self.curve = reference if type(reference) is CurveRepresentation else None
        self.number = probes.add_curve(reference) if reference else -1
        self.findings: list[Finding] | None = None

    @property
    def gaps(self) -> list[Gap]:
        """For each vertex of the record, its gap from the 3D curve."""
        count = len(self.record.children)
        return self.vertex_gaps.on_curve(self.number, count) if self.curve else [None] * count


class Contact:
    """One use of an edge in a face's record, and what was measured of it."""

    __slots__ = (
        "complete", "distance", "facts", "findings", "location", "orientation",
        "parameter", "probe", "seam", "spare", "spare_probe", "stored", "trace", "wire",
    )  # fmt: skip
    distance: float | None
    parameter: float
    complete: bool

    def __init__(
        self, facts: EdgeFacts, location: Location, orientation: Orientation, wire: int
    ) -> None:
        self.facts, self.location, self.orientation, self.wire = facts, location, orientation, wire
        self.stored: PcurveRepresentation | None = None
        self.trace = self.probe = self.spare_probe = -1
        self.seam = False
        self.findings: tuple[Finding, ...] | None = None
        self.spare: float | None = None
        """The deviation of the second pcurve of a pair, where the face uses just one."""

    @property
    def gaps(self) -> list[Gap]:
        """As `EdgeFacts.gaps`, from the pcurve; empty where none is stored."""
        if self.trace < 0:
            return []
        return self.facts.vertex_gaps.on_trace(self.trace, len(self.facts.record.children))


class PlacedEdge:
    """One numbered edge: its vertices' numbers, and (face number, contact) for each use."""

    __slots__ = ("edge", "facts", "uses", "vertices")

    def __init__(self, edge: Edge, facts: EdgeFacts, vertices: list[int]) -> None:
        self.edge, self.facts, self.vertices = edge, facts, vertices
        self.uses: list[tuple[int, Contact]] = []

    def in_world(self, point: Vector) -> Vector:
        """A point that is given in the frame of the edge's record."""
        location = self.edge.location
        return location.transform.move_point(point) if location.factors else point


class Survey:
    """Numbers count from 0, in FreeCAD's order."""

    def __init__(self, shape: Shape, pulse: Callable[[], None]) -> None:
        self.shape, self.probes = shape, Probes()
        self.table = table = ShapeTable(shape, pulse)
        self.faces, self.face_edges = table.faces, table.face_edges
        self.facts: dict[EdgeRecord, EdgeFacts] = {}
        self.edges = [
            PlacedEdge(edge, self._facts_of(edge.record), vertices)
            for edge, vertices in zip(table.edges, table.edge_vertices, strict=True)
        ]
        pulse()
        coedges = table.coedges
        self.rows: list[Contact] = []
        """One for each row of `table.coedges`."""
        for edge, stored, face, wire, twin in zip(
            coedges.edges,
            coedges.stored,
            coedges.face.tolist(),
            coedges.wire.tolist(),
            coedges.twin.tolist(),
            strict=True,
        ):
            contact = Contact(self.facts[edge.record], edge.location, edge.orientation, wire)
            contact.stored = stored
            self._add_probes(contact, coedges.faces[face], twin >= 0)
            self.rows.append(contact)
        self.contacts: dict[FaceRecord, list[Contact]] = {
            face: self.rows[start:end]
            for face, (start, end) in zip(coedges.faces, pairwise(coedges.face_starts), strict=True)
        }
        for number, (face, edges) in enumerate(zip(self.faces, self.face_edges, strict=True)):
            for edge_number, contact in zip(edges, self.contacts[face.record], strict=True):
                self.edges[edge_number].uses.append((number, contact))

    def _facts_of(self, record: EdgeRecord) -> EdgeFacts:
        facts = self.facts.get(record)
        if facts is None:
            facts = self.facts[record] = EdgeFacts(record, len(self.facts), self.probes)
        return facts

    def _add_probes(self, contact: Contact, face: FaceRecord, twice: bool) -> None:
        facts, probes, stored = contact.facts, self.probes, contact.stored
        record = facts.record
        if twice:
            contact.seam = record.has_two_sides(face, IDENTITY.relative_to(contact.location))
        measured = facts.number >= 0 and not record.degenerated
        if stored is None:
            plane = face.surface and face.surface.untrimmed
            if measured and isinstance(plane, Plane):
                place = self.table.shared(face.location.relative_to(contact.location))
                contact.probe = probes.against_plane(facts.number, plane, place)
            return
        if stored.reversed_pcurve:
            other = stored._replace(pcurve=stored.reversed_pcurve)
            if contact.orientation is REVERSED:
                stored, other = other, stored
            if measured and not (twice and contact.orientation < INTERNAL):
                spare = probes.add_trace(other)
                contact.spare_probe = probes.against_trace(
                    facts.number, spare, record.same_parameter
                )
        contact.trace = probes.add_trace(stored)
        if measured:
            contact.probe = probes.against_trace(facts.number, contact.trace, record.same_parameter)
