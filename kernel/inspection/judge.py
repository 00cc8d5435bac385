"""Turns the measurements of one edge into its report."""

from __future__ import annotations

import math
from typing import Any

from ..geometry.vectors import Vector
from ..precision import CONFUSION
from ..topology.kinds import COMPOSED, INTERNAL
from . import rules
from .findings import Finding
from .readings import Readings
from .record_checks import check_contact, check_record
from .report import Deviation, EdgeReport, Sharing
from .survey import SIDES, Contact, PlacedEdge, Survey
from .thresholds import Thresholds
from .vertex_gaps import vertex_point

HEADROOM = 1 + 1e-9
"""A tolerance is often the very gap that it covers, written with fewer digits."""

_SHARINGS = tuple(Sharing)
_ORDER = {code: position for position, code in enumerate(rules.RULES)}


class Judge:
    def __init__(self, survey: Survey, readings: Readings, thresholds: Thresholds) -> None:
        size, self._peaks = readings.size, readings.peaks
        self._survey, self._size, self._thresholds = survey, size, thresholds
        self._face_names = [f"Face{number + 1}" for number in range(len(survey.faces))]
        self._large = thresholds.large_tolerance * size if size else math.inf
        self._kink = math.radians(thresholds.kink_angle)

    def report(self, number: int, found: list[Finding]) -> EdgeReport:
        """`found` holds what is known of the edge already, and grows."""
        placed = self._survey.edges[number]
        edge, facts = placed.edge, placed.facts
        record, reference = facts.record, facts.reference
        scale = edge.location.scale
        report = EdgeReport(placed, self._survey.faces)
        report.number = number + 1
        report.name = name = f"Edge{number + 1}"
        report.tolerance = max(record.tolerance, CONFUSION)
        report.same_parameter, report.same_range = record.same_parameter, record.same_range
        report.degenerated = record.degenerated
        report.curve_kind = facts.curve and facts.curve.curve.untrimmed.kind
        report.range = (reference.first, reference.last) if reference else (0.0, 0.0)
        report.length = facts.length and facts.length * scale

        if facts.findings is None:
            facts.findings = check_record(facts)
        for finding in facts.findings:
            found.append(finding._replace(edge=name))
        self._on_faces(report, placed, scale, found)
        self._at_vertices(report, placed, scale, found)
        self._of_size(report, placed, found)
        if len(found) > 1:
            found = sorted(dict.fromkeys(found), key=lambda finding: _ORDER[finding.rule.code])
        report.findings = tuple(found)
        return report

    def _on_faces(
        self, report: EdgeReport, placed: PlacedEdge, scale: float, found: list[Finding]
    ) -> None:
        name, record, faces = report.name, placed.facts.record, self._survey.faces
        limit = report.tolerance * HEADROOM + placed.facts.rounding * scale
        names: list[str] = []
        worst: Contact | None = None
        worst_face, largest, sides, seam, complete = "", -1.0, 0, False, True
        for number, contact in placed.uses:
            face = self._face_names[number]
            sides += SIDES[contact.orientation]
            if not names or names[-1] is not face:
                names.append(face)
                if contact.findings is None:
                    contact.findings = check_contact(contact, faces[number].record.surface)
                for finding in contact.findings:
                    found.append(finding._replace(edge=name, face=face))
            seam, complete = seam or contact.seam, complete and contact.complete
            if contact.distance is not None and contact.distance > largest:
                worst, worst_face, largest = contact, face, contact.distance
            if contact.spare is not None and contact.spare * scale > limit:
                spare = contact.spare * scale
                found.append(Finding(rules.SPARE_PCURVE, name, spare, report.tolerance, face))
        report.faces, report.seam, report.deviation = tuple(names), seam, None
        if worst is not None:
            distance, at = largest * scale, worst.parameter
            point = _world(placed, tuple(self._peaks[worst.probe].tolist()))
            report.deviation = Deviation(distance, at, worst_face, point)
            if distance > limit:
                place = worst_face, None, at, point
                found.append(Finding(rules.DEVIATION, name, distance, report.tolerance, *place))
        if not complete:
            found.append(Finding(rules.UNMEASURED, name))
        if names and not record.degenerated:
            if not record.same_parameter:
                found.append(Finding(rules.NOT_SAME_PARAMETER, name, face=names[0]))
                if not record.same_range:
                    found.append(Finding(rules.NOT_SAME_RANGE, name, face=names[0]))
            self._of_sharing(report, placed, sides, found)
        report.sharing = _SHARINGS[2 if names and record.degenerated else min(sides, 3)]

    def _of_sharing(
        self, report: EdgeReport, placed: PlacedEdge, sides: int, found: list[Finding]
    ) -> None:
        name, uses, solids = report.name, placed.uses, self._survey.solids_of_face
        if sides > 2:
            found.append(
                Finding(rules.NON_MANIFOLD, name, sides, 2, detail=", ".join(report.faces))
            )
        elif len(uses) == 2 and len(report.faces) == 2:
            (a, one), (b, other) = uses
            faces = self._survey.faces
            way = COMPOSED[faces[a].orientation][one.orientation]
            if way < INTERNAL and way is COMPOSED[faces[b].orientation][other.orientation]:
                first, second = report.faces
                found.append(Finding(rules.SAME_DIRECTION, name, face=first, detail=second))
            if sides == 2 and solids[a] == solids[b]:
                return
        within: dict[int, list[int]] = {}
        for number, contact in uses:
            for solid in solids[number]:
                within.setdefault(solid, []).extend([number] * SIDES[contact.orientation])
        for numbers in within.values():
            if len(numbers) == 1:
                found.append(Finding(rules.FREE_IN_SOLID, name, face=self._face_names[numbers[0]]))

    def _at_vertices(
        self, report: EdgeReport, placed: PlacedEdge, scale: float, found: list[Finding]
    ) -> None:
        facts, tolerance = placed.facts, report.tolerance
        rounding, widest = facts.rounding * scale, facts.vertex_gaps.widest
        row = facts.vertex_gaps.first_rows[facts.position]
        vertex: Any
        for child, vertex in enumerate(facts.record.children):
            own = vertex.record.tolerance
            if tolerance <= own and widest[row + child] * scale <= own and not facts.reach:
                continue
            allowed = own if own > tolerance else tolerance
            limit = allowed * HEADROOM + rounding
            faults: list[tuple[Any, ...]] = []
            if tolerance > max(own, CONFUSION) * HEADROOM:
                faults.append((rules.TOLERANCE_ABOVE_VERTEX, tolerance, max(own, CONFUSION)))
            gap = facts.gaps[child]
            off_curve = gap is not None and gap[0] * scale > limit
            if gap and off_curve:
                faults.append((rules.VERTEX_OFF_CURVE, gap[0] * scale, allowed, None, gap[1]))
            largest, face = (0.0, 0.0), 0
            for number, contact in placed.uses:
                if (gaps := contact.gaps) and (gap := gaps[child]) and gap > largest:
                    largest, face = gap, number
            distance = largest[0] * scale
            if distance > limit and not off_curve:
                # A sound vertex and a sound edge together let a pcurve end this far out.
                beyond = distance > limit + tolerance * HEADROOM
                rule = rules.VERTEX_OFF_PCURVE if beyond else rules.VERTEX_MISSES_PCURVE
                bound = allowed + tolerance if beyond else allowed
                faults.append((rule, distance, bound, self._face_names[face], largest[1]))
            elif not child and facts.reach * scale > limit + tolerance:
                reach = facts.reach * scale
                faults.append((rules.DEGENERATED_NOT_A_POINT, reach, allowed + tolerance))
            for rule, value, bound, *place in faults:
                face_name, parameter = place or (None, None)
                name = f"Vertex{placed.vertices[child] + 1}"
                point = _world(placed, vertex_point(vertex))
                found.append(
                    Finding(rule, report.name, value, bound, face_name, name, parameter, point)
                )

    def _of_size(self, report: EdgeReport, placed: PlacedEdge, found: list[Finding]) -> None:
        name, tolerance, thresholds = report.name, report.tolerance, self._thresholds
        if tolerance > self._large and tolerance > CONFUSION:
            found.append(Finding(rules.LARGE_TOLERANCE, name, tolerance, self._size))
        if report.degenerated:
            return
        if tolerance >= thresholds.loose_tolerance and (report.deviation or not report.faces):
            needed = max(report.deviation.distance if report.deviation else 0.0, CONFUSION)
            if tolerance > thresholds.loose_factor * needed:
                found.append(Finding(rules.LOOSE_TOLERANCE, name, tolerance, needed))
        if report.length is not None and report.length < thresholds.tiny_length:
            found.append(Finding(rules.TINY, name, report.length, thresholds.tiny_length))
        kink = placed.facts.kink
        if kink and kink[0] > self._kink:
            angle, point = math.degrees(kink[0]), _world(placed, kink[2])
            found.append(
                Finding(rules.KINK, name, angle, thresholds.kink_angle, None, None, kink[1], point)
            )


def _world(placed: PlacedEdge, point: Vector) -> Vector:
    location = placed.edge.location
    return location.transform.move_point(point) if location.factors else point
