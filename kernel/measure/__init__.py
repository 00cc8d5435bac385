"""Measurements of shapes."""

from .bounding import bounding_box, oriented_bounding_box
from .boxes import BoundingBox, OrientedBox
from .distribution import GlobalProperties
from .properties import linear_properties, point_properties, surface_properties, volume_properties
from .shared_edges import Regularity, regularities, regularity, store_regularity

__all__ = [
    "BoundingBox",
    "GlobalProperties",
    "OrientedBox",
    "Regularity",
    "bounding_box",
    "linear_properties",
    "oriented_bounding_box",
    "point_properties",
    "regularities",
    "regularity",
    "store_regularity",
    "surface_properties",
    "volume_properties",
]
