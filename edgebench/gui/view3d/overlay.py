"""Drawing in a document's 3D views. Nothing drawn can be picked, or is part of the document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCADGui
import numpy as np
from numpy.typing import ArrayLike
from pivy import coin

Colour = tuple[float, float, float]
"""Red, green and blue, from 0 to 1."""

NODE_NAME = "EdgeBenchOverlay"
_NEARER = 0.996


def views(document_name: str) -> list[Any]:
    """The document's 3D views; none once it has closed."""
    try:
        document = FreeCADGui.getDocument(document_name)
    except NameError:  # While a document closes, FreeCAD still lists it, but the GUI does not.
        return []
    return list(document.mdiViewsOfType("Gui::View3DInventor"))


def coordinates(points: ArrayLike) -> Any:
    node = coin.SoCoordinate3()
    rows = np.asarray(points, dtype=float).reshape(-1, 3).tolist()
    node.point.setNum(len(rows))
    if rows:
        node.point.setValues(0, len(rows), rows)
    return node


def material(colour: Colour, transparency: float = 0.0) -> Any:
    node = coin.SoMaterial()
    node.diffuseColor.setValue(*colour)
    node.transparency.setValue(transparency)
    return node


def group(*nodes: Any, on_top: bool = False) -> Any:
    """With `on_top`, the nodes show through the model."""
    parent = coin.SoAnnotation() if on_top else coin.SoSeparator()
    for node in nodes:
        parent.addChild(node)
    return parent


def unlit(line_width: float = 1.0) -> tuple[Any, Any]:
    """The nodes that give lines their width and their plain colour."""
    light, style = coin.SoLightModel(), coin.SoDrawStyle()
    light.model, style.lineWidth = coin.SoLightModel.BASE_COLOR, line_width
    return light, style


def nearer() -> Any:
    """Scales the depth of what follows, to win over the model's own edges and coarse facets."""
    depth = coin.SoDepthBuffer()
    depth.range.setValue(0.0, _NEARER)
    return depth


def lines(
    polylines: Sequence[ArrayLike], colour: Colour, width: float = 3.0, on_top: bool = False
) -> Any:
    """A node that draws polylines, each of shape (n, 3). `width` is in pixels."""
    drawn = [points for points in map(np.asarray, polylines) if len(points) > 1]
    if not drawn:
        return group()
    line_set = coin.SoLineSet()
    line_set.numVertices.setValues(0, len(drawn), [len(points) for points in drawn])
    points = coordinates(np.concatenate(drawn))
    depth = [] if on_top else [nearer()]  # That node would turn the depth test back on.
    return group(*depth, *unlit(width), material(colour), points, line_set, on_top=on_top)


def markers(
    points: ArrayLike, colour: Colour, symbol: str = "CIRCLE_FILLED", on_top: bool = True
) -> Any:
    """A node that marks points of shape (n, 3). `symbol` is Coin's, such as "DIAMOND_FILLED"."""
    marker_set = coin.SoMarkerSet()
    marker_set.markerIndex = getattr(coin.SoMarkerSet, f"{symbol}_9_9")
    return group(*unlit(), material(colour), coordinates(points), marker_set, on_top=on_top)


class Overlay:
    """Named layers of Coin nodes, in world coordinates. Call `remove` when done."""

    def __init__(self, document_name: str) -> None:
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        self.root = group(unpickable)
        self.root.setName(NODE_NAME)
        self.layers: dict[str, Any] = {}
        self._document_name = document_name
        for view in views(document_name):
            view.getSceneGraph().addChild(self.root)

    def show(self, layer: str, *nodes: Any) -> None:
        """Replaces what the layer draws. Layers are drawn in the order first shown."""
        if layer not in self.layers:
            self.layers[layer] = group()
            self.root.addChild(self.layers[layer])
        self.layers[layer].removeAllChildren()
        for node in nodes:
            self.layers[layer].addChild(node)

    def clear(self) -> None:
        for layer in self.layers:
            self.show(layer)

    def remove(self) -> None:
        for view in views(self._document_name):
            scene = view.getSceneGraph()
            if scene.findChild(self.root) >= 0:
                scene.removeChild(self.root)
