"""What a repair did, and what it left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from ..inspection.findings import Finding, Severity
from ..inspection.report import EdgeReport, Report
from .comparison import mended


class Step(str, Enum):
    """One change to an edge. The value is its code; `title` is for people."""

    title: str  # type: ignore[assignment]

    def __new__(cls, code: str, title: str) -> Step:
        step = str.__new__(cls, code)
        step._value_, step.title = code, title
        return step

    DROPPED_CURVE = "dropped-3d-curve", "Dropped a 3D curve too many"
    JOINED_VERTICES = "joined-vertices", "Joined the vertices by the straightest way"
    BUILT_CURVE = "built-3d-curve", "Built the missing 3D curve"
    BUILT_PCURVE = "built-pcurve", "Built a pcurve anew"
    MATCHED_RANGE = "matched-range", "Brought pcurves to the range"
    MATCHED_PARAMETER = "matched-parameter", "Brought pcurves to the parameter"
    PROJECTED = "projected-pcurve", "Rebuilt pcurves by projection"
    CURVE_FROM_PCURVES = "rebuilt-3d-curve", "Rebuilt the 3D curve from its pcurves"
    CURVE_ONTO_FACES = "rebuilt-onto-faces", "Rebuilt the 3D curve onto its faces"
    SET_FLAGS = "set-flags", "Set the flags"
    RAISED_TOLERANCE = "raised-tolerance", "Raised the tolerance"
    LOWERED_TOLERANCE = "lowered-tolerance", "Lowered the tolerance"
    RAISED_VERTEX = "raised-vertex-tolerance", "Raised a vertex's tolerance"
    LOWERED_VERTEX = "lowered-vertex-tolerance", "Lowered a vertex's tolerance"
    LOWERED_FACE = "lowered-face-tolerance", "Lowered a face's tolerance"
    STORED_REGULARITY = "stored-regularity", "Stored the regularity"

    @property
    def needs_a_look(self) -> bool:
        """Whether it is a last resort: a raised tolerance, or a guess at lost geometry."""
        return self in (Step.RAISED_TOLERANCE, Step.RAISED_VERTEX, Step.JOINED_VERTICES)

    def __str__(self) -> str:
        return self.value


LOWERINGS = frozenset([Step.LOWERED_TOLERANCE, Step.LOWERED_VERTEX, Step.LOWERED_FACE])


class Withdrawal(NamedTuple):
    """Steps that were tried on `edges` and taken back, because the result had `finding`."""

    edges: tuple[str, ...]
    steps: tuple[Step, ...]
    finding: Finding

    @property
    def message(self) -> str:
        first, *rest = self.edges
        where = f"{first} and {len(rest):,} more" if len(rest) > 2 else ", ".join(self.edges)
        return f"Changes to {where} were withdrawn, as they led to this: {self.finding.message}"


class EdgeRepair(NamedTuple):
    """One edge before and after. `steps` is in the order of `Step`, and may be empty."""

    name: str
    before: EdgeReport
    after: EdgeReport
    steps: tuple[Step, ...]

    @property
    def changed(self) -> bool:
        return bool(self.steps)


class Repair:
    """The repaired `shape`, the reports `before` and `after`, and a record of every edge.

    `left` has the errors and warnings of the whole result, errors first, whichever edges were asked
    for. `mended` has the findings that are gone, and `withdrawn` the changes that were taken back
    because they made something worse. `max_tolerance` is the bound that held.
    """

    def __init__(
        self,
        before: Report,
        after: Report,
        steps: Sequence[tuple[Step, ...]],
        left: list[Finding],
        max_tolerance: float,
        withdrawn: Sequence[Withdrawal] = (),
    ) -> None:
        self.shape, self.before, self.after = after.shape, before, after
        self.left, self.max_tolerance = left, max_tolerance
        self.mended, self.withdrawn = mended(before, after), list(withdrawn)
        self.edges = [
            EdgeRepair(old.name, old, new, taken)
            for old, new, taken in zip(before.edges, after.edges, steps, strict=True)
        ]

    @property
    def changed(self) -> bool:
        """Whether any step was taken, if only that of storing the regularity."""
        return any(edge.steps for edge in self.edges)

    @property
    def improved(self) -> bool:
        """Whether the result is better than the input. A stored regularity does not count."""
        return any(step is not Step.STORED_REGULARITY for edge in self.edges for step in edge.steps)

    @property
    def needed_nothing(self) -> bool:
        """Whether the input has no error or warning, and nothing was found to improve."""
        return not (self.improved or self.left or self.withdrawn)

    @property
    def ok(self) -> bool:
        """Whether the whole repaired shape has no errors."""
        return self.after.ok

    def __getitem__(self, name: str) -> EdgeRepair:
        return self.edges[self.after[name].number - 1]

    def __iter__(self) -> Iterator[EdgeRepair]:
        return iter(self.edges)

    def __repr__(self) -> str:
        changed = sum(edge.changed for edge in self.edges)
        errors = sum(finding.severity is Severity.ERROR for finding in self.left)
        return f"<Repair edges: {len(self.edges)}, changed: {changed}, errors left: {errors}>"
