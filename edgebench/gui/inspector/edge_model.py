"""A listing as a Qt model. It sorts and filters on arrays, as a proxy would ask for every cell."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from kernel.arrays import Indices, Mask

from ...reports.wording import ratio_figure
from ..qt import Qt, QtCore, QtGui, tooltip
from ..results.listing import SEVERITIES, Listing, kind_words
from ..translation import tr, translatable
from ..units import LengthUnit, format_length
from ..widgets.colours import Colours, default_colours, faded
from ..widgets.glossary import explain, word
from ..widgets.symbols import symbol


class Column(NamedTuple):
    key: str
    title: str
    header: str
    sample: str
    """As wide as the widest text that must fit, where that is the same for every listing."""


NUMBER_SAMPLE = "0.000888"
COLUMNS = (
    Column("edge", translatable("Edge"), translatable("Edge"), ""),
    Column("object", translatable("Object"), translatable("Object"), "Cylinder"),
    Column(
        "tolerance", translatable("Tolerance"), translatable("Tolerance\n{unit}"), NUMBER_SAMPLE
    ),
    Column(
        "deviation", translatable("Deviation"), translatable("Deviation\n{unit}"), NUMBER_SAMPLE
    ),
    Column("same_parameter", translatable("SameParameter"), translatable("Same\nParam."), ""),
    Column("same_range", translatable("SameRange"), translatable("Same\nRange"), ""),
    Column("kind", translatable("Kind"), translatable("Kind"), ""),
    Column("ratio", translatable("Deviation / tolerance"), translatable("Times\ntolerance"), ""),
    Column("length", translatable("Length"), translatable("Length\n{unit}"), NUMBER_SAMPLE),
    Column("curve", translatable("Curve"), translatable("Curve"), "hyperbola"),
    Column("finding", translatable("Worst first"), translatable("Finding"), "Out of tolerance"),
)
KEYS = [column.key for column in COLUMNS]
NUMERIC = ("tolerance", "deviation", "ratio", "length")
FLAGS = ("same_parameter", "same_range")
WORST_FIRST = KEYS.index("finding")

_KINDS = ("seam", "degenerated", "free", "floating", "non-manifold")


def _alignment(key: str) -> int:
    across = Qt.AlignRight if key in NUMERIC else Qt.AlignHCenter if key in FLAGS else Qt.AlignLeft
    return int(across | Qt.AlignVCenter)


class EdgeModel(QtCore.QAbstractTableModel):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.listing, self.unit = Listing(), LengthUnit()
        self.colours: Colours = default_colours()
        self.rows: Indices = self.listing.worst_first
        """The listing's rows that are shown, from top to bottom."""
        self._shown: Mask = self.listing.masks["all"]
        self._column, self._descending = WORST_FIRST, True

    def show(self, listing: Listing, shown: Mask) -> None:
        self.beginResetModel()
        self.listing, self._shown = listing, shown
        rows = np.flatnonzero(shown)
        key = listing.sort_key(KEYS[self._column])[rows]
        self.rows = rows[np.argsort(-key if self._descending else key, kind="stable")]
        self.endResetModel()

    def sort(self, column: int, order: Any = Qt.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.DescendingOrder
        self.show(self.listing, self._shown)

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.rows)

    def columnCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Any, role: int = Qt.DisplayRole) -> Any:
        if orientation != Qt.Horizontal:
            return None
        column = COLUMNS[section]
        if role == Qt.DisplayRole:
            return tr(column.header).format(unit=self.unit.symbol)
        if role == Qt.TextAlignmentRole:
            return _alignment(column.key)
        return explain(column.key) if role == Qt.ToolTipRole else None

    def data(self, index: Any, role: int = Qt.DisplayRole) -> Any:
        row, key = int(self.rows[index.row()]), KEYS[index.column()]
        if role == Qt.DisplayRole:
            return self.text(row, key)
        if role == Qt.TextAlignmentRole:
            return _alignment(key)
        if role == Qt.DecorationRole and key == "edge":
            severity = SEVERITIES[self.listing.rank[row]]
            return symbol(severity, self.colours[severity])
        if role == Qt.BackgroundRole and key in ("deviation", "ratio"):
            leaves = self.listing.ratio[row] > 1 and self.listing.masks["error"][row]
            return QtGui.QBrush(faded(self.colours["error"], 0.2)) if leaves else None
        if role == Qt.BackgroundRole and key in FLAGS and not self.listing.masks[key][row]:
            severity = SEVERITIES[max(self.listing.rank[row], 1)]
            return QtGui.QBrush(faded(self.colours[severity], 0.2))
        return self._tooltip(row, key) if role == Qt.ToolTipRole else None

    def text(self, row: int, key: str) -> str:
        edge = self.listing.edges[row]
        if key in NUMERIC:
            value = float(getattr(self.listing, key)[row])
            if math.isnan(value):
                return "\N{EN DASH}"
            if key == "ratio":
                return ratio_figure(value)
            text = self.unit.number(value)
            return text if len(text) <= len(NUMBER_SAMPLE) else self.unit.number(value, 2)
        if key == "edge":
            return edge.name
        if key == "object":
            return self.listing.label(row)
        if key in FLAGS:
            return tr("yes") if getattr(edge, key) else tr("no")
        if key == "kind":
            return ", ".join(map(word, kind_words(edge)))
        if key == "curve":
            return word(edge.curve_kind or "")
        return ", ".join(dict.fromkeys(tr(finding.rule.title) for finding in edge.findings))

    def widest_text(self, key: str) -> str:
        """Lines, of which the widest is as wide as any cell of the column."""
        listing = self.listing
        if key == "kind":
            return "\n".join(word(kind) for kind in _KINDS if listing.masks[kind].any())
        if key == "ratio":  # Above 1e7 it has an exponent, and is shorter again.
            largest = np.nan_to_num(listing.ratio).max(initial=0.0)
            return ratio_figure(min(largest, 8_888_888))
        return COLUMNS[KEYS.index(key)].sample

    def _tooltip(self, row: int, key: str) -> str:
        edge = self.listing.edges[row]
        if key in FLAGS or (key == "kind" and kind_words(edge)):
            return explain(kind_words(edge)[0] if key == "kind" else key)
        messages = [finding.describe(format_length, tr) for finding in edge.findings[:4]]
        return tooltip("\n".join([f"{self.listing.label(row)}: {edge.name}", *messages]))
