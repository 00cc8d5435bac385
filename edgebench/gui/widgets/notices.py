"""A sentence beside a symbol: a verdict, a finding, or an entry of a legend."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..qt import QtWidgets, plain_label
from .layouts import Flow, column, row
from .symbols import SIZE, symbol


def bold(label: Any) -> Any:
    label.setStyleSheet("font-weight: bold;")
    return label


class Notice(QtWidgets.QWidget):
    """A bold headline, and plain text below it."""

    def __init__(self, size: int = SIZE) -> None:
        super().__init__()
        self.picture, self._size = QtWidgets.QLabel(), size
        self.headline, self.text = bold(plain_label()), plain_label()
        self.heading = row(self.picture, (self.headline, 1))
        self.heading.setSpacing(6)
        self.setLayout(column(self.heading, self.text))
        self.layout().setSpacing(2)

    def say(self, headline: str, text: str = "", shape: str = "", colour: str = "") -> None:
        self.headline.setText(headline)
        self.text.setText(text)
        self.text.setVisible(bool(text))
        self.picture.setVisible(bool(shape))
        if shape:
            self.picture.setPixmap(symbol(shape, colour).pixmap(self._size, self._size))


class Legend(Flow):
    def __init__(self) -> None:
        super().__init__(gap=8)
        self.texts: list[str] = []

    def list_entries(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each is a symbol's shape, its colour and its meaning."""
        before, widgets, self.texts = self.widgets, [], []
        for shape, colour, text in entries:
            picture, label, entry = QtWidgets.QLabel(), plain_label(text), QtWidgets.QWidget()
            picture.setPixmap(symbol(shape, colour).pixmap(SIZE - 2, SIZE - 2))
            label.setWordWrap(False)
            entry.setLayout(row(picture, label))
            entry.layout().setSpacing(2)
            widgets.append(entry)
            self.texts.append(text)
        self.hold(widgets)
        for widget in before:
            widget.deleteLater()
