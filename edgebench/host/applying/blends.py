"""The remedies of a Fillet or Chamfer, of PartDesign or Part."""

from __future__ import annotations

from typing import Any

from ...operations.blends.blend import Blend
from ...operations.explanation import Remedy
from ...operations.preparation import Preparation
from ..tracing.history import cuts_inputs
from .features import add_after, assign, differing, expressions, prepare, renew_damaged, succeed


def changed_values(feature: Any, remedy: Remedy) -> dict[str, Any]:
    """The feature's properties that the remedy changes, but for its Base."""
    return differing(feature, remedy.steps[0].properties) if remedy.operation.object else {}


def edit(thing: Any, remedy: Remedy) -> Any:
    """Edits the feature, or adds one to `thing` if the blend has none. Gives the last one."""
    asked, (first, *later) = remedy.operation, remedy.steps
    feature = thing if asked.object else None
    base, preparations = _base(feature) if feature else thing, remedy.preparations
    if feature and cuts_inputs(feature) and renew_damaged(base):
        preparations = tuple(each for each in preparations if each != Preparation())
    if feature and preparations:  # A Repair recomputes it, which must not be at a size that fails.
        _set(feature, base, asked.on(remedy.edges).sized(first.size))
    for preparation in preparations:
        base = prepare(base, preparation, feature)
    last = feature = feature or add_after(base, first.feature_type)
    _set(feature, base, first)
    for step in later:
        base, last = last, succeed(last, step.feature_type)
        base.Document.recompute([base])  # From FreeCAD 1.0 on, a link takes lasting names from it.
        _set(last, base, step)
        for name, expression in expressions(feature).items():
            if name in step.properties:
                last.setExpression(name, expression)
    return last


def _base(feature: Any) -> Any:
    return feature.Base[0] if isinstance(feature.Base, tuple) else feature.Base


def _set(feature: Any, base: Any, blend: Blend) -> None:
    """Faces that were picked stay picked, unless the edges must change."""
    names = list(blend.picked or blend.edges)
    if blend.workbench == "Part":
        feature.Base = base
    elif _base(feature) is not base or not (blend.all_edges or feature.Base[1] == names):
        feature.Base = base, names
    assign(feature, blend.properties)
