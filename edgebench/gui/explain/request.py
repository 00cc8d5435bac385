"""The fields for a fillet or chamfer that no feature makes yet."""

from __future__ import annotations

from typing import Any

import FreeCADGui

from ..qt import QtWidgets, Signal
from ..translation import tr, translatable
from ..widgets.layouts import Flow, column, row

_STYLES = {
    "fillet": translatable("Fillet"),
    "chamfer": translatable("Chamfer"),
    "second": translatable("Chamfer, two distances"),
    "angle": translatable("Chamfer, distance and angle"),
}


def _quantity(name: str, value: float, unit: str) -> Any:
    """FreeCAD's own field, which knows the user's units."""
    field = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
    field.setProperty("unit", unit)
    field.setProperty("minimum", 0.0)
    field.setProperty("rawValue", value)
    field.setAccessibleName(name)
    field.setToolTip(name)
    field.setMinimumWidth(60)
    return field


class RequestForm(QtWidgets.QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.style_box = QtWidgets.QComboBox()
        for key, title in _STYLES.items():
            self.style_box.addItem(tr(title), key)
        self.style_box.setMinimumWidth(60)
        self.fields = {
            "size": _quantity(tr("Radius or size"), 1.0, "mm"),
            "second": _quantity(tr("Second distance"), 1.0, "mm"),
            "angle": _quantity(tr("Angle"), 45.0, "deg"),
        }
        self.all_edges = QtWidgets.QCheckBox(tr("Use all edges"))
        self.flip = QtWidgets.QCheckBox(tr("Flip direction"))
        self._switches = Flow(gap=12)
        sizes = row(*((field, 1) for field in self.fields.values()))
        self.setLayout(column(self.style_box, sizes, self._switches))
        self.style_box.currentIndexChanged.connect(self._tell)
        for box in self.all_edges, self.flip:
            box.toggled.connect(self._tell)
        for field in self.fields.values():
            field.findChild(QtWidgets.QLineEdit).textChanged.connect(self._tell)
        self._tell()

    @property
    def settings(self) -> dict[str, Any]:
        """For `blend_of`, but for the edges."""
        style = self.style_box.currentData()
        values = {name: float(field.property("rawValue")) for name, field in self.fields.items()}
        found: dict[str, Any] = {"fillet" if style == "fillet" else "chamfer": values["size"]}
        if style in values:
            found |= {style: values[style], "flip": self.flip.isChecked()}
        return found | ({"all_edges": True} if self.all_edges.isChecked() else {})

    def _tell(self, *_: object) -> None:
        style = self.style_box.currentData()
        for name in "second", "angle":
            self.fields[name].setVisible(name == style)
        self._switches.hold([self.all_edges, self.flip][: 2 if style in self.fields else 1])
        self.changed.emit()
