"""EdgeBench's parametric Boolean, which has the settings that FreeCAD's own booleans lack."""

from __future__ import annotations

from typing import Any

import FreeCAD

import kernel

from ..operations.booleans.boolean import KINDS, PROPERTIES, Settings
from ..operations.booleans.reading import MAKE_THEIR_TOOL
from ..operations.jobs.combining import combine, require_one_solid
from .repairs.references import Dependents, links_to
from .repairs.sites import body_of
from .scripted import Property, ScriptedShape, ViewProvider
from .shapes import shape_of
from .translation import tr

_INPUTS = (
    Property("LinkList", "Shapes", "The base, and then the tools; or one compound of them all"),
    Property("Enumeration", "Operation", "What is made of them", [k.capitalize() for k in KINDS]),
)
"""In a Body, the feature before it has these."""


class BooleanObject(ScriptedShape):
    """In a Body it makes again the boolean of the feature before it, whose result it ignores."""

    group = "Boolean"
    properties = (
        Property("Bool", "Refine", "Merge needless faces and edges afterwards"),
        Property("Distance", "Fuzzy", "What is this near counts as one; below 0, FreeCAD chooses"),
        Property("Bool", "OneByOne", "Each solid of the tools gets a boolean of its own"),
        Property("Integer", "PiecesPerTurn", "Faces that wind round are split first; 0 for none"),
        Property("Distance", "GrowBase", "The base is scaled, so that it grows by at most this"),
        Property("Distance", "GrowTools", "The same for each tool; a negative length shrinks it"),
        Property("Distance", "ShiftTools", "The tools are shifted by this, in an askew direction"),
    )
    icon = "EdgeBench_Boolean"
    editor = "edgebench.gui.explain.panel.edit_boolean"

    @classmethod
    def add(cls, document: Any, kind: str, settings: Settings, inputs: list[Any]) -> Any:
        """Yet to be recomputed. With no `inputs` it is for a Body. Use it within `undo_step`."""
        obj = document.addObject(f"Part{'' if inputs else 'Design'}::FeaturePython", "Boolean")
        cls.add_properties(obj, (*(_INPUTS if inputs else ()), *cls.properties))
        values = {"Shapes": inputs, "Operation": kind.capitalize()} if inputs else {}
        cls.start(obj, values | settings.properties, compute=False)
        return obj

    def build(self, obj: Any) -> Any:
        given = {key: getattr(obj, name) for key, name in PROPERTIES.items()}
        settings = {key: getattr(value, "Value", value) for key, value in given.items()}
        body = body_of(obj)
        kind, shapes = _inputs_in_body(obj) if body else _inputs(obj)
        if len(shapes) < 2:
            raise kernel.KernelError(
                tr("{object} needs a base and a tool.").format(object=obj.Label)
            )
        result = combine(kind, shapes[0], shapes[1:], **settings)
        if not body:
            return result
        if not getattr(body, "AllowCompound", False):
            require_one_solid(result)
        result = result.Solids[0] if len(result.Solids) == 1 else result
        # As FreeCAD's own features do, it takes on the coordinates of the feature before it.
        if obj.Placement != (placement := obj.BaseFeature.Placement):
            obj.Placement = placement
        if placement.isIdentity() and result.Placement.isIdentity():
            return result
        own = placement.inverse().multiply(result.Placement)
        result.Placement = FreeCAD.Placement()
        return result.transformed(own.toMatrix(), True)

    def onDocumentRestored(self, obj: Any) -> None:
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, BooleanViewProvider):
            obj.ViewObject.Proxy = BooleanViewProvider()


def is_own_boolean(obj: Any) -> bool:
    """Whether it is a `BooleanObject`."""
    return isinstance(getattr(obj, "Proxy", None), BooleanObject)


def remade_by(feature: Any) -> Any:
    """The `BooleanObject` that follows it in its Body, and so stands for it; or None."""
    users = (user for user in feature.InList if is_own_boolean(user))
    return next((user for user in users if getattr(user, "BaseFeature", None) is feature), None)


def _inputs(obj: Any) -> tuple[str, list[Any]]:
    shapes = [shape_of(each) for each in obj.Shapes]
    if len(shapes) == 1 and shapes[0].ShapeType == "Compound":
        shapes = shapes[0].childShapes()
    return obj.Operation.lower(), shapes


def _inputs_in_body(obj: Any) -> tuple[str, list[Any]]:
    maker = obj.BaseFeature
    kind = getattr(maker, "TypeId", None)
    if kind != "PartDesign::Boolean" and kind not in MAKE_THEIR_TOOL:
        text = tr("{object} must come right after the feature whose boolean it makes again.")
        raise kernel.KernelError(text.format(object=obj.Label))
    base = [shape_of(maker.BaseFeature)] if maker.BaseFeature else []
    if kind == "PartDesign::Boolean":
        tools = [shape_of(each) for each in maker.Group]
        return maker.Type.lower(), base + tools if base else tools[-1:] + tools[:-1]
    tool = maker.AddSubShape.transformed(maker.Placement.toMatrix())
    kind = MAKE_THEIR_TOOL[kind]
    return "common" if kind == "cut" and getattr(maker, "Outside", False) else kind, [*base, tool]


class BooleanViewProvider(ViewProvider):
    """Holds the inputs below it in the tree, and shows them again when it is deleted."""

    def claimChildren(self) -> list[Any]:
        return list(getattr(self._view.Object, "Shapes", ())) if self._view else []

    def onDelete(self, view: Any, elements: Any) -> bool:
        obj = view.Object
        before, body = getattr(obj, "BaseFeature", None), body_of(obj)
        for each in [before] if before else getattr(obj, "Shapes", ()):
            each.Visibility = obj.Visibility or not before
        if before and body:
            users, dependents = links_to(obj), Dependents(obj)
            body.removeObject(obj)
            if getattr(before, "Suppressed", False):
                before.Suppressed = False
            dependents.recompute([link for link in users if link.owner is not body], before)
        return True
