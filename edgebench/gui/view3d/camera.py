"""Bringing points into view."""

from __future__ import annotations

import math

import FreeCADGui
import numpy as np

from kernel.arrays import Floats

from .overlay import views

_MARGIN = 1.4
_SINGLE_PRECISION = 1e-5
"""The view's numbers cannot show less than this share of the distance from the origin."""


def zoom_to(document_name: str, points: Floats, radius_of_a_point: float) -> None:
    """Centres the document's 3D view on points of shape (n, 3), looking the same way as before."""
    found, active = views(document_name), FreeCADGui.getDocument(document_name).ActiveView
    if not found or not len(points):
        return
    view = active if hasattr(active, "getCameraNode") else found[0]
    low, high = points.min(axis=0), points.max(axis=0)
    centre = (low + high) / 2
    radius = math.dist(low, high) / 2 or radius_of_a_point
    radius = _MARGIN * max(radius, _SINGLE_PRECISION * math.hypot(*centre))
    camera = view.getCameraNode()
    if view.getCameraType() == "Orthographic":
        camera.height.setValue(2 * radius)
        distance = max(camera.focalDistance.getValue(), 2 * radius)
    else:
        distance = radius / math.sin(camera.heightAngle.getValue() / 2)
    camera.focalDistance.setValue(distance)
    camera.position.setValue(*(centre - distance * np.array(view.getViewDirection())).tolist())
