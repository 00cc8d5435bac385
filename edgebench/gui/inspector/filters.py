"""Counts that filter the table when they are clicked."""

from __future__ import annotations

from typing import Any

from ..qt import Qt, QtCore, QtGui, QtWidgets, Signal
from ..results.listing import SEVERITIES, Listing
from ..translation import tr, translatable
from ..widgets.colours import Colours, faded, ink
from ..widgets.glossary import explain
from ..widgets.layouts import Flow
from ..widgets.symbols import painting, pen, symbol

_TEXTS = {
    "all": (translatable("{n} edge"), translatable("{n} edges")),
    "selected": (translatable("{n} selected"),) * 2,
    "error": (translatable("{n} error"), translatable("{n} errors")),
    "warning": (translatable("{n} warning"), translatable("{n} warnings")),
    "note": (translatable("{n} note"), translatable("{n} notes")),
    "seam": (translatable("{n} seam"), translatable("{n} seams")),
    "degenerated": (translatable("{n} degenerated"),) * 2,
    "free": (translatable("{n} free"),) * 2,
    "floating": (translatable("{n} floating"),) * 2,
    "non-manifold": (translatable("{n} non-manifold"),) * 2,
}
_PADDING, _ICON = 7, 12


class Chip(QtWidgets.QRadioButton):
    """A radio button, for the sake of the keyboard and screen readers, painted as a pill."""

    def sizeHint(self) -> Any:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self.text()) + 2 * _PADDING + self._indent()
        return QtCore.QSize(width, metrics.height() + 6)

    def _indent(self) -> int:
        return 0 if self.icon().isNull() else _ICON + 2

    def hitButton(self, position: Any) -> bool:
        return bool(self.rect().contains(position))

    def paintEvent(self, event: Any) -> None:
        box = QtCore.QRectF(self.rect()).adjusted(1, 1, -1, -1)
        accent = self.palette().color(QtGui.QPalette.Highlight)
        if abs(accent.lightnessF() - ink(self).lightnessF()) > 0.8:  # lost on the background
            accent = ink(self)
        with painting(self) as painter:
            if self.isChecked():
                painter.setBrush(faded(accent, 0.3))
                painter.setPen(pen(accent, 2.0 if self.hasFocus() else 1.2))
            else:
                painter.setBrush(ink(self, 0.14 if self.underMouse() else 0.05))
                painter.setPen(pen(ink(self, 0.8 if self.hasFocus() else 0.25)))
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            self.icon().paint(painter, _PADDING - 2, (self.height() - _ICON) // 2, _ICON, _ICON)
            painter.setPen(ink(self))
            painter.drawText(box.adjusted(self._indent(), 0, 0, 0), Qt.AlignCenter, self.text())


class Chips(Flow):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(gap=2)
        self.chips = {mask: Chip(self) for mask in _TEXTS}
        self.current = "all"
        """The name of the listing's mask."""
        for mask, chip in self.chips.items():
            chip.setToolTip(explain(mask))
            chip.setCursor(Qt.PointingHandCursor)
            chip.setAttribute(Qt.WA_Hover)
            chip.hide()
            chip.clicked.connect(self._clicked)

    def count(self, listing: Listing, colours: Colours) -> None:
        """Shows the counts that are not 0. If the current one has become 0, all are listed."""
        counts = {mask: listing.count(mask) for mask in _TEXTS}
        for mask, chip in self.chips.items():
            chip.setText(tr(_TEXTS[mask][counts[mask] != 1]).format(n=f"{counts[mask]:,}"))
            if mask in SEVERITIES:
                chip.setIcon(symbol(mask, colours[mask]))
        self.hold([chip for mask, chip in self.chips.items() if counts[mask]])
        self.set_current(self.current if counts[self.current] else "all")

    def set_current(self, mask: str) -> None:
        self.current = mask
        self.chips[mask].setChecked(True)

    def _clicked(self) -> None:
        mask = next(mask for mask, chip in self.chips.items() if chip.isChecked())
        self.set_current("all" if mask == self.current else mask)
        self.changed.emit()
