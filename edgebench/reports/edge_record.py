"""An edge of the JSON as an object: a `kernel.EdgeReport` without its geometry, so it pickles."""

from __future__ import annotations

from operator import attrgetter
from typing import NamedTuple

from kernel import Deviation, EdgeReport, Finding, Orientation, Severity
from kernel.inspection import RepresentationReport

_RANKS = None, *reversed(Severity)
_WORDS = {orientation: orientation.name.lower() for orientation in Orientation}


class VertexRecord(NamedTuple):
    name: str
    orientation: str
    point: tuple[float, ...]
    tolerance: float
    gap: float | None
    pcurve_gap: float | None


class UseRecord(NamedTuple):
    face: str
    orientation: str
    distance: float | None
    parameter: float | None


class EdgeRecord(NamedTuple):
    """The JSON's keys, in its order. The last three are empty unless `details` were asked for."""

    name: str
    tolerance: float
    same_parameter: bool
    same_range: bool
    degenerated: bool
    seam: bool
    faces: tuple[str, ...]
    deviation: Deviation | None
    severity: Severity | None
    findings: tuple[Finding, ...]
    sharing: str
    orientation: str
    curve_kind: str | None
    range: tuple[float, float]
    length: float | None
    vertices: tuple[VertexRecord, ...]
    uses: tuple[UseRecord, ...]
    representations: tuple[RepresentationReport, ...]

    @property
    def ratio(self) -> float | None:
        return self.deviation.distance / self.tolerance if self.deviation else None

    @property
    def badness(self) -> tuple[int, float, float]:
        return _RANKS.index(self.severity), self.ratio or 0.0, self.tolerance


_read_fields = attrgetter(*EdgeRecord._fields[:10], "sharing.value")


def edge_record(edge: EdgeReport, details: bool) -> EdgeRecord:
    fields = *_read_fields(edge), _WORDS[edge.orientation], edge.curve_kind, edge.range, edge.length
    if not details:
        return EdgeRecord._make((*fields, (), (), ()))
    vertices = [
        VertexRecord(name, _WORDS[v.orientation], tuple(v.point.tolist()), v.tolerance, *gaps)
        for name, v, *gaps in edge.vertices
    ]
    uses = [UseRecord(use.face_name, _WORDS[use.orientation], *use[3:]) for use in edge.uses]
    return EdgeRecord._make((*fields, tuple(vertices), tuple(uses), edge.representations))
