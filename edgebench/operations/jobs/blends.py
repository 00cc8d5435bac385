"""A fillet or chamfer, made by FreeCAD's own feature."""

from __future__ import annotations

from typing import Any

import Part

from .shapes import read, recomputed, scratch_document, stored

LEAST_CUT = 0.01
"""In mm. Two faces that have a shorter line in common merely touch."""


def blend(brep: bytes, feature: str, edges: list[str], settings: dict[str, Any]) -> dict[str, Any]:
    """A job: recompute a feature of the type `feature`, whose properties are `settings`.

    A valid result also has "pierced": the faces of the input that the blend's own cut through.
    """
    with scratch_document() as document:
        base, made = stored(document, brep), document.addObject(feature, "Blend")
        if feature.startswith("PartDesign"):
            if len(base.Shape.Solids) > 1:
                base = _in_body(made, brep)
            made.Base, made.BaseFeature = (base, edges), base
        else:
            made.Base = base
        result = recomputed(made, settings)
        if result.get("valid"):
            result["pierced"] = _pierced(base.Shape, made.Shape)
        return result


def _in_body(feature: Any, brep: bytes) -> Any:
    """The feature's base, both in a Body. From FreeCAD 1.0 on, that may hold several solids."""
    body = feature.Document.addObject("PartDesign::Body", "Body")
    if hasattr(body, "AllowCompound"):
        body.AllowCompound = True
    base = body.newObject("PartDesign::Feature", "Base")
    base.Shape = read(brep)
    body.addObject(feature)
    return base


def _pierced(before: Any, after: Any) -> list[str]:
    """OCCT's check passes a blend that breaks into a hole or a cavity from outside."""
    names: dict[Any, list[tuple[str, Any]]] = {}
    for number, face in enumerate(before.Faces):
        names.setdefault(_surface_key(face), []).append((f"Face{number + 1}", face))
    found = []
    for solid in after.Solids:
        faces = [(face, _surface_key(face), face.BoundBox, _corners(face)) for face in solid.Faces]
        old = [each for each in faces if each[1] in names]
        for face, key, box, corners in faces:
            if key in names:
                continue
            near = [
                (other, other_key)
                for other, other_key, other_box, other_corners in old
                if box.intersect(other_box) and not corners & other_corners
            ]
            if near and _cut(face, Part.Compound([other for other, _ in near])):
                found += [_name(other, names[at]) for other, at in near if _cut(face, other)]
    return list(dict.fromkeys(found))


def _surface_key(face: Any) -> tuple[float, ...]:
    """Equal for faces on one surface: a blend trims its neighbours, and keeps their surfaces."""
    surface = face.Surface
    low_u, high_u, low_v, high_v = (max(-1.0, min(1.0, bound)) for bound in surface.bounds())
    points = surface.value(low_u, low_v), surface.value(0.7 * high_u, 0.9 * high_v)
    return tuple(round(value, 6) for point in points for value in point)


def _corners(face: Any) -> set[int]:
    return {vertex.hashCode() for vertex in face.Vertexes}


def _cut(face: Any, other: Any) -> bool:
    try:
        return bool(face.section(other).Length > LEAST_CUT)
    except (RuntimeError, ValueError, Part.OCCError):
        return False


def _name(face: Any, candidates: list[tuple[str, Any]]) -> str:
    """That of the nearest of the input's faces on its surface."""
    centre = face.BoundBox.Center
    return min(candidates, key=lambda each: (each[1].BoundBox.Center - centre).Length)[0]
