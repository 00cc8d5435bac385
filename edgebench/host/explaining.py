"""Why a feature of an open document fails. The document is only read; trials run in a worker."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

import FreeCAD

import kernel

from ..files.freecad.worker import Worker
from ..operations import explaining, features
from ..operations.blends.blend import Blend
from ..operations.explanation import Explanation, Operation
from ..operations.trials import SEARCH_SECONDS
from ..operations.untried import Untried
from .shapes import from_brep, to_brep


@cache
def shared_worker() -> Worker:
    """The worker that stays warm while FreeCAD runs. Do not close it."""
    return Worker()


def explain(feature: Any, *, seconds: float = SEARCH_SECONDS) -> Explanation:
    """Whether a Fillet or Chamfer works; if not, its causes, and remedies that were tried.

    For a Body, it is the first of its features that failed. The search ends after about `seconds`.
    `print` the result to read it.
    """
    return explaining.explain(operation_of(feature), shared_worker(), seconds=seconds)


def can_explain(feature: Any) -> bool:
    """Whether it is a feature of a type that has trials."""
    return getattr(feature, "TypeId", None) in features.READERS


def operation_of(feature: Any) -> Operation:
    """What the feature is asked to do now, as data that is safe in another thread.

    A failed feature that cannot be tried gives an `Untried`; a sound one raises a `KernelError`.
    """
    if not isinstance(feature, FreeCAD.DocumentObject):
        raise kernel.KernelError(
            f"Expected a feature of a document, such as a Fillet, not {type(feature).__name__}."
        )
    if feature.isDerivedFrom("PartDesign::Body"):
        feature = next(
            (item for item in feature.Group if not item.isValid()), feature.Tip or feature
        )
    try:
        return features.operation_of(_LiveFeature(feature))
    except kernel.KernelError as error:
        if feature.isValid() and not can_explain(feature):
            raise kernel.KernelError(f"{feature.Label} has not failed, and {error}.") from None
        failure = "" if feature.isValid() else feature.getStatusString()
        return Untried(feature.TypeId, feature.Name, feature.Label, failure, str(error).rstrip("."))


def blend_of(
    thing: Any, kind: str, selection: Iterable[str], size: float, **settings: Any
) -> Blend:
    """A "fillet" or "chamfer" that no feature makes yet, on edges or faces of `thing`."""
    brep = to_brep(thing)
    return Blend.of(from_brep(brep), kind, selection, size, brep=brep, **settings)


class _LiveFeature:
    """A `features.Feature` from a document object."""

    def __init__(self, feature: Any) -> None:
        self._feature = feature
        self.type, self.name, self.label = feature.TypeId, feature.Name, feature.Label

    def number(self, name: str) -> float:
        value = getattr(self._feature, name, 0)
        if isinstance(value, str):
            return float(self._feature.getEnumerationsOfProperty(name).index(value))
        return float(getattr(value, "Value", value))

    def flag(self, name: str) -> bool:
        return bool(getattr(self._feature, name, False))

    def shapes(self, name: str) -> list[bytes]:
        value = getattr(self._feature, name, None)
        linked = (
            value if isinstance(value, list) else [value[0] if isinstance(value, tuple) else value]
        )
        for item in filter(None, linked):
            if not item.isValid():
                raise kernel.KernelError(f"its input, {item.Label}, has failed; mend that first")
        return [to_brep(item) for item in linked if item is not None]

    def elements(self, name: str) -> list[str]:
        value = getattr(self._feature, name, None)
        return list(value[1]) if value else []

    def edge_sizes(self, name: str) -> list[tuple[int, float, float]]:
        return list(getattr(self._feature, name))
