"""Booleans, refines and thicknesses, made by FreeCAD's own features where it has them."""

from __future__ import annotations

from typing import Any

import Part

from . import combining
from .shapes import described, read, recomputed, scratch_document, stored


def boolean(
    kind: str, brep: bytes, tools: list[bytes], one_solid: bool, settings: dict[str, Any]
) -> dict[str, Any]:
    """A job: `combining.combine`."""
    result = combining.combine(kind, read(brep), [read(tool) for tool in tools], **settings)
    if result.isNull():
        return {"error": "The result is null"}
    return described(combining.require_one_solid(result) if one_solid else result)


def part_boolean(feature: str, brep: bytes, tools: list[bytes], refine: bool) -> dict[str, Any]:
    """A job: recompute a feature of the type `feature`, such as "Part::Cut"."""
    with scratch_document() as document:
        inputs = [stored(document, each) for each in (brep, *tools)]
        made = document.addObject(feature, "Boolean")
        if hasattr(made, "Shapes"):
            made.Shapes = inputs
        else:
            made.Base, made.Tool = inputs
        return recomputed(made, {"Refine": refine})


def long_faces(brep: bytes) -> list[tuple[str, float]]:
    """A job: the names of the faces that wind round more than once, with their turns."""
    return [(f"Face{n + 1}", turns) for n, _, turns in combining.long_faces(read(brep))]


def refine(brep: bytes) -> dict[str, Any]:
    """A job: what Part's Refine does, and the Refine property of other features."""
    return described(read(brep).removeSplitter())


def unify(brep: bytes) -> dict[str, Any]:
    """A job: OCCT's `ShapeUpgrade_UnifySameDomain`, for edges, faces and splines."""
    tool = Part.ShapeUpgrade.UnifySameDomain(read(brep), True, True, True)
    tool.build()
    return described(tool.shape())


def thickness(
    brep: bytes, feature: str, faces: list[str], settings: dict[str, Any]
) -> dict[str, Any]:
    """A job: recompute a feature of the type `feature`, whose properties are `settings`."""
    with scratch_document() as document:
        base, made = stored(document, brep), document.addObject(feature, "Thickness")
        if feature.startswith("PartDesign"):
            made.Base, made.BaseFeature = (base, faces), base
        else:
            if len(base.Shape.Solids) == 1:  # Part's own command takes a compound of one solid.
                base.Shape = base.Shape.Solids[0]
            made.Faces = (base, faces)
        return recomputed(made, settings)


def gap(brep: bytes, others: list[bytes]) -> tuple[float, tuple[float, ...]]:
    """A job: the distance to the nearest of the others, and the place."""
    distance, pairs, _ = read(brep).distToShape(Part.makeCompound([read(each) for each in others]))
    return distance, tuple(pairs[0][0])
