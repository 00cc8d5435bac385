"""An edge against its faces (`BRepCheck_Edge`), and its size."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...arrays import Floats
from ...precision import CONFUSION
from ...topology.coedges import SIDES
from ...topology.shapes import Face
from ..findings import Finding
from ..indexed_model import Coedge, PlacedEdge
from ..report import Deviation, EdgeReport, Sharing
from ..rules import ERROR, NOTE, WARNING, rule
from ..thresholds import HEADROOM, Thresholds
from .edge_ranges import check_contact

DEVIATION = rule(
    "deviation-exceeds-tolerance",
    ERROR,
    "Out of tolerance",
    "{edge} strays {value} from {face}, {ratio} times its tolerance of {limit}.",
    "Repair can rebuild its pcurve or 3D curve, and raises the tolerance only if a gap remains.",
    repairable=True,
    occt="InvalidCurveOnSurface",
)
SPARE_PCURVE = rule(
    "unused-pcurve-exceeds-tolerance",
    ERROR,
    "Unused pcurve out of tolerance",
    "{edge} keeps a second pcurve on {face}, from when it was a seam, which strays {value}; "
    "its tolerance is {limit}.",
    "Repair can rebuild that pcurve.",
    repairable=True,
    occt="InvalidCurveOnClosedSurface",
)
NOT_SAME_PARAMETER = rule(
    "not-same-parameter",
    ERROR,
    "SameParameter not set",
    "{edge} lies on {face} without SameParameter: its curves need not agree point for point.",
    "Repair can bring the pcurves to the 3D curve's parameter, and set the flag.",
    repairable=True,
    occt="InvalidSameParameterFlag",
)
NOT_SAME_RANGE = rule(
    "not-same-range",
    ERROR,
    "SameRange not set",
    "{edge} lies on {face} without SameRange: its curves need not start and end together.",
    "Repair can bring the pcurves to the 3D curve's range, and set the flag.",
    repairable=True,
    occt="InvalidSameRangeFlag",
)
UNMEASURED = rule(
    "not-measured",
    WARNING,
    "Not measured",
    "{edge} cannot be measured in full: somewhere its geometry gives no numbers, or has too many "
    "pieces. Its deviation may be larger than shown.",
    "Check its range against its curves, and make it or its face again.",
)
LARGE_TOLERANCE = rule(
    "large-tolerance",
    WARNING,
    "Large tolerance",
    "{edge} has a tolerance of {value}, large for a part {limit} across.",
    "Repair can lower it to what the edge needs. Details smaller than it are lost in booleans.",
    repairable=True,
)
TINY = rule(
    "tiny-edge",
    WARNING,
    "Tiny edge",
    "{edge} is only {value} long; below {limit} an edge is lost in fillets and booleans.",
    "Repair can remove it, if asked to tidy. Or change the step that made it, so that the faces "
    "round it meet cleanly.",
    option="tiny-edges",
)
KINK = rule(
    "kink",
    WARNING,
    "Kink",
    "{edge} turns by {value} degrees at parameter {parameter}, where it has no vertex.",
    "Split the edge there, or smooth the curve: fillets and offsets fail at a kink.",
    unit="degrees",
)
LOOSE_TOLERANCE = rule(
    "loose-tolerance",
    NOTE,
    "Tolerance larger than needed",
    "{edge} has a tolerance of {value}, {ratio} times the {limit} that it needs.",
    "Repair can lower it.",
    repairable=True,
)


_SHARINGS = tuple(Sharing)


def check_on_faces(
    report: EdgeReport,
    placed: PlacedEdge,
    faces: Sequence[Face],
    face_names: Sequence[str],
    peaks: Floats,
    found: list[Finding],
) -> None:
    """Also fills in the report's faces, seam, sharing and deviation."""
    name, record, scale = report.name, placed.edge_data.record, placed.edge.location.scale
    limit = report.tolerance * HEADROOM + placed.edge_data.rounding * scale
    names: list[str] = []
    worst: Coedge | None = None
    worst_face, largest, sides, seam, complete = "", -1.0, 0, False, True
    for number, coedge in placed.uses:
        face = face_names[number]
        sides += SIDES[coedge.orientation]
        if not names or names[-1] is not face:
            names.append(face)
            if coedge.findings is None:
                coedge.findings = check_contact(coedge, faces[number].record.surface)
            for finding in coedge.findings:
                found.append(finding._replace(edge=name, face=face))
        seam, complete = seam or coedge.seam, complete and coedge.complete
        if coedge.distance is not None and coedge.distance > largest:
            worst, worst_face, largest = coedge, face, coedge.distance
        if coedge.spare is not None and coedge.spare * scale > limit:
            found.append(Finding(SPARE_PCURVE, name, coedge.spare * scale, report.tolerance, face))
    report.faces, report.seam, report.deviation = tuple(names), seam, None
    if worst is not None:
        distance, at = largest * scale, worst.parameter
        point = placed.in_world(tuple(peaks[worst.pair].tolist()))
        report.deviation = Deviation(distance, at, worst_face, point)
        if distance > limit:
            place = worst_face, None, at, point
            found.append(Finding(DEVIATION, name, distance, report.tolerance, *place))
    if not complete:
        found.append(Finding(UNMEASURED, name))
    if names and not record.degenerated and not record.same_parameter:
        found.append(Finding(NOT_SAME_PARAMETER, name, face=names[0]))
        if not record.same_range:
            found.append(Finding(NOT_SAME_RANGE, name, face=names[0]))
    report.sharing = _SHARINGS[2 if names and record.degenerated else min(sides, 3)]


def check_size(
    report: EdgeReport,
    placed: PlacedEdge,
    size: float,
    thresholds: Thresholds,
    found: list[Finding],
) -> None:
    """`size` is that of the whole part."""
    name, tolerance = report.name, report.tolerance
    if size and tolerance > thresholds.large_tolerance * size and tolerance > CONFUSION:
        found.append(Finding(LARGE_TOLERANCE, name, tolerance, size))
    if report.degenerated:
        return
    if tolerance >= thresholds.loose_tolerance and (report.deviation or not report.faces):
        needed = max(report.deviation.distance if report.deviation else 0.0, CONFUSION)
        if tolerance > thresholds.loose_factor * needed:
            found.append(Finding(LOOSE_TOLERANCE, name, tolerance, needed))
    if report.length is not None and report.length < thresholds.tiny_length:
        found.append(Finding(TINY, name, report.length, thresholds.tiny_length))
    kink = placed.edge_data.kink
    if kink and (angle := math.degrees(kink[0])) > thresholds.kink_angle:
        point = placed.in_world(kink[2])
        found.append(Finding(KINK, name, angle, thresholds.kink_angle, None, None, kink[1], point))
