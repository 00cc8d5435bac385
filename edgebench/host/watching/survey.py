"""All the steps of a document, and which of them are final. No shape is read."""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import FreeCAD

from ..booleans import remade_by
from ..explaining import can_explain
from ..steps import unmeasured
from ..tracing.blame import Step
from ..tracing.history import history, sources

Key = tuple[str, str]
"""The Names of a document and of an object. They are safe to keep after these have gone."""


class Node(NamedTuple):
    key: Key
    step: Step
    """With no health. `failed` and `problem` are FreeCAD's."""
    final: bool = False
    """It is shown, or no other step is made from it."""
    touched: bool = False
    """It awaits a recompute."""
    blocked: bool = False
    """It failed, or is made from a step that did, so any shape that it has is an old one."""
    remade: bool = False
    """EdgeBench's own Boolean follows it, and takes its place."""


def key_of(obj: Any) -> Key:
    return obj.Document.Name, obj.Name


def object_at(key: Key) -> Any:
    """None once it has gone."""
    document = FreeCAD.listDocuments().get(key[0])
    return document and document.getObject(key[1])


def survey(document: Any) -> Generator[None, None, list[Node]]:
    """Each step after its inputs, with those that are linked from other documents.

    It yields after each object, so that a window can answer. Drop it if any document changes.
    """
    sources_of, shown, objects = cache(sources), set[Any](), document.Objects
    for obj in objects:
        sources_of(obj)
        if _is_shown(obj):
            shown.update(_shown_by(obj))
        yield
    features = history(*objects, sources_of=sources_of)
    used = {number for feature in features for number in feature.inputs}
    nodes: list[Node] = []
    for number, (obj, inputs) in enumerate(features):
        yield
        step = _with_state(unmeasured(obj, inputs), obj)
        # A plain feature only stores its shape, so a recompute would not change it.
        touched = "Touched" in obj.State and obj.TypeId != "Part::Feature"
        blocked = step.failed or any(nodes[n].blocked for n in inputs)
        final = obj in shown or number not in used
        nodes.append(Node(key_of(obj), step, final, touched, blocked, bool(remade_by(obj))))
    steps = {feature.object for feature in features}
    for obj in (other for other in objects if other not in steps):
        yield
        if not (obj.isValid() or _lacks_tip(obj)):  # such as a datum plane, or a spreadsheet
            step = _with_state(Step(obj.Label, (), None), obj)
            nodes.append(Node(key_of(obj), step, blocked=True))
        elif "Touched" in obj.State and any(user in steps for user in obj.InListRecursive):
            nodes.append(Node(key_of(obj), Step(obj.Label, (), None), touched=True, blocked=True))
    return nodes


def _with_state(step: Step, obj: Any) -> Step:
    if obj.isValid():
        return step
    return step._replace(failed=True, problem=" ".join(obj.getStatusString().split()).rstrip("."))


def _lacks_tip(obj: Any) -> bool:
    """A Body fails with a tip whose operation has left no shape. The trouble is the tip's."""
    tip = obj.isDerivedFrom("PartDesign::Body") and obj.Tip
    return bool(tip and can_explain(tip) and tip.Shape.isNull())


def _is_shown(obj: Any) -> bool:
    while obj is not None and obj.Visibility:
        obj = obj.getParentGeoFeatureGroup()
    return obj is None


def _shown_by(obj: Any) -> Iterator[Any]:
    """A Link shows what may itself be hidden, and a Body's shape is that of its tip."""
    linked = obj.getLinkedObject(True)
    if linked.isDerivedFrom("PartDesign::Body"):
        yield from sources(linked)
    elif linked is not obj and linked.isDerivedFrom("App::Part"):
        for member in linked.Group:
            if member.Visibility:
                yield from _shown_by(member)
    else:
        yield linked


def related(nodes: Sequence[Node], keys: Collection[Key]) -> set[Key]:
    """Those of `keys`, all that they are made from, and all that is made from any of these.

    They may share edges, whose tolerances an operation changes in place and without a signal.
    """
    found = {number for number, node in enumerate(nodes) if node.key in keys}
    for number in reversed(range(len(nodes))):
        if number in found:
            found.update(nodes[number].step.inputs)
    for number, node in enumerate(nodes):
        if found.intersection(node.step.inputs):
            found.add(number)
    return {nodes[number].key for number in found}
