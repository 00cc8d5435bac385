"""The parametric edge of a document, and the call that makes one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD
import Part

import kernel
from kernel.make import ExplainedError, translatable

from .edge_input import expressions as formulas
from .edge_input.elements import as_link, link_within
from .edge_input.kinds import FIELDS, KINDS, property_name
from .edge_input.recipes import Recipe, is_optional
from .scripted import Property, ScriptedShape
from .shapes import to_freecad
from .undo import document_or_active, undo_step

WIRE_COLOUR = (0.85, 0.4, 0.0)
"""Of edges that bound no face. FreeCAD's own near-black is lost on a dark background, and a
document may be opened in any theme: this has a contrast of 3 or more with white and with black."""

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
    kind: str = "points",
    *,
    document: Any = None,
    update: Any = None,
    container: Any = None,
    expressions: Mapping[str, str | None] | None = None,
    **fields: Any,
) -> Any:
    """Adds a parametric edge to a document, by default the active one, in one step of undo.

    With `update`, that edge object takes the new definition instead. Returns the object. If no
    edge can be made, a `kernel.KernelError` says why and the document is as it was.
    The kinds and their fields are those of `edge_kinds`.

    A new edge goes into `container`, a Body or a Part, and is given in that one's coordinates.
    `expressions` binds numbers to FreeCAD's expressions: {"radius": "Box.Length / 2",
    "center.z": "Box.Height"}. None frees one, and so does an update that names another value.
    """
    if update is not None:
        if not isinstance(getattr(update, "Proxy", None), EdgeObject):
            raise kernel.KernelError("Only an edge that make_edge has made can be updated.")
        update.Proxy.require_known_format(update)
        if container not in (None, update.getParentGeoFeatureGroup()):
            raise kernel.KernelError("An update leaves the edge in the Body or Part that it is in.")
        document, container = update.Document, update.getParentGeoFeatureGroup()
    elif container is not None:
        document = _document_of(container, document)
    formulas.require_paths(expressions := {} if expressions is None else expressions)
    flat = fields.get("face") is not None
    bound = {
        path: formulas.binding(text, path, update or document_or_active(document), flat)
        for path, text in expressions.items()
        if text is not None
    }
    fields = formulas.with_values(fields, bound)
    recipe = Recipe(kind, fields, container)
    recipe.build()
    document = document_or_active(document)
    require_usable_links(recipe, document, update)
    texts = {path: bound[path].expression if path in bound else None for path in expressions}
    if update is None:
        with undo_step(document, translatable("Make edge")):
            return _add(recipe, document, texts)
    with undo_step(document, translatable("Edit edge")):
        _update(update, recipe, texts, {name for name in fields if fields[name] is not None})
    return update


def _document_of(container: Any, document: Any) -> Any:
    is_object = isinstance(container, FreeCAD.DocumentObject)
    if not is_object or not any(map(container.isDerivedFrom, ("PartDesign::Body", "App::Part"))):
        raise kernel.KernelError("The container of an edge must be a Body or a Part.")
    if document not in (None, container.Document):
        raise kernel.KernelError(f"{container.Label} is in another document.")
    return container.Document


def _add(recipe: Recipe, document: Any, expressions: Mapping[str, str | None]) -> Any:
    container = recipe.container
    # A Body takes no Part::FeaturePython. It takes this type, which need not be flat.
    in_body = container is not None and container.isDerivedFrom("PartDesign::Body")
    obj = document.addObject(f"Part::{'Part2DObject' if in_body else 'Feature'}Python", "Edge")
    if container is not None:
        container.addObject(obj)
    EdgeObject.add_properties(obj, EdgeObject.properties)
    EdgeObject.start(obj, _properties_of(recipe))
    colour_as_wire(obj)
    for path, expression in expressions.items():
        formulas.bind(obj, path, expression)
    if expressions or container is not None:
        document.recompute()
    return obj


def _update(
    obj: Any, recipe: Recipe, expressions: Mapping[str, str | None], named: set[str]
) -> None:
    """An expression would undo a new value at the next recompute, so that one is freed."""
    for path in sorted(expressions, key=lambda path: expressions[path] is not None):
        formulas.bind(obj, path, expressions[path])
    before = formulas.bound_values(obj)
    for name, value in _properties_of(recipe).items():
        setattr(obj, name, value)
    kept = {property_name(name) for name in FIELDS.keys() - named}
    kept |= {f"Use{key}" for key in kept}
    for place, value in formulas.bound_values(obj).items():
        if value != before[place] and formulas.field_of(place.lstrip(".")) not in kept:
            obj.setExpression(place, None)
    for path, expression in expressions.items():
        if expression is not None:
            formulas.bind(obj, path, expression)
    obj.Document.recompute()


def colour_as_wire(obj: Any) -> None:
    if obj.ViewObject is not None:
        obj.ViewObject.LineColor = obj.ViewObject.PointColor = WIRE_COLOUR


def require_usable_links(recipe: Recipe, document: Any, edge_object: Any = None) -> None:
    """Raises unless FreeCAD could store the recipe's links in that document and object."""
    for name, (source, _) in recipe.links.items():
        if source.Document is not document:
            template = translatable("that is in another document; make a link to it in this one")
            raise ExplainedError(template, name, {})
        if edge_object and edge_object in (source, *source.OutListRecursive):
            template = translatable("that depends on this edge, so this edge cannot depend on it")
            raise ExplainedError(template, name, {})
        stored = edge_object and getattr(edge_object, property_name(name))
        as_before = stored and as_link(stored) == recipe.values[name]
        if not as_before and not link_within(recipe.values[name], recipe.container):
            template = translatable("that is outside {container}, which holds this edge")
            raise ExplainedError(template, name, {"container": recipe.container.Label})


def _declared() -> tuple[Property, ...]:
    properties = [
        Property("Enumeration", "Kind", "What the edge is made from", list(KINDS)),
        Property("Bool", "OnFace", "Whether the curve is drawn in the u and v of Face"),
    ]
    for name, field in FIELDS.items():
        key = property_name(name)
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
        key, form = property_name(name), FIELDS[name].form
        if name in _SWITCHED:
            stored[f"Use{key}"] = value is not None
        if form == "numbers":
            stored[key] = value or []
        elif form == "points":
            stored[key] = [FreeCAD.Vector(*point) for point in value]
        elif form == "link":
            source, subname = recipe.links[name]
            stored[key] = (source, [subname] if subname else [])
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
        key = property_name(name)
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
        try:
            edge = Recipe(obj.Kind, stored_fields(obj), obj.getParentGeoFeatureGroup()).build()
        except ExplainedError as error:
            if not error.heading:
                raise
            text = str(error).removeprefix(f"{error.heading}: ")
            raise kernel.KernelError(f"{text[:1].upper()}{text[1:]} ({error.heading})") from None
        # PartDesign looks for wires in an object of this type, as in a sketch.
        in_body = obj.isDerivedFrom("Part::Part2DObject")
        return Part.Wire(to_freecad(edge)) if in_body else to_freecad(edge)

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
            key = property_name(name)
            obj.setEditorMode(key, [] if name in shown else ["Hidden"])
            if name in _SWITCHED:
                switched = name in shown and is_optional(obj.Kind, name)
                obj.setEditorMode(f"Use{key}", [] if switched else ["Hidden"])
