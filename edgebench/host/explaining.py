"""Why a feature of an open document fails. The document is only read; trials run in a worker."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any

import FreeCAD

import kernel

from ..files.freecad.worker import Worker
from ..operations import explaining, features
from ..operations.blends.blend import Blend
from ..operations.booleans import reading
from ..operations.booleans.boolean import OWN_TYPE
from ..operations.booleans.reading import MAKE_THEIR_TOOL
from ..operations.booleans.stored import holds_wrong_result
from ..operations.explanation import Explanation, Operation, Remedy
from ..operations.feature import Feature, NothingToTry, placement_of
from ..operations.trials import SEARCH_SECONDS
from ..operations.untried import Untried
from .booleans import is_own_boolean, remade_by
from .inspections import health_of
from .repairing import RepairObject
from .repairs.sites import body_of, can_go_in_body
from .shapes import from_brep, to_brep
from .tracing.history import cuts_inputs

_FLAGS = re.compile(rb"^[01]{7}\r?$", re.MULTILINE)


@cache
def shared_worker() -> Worker:
    """The worker that stays warm while FreeCAD runs. Do not close it."""
    return Worker()


def explain(feature: Any, *, seconds: float = SEARCH_SECONDS, **blend: Any) -> Explanation:
    """Whether a feature works; if not, its causes, and remedies that were tried.

    It is a Fillet, a Chamfer, a boolean, a Refine, a Thickness, or a Pad or the like. For a Body,
    it is the first of its features that failed or holds a wrong shape.

    With `blend`, such as
    `fillet=3, edges=["Edge2"]`, it is one that no feature makes yet: see `blend_of`. The search
    ends after about `seconds`. `print` the result to read it.
    """
    operation = blend_of(feature, **blend) if blend else operation_of(feature)
    return explaining.explain(operation, shared_worker(), seconds=seconds)


def can_explain(feature: Any) -> bool:
    """Whether it is a feature of a type that has trials."""
    kind = _type_of(feature)
    if kind in MAKE_THEIR_TOOL and not feature.BaseFeature:
        return False
    return kind in features.READERS


def _type_of(feature: Any) -> Any:
    return OWN_TYPE if is_own_boolean(feature) else getattr(feature, "TypeId", None)


def operation_of(feature: Any) -> Operation:
    """What the feature is asked to do now, as data that is safe in another thread.

    A failed feature that cannot be tried gives an `Untried`; a sound one raises a `KernelError`.
    """
    feature = subject_of(feature)
    try:
        return features.operation_of(LiveFeature(feature))
    except kernel.KernelError as error:
        if feature.isValid() and (isinstance(error, NothingToTry) or not can_explain(feature)):
            raise kernel.KernelError(f"{feature.Label} has not failed, and {error}.") from None
        failure = "" if feature.isValid() else feature.getStatusString()
        return Untried(feature.TypeId, feature.Name, feature.Label, failure, str(error).rstrip("."))


def subject_of(thing: Any, as_input: bool = False) -> Any:
    """The feature that is meant. A Body stands for its first in trouble, or else for its tip."""
    if not isinstance(thing, FreeCAD.DocumentObject):
        raise kernel.KernelError(
            f"Expected a feature of a document, such as a Fillet, not {type(thing).__name__}."
        )
    if not thing.isDerivedFrom("PartDesign::Body"):
        return thing if as_input else remade_by(thing) or thing
    troubled = None if as_input else next(filter(None, in_trouble(thing.Group, True)), None)
    return troubled or thing.Tip or thing


def made_from(obj: Any) -> list[Any]:
    """The object, and all that it holds or depends on; none for None."""
    return list(dict.fromkeys([obj, *obj.OutListRecursive])) if obj else []


def in_trouble(objects: Sequence[Any], thorough: bool = False) -> Iterator[Any]:
    """Those that failed, then those with trials and a null or invalid shape; the earliest first.

    It gives None for each that it has checked in vain, so that a window can answer meanwhile.
    If `thorough`, it looks at Pads and the like too, and at last holds each valid boolean, Refine
    and Thickness against its inputs, which takes up to a second for each.
    """
    suspects = (obj for obj in objects if can_explain(obj) or not obj.isValid())
    ordered = sorted(suspects, key=lambda obj: len(made_from(obj)))
    yield from (obj for obj in ordered if not obj.isValid())
    victims = []
    tried = [obj for obj in ordered if can_explain(obj) and not remade_by(obj)]
    for obj in (each for each in tried if thorough or each.TypeId not in MAKE_THEIR_TOOL):
        if not obj.isValid():
            yield None
        elif obj.Shape.isNull():
            yield None if "Touched" in obj.State else obj
        elif obj.Shape.isValid():
            yield None
        elif any(map(cuts_inputs, obj.InListRecursive)) and is_cut(obj):
            victims.append(obj)
        else:
            yield obj
    yield from victims
    for obj in tried if thorough else ():
        if _type_of(obj) in reading.READERS:
            yield from _if_wrong(obj)


def _if_wrong(obj: Any) -> Iterator[Any]:
    """None while its result is judged in another thread; and then the object, if that is wrong."""
    try:
        operation = features.operation_of(LiveFeature(obj))
        repaired = any(isinstance(getattr(o, "Proxy", None), RepairObject) for o in obj.InList)
        judging = _judges().submit(holds_wrong_result, operation, repaired)
        while not wait([judging], timeout=0.01).done:
            yield None
        yield obj if judging.result() else None
    except kernel.KernelError:
        yield None


@cache
def _judges() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, "EdgeBench judge")


def is_cut(obj: Any) -> bool:
    """Whether it has errors, and only such as a later fillet or chamfer may have caused."""
    return health_of(to_brep(obj), kernel.Thresholds(), lambda _: None).cut


def blend_of(
    thing: Any,
    edges: Iterable[str] = (),
    fillet: float | None = None,
    chamfer: float | None = None,
    **settings: Any,
) -> Blend:
    """A fillet or chamfer of that size, on `edges` or faces of `thing`, that no feature makes yet.

    `settings` are `all_edges`, and a chamfer's `second` size, `angle` in degrees and `flip`.
    """
    if unknown := set(settings) - {"all_edges", "second", "angle", "flip"}:
        raise kernel.KernelError(f"A fillet or chamfer has no setting {min(unknown)!r}.")
    if (fillet is None) == (chamfer is None):
        raise kernel.KernelError("Give one size, as fillet=3 or as chamfer=3.")
    if isinstance(thing, FreeCAD.DocumentObject):
        thing = subject_of(thing, as_input=True)
        settings["workbench"] = "PartDesign" if can_go_in_body(thing) else "Part"
    brep, kind = to_brep(thing), "chamfer" if fillet is None else "fillet"
    size: Any = chamfer if fillet is None else fillet
    return Blend.of(from_brep(brep), kind, edges, size, brep=brep, **settings)


def ways_out(explanation: Explanation) -> tuple[Remedy, ...]:
    """Its remedies, then their alternatives; or, for what works and has no feature, adding one."""
    asked = explanation.operation
    if not (explanation.works and asked.object is None and explanation.result):
        later = (each.alternative for each in explanation.remedies if each.alternative)
        return *explanation.remedies, *later
    title = f"Add the {asked.kind}"
    return (Remedy("as-asked", title, f"{title}.", explanation.result, (asked,), operation=asked),)


def is_current(thing: Any, operation: Any) -> bool:
    """Whether it is still the operation of that feature, or one on that input."""
    if operation.object is None:
        return bool(_essence(to_brep(thing)) == _essence(operation.brep))
    return same_operation(operation_of(thing), operation)


def same_operation(one: Any, other: Any) -> bool:
    """Whether they ask the same of the same shapes, whatever their labels."""
    return type(one) is type(other) and all(
        _essence(value) == _essence(getattr(other, name))
        for name, value in vars(one).items()
        if name not in ("label", "names")
    )


def _essence(value: Any) -> Any:
    """A BREP without the flags that checking or drawing a shape sets."""
    if isinstance(value, tuple):
        return tuple(map(_essence, value))
    return _FLAGS.sub(b"", value) if isinstance(value, bytes) else value


class LiveFeature:
    """A `features.Feature` from a document object. `write` gives the BREP of an object or shape."""

    def __init__(self, feature: Any, write: Callable[[Any], bytes] = to_brep) -> None:
        self._feature, self._write = feature, write
        self.type, self.name, self.label = _type_of(feature), feature.Name, feature.Label
        self.error = None if feature.isValid() else feature.getStatusString()
        self.is_current = feature.isValid() and "Touched" not in feature.State

    @property
    def placement(self) -> kernel.Transform:
        placement = self._feature.Placement
        return placement_of(tuple(placement.Base), placement.Rotation.Q)

    @property
    def body(self) -> Feature | None:
        body = body_of(self._feature)
        return LiveFeature(body, self._write) if body else None

    def has(self, name: str) -> bool:
        return name in self._feature.PropertiesList

    def links(self, name: str) -> list[Feature]:
        return [LiveFeature(item, self._write) for item in self._linked(name)]

    def own_shape(self, name: str) -> bytes | None:
        shape = getattr(self._feature, name, None)
        return None if shape is None or shape.isNull() else self._write(shape)

    def number(self, name: str) -> float:
        value = getattr(self._feature, name, 0)
        if isinstance(value, str):
            return float(self._feature.getEnumerationsOfProperty(name).index(value))
        return float(getattr(value, "Value", value))

    def flag(self, name: str) -> bool:
        return bool(getattr(self._feature, name, False))

    def shapes(self, name: str) -> list[bytes]:
        for item in self._linked(name):
            if not item.isValid():
                raise kernel.KernelError(f"its input, {item.Label}, has failed; mend that first")
        return [self._write(item) for item in self._linked(name)]

    def _linked(self, name: str) -> list[Any]:
        value = getattr(self._feature, name, None)
        linked = (
            value if isinstance(value, list) else [value[0] if isinstance(value, tuple) else value]
        )
        return [item for item in linked if item is not None]

    def elements(self, name: str) -> list[str]:
        value = getattr(self._feature, name, None)
        return list(value[1]) if value else []

    def edge_sizes(self, name: str) -> list[tuple[int, float, float]]:
        return list(getattr(self._feature, name))
