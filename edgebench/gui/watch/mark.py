"""The state of the active document, in the status bar. Its menu lists the troubles."""

from __future__ import annotations

from typing import Any

from ...host.watching.verdict import State, Verdict
from ..qt import Qt, QtWidgets, Signal, tooltip
from ..translation import tr
from ..widgets.colours import Colours
from ..widgets.symbols import symbol
from . import words

_LISTED = 12
_IN_TOOLTIP = 4


def _literal(text: str) -> str:
    """Qt takes a single ampersand for the mark of a shortcut."""
    return text.replace("&", "&&")


class Mark(QtWidgets.QToolButton):
    chosen = Signal(object)
    """A `Trouble` is to be opened; or, with None, all that is visible."""
    retry = Signal()
    turn_off = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.verdict = Verdict(State.CHECKING)
        self.setObjectName("EdgeBenchWatchMark")
        self.setWindowTitle(tr("Watch"))
        self.setAutoRaise(True)
        self.setFocusPolicy(Qt.NoFocus)
        self.setToolButtonStyle(Qt.ToolButtonTextBesideIcon)
        # Or its neighbours would jump at each recompute.
        self.setText(words.summary(Verdict(State.OUTDATED)))
        self.setMinimumWidth(self.sizeHint().width() + self.iconSize().width())
        self.choices = QtWidgets.QMenu(self)
        self.clicked.connect(self._offer)

    def present(self, verdict: Verdict, colours: Colours) -> None:
        self.verdict, look = verdict, words.LOOKS[verdict.state]
        self.setIcon(symbol(look.symbol, colours[look.role]))
        self.setText(_literal(words.summary(verdict)))
        self.setToolTip(tooltip(words.account(verdict, _IN_TOOLTIP)))

    def _offer(self) -> None:
        menu, troubles = self.choices, self.verdict.troubles
        menu.clear()

        def add(text: str, signal: Any, *arguments: object) -> None:
            menu.addAction(_literal(text)).triggered.connect(lambda *_: signal.emit(*arguments))

        for trouble in troubles[:_LISTED]:
            add(f"{words.headline(trouble)}: {words.action(trouble)}", self.chosen, trouble)
        if self.verdict.state is not State.NOTHING:
            add(tr("Inspect all that is visible"), self.chosen, None)
        menu.addSeparator()
        if self.verdict.reason:
            add(tr("Check again"), self.retry)
        add(tr("Turn Watch off"), self.turn_off)
        corner = self.mapToGlobal(self.rect().topLeft())
        corner.setY(corner.y() - menu.sizeHint().height())
        menu.popup(corner)
