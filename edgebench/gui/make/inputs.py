"""One widget for each form of field. Its `value` raises `NumberError` if it is unreadable."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD

from kernel.make import ExplainedError

from ...host.edge_input import expressions
from ...host.selection import Target
from ..qt import Qt, QtGui, QtWidgets, Signal, icon_path, tooltip
from ..translation import tr, translatable
from ..units import LengthUnit
from .numbers import (
    NumberError,
    means_radians,
    parse_number,
    spell_number,
    split_numbers,
    typed_expression,
)


class NumberEdit(QtWidgets.QLineEdit):
    """A number, or an expression. It keeps every digit of a value that is set, until typed over.

    FreeCAD's own quantity field cannot be empty, and reads 1 1/2" and 1e-7 as 1, and 1,5 as 15.
    """

    def __init__(self, unit: LengthUnit | None = None, parameter: bool = False) -> None:
        super().__init__()
        self._unit, self._parameter, self._angle = unit, parameter, False
        self._exact: tuple[str, float | None] = ("", None)
        self._path, self._flat = "", False
        self._owner: Callable[[], Any] = lambda: None
        self.setMinimumWidth(30)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)

    def allow_expressions(self, path: str, owner: Callable[[], Any], flat: bool) -> None:
        self._path, self._owner, self._flat = path, owner, flat

    def set_angle(self, angle: bool) -> None:
        """Whether it shows degrees. Its value is in radians all the same."""
        untyped = self.text() == self._exact[0]
        if angle != self._angle:
            self._angle = angle
            if untyped:
                self.set_value(self._exact[1])

    def value(self) -> float | None:
        if self.text() == self._exact[0]:
            return self._exact[1]
        if (expression := self.expression()) is not None:
            return expressions.binding(expression, self._path, self._owner(), self._flat).value
        text = self.text()
        return _parsed(text, self._unit, self._parameter, self._angle) if text.strip() else None

    def set_value(self, value: float | None) -> None:
        shown = math.degrees(value) if value and self._angle else value
        self._exact = ("" if shown is None else spell_number(shown, self._unit), value)
        self.setText(self._exact[0])
        self.setCursorPosition(0)

    def expression(self) -> str | None:
        text = typed_expression(self.text())
        if text is not None and not self._path:
            template = translatable("a list takes only numbers, not the expression '{text}'")
            raise NumberError(template, text)
        return f"({text}) * (1 deg)" if text and self._is_bare_angle(text) else text

    def set_expression(self, stored: str) -> None:
        text = expressions.as_angle(stored)
        if self._unit_of(text) != FreeCAD.Units.Angle:
            text = f"({stored}) * (1 rad)" if self._is_bare_angle(stored) else stored
        self.setText(f"={text}")
        self.setCursorPosition(0)

    def _is_bare_angle(self, text: str) -> bool:
        plain = self._angle and not means_radians(text)
        return plain and self._unit_of(text) == FreeCAD.Units.Unit()

    def _unit_of(self, expression: str) -> Any:
        try:
            return expressions.quantity_of(expression, self._path, self._owner()).Unit
        except ExplainedError:
            return FreeCAD.Units.Length


def _parsed(text: str, *how: Any) -> float:
    try:
        return parse_number(text, *how)
    except NumberError as error:
        raise NumberError(error.args[0], text.strip()) from None


def _tool_button(icon: str, tip: str) -> Any:
    button = QtWidgets.QToolButton()
    button.setIcon(QtGui.QIcon(icon_path(icon)))
    button.setToolTip(tooltip(tip))
    button.setAccessibleName(tip)
    button.setAutoRaise(True)
    return button


class Input(QtWidgets.QWidget):
    changed = Signal()
    wide = False
    """Whether it needs the panel's whole width, with its label above it."""
    pick_button: Any = None
    """Checked while clicks in the 3D view go to this input."""

    def __init__(self, column: bool = False) -> None:
        super().__init__()
        self.box = QtWidgets.QVBoxLayout(self) if column else QtWidgets.QHBoxLayout(self)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.box.setSpacing(2)
        self.buttons: list[Any] = []
        """They go beside the label."""

    def _add_edit(self, edit: Any, hint: str = "") -> Any:
        edit.setPlaceholderText(hint)
        edit.textChanged.connect(lambda _: self.changed.emit())
        self.box.addWidget(edit, 1)
        return edit

    def _add_button(self, icon: str, tip: str, action: Callable[[], None]) -> Any:
        button = _tool_button(icon, tip)
        button.clicked.connect(lambda *_: action())
        self.buttons.append(button)
        return button

    def _add_pick_button(self, tip: str) -> None:
        """Some themes draw a checked button like any other, so its icon changes too."""
        self.pick_button = _tool_button("EdgeBench_Pick", tip)
        self.pick_button.setCheckable(True)
        icons = [QtGui.QIcon(icon_path(name)) for name in ("EdgeBench_Pick", "EdgeBench_Picking")]
        self.pick_button.toggled.connect(lambda on: self.pick_button.setIcon(icons[on]))
        self.buttons.append(self.pick_button)

    def value(self) -> Any:
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError


class NumberInput(Input):
    def __init__(self, unit: LengthUnit | None, parameter: bool, hint: str) -> None:
        super().__init__()
        self.edit = self._add_edit(NumberEdit(unit, parameter), hint)

    def value(self) -> float | None:
        return self.edit.value()

    def set_value(self, value: float | None) -> None:
        self.edit.set_value(value)


class NumbersInput(Input):
    wide = True

    def __init__(self, hint: str) -> None:
        super().__init__()
        self.edit = self._add_edit(NumberEdit(), hint)
        self._exact: tuple[str, list[float] | None] = ("", None)

    def value(self) -> list[float] | None:
        if self.edit.text() == self._exact[0]:
            return self._exact[1]
        return [_parsed(word) for word in split_numbers(self.edit.text())] or None

    def set_value(self, value: Sequence[float] | None) -> None:
        self._exact = " ".join(map(spell_number, value or ())), list(value) if value else None
        self.edit.setText(self._exact[0])


class IntegerInput(Input):
    def __init__(self, least: int, most: int) -> None:
        super().__init__()
        self.spin = QtWidgets.QSpinBox()
        self.spin.setRange(least, most)
        self.spin.valueChanged.connect(lambda _: self.changed.emit())
        self.box.addWidget(self.spin)

    def value(self) -> int:
        return self.spin.value()

    def set_value(self, value: int) -> None:
        self.spin.setValue(value)


class FlagInput(Input):
    def __init__(self) -> None:
        super().__init__()
        self.check = QtWidgets.QCheckBox()
        self.check.toggled.connect(lambda _: self.changed.emit())
        self.box.addWidget(self.check)

    def value(self) -> bool:
        return self.check.isChecked()

    def set_value(self, value: bool) -> None:
        self.check.setChecked(bool(value))


class PointInput(Input):
    """Coordinates named by `axes`, such as "xyz". With none typed, its value is None."""

    wide = True

    def __init__(
        self, axes: str, unit: LengthUnit | None, pickable: bool = False, clearable: bool = False
    ) -> None:
        super().__init__()
        self.edits = [self._add_edit(NumberEdit(unit), axis) for axis in axes]
        for axis, edit in zip(axes, self.edits, strict=True):
            edit.setAccessibleName(axis)
        if clearable:
            self.clear_button = self._add_button(
                "EdgeBench_Remove", tr("Leave this out"), lambda: self.set_value(None)
            )
        if pickable:
            self._add_pick_button(tr("Pick it in the 3D view"))

    def value(self) -> tuple[float, ...] | None:
        coordinates = tuple(edit.value() for edit in self.edits)
        if None not in coordinates:
            return coordinates
        if any(number is not None for number in coordinates):
            missing = self.edits[coordinates.index(None)].placeholderText()
            raise NumberError(translatable("the {text} coordinate is missing"), missing)
        return None

    def set_value(self, value: Sequence[float] | None) -> None:
        for axis, edit in enumerate(self.edits):
            edit.set_value(None if value is None else value[axis])


class PointsInput(Input):
    """A row for each point. Rows that are empty do not count."""

    wide = True

    def __init__(self, axes: str, unit: LengthUnit | None) -> None:
        super().__init__(column=True)
        self._axes, self._unit = axes, unit
        self.rows: list[PointInput] = []
        self.add_button = self._add_button("EdgeBench_Add", tr("Add a point"), self._add_empty)
        self._add_pick_button(tr("Pick points in the 3D view, one after another"))

    def add(self, point: Sequence[float] | None) -> PointInput:
        row = PointInput(self._axes, self._unit)
        row.set_value(point)
        row.remove_button = _tool_button("EdgeBench_Remove", tr("Remove this point"))
        row.remove_button.setFocusPolicy(Qt.ClickFocus)
        row.remove_button.clicked.connect(lambda *_: self._remove(row))
        row.box.addWidget(row.remove_button)
        row.changed.connect(self.changed)
        self.rows.append(row)
        self.box.addWidget(row)
        self.changed.emit()
        return row

    def _add_empty(self) -> None:
        self.add(None).edits[0].setFocus()

    def _remove(self, row: PointInput) -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self.changed.emit()

    def value(self) -> list[tuple[float, ...]]:
        return [point for row in self.rows if (point := row.value())]

    def set_value(self, value: Sequence[Sequence[float]] | None) -> None:
        for row in self.rows[:]:
            self._remove(row)
        for point in value or ():
            self.add(point)


class LinkInput(Input):
    """An edge or face of the document. It holds names only, so it outlives the object."""

    wide = True

    def __init__(self, hint: str) -> None:
        super().__init__()
        self.edit = self._add_edit(QtWidgets.QLineEdit(), hint)
        self.edit.setReadOnly(True)
        self._add_pick_button(tr("Pick it in the 3D view"))
        self._target: Target | None = None

    def value(self) -> tuple[Any, str] | None:
        target = self._target
        if target is None or target.object is None:
            return None
        return target.root_object, target.path + target.elements[0]

    def set_value(self, value: tuple[Any, str] | None) -> None:
        self._target = None
        if value:
            path, dot, element = value[1].rpartition(".")
            self._target = replace(Target.of(value[0], path + dot), elements=(element,))
        self.follow_document()

    def follow_document(self) -> None:
        """Shows the object's present label; nothing while it is deleted, which may be undone."""
        target = self._target
        names = (target.label, *target.elements) if target and self.value() else ()
        before, text = self.edit.text(), " · ".join(filter(None, names))
        self.edit.setText(text)
        if text == before:  # Another object may have the same label.
            self.changed.emit()
