"""A refine, which must merge needless faces and edges and leave the solid as it is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import kernel

from ..explanation import Cause, Explanation, Remedy, read_brep, write_brep
from ..preparation import MERGE, Preparation, seam_moves
from ..trials import Input, Session, Trial
from ..wording import named
from .boolean import require_solid
from .inputs import SEAM_FACES, SEAM_PLACES, fault_of, prepared, remedy, repairs
from .judging import SolidTrials, closed

_CURES = {"repair-input": "faulty-input", "move-seam": "seam-in-the-way"}


@dataclass(frozen=True)
class Refine:
    """What a refine is asked to do. `Refine.of` makes one, and checks it."""

    brep: bytes = field(repr=False)
    kind: str = "refine"
    """Either FreeCAD's "refine", or "unify" for OCCT's UnifySameDomain."""
    stored: bytes | None = field(default=None, repr=False)
    """The result that its feature holds, if that is up to date."""
    object: str | None = None
    label: str | None = None

    @classmethod
    def of(cls, shape: kernel.Shape, kind: str = "refine", **more: Any) -> Refine:
        """`more` are the other fields. A shape with no solid raises a `KernelError`."""
        require_solid(shape, "the input")
        return cls(**{"brep": write_brep(shape), "kind": kind, **more})

    @property
    def title(self) -> str:
        """For people."""
        return self.kind.capitalize()

    @property
    def inputs(self) -> dict[str, bytes]:
        """As those of a `Boolean`."""
        return {"": self.brep}

    @property
    def job(self) -> tuple[str, dict[str, Any]]:
        """The job that makes it, and its arguments."""
        return f"solids:{self.kind}", {"brep": self.brep}

    def record(self) -> dict[str, Any]:
        """It has no settings."""
        return {}


class SameSolid:
    """What the result of a refine is held against."""

    def __init__(self, refine: Refine) -> None:
        self._check = kernel.BooleanCheck("fuse", closed(read_brep(refine.brep)))

    def differences(
        self, _step: Refine, result: kernel.Shape, **how: Any
    ) -> list[kernel.Difference]:
        """As `kernel.BooleanCheck.differences`."""
        return self._check.differences(result, **how)


def search_refine(refine: Refine, session: Session) -> Iterator[Explanation]:
    """An explanation for the verdict, and another after each remedy."""
    # A refine makes no new curves, so no gap is to be expected of it.
    trials = SolidTrials(refine, session, SameSolid(refine).differences, harmless=0.0)
    return trials.explanations(_Search)


class _Search:
    def __init__(self, refine: Refine, trials: SolidTrials) -> None:
        self._step, self._trials = replace(refine, stored=None), trials
        self._given = given = trials.inputs(refine)[0]
        self._split = _split_round_faces(given)
        point = next((each.point for each in trials.verdict.differences if each.point), None)
        unknown = Cause("unknown", "The cause was not found: the input is sound.", point=point)
        self.causes = (fault_of(given, "the input") or self._at_seam() or unknown,)

    def _at_seam(self) -> Cause | None:
        if not self._split:
            return None
        faces = tuple(dict.fromkeys(face for edge in self._split for face in edge.faces))
        kind = self._given.shape.faces[int(faces[0][4:]) - 1].surface.untrimmed.kind  # type: ignore[union-attr]
        statement = (
            f"The seam of a {kind} parts {named(faces)}, and the {self._step.kind} goes wrong in "
            "joining them across it."
        )
        return Cause("seam-in-the-way", statement, (*faces, *(e.name for e in self._split)))

    def remedies(self) -> Iterator[Remedy]:
        """Those that merge come before that of leaving the shape as it is."""
        step, trials = self._step, self._trials
        faulty = list(repairs(self._given))
        if found := self._prepared(faulty, "repair-input", "Repair the input"):
            yield found
        merge = replace(MERGE, topology=bool(faulty))
        # A Refine feature can stay, if it does no harm once all is merged.
        first = [merge] if step.object else []
        if merging := self._prepared(first, "own-merge", "Merge the faces with Repair first"):
            yield merging
        elif (merged := trials.finished(step, step.brep, merge)) and merged.works:
            title = f"Merge the faces with Repair, in place of the {step.kind}"
            yield remedy("own-merge", title, merged, self._counts(merged))
        if step.kind == "unify":
            other = replace(step, kind="refine")
            if (trial := trials.run(other)).works:
                title, more = "Use FreeCAD's refine", self._counts(trial)
                yield remedy("freecad-refine", title, trial, more, steps=(other,))
        faces = list(dict.fromkeys(edge.faces[0] for edge in self._split))[:SEAM_FACES]
        moves = [] if found else seam_moves(self._given.shape, faces, SEAM_PLACES)
        if found := self._prepared(moves, "move-seam", f"Move the seam of {named(faces)}"):
            yield found
        if (trial := trials.repaired(step, trials.verdict)).works:
            yield remedy("repair-result", "Repair the result", trial, steps=(step,))
        if (trial := trials.judge(step, {"brep": step.brep, **self._given.measured})).works:
            yield remedy("no-refine", f"Leave out the {step.kind}", trial)

    def _prepared(self, ways: list[Preparation], code: str, title: str) -> Remedy | None:
        for preparation in ways:
            ready = prepared(self._given, preparation)
            step = replace(self._step, brep=ready[0]) if ready else None
            if ready and step and (trial := self._trials.run(step)).works:
                if _CURES.get(code) == self.causes[0].code:
                    self.causes = (replace(self.causes[0], confirmed=True),)
                how = {"steps": (step,), "preparations": (preparation,)}
                return remedy(code, title, trial, self._counts(trial), ready[1].moved, **how)
        return None

    def _counts(self, trial: Trial) -> str:
        before, after = len(self._given.shape.faces), len(read_brep(trial.result or b"").faces)
        return f"{after} of {before} faces are left." if after < before else "No faces are merged."


def _split_round_faces(given: Input) -> list[kernel.EdgeReport]:
    """The edges at which the seam of a round surface parts two of its faces."""
    found = []
    for edge in given.report:
        if len(edge.faces) == 2 and not edge.degenerated:
            one, other = edge.uses[:2]
            surface = one.face.record.surface
            if surface is not None and surface is other.face.record.surface:
                middle = sum(edge.range) / 2
                pcurves = [use.edge.pcurve(use.face) for use in (one, other)]
                places = [pcurve.value(middle) for pcurve in pcurves if pcurve is not None]
                if len(places) == 2 and abs(places[0] - places[1]).max() > 1.0:
                    found.append(edge)
    return found
