"""Measurements of shapes."""

from .distribution import GlobalProperties
from .properties import linear_properties, point_properties, surface_properties, volume_properties
from .shared_edges import Regularity, regularities, regularity, store_regularity

__all__ = [
    "GlobalProperties",
    "Regularity",
    "linear_properties",
    "point_properties",
    "regularities",
    "regularity",
    "store_regularity",
    "surface_properties",
    "volume_properties",
]
