"""The rebuilt edges as a table, failures first, and the words for each."""

from __future__ import annotations

from typing import Any, NamedTuple

import kernel
from kernel.make.errors import ExplainedError
from kernel.topology.representations import PcurveRepresentation

from ...host.selection import Target
from ..make.problem import sentence
from ..qt import Qt, QtCore, QtWidgets, tooltip
from ..translation import tr
from ..units import format_length, format_number


class Row(NamedTuple):
    target: Target
    name: str
    result: kernel.RebuiltEdge

    @property
    def rank(self) -> int:
        """0 for a failure, 1 for a difference, 2 for a match."""
        return 2 if self.result.matches else int(self.result.edge is not None)

    def verdict(self) -> str:
        error = self.result.error
        if error is None:
            return tr("Matches") if self.result.matches else tr("Differs")
        return error.heading if isinstance(error, ExplainedError) else tr("Cannot be rebuilt")

    def explanation(self) -> str:
        edge, error = self.result.edge, self.result.error
        if isinstance(error, ExplainedError):
            return sentence(error.describe(format_length, tr))
        if edge is None:
            return sentence(tr(str(error)))
        if self.result.differences:
            words = ", ".join(map(tr, self.result.differences))
            return tr("The new edge differs from the old in: {what}.").format(what=words)
        first, last = (format_number(round(t, 12), 6) for t in edge.range)
        pcurves = [item for item in edge.representations if type(item) is PcurveRepresentation]
        flags = {
            "SameParameter": edge.same_parameter,
            "SameRange": edge.same_range,
            "Degenerated": edge.degenerated,
        }
        return tr(
            "Curve: {curve}, {first} to {last}\nPcurves: {pcurves}\nTolerance: {tolerance}\n"
            "Flags: {flags}"
        ).format(
            curve=edge.curve.kind if edge.curve else tr("none"),
            first=first,
            last=last,
            pcurves=sum(1 + (item.reversed_pcurve is not None) for item in pcurves),
            tolerance=format_length(edge.tolerance),
            flags=", ".join(name for name in flags if flags[name]) or tr("none"),
        )


class ResultTable(QtCore.QAbstractTableModel):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.rows: list[Row] = []
        self._labels: dict[Target, str] = {}
        style = QtWidgets.QStyle
        signs = style.SP_MessageBoxCritical, style.SP_MessageBoxWarning, style.SP_DialogApplyButton
        self._icons = [parent.style().standardIcon(sign) for sign in signs]

    def set_rows(self, rows: list[Row]) -> None:
        self.beginResetModel()
        self.rows = sorted(rows, key=lambda row: row.rank)
        self._labels = {target: target.label for target in {row.target for row in rows}}
        self.endResetModel()

    def title(self, row: Row) -> str:
        return f"{self._labels[row.target]} · {row.name}" if len(self._labels) > 1 else row.name

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.rows)

    def columnCount(self, parent: Any = None) -> int:
        return 2

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if orientation == Qt.Horizontal and role == Qt.DisplayRole:
            return tr("Result") if section else tr("Edge")
        return None

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        row = self.rows[index.row()]
        if role == Qt.DisplayRole:
            return row.verdict().removeprefix("BRepLib_") if index.column() else self.title(row)
        if role == Qt.DecorationRole and index.column():
            return self._icons[row.rank]
        if role == Qt.ToolTipRole:
            return tooltip(f"{self.title(row)}: {row.verdict()}\n{row.explanation()}")
        return None
