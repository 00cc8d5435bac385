"""Rows and columns without margins, and a row that wraps."""

from __future__ import annotations

from typing import Any

from ..qt import Qt, QtCore, QtWidgets, tooltip

SPACING = 4


def _filled(layout: Any, items: tuple[Any, ...]) -> Any:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(SPACING)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QtWidgets.QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def row(*items: Any) -> Any:
    """An item is a widget, a layout, a pair of either and its stretch, or None for space."""
    return _filled(QtWidgets.QHBoxLayout(), items)


def column(*items: Any) -> Any:
    return _filled(QtWidgets.QVBoxLayout(), items)


def holder(layout: Any) -> Any:
    widget = QtWidgets.QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: Any) -> Any:
    """A page that scrolls up and down, on its parent's background."""
    layout.setContentsMargins(6, 6, 6, 6)
    area, page = QtWidgets.QScrollArea(), holder(layout)
    area.setWidget(page)
    area.setWidgetResizable(True)
    area.setFrameShape(QtWidgets.QFrame.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
    area.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Expanding)
    page.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def tool_button(text: str, tip: str) -> Any:
    """A button no wider than its text, that the keyboard reaches."""
    button = QtWidgets.QToolButton()
    button.setText(text)
    button.setToolTip(tooltip(tip))
    button.setAccessibleDescription(tip)
    button.setFocusPolicy(Qt.StrongFocus)
    return button


def narrow_tabs(bar: Any) -> None:
    """Themes give a tab a least width at which three do not fit into the panel."""
    if QtWidgets.QApplication.instance().styleSheet():
        bar.setStyleSheet("QTabBar::tab { min-width: 0; padding: 3px 8px; }")


def empty(layout: Any) -> None:
    """Deletes the layout's widgets."""
    while layout.count():
        if widget := layout.takeAt(0).widget():
            widget.hide()
            widget.deleteLater()


class Flow(QtWidgets.QWidget):
    """Lays its widgets out as words in a paragraph, and takes the height that they need."""

    def __init__(self, gap: int = SPACING) -> None:
        super().__init__()
        self.widgets: list[Any] = []
        self._gap = gap

    def hold(self, widgets: list[Any]) -> None:
        """Shows these widgets, and hides those that it held before."""
        for widget in self.widgets:
            widget.setVisible(widget in widgets)
        self.widgets = widgets
        for widget in widgets:
            if widget.parent() is not self:
                widget.setParent(self)
            widget.show()
        self._place()

    def _place(self) -> None:
        x = y = bottom = 0
        for widget in self.widgets:
            size = widget.sizeHint()
            if x and x + size.width() > self.width():
                x, y = 0, bottom + min(self._gap, SPACING - 1)
            widget.setGeometry(QtCore.QRect(QtCore.QPoint(x, y), size))
            x, bottom = x + size.width() + self._gap, max(bottom, y + size.height())
        self.setFixedHeight(bottom)

    def resizeEvent(self, event: Any) -> None:
        self._place()
