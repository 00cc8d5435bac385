"""Puts loose faces into shells and solids, and the faces of a faulty solid in order
(`ShapeFix_Shell`, `ShapeFix_Solid`). No face is dropped, and no solid becomes a shell."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ....inspection.findings import Finding
from ....inspection.report import Report
from ....topology.kinds import INTERNAL, ShapeType
from ....topology.shape import Shape, ShapeKey
from ....topology.shapes import Compound, Shell, Solid
from ....topology.shell_graph import ShellGraph, connected_groups
from ...outcome import Step
from ..fixes import Fix, Fixer, Work, fixer_for
from .nesting import Sheet, sheets_of, solids_of

OPEN = "free-edge-in-solid", "shell-not-connected"
_FLIPPED = "same-direction-in-both-faces", "flipped-face-in-shell"
_AMBIGUOUS = "shell-one-sided", "no-outer-shell"
_INSIDE_OUT = "solid-inside-out", "void-inside-out"
_MISPLACED = (
    "several-outer-shells", "void-outside-solid", "void-inside-void", "shell-not-connected",
    "shell-branches", "redundant-face", "face-in-two-shells", "stray-shape-in-solid", "empty-shell",
)  # fmt: skip

AMBIGUOUS = "No turning of its faces gives it an inside and an outside."
BROKEN_FACE = "The border of one of its faces is open, and could not be mended."
NOT_CLOSED = "Its faces do not form closed shells, and none may be dropped."
NOT_NESTED = "Its shells cut each other, or it could not be told how they lie."


@fixer_for(*_FLIPPED, *_AMBIGUOUS)
def orient_faces(work: Work) -> Iterator[Fix]:
    """Turns the faces that disagree with most; in a closed solid, those that point inwards."""
    for finding in work.findings(*_AMBIGUOUS):
        work.decline(finding, AMBIGUOUS)
    for name, (finding, *_) in by_subject(work.findings(*_FLIPPED), "shell").items():
        shell = work.part(name)
        graph = ShellGraph(work.table, shell)
        flipped, _ = graph.flips()
        new: Shape = Shell([f.reversed() if n in flipped else f for n, f in graph.faces.items()])
        new.record.flags = shell.record.flags
        alone = finding.solid and len(work.part(finding.solid).children) == 1
        if alone and not graph.openings() and (solids := solids_of([new])):  # type: ignore[list-item]
            new = solids[0].children[0]
        turned = set(graph.faces.values()).difference(new.children)
        fix = Fix(Step.REVERSED_FACE, *(f for f in shell.faces if f in turned), finding=finding)
        fix.replace(shell, new)
        yield fix


@fixer_for(*_INSIDE_OUT, *_MISPLACED)
def nest_shells(work: Work) -> Iterator[Fix]:
    """A faulty solid becomes as many as it has bodies. Loose pieces in it are put beside them."""
    broken = broken_faces(work)
    for name, findings in by_subject(work.findings(*_INSIDE_OUT, *_MISPLACED), "solid").items():
        solid, finding, reason = work.part(name), findings[0], ""
        sheets = sheets_of(solid.faces) if solid.faces else []
        if not broken.isdisjoint(solid.faces):
            reason = BROKEN_FACE
        elif not sheets or not all(sheet.closed for sheet in sheets):
            reason = NOT_CLOSED
        elif solids := solids_of([sheet.shell for sheet in sheets], work):
            step = Step.REVERSED_SHELL if finding.code in _INSIDE_OUT else Step.MADE_SOLID
            yield in_place_of(solid, solids, Fix(step, solid, finding=finding))
        else:
            reason = NOT_NESTED
        for finding in findings if reason else ():
            work.decline(finding, reason)


def broken_faces(work: Work) -> set[Shape]:
    """Those with an open border, either way round. What they enclose is unknown."""
    found = work.findings("wire-gap", "wire-gap-in-uv", "wire-not-connected", "missing-seam")
    faces = [work.part(finding.face) for finding in found if finding.face]
    return {*faces, *(face.reversed() for face in faces)}


def in_place_of(solid: Solid, solids: list[Solid], fix: Fix) -> Fix:
    """Edges and vertices that it holds stay: in the first solid if internal, and else beside."""
    loose = [child for child in solid.children if child.type > ShapeType.FACE]
    solids[0].record.children += tuple(part for part in loose if part.orientation is INTERNAL)
    new = [*solids, *(part for part in loose if part.orientation is not INTERNAL)]
    fix.replace(solid, *new)
    _trace(fix, solid.shells, Compound(solids).shells)
    return fix


def _trace(fix: Fix, olds: Iterable[Shape], news: Iterable[Shape]) -> None:
    """For the history: each of `olds` has become those of `news` that hold its faces."""
    holders = {face.key: new for new in news for face in new.faces}
    for old in olds:
        fix.replace(old, *dict.fromkeys(holders[f.key] for f in old.faces if f.key in holders))


def by_subject(findings: list[Finding], subject: str) -> dict[str, list[Finding]]:
    """By the name of their "shell" or their "solid", for those that have one."""
    found = defaultdict(list)
    for finding in findings:
        if name := getattr(finding, subject):
            found[name].append(finding)
    return found


def _has_loose_parts(report: Report) -> bool:
    loose = report.shape.explore(ShapeType.FACE, ShapeType.SOLID)
    return next(loose, None) is not None or any(f.code in OPEN for f in report.findings)


def _assemble(work: Work) -> Iterator[Fix]:
    """Faces and shells outside solids, with the open solids that they are sewn to."""
    loose, mixed = [], []
    for parts in _joined(work, _holders(work)):
        sheets = sheets_of([face for part in parts for face in part.faces])
        solid = any(part.type is ShapeType.SOLID for part in parts)
        if not solid and _calls_for_a_change(parts, sheets):
            loose.append((parts, sheets))
        elif solid and len(parts) > 1 and all(sheet.manifold for sheet in sheets):
            mixed.append((parts, sheets))
    new: list[Shape] = []
    for _, sheets in mixed:
        shells = [sheet.shell for sheet in sheets]
        new += (all(sheet.closed for sheet in sheets) and solids_of(shells, work)) or [
            Solid(shells)
        ]
    closed = [sheet.shell for _, sheets in loose for sheet in sheets if sheet.closed]
    if closed and (solids := solids_of(closed, work, may_cross=True)):
        rest = [_bare(sheet) for _, sheets in loose for sheet in sheets if not sheet.closed]
        yield _exchange(work, Step.MADE_SOLID, [*mixed, *loose], [*new, *solids, *rest])
    loose = [(parts, sheets) for parts, sheets in loose if _are_regrouped(parts, sheets)]
    if loose or mixed:
        new += [_bare(sheet) for _, sheets in loose for sheet in sheets]
        yield _exchange(work, Step.MADE_SOLID if mixed else Step.MADE_SHELL, [*mixed, *loose], new)


assemble = Fixer(_has_loose_parts, _assemble)


def _holders(work: Work) -> list[Shape]:
    """The loose faces and shells, and the solids that are open, as the compounds hold them."""
    faulty = work.findings(*OPEN)
    opened = {work.part(finding.solid).key for finding in faulty if finding.solid}
    uses = Counter(face.key for face in work.shape.explore(ShapeType.FACE))
    found, pending = [], [work.shape]
    while pending:
        part = pending.pop()
        if part.type is ShapeType.COMPOUND:
            pending += part.children[::-1]
        elif part.type in (ShapeType.SHELL, ShapeType.FACE) or part.key in opened:
            own = Counter(face.key for face in part.explore(ShapeType.FACE))
            kinds = {child.type for child in part.children if part.type is not ShapeType.FACE}
            plain = kinds <= {part.type + 1} and all(f.orientation < INTERNAL for f in part.faces)
            if own and plain and all(uses[key] == count for key, count in own.items()):
                found.append(part)
    return found


def _joined(work: Work, holders: list[Shape]) -> list[list[Shape]]:
    """In the groups that edges join which are open in each of them."""
    table = work.table
    sharing: dict[int, list[int]] = defaultdict(list)
    for number, holder in enumerate(holders):
        faces = (table.face_numbers[face.key] for face in holder.faces)
        for edge, count in Counter(e for face in faces for e in table.face_edges[face]).items():
            if count == 1 and not table.edges[edge].degenerated:
                sharing[edge].append(number)
    groups = connected_groups(range(len(holders)), sharing.values())
    return [[holders[number] for number in group] for group in sorted(groups)]


def _calls_for_a_change(parts: list[Shape], sheets: list[Sheet]) -> bool:
    """Loose faces that branch are left loose."""
    if len(parts) > 1 and not all(sheet.manifold for sheet in sheets):
        return False
    return any(sheet.closed for sheet in sheets) or _are_regrouped(parts, sheets)


def _are_regrouped(parts: list[Shape], sheets: list[Sheet]) -> bool:
    repeats = sum(1 for _ in parts[0].explore(ShapeType.FACE)) > len(parts[0].faces)
    return len(parts) > 1 or len(sheets) > 1 or repeats


def _bare(sheet: Sheet) -> Shape:
    return sheet.shell.children[0] if len(sheet.shell.children) == 1 else sheet.shell


def _exchange(
    work: Work, step: Step, units: Sequence[tuple[list[Shape], Any]], new: list[Shape]
) -> Fix:
    """The parts of the units leave their compounds, and the new ones join the outermost."""
    olds = [part for parts, _ in units for part in parts]
    fix, root = Fix(step, *olds, variant=len(Compound(new).solids)), work.shape
    rest = _without(root, {part.key for part in olds})
    parts = [*(rest.children if rest else ()), *new]
    fix.replace(root, parts[0] if len(parts) == 1 else Compound(parts))
    inner = Compound(olds)
    _trace(fix, (s for s in inner.solids if not s.is_same(root)), Compound(new).solids)
    _trace(fix, (s for s in inner.shells if not s.is_same(root)), Compound(new).shells)
    return fix


def _without(shape: Shape, gone: set[ShapeKey]) -> Shape | None:
    if shape.key in gone:
        return None
    if shape.type is not ShapeType.COMPOUND or not shape.children:
        return shape
    kept = [rest for child in shape.children if (rest := _without(child, gone))]
    return Compound(kept) if kept else None
