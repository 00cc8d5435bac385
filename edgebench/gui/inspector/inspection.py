"""Inspects the targets: their shapes are taken on the GUI thread, and checked in another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import kernel
from kernel.inspection import with_findings

from ...host.drawing.wireframes import Wireframe
from ...host.explaining import in_trouble, made_from
from ...host.inspections import Progress, inspect_brep, shares
from ...host.selection import Target
from ...host.shapes import brep_to_judge
from ...host.states import state_findings
from ...reports import InspectedShape
from ..results.listing import Listing

_INSPECTING = 0.85
"""Of the whole time. The rest goes on the listing and the lines."""


class Inspection:
    """Run `gather` to its end, and then `inspect`. `targets` and `shapes` go with the reports."""

    def __init__(self, wanted: Sequence[Target], thresholds: kernel.Thresholds) -> None:
        self.wanted, self._thresholds = wanted, thresholds
        self.targets: list[Target] = []
        self.shapes: list[InspectedShape] = []
        self.remarks: list[str] = []
        """Why the other targets were passed over."""
        self.listing, self.wireframe = Listing(), Wireframe()
        self._gathered: list[tuple[Target, tuple[str, str, str], bytes]] = []
        self._states: dict[Target, list[kernel.Finding]] = {}
        self._plain: list[InspectedShape] = []
        """`shapes` without their objects' states."""

    def gather(self) -> Iterator[None]:
        for target in self.wanted:
            obj = target.object
            self._states[target] = state = state_findings(obj)
            try:
                brep = brep_to_judge(target.shape, state)
            except kernel.KernelError as error:
                self.remarks.append(str(error))
            else:
                source = obj.Document.FileName or obj.Document.Label, obj.Name, target.title
                self._gathered.append((target, source, brep))
            yield

    def inspect(self, progress: Progress, previous: Inspection) -> Inspection:
        """Where no report has changed, the listing is that of `previous`."""
        gathered, self._gathered = self._gathered, []
        parts = shares([brep for *_, brep in gathered], lambda done: progress(_INSPECTING * done))
        for (target, source, brep), part in zip(gathered, parts, strict=True):
            try:
                report = inspect_brep(brep, self._thresholds, part)
            except kernel.KernelError as error:
                self.remarks.append(f"{source[2]}: {error}")
            else:
                self.targets.append(target)
                self._plain.append(InspectedShape(*source, report))
                self.shapes.append(
                    InspectedShape(*source, with_findings(report, self._states[target]))
                )
        if (self._plain, self._states) == (previous._plain, previous._states):
            self.listing, self.wireframe = previous.listing, previous.wireframe
            return self
        labels = [shape.label or "" for shape in self.shapes]
        self.listing = Listing(labels, [shape.report for shape in self.shapes])
        self.wireframe = Wireframe(
            self.listing.edges, lambda done: progress(_INSPECTING + (1 - _INSPECTING) * done)
        )
        return self

    def find_troubled(self, found: Callable[[Target], None]) -> Iterator[None]:
        """Tells of the first feature behind a shape with errors that failed, or is invalid."""
        for target, shape in zip(self.targets, self.shapes, strict=True):
            for feature in in_trouble(made_from(target.object) if shape.report.errors else []):
                if feature:
                    found(target.locate(feature))
                    return
                yield

    def places(self, rows: Sequence[int]) -> list[tuple[Target, str]]:
        """For each row, its target and its edge's name."""
        listing = self.listing
        return [(self.targets[listing.owner[row]], listing.edges[row].name) for row in rows]

    def owner_of(self, target: Target) -> int | None:
        """The position of its report. A Body and its tip show the same edges."""
        if target in self.targets:
            return self.targets.index(target)
        place = target.document, target.root, target.pick_path
        for number, known in enumerate(self.targets):
            if known.root == target.root and (known.document, known.root, known.pick_path) == place:
                return number
        return None

    def rows_of(self, places: Sequence[tuple[Target, str]]) -> list[int]:
        """The rows of these edges, and of the edges of these faces and vertices."""
        owners = {target: self.owner_of(target) for target in dict(places)}
        rows = (
            row
            for target, element in places
            if (owner := owners[target]) is not None
            for row in self.listing.rows_of(owner, element)
        )
        return list(dict.fromkeys(rows))
