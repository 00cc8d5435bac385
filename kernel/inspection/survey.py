"""One walk over a shape: its numbered sub-shapes, and the distinct geometry to be measured.

What is learnt of a record, or of a record's place in a face, is kept once, however many placed
copies the shape has. Such facts are in the frame of the edge's record.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from ..deviation.probes import Probes
from ..geometry.elementary_surfaces import Plane
from ..geometry.vectors import Vector
from ..topology.kinds import COMPOSED, FORWARD, INTERNAL, REVERSED, Orientation, ShapeType
from ..topology.location import IDENTITY, Factors, Location
from ..topology.records import EdgeRecord, FaceRecord, Record
from ..topology.representations import CurveRepresentation, PcurveRepresentation
from ..topology.shape import Shape, ShapeKey
from ..topology.shapes import Edge, Face
from .findings import Finding
from .vertex_gaps import Gap, VertexGaps

SIDES = (1, 1, 2, 0)
"""How many sides of a face an edge has, by its orientation there."""

FACES_BETWEEN_REPORTS = 2048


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


class Survey:
    """Numbers count from 0, in FreeCAD's order."""

    def __init__(self, shape: Shape, pulse: Callable[[], None]) -> None:
        self.shape, self.probes = shape, Probes()
        self.edges: list[PlacedEdge] = []
        self.faces: list[Face] = []
        self.face_edges: list[list[int]] = []
        """For each face, the edge number of each of its contacts."""
        self.solids_of_face: list[tuple[int, ...]] = []
        self.loose_wires: list[list[int]] = []
        """The edge numbers of each wire that is in no face."""
        self.facts: dict[EdgeRecord, EdgeFacts] = {}
        self.contacts: dict[FaceRecord, list[Contact]] = {}
        self._edge_numbers: dict[ShapeKey, int] = {}
        self._vertex_numbers: dict[ShapeKey, int] = {}
        self._locations: dict[Factors, Location] = {}
        self._plain_faces: set[FaceRecord] = set()
        self._walk(shape, pulse)
        del self._edge_numbers, self._vertex_numbers, self._locations

    def _walk(self, root: Shape, pulse: Callable[[], None]) -> None:
        face_numbers: dict[ShapeKey, int] = {}
        seen: set[tuple[ShapeKey, int]] = set()
        pending: list[tuple[Any, int]] = [(root, -1)]
        while pending:
            shape, solid = pending.pop()
            kind, key = shape.type, (shape.record, shape.location.factors)
            if kind is _FACE:
                number = face_numbers.setdefault(key, len(self.faces))
                if number == len(self.faces):
                    self._add_face(shape)
                    if not number % FACES_BETWEEN_REPORTS:
                        pulse()
                if solid >= 0 and shape.orientation < INTERNAL:
                    self.solids_of_face[number] += (solid,)
            elif kind is _EDGE:
                self._edge_number(shape.record, shape.location, shape.orientation)
            elif kind is _VERTEX:
                self._vertex_numbers.setdefault(key, len(self._vertex_numbers))
            elif (key, solid) not in seen:
                seen.add((key, solid))
                if kind is _WIRE:
                    self._add_loose_wire(shape)
                else:
                    inside = len(seen) if kind is _SOLID else solid
                    pending += [(child, inside) for child in shape.children[::-1]]

    def _add_loose_wire(self, wire: Shape) -> None:
        numbers = [
            (self._edge_number(edge.record, edge.location, edge.orientation), edge.orientation)
            for edge in wire.children
        ]
        self.loose_wires.append([number for number, way in numbers if way < INTERNAL])

    def _facts_of(self, record: Any) -> EdgeFacts:
        facts = self.facts.get(record)
        if facts is None:
            facts = self.facts[record] = EdgeFacts(record, len(self.facts), self.probes)
        return facts

    def _shared(self, location: Location) -> Location:
        """One object for all equal locations, so that its transform is multiplied out once."""
        return self._locations.setdefault(location.factors, location)

    def _edge_number(self, record: Record, location: Location, orientation: Orientation) -> int:
        number = self._edge_numbers.setdefault((record, location.factors), len(self.edges))
        if number == len(self.edges):
            known, vertices = self._vertex_numbers, []
            if placed := location.factors:
                location = self._shared(location)
            for end in record.children:
                factors = (location @ end.location).factors if end.location.factors else placed
                vertices.append(known.setdefault((end.record, factors), len(known)))
            edge = Shape.of(record, location, orientation)
            self.edges.append(PlacedEdge(edge, self._facts_of(record), vertices))
        return number

    def _add_face(self, face: Face) -> None:
        record, place, composed = face.record, face.location, COMPOSED[face.orientation]
        contacts = self.contacts.get(record)
        if contacts is None:
            contacts = self.contacts[record] = self._contacts_of(record)
        if record not in self._plain_faces:
            # A vertex that the face holds itself takes its number between those of the wires.
            for vertex in face.vertices:
                self._vertex_numbers.setdefault(vertex.key, len(self._vertex_numbers))
        face_number, numbers, edges = len(self.faces), [], self.edges
        for contact in contacts:
            location = place @ contact.location if place.factors else contact.location
            number = self._edge_number(
                contact.facts.record, location, composed[contact.orientation]
            )
            edges[number].uses.append((face_number, contact))
            numbers.append(number)
        self.faces.append(face)
        self.face_edges.append(numbers)
        self.solids_of_face.append(())

    def _contacts_of(self, face: FaceRecord) -> list[Contact]:
        contacts = []
        self._plain_faces.add(face)
        for number, child in enumerate(face.children):
            if child.type is _VERTEX:
                self._plain_faces.discard(face)
                continue
            for edge in child.children if child.type is _WIRE else (child,):
                facts = self._facts_of(edge.record)
                contacts.append(Contact(facts, edge.location, edge.orientation, number))
        counts = None
        if len({contact.facts for contact in contacts}) < len(contacts):
            counts = Counter((contact.facts, contact.location.factors) for contact in contacts)
        for contact in contacts:
            twice = counts is not None and counts[contact.facts, contact.location.factors] > 1
            if twice:
                record = contact.facts.record
                contact.seam = record.has_two_sides(face, IDENTITY.relative_to(contact.location))
            self._aim(contact, face, twice)
        return contacts

    def _aim(self, contact: Contact, face: FaceRecord, twice: bool) -> None:
        """Add the contact's probes."""
        facts, probes = contact.facts, self.probes
        record, place = facts.record, face.location
        if contact.location.factors:
            place = self._shared(place.relative_to(contact.location))
        measured = facts.number >= 0 and not record.degenerated
        contact.stored = stored = record.find_pcurve(face.surface, place)
        if stored is None:
            plane = face.surface and face.surface.untrimmed
            if measured and isinstance(plane, Plane):
                contact.probe = probes.against_plane(facts.number, plane, place)
            return
        if stored.reversed_pcurve:
            other = stored._replace(pcurve=stored.reversed_pcurve)
            if contact.orientation is REVERSED:
                stored, other = other, stored
            if measured and not (twice and contact.orientation in (FORWARD, REVERSED)):
                spare = probes.add_trace(other)
                contact.spare_probe = probes.against_trace(
                    facts.number, spare, record.same_parameter
                )
        contact.trace = probes.add_trace(stored)
        if measured:
            contact.probe = probes.against_trace(facts.number, contact.trace, record.same_parameter)


_SOLID, _FACE, _WIRE = ShapeType.SOLID, ShapeType.FACE, ShapeType.WIRE
_EDGE, _VERTEX = ShapeType.EDGE, ShapeType.VERTEX
