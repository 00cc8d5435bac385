"""One round trip through STEP, judged."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import kernel
from kernel.precision import millimetres

from ...reports.wording import counted, figure
from ..explanation import Point, read_brep
from ..trials import Session, Trial
from ..wording import named
from .comparing import MOST_VOLUME, Measures, difference, twins
from .export import PRECISION, Export, ExportPart

SLIGHT_GAP = 1e-4
"""STEP holds no tolerances. A reader sets them from samples, so gaps below this many mm, or below
the tolerance that the part had, often end up just outside. No export can help that."""
LOOSE = 0.01
"""A tolerance that grows tenfold, and to more than this many mm, hides a changed shape."""
_STRAY = "deviation-exceeds-tolerance"


@dataclass(frozen=True)
class RoundTrip(Trial):
    """Its `result` is the STEP file, and its `subjects` are faces of what was written."""

    point: Point | None = None


class ExportTrials:
    """Runs each version of an export once."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._reports: dict[bytes, kernel.Report] = {}
        self._known: dict[Export, RoundTrip] = {}

    def report(self, part: ExportPart) -> kernel.Report:
        """Its inspection."""
        if part.brep not in self._reports:
            self._reports[part.brep] = kernel.inspect(part.shape, progress=self.session.check)
        return self._reports[part.brep]

    def run(self, export: Export) -> RoundTrip:
        """Write it, read it back, and compare."""
        if export not in self._known:
            with ThreadPoolExecutor(1) as meanwhile:
                measuring = meanwhile.submit(_measured, export)
                made = self.session.attempt("exchange:round_trip", **export.arguments())
            if isinstance(made, Trial):
                self._known[export] = RoundTrip(**vars(made))
            else:
                self._known[export] = self._judge(export, made, measuring)
        return self._known[export]

    def _judge(self, export: Export, made: Any, measuring: Future[Measures]) -> RoundTrip:
        try:
            old = measuring.result()
        except kernel.KernelError as error:
            return RoundTrip("faulty", f"It cannot be compared with the file: {error}.")
        try:
            back = read_brep(made["brep"])
            new = Measures(back)
        except kernel.KernelError as error:
            return RoundTrip("invalid", f"What reads back cannot be measured: {error}.")
        report = kernel.inspect(back, progress=self.session.check)
        tolerance = old.tolerances.max(initial=0.0)
        slight = max(SLIGHT_GAP, 2 * tolerance)
        # Pcurves that the reader made anew move the borders of faces.
        gap = max(PRECISION, min(SLIGHT_GAP, max([report.largest_tolerance, *_strays(report)])))
        found = difference(old, new, gap)
        if found or report.largest_tolerance > LOOSE:  # The part's own gaps may account for it.
            gap = max([gap, *(stray for p in export.parts for stray in _strays(self.report(p)))])
            found = difference(old, new, gap)
        if found:
            message = found.message + " FreeCAD calls it invalid." * (not made["valid"])
            return RoundTrip("wrong", message, subjects=found.faces, point=found.point)
        if errors := [finding for finding in report.errors if not _is_below(finding, slight)]:
            worst = max(errors, key=lambda finding: finding.value or 0.0)
            pairs = twins(old, new, gap)
            near = [worst.face, *(report[worst.edge].faces if worst.edge else ())]
            numbers = [int(face.removeprefix("Face")) - 1 for face in dict.fromkeys(near) if face]
            return RoundTrip(
                "faulty" if made["valid"] else "invalid",
                f"It reads back with {counted(len(errors), 'error')}. In the file's own "
                f"numbering: {worst.message}",
                subjects=tuple(f"Face{pairs[n] + 1}" for n in numbers if n in pairs),
                point=worst.point,
            )
        if not made["valid"]:
            pairs = twins(old, new, gap)
            faces = tuple(f"Face{pairs[n] + 1}" for n in made["invalid_faces"] if n in pairs)
            where = f" at {named(faces)}" * bool(faces)
            message = f"Its faces come back in place, but FreeCAD then calls it invalid{where}."
            return RoundTrip("invalid", message, subjects=faces)
        if flaw := _flaw(made, report, max(gap, tolerance)):
            return RoundTrip("faulty", flaw)
        warnings = [*_slight_gaps(report.errors), *made["warnings"]]
        if abs(new.volume - old.volume) > MOST_VOLUME * abs(old.volume):
            warnings.append(
                "The part's faces do not close up, or some point the wrong way, so its volume of "
                f"{figure(old.volume, 6)} mm³ means nothing. In the file they enclose "
                f"{figure(new.volume, 6)} mm³."
            )
        return RoundTrip("works", result=made["step"], warnings=tuple(warnings))


def _measured(export: Export) -> Measures:
    return Measures(kernel.Compound([shape for part in export.parts for shape in part.placed()]))


def _strays(report: kernel.Report) -> list[float]:
    return [finding.value or 0.0 for finding in report.errors if finding.code == _STRAY]


def _is_below(finding: kernel.Finding, gap: float) -> bool:
    return finding.code == _STRAY and (finding.value or 0.0) <= gap


def _flaw(made: dict[str, Any], report: kernel.Report, gap: float) -> str:
    if made["skipped"]:
        return f"FreeCAD can read only part of the file: {made['skipped']}."
    if not report.complete:
        return "Not all of what reads back could be checked."
    if report.largest_tolerance > max(LOOSE, 10 * gap):
        return f"It reads back with a tolerance of {millimetres(report.largest_tolerance)}."
    return ""


def _slight_gaps(findings: list[kernel.Finding]) -> list[str]:
    if not findings:
        return []
    edges = counted(len({finding.edge for finding in findings}), "edge")
    largest = millimetres(max(finding.value or 0.0 for finding in findings))
    return [
        f"FreeCAD's import gives {edges} too tight a tolerance, for gaps of at most {largest}. "
        "STEP stores no tolerances; Repair mends that after the import."
    ]
