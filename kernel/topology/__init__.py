"""Shapes, their locations and their records."""

from .copying import copy
from .kinds import Orientation, ShapeFlag, ShapeType
from .location import Location
from .shape import Shape, ShapeMap
from .shapes import Compound, CompSolid, Edge, Face, Shell, Solid, Vertex, Wire

__all__ = [
    "CompSolid",
    "Compound",
    "Edge",
    "Face",
    "Location",
    "Orientation",
    "Shape",
    "ShapeFlag",
    "ShapeMap",
    "ShapeType",
    "Shell",
    "Solid",
    "Vertex",
    "Wire",
    "copy",
]
