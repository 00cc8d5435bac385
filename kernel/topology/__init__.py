"""Shapes, their records and locations (`TopoDS`), the builder, edits with a history,
and the tables of sub-shapes and coedges. `uv` has the borders of faces in u and v."""

from .builder import as_parameter
from .coedges import Coedges
from .copying import copy, empty_copy
from .history import History, sub_shape
from .kinds import Orientation, ShapeFlag, ShapeType
from .location import Location
from .representations import PcurveRepresentation
from .reshape import Reshape
from .shape import Shape, ShapeMap
from .shapes import Compound, CompSolid, Edge, Face, Shell, Solid, Vertex, Wire
from .uv.loops import Loops
from .uv.pcurves import Pcurves

__all__ = [
    "CompSolid",
    "Compound",
    "Edge",
    "Face",
    "History",
    "Location",
    "Orientation",
    "Reshape",
    "Shape",
    "ShapeFlag",
    "ShapeMap",
    "ShapeType",
    "Shell",
    "Solid",
    "Vertex",
    "Wire",
    "copy",
    "empty_copy",
    "sub_shape",
]
