"""What a repair did, and what it left."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import KernelError, TopologyError
from ..inspection.findings import Finding, Severity, millimetres
from ..inspection.report import EdgeReport, Report
from ..measure.mass.properties import surface_properties, volume_properties
from ..topology.history import History
from ..topology.shape import Shape
from ..topology.shapes import Compound
from .comparison import mended


class Step(str, Enum):
    """One kind of change. The value is its code; `title` is for people."""

    title: str  # type: ignore[assignment]

    def __new__(cls, code: str, title: str) -> Step:
        step = str.__new__(cls, code)
        step._value_, step.title = code, title
        return step

    DROPPED_CURVE = "dropped-3d-curve", "Removed a surplus 3D curve"
    JOINED_VERTICES = "joined-vertices", "Drew a new curve between the ends"
    BUILT_CURVE = "built-3d-curve", "Built the missing 3D curve"
    BUILT_PCURVE = "built-pcurve", "Built a new curve on the face"
    MATCHED_RANGE = "matched-range", "Made its curves start and end together"
    MATCHED_PARAMETER = "matched-parameter", "Made its curves run in step"
    PROJECTED = "projected-pcurve", "Projected it onto its faces again"
    CURVE_FROM_PCURVES = "rebuilt-3d-curve", "Rebuilt the 3D curve from its curves on the faces"
    CURVE_ONTO_FACES = "rebuilt-onto-faces", "Rebuilt the 3D curve onto its faces"
    SET_FLAGS = "set-flags", "Corrected what it records about its curves"
    RAISED_TOLERANCE = "raised-tolerance", "Raised the tolerance"
    LOWERED_TOLERANCE = "lowered-tolerance", "Lowered the tolerance"
    RAISED_VERTEX = "raised-vertex-tolerance", "Raised a vertex's tolerance"
    LOWERED_VERTEX = "lowered-vertex-tolerance", "Lowered a vertex's tolerance"
    LOWERED_FACE = "lowered-face-tolerance", "Lowered a face's tolerance"
    PADDED = "padded-tolerance", "Gave a tolerance room for rounding"
    STORED_REGULARITY = "stored-regularity", "Noted how smoothly its faces meet"

    SHIFTED_PCURVE = "shifted-pcurve", "Moved a curve on a face by a whole turn"
    EXTENDED_PCURVE = "extended-pcurve", "Brought a curve on a face to its neighbour"
    ADDED_SEAM = "added-seam", "Added a missing seam"
    ADDED_POLE = "added-degenerated-edge", "Added the missing edge at a pole"
    CLOSED_GAP = "closed-gap", "Closed a gap in a border"
    COVERED_GAP = "covered-gap", "Covered a gap in a border by a vertex's tolerance"
    RESTORED_EDGE = "restored-edge", "Gave a border back an edge that it had lost"
    TOOK_OTHER_ARC = "took-other-arc", "Replaced an arc that went the long way round"
    STRAIGHTENED_EDGE = "straightened-edge", "Straightened an edge that ran back along itself"
    REMOVED_EDGE = "removed-edge", "Removed an edge that bounded nothing"
    ADDED_EDGE = "added-edge", "Bridged a gap in a border with a new edge"
    ORDERED_WIRE = "ordered-wire", "Put the edges of a border in order"

    COVERED_CROSSING = "covered-crossing", "Covered a crossing by a vertex's tolerance"
    TRIMMED_EDGES = "trimmed-edges", "Trimmed edges that crossed"
    SPLIT_EDGES = "split-edges", "Split edges where they meet"
    REVERSED_WIRE = "reversed-wire", "Reversed a border"
    SPLIT_FACE = "split-face", "Made a face of each outline"

    SEWED = "sewed", "Sewed free edges"
    CAPPED = "capped-hole", "Closed a flat hole with a new face"
    REVERSED_FACE = "reversed-face", "Turned a face outwards"
    REVERSED_SHELL = "reversed-shell", "Turned a shell the right side out"
    MADE_SHELL = "made-shell", "Made a shell of the faces that hang together"
    MADE_SOLID = "made-solid", "Made a solid of each closed shell and its voids"

    REMOVED_TINY_EDGE = "removed-tiny-edge", "Removed a tiny edge"
    REMOVED_SLIVER = "removed-sliver", "Removed a sliver face"
    COVERED_DETAIL = "covered-detail", "Covered a tiny edge or a sliver by a tolerance"
    MERGED_EDGES = "merged-edges", "Merged edges on one curve"
    MERGED_FACES = "merged-faces", "Merged faces on one surface"
    STORED_FORWARD = "stored-forward", "Rebuilt a solid that was stored reversed"

    MOVED_SEAM = "moved-seam", "Moved a seam"

    @property
    def needs_a_look(self) -> bool:
        """Whether it is a last resort: a raised tolerance, or a guess at lost geometry."""
        raised = Step.RAISED_TOLERANCE, Step.RAISED_VERTEX, Step.COVERED_CROSSING, Step.COVERED_GAP
        guessed = (
            Step.JOINED_VERTICES,
            Step.ADDED_EDGE,
            Step.TOOK_OTHER_ARC,
            Step.CAPPED,
            Step.COVERED_DETAIL,
        )
        return self in (*raised, *guessed)

    @property
    def is_upkeep(self) -> bool:
        """Whether it is taken on sound shapes too, and so does not count as an improvement."""
        return self in (Step.PADDED, Step.STORED_REGULARITY)

    def __str__(self) -> str:
        return self.value


LOWERINGS = frozenset([Step.LOWERED_TOLERANCE, Step.LOWERED_VERTEX, Step.LOWERED_FACE])


class Withdrawal(NamedTuple):
    """Steps that were tried on `edges` and taken back, because the result had `finding`."""

    edges: tuple[str, ...]
    steps: tuple[Step, ...]
    """The steps that were taken back."""
    finding: Finding

    @property
    def message(self) -> str:
        """Which changes were taken back and why, as a sentence."""
        first, *rest = self.edges
        where = f"{first} and {len(rest):,} more" if len(rest) > 2 else ", ".join(self.edges)
        return f"Changes to {where} were withdrawn, as they led to this: {self.finding.message}"


class Change(NamedTuple):
    """One change of topology. `subjects` are named as in the input; `moved` is in mm."""

    step: Step
    """What was done."""
    subjects: tuple[str, ...]
    moved: float
    within: float = 0.0
    """For sewing: how far apart two edges were allowed to be."""

    @property
    def message(self) -> str:
        """What was done and where, as a sentence."""
        first, rest = self.subjects[:3], len(self.subjects) - 3
        where = ", ".join(first) + (f" and {rest:,} more" if rest > 0 else "")
        moved = f", which moved the part by up to {millimetres(self.moved)}" if self.moved else ""
        within = f" within {millimetres(self.within)}" if self.within else ""
        return f"{self.step.title}{within}{f' ({where})' if where else ''}{moved}."


class EdgeRepair(NamedTuple):
    """One edge before and after. `steps` is in the order of `Step`, and may be empty."""

    name: str
    """FreeCAD's name for the edge in the input."""
    before: EdgeReport
    """The edge's report in the input."""
    after: EdgeReport
    """Its report in the result."""
    steps: tuple[Step, ...]

    @property
    def changed(self) -> bool:
        """Whether any step was taken on this edge."""
        return bool(self.steps)


class Repair:
    """The repaired `shape`, the reports `before` and `after`, and a record of every edge.

    `left` has the errors and warnings of the whole result, errors first, whichever edges were asked
    for. `mended` has the findings that are gone, and `withdrawn` the changes that were taken back
    because they made something worse. `max_tolerance` is the bound that held.

    `changes` has those of topology, `history` what became of each sub-shape, and `reasons` why some
    of `left` were left. An edge is found by its name in the input. One that was split is listed
    with its first piece, and one that was removed is not listed.
    """

    def __init__(
        self,
        before: Report,
        after: Report,
        steps: Sequence[tuple[Step, ...]],
        left: list[Finding],
        max_tolerance: float,
        withdrawn: Sequence[Withdrawal] = (),
        history: History | None = None,
        changes: Sequence[Change] = (),
        reasons: Mapping[Finding, str] | None = None,
    ) -> None:
        self.shape, self.before, self.after = after.shape, before, after
        self.left, self.max_tolerance = left, max_tolerance
        self.history = history = history or History(before.shape, after.shape)
        self.changes, self.reasons = list(changes), dict(reasons or {})
        self.mended, self.withdrawn = mended(before, after, history.first), list(withdrawn)
        self._steps = steps

    @cached_property
    def edges(self) -> list[EdgeRepair]:
        """One for each edge of the input that is still there."""
        before, after, history = self.before, self.after, self.history
        successors: Sequence[EdgeReport | None] = after.edges
        if history.renumbers:
            successors = [after[n] if (n := history.first(e.name)) else None for e in before.edges]
        return [
            EdgeRepair(old.name, old, new, taken)
            for old, new, taken in zip(before.edges, successors, self._steps, strict=True)
            if new is not None
        ]

    @property
    def changed(self) -> bool:
        """Whether any step was taken, if only that of storing the regularity."""
        return bool(self.changes) or any(edge.steps for edge in self.edges)

    @property
    def improved(self) -> bool:
        """Whether the result is better than the input. Steps of upkeep do not count."""
        steps = (step for edge in self.edges for step in edge.steps)
        return bool(self.changes) or any(not step.is_upkeep for step in steps)

    @property
    def moved(self) -> float:
        """The most that a change of topology moved any point, in mm."""
        return max((change.moved for change in self.changes), default=0.0)

    @cached_property
    def areas(self) -> tuple[float | None, float | None]:
        """Before and after, in square mm; None where it cannot be measured."""
        return _mass(surface_properties, self.before.shape), _mass(surface_properties, self.shape)

    @cached_property
    def volumes(self) -> tuple[float | None, float | None]:
        """Of the solids before and after, in cubic mm; None where there is none to measure."""
        one, other = (Compound(shape.solids) for shape in (self.before.shape, self.shape))
        return _mass(volume_properties, one), _mass(volume_properties, other)

    @property
    def needed_nothing(self) -> bool:
        """Whether the input has no error or warning, and nothing was found to improve."""
        return not (self.improved or self.left or self.withdrawn)

    @property
    def ok(self) -> bool:
        """Whether the whole repaired shape has no errors."""
        return self.after.ok

    def __getitem__(self, name: str) -> EdgeRepair:
        number = self.before[name].number
        place = bisect_left(self.edges, number, key=lambda edge: edge.before.number)
        if place == len(self.edges) or self.edges[place].name != name:
            raise TopologyError(f"{name} was removed")
        return self.edges[place]

    def __iter__(self) -> Iterator[EdgeRepair]:
        return iter(self.edges)

    def __repr__(self) -> str:
        changed = sum(edge.changed for edge in self.edges)
        errors = sum(finding.severity is Severity.ERROR for finding in self.left)
        return f"<Repair edges: {len(self.edges)}, changed: {changed}, errors left: {errors}>"


def _mass(properties: Callable[[Shape], Any], shape: Shape) -> float | None:
    try:
        return properties(shape).mass if shape.faces else None
    except KernelError:
        return None
