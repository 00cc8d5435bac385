"""The parametric edge of a document, and the call that makes one."""

from __future__ import annotations

from typing import Any

import FreeCAD

import kernel
from kernel.make import ExplainedError, translatable

from .edge_input.elements import as_link
from .edge_input.kinds import FIELDS, KINDS
from .edge_input.recipes import Recipe, is_optional
from .scripted import Property, ScriptedShape
from .shapes import to_freecad
from .undo import document_or_active, undo_step

_PROPERTY_TYPES = {
    "point": "VectorDistance",
    "direction": "Vector",
    "length": "Distance",
    "parameter": "Float",
    "integer": "Integer",
    "flag": "Bool",
    "points": "VectorList",
    "numbers": "FloatList",
    "link": "LinkSub",
}
_SWITCHED = ("x_axis", "first", "last", "start", "end")
"""The optional fields whose property cannot be empty. Each has a flag beside it: UseFirst, ..."""


def make_edge(
    kind: str = "points", *, document: Any = None, update: Any = None, **fields: Any
) -> Any:
    """Adds a parametric edge to a document, by default the active one, in one step of undo.

    With `update`, that edge object takes the new definition instead. Returns the object. If no
    edge can be made, a `kernel.KernelError` says why and the document is as it was.
    The kinds and their fields are those of `edge_kinds`.
    """
    recipe = Recipe(kind, fields)
    recipe.build()
    if update is None:
        document = document_or_active(document)
        require_usable_links(recipe, document)
        with undo_step(document, translatable("Make edge")):
            return EdgeObject.add_to(document, "Edge", _properties_of(recipe))
    if not isinstance(getattr(update, "Proxy", None), EdgeObject):
        raise kernel.KernelError("Only an edge that make_edge has made can be updated.")
    update.Proxy.require_known_format(update)
    require_usable_links(recipe, update.Document, update)
    with undo_step(update.Document, translatable("Edit edge")):
        for name, value in _properties_of(recipe).items():
            setattr(update, name, value)
        update.Document.recompute()
    return update


def require_usable_links(recipe: Recipe, document: Any, edge_object: Any = None) -> None:
    """Raises unless FreeCAD could store the recipe's links in that document and object."""
    for name in {"edge", "face"} & set(recipe.values):
        source = recipe.values[name][0]
        if source.Document is not document:
            template = translatable("that is in another document; make a link to it in this one")
            raise ExplainedError(template, name, {})
        if edge_object and edge_object in (source, *source.OutListRecursive):
            template = translatable("that depends on this edge, so this edge cannot depend on it")
            raise ExplainedError(template, name, {})


def _property_name(field: str) -> str:
    return field.title().replace("_", "")


def _declared() -> tuple[Property, ...]:
    properties = [
        Property("Enumeration", "Kind", "What the edge is made from", list(KINDS)),
        Property("Bool", "OnFace", "Whether the curve is drawn in the u and v of Face"),
    ]
    for name, field in FIELDS.items():
        key = _property_name(name)
        # A Distance would show a tolerance as 0.00 mm.
        kind = "Precision" if name == "tolerance" else _PROPERTY_TYPES[field.form]
        properties.append(Property(kind, key, field.tip, field.default))
        if name in _SWITCHED:
            properties.append(Property("Bool", f"Use{key}", f"Whether {key} counts"))
    return tuple(properties)


def _properties_of(recipe: Recipe) -> dict[str, Any]:
    """Fields of other kinds keep their values, but for links, which would tie the object."""
    stored: dict[str, Any] = {"Kind": recipe.kind, "OnFace": recipe.on_face}
    stored |= {"Face": None, "Edge": None}
    for name, value in recipe.values.items():
        key, form = _property_name(name), FIELDS[name].form
        if name in _SWITCHED:
            stored[f"Use{key}"] = value is not None
        if form == "numbers":
            stored[key] = value or []
        elif form == "points":
            stored[key] = [FreeCAD.Vector(*point) for point in value]
        elif form == "link":
            stored[key] = (value[0], [value[1]] if value[1] else [])
        elif value is not None:
            stored[key] = FreeCAD.Vector(*value) if isinstance(value, tuple) else value
    return stored


def _fields_in_use(obj: Any) -> tuple[str, ...]:
    kind, on_face = KINDS[obj.Kind], obj.OnFace and obj.Kind != "edge"
    return *(["face"] if on_face else []), *kind.curve_fields(on_face), *kind.ends


def stored_fields(obj: Any) -> dict[str, Any]:
    """The fields of an edge object as `Recipe` takes them, whether or not they make an edge."""
    fields, names = {}, _fields_in_use(obj)
    flat = KINDS[obj.Kind].fields if "face" in names else ()
    for name in names:
        key = _property_name(name)
        off = name in _SWITCHED and is_optional(obj.Kind, name) and not getattr(obj, f"Use{key}")
        fields[name] = None if off else _plain(getattr(obj, key), 2 if name in flat else 3)
    return fields


def _plain(value: Any, size: int) -> Any:
    if isinstance(value, FreeCAD.Vector):
        return tuple(value)[:size]
    if isinstance(value, list):
        return [_plain(item, size) for item in value]
    return as_link(value) if isinstance(value, tuple) else getattr(value, "Value", value)


class EdgeObject(ScriptedShape):
    """It has the properties of every kind, and shows those of its own."""

    group = "Edge"
    properties = _declared()
    icon = "EdgeBench_MakeEdge"
    editor = "edgebench.gui.make.open_make_edge"

    def build(self, obj: Any) -> Any:
        if "face" in _fields_in_use(obj) and obj.Face is None:
            raise kernel.KernelError("The face that this edge lies on is gone; pick another.")
        return to_freecad(Recipe(obj.Kind, stored_fields(obj)).build())

    def onChanged(self, obj: Any, name: str) -> None:
        if name in ("Kind", "OnFace") and "Restore" not in obj.State:
            self._show_own_properties(obj)

    def onDocumentRestored(self, obj: Any) -> None:
        super().onDocumentRestored(obj)
        self._show_own_properties(obj)

    def _show_own_properties(self, obj: Any) -> None:
        if obj.FormatVersion > self.format_version:
            return
        shown = _fields_in_use(obj)
        for name in FIELDS:
            key = _property_name(name)
            obj.setEditorMode(key, [] if name in shown else ["Hidden"])
            if name in _SWITCHED:
                switched = name in shown and is_optional(obj.Kind, name)
                obj.setEditorMode(f"Use{key}", [] if switched else ["Hidden"])
