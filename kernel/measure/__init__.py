"""Measurements of shapes: bounding boxes (`bounds`), mass properties (`mass`),
distances, the angles between faces, and whether points and edges are in, on or out of a shape."""

from .bounds.bounding import bounding_box, oriented_bounding_box
from .bounds.boxes import BoundingBox, OrientedBox
from .crossings import Crossing, EdgePart, edge_crossings, edge_states, iso_curves
from .face_states import FaceClassifier, State
from .mass.global_properties import GlobalProperties
from .mass.properties import (
    face_properties,
    linear_properties,
    point_properties,
    surface_properties,
    volume_properties,
)
from .shape_distances import ShapeExtremum, extrema, farthest_points, nearest_points
from .shared_edges import Regularity, regularities, regularity, store_regularity
from .solid_states import SolidClassifier
from .states import point_state, point_states

__all__ = [
    "BoundingBox",
    "Crossing",
    "EdgePart",
    "FaceClassifier",
    "GlobalProperties",
    "OrientedBox",
    "Regularity",
    "ShapeExtremum",
    "SolidClassifier",
    "State",
    "bounding_box",
    "edge_crossings",
    "edge_states",
    "extrema",
    "face_properties",
    "farthest_points",
    "iso_curves",
    "linear_properties",
    "nearest_points",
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
