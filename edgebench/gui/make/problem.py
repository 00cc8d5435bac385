"""The box that says what is wrong, under the field at fault, and offers the way out."""

from __future__ import annotations

import copy
from typing import Any

from kernel.make import ExplainedError
from kernel.precision import is_infinite

from ..live_panel import scroll_area_of, single_shot
from ..qt import Qt, QtWidgets, plain_label
from ..translation import tr
from ..units import format_angle, format_length
from ..widgets.notices import bold

_ICON_SIZE = 16
_REVEAL_MS = 600
"""A number that is half typed is an error too, and should not move the view."""
_PARAMETERS = ("parameter", "first", "last")
"""The names in an error's template that are angles on a circle."""


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def breakable(name: str) -> str:
    """A name such as BRepLib_ParameterOutOfRange, which may now wrap before each capital."""
    head, bar, rest = name.partition("_")
    return head + bar + "".join(f"\N{ZERO WIDTH SPACE}{c}" if c.isupper() else c for c in rest)


class _WrappingButton(QtWidgets.QPushButton):
    """A push button that breaks its text into lines, where Qt's would cut it off."""

    def __init__(self) -> None:
        super().__init__()
        self.words: list[str] = []
        self.setAutoDefault(False)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)

    def wrap(self) -> None:
        metrics = self.fontMetrics()
        self.setText(" ".join(self.words))
        # What the style keeps free beside the text differs much between themes.
        room = self.width() - self.sizeHint().width() + metrics.horizontalAdvance(self.text())
        rows = self.words[:1]
        for word in self.words[1:]:
            if metrics.horizontalAdvance(f"{rows[-1]} {word}") <= room:
                rows[-1] += f" {word}"
            else:
                rows.append(word)
        self.setText("\n".join(rows))

    def resizeEvent(self, event: Any) -> None:
        if event.size().width() != event.oldSize().width():
            self.wrap()


class ProblemBox(QtWidgets.QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QtWidgets.QFrame.StyledPanel)
        self.message, self.code = bold(plain_label()), plain_label()
        self.code.setTextInteractionFlags(Qt.NoTextInteraction)
        sign = QtWidgets.QLabel()
        icon = self.style().standardIcon(QtWidgets.QStyle.SP_MessageBoxCritical)
        sign.setPixmap(icon.pixmap(_ICON_SIZE))
        self.fix_button = _WrappingButton()
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(5, 5, 5, 5)
        grid.setSpacing(4)
        grid.addWidget(sign, 0, 0, Qt.AlignTop)
        grid.addWidget(self.message, 0, 1)
        grid.addWidget(self.code, 1, 1)
        grid.addWidget(self.fix_button, 2, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        self._revealing = single_shot(self, _REVEAL_MS, self._reveal)
        self.hide()

    def showEvent(self, event: Any) -> None:
        self._revealing.start()

    def _reveal(self) -> None:
        """Scrolls the task view, if the box is out of sight, but never from the field in use."""
        if self.isVisible() and (area := scroll_area_of(self)):
            area.ensureWidgetVisible(self, 0, 4)
            typing_in = QtWidgets.QApplication.focusWidget()
            if isinstance(typing_in, QtWidgets.QLineEdit) and area.isAncestorOf(typing_in):
                area.ensureWidgetVisible(typing_in, 0, 4)

    def describe(self, error: ExplainedError, field_label: str, in_degrees: bool) -> None:
        """The plain sentence leads. Below it is OCCT's name for the error, or else the field's."""
        angles = {
            name: format_angle(value)
            for name, value in error.measurements.items()
            if in_degrees and name in _PARAMETERS and not is_infinite(value)
        }
        error = copy.copy(error)
        error.values = {**error.values, **angles}

        def translate(text: str) -> str:
            return text if text in angles.values() else tr(text)

        self.code.setText(breakable(error.heading) or field_label)
        self.message.setText(sentence(error.describe(format_length, translate)))
        remedy = error.describe_remedy(format_length, translate)
        self.fix_button.words = remedy.split()
        self.fix_button.wrap()
        self.fix_button.setVisible(bool(remedy))
