"""A small card above the status bar. It takes no focus, and goes by itself."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...host.watching.verdict import Kind, Trouble
from ..live_panel import single_shot
from ..qt import Qt, QtCore, QtGui, QtWidgets, Signal
from ..translation import tr, tr_list
from ..widgets.colours import Colours, ink
from ..widgets.layouts import column, row
from ..widgets.notices import Notice
from ..widgets.symbols import painting, pen
from . import words

_WIDTH = 360
_MARGIN = 10
_SHOWN_MS = 20_000
_NAMED = 3


class NoticeCard(QtWidgets.QWidget):
    chosen = Signal(object)
    """A `Trouble` is to be opened."""

    def __init__(self, window: Any) -> None:
        super().__init__(window)
        self.troubles: Sequence[Trouble] = ()
        self.notice, self._colour = Notice(), ""
        self.open_button, self.close_button = QtWidgets.QPushButton(), QtWidgets.QPushButton()
        self.close_button.setText(tr("Dismiss"))
        self.open_button.clicked.connect(self._open)
        self.close_button.clicked.connect(self.hide)
        self.setLayout(column(self.notice, row(None, self.open_button, self.close_button)))
        self.layout().setContentsMargins(*[_MARGIN] * 4)
        self.layout().setSpacing(8)
        for child in self.findChildren(QtWidgets.QWidget):
            child.setFocusPolicy(Qt.NoFocus)
        self.notice.setStyleSheet("background: transparent;")
        self.setAttribute(Qt.WA_NoMousePropagation)
        self._expiry = single_shot(self, _SHOWN_MS, self._expire)
        self.hide()

    def tell(self, troubles: Sequence[Trouble], colours: Colours) -> None:
        """Of the first, and by name of the others."""
        self.troubles = first, *others = troubles
        text = words.particulars(first)
        if others:
            names = tr_list([words.headline(other) for other in others], _NAMED)
            text += "\n" + tr("Also: {troubles}.").format(troubles=names)
        severity = "warning" if first.kind in (Kind.JUMP, Kind.PASSING) else "error"
        self._colour = colours[severity]
        self.notice.say(words.headline(first), text, severity, self._colour)
        self.open_button.setText(words.action(first))
        self.show()
        self._place()
        self._expiry.start()

    def _open(self) -> None:
        self.hide()
        self.chosen.emit(self.troubles[0])

    def _expire(self) -> None:
        if self.underMouse():
            self._expiry.start()
        else:
            self.hide()

    def _place(self) -> None:
        window = self.parentWidget()
        bar = window.statusBar()
        height = self.layout().totalHeightForWidth(_WIDTH)
        bottom = bar.y() if bar.isVisible() else window.height()
        self.setGeometry(
            window.width() - _WIDTH - _MARGIN, bottom - height - _MARGIN, _WIDTH, height
        )
        self.raise_()

    def showEvent(self, event: Any) -> None:
        self.parentWidget().installEventFilter(self)

    def hideEvent(self, event: Any) -> None:
        self.parentWidget().removeEventFilter(self)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Resize:
            self._place()
        return False

    def paintEvent(self, event: Any) -> None:
        """A theme's style sheet leaves the palette alone, so the text's colour must tell."""
        is_dark = ink(self.notice.text).lightness() > 127
        with painting(self) as painter:
            painter.setBrush(QtGui.QColor("#2b2d30" if is_dark else "#fbfbfb"))
            painter.setPen(pen(self._colour))
            painter.drawRoundedRect(QtCore.QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
