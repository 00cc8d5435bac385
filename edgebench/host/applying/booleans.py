"""The remedies of a boolean, a Pad or the like, a Refine and a Thickness."""

from __future__ import annotations

from typing import Any

from ...operations.booleans.boolean import OWN_TYPE, Boolean
from ...operations.explanation import Remedy
from ..booleans import BooleanObject
from ..labels import label_after
from ..repairs.anchors import HAS_ELEMENT_MAPS
from ..repairs.looks import copy_looks
from ..repairs.references import Dependents, links_to, shape_users
from ..repairs.sites import body_of
from ..translation import tr
from .features import assign, differing, expressions, is_as_tried, prepare, put_after


def _native_values(remedy: Remedy) -> dict[str, Any] | None:
    asked: Boolean = remedy.operation
    return asked.properties_for(remedy.steps[0].settings)


def can_edit_boolean(remedy: Remedy) -> bool:
    """Before FreeCAD 1.0 a failed feature cannot be suppressed, so nothing can follow it."""
    asked = remedy.operation
    stuck = asked.error is not None and not asked.is_of_part and not HAS_ELEMENT_MAPS
    return asked.object is not None and not (stuck and _native_values(remedy) is None)


def boolean_values(feature: Any, remedy: Remedy) -> dict[str, Any]:
    """The feature's properties that the remedy changes."""
    return differing(feature, _native_values(remedy) or {})


def edit_boolean(feature: Any, remedy: Remedy) -> Any:
    """Edits the feature if that is enough, and else adds a `BooleanObject`. Gives the last one."""
    asked, step = remedy.operation, remedy.steps[0]
    for preparation in remedy.preparations:
        prepare(_input_objects(feature)[preparation.input], preparation, feature)
    values, dependents = _native_values(remedy), Dependents(feature)
    if values is not None:
        assign(feature, values)
        feature.touch()
        feature.Document.recompute([feature])
        # A feature of a Body computes in coordinates of its own, and may fare otherwise there.
        if remedy.finish or asked.feature_type == OWN_TYPE or is_as_tried(feature, remedy):
            dependents.recompute()
            return feature
    if body_of(feature):
        return _follow(feature, step, dependents)
    return _replace(feature, step, dependents)


def _input_objects(feature: Any) -> list[Any]:
    if body_of(feature):
        return [feature.BaseFeature, *getattr(feature, "Group", ())]
    return list(feature.Shapes) if hasattr(feature, "Shapes") else [feature.Base, feature.Tool]


def _follow(feature: Any, step: Boolean, dependents: Dependents) -> Any:
    """In a Body the feature stays, as it makes or holds the tools."""
    body = body_of(feature)
    users = [link for link in shape_users(feature) if link.name in ("BaseFeature", "Base")]
    if not feature.isValid() and hasattr(feature, "Suppressed"):
        feature.Suppressed = True
    new = BooleanObject.add(feature.Document, step.kind, step.settings, [])
    new.Label = label_after(feature, tr("remade"), feature.Document)
    new.Shape = feature.Shape  # The Body links later features to it before it is recomputed.
    put_after(feature, new)
    dependents.recompute([link for link in users if link.owner in body.Group], new)
    return new


def _replace(feature: Any, step: Boolean, dependents: Dependents) -> Any:
    """The old feature is deleted, unless an expression still refers to it."""
    document, users = feature.Document, links_to(feature)
    new = BooleanObject.add(document, step.kind, step.settings, _input_objects(feature))
    new.Placement, new.Visibility = feature.Placement, feature.Visibility
    for path, expression in expressions(feature).items():
        if path.startswith("Placement"):
            new.setExpression(path, expression)
    holder = feature.getParentGroup() or feature.getParentGeoFeatureGroup()
    if holder and not holder.isDerivedFrom("PartDesign::Boolean"):
        holder.addObject(new)
    copy_looks(feature, new, None)
    dependents.recompute(users, new)
    label, feature.Visibility = feature.Label, False
    if all(user.hasExtension("App::GroupExtension") for user in feature.InList):
        document.removeObject(feature.Name)
    else:
        label = label_after(feature, tr("remade"), document)
    new.Label = label
    return new


def can_edit_refine(remedy: Remedy) -> bool:
    """To leave the refine out, the user deletes it."""
    return bool(remedy.operation.object and remedy.steps)


def edit_refine(feature: Any, remedy: Remedy) -> Any:
    """A Refine has no settings, so only its input changes."""
    for preparation in remedy.preparations:
        prepare(feature.Source, preparation, feature)
    return feature


def thickness_values(feature: Any, remedy: Remedy) -> dict[str, Any]:
    """The feature's properties that the remedy changes."""
    return differing(feature, remedy.steps[0].properties)


def edit_thickness(feature: Any, remedy: Remedy) -> Any:
    """A Repair of its input renames its faces."""
    for preparation in remedy.preparations:
        prepare((feature.Base if body_of(feature) else feature.Faces)[0], preparation, feature)
    assign(feature, remedy.steps[0].properties)
    return feature
