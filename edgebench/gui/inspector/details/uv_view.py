"""A face in the parameters of its surface, with one edge's pcurves marked."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from kernel import Edge
from kernel.arrays import Floats

from ....reports.face_outline import Outline, Stroke
from ...qt import Qt, QtCore, QtGui, QtWidgets
from ...translation import tr
from ...units import format_number
from ...widgets.colours import Colours, default_colours, ink
from ...widgets.glossary import explain
from ...widgets.symbols import painting, pen, polygon

_MARGIN = 8
_SHORTEST_WITH_ARROW = 22
"""In pixels."""


class UvView(QtWidgets.QLabel):
    """u and v are each scaled to fill the view: their units seldom compare."""

    def __init__(self) -> None:
        super().__init__()
        self.outline: Outline | None = None
        self.marked: list[Stroke] = []
        self._colour = ""
        self._colours: Colours = default_colours()
        self.setToolTip(explain("uv"))
        self.setAccessibleName(tr("The face in its surface's parameters"))
        self.setMinimumHeight(8 * self.fontMetrics().height())
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Expanding)

    def draw(self, outline: Outline, edge: Edge, colour: str, colours: Colours) -> None:
        self.outline, self._colour, self._colours = outline, colour, colours
        self.marked = [stroke for stroke in outline.strokes if stroke.edge.is_same(edge)]
        self.update()

    def erase(self) -> None:
        self.outline, self.marked = None, []
        self.update()

    def paintEvent(self, event: Any) -> None:
        outline = self.outline
        if outline is None or not outline.strokes:
            return
        with painting(self) as painter:
            frame = self._paint_axes(painter, outline)
            spans = np.where(outline.high > outline.low, outline.high - outline.low, 1.0)
            scale = np.array([frame.width(), -frame.height()]) / spans
            origin = np.array([frame.left(), frame.bottom()])

            def pixels(points: Floats) -> Floats:
                return origin + (points - outline.low) * scale

            region = QtGui.QPainterPath()
            for loop in outline.loops:
                region.addPolygon(polygon(pixels(loop).tolist()))
                region.closeSubpath()
            painter.fillPath(region, ink(self, 0.1))
            for stroke in outline.strokes:
                role = "degenerated" if stroke.edge.degenerated else "seam" if stroke.seam else ""
                colour = self._colours[role] if role else ink(self, 0.7)
                self._paint_stroke(painter, stroke, pixels(stroke.points), colour, 1.4)
            for stroke in self.marked:
                self._paint_stroke(painter, stroke, pixels(stroke.points), self._colour, 3.2)

    def _paint_axes(self, painter: Any, outline: Outline) -> Any:
        font = painter.font()
        font.setPointSizeF(0.8 * self.fontInfo().pointSizeF())
        painter.setFont(font)
        metrics = painter.fontMetrics()
        line = metrics.height()
        corners = np.array([outline.low, outline.high])
        corners[np.abs(corners) < 1e-5 * (outline.high - outline.low)] = 0  # noise
        u0, v0, u1, v1 = (format_number(number, 4) for number in corners.ravel().tolist())
        left = max(map(metrics.horizontalAdvance, (v0, v1))) + _MARGIN
        frame = QtCore.QRectF(self.rect()).adjusted(left, _MARGIN, -_MARGIN, -line - _MARGIN)
        below = QtCore.QRectF(frame.left(), self.height() - line, frame.width(), line)
        beside = QtCore.QRectF(0, frame.top() - 4, left - _MARGIN, frame.height() + 8)
        painter.setPen(ink(self, 0.8))
        for text, place in ((u0, Qt.AlignLeft), ("u", Qt.AlignHCenter), (u1, Qt.AlignRight)):
            painter.drawText(below, int(place), text)
        for text, place in ((v0, Qt.AlignBottom), ("v", Qt.AlignVCenter), (v1, Qt.AlignTop)):
            painter.drawText(beside, int(place | Qt.AlignRight), text)
        return frame

    def _paint_stroke(
        self, painter: Any, stroke: Stroke, points: Floats, colour: Any, width: float
    ) -> None:
        style = Qt.DotLine if stroke.edge.degenerated else Qt.SolidLine
        painter.setPen(pen(colour, width, style))
        painter.drawPolyline(polygon(points.tolist()))
        painter.setPen(Qt.NoPen)
        painter.setBrush(QtGui.QColor(colour))
        for end in points[[0, -1]].tolist():
            painter.drawEllipse(QtCore.QPointF(*end), width + 0.6, width + 0.6)
        steps = np.diff(points, axis=0)
        run = np.hypot(*steps.T).cumsum()
        if run[-1] >= _SHORTEST_WITH_ARROW:
            at = int(run.searchsorted(run[-1] / 2))
            heading = steps[at] / math.hypot(*steps[at])
            middle = points[at + 1] - heading * (run[at] - run[-1] / 2)
            along = heading * (3 + width)
            across = 0.75 * along[::-1] * (1, -1)
            corners = middle + along, middle - along + across, middle - along - across
            painter.drawPolygon(polygon(np.array(corners).tolist()))
