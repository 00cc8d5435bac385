"""The deviation along one edge, a line for each face, against the tolerance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from kernel.arrays import Floats

from ....host.drawing.edge_details import Profile
from ....reports.wording import ticks
from ...qt import Qt, QtCore, QtWidgets, tooltip
from ...translation import tr
from ...units import format_length, format_number, length_unit
from ...widgets.colours import faded, ink, series_colour
from ...widgets.symbols import painting, pen, polygon

_HEADROOM = 1.15


class DeviationPlot(QtWidgets.QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.profiles: Sequence[Profile] = ()
        self.tolerance, self._alarm = 0.0, ""
        self._frame = QtCore.QRectF()
        self.setAccessibleName(tr("Plot of the deviation along the edge"))
        self.setMinimumHeight(6 * self.fontMetrics().height())
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Expanding)

    def plot(self, profiles: Sequence[Profile], tolerance: float, alarm: str) -> None:
        """`alarm` is the colour of all that is above the tolerance."""
        self.profiles, self.tolerance, self._alarm = profiles, tolerance, alarm
        if profiles:
            self._low = min(float(profile.parameters[0]) for profile in profiles)
            self._high = max(float(profile.parameters[-1]) for profile in profiles)
            peak = max(float(profile.distances.max()) for profile in profiles)
            self._top = _HEADROOM * max(tolerance, peak)
        self.update()

    def _x(self, parameter: Any) -> Any:
        share = (parameter - self._low) / (self._high - self._low or 1.0)
        return self._frame.left() + share * self._frame.width()

    def _y(self, distance: Any) -> Any:
        return self._frame.bottom() - distance / self._top * self._frame.height()

    def paintEvent(self, event: Any) -> None:
        if not self.profiles:
            return
        with painting(self) as painter:
            font = painter.font()
            font.setPointSizeF(0.9 * self.fontInfo().pointSizeF())
            painter.setFont(font)
            self._paint_axes(painter)
            self._paint_tolerance(painter)
            for number, profile in reversed(list(enumerate(self.profiles))):
                self._paint_profile(painter, number, profile.parameters, profile.distances)

    def _paint_axes(self, painter: Any) -> None:
        metrics, unit = painter.fontMetrics(), length_unit()
        line = metrics.height()
        levels = ticks(0, self._top / unit.millimetres, max(3, self.height() // (2 * line)))
        left = max(metrics.horizontalAdvance(text) for _, text in levels) + 5
        self._frame = frame = QtCore.QRectF(self.rect()).adjusted(left, line + 3, -4, -line - 3)
        painter.setPen(ink(self, 0.8))
        title = tr("Deviation ({unit}) along the edge").format(unit=unit.symbol)
        painter.drawText(QtCore.QPointF(0, metrics.ascent()), title)
        for level, text in levels:
            y = round(self._y(level * unit.millimetres)) + 0.5
            painter.setPen(pen(ink(self, 0.12 if level else 0.5)))
            painter.drawLine(QtCore.QLineF(frame.left(), y, frame.right(), y))
            painter.setPen(ink(self, 0.8))
            box = QtCore.QRectF(0, y - line / 2, left - 4, line)
            painter.drawText(box, Qt.AlignRight, text)
        reached = -math.inf
        for at, text in ticks(self._low, self._high, max(3, int(frame.width()) // 24)):
            x, width = self._x(at), metrics.horizontalAdvance(text)
            painter.drawLine(QtCore.QLineF(x, frame.bottom(), x, frame.bottom() + 3))
            start = min(x - width / 2, self.width() - width)
            if start > reached + 4:
                painter.drawText(QtCore.QPointF(start, self.height() - metrics.descent()), text)
                reached = start + width

    def _paint_tolerance(self, painter: Any) -> None:
        beyond, y = QtCore.QRectF(self._frame), self._y(self.tolerance)
        beyond.setBottom(y)
        painter.fillRect(beyond, faded(self._alarm, 0.1))
        painter.setPen(pen(self._alarm, 1.2, Qt.DashLine))
        painter.drawLine(beyond.bottomLeft(), beyond.bottomRight())

    def _paint_profile(self, painter: Any, number: int, t: Floats, distances: Floats) -> None:
        points = np.column_stack([self._x(t), self._y(distances)]).tolist()
        # Later lines are wider and lie below, so that equal lines all show.
        painter.setPen(pen(series_colour(number), 1.5 + 1.0 * min(number, 2)))
        painter.drawPolyline(polygon(points))
        if distances.max() > self.tolerance:
            painter.setBrush(faded(series_colour(number), 1.0))
            painter.drawEllipse(QtCore.QPointF(*points[distances.argmax()]), 2.5, 2.5)

    def reading(self, x: float) -> str:
        """The values under a pixel column, as text."""
        share = min(max((x - self._frame.left()) / self._frame.width(), 0.0), 1.0)
        at = self._low + share * (self._high - self._low)
        values = (
            f"{face}: {format_length(float(np.interp(at, parameters, distances)))}"
            for face, parameters, distances, *_ in self.profiles
        )
        return "\n".join([tr("Parameter {value}").format(value=format_number(at, 5)), *values])

    def event(self, event: Any) -> bool:
        if event.type() == QtCore.QEvent.ToolTip and self.profiles and self._frame.isValid():
            self.setToolTip(tooltip(self.reading(event.pos().x())))
        return bool(super().event(event))
