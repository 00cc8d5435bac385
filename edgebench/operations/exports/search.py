"""The search for a version of an export that reads back as the same, valid shape."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import kernel
from kernel.precision import millimetres

from ...reports.wording import figure
from ..explanation import Cause, Explanation, Remedy
from ..preparation import (
    MERGE,
    REPAIRS,
    SLIVER_REMOVAL,
    Preparation,
    seam_moves,
    seamed_faces,
    seams_of,
)
from ..trials import Session
from ..wording import named
from .export import PRECISION, Export, ExportPart
from .judging import ExportTrials, RoundTrip

_SEAM_FACES = 4
"""The most faces whose seams are moved one at a time."""
_SEAM_PLACES = 3
_NOTES = 5
"""The most parts that fail, or side effects of one preparation, that are told."""
_SETTING = "writer-setting"
_BORNE_OUT = {
    "move-seam": ("seam-in-the-way", "trips over a seam"),
    "merge-faces": ("split-face", "trips over a needless split"),
    "remove-sliver": ("sliver", "trips over a sliver or a tiny edge"),
    _SETTING: ("translator", "rebuilds the border of a face badly"),
}
"""For the code of a remedy that worked, the cause's code, and what FreeCAD's import does."""

_Plan = tuple[str, str, Preparation]
"""A remedy's code, its words, and what it does."""


class Version(NamedTuple):
    """A part after some preparations."""

    part: ExportPart
    code: str = ""
    """The remedy's; empty for the part as it is."""
    actions: tuple[str, ...] = ()
    """What was done, such as "moved the seam of Face7"."""
    preparations: tuple[Preparation, ...] = ()
    warnings: tuple[str, ...] = ()


_Choices = dict[ExportPart, Iterable[Version]]


def search_export(export: Export, session: Session) -> Iterator[Explanation]:
    """The verdict; then the causes; then the one remedy that changes least."""
    session.job_seconds = export.seconds
    trials = ExportTrials(session)
    asked = trials.run(export)
    known = Explanation(
        export, asked.works, asked.message, result=asked.result, warnings=export.notes
    )
    if asked.works:
        yield replace(known, warnings=(*export.notes, *asked.warnings))
        return
    several = len(export.names) > 1
    if several and asked.outcome in ("wrong", "faulty", "invalid"):
        known = replace(known, failure="Not every part reads back as it was.")
    yield known
    session.start_clock()
    failed = {}
    for part in export.parts:
        if not (trial := trials.run(_alone(export, part))).works:
            failed[part] = trial
    told = [f"{part.name}: {trial.message}" for part, trial in failed.items() if several]
    more = [f"{len(told) - _NOTES:,} more parts do not survive."] * (len(told) > _NOTES)
    known = replace(known, failure="\n".join(told[:_NOTES] + more) or asked.message)
    causes = (_cause(part, trial, trials, several) for part, trial in failed.items())
    yield replace(known, causes=tuple(causes))
    helped: dict[ExportPart, str] = {}
    for written, versions in _candidates(export, list(failed), trials):
        helped |= {part: version.code or _SETTING for part, version in versions.items()}
        if versions.keys() != failed.keys():
            continue
        parts = tuple(versions[part].part if part in versions else part for part in export.parts)
        if (trial := trials.run(final := replace(written, parts=parts))).works:
            known = replace(known, remedies=(_remedy(export, final, versions.values(), trial),))
            break
    if several and (stuck := [part.name for part in failed if part not in helped]):
        warning = f"No remedy was found for {named(stuck)}; try the export without that."
        known = replace(known, warnings=(warning, *known.warnings))
    causes = (_cause(p, failed[p], trials, several, helped.get(p, "")) for p in failed)
    yield replace(known, causes=tuple(causes))


def _alone(export: Export, part: ExportPart) -> Export:
    return replace(export, parts=(replace(part, copies=part.copies[:1]),))


def _candidates(
    export: Export, failed: list[ExportPart], trials: ExportTrials
) -> Iterator[tuple[Export, dict[ExportPart, Version]]]:
    """Settings of the writer, with a version of each failed part that can survive them."""
    tolerance = max(trials.report(part).largest_tolerance for part in export.parts)
    precisions = float(f"{max(10 * PRECISION, 2 * tolerance):.1g}"), PRECISION, kernel.CONFUSION
    others = [replace(export, precision=each) for each in precisions if each != export.precision]
    others.append(replace(export, pcurves=not export.pcurves))
    as_they_are: _Choices = {part: [Version(part)] for part in failed}
    changed: _Choices = {part: _Remembered(_versions(export, part, trials)) for part in failed}
    # A faulty part is repaired first: a setting would only hide its faults from this reader.
    sound = not any(trials.report(part).errors for part in failed)
    rounds = [(written, as_they_are) for written in others if sound]
    for written, choices in (*rounds, *((written, changed) for written in (export, *others))):
        versions = {}
        for part in failed:
            working = (v for v in choices[part] if trials.run(_alone(written, v.part)).works)
            if version := next(working, None):
                versions[part] = version
        yield written, versions


class _Remembered:
    """Versions that are made when first asked for, and can be gone through again."""

    def __init__(self, versions: Iterator[Version]) -> None:
        self._rest, self._made = versions, list[Version]()

    def __iter__(self) -> Iterator[Version]:
        yield from self._made
        for version in self._rest:
            self._made.append(version)
            yield version


def _versions(export: Export, part: ExportPart, trials: ExportTrials) -> Iterator[Version]:
    """The least invasive first. Each change starts from the part as far as it could be repaired."""
    given = base = Version(part)
    yield given
    faulty = bool(trials.report(part).errors)
    repairs = [
        ("repair-input", "repaired the edges", REPAIRS[0]),
        ("repair-input", "repaired the edges, wires and faces", REPAIRS[1]),
    ]
    for plan in repairs if faulty else ():
        if version := _prepared(given, *plan, trials.session):
            yield (base := version)
    blamed = trials.run(_alone(export, base.part)).subjects
    plans = chain(
        _seam_moves(trials.report(base.part), blamed),
        () if faulty else repairs[:1],
        [
            ("merge-faces", "merged needless splits", MERGE),
            ("remove-sliver", "removed slivers and tiny edges", SLIVER_REMOVAL),
        ],
    )
    yield from filter(None, (_prepared(base, *plan, trials.session) for plan in plans))


def _seam_moves(report: kernel.Report, blamed: tuple[str, ...]) -> Iterator[_Plan]:
    """Those of the blamed faces together, then of each alone; with no blame, of all faces."""
    seamed = seamed_faces(report)
    chosen = tuple(face for face in blamed or seamed if face in seamed)
    for faces in dict.fromkeys([chosen, *((face,) for face in chosen[:_SEAM_FACES])]):
        for move in seam_moves(report.shape, faces, _SEAM_PLACES):
            yield "move-seam", f"moved {seams_of(faces)}", move


def _prepared(
    base: Version, code: str, action: str, preparation: Preparation, session: Session
) -> Version | None:
    """None if the preparation is refused, or changes nothing."""
    session.check()
    repair = preparation.attempt(base.part.shape)
    if repair is None or not (repair.changes or code == "repair-input"):
        return None
    notable = [change.message for change in repair.changes if change.step.needs_a_look]
    if repair.changes and repair.moved > PRECISION:
        notable.append(f"Points moved by up to {millimetres(repair.moved)}.")
    before, after = repair.volumes if repair.changes else (None, None)
    if before is not None and after is not None and abs(after - before) > 1e-5 * abs(before):
        notable.append(f"The volume went from {figure(before, 6)} to {figure(after, 6)} mm³.")
    return Version(
        base.part.after(repair),
        code,
        (*base.actions, action),
        (*base.preparations, preparation),
        (*base.warnings, *notable[-_NOTES:]),
    )


def _cause(
    part: ExportPart, trial: RoundTrip, trials: ExportTrials, several: bool, remedy: str = ""
) -> Cause:
    """`remedy` is the code of what helped the part, if anything did."""
    report = trials.report(part)
    errors, name = report.errors, part.name if several else "The part"
    if remedy in _BORNE_OUT:
        code, statement = _BORNE_OUT[remedy]
        statement = f"FreeCAD's STEP import {statement}{f' in {name}' * several}."
    elif errors:
        worst = max(errors, key=lambda finding: finding.value or 0.0)
        code, statement = "faulty-input", f"{name} has errors before the export. {worst.message}"
    elif remedy:
        code, statement = "loose-input", f"{name} has edges that fit too loosely for STEP."
    elif trial.outcome == "invalid" and report.largest_tolerance > 10 * kernel.CONFUSION:
        tolerance = millimetres(report.largest_tolerance)
        code = "loose-input"
        statement = f"{name} needs its tolerances of up to {tolerance}, and STEP stores none."
    else:
        code, statement = "unknown", f"{name} has no errors; FreeCAD's STEP translator changes it."
    subjects = trial.subjects
    if several:
        subjects = tuple(f"{part.name}.{face}" for face in subjects) or (part.name,)
    return Cause(code, statement, subjects, point=trial.point, confirmed=bool(remedy))


def _remedy(asked: Export, final: Export, versions: Iterable[Version], trial: RoundTrip) -> Remedy:
    changed = [version for version in versions if version.code]
    several = len(asked.names) > 1
    sentences, warnings = [], []
    for version in changed:
        owner = f"In {version.part.name}, " if several else ""
        sentences.append(f"{owner}EdgeBench {named(version.actions)}.")
        warnings += [f"{version.part.name}: " * several + text for text in version.warnings]
    if final.precision != asked.precision:
        sentences.append(f"The file states a precision of {millimetres(final.precision)}.")
    if final.pcurves != asked.pcurves:
        sentences.append(f"The file is written with{'' if final.pcurves else 'out'} pcurves.")
    return trial.remedy(
        changed[0].code if changed else _SETTING,
        "Write the version that survives",
        " ".join(sentences),
        warnings,
        steps=(final,),
        preparations=tuple(each for version in changed for each in version.preparations),
    )
