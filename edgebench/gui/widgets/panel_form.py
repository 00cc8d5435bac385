"""What the forms of the measuring panels share."""

from __future__ import annotations

from typing import Any

from ..background import BackgroundWork
from ..qt import QtWidgets
from ..translation import tr
from .colours import Colours, default_colours
from .layouts import column, holder, row
from .notices import Notice


class PanelForm(QtWidgets.QWidget):
    """A verdict and a progress row, above a `body` that is shown while there is a result."""

    def __init__(self) -> None:
        super().__init__()
        self.colours: Colours = default_colours()
        self.verdict, self.work = Notice(22), BackgroundWork()
        self.retry_button = QtWidgets.QPushButton(tr("Try again"))

    def lay_out(self, body: Any, *always: Any) -> None:
        """`body` is a layout. The other items stand above it, with or without a result."""
        self.body = holder(body)
        top = self.verdict, self.work, row(self.retry_button, None)
        self.setLayout(column(*top, *always, (self.body, 1000), None))
        self.layout().setSpacing(6)
        self.layout().setContentsMargins(4, 4, 4, 4)
        self.body.hide()
        self.retry_button.hide()

    @property
    def busy(self) -> bool:
        return self.work.busy

    def stop(self) -> None:
        self.work.stop()

    def clear(self) -> None:
        """Drops the result."""
        raise NotImplementedError

    def conclude(self, headline: str, text: str, severity: str) -> None:
        """Shows the body, under this verdict."""
        self.verdict.say(headline, text, severity, self.colours[severity])
        self.retry_button.hide()
        self.body.show()

    def say(self, headline: str, text: str = "", can_retry: bool = False) -> None:
        """Shows a message in place of any result."""
        self.clear()
        self.body.hide()
        self.verdict.say(headline, text, "note", self.colours["note"])
        self.retry_button.setVisible(can_retry)
