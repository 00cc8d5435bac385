"""A fillet or chamfer, made by FreeCAD's own feature."""

from __future__ import annotations

from typing import Any

from .shapes import recomputed, scratch_document, stored


def blend(brep: bytes, feature: str, edges: list[str], settings: dict[str, Any]) -> dict[str, Any]:
    """A job: recompute a feature of the type `feature`, whose properties are `settings`."""
    with scratch_document() as document:
        base, made = stored(document, brep), document.addObject(feature, "Blend")
        if feature.startswith("PartDesign"):
            made.Base, made.BaseFeature = (base, edges), base
        else:
            made.Base = base
        for name, value in settings.items():
            setattr(made, name, value)
        return recomputed(made)
