"""A notice in a frame, of which one among several can be chosen."""

from __future__ import annotations

from typing import Any

from ..qt import Qt, QtCore, QtGui, QtWidgets, Signal
from .colours import faded, ink
from .layouts import column
from .notices import Notice
from .symbols import painting, pen


class Card(QtWidgets.QWidget):
    """A click, Space or Enter chooses it. While `chosen`, its frame has the colour given."""

    clicked = Signal(object)

    def __init__(self, colour: str) -> None:
        super().__init__()
        self.chosen, self.notice, self._colour = False, Notice(), colour
        self.notice.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.setLayout(column(self.notice))
        self.layout().setContentsMargins(6, 5, 6, 5)
        self.setFocusPolicy(Qt.StrongFocus)
        self.setCursor(Qt.PointingHandCursor)

    def mousePressEvent(self, event: Any) -> None:
        self.clicked.emit(self)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key_Space, Qt.Key_Return, Qt.Key_Enter):
            self.clicked.emit(self)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: Any) -> None:
        colour = QtGui.QColor(self._colour)
        with painting(self) as painter:
            painter.setBrush(faded(colour, 0.1) if self.chosen else ink(self.notice.text, 0.04))
            border = colour if self.chosen else ink(self.notice.text, 0.25)
            painter.setPen(pen(border, 2.0 if self.hasFocus() else 1.0))
            painter.drawRoundedRect(QtCore.QRectF(self.rect()).adjusted(1, 1, -1, -1), 4, 4)
