"""The faces of a `Part.Shape` whose seams can be moved, for a person to choose from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from kernel.make import translatable

_KINDS = {
    "Cylinder": translatable("cylinder"),
    "Cone": translatable("cone"),
    "Sphere": translatable("sphere"),
    "Toroid": translatable("torus"),
    "SurfaceOfRevolution": translatable("revolved curve"),
    "SurfaceOfExtrusion": translatable("extruded curve"),
}


class RoundFace(NamedTuple):
    kind: str
    """Such as "cylinder"; not yet translated."""
    radius: float | None
    face: Any
    seams: list[Any]
    """Its seam edges. It may have none, and yet end where its surface has its seam."""

    @property
    def is_sphere(self) -> bool:
        return self.kind == _KINDS["Sphere"]


def round_faces(shape: Any) -> dict[str, RoundFace]:
    """By name."""
    found, faces = {}, shape.Faces
    sharing = Counter(edge.hashCode() for face in faces for edge in face.Edges)
    for number, face in enumerate(faces, 1):
        try:
            surface = face.Surface
        except TypeError:  # a face of triangles alone
            continue
        kind = _KINDS.get(type(surface).__name__)
        if kind and (surface.isUPeriodic() or surface.isVPeriodic()):
            radius = None if kind == _KINDS["Cone"] else getattr(surface, "Radius", None)
            # `isSeam` also holds for an edge that was one, and now lies between two faces.
            seams = [e for e in face.Edges if e.isSeam(face) and sharing[e.hashCode()] == 1]
            found[f"Face{number}"] = RoundFace(kind, radius, face, seams)
    return found


def seam_owner(faces: dict[str, RoundFace], element: Any) -> str | None:
    """The face whose seam an edge is."""
    owners = (name for name, own in faces.items() if any(map(element.isSame, own.seams)))
    return next(owners, None)


def likely_faces(faces: dict[str, RoundFace], avoided: Iterable[Any]) -> list[str]:
    """The round faces that touch these elements; or else the only one that has a seam."""
    corners = {vertex.hashCode() for element in avoided for vertex in element.Vertexes}
    near = [n for n, own in faces.items() if corners & {v.hashCode() for v in own.face.Vertexes}]
    seamed = [name for name, own in faces.items() if own.seams or own.is_sphere]
    return [name for name in near if name in seamed] or near or seamed[: len(seamed) == 1]
