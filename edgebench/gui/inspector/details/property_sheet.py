"""Named values under headings, each name explained by a tooltip."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...qt import Qt, QtWidgets, plain_label
from ...widgets.glossary import explain
from ...widgets.layouts import empty
from ...widgets.notices import bold


class Row(NamedTuple):
    term: str
    """In the glossary."""
    name: str
    value: str | None = None
    """None makes the name a heading."""


class PropertySheet(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.properties: list[Row] = []
        self._grid = QtWidgets.QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(8)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)

    def list_properties(self, properties: Iterable[Row]) -> None:
        self.properties = list(properties)
        empty(self._grid)
        for line, entry in enumerate(self.properties):
            name = plain_label(entry.name)
            labels = [name] if entry.value is None else [name, plain_label(entry.value)]
            for place, label in enumerate(labels):
                label.setToolTip(explain(entry.term))
                label.setAlignment(Qt.AlignTop)
                self._grid.addWidget(label, line, place, 1, 3 - len(labels))
            if entry.value is None:
                bold(name).setContentsMargins(0, 6 if line else 0, 0, 0)
            else:
                name.setWordWrap(False)
                name.setMinimumWidth(0)
