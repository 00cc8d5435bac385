"""Models as both kernels read them, and shapes whose measures are known in closed form."""

from functools import cache

import numpy as np

import kernel as k
from kernel.topology.meshes import Mesh, Triangulation
from kernel.topology.records import FaceRecord

from .occt_shapes import occt_loads

SIMILARITIES = {
    "turned": k.Transform.rotation((1, 2, 3), 0.7, (1, -2, 0.5)),
    "mirrored": k.Transform.mirror((3, 0, 1), (1, 2, 2)),
    "scaled": k.Transform.scaling((1, 1, 0), 2.5) @ k.Transform.rotation((0, 0, 0), 1, (1, 1, 0)),
    "inverted": k.Transform.scaling((4, 1, 0), -0.5),
}


@cache
def both(path):
    """The kernel's shape and OCCT's. Neither may be changed."""
    return k.read(path), occt_loads(path.read_bytes())


def widest_tolerance(shape):
    return max(part.tolerance for part in (*shape.edges, *shape.vertices))


def polygon(*corners):
    """A closed wire through points in the x-y plane."""
    vertices = [k.Vertex((*corner, 0)) for corner in corners]
    ends = zip(vertices, vertices[1:] + vertices[:1], strict=True)
    return k.make_wire([k.make_edge(start=start, end=end) for start, end in ends])


def ring(radius, center=(0, 0, 0)):
    return k.Wire([k.make_edge(k.Circle(k.Frame(center), radius))])


def washer_plate():
    """10 by 6 from the origin, with a hole of radius 2 at (5, 3)."""
    return k.make_face([polygon((0, 0), (10, 0), (10, 6), (0, 6)), ring(2, (5, 3, 0))])


def face_of_pcurves(surface, *loops):
    """Each loop is a list of (2D curve, first, last). No two edges share a vertex."""
    wires = [
        k.Wire(k.make_edge(curve, surface, first=first, last=last) for curve, first, last in loop)
        for loop in loops
    ]
    return k.Face(surface, wires)


def mesh_tetrahedron():
    """The corner of the unit cube, as one face with no surface."""
    points = np.vstack([np.zeros(3), np.eye(3)])
    mesh = Triangulation(points, np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]))
    return k.Shape.of(FaceRecord((), None, k.Location(), 1e-7, False, Mesh(mesh)))
