"""How the panels' tables look and behave."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..qt import Qt, QtCore, QtWidgets, Signal
from .colours import Colours
from .symbols import SIZE

CELL_PADDING = 8
_FONT_SCALE = 0.9
"""With it four columns fit into a task panel 300 px wide."""


class RowTable(QtWidgets.QTableView):
    """Compact rows that are chosen whole. Tab leaves the table, and Enter stays in it."""

    entered_row = Signal()
    """By a double click, or by Enter."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
        self.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setIconSize(QtCore.QSize(SIZE - 2, SIZE - 2))
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Expanding)
        # Themes pad a header and its cells for wide tables, which would cut the text off here.
        self.setStyleSheet(
            "QHeaderView::section { padding: 1px 3px; } QTableView::item { padding: 0; }"
        )
        font = self.font()
        font.setPointSizeF(_FONT_SCALE * self.fontInfo().pointSizeF())
        self.setFont(font)
        rows, header = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        rows.setMinimumSectionSize(SIZE)
        rows.setDefaultSectionSize(max(self.fontMetrics().height() + 5, SIZE + 2))
        header.setFont(font)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(SIZE)
        self.doubleClicked.connect(self._enter)

    def text_width(self, text: str) -> int:
        metrics = self.fontMetrics()
        return max(map(metrics.horizontalAdvance, text.split("\n"))) + CELL_PADDING

    def height_for(self, rows: int) -> int:
        """At which that many rows are in view."""
        self.ensurePolished()  # A theme widens its frame.
        header = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        return int(rows * self.verticalHeader().defaultSectionSize() + header + 4)

    def _enter(self) -> None:
        self.entered_row.emit()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key_Return, Qt.Key_Enter):
            self._enter()
        elif event.key() in (Qt.Key_Home, Qt.Key_End) and self.model().rowCount():
            self.selectRow(0 if event.key() == Qt.Key_Home else self.model().rowCount() - 1)
        else:
            super().keyPressEvent(event)


class ListModel(QtCore.QAbstractTableModel):
    """A row for each of `items`. Subclasses give `cell`."""

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.items: Sequence[Any] = ()
        self.titles: Sequence[str] = ()
        self.colours: Colours = {}

    def cell(self, item: Any, column: int, role: Any) -> Any:
        raise NotImplementedError

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.items)

    def columnCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        return (
            self.titles[section] if (orientation, role) == (Qt.Horizontal, Qt.DisplayRole) else None
        )

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        return self.cell(self.items[index.row()], index.column(), role)


class ListTable(RowTable):
    """One item is chosen whenever there are any."""

    chosen_changed = Signal()

    def __init__(self, name: str, model: ListModel) -> None:
        super().__init__(name)
        self.list_model = model
        self.setModel(model)
        self.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.setMinimumHeight(5 * self.verticalHeader().defaultSectionSize())
        self.horizontalHeader().setDefaultAlignment(Qt.AlignLeft | Qt.AlignVCenter)
        self.selectionModel().currentRowChanged.connect(self.chosen_changed)

    @property
    def chosen(self) -> Any:
        items = self.list_model.items
        return items[max(self.currentIndex().row(), 0)] if items else None

    def hold(self, items: Sequence[Any], titles: Sequence[str], colours: Colours) -> None:
        """The chosen row stays if there are as many items as before."""
        model = self.list_model
        place = max(self.currentIndex().row(), 0) if len(items) == len(model.items) else 0
        model.beginResetModel()
        model.items, model.titles, model.colours = items, titles, colours
        model.endResetModel()
        if items:
            self.setCurrentIndex(model.index(place, 0))
        else:
            self.chosen_changed.emit()
