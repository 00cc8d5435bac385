"""Which changes to leave out of the next try, when a repair has made something worse.

The least is withdrawn first: the lowered tolerances at the finding, then all changes there,
then the same for the faces round it, and at last everything.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

from ...inspection.findings import Finding
from ...topology import sub_shape
from ...topology.table import ShapeTable
from ..outcome import LOWERINGS, Step, Withdrawal

MOST_TRIES = 7
"""Each costs a whole repair. After so many the input is returned."""

NARROW_TRIES = 3
"""After so many, changes are withdrawn by whole faces, so that the tries left suffice."""

_NAME = re.compile(r"\b(Vertex|Edge|Wire|Face|Shell|Solid)(\d+)\b")


class Restraints:
    """Edges by number: the `frozen` get no change, and the `kept` no lower tolerance.

    Neither kind has a vertex's tolerance lowered.
    """

    def __init__(self, table: ShapeTable) -> None:
        self._table, self._tries = table, 0
        self.kept: set[int] = set()
        self.frozen: set[int] = set()
        self._withdrawn: dict[tuple[str, str | None], tuple[Finding, set[int], set[Step]]] = {}

    def withdraw(self, worse: Iterable[Finding], steps: Mapping[int, set[Step]]) -> None:
        """`steps` are those of the try that led to the findings, by edge."""
        self._tries += 1
        kept, frozen = set(self.kept), set(self.frozen)
        for finding in worse:
            for zone, whole in self._zones(finding):
                taken = {
                    number: own
                    for number in zone - (frozen if whole else kept)
                    if (own := steps.get(number, set()) & (set(Step) if whole else LOWERINGS))
                }
                if taken:
                    self.kept |= self._with_copies(taken)
                    self.frozen |= self._with_copies(taken if whole else ())
                    key = finding.code, finding.subject
                    _, edges, undone = self._withdrawn.setdefault(key, (finding, set(), set()))
                    edges.update(taken)
                    undone.update(*taken.values())
                    break
        if self._tries >= MOST_TRIES or (kept, frozen) == (self.kept, self.frozen):
            self.frozen = set(range(len(self._table.edges)))

    @property
    def withdrawn(self) -> list[Withdrawal]:
        return [
            Withdrawal(
                tuple([f"Edge{number + 1}" for number in sorted(edges)]),
                tuple([step for step in Step if step in steps]),
                finding,
            )
            for finding, edges, steps in self._withdrawn.values()
        ]

    def _zones(self, finding: Finding) -> Iterator[tuple[set[int], bool]]:
        """Ever more edges, and whether all their changes go, or only the lowered tolerances."""
        table = self._table
        if self._tries < MOST_TRIES:
            places = finding.edge, finding.vertex, finding.detail
            near = self._edges_of(places) or self._edges_of([finding.subject])
            faces = {face for number in near for face, _ in table.neighbours[number]}
            wide = near.union(*(table.face_edges[face] for face in faces))
            zones = [near] if self._tries <= NARROW_TRIES else []
            for zone in *zones, wide | self._edges_of([finding.subject]):
                yield zone, False
                yield zone, True
        yield set(range(len(table.edges))), True

    def _edges_of(self, texts: Iterable[str | None]) -> set[int]:
        """The edges of the sub-shapes that the texts name; of a vertex, those that meet there."""
        table, found = self._table, set[int]()
        for kind, digits in _NAME.findall(" ".join(filter(None, texts))):
            number = int(digits) - 1
            if kind == "Vertex":
                found.update(n for n, ends in enumerate(table.edge_vertices) if number in ends)
            else:
                part = sub_shape(table.shape, kind + digits)
                found.update(table.edge_numbers[edge.key] for edge in part.edges)
        return found

    def _with_copies(self, numbers: Iterable[int]) -> set[int]:
        edges = self._table.edges
        records = {edges[number].record for number in numbers}
        return {number for number, edge in enumerate(edges) if edge.record in records}
