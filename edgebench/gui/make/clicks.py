"""Clicks in a document's 3D views: on an element, or on empty space."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui

from ...host.edge_input.elements import Link, as_link
from ..qt import QtCore
from ..view3d.overlay import views

Point = tuple[float, ...]

_BUTTON_EVENT = "SoMouseButtonEvent"
_STEADY_PIXELS = 4
"""A press and release further apart than this are a drag of the view."""


class Clicks:
    """Calls `clicked(link, point)`. On empty space there is no link, and the point is on the plane
    that the camera looks at. Call `remove` when done.
    """

    def __init__(self, document_name: str, clicked: Callable[[Link | None, Point], None]) -> None:
        self._document_name, self._clicked = document_name, clicked
        self._pressed_at = (0, 0)
        self._callbacks = [
            (
                view,
                view.addEventCallback(_BUTTON_EVENT, lambda event, v=view: self._button(v, event)),
            )
            for view in views(document_name)
        ]
        FreeCADGui.Selection.addObserver(self, 0)  # 0: paths from the top object

    def remove(self) -> None:
        FreeCADGui.Selection.removeObserver(self)
        for view, callback in self._callbacks:
            with suppress(RuntimeError, ReferenceError):  # The view has closed.
                view.removeEventCallback(_BUTTON_EVENT, callback)
        self._callbacks = []

    def addSelection(self, document: str, name: str, subname: str, point: Point) -> None:
        if document == self._document_name:
            self._later(as_link((FreeCAD.getDocument(document).getObject(name), subname)), point)

    def _button(self, view: Any, event: dict[str, Any]) -> None:
        if event["Button"] != "BUTTON1":
            return
        x, y = event["Position"]
        if event["State"] == "DOWN":
            self._pressed_at = x, y
        elif math.dist((x, y), self._pressed_at) <= _STEADY_PIXELS and not view.getObjectInfo(
            (x, y)
        ):
            self._later(None, tuple(view.getPoint(x, y)))

    def _later(self, link: Link | None, point: Point) -> None:
        """FreeCAD is still handling the click, and must not have its selection changed under it."""
        QtCore.QTimer.singleShot(0, lambda: self._callbacks and self._clicked(link, tuple(point)))
