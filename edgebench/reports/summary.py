"""Running totals over any number of shapes, in memory that does not grow with them."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from kernel import Finding, Severity

from .causes import cause_order, edge_harm, harm
from .edge_record import EdgeRecord
from .results import FileResult, ShapeResult
from .tally import Tally, noun
from .wording import counted, figure

KEPT_EDGES = 100
"""More than the tallest terminal shows."""


class PlacedEdge(NamedTuple):
    edge: EdgeRecord
    place: str
    """The file or object to name beside the edge; empty where there is only one."""
    final: bool

    @property
    def badness(self) -> tuple[float, ...]:
        """A document's steps repeat the faults of its result, so the result's edges go first."""
        rank, *rest = edge_harm(self.edge)
        return rank, self.final, *rest


@dataclass
class Group:
    """The findings of one rule."""

    worst: Finding
    place: str
    weight: tuple[bool, float]
    count: int = 0
    """Of their subjects."""

    @property
    def extent(self) -> str:
        """Such as "3 wires"."""
        return counted(self.count, noun(self.worst))


class Summary:
    def __init__(self, shapes: Iterable[ShapeResult] = ()) -> None:
        self.tally = Tally()
        self.severities: Counter[Severity | None] = Counter()
        """How many edges have each severity as their worst; None for those with no findings."""
        self.kinds: Counter[str] = Counter()
        """Edges that are a "seam", "degenerated", or of each sharing."""
        self.shapes = self.faces = 0
        self.tolerance = self.deviation = 0.0
        """The largest of each."""
        self.worst: list[PlacedEdge] = []
        self._groups: dict[str, Group] = {}
        for shape in shapes:
            self.add(shape)

    def add(self, shape: ShapeResult, place: str = "") -> None:
        edges = shape.edges
        self.shapes += 1
        self.faces += shape.face_count
        self.tally.update(tally_of([shape]))
        self.severities.update(edge.severity for edge in edges)
        self.kinds.update(edge.sharing for edge in edges)
        self.kinds["seam"] += sum(edge.seam for edge in edges)
        self.kinds["degenerated"] += sum(edge.degenerated for edge in edges)
        self.tolerance = max(self.tolerance, shape.largest_tolerance)
        distances = (edge.deviation.distance for edge in edges if edge.deviation)
        self.deviation = max([self.deviation, *distances])
        worst = heapq.nlargest(KEPT_EDGES, edges, key=edge_harm)
        self.worst += [PlacedEdge(edge, place, shape.final) for edge in worst]
        self.worst = heapq.nlargest(KEPT_EDGES, self.worst, key=lambda placed: placed.badness)
        self._add_findings(shape.findings, place, shape.final)

    def _add_findings(self, findings: list[Finding], place: str, final: bool) -> None:
        for finding in findings:
            weight, group = (final, harm(finding)), self._groups.get(finding.code)
            if group is None or weight > group.weight:
                count = group.count if group else 0
                self._groups[finding.code] = Group(finding, place, weight, count)
        for code, _ in {(finding.code, finding.subject) for finding in findings}:
            self._groups[code].count += 1

    @property
    def groups(self) -> list[Group]:
        """The most harmful first."""
        return sorted(self._groups.values(), key=lambda group: cause_order(group.worst))

    @property
    def contents(self) -> list[str]:
        """Counts such as "45 faces" and "2 seams", without those that are 0."""
        nouns = {"face": self.faces, "seam": self.kinds["seam"]}
        adjectives = "degenerated", "free", "floating", "non-manifold"
        return [counted(count, noun) for noun, count in nouns.items() if count] + [
            counted(self.kinds[kind], f"{kind} edge") for kind in adjectives if self.kinds[kind]
        ]

    @property
    def extremes(self) -> list[str]:
        return [
            f"largest tolerance {figure(self.tolerance)} mm",
            *([f"largest deviation {figure(self.deviation)} mm"] if self.deviation else []),
        ]


def tally_of(shapes: Iterable[ShapeResult]) -> Tally:
    total = Tally()
    for shape in shapes:
        total.update(Tally(shape.findings, len(shape.edges), shape.complete))
    return total


def file_tally(result: FileResult) -> Tally:
    total = tally_of(result.shapes)
    total.complete &= is_whole(result)
    return total


def is_whole(result: FileResult) -> bool:
    """Whether every shape of the file reached the inspection."""
    return not result.errors and not result.skipped
