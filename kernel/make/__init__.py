"""Making edges, wires, faces, shells, solids and primitives (`BRepBuilderAPI`, `BRepPrimAPI`).
`construct` makes curves and surfaces from points and axes (`gce`, `GC`)."""

from ..topology import builder
from . import construct
from .edges.bottom_up import set_curve, set_pcurve, set_tolerance
from .edges.curve_from_pcurve import add_curve
from .edges.make_edge import make_edge
from .edges.rebuilding import RebuiltEdge, rebuild_edges
from .errors import (
    ConstructionCode,
    ConstructionError,
    ExplainedError,
    MakeEdgeCode,
    MakeEdgeError,
    Remedy,
)
from .faces import make_face
from .primitives import make_box, make_cone, make_cylinder, make_sphere, make_torus
from .solids import make_shell, make_solid, side_faces
from .transforming import transformed
from .wires import is_reversed, make_wire, ordered_edges
from .wording import translatable

__all__ = [
    "ConstructionCode",
    "ConstructionError",
    "MakeEdgeCode",
    "MakeEdgeError",
    "RebuiltEdge",
    "add_curve",
    "builder",
    "construct",
    "is_reversed",
    "make_box",
    "make_cone",
    "make_cylinder",
    "make_edge",
    "make_face",
    "make_shell",
    "make_solid",
    "make_sphere",
    "make_torus",
    "make_wire",
    "ordered_edges",
    "rebuild_edges",
    "set_curve",
    "set_pcurve",
    "set_tolerance",
    "side_faces",
    "transformed",
]
