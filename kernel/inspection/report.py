"""What an inspection found. Lengths are in millimetres, points in world coordinates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import TopologyError
from ..topology import Edge, Face, Orientation, Shape, Vertex
from ..topology.representations import (
    CurveRepresentation,
    EdgeRepresentation,
    PcurveRepresentation,
    PolygonRepresentation,
    RegularityRepresentation,
)
from .findings import Finding, Severity
from .indexed_model import IndexedModel, PlacedEdge
from .thresholds import Thresholds

if TYPE_CHECKING:
    from .listing import Listing


class Sharing(str, Enum):
    """How many sides of faces meet at an edge: none, one, two, or more.

    A seam is two sides of one face, and a pole closes its face, so both are SHARED.
    """

    FLOATING = "floating"
    FREE = "free"
    SHARED = "shared"
    NON_MANIFOLD = "non-manifold"

    def __str__(self) -> str:
        return self.value


class Deviation(NamedTuple):
    """The largest distance between an edge's 3D curve and a face, and where it is."""

    distance: float
    """In millimetres."""
    parameter: float
    """Where on the edge it is largest."""
    face: str
    """FreeCAD's name for the face."""
    point: tuple[float, float, float]
    """On the 3D curve."""


class EdgeUse(NamedTuple):
    """One appearance of an edge in a face. A seam has two in the same face."""

    face_name: str
    """FreeCAD's name for the face."""
    face: Face
    """The face, placed as in the shape."""
    edge: Edge
    """Oriented as the face uses it, so `edge.pcurve(face)` is this side's."""
    distance: float | None
    """The deviation from this face alone."""
    parameter: float | None
    """Where on the edge that deviation is largest."""

    @property
    def orientation(self) -> Orientation:
        """FORWARD: the face lies to the edge's left, seen from outside. REVERSED: to its right."""
        return self.edge.orientation


class VertexReport(NamedTuple):
    """One vertex of an edge, by FreeCAD's `name`, and how far the edge's curves end from it."""

    name: str
    vertex: Vertex
    """FORWARD at the edge's first parameter, REVERSED at its last."""
    gap: float | None
    """Its distance from the 3D curve's end."""
    pcurve_gap: float | None
    """Its largest distance from the end of a pcurve."""


class RepresentationReport(NamedTuple):
    """One of the curves, polygons or regularities that an edge stores."""

    kind: str
    """One of "3D curve", "pcurve", "seam pair", "regularity", "3D polygon",
    "polygon on triangulation" or "polygon pair on triangulation"."""
    detail: str
    """The kinds of geometry, or the continuity."""
    range: tuple[float, float] | None
    """The first and last parameter of a curve; None for the other kinds."""
    faces: tuple[str, ...]
    """The faces of this shape that it belongs to. Files keep pcurves of faces long gone."""


class EdgeReport:
    """One edge, as it was when inspected."""

    __slots__ = (
        "_model",
        "curve_kind",
        "degenerated",
        "deviation",
        "edge",
        "faces",
        "findings",
        "length",
        "name",
        "number",
        "range",
        "same_parameter",
        "same_range",
        "seam",
        "sharing",
        "tolerance",
    )  # fmt: skip
    name: str
    """FreeCAD's name, such as Edge12."""
    number: int
    """12 for Edge12."""
    edge: Edge
    """The edge, placed as in the shape."""
    tolerance: float
    """As stored, but at least 1e-7 mm."""
    same_parameter: bool
    """The stored SameParameter flag."""
    same_range: bool
    """The stored SameRange flag."""
    degenerated: bool
    """The stored flag of an edge that is one point in space."""
    seam: bool
    """Whether one face lies on both its sides."""
    curve_kind: str | None
    """The 3D curve's kind, without trimming; None if there is no 3D curve."""
    range: tuple[float, float]
    """The first and last parameter."""
    length: float | None
    """None if the edge is infinite, or cannot be measured."""
    sharing: Sharing
    """How many sides of faces meet at it."""
    faces: tuple[str, ...]
    """Distinct and ascending."""
    deviation: Deviation | None
    """None for a degenerated edge, one on no face, or one that cannot be measured."""
    findings: tuple[Finding, ...]
    """Errors first."""

    def __init__(self, number: int, edge: Edge, model: IndexedModel) -> None:
        """`Listing` fills in the rest."""
        self.number, self.name, self.edge, self._model = number, f"Edge{number}", edge, model

    @property
    def _placed(self) -> PlacedEdge:
        return self._model.edge(self.number - 1)

    @property
    def uses(self) -> tuple[EdgeUse, ...]:
        """Each appearance of the edge in a face, with its deviation from that face."""
        scale, uses = self.edge.location.scale, []
        for number, coedge in self._placed.uses:
            face, distance = self._model.faces[number], coedge.distance
            edge = self.edge.oriented(face.orientation.compose(coedge.orientation))
            peak = (None, None) if distance is None else (distance * scale, coedge.parameter)
            uses.append(EdgeUse(f"Face{number + 1}", face, edge, *peak))
        return tuple(uses)

    @property
    def vertices(self) -> tuple[VertexReport, ...]:
        """The edge's vertices, with their gaps."""
        placed, scale = self._placed, self.edge.location.scale
        ends: Any = self.edge.oriented(Orientation.FORWARD).children
        reports, on_pcurves = [], [coedge.gaps for _, coedge in placed.uses]
        for child, (number, gap) in enumerate(
            zip(placed.vertices, placed.edge_data.gaps, strict=True)
        ):
            gaps = [found[child] for found in on_pcurves if found]
            largest = max((found[0] * scale for found in gaps if found), default=None)
            name = f"Vertex{number + 1}"
            reports.append(VertexReport(name, ends[child], gap and gap[0] * scale, largest))
        return tuple(reports)

    @property
    def orientation(self) -> Orientation:
        """As first met in the shape, which is how FreeCAD gives it."""
        return self.edge.orientation

    @property
    def severity(self) -> Severity | None:
        """That of the worst finding."""
        return self.findings[0].severity if self.findings else None

    @property
    def ratio(self) -> float | None:
        """Deviation over tolerance: above 1, the edge leaves its tolerance."""
        return self.deviation.distance / self.tolerance if self.deviation else None

    @property
    def badness(self) -> tuple[int, float, float]:
        """A key that sorts the worst edge last."""
        return _RANKS[self.severity], self.ratio or 0.0, self.tolerance

    @property
    def representations(self) -> tuple[RepresentationReport, ...]:
        """Each curve, polygon and regularity that the edge stores."""
        return tuple(self._describe(item) for item in self.edge.representations)

    def _describe(self, item: EdgeRepresentation) -> RepresentationReport:
        if isinstance(item, CurveRepresentation):
            return RepresentationReport("3D curve", item.curve.untrimmed.kind, item[2:4], ())
        if isinstance(item, PolygonRepresentation):
            return RepresentationReport("3D polygon", "", None, ())
        faces = {use.face_name: use.face for use in self.uses}.items()
        if isinstance(item, PcurveRepresentation):
            names = tuple(name for name, face in faces if self.edge.stored_pcurve(face) is item)
            detail = f"{item.pcurve.untrimmed.kind} on {item.surface.untrimmed.kind}"
            kind = "seam pair" if item.reversed_pcurve else "pcurve"
            return RepresentationReport(kind, detail, (item.first, item.last), names)
        if isinstance(item, RegularityRepresentation):
            surfaces = item.surface, item.other_surface
            names = tuple(name for name, face in faces if face.record.surface in surfaces)
            return RepresentationReport("regularity", item.continuity.name, None, names)
        names = tuple(n for n, face in faces if face.record.triangulation is item.triangulation)
        kind = "polygon pair" if item.reversed_polygon else "polygon"
        return RepresentationReport(f"{kind} on triangulation", "", None, names)

    def __repr__(self) -> str:
        codes = ", ".join(finding.code for finding in self.findings) or "no findings"
        return f"<EdgeReport {self.name}, tolerance {self.tolerance:.3g}: {codes}>"


_RANKS = {None: 0, Severity.NOTE: 1, Severity.WARNING: 2, Severity.ERROR: 3}


class Report:
    """Every edge of a shape, in FreeCAD's order. `report["Edge12"]` is `report.edges[11]`.

    All is measured and checked when a report is made. Its lists are filled when first used.
    """

    def __init__(
        self,
        shape: Shape,
        edges: Sequence[EdgeReport] | Listing,
        size: float,
        thresholds: Thresholds,
        others: Sequence[Finding] = (),
        largest_tolerance: float = 0.0,
    ) -> None:
        self.shape, self.thresholds = shape, thresholds
        self.size = size
        """The diagonal of the box round the edges' vertices and sample points."""
        self.largest_tolerance = largest_tolerance
        """Of all vertices, edges and faces."""
        if isinstance(edges, Sequence):
            self.edges, self.others = list(edges), list(others)
            self.findings = self.others + [finding for edge in edges for finding in edge.findings]
            self.largest_tolerance = largest_tolerance or max([e.tolerance for e in edges] or [0.0])
        else:
            self._listing = edges

    @cached_property
    def edges(self) -> list[EdgeReport]:
        """One report for each edge."""
        return self._listing.edges

    @cached_property
    def others(self) -> list[Finding]:
        """The findings that are at no edge, such as those of a solid."""
        return self._listing.others()

    @cached_property
    def findings(self) -> list[Finding]:
        """`others`, and then those of each edge."""
        return self._listing.findings()

    @property
    def errors(self) -> list[Finding]:
        """The findings whose severity is ERROR."""
        return [finding for finding in self.findings if finding.severity is Severity.ERROR]

    @property
    def ok(self) -> bool:
        """Whether everything was checked, and has no errors. There may be warnings."""
        return self.complete and not self.errors

    @property
    def complete(self) -> bool:
        """Whether everything could be measured and checked."""
        return not any(finding.code in ("not-measured", "not-checked") for finding in self.findings)

    @property
    def has_free_edges(self) -> bool:
        """Whether any edge but a degenerated one has a face on one side only."""
        if hasattr(self, "_listing"):
            return self._listing.has_free_edges()
        return any(edge.sharing is Sharing.FREE for edge in self.edges)

    def worst(self) -> list[EdgeReport]:
        """All edges, by severity, then deviation over tolerance, then tolerance."""
        return sorted(self.edges, key=lambda edge: edge.badness, reverse=True)

    def __getitem__(self, name: str) -> EdgeReport:
        digits = str(name).removeprefix("Edge")
        if digits == str(name) or not digits.isdecimal() or not 0 < int(digits) <= len(self.edges):
            raise TopologyError(
                f"there is no {name!r}: the edges are Edge1 to Edge{len(self.edges)}"
            )
        return self.edges[int(digits) - 1]

    def __iter__(self) -> Iterator[EdgeReport]:
        return iter(self.edges)

    def __repr__(self) -> str:
        counts = Counter(finding.severity for finding in self.findings)
        parts = "".join(f", {severity}s: {counts[severity]}" for severity in Severity)
        return f"<Report edges: {len(self.edges)}{parts}>"
