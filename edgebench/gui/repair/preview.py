"""What a repair would do: a verdict, the figures before and after, and each edge's steps."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import kernel

from ...reports.repairs import Figures, notable_edges, step_counts
from ..qt import Qt, QtCore, QtWidgets, Signal, plain_label, tooltip
from ..translation import tr
from ..units import format_length, length_unit
from ..widgets.colours import Colours
from ..widgets.layouts import column
from ..widgets.notices import Notice, bold
from ..widgets.symbols import symbol
from ..widgets.tables import RowTable

_TABLE_ROWS = 7


def status(edge: kernel.EdgeReport) -> str:
    """The role of its colour. A note alone leaves an edge sound."""
    return "sound" if edge.severity in (None, kernel.Severity.NOTE) else str(edge.severity)


class _EdgeModel(QtCore.QAbstractTableModel):
    def __init__(self, parent: Any, colours: Colours) -> None:
        super().__init__(parent)
        self.edges: list[kernel.EdgeRepair] = []
        self._colours, self._unit = colours, length_unit()

    def hold(self, edges: list[kernel.EdgeRepair]) -> None:
        self.beginResetModel()
        self.edges = edges
        self.endResetModel()

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.edges)

    def columnCount(self, parent: Any = None) -> int:
        return 3

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if orientation != Qt.Horizontal or role != Qt.DisplayRole:
            return None
        return (tr("Edge"), tr("Tolerance"), tr("After"))[section]

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        edge = self.edges[index.row()]
        side = (None, edge.before, edge.after)[index.column()]
        if role == Qt.DisplayRole:
            return self._unit.number(side.tolerance) if side else edge.name
        if role == Qt.DecorationRole and side:
            return symbol(status(side), self._colours[status(side)])
        if role == Qt.ToolTipRole:
            return tooltip("\n".join(tr(step.title) for step in edge.steps) or tr("Left alone"))
        return None


class Preview(QtWidgets.QWidget):
    edge_chosen = Signal(int)
    """Its position among the shape's edges."""

    def __init__(self, colours: Colours) -> None:
        super().__init__()
        self._colours = colours
        self._left: dict[str, list[kernel.Finding]] = {}
        self.caution, self.heading, self.details = Notice(), bold(plain_label()), plain_label()
        self.model, self.table = _EdgeModel(self, colours), RowTable(tr("Repaired edges"))
        self.table.setModel(self.model)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.table.setFixedHeight(
            (_TABLE_ROWS + 1) * self.table.verticalHeader().defaultSectionSize()
        )
        self.table.selectionModel().currentRowChanged.connect(lambda new, _: self._show(new.row()))
        grid = QtWidgets.QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        self.names = [QtWidgets.QLabel() for _ in range(5)]
        self.cells = [[QtWidgets.QLabel() for _ in range(2)] for _ in self.names]
        for line, (name, pair) in enumerate(zip(self.names, self.cells, strict=True)):
            name.setMinimumWidth(1)
            grid.addWidget(name, line, 0)
            for place, cell in enumerate(pair, 1):
                grid.addWidget(cell if line else bold(cell), line, place, Qt.AlignRight)
        self.setLayout(column(grid, self.caution, self.table, self.heading, self.details))

    def show_repair(self, repair: kernel.Repair) -> None:
        unit = length_unit()
        names = (
            tr("Lengths in {unit}").format(unit=unit.symbol),
            tr("Edges with errors"),
            tr("Largest deviation"),
            tr("Largest tolerance"),
            tr("Typical tolerance"),
        )
        for label, name in zip(self.names, names, strict=True):
            label.setText(name)
        for place, (title, report) in enumerate(
            ((tr("Before"), repair.before), (tr("After"), repair.after))
        ):
            count, *lengths = Figures.of(report)
            for pair, text in zip(
                self.cells, (title, str(count), *map(unit.number, lengths)), strict=True
            ):
                pair[place].setText(text)
        cautions = [
            tr("{step} (edges: {n})").format(step=tr(step.title), n=count)
            for step, count in step_counts(repair)
            if step.needs_a_look
        ]
        self.caution.say(
            tr("Worth a look"), "\n".join(cautions), "warning", self._colours["warning"]
        )
        self.caution.setVisible(bool(cautions))
        self._left = defaultdict(list)
        for finding in repair.left:
            self._left[finding.edge].append(finding)
        self.model.hold(notable_edges(repair))
        for widget in self.table, self.heading, self.details:
            widget.setVisible(bool(self.model.edges))
        self.table.selectRow(0)

    def _show(self, place: int) -> None:
        if place < 0:
            return
        edge = self.model.edges[place]
        lines = [f"\N{BULLET} {tr(step.title)}" for step in edge.steps]
        old, new = edge.before.deviation, edge.after.deviation
        if old and new and old.distance != new.distance:
            text = tr("Deviation: {before} before, {after} after.")
            lines.insert(
                0,
                text.format(before=format_length(old.distance), after=format_length(new.distance)),
            )
        for finding in self._left.get(edge.name, ()):
            lines.append(tr("Left: {finding}").format(finding=finding.describe(format_length, tr)))
        self.heading.setText(edge.name)
        self.details.setText("\n".join(lines))
        self.edge_chosen.emit(edge.after.number - 1)
