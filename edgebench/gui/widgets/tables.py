"""How the panels' tables look and behave."""

from __future__ import annotations

from typing import Any

from ..qt import Qt, QtCore, QtWidgets, Signal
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

    def _enter(self) -> None:
        self.entered_row.emit()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key_Return, Qt.Key_Enter):
            self._enter()
        elif event.key() in (Qt.Key_Home, Qt.Key_End) and self.model().rowCount():
            self.selectRow(0 if event.key() == Qt.Key_Home else self.model().rowCount() - 1)
        else:
            super().keyPressEvent(event)
