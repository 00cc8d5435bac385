"""The table of edges. It shows as many columns as fit, the most useful first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from kernel.arrays import Mask

from ..qt import Qt, QtCore, QtGui, QtWidgets, Signal
from ..results.listing import Listing
from ..translation import tr
from ..widgets.symbols import SIZE
from ..widgets.tables import RowTable
from .edge_model import COLUMNS, FLAGS, KEYS, NUMERIC, WORST_FIRST, EdgeModel

ROWS = 12
"""So many are in view, however little room the details below are left with."""
_ALWAYS = 2
"""So many columns are shown even where they do not fit."""


class EdgeTable(RowTable):
    picked = Signal()
    """The user has changed `chosen`."""

    def __init__(self) -> None:
        super().__init__(tr("Edges"))
        self.edge_model = EdgeModel(self)
        self.setModel(self.edge_model)
        self.chosen: list[int] = []
        """Rows of the listing. They stay chosen while a filter hides them."""
        self._marking = False
        self._sorted_by = WORST_FIRST, Qt.DescendingOrder
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.sectionClicked.connect(self._header_clicked)
        self.selectionModel().selectionChanged.connect(self._selection_changed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)

    def list_edges(self, listing: Listing, shown: Mask) -> None:
        if listing is not self.edge_model.listing:
            self.chosen = []
        self.edge_model.show(listing, shown)
        self.setMinimumHeight(self.height_for(min(max(len(listing.edges), 3), ROWS)))
        self._fit_columns()
        self.choose(self.chosen)

    def sort_by(self, column: int, order: Any) -> None:
        self._sorted_by = column, order
        self.horizontalHeader().setSortIndicatorShown(column != WORST_FIRST)
        self.horizontalHeader().setSortIndicator(column, order)
        self.edge_model.sort(column, order)
        self._fit_columns()
        self.choose(self.chosen)
        self.scrollToTop()

    def choose(self, rows: Sequence[int]) -> None:
        """Marks the rows and scrolls to the last, with no `picked`."""
        self.chosen, model = list(rows), self.edge_model
        lines = np.flatnonzero(np.isin(model.rows, self.chosen))
        selection = QtCore.QItemSelection()
        for run in np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1) if len(lines) else ():
            selection.select(model.index(int(run[0]), 0), model.index(int(run[-1]), len(KEYS) - 1))
        self._marking = True
        self.selectionModel().select(selection, QtCore.QItemSelectionModel.ClearAndSelect)
        for line in np.flatnonzero(model.rows == self.chosen[-1]) if self.chosen else ():
            current = model.index(int(line), 0)
            self.selectionModel().setCurrentIndex(current, QtCore.QItemSelectionModel.NoUpdate)
            self.scrollTo(current)
        self._marking = False

    def copy(self) -> None:
        """Puts the chosen rows on the clipboard, with every column, for a spreadsheet."""
        model = self.edge_model
        titles = [" ".join(model.headerData(n, Qt.Horizontal).split()) for n in range(len(KEYS))]
        cells = [[model.text(row, key) for key in KEYS] for row in self.chosen]
        QtWidgets.QApplication.clipboard().setText("\n".join(map("\t".join, [titles, *cells])))

    def _selection_changed(self) -> None:
        if not self._marking:
            rows, ranges = self.edge_model.rows, self.selectionModel().selection()
            runs = (rows[run.top() : run.bottom() + 1].tolist() for run in ranges)
            self.chosen = list(dict.fromkeys(row for run in runs for row in run))
            self.picked.emit()

    def _header_clicked(self, column: int) -> None:
        """Clicks give a column's natural order, the opposite one, and then worst first again."""
        natural, opposite = Qt.AscendingOrder, Qt.DescendingOrder
        if KEYS[column] in NUMERIC or column == WORST_FIRST:
            natural, opposite = opposite, natural
        if self._sorted_by == (column, opposite):
            self.sort_by(WORST_FIRST, Qt.DescendingOrder)
        else:
            self.sort_by(column, opposite if self._sorted_by == (column, natural) else natural)

    def _width(self, key: str) -> int:
        number, listing = KEYS.index(key), self.edge_model.listing
        if key == "edge":
            most = max((len(report.edges) for report in listing.reports), default=0)
            return self.text_width(f"Edge{'8' * len(str(most))}") + SIZE + 3
        header = self.edge_model.headerData(number, Qt.Horizontal)
        return max(self.text_width(self.edge_model.widest_text(key)), self.text_width(header))

    def _wanted_columns(self) -> list[tuple[str, ...]]:
        """By priority. Those of one tuple are shown together, or not at all."""
        listing = self.edge_model.listing
        wanted: list[tuple[str, ...]] = [("edge",)]
        if (key := KEYS[self._sorted_by[0]]) != "finding":
            wanted.append((key,))
        wanted.append(("tolerance",))
        if not all(listing.masks[flag].all() for flag in FLAGS):
            wanted.append(FLAGS)
        wanted.append(("deviation",))
        if len(listing.reports) > 1:
            wanted.append(("object",))
        if self.edge_model.widest_text("kind"):
            wanted.append(("kind",))
        return [*wanted, FLAGS, ("ratio",), ("finding",), ("length",), ("curve",)]

    def _fit_columns(self) -> None:
        room, widths = self.viewport().width(), dict[str, int]()
        for keys in self._wanted_columns():
            more = {key: self._width(key) for key in keys if key not in widths}
            if len(widths) < _ALWAYS or sum(more.values()) <= room:
                widths |= more
                room -= sum(more.values())
        elastic: list[str] = [key for key in ("object", "finding") if key in widths] or list(widths)
        for key in elastic:
            widths[key] += max(room, 0) // len(elastic)
        for number, key in enumerate(KEYS):
            self.setColumnHidden(number, key not in widths)
            if key in widths:
                self.setColumnWidth(number, widths[key])

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def event(self, event: Any) -> bool:
        """Keeps Copy and Select All from FreeCAD's commands of those names."""
        if event.type() == QtCore.QEvent.ShortcutOverride and any(
            event.matches(keys) for keys in (QtGui.QKeySequence.Copy, QtGui.QKeySequence.SelectAll)
        ):
            event.accept()
            return True
        return bool(super().event(event))

    def contextMenuEvent(self, event: Any) -> None:
        menu = QtWidgets.QMenu(self)
        menu.setAttribute(Qt.WA_DeleteOnClose)
        for text, act in ((tr("Zoom to edge"), self._enter), (tr("Copy"), self.copy)):
            action = menu.addAction(text)
            action.setEnabled(bool(self.chosen))
            action.triggered.connect(act)
        menu.addSection(tr("Sort by"))
        for number in (WORST_FIRST, *range(WORST_FIRST)):
            action = menu.addAction(tr(COLUMNS[number].title))
            action.setCheckable(True)
            action.setChecked(number == self._sorted_by[0])
            action.triggered.connect(lambda *_, column=number: self._header_clicked(column))
        menu.popup(event.globalPos())
