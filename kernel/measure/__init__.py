"""Measurements of shapes: bounding boxes (`bounds`), mass properties (`mass`),
the angles between faces, and whether a point is in, on or out of a shape."""

from .bounds.bounding import bounding_box, oriented_bounding_box
from .bounds.boxes import BoundingBox, OrientedBox
from .mass.global_properties import GlobalProperties
from .mass.properties import (
    linear_properties,
    point_properties,
    surface_properties,
    volume_properties,
)
from .shared_edges import Regularity, regularities, regularity, store_regularity
from .solid_states import SolidClassifier
from .states import EdgePart, State, edge_states, point_state, point_states

__all__ = [
    "BoundingBox",
    "EdgePart",
    "GlobalProperties",
    "OrientedBox",
    "Regularity",
    "SolidClassifier",
    "State",
    "bounding_box",
    "edge_states",
    "linear_properties",
    "oriented_bounding_box",
    "point_properties",
    "point_state",
    "point_states",
    "regularities",
    "regularity",
    "store_regularity",
    "surface_properties",
    "volume_properties",
]
