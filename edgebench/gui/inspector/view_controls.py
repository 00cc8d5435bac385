"""What the 3D view draws over the model, and the legend for it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..background import BackgroundWork, explain_failure
from ..qt import QtWidgets, Signal, plain_label
from ..results.colourings import COLOURINGS, EdgeClass
from ..results.listing import Listing
from ..translation import tr, translatable
from ..widgets.colours import Colours
from ..widgets.glossary import explain
from ..widgets.layouts import column, row
from ..widgets.notices import Legend

AUTOMATIC, OFF = -1.0, 0.0
_ESTIMATE = translatable("An estimate of the largest radius. Explain tries one.")


def format_factor(factor: float) -> str:
    return f"\N{MULTIPLICATION SIGN}{factor:,.0f}"


def _narrow(combo: Any) -> Any:
    combo.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(4)
    combo.setMinimumWidth(40)  # The task panel starts narrow, and does not scroll across.
    return combo


class ViewControls(QtWidgets.QWidget):
    colouring_changed = Signal()
    tube_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.colouring, self.tube = _narrow(QtWidgets.QComboBox()), _narrow(QtWidgets.QComboBox())
        self.legend, self.work, self.remark = Legend(), BackgroundWork(), plain_label(tr(_ESTIMATE))
        self._measuring: Listing | None = None
        self.work.cancelled.connect(lambda: self.colouring.setCurrentIndex(0))
        for key, colouring in COLOURINGS.items():
            self.colouring.addItem(tr(colouring.title), key)
        self.tube.addItem(tr("Auto"), AUTOMATIC)
        self.tube.addItem(tr("Off"), OFF)
        for power in range(8):
            self.tube.addItem(format_factor(10.0**power), 10.0**power)
        self.colouring.setToolTip(tr("How the listed edges are coloured in the 3D view"))
        self.tube.setToolTip(explain("tube"))
        labels = QtWidgets.QLabel(tr("Colour")), QtWidgets.QLabel(tr("Tube"))
        for label, combo in zip(labels, (self.colouring, self.tube), strict=True):
            label.setBuddy(combo)
            combo.view().setMinimumWidth(combo.view().sizeHintForColumn(0) + 24)
        self.colouring.currentIndexChanged.connect(self.colouring_changed)
        self.tube.currentIndexChanged.connect(self.tube_changed)
        choices = row(labels[0], (self.colouring, 3), labels[1], (self.tube, 2))
        self.setLayout(column(choices, self.work, self.remark, self.legend))
        self.remark.hide()
        self._classes: list[tuple[str, str, str]] = []
        self._marks: list[tuple[str, str, str]] = []

    @property
    def shows_room(self) -> bool:
        return bool(self.colouring.currentData() == "room")

    def measure_for(self, listing: Listing) -> None:
        """Starts what the chosen colouring still needs. `colouring_changed` follows."""
        self.remark.setVisible(self.shows_room)
        wanted = listing if self.shows_room and listing.room is None else None
        if wanted is self._measuring:
            return
        self._measuring = wanted
        self.work.stop()
        if wanted:
            self.work.start(
                wanted.measure_rooms, lambda _: self.colouring_changed.emit(), self._fail
            )
        self.remark.setText(tr(_ESTIMATE))

    def _fail(self, error: Exception) -> None:
        self.remark.setText(explain_failure(error))

    def explain_classes(self, classes: Sequence[EdgeClass], colours: Colours) -> None:
        self._classes = [
            ("diamond" if found.role == "degenerated" else "line", colours[found.role], found.text)
            for found in classes
        ]
        self.legend.list_entries(self._classes + self._marks)

    def explain_marks(self, marks: list[tuple[str, str, str]]) -> None:
        if marks != self._marks:
            self._marks = marks
            self.legend.list_entries(self._classes + self._marks)
