"""The five primitive solids (`BRepPrimAPI`). Their pcurves come from `make_face`."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ..arrays import as_number
from ..errors import GeometryError
from ..geometry import Circle, Cone, Cylinder, Frame, Line, Plane, Sphere, Torus
from ..geometry.curves.conics import as_frame
from ..precision import CONFUSION, TAU, millimetres
from ..topology import Edge, Face, ShapeFlag, Solid, Vertex, Wire
from .edges.bottom_up import set_curve
from .edges.make_edge import make_edge
from .faces import unchecked_face
from .solids import make_shell
from .wires import make_wire


def make_box(length: float, width: float, height: float, frame: Frame | None = None) -> Solid:
    """A box from the frame's origin along its x, y and z axes.

    >>> box = make_box(1, 2, 3)
    >>> len(box.faces), len(box.wires), len(box.edges), len(box.vertices)
    (6, 6, 12, 8)
    """
    frame = as_frame(frame or Frame(), 3)
    sizes = np.array([_size(length, "length"), _size(width, "width"), _size(height, "height")])
    axes = np.array([frame.x_axis, frame.y_axis, frame.normal])
    corners = {
        corner: Vertex(frame.origin + corner * sizes @ axes)
        for corner in itertools.product((0, 1), repeat=3)
    }
    edges = {
        (one, other): make_edge(start=corners[one], end=corners[other])
        for one, other in itertools.combinations(corners, 2)
        if math.dist(one, other) == 1
    }
    faces = []
    for axis, side in itertools.product(range(3), (0, 1)):
        around = [edge for ends, edge in edges.items() if ends[0][axis] == ends[1][axis] == side]
        outward = axes[axis] if side else 0.0 - axes[axis]
        plane = Plane(Frame(around[0].vertices[0].point, outward, axes[(axis + 1) % 3]))
        faces.append(unchecked_face(make_wire(around), plane))
    return Solid([make_shell(faces)])


def make_cylinder(radius: float, height: float, frame: Frame | None = None) -> Solid:
    """A cylinder that stands on the frame's x-y plane, with its seam towards x."""
    radius = _size(radius, "radius")
    return _frustum(Cylinder(_upright(frame), radius), radius, radius, _size(height, "height"))


def make_cone(
    bottom_radius: float, top_radius: float, height: float, frame: Frame | None = None
) -> Solid:
    """A cone that stands on the frame's x-y plane. A radius of 0 is an apex."""
    bottom = 0.0 if bottom_radius == 0 else _size(bottom_radius, "bottom radius")
    top = 0.0 if top_radius == 0 else _size(top_radius, "top radius")
    if abs(top - bottom) <= CONFUSION:
        raise GeometryError(f"both radii are {millimetres(bottom, 6)}; use make_cylinder for that")
    height = _size(height, "height")
    surface = Cone(_upright(frame), bottom, math.atan2(top - bottom, height))
    return _frustum(surface, bottom, top, height)


def make_sphere(radius: float, frame: Frame | None = None) -> Solid:
    """A sphere round the frame's origin: one face, one seam and a degenerated edge at each pole."""
    frame = _upright(frame)
    surface = Sphere(frame, _size(radius, "radius"))
    south, north = (Vertex(surface.value(TAU, v)) for v in surface.domain[1])
    seam = Edge(south, north)
    seam.record.children = seam.record.children[::-1]  # Vertex1 is the north pole, as in FreeCAD.
    meridian = Circle(Frame(frame.origin, -frame.y_axis, frame.x_axis), surface.radius)
    set_curve(seam, meridian, 0.75 * TAU, 1.25 * TAU)
    wire = _closed_wire(Edge(north, north).reversed(), seam, Edge(south, south), seam.reversed())
    return Solid([make_shell([unchecked_face(wire, surface)])])


def make_torus(major_radius: float, minor_radius: float, frame: Frame | None = None) -> Solid:
    """A ring round the frame's z axis: one face and two seams."""
    frame = _upright(frame)
    major, minor = _size(major_radius, "major radius"), _size(minor_radius, "minor radius")
    if major - minor <= CONFUSION:
        raise GeometryError(
            f"a tube of radius {millimetres(minor, 6)} round a circle of radius "
            f"{millimetres(major, 6)} runs into itself; the minor radius must be the smaller"
        )
    equator = make_edge(Circle(frame, major + minor))
    section = Circle(Frame(frame.origin + major * frame.x_axis, -frame.y_axis, frame.x_axis), minor)
    meridian = make_edge(section, start=equator.start, end=equator.start, first=0.0, last=TAU)
    wire = _closed_wire(equator.reversed(), meridian.reversed(), equator, meridian)
    return Solid([make_shell([unchecked_face(wire, Torus(frame, major, minor))])])


def _frustum(surface: Cylinder | Cone, bottom: float, top: float, height: float) -> Solid:
    frame = surface.frame
    rims: list[Edge] = []
    caps: list[Face] = []
    for radius, level in ((top, height), (bottom, 0.0)):
        at = Frame(frame.origin + level * frame.normal, frame.normal, frame.x_axis)
        if radius:
            rims.append(make_edge(Circle(at, radius)))
            caps.append(unchecked_face(make_wire(rims[-1:]), Plane(at)))
        else:
            apex = Vertex(at.origin)
            rims.append(Edge(apex, apex))
    upper, lower = rims
    ruling = Line(surface.value(0.0, 0.0), surface.derivative(0.0, 0.0, 0, 1))
    seam = make_edge(ruling, None, lower.start, upper.start, 0.0, math.hypot(top - bottom, height))
    side = unchecked_face(_closed_wire(upper.reversed(), seam.reversed(), lower, seam), surface)
    return Solid([make_shell([side, *caps])])


def _closed_wire(*uses: Edge) -> Wire:
    wire = Wire(uses)
    wire.record.flags |= ShapeFlag.CLOSED.value
    return wire


def _upright(frame: Frame | None) -> Frame:
    """A round solid is the same in a left-handed frame, and its normals point out in this one."""
    frame = as_frame(frame or Frame(), 3)
    return Frame(frame.origin, frame.normal, frame.x_axis)


def _size(number: float, name: str) -> float:
    size = as_number(number, f"the {name}")
    if size <= CONFUSION:
        raise GeometryError(
            f"the {name} is {millimetres(size)}; it must be more than {millimetres(CONFUSION)}"
        )
    return size
