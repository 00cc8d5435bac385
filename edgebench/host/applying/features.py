"""The edits of features that remedies of any kind are made of. Use them within `undo_step`."""

from __future__ import annotations

import math
from typing import Any

import Part

from ...operations.explanation import Remedy
from ...operations.preparation import Preparation
from ..explaining import is_cut, made_from
from ..repairing import insert_repair
from ..repairs.looks import copy_looks
from ..repairs.references import shape_users
from ..repairs.sites import body_of, can_go_in_body, insert_in_body

_SAME_SIZE = 1e-6
"""The share by which the volume and area in the document may differ from those of the trial."""


def differing(feature: Any, values: dict[str, Any]) -> dict[str, Any]:
    """Those of `values` that the feature does not have. One that it lacks counts as off."""

    def plain(name: str) -> Any:
        value = getattr(feature, name, False)
        return getattr(value, "Value", value)

    return {name: value for name, value in values.items() if plain(name) != value}


def expressions(feature: Any) -> dict[str, str]:
    """By the name of the property that each is bound to."""
    return {path.lstrip("."): text for path, text in feature.ExpressionEngine}


def assign(feature: Any, values: dict[str, Any]) -> None:
    """Sets the values that differ, and removes the expressions that would overwrite them."""
    bound = expressions(feature)
    for name, value in differing(feature, values).items():
        if name in bound:
            feature.setExpression(name, None)
        setattr(feature, name, value)


def add_after(source: Any, kind: str) -> Any:
    """A new feature of the type `kind`, which is shown in place of `source`. Give it its Base."""
    new = source.Document.addObject(kind, kind.rpartition("::")[2])
    put_after(source, new)
    return new


def put_after(source: Any, new: Any) -> None:
    """In the Body or the group of `source`, and shown in its place."""
    if can_go_in_body(source):
        insert_in_body(source, new)
    elif holder := source.getParentGroup() or source.getParentGeoFeatureGroup():
        holder.addObject(new)
    copy_looks(source, new, None)
    new.Visibility, source.Visibility = source.Visibility, False


def succeed(feature: Any, kind: str) -> Any:
    """As `add_after`, and what was made from `feature` is made from the new one."""
    users = [] if can_go_in_body(feature) else shape_users(feature)  # A Body sees to that itself.
    new = add_after(feature, kind)
    for link in users:
        link.write(link.read(), lambda old: new if old is feature else old, lambda _, name: [name])
    return new


def renew_damaged(base: Any) -> bool:
    """Recomputes the steps up to `base` whose tolerances a later blend may have cut.

    Gives whether that has rid `base` of its errors. A stored shape, as of an import, keeps them.
    """
    if not is_cut(base):
        return False
    for step in filter(_is_step, made_from(base)):
        if is_cut(step):
            step.touch()
    base.Document.recompute([base])
    return not is_cut(base)


def prepare(base: Any, preparation: Preparation, user: Any) -> Any:
    """A Repair of `base`, from which `user` is then made. That is None if it is yet to be added."""
    return insert_repair(base, preparation, user).object


def finish(feature: Any, preparation: Preparation) -> Any:
    """A Repair of the feature's result, from which all is made that was made from the feature."""
    feature.Document.recompute([feature])
    return insert_repair(feature, preparation).object


def is_as_tried(feature: Any, remedy: Remedy) -> bool:
    """Whether the feature holds the result that the remedy gave in its trial."""
    tried, made = Part.Shape(), feature.Shape
    tried.importBrepFromString(remedy.result.decode(), False)
    return bool(
        feature.isValid()
        and not made.isNull()
        and math.isclose(made.Volume, tried.Volume, rel_tol=_SAME_SIZE)
        and math.isclose(made.Area, tried.Area, rel_tol=_SAME_SIZE)
        and (made.isValid() or not tried.isValid())
    )


def reveal(feature: Any) -> None:
    """In place of a failed feature, what it is made from is often shown. That would now hide it."""
    body, later = body_of(feature), feature.InListRecursive
    steps = body.Group if body else feature.OutList
    shown = [obj for obj in steps if obj.Visibility and _is_step(obj)]
    earlier = [obj for obj in shown if obj is not feature and obj not in later]
    for obj in earlier:
        obj.Visibility = False
    if earlier and not any(obj.Visibility and _is_step(obj) for obj in later if obj is not body):
        whole = body and body.Tip in later and all(obj.isValid() for obj in body.Group)
        (body.Tip if whole else feature).Visibility = True


def _is_step(obj: Any) -> bool:
    """Whether it holds a state of the part, as a sketch, a datum or a binder does not."""
    if body_of(obj) not in (None, obj):
        return can_go_in_body(obj) and not obj.Shape.isNull()
    return bool(obj.isDerivedFrom("Part::Feature") and obj.Shape.countElement("Face"))
