"""What may be wrong with an input of any operation, and the preparations against it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import kernel

from ..explanation import Cause, Explanation, Remedy, write_brep
from ..preparation import Preparation
from ..trials import Input, Trial
from ..wording import length
from .judging import LARGE_TOLERANCES

MERGE = Preparation(tidy=("split-faces", "split-edges"))
"""Our own refine."""
_SEAM_PLACES = 2


def fault_of(
    given: Input, name: str, prefix: str = "", near: Sequence[kernel.Shape] = ()
) -> Cause | None:
    """Its worst error or large tolerance; only those that reach the shapes `near`, if any."""
    report, boxes = given.report, [kernel.bounding_box(shape, tight=False) for shape in near]
    large = [finding for finding in report.findings if finding.code in LARGE_TOLERANCES]
    for finding in (*report.errors, *sorted(large, key=lambda each: -(each.value or 0.0))):
        part = kernel.sub_shape(given.shape, finding.subject) if finding.subject else given.shape
        reach = (finding.value or 0.0) if finding.rule.unit == "mm" else 0.0
        box = kernel.bounding_box(part, tight=False).enlarged(abs(reach))
        if not boxes or not all(box.is_out(other) for other in boxes):
            subjects = (prefix + finding.subject,) if finding.subject else ()
            statement = f"There is a fault in {name}: {finding.message}"
            return Cause("faulty-input", statement, subjects, point=finding.point)
    return None


def repairs(given: Input) -> Iterator[Preparation]:
    """The least first; none for a sound shape."""
    report = given.report
    large = any(finding.code in LARGE_TOLERANCES for finding in report.findings)
    if large or report.errors or not given.measured["valid"]:
        yield from (Preparation(), Preparation(topology=True))


def seam_moves(
    given: Input, faces: Sequence[str], points: Sequence[tuple[float, float, float]] = ()
) -> list[Preparation]:
    """Ways to move the seams of these faces away from the points."""
    try:
        ways = kernel.seam_places(given.shape, faces, away_from=points, count=_SEAM_PLACES)
    except kernel.KernelError:
        return []
    return [Preparation(seams=tuple(places)) for places in ways]


def prepared(given: Input, preparation: Preparation) -> tuple[bytes, kernel.Repair] | None:
    """None if the preparation is refused, or changes nothing."""
    try:
        repair = preparation.apply(given.shape)
    except kernel.KernelError:
        return None
    return (write_brep(repair.shape), repair) if repair.improved else None


def remedy(
    code: str, title: str, trial: Trial, more: str = "", moved: float = 0.0, **how: object
) -> Remedy:
    """For a trial that works. `more` follows the title in its message."""
    assert trial.works and trial.result is not None
    message = f"{title}. {more}".strip()
    moves = (f"It moves faces by up to {length(float(f'{moved:.2g}'))}.",) if moved else ()
    fields = {"finish": trial.finish, "warnings": (*moves, *trial.warnings), "moved": moved, **how}
    return Remedy(code, title, message, trial.result, **fields)  # type: ignore[arg-type]


def explained(operation: object, verdict: Trial) -> Explanation:
    """What the verdict alone tells."""
    about = {"warnings": verdict.warnings, "differences": verdict.differences}
    return Explanation(operation, verdict.works, verdict.message, result=verdict.result, **about)  # type: ignore[arg-type]
