"""The box that says what is wrong, under the field at fault, and offers the way out."""

from __future__ import annotations

from kernel.make.errors import ExplainedError

from ..qt import Qt, QtWidgets, plain_label, tooltip
from ..translation import tr
from ..units import format_length

_ICON_SIZE = 16


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def breakable(name: str) -> str:
    """A name such as BRepLib_ParameterOutOfRange, which may now wrap before each capital."""
    head, bar, rest = name.partition("_")
    return head + bar + "".join(f"\N{ZERO WIDTH SPACE}{c}" if c.isupper() else c for c in rest)


class ProblemBox(QtWidgets.QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QtWidgets.QFrame.StyledPanel)
        self.heading, self.message = plain_label(), plain_label()
        self.heading.setStyleSheet("font-weight: bold")
        self.heading.setTextInteractionFlags(Qt.NoTextInteraction)
        sign = QtWidgets.QLabel()
        icon = self.style().standardIcon(QtWidgets.QStyle.SP_MessageBoxCritical)
        sign.setPixmap(icon.pixmap(_ICON_SIZE))
        self.fix_button = QtWidgets.QPushButton()
        self.fix_button.setAutoDefault(False)
        self.fix_button.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(5, 5, 5, 5)
        grid.setSpacing(4)
        grid.addWidget(sign, 0, 0, Qt.AlignTop)
        grid.addWidget(self.heading, 0, 1)
        grid.addWidget(self.message, 1, 0, 1, 2)
        grid.addWidget(self.fix_button, 2, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        self.hide()

    def describe(self, error: ExplainedError, field_label: str) -> None:
        self.heading.setText(breakable(error.heading) or field_label)
        self.message.setText(sentence(error.describe(format_length, tr)))
        remedy = error.describe_remedy(format_length, tr)
        self.fix_button.setText(remedy)
        self.fix_button.setToolTip(tooltip(remedy))
        self.fix_button.setVisible(bool(remedy))
