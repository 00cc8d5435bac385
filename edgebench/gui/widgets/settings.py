"""The user's settings, and the form that edits them."""

from __future__ import annotations

import math
from dataclasses import fields
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

from kernel import Thresholds

from ...host.tracing.blame import JUMP_FACTOR
from ..qt import QtGui, QtWidgets, plain_label, tooltip
from ..translation import tr, translatable
from ..units import format_number
from .colours import ROLES, Colours, default_colours
from .layouts import column, row
from .symbols import symbol

_TITLES = {
    "tiny_length": translatable("Tiny edge, in mm"),
    "large_tolerance": translatable("Large tolerance, as a share of the part"),
    "loose_factor": translatable("Loose tolerance, as a factor"),
    "loose_tolerance": translatable("Least loose tolerance, in mm"),
    "kink_angle": translatable("Kink, in degrees"),
    "detail_share": translatable("Short edge or sliver, as a share of the part"),
    "detail_length": translatable("Largest short edge or sliver, in mm"),
    "open_gap": translatable("Gap between open ends, in mm"),
    "jump_factor": translatable("Jump in a trace, as a factor"),
}
_JUMP_HELP = translatable("A step that raises the largest tolerance by more than this is a jump.")
_COLOUR_COLUMNS = 3


class Settings(NamedTuple):
    thresholds: Thresholds = Thresholds()
    jump_factor: float = JUMP_FACTOR
    safe_colours: bool = False
    own_colours: Colours = MappingProxyType({})
    """The roles whose colours the user has changed."""
    watch: bool = False

    @property
    def numbers(self) -> dict[str, float]:
        return {**vars(self.thresholds), "jump_factor": self.jump_factor}

    @property
    def colours(self) -> Colours:
        return {**default_colours(self.safe_colours), **self.own_colours}


def _parsed(text: str) -> float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if 0 <= number < math.inf else None


class SettingsForm(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle(tr("General"))
        self._settings = Settings()
        self.numbers: dict[str, Any] = {}
        self.swatches: dict[str, Any] = {}
        self.complaint = plain_label()
        self.safe = QtWidgets.QCheckBox(tr("Colour-blind-safe colours"))
        self.safe.clicked.connect(self._switch_palette)
        self.watch = QtWidgets.QCheckBox(tr("Watch: check the model after every recompute"))
        self.reset_button = QtWidgets.QPushButton(tr("Restore defaults"))
        self.reset_button.clicked.connect(self._reset)
        boxes = self._thresholds_box(), self._colours_box()
        self.setLayout(column(self.watch, *boxes, row(None, self.reset_button), None))
        self.layout().setSpacing(10)
        self._reset()

    def _thresholds_box(self) -> Any:
        box = QtWidgets.QGroupBox(tr("Thresholds"))
        form = QtWidgets.QFormLayout(box)
        form.addRow(plain_label(tr("These decide warnings and notes. Errors have no thresholds.")))
        helps = {option.name: option.metadata["help"] for option in fields(Thresholds)}
        for name, meaning in {**helps, "jump_factor": _JUMP_HELP}.items():
            field = self.numbers[name] = QtWidgets.QLineEdit()
            field.textChanged.connect(self._check)
            form.addRow(tr(_TITLES.get(name, meaning)), field)
            for widget in (field, form.labelForField(field)):
                widget.setToolTip(tooltip(tr(meaning)))
        form.addRow(self.complaint)
        return box

    def _colours_box(self) -> Any:
        box = QtWidgets.QGroupBox(tr("Colours"))
        grid = QtWidgets.QGridLayout(box)
        grid.addWidget(self.safe, 0, 0, 1, _COLOUR_COLUMNS)
        rows = math.ceil(len(ROLES) / _COLOUR_COLUMNS)
        for number, (name, role) in enumerate(ROLES.items()):
            swatch = self.swatches[name] = QtWidgets.QPushButton(tr(role.title))
            swatch.setStyleSheet("QPushButton { text-align: left; padding: 3px 8px; }")
            swatch.setAutoDefault(False)
            swatch.clicked.connect(partial(self._ask_colour, name))
            grid.addWidget(swatch, 1 + number % rows, number // rows)
        return box

    def edit(self, settings: Settings) -> None:
        self._settings = settings
        self.watch.setChecked(settings.watch)
        for name, number in self._settings.numbers.items():
            self.numbers[name].setText(format_number(number, 12))
        self._show_colours()

    def edited(self) -> Settings:
        """A field that holds no usable number keeps the value that it had."""
        typed = {name: _parsed(field.text()) for name, field in self.numbers.items()}
        numbers = self._settings.numbers | {name: x for name, x in typed.items() if x is not None}
        jump_factor = numbers.pop("jump_factor")
        return self._settings._replace(
            thresholds=Thresholds(**numbers), jump_factor=jump_factor, watch=self.watch.isChecked()
        )

    def _check(self) -> None:
        wrong = [field.text() for field in self.numbers.values() if _parsed(field.text()) is None]
        complaint = tr('"{text}" is not a number of 0 or more, and will not be saved.')
        self.complaint.setText(complaint.format(text=wrong[0]) if wrong else "")
        self.complaint.setVisible(bool(wrong))

    def _reset(self) -> None:
        self.edit(Settings())

    def _show_colours(self) -> None:
        self.safe.setChecked(self._settings.safe_colours)
        for name, colour in self._settings.colours.items():
            self.swatches[name].setIcon(symbol("line", colour))

    def _switch_palette(self) -> None:
        self._settings = self._settings._replace(safe_colours=self.safe.isChecked())
        self._show_colours()

    def _ask_colour(self, role: str, _checked: bool = False) -> None:
        dialog = QtWidgets.QColorDialog(QtGui.QColor(self._settings.colours[role]), self)
        dialog.colorSelected.connect(partial(self._set_colour, role))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _set_colour(self, role: str, colour: Any) -> None:
        own = {**self._settings.own_colours, role: colour.name()}
        self._settings = self._settings._replace(own_colours=own)
        self._show_colours()
