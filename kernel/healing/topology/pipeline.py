"""Asks each fixer in turn, and keeps the fixes that an inspection of the result bears out.

All fixes of one round are tried together, so the work does not grow with their number. Those near
anything that got worse are withdrawn, and the rest tried again. A face whose border is still at
fault in the end is put back as it was.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ...inspection.findings import Finding, Severity
from ...inspection.inspecting import Measured
from ...topology.history import History
from ...topology.kinds import ShapeType
from ...topology.shape import Shape
from ...topology.shapes import Vertex
from ..comparison import worsened
from ..outcome import Change
from .applying import applied, compatible
from .fixes import Fix, Fixer, Scope, Surfaces, Work

MOST_ROUNDS = 40
"""Each costs an inspection. What is not done by then is left, and named."""

MOST_STARTS = 4

NO_PCURVE = "no-pcurve"
"""The code that hides the faults of a face's border."""

IN_PIECES = "shell-not-connected"
"""A code that no other fault hides."""

NOT_MENDED = "A repair was tried, and withdrawn: it did not mend it."
NOT_WHOLE = "A repair was tried, and withdrawn: the face has another fault that it could not mend."
HARMFUL = "A repair was tried, and withdrawn, as it led to another fault: {title}."
TOO_FAR = "A repair would move the part, or raise a tolerance, by {needed:.3g} mm: over the limit."


class Pipeline:
    """`work` is the result, `history` leads to it, and `changes` has the fixes that were kept.

    `measure` inspects a shape, and `mend_edges` repairs some edges of one, by number. If `scope`
    has chosen edges, only fixes at those are made.
    """

    def __init__(
        self,
        start: Measured,
        fixers: Sequence[Fixer],
        bound: float,
        scope: Scope,
        measure: Callable[[Shape], Measured],
        mend_edges: Callable[[Measured, list[int]], Measured],
    ) -> None:
        self._scope, self._chosen = scope._replace(memory={}), scope.chosen
        self._fixers, self._measure, self._mend_edges = fixers, measure, mend_edges
        self._withdrawn: set[Hashable] = set()
        self._left_alone: set[Any] = set()
        self.trials = 0
        """How often fixes were applied and inspected."""
        first = Work(start, bound, {})
        for count in range(MOST_STARTS + 1):
            self.work, self.history = first, scope.history
            self.changes: list[Change] = []
            if count == MOST_STARTS:
                break
            hopeless = self._run() & _faulty_faces(self.work)
            if not hopeless:
                break
            self._left_alone |= hopeless
            for finding in first.report.errors:
                if first.surfaces_at(finding) & hopeless and not first.reason(finding):
                    first.decline(finding, NOT_WHOLE)

    @property
    def is_final(self) -> bool:
        """Whether a new start from the result would find nothing to try: it has no error, and no
        fix was withdrawn."""
        return not (self._withdrawn or self._left_alone or self.work.report.errors)

    def _run(self) -> set[Any]:
        """Gives the surfaces of the faces whose own faults were worked on."""
        tried = set(self._withdrawn)
        worked_on: set[Any] = set()
        for _ in range(MOST_ROUNDS):
            self.work.tried = tried
            self.work.scope = self._scope._replace(history=self.history)
            for fixer in self._fixers:
                if not fixer.applies(self.work.report):
                    continue
                if fixes := compatible(filter(self._is_open, fixer.propose(self.work))):
                    break
            else:
                break
            before = self.work
            for fix in self._try(fixes):
                tried.add(before.key(fix))
                if fix.finding and (_is_of_a_border(fix.finding) or fix.finding.code == NO_PCURVE):
                    worked_on |= before.surfaces_at(fix.finding)
        return worked_on

    def _is_open(self, fix: Fix) -> bool:
        work = self.work
        if not work.is_untried(fix):
            return False
        if fix.finding and work.surfaces_at(fix.finding) & self._left_alone:
            return False
        if (needed := _reach(fix)) > work.bound:
            self._withdraw(fix, TOO_FAR.format(needed=needed))
            return False
        if self._chosen is None or fix.in_scope:
            return True
        edges = {work.table.name(edge) for part in fix.parts for edge in part.edges}
        edges |= {fix.finding.edge} if fix.finding and fix.finding.edge else set()
        return any(old in self._chosen for new in edges for old in self.history.origins(new))

    def _withdraw(self, fix: Fix, reason: str) -> None:
        self._withdrawn.add(key := self.work.key(fix))
        self.work.tried.add(key)
        if fix.finding:
            self.work.decline(fix.finding, reason)

    def _try(self, fixes: list[Fix]) -> list[Fix]:
        """Moves `work` on, and gives the fixes that were kept."""
        while fixes:
            history, fixes_on = applied(self.work.shape, fixes), defaultdict(list)
            for fix in fixes:
                for surface in self.work.zone(fix):
                    fixes_on[surface].append(fix)
            self.trials += 1
            after = self._finished(history.after, frozenset(fixes_on))
            blamed = self._unmended(fixes, after)
            for harm in _harm(self.work, after, history):
                reason = HARMFUL.format(title=harm.rule.title.lower())
                place = after.surfaces_at(harm) or _body(after, harm)
                near = [fix for surface in place for fix in fixes_on.pop(surface, ())]
                blamed |= dict.fromkeys(near or (fixes if len(fixes) == 1 else []), reason)
                if not blamed:
                    fixes = fixes[: len(fixes) // 2]
                    break
            else:
                if not blamed:
                    self.changes += [self._change(fix) for fix in fixes]
                    self.history = self.history.then(history).then(
                        History(history.after, after.shape)
                    )
                    self.work = after
                    return fixes
            for fix, reason in blamed.items():
                self._withdraw(fix, reason)
            fixes = [fix for fix in fixes if fix not in blamed]
        return []

    def _finished(self, shape: Shape, zone: Surfaces) -> Work:
        """Inspected, with those edges of the zone repaired that the fixes left at fault."""
        work = self.work.moved_to(self._measure(shape))
        numbers = {
            work.report[finding.edge].number - 1
            for finding in work.report.findings
            if finding.edge
            and finding.rule.repairable
            and finding.rule.subject in ("edge", "vertex")
            and finding.severity is Severity.ERROR
            and (not (place := work.surfaces_at(finding)) or place & zone)
        }
        if not numbers:
            return work
        return work.moved_to(self._mend_edges(work.measured, sorted(numbers)))

    def _unmended(self, fixes: list[Fix], after: Work) -> dict[Fix, str]:
        fixes = [fix for fix in fixes if not fix.is_a_start]
        codes = {fix.finding.code for fix in fixes if fix.finding}
        old, new = (
            Counter((found.code, work.surfaces_at(found)) for found in work.findings(*codes))
            for work in (self.work, after)
        )
        keys = {f: (f.finding.code, self.work.surfaces_at(f.finding)) for f in fixes if f.finding}
        return {fix: NOT_MENDED for fix, key in keys.items() if new[key] >= old[key]}

    def _change(self, fix: Fix) -> Change:
        table = self.work.table
        names = [table.name(part) for part in fix.parts if part.type >= ShapeType.SOLID]
        subjects = dict.fromkeys(old for name in names for old in self.history.origins(name))
        return Change(fix.step, tuple(subjects), fix.moved, fix.within)


def _reach(fix: Fix) -> float:
    """What the bound is held against: how far a fix moves the part, and raises any tolerance."""
    raised = [new for part, new in fix.tolerances if new > part.tolerance]
    for old, parts in fix.replacements:
        if isinstance(old, Vertex) and parts and parts[0].record.tolerance > old.tolerance:  # type: ignore[attr-defined]
            raised.append(parts[0].record.tolerance)  # type: ignore[attr-defined]
    return max([fix.moved if fix.is_bounded else 0.0, *raised])


def _is_of_a_border(finding: Finding) -> bool:
    return (
        finding.severity is Severity.ERROR
        and finding.rule.subject in ("wire", "face")
        and (finding.wire is not None)
    )


def _faulty_faces(work: Work) -> set[Any]:
    return {s for f in work.report.errors if _is_of_a_border(f) for s in work.surfaces_at(f)}


def _body(work: Work, finding: Finding) -> Surfaces:
    """Those of the finding's solid, or else of its shell, if it has either."""
    name = finding.solid or finding.shell
    return frozenset(face.record.surface for face in (work.part(name).faces if name else ()))


def _harm(before: Work, after: Work, history: History) -> list[Finding]:
    """What got worse. Mending one fault of a face or a solid may bring its next to light."""

    def came_to_light(finding: Finding) -> bool:
        if _is_of_a_border(finding):
            return after.surfaces_at(finding) <= faulty
        if finding.code == IN_PIECES and not was_open:
            return False
        body = finding.solid or finding.shell
        if body not in unsound:
            unsound[body] = not _body(after, finding).isdisjoint(at_errors)
        return unsound[body]

    def was_there(finding: Finding) -> bool:
        """The pieces of an edge that was split share its fault."""
        origins = history.origins(finding.subject) if finding.subject else ()
        excess = max((known.get((finding.code, old), -1.0) for old in origins), default=-1.0)
        return finding.rule.subject == "edge" and (finding.value or 0.0) <= 1.01 * excess

    faulty = _faulty_faces(before)
    faulty |= {s for found in before.findings(NO_PCURVE) for s in before.surfaces_at(found)}
    errors = {(f.face, f.edge, f.solid or f.shell): f for f in before.report.errors}.values()
    at_errors = {s for found in errors for s in before.surfaces_at(found) or _body(before, found)}
    was_open = bool(before.findings(IN_PIECES, "free-edge-in-solid"))
    unsound: dict[str | None, bool] = {}
    known = {(found.code, found.subject): found.value or 0.0 for found in before.report.errors}
    worse = worsened(before.report, after.report, history.first)
    return [finding for finding in worse if not came_to_light(finding) and not was_there(finding)]
