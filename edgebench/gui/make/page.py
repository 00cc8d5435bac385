"""The fields of one kind of edge, in 3D or on a face."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from kernel.geometry import LARGEST_DEGREE
from kernel.make import ExplainedError

from ...host.edge_input.expressions import AXES, field_of
from ...host.edge_input.kinds import FIELDS, KINDS
from ...host.edge_input.recipes import is_optional
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..translation import tr
from ..units import LengthUnit
from . import inputs
from .numbers import NumberError
from .problem import ProblemBox

ROUND_KINDS = ("circle", "ellipse")
"""Of edges, and of the kernel's curves."""


class Rows(QtWidgets.QWidget):
    """Labelled inputs, with room for the problem box under each."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.inputs: dict[str, inputs.Input] = {}
        self._grid = QtWidgets.QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self.labels: dict[str, Any] = {}
        self._next_row = 0
        self._problem_rows: dict[str, int] = {}

    def add_across(self, widget: Any) -> None:
        self._grid.addWidget(widget, self._next_row, 0, 1, 2)
        self._next_row += 1

    def add_input(self, name: str, widget: inputs.Input, note: str = "") -> None:
        field = FIELDS[name]
        label = QtWidgets.QLabel(f"{tr(field.label)} ({note})" if note else tr(field.label))
        self.labels[name] = label
        for part in (label, widget):
            part.setToolTip(tooltip(tr(field.tip)))
        widget.setAccessibleName(tr(field.label))
        if widget.wide:
            header = QtWidgets.QWidget()
            line = QtWidgets.QHBoxLayout(header)
            line.setContentsMargins(0, 0, 0, 0)
            line.setSpacing(0)
            line.addWidget(label, 1)
            for button in widget.buttons:
                line.addWidget(button)
            self.add_across(header)
            self.add_across(widget)
        else:
            self._grid.addWidget(label, self._next_row, 0)
            self._grid.addWidget(widget, self._next_row, 1)
            self._next_row += 1
        self._problem_rows[name] = self._next_row
        self._next_row += 1
        self.inputs[name] = widget
        widget.changed.connect(self.changed)

    def place_problem(self, box: ProblemBox, name: str) -> None:
        self._grid.removeWidget(box)
        self._grid.addWidget(box, self._problem_rows[name], 0, 1, 2)

    def values(self) -> dict[str, Any]:
        """Raises an `ExplainedError` for the first field that cannot be read."""
        values = {}
        for name, widget in self.inputs.items():
            try:
                values[name] = widget.value()
            except NumberError as error:
                raise ExplainedError(error.args[0], name, {"text": error.args[1]}) from None
        return values

    def set_values(self, values: Mapping[str, Any]) -> None:
        """Of those that it has. It signals one change."""
        self.blockSignals(True)
        for name, value in values.items():
            if name in self.inputs:
                self.inputs[name].set_value(value)
        self.blockSignals(False)
        self.changed.emit()


class Page(Rows):
    """`untouched` holds the values that it began with. `owner()` evaluates expressions."""

    def __init__(
        self, kind: str, on_face: bool, unit: LengthUnit, owner: Callable[[], Any]
    ) -> None:
        super().__init__()
        self.edits: dict[str, inputs.NumberEdit] = {}
        """Those that take an expression, by their paths."""
        self.locked: set[str] = set()
        """The fields that have an expression which no edit can show."""
        self.in_degrees = False
        self.kind, self.on_face = kind, on_face
        self.untouched: dict[str, Any] = {}
        self.flat = KINDS[kind].curve_fields(on_face) if on_face else ()
        """The fields that are in the face's u and v."""
        for name in KINDS[kind].curve_fields(on_face):
            self._add_field(name, None if on_face else unit)
        if KINDS[kind].ends:
            self.add_across(_heading(tr("Ends (optional)")))
            for name in KINDS[kind].ends:
                self._add_field(name, unit)
        for path, edit in self.edits.items():
            edit.allow_expressions(path, owner, field_of(path) in self.flat)
        self.set_in_degrees(kind in ROUND_KINDS)

    def set_in_degrees(self, wanted: bool) -> None:
        """On a circle or an ellipse the parameters are angles."""
        if wanted == self.in_degrees:
            return
        self.in_degrees = wanted
        for name, label in (("first", tr("Start angle (°)")), ("last", tr("End angle (°)"))):
            self.labels[name].setText(label if wanted else tr(FIELDS[name].label))
            tip = tr("In degrees, unless it has pi or rad in it: 90, pi/2 and 1.5708 rad agree")
            for part in (self.labels[name], self.inputs[name]):
                part.setToolTip(tooltip(tip if wanted else tr(FIELDS[name].tip)))
            self.edits[name].set_angle(wanted)

    def expressions(self) -> dict[str, str]:
        return {path: text for path, edit in self.edits.items() if (text := edit.expression())}

    def set_expressions(self, expressions: Mapping[str, str]) -> None:
        for path, expression in expressions.items():
            if path in self.edits:
                self.edits[path].set_expression(expression)
            elif (name := field_of(path)) in self.inputs:
                self.locked.add(name)
                tip = tr("Set by the expression {text}. Change it in the property editor.")
                for part in (self.inputs[name], *self.inputs[name].buttons):
                    part.setEnabled(False)
                    part.setToolTip(tooltip(tip.format(text=expression)))
                self.labels[name].setText(f"{tr(FIELDS[name].label)} = {expression}")
                self.labels[name].setTextFormat(Qt.PlainText)
                self.labels[name].setWordWrap(True)

    def is_untouched(self, name: str | None = None) -> bool:
        """Whether all fields, or the one named, still hold what they began with."""
        try:
            values = self.values()
        except ExplainedError:
            return False
        return values[name] == self.untouched[name] if name else values == self.untouched

    def point_after(self, name: str) -> str | None:
        """Where a curve is given by its ends, its points are picked one after another."""
        later = KINDS[self.kind].fields if not KINDS[self.kind].ends else (name,)
        return next(iter(later[later.index(name) + 1 :]), None)

    def _add_field(self, name: str, unit: LengthUnit | None) -> None:
        form, optional = FIELDS[name].form, is_optional(self.kind, name)
        axes = "uv" if name in self.flat else "xyz"
        hint = tr("automatic") if optional else ""
        place = unit.symbol if unit else "u, v"
        widget: inputs.Input
        if form == "point":
            widget, note = inputs.PointInput(axes, unit, pickable=True, clearable=optional), place
        elif form == "points":
            widget, note = inputs.PointsInput(axes, unit), place
        elif form == "direction":
            widget, note = inputs.PointInput(axes, None), tr("optional") if optional else ""
        elif form == "length":
            widget, note = inputs.NumberInput(unit, False, hint), unit.symbol if unit else ""
        elif form == "parameter":
            widget, note = inputs.NumberInput(None, True, hint), ""
        elif form == "numbers":
            widget, note = inputs.NumbersInput(hint), ""
        elif form == "integer":
            widget, note = inputs.IntegerInput(1, LARGEST_DEGREE), ""
        elif form == "flag":
            widget, note = inputs.FlagInput(), ""
        else:
            widget, note = inputs.LinkInput(tr("No edge picked")), ""
        self.add_input(name, widget, note)
        if isinstance(widget, inputs.NumberInput):
            self.edits[name] = widget.edit
        elif isinstance(widget, inputs.PointInput):
            self.edits |= {f"{name}.{AXES[n]}": edit for n, edit in enumerate(widget.edits)}


def _heading(text: str) -> Any:
    label = plain_label(text)
    label.setStyleSheet("font-weight: bold; margin-top: 8px")
    label.setIndent(0)
    return label
