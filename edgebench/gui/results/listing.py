"""The edges of several reports as one list, with arrays to sort and filter it by."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from kernel import EdgeReport, Finding, Report, Severity, ShapeType, Sharing, edge_rooms
from kernel.arrays import Floats, Indices, Mask

from ...reports.causes import causes_of, edge_harm
from ..translation import tr
from ..widgets.glossary import word

SEVERITIES = ("sound", "note", "warning", "error")
"""By rank."""

_WHOLE = "all edges"


def kind_words(edge: EdgeReport) -> list[str]:
    """What sets it apart from an ordinary edge between two faces, as the kernel's words."""
    kinds = [kind for kind in ("seam", "degenerated") if getattr(edge, kind)]
    return kinds if edge.sharing is Sharing.SHARED else [*kinds, edge.sharing.value]


def flag_words(edge: EdgeReport) -> list[str]:
    return [
        tr("SameParameter") if edge.same_parameter else tr("no SameParameter"),
        tr("SameRange") if edge.same_range else tr("no SameRange"),
        *map(word, kind_words(edge) or ["shared"]),
    ]


def _outlined(finding: Finding) -> str | None:
    """A wire or a face is shown whole. A shell or a solid is, only if no nearer place is known."""
    if finding.rule.subject == "object" and finding.severity is Severity.ERROR:
        return _WHOLE
    if finding.rule.subject in ("wire", "face") and finding.subject:
        return finding.subject
    if finding.rule.subject == "vertex":
        return finding.edge
    return finding.edge or finding.wire or finding.face or finding.shell or finding.solid


def _numbers(values: Iterable[float | None]) -> Floats:
    return np.array(list(values), dtype=float)


class Listing:
    """A row is a position in `edges`. What is not measured is NaN. It can be built in a thread."""

    def __init__(self, labels: Sequence[str] = (), reports: Sequence[Report] = ()) -> None:
        self.labels, self.reports = list(labels), list(reports)
        self.edges = edges = [edge for report in reports for edge in report.edges]
        self.causes = causes_of(self.reports)
        self._map = cache(lambda owner, kind: reports[owner].shape.map(ShapeType[kind.upper()]))
        counts = [len(report.edges) for report in reports]
        self.starts = np.cumsum([0, *counts]).tolist()
        self.owner: Indices = np.repeat(np.arange(len(counts)), counts)
        """For each row, the position of its report."""
        harms = np.array([edge_harm(edge) for edge in edges]).reshape(-1, 4).T
        self.rank = harms[0].astype(np.intp)
        self.tolerance = _numbers(edge.tolerance for edge in edges)
        self.deviation = _numbers(edge.deviation and edge.deviation.distance for edge in edges)
        self.ratio = self.deviation / self.tolerance
        self.length = _numbers(edge.length for edge in edges)
        self.room: Floats | None = None
        """The largest fillet that fits each edge, once `measure_rooms` has run."""
        self.worst_first: Indices = np.lexsort(-harms[::-1])
        sharing = np.array([edge.sharing.value for edge in edges], dtype=str)
        self.masks: dict[str, Mask] = {
            "all": np.ones(len(edges), dtype=bool),
            **{name: self.rank == rank for rank, name in enumerate(SEVERITIES)},
            "seam": np.array([edge.seam for edge in edges], dtype=bool),
            "degenerated": np.array([edge.degenerated for edge in edges], dtype=bool),
            **{kind.value: sharing == kind.value for kind in Sharing},
            "same_parameter": np.array([edge.same_parameter for edge in edges], dtype=bool),
            "same_range": np.array([edge.same_range for edge in edges], dtype=bool),
            "selected": np.zeros(len(edges), dtype=bool),
        }

    def measure_rooms(self, progress: Callable[[float], None]) -> None:
        """It takes far longer than the inspection, so it is done on request, in a thread."""
        rooms: list[float | None] = []
        for report in self.reports:
            start, count = len(rooms), len(report.edges)

            def tell(share: float, start: int = start, count: int = count) -> None:
                progress((start + share * count) / len(self.edges))

            rooms += edge_rooms(report.shape, tell)
        self.room = _numbers(rooms)

    def count(self, mask: str) -> int:
        return int(self.masks[mask].sum())

    def label(self, row: int) -> str:
        return self.labels[self.owner[row]]

    def sub_shape(self, owner: int, name: str) -> Any:
        """The one with a name such as "Wire2", or None."""
        kind = name.rstrip("0123456789")
        parts, number = self._map(owner, kind), int(name[len(kind) :]) - 1
        return parts[number] if number < len(parts) else None

    def rows_of(self, owner: int, element: str) -> list[int]:
        """The row of an edge such as "Edge4", or the rows of any other sub-shape's edges."""
        part, start = self.sub_shape(owner, element), self.starts[owner]
        if part is None:
            return []
        edges = self._map(owner, "Edge")
        if part.type is ShapeType.VERTEX:
            return [start + n for n, e in enumerate(edges) if any(map(part.is_same, e.children))]
        return sorted(start + edges.index(edge) for edge in part.edges)

    def outline(self, found: Iterable[tuple[int, Finding]]) -> list[int]:
        """The rows that show where findings are. Each comes with the position of its report."""
        rows: set[int] = set()
        for owner, name in {(owner, _outlined(finding)) for owner, finding in found}:
            if name == _WHOLE:
                rows.update(range(*self.starts[owner : owner + 2]))
            elif name:
                rows.update(self.rows_of(owner, name))
        return sorted(rows)

    def points(self, found: Iterable[tuple[int, Finding]]) -> Floats:
        """Of shape (n, 3): the point, or else the vertex, of each finding that has one."""
        points = [
            finding.point or self.sub_shape(owner, finding.vertex or "").point
            for owner, finding in found
            if finding.point or finding.vertex
        ]
        return np.array(points, dtype=float).reshape(-1, 3)

    def sort_key(self, column: str) -> Any:
        """Numbers, one a row, that rise as the column does."""
        if column == "edge":
            return np.arange(len(self.edges))
        if column == "finding":
            return -np.argsort(self.worst_first)
        if column in ("same_parameter", "same_range"):
            return self.masks[column].astype(int)
        if column == "kind":
            texts = [" ".join(kind_words(edge)) or "~" for edge in self.edges]  # ordinary ones last
        elif column == "curve":
            texts = [edge.curve_kind or "" for edge in self.edges]
        elif column == "object":
            texts = [self.labels[owner].casefold() for owner in self.owner.tolist()]
        else:
            return getattr(self, column)
        return np.unique(np.array(texts, dtype=str), return_inverse=True)[1]

    def matching(self, search: str) -> Mask:
        """The rows that hold every word. "Face3" is not found in "Face30", and "12" is Edge12."""
        found = self.masks["all"].copy()
        for part in search.casefold().split():
            part = f"edge{part}" if part.isdecimal() and part not in self._label_words else part
            part = f" {part} " if re.fullmatch(r"(edge|face)\d+", part) else part
            found &= np.array([part in text for text in self._texts], dtype=bool)
        return found

    @cached_property
    def _label_words(self) -> set[str]:
        return {part for label in self.labels for part in label.split()}

    @cached_property
    def _texts(self) -> list[str]:
        title, kind = cache(tr), cache(word)
        flags: dict[tuple[Any, ...], str] = {}
        texts = []
        for edge, owner in zip(self.edges, self.owner.tolist(), strict=True):
            key = edge.same_parameter, edge.same_range, edge.seam, edge.degenerated, edge.sharing
            if key not in flags:
                flags[key] = " ".join([*flag_words(edge), edge.sharing.value])
            parts = ["", edge.name, *edge.faces, self.labels[owner], flags[key]]
            if edge.curve_kind:
                parts += edge.curve_kind, kind(edge.curve_kind)
            for finding in edge.findings:
                parts += finding.code, finding.severity.value, title(finding.rule.title)
            texts.append(" ".join(parts).casefold() + " ")
        return texts
