"""Shaded faces and name tags for an overlay, and the hiding of objects that it stands in for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from pivy import coin

from kernel.arrays import Floats, Indices

from ..qt import Qt, QtCore, QtGui, QtWidgets
from ..widgets.symbols import painting, pen
from .overlay import Colour, coordinates, group, material

_TAG_LIFT = 14
"""In pixels, from the place to the tag above it."""


def placed(frame: Floats) -> Any:
    """A node that moves those after it by a matrix of shape (4, 4)."""
    node = coin.SoMatrixTransform()
    node.matrix.setValue(coin.SbMatrix(*frame.T.ravel().tolist()))
    return node


def surface(
    points: Floats, triangles: Indices, colour: Colour, transparency: float = 0.0, glow: float = 0.0
) -> Any:
    """Triangles that share points are shaded as one smooth face.

    `glow` is the share of the colour that shows even where no light falls.
    """
    if not len(triangles):
        return group()
    hints, faces, glass = coin.SoShapeHints(), coin.SoIndexedFaceSet(), coin.SoTransparencyType()
    hints.creaseAngle, hints.vertexOrdering = 1.0, coin.SoShapeHints.COUNTERCLOCKWISE
    glass.value = coin.SoTransparencyType.BLEND
    corners = np.pad(triangles, ((0, 0), (0, 1)), constant_values=-1).ravel().tolist()
    faces.coordIndex.setValues(0, len(corners), corners)
    paint = material(colour, transparency)
    paint.diffuseColor.setValue(*((1 - glow) * share for share in colour))
    paint.emissiveColor.setValue(*(glow * share for share in colour))
    return group(glass, hints, paint, coordinates(points), faces)


def name_tag(text: str, point: Floats, colour: str) -> Any:
    """A name on a coloured tag that points at a place. It keeps its size, and shows through all."""
    font = QtWidgets.QApplication.font()
    font.setBold(True)
    box = QtCore.QRectF(QtGui.QFontMetrics(font).boundingRect(text)).adjusted(0, 0, 12, 4)
    box.moveTo(1, 1)
    width, height = int(box.width()) + 2, int(box.height()) + 2 + _TAG_LIFT
    picture = QtGui.QImage(width, height, QtGui.QImage.Format_RGBA8888)
    picture.fill(Qt.transparent)
    with painting(picture) as painter:
        painter.setPen(pen("#202020", 1.5))
        painter.drawLine(QtCore.QPointF(width / 2, box.bottom()), QtCore.QPointF(width / 2, height))
        painter.setBrush(QtGui.QColor(colour))
        painter.setPen(pen("#202020"))
        painter.drawRoundedRect(box, 4, 4)
        painter.setFont(font)
        painter.setPen(
            pen("#202020" if QtGui.qGray(QtGui.QColor(colour).rgb()) > 140 else "#ffffff")
        )
        painter.drawText(box, Qt.AlignCenter, text)
    rows = np.frombuffer(picture.constBits(), np.uint8).reshape(height, -1)[::-1]
    place, image = coin.SoTranslation(), coin.SoImage()
    place.translation.setValue(*point.tolist())
    image.image.setValue(coin.SbVec2s(width, height), 4, rows.tobytes())
    image.horAlignment, image.vertAlignment = coin.SoImage.CENTER, coin.SoImage.BOTTOM
    glass = coin.SoTransparencyType()
    glass.value = coin.SoTransparencyType.BLEND
    return group(glass, place, image, on_top=True)


class Veil:
    """Keeps objects from being drawn. They can still be picked, and their Visibility stays."""

    def __init__(self) -> None:
        self._covered: list[tuple[Any, Any]] = []

    def cover(self, objects: Iterable[Any]) -> None:
        """In place of those that it covered before."""
        self.lift()
        for obj in dict.fromkeys(objects):
            if obj.ViewObject and obj.Visibility:
                root, style = obj.ViewObject.RootNode, coin.SoDrawStyle()
                root.ref()  # The object may be deleted first.
                style.style = coin.SoDrawStyle.INVISIBLE
                style.setOverride(True)
                root.insertChild(style, 0)
                self._covered.append((root, style))

    def lift(self) -> None:
        for root, style in self._covered:
            style.style.setIgnored(True)  # A Link may have taken the node into its own scene.
            style.setOverride(False)
            if root.findChild(style) >= 0:
                root.removeChild(style)
            root.unref()
        self._covered = []
