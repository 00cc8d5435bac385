"""A repaired shape looks as its source does."""

from __future__ import annotations

from typing import Any

import kernel

_LOOKS = (
    "LineColor", "PointColor", "LineWidth", "PointSize", "Deviation", "AngularDeflection",
    "ShapeMaterial", "ShapeColor", "Transparency",
)  # fmt: skip
_ELEMENT_LOOKS = {
    "ShapeAppearance": "Face",
    "DiffuseColor": "Face",
    "LineColorArray": "Edge",
    "PointColorArray": "Vertex",
}
"""Each has one entry, or one for each element of that kind."""


def copy_looks(
    source: Any, obj: Any, history: kernel.History | None, only_of_elements: bool = False
) -> None:
    """A new element gets the colour of the first. With no `history`, elements get none."""
    shown = source.getLinkedObject(True)
    if shown.isDerivedFrom("PartDesign::Body") and shown.Tip:
        shown = shown.Tip
    old, new = shown.ViewObject, obj.ViewObject
    names = (
        *(() if only_of_elements else _LOOKS),
        *(_ELEMENT_LOOKS if history is not None else ()),
    )
    for name in names if old and new else ():
        if name in old.PropertiesList and name in new.PropertiesList:
            value, kind = getattr(old, name), _ELEMENT_LOOKS.get(name)
            if kind and history is not None and history.renumbers and len(value) > 1:
                count = obj.Shape.countElement(kind)
                origins = (history.origins(f"{kind}{n + 1}") for n in range(count))
                numbers = (int(each[0][len(kind) :]) - 1 if each else 0 for each in origins)
                value = [value[number if number < len(value) else 0] for number in numbers]
            setattr(new, name, value)
