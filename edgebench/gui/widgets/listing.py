"""The edges of several reports as one list, with arrays to sort and filter it by."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from kernel import EdgeReport, Report, Sharing
from kernel.arrays import Floats, Indices, Mask

from ..translation import tr
from .glossary import word

SEVERITIES = ("sound", "note", "warning", "error")
"""By rank."""

_SHARING_LETTERS = {Sharing.FREE: "F", Sharing.FLOATING: "O", Sharing.NON_MANIFOLD: "N"}


def flag_letters(edge: EdgeReport) -> str:
    """As the glossary's "flags" explains them."""
    kinds = "S" * edge.seam + "D" * edge.degenerated + _SHARING_LETTERS.get(edge.sharing, "")
    return f"{'P' if edge.same_parameter else '-'}{'R' if edge.same_range else '-'} {kinds}".strip()


def flag_words(edge: EdgeReport) -> list[str]:
    return [
        tr("SameParameter") if edge.same_parameter else tr("no SameParameter"),
        tr("SameRange") if edge.same_range else tr("no SameRange"),
        *(word(kind) for kind in ("seam", "degenerated") if getattr(edge, kind)),
        word(edge.sharing.value),
    ]


def _numbers(values: Iterable[float | None]) -> Floats:
    return np.array(list(values), dtype=float)


class Listing:
    """A row is a position in `edges`. What is not measured is NaN. It can be built in a thread."""

    def __init__(self, labels: Sequence[str] = (), reports: Sequence[Report] = ()) -> None:
        self.labels, self.reports = list(labels), list(reports)
        self.edges = edges = [edge for report in reports for edge in report.edges]
        counts = [len(report.edges) for report in reports]
        self.starts = np.cumsum([0, *counts]).tolist()
        self.owner: Indices = np.repeat(np.arange(len(counts)), counts)
        """For each row, the position of its report."""
        self.rank = np.array([edge.badness[0] for edge in edges], dtype=np.intp)
        self.tolerance = _numbers(edge.tolerance for edge in edges)
        self.deviation = _numbers(edge.deviation and edge.deviation.distance for edge in edges)
        self.ratio = self.deviation / self.tolerance
        self.length = _numbers(edge.length for edge in edges)
        self.worst_first: Indices = np.lexsort(
            (-self.tolerance, -np.nan_to_num(self.ratio), -self.rank)
        )
        sharing = np.array([edge.sharing.value for edge in edges], dtype=str)
        self.masks: dict[str, Mask] = {
            "all": np.ones(len(edges), dtype=bool),
            **{name: self.rank == rank for rank, name in enumerate(SEVERITIES)},
            "seam": np.array([edge.seam for edge in edges], dtype=bool),
            "degenerated": np.array([edge.degenerated for edge in edges], dtype=bool),
            **{kind.value: sharing == kind.value for kind in Sharing},
            "selected": np.zeros(len(edges), dtype=bool),
        }

    def count(self, mask: str) -> int:
        return int(self.masks[mask].sum())

    def label(self, row: int) -> str:
        return self.labels[self.owner[row]]

    def rows_of(self, owner: int, element: str) -> list[int]:
        """The row of an edge such as "Edge4", or the rows of a face's or a vertex's edges."""
        report, start = self.reports[owner], self.starts[owner]
        shape = report.shape
        kind = element.rstrip("0123456789")
        number = int(element[len(kind) :]) - 1
        if kind == "Edge":
            return [start + number] if number < len(report.edges) else []
        if kind == "Face":
            return [start + n for n, edge in enumerate(report.edges) if element in edge.faces]
        if number >= len(shape.vertices):
            return []
        vertex = shape.vertices[number]
        return [
            start + n
            for n, edge in enumerate(shape.edges)
            if any(vertex.is_same(end) for end in edge.children)
        ]

    def sort_key(self, column: str) -> Any:
        """Numbers, one a row, that rise as the column does."""
        if column == "edge":
            return np.arange(len(self.edges))
        if column == "finding":
            return -np.argsort(self.worst_first)
        if column == "flags":
            texts = [flag_letters(edge) for edge in self.edges]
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
        flags: dict[str, str] = {}
        texts = []
        for edge, owner in zip(self.edges, self.owner.tolist(), strict=True):
            letters = flag_letters(edge)
            if letters not in flags:
                flags[letters] = " ".join(flag_words(edge))
            parts = ["", edge.name, *edge.faces, self.labels[owner], flags[letters]]
            if edge.curve_kind:
                parts += edge.curve_kind, kind(edge.curve_kind)
            for finding in edge.findings:
                parts += finding.code, finding.severity.value, title(finding.rule.title)
            texts.append(" ".join(parts).casefold() + " ")
        return texts
