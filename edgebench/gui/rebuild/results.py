"""The rebuilt edges as a table, failures first, and the words for each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import kernel
from kernel.arrays import Floats
from kernel.make import ExplainedError
from kernel.topology import PcurveRepresentation

from ...host.selection import Target
from ..make.problem import breakable, sentence
from ..qt import Qt, QtWidgets, plain_label, tooltip
from ..translation import tr, tr_count
from ..units import format_length, format_number
from ..widgets.glossary import word
from ..widgets.layouts import column, scrolling
from ..widgets.notices import bold
from ..widgets.panel_form import PanelForm
from ..widgets.symbols import symbol
from ..widgets.tables import ListModel, ListTable

SEVERITIES = ("error", "warning", "sound")
"""Of a failure, a difference and a match."""


class Row(NamedTuple):
    target: Target
    title: str
    result: kernel.RebuiltEdge
    polyline: Floats

    @property
    def severity(self) -> str:
        return SEVERITIES[2 if self.result.matches else self.result.edge is not None]

    def verdict(self) -> str:
        error = self.result.error
        if error is None:
            return tr("Matches") if self.result.matches else tr("Differs")
        return tr("Cannot be rebuilt")

    def explanation(self) -> str:
        edge, error = self.result.edge, self.result.error
        if isinstance(error, ExplainedError):
            return f"{sentence(error.describe(format_length, tr))}\n{breakable(error.heading)}"
        if edge is None:
            return sentence(tr(str(error)))
        if self.result.differences:
            words = ", ".join(map(tr, self.result.differences))
            return tr("The new edge differs from the old in: {what}.").format(what=words)
        first, last = (format_number(round(t, 12), 6) for t in edge.range)
        pcurves = [item for item in edge.representations if type(item) is PcurveRepresentation]
        flags = {
            tr("SameParameter"): edge.same_parameter,
            tr("SameRange"): edge.same_range,
            tr("Degenerated"): edge.degenerated,
        }
        return tr(
            "Curve: {curve}, {first} to {last}\nPcurves: {pcurves}\nTolerance: {tolerance}\n"
            "Flags: {flags}"
        ).format(
            curve=word(edge.curve.kind) if edge.curve else tr("none"),
            first=first,
            last=last,
            pcurves=sum(1 + (item.reversed_pcurve is not None) for item in pcurves),
            tolerance=format_length(edge.tolerance),
            flags=", ".join(name for name in flags if flags[name]) or tr("none"),
        )


class _ResultModel(ListModel):
    def cell(self, row: Row, column: int, role: Any) -> Any:
        if role == Qt.DisplayRole:
            return row.verdict() if column else row.title
        if role == Qt.DecorationRole and not column:
            return symbol(row.severity, self.colours[row.severity])
        if role == Qt.ToolTipRole:
            return tooltip(f"{row.title}: {row.verdict()}\n{row.explanation()}")
        return None


class RebuildForm(PanelForm):
    def __init__(self) -> None:
        super().__init__()
        self.table = ListTable(tr("Rebuilt edges"), _ResultModel(self))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.chosen_changed.connect(self._describe_chosen)
        self.heading, self.details = bold(plain_label()), plain_label()
        self.add_button = QtWidgets.QPushButton(tr("Add to document"))
        account = scrolling(column(self.heading, self.details, None))
        account.setMinimumHeight(7 * self.fontMetrics().height())
        self.lay_out(column(self.add_button, (self.table, 2), (account, 1)))

    def clear(self) -> None:
        self.table.hold([], (), self.colours)

    def present(self, rows: Sequence[Row], sound: bool = True) -> None:
        """`sound` is whether the whole shapes pass inspection."""
        counts = Counter(row.severity for row in rows)
        headline = tr_count(
            len(rows), "{good} of {n} edge matches.", "{good} of {n} edges match.",
            good=f"{counts['sound']:,}",
        )  # fmt: skip
        parts = [
            tr_count(counts["error"], "{n} cannot be rebuilt.", "{n} cannot be rebuilt."),
            tr_count(counts["warning"], "{n} differs.", "{n} differ."),
        ]
        text = " ".join(part for part, name in zip(parts, SEVERITIES, strict=False) if counts[name])
        severity = next(name for name in SEVERITIES if counts[name])
        if severity == "sound" and not sound:
            text = tr("But the whole shape does not pass. Inspect edges says why.")
            severity = "warning"
        self.conclude(headline, text, severity)
        self.add_button.setEnabled(counts["error"] < len(rows))
        ranked = sorted(rows, key=lambda row: SEVERITIES.index(row.severity))
        self.table.hold(ranked, (tr("Edge"), tr("Result")), self.colours)
        longest = max((row.title for row in rows), key=len)
        width = self.table.text_width(longest) + self.table.iconSize().width() + 4
        self.table.setColumnWidth(0, min(width, self.width() // 2))
        self.table.setColumnWidth(1, 1)  # It stretches to what is left.

    def _describe_chosen(self) -> None:
        row = self.table.chosen
        self.heading.setText(f"{row.title}: {row.verdict()}" if row else "")
        self.details.setText(row.explanation() if row else "")
