"""Small pictures, painted in the colours chosen. Each severity has a shape of its own too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from ..qt import Qt, QtCore, QtGui

SIZE = 16
_OVERSAMPLING = 3
"""Keeps them sharp on dense screens."""

_STROKES: dict[str, list[list[tuple[float, float]]]] = {
    "error": [[(5.5, 5.5), (10.5, 10.5)], [(10.5, 5.5), (5.5, 10.5)]],
    "warning": [[(8, 6), (8, 9.3)], [(8, 12), (8, 12.1)]],
    "note": [[(8, 7.6), (8, 11.3)], [(8, 4.8), (8, 4.9)]],
    "sound": [[(4.8, 8.3), (7.1, 10.6), (11.2, 5.8)]],
    "pending": [[(8, 4.5), (8, 8), (10.5, 9.5)]],
    "unknown": [[(6, 5.8), (7, 4.5), (9, 4.5), (10, 6), (8, 8.5)], [(8, 11.5), (8, 11.6)]],
    "stopped": [[(4.8, 8), (11.2, 8)]],
}


def polygon(points: Iterable[Any]) -> Any:
    return QtGui.QPolygonF([QtCore.QPointF(x, y) for x, y in points])


def pen(colour: Any, width: float = 1.0, style: Any = Qt.SolidLine) -> Any:
    return QtGui.QPen(QtGui.QBrush(QtGui.QColor(colour)), width, style, Qt.RoundCap, Qt.RoundJoin)


@contextmanager
def painting(device: Any) -> Iterator[Any]:
    painter = QtGui.QPainter(device)
    try:
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        yield painter
    finally:
        painter.end()


@lru_cache(maxsize=256)
def symbol(shape: str, colour: str) -> Any:
    """A QIcon. `shape` is a key of `_STROKES`, "line", "dashes", "dot", "square" or "diamond"."""
    pixmap = QtGui.QPixmap(SIZE * _OVERSAMPLING, SIZE * _OVERSAMPLING)
    pixmap.fill(Qt.transparent)
    fill = QtGui.QColor(colour)
    with painting(pixmap) as painter:
        painter.scale(_OVERSAMPLING, _OVERSAMPLING)
        painter.setBrush(fill)
        painter.setPen(pen(fill if shape in _STROKES else "#808080", 0.8))
        if shape == "warning":
            painter.drawPolygon(polygon([(8, 1.6), (15, 14), (1, 14)]))
        elif shape == "note":
            painter.drawRoundedRect(QtCore.QRectF(2, 2, 12, 12), 3, 3)
        elif shape == "line":
            painter.drawRoundedRect(QtCore.QRectF(1, 5.5, 14, 5), 2, 2)
        elif shape == "dashes":
            painter.setPen(pen(fill, 1.8, Qt.DashLine))
            painter.drawLine(1, 8, 16, 8)
        elif shape == "square":
            painter.setPen(pen("#ffffff", 1.5))
            painter.drawRect(QtCore.QRectF(4, 4, 8, 8))
            painter.setBrush(Qt.NoBrush)
            painter.setPen(pen("#404040", 0.8))
            painter.drawRect(QtCore.QRectF(2.8, 2.8, 10.4, 10.4))
        elif shape == "diamond":
            painter.drawPolygon(polygon([(8, 2.5), (13.5, 8), (8, 13.5), (2.5, 8)]))
        else:
            radius = 4.5 if shape == "dot" else 6.5
            painter.drawEllipse(QtCore.QPointF(8, 8), radius, radius)
        painter.setPen(pen("#202020" if QtGui.qGray(fill.rgb()) > 160 else "#ffffff", 1.8))
        for stroke in _STROKES.get(shape, ()):
            painter.drawPolyline(polygon(stroke))
    icon = QtGui.QIcon(pixmap)
    icon.addPixmap(pixmap, QtGui.QIcon.Selected)  # or a chosen row would tint it
    return icon
