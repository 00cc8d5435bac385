"""Running totals over any number of shapes, in memory that does not grow with them."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from kernel.inspection.findings import Finding, Severity

from .results import EdgeResult, ShapeResult, count_severities
from .wording import counted, figure

KEPT_EDGES = 100
"""More than the tallest terminal shows."""


class PlacedEdge(NamedTuple):
    edge: EdgeResult
    place: str
    """The file or object to name beside the edge; empty where there is only one."""
    final: bool

    @property
    def badness(self) -> tuple[float, ...]:
        """A document's steps repeat the faults of its result, so the result's edges go first."""
        rank, *rest = self.edge.badness
        return rank, self.final, *rest


@dataclass
class Group:
    """The findings of one rule."""

    worst: Finding
    place: str
    weight: tuple[bool, float]
    edges: int = 0


class Summary:
    def __init__(self, shapes: Iterable[ShapeResult] = ()) -> None:
        self.severities: Counter[Severity | None] = Counter()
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
        self.severities += count_severities([shape])
        self.kinds.update(edge.sharing for edge in edges)
        self.kinds["seam"] += sum(edge.seam for edge in edges)
        self.kinds["degenerated"] += sum(edge.degenerated for edge in edges)
        self.tolerance = max([self.tolerance, *(edge.tolerance for edge in edges)])
        distances = (edge.deviation.distance for edge in edges if edge.deviation)
        self.deviation = max([self.deviation, *distances])
        worst = heapq.nlargest(KEPT_EDGES, edges, key=lambda edge: edge.badness)
        self.worst += [PlacedEdge(edge, place, shape.final) for edge in worst]
        self.worst = heapq.nlargest(KEPT_EDGES, self.worst, key=lambda placed: placed.badness)
        for edge in edges:
            if edge.findings:
                self._add_findings(edge.findings, place, shape.final)

    def _add_findings(self, findings: tuple[Finding, ...], place: str, final: bool) -> None:
        for finding in findings:
            weight, group = (final, excess(finding)), self._groups.get(finding.code)
            if group is None or weight > group.weight:
                edges = group.edges if group else 0
                self._groups[finding.code] = Group(finding, place, weight, edges)
        for code in {finding.code for finding in findings}:
            self._groups[code].edges += 1

    @property
    def severity(self) -> Severity | None:
        return next((severity for severity in Severity if self.severities[severity]), None)

    @property
    def groups(self) -> list[Group]:
        """Errors first, and the most widespread first among equals."""
        order = list(Severity)
        return sorted(
            self._groups.values(), key=lambda g: (order.index(g.worst.severity), -g.edges)
        )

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


def excess(finding: Finding) -> float:
    """The factor between a finding's value and its limit, on whichever side the limit lies."""
    low, high = sorted([abs(finding.value or 0.0), abs(finding.limit or 0.0)])
    return high / low if low else high
