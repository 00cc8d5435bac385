"""Triangles and lines to draw a shape with. Meshing takes too long for the window's thread."""

from __future__ import annotations

import contextlib
from typing import Any

import Part

from .shapes import SAME_PLACE, read

DEFLECTION = 5e-4
"""Of the shape's size: how far triangles and lines may lie from it."""
_TURN = 0.2
"""In radians: the most that a line turns from one piece to the next."""


def figure(brep: bytes, before: list[bytes]) -> dict[str, Any]:
    """A job: the "faces" as points and triangles, and the "edges" as points, all in their order.

    "new" has the positions of the faces that lie on no face of the shapes `before`, if any.
    """
    shape = read(brep)
    deflection = max(DEFLECTION * shape.BoundBox.DiagonalLength, 1e-6)
    with contextlib.suppress(Exception):  # Meshed as a whole, its faces meet without cracks.
        shape.tessellate(deflection)
    faces = shape.Faces
    meshes = [_mesh(face, deflection) for face in faces]
    old = [
        (_roomy_box(face, deflection), face.Surface) for each in before for face in read(each).Faces
    ]
    new = [n for n, face in enumerate(faces) if old and _is_new(face, *meshes[n], old)]
    plain = [([tuple(point) for point in points], triangles) for points, triangles in meshes]
    return {"faces": plain, "edges": [_line(edge, deflection) for edge in shape.Edges], "new": new}


def _mesh(face: Any, deflection: float) -> tuple[list[Any], list[Any]]:
    try:
        points, triangles = face.tessellate(deflection)
    except (RuntimeError, Part.OCCError):
        return [], []
    return points, triangles


def _line(edge: Any, deflection: float) -> list[Any]:
    with contextlib.suppress(RuntimeError, TypeError, Part.OCCError):
        if not edge.Degenerated:
            return [tuple(point) for point in edge.discretize(Angular=_TURN, Curvature=deflection)]
    return [tuple(vertex.Point) for vertex in edge.Vertexes]


def _roomy_box(face: Any, room: float) -> Any:
    box = face.BoundBox
    box.enlarge(room)
    return box


def _is_new(face: Any, points: list[Any], triangles: list[Any], old: list[Any]) -> bool:
    """It is judged by the middles of a few triangles, since a fillet touches its neighbours."""
    for corners in triangles[:: len(triangles) // 3 + 1]:
        with contextlib.suppress(RuntimeError, Part.OCCError):
            a, b, c = (points[corner] for corner in corners)
            point = _foot(face.Surface, (a + b + c) / 3)
            near = (surface for box, surface in old if box.isInside(point))
            if all((_foot(surface, point) - point).Length > SAME_PLACE for surface in near):
                return True
    return False


def _foot(surface: Any, point: Any) -> Any:
    return surface.value(*surface.parameter(point))
