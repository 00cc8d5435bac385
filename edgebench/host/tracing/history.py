"""The modelling steps that an object is made from, in the order in which they were taken."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import FreeCAD

_ATTACHMENT = ("Support", "AttachmentSupport")
_BOOLEANS = (
    "Part::Boolean", "Part::MultiFuse", "Part::MultiCommon",
    "PartDesign::FeatureAddSub", "PartDesign::Boolean", "PartDesign::Transformed",
)  # fmt: skip


class Feature(NamedTuple):
    object: Any
    inputs: tuple[int, ...]
    """The positions in the history of the features that it is made from."""


def history(*objects: Any, sources_of: Callable[[Any], list[Any]] | None = None) -> list[Feature]:
    """Each feature once, after all of its inputs.

    Bodies, Parts, groups and Links make no geometry: what they hold takes their place.
    `sources_of` stands in for `sources`, for a caller that has them already.
    """
    features: list[Feature] = []
    outputs: dict[Any, tuple[int, ...]] = {}
    started: set[Any] = set()
    pending = list(reversed(objects))
    while pending:  # not recursive: a Body can have more features than Python has stack
        current = pending[-1]
        given = (sources_of or sources)(current)
        if current not in started:
            started.add(current)
            pending += [source for source in reversed(given) if source not in started]
            continue
        pending.pop()
        if current not in outputs:
            inputs = tuple(dict.fromkeys(n for source in given for n in outputs.get(source, ())))
            if _makes_geometry(current):
                features.append(Feature(current, inputs))
                inputs = (len(features) - 1,)
            outputs[current] = inputs
    return features


def is_blend(obj: Any) -> bool:
    return cuts_inputs(obj) or obj.isDerivedFrom("Part::FilletBase")


def cuts_inputs(obj: Any) -> bool:
    """PartDesign cuts the tolerances of an invalid blend, which shares edges with earlier steps."""
    return any(map(obj.isDerivedFrom, ("PartDesign::Fillet", "PartDesign::Chamfer")))


def alters_inputs(obj: Any) -> bool:
    """Before FreeCAD 1.0, a boolean raises tolerances within the very shapes that it is given."""
    return FreeCAD.Version()[0] == "0" and any(map(obj.isDerivedFrom, _BOOLEANS))


def _makes_geometry(obj: Any) -> bool:
    holds = obj.isDerivedFrom("PartDesign::Body") or obj.getLinkedObject(True) is not obj
    return obj.isDerivedFrom("Part::Feature") and not obj.isDerivedFrom("Part::Datum") and not holds


def sources(obj: Any) -> list[Any]:
    """What the object takes geometry from: not what only places it, or gives it a number."""
    if obj.isDerivedFrom("PartDesign::Body"):
        return [source for source in [obj.Tip or obj.BaseFeature] if source]
    if obj.isDerivedFrom("Part::Datum"):
        return []
    attached = obj.hasExtension("Part::AttachExtension")
    names = [
        name
        for name in obj.PropertiesList
        if obj.getTypeIdOfProperty(name).startswith(("App::PropertyLink", "App::PropertyXLink"))
        and not obj.getTypeIdOfProperty(name).endswith("Hidden")
        and not (attached and name in _ATTACHMENT)
    ]
    names.sort(key=lambda name: name not in ("BaseFeature", "Base"))
    linked = (source for name in names for source in _objects_in(getattr(obj, name)))
    return list(dict.fromkeys(linked))


def _objects_in(value: Any) -> Iterator[Any]:
    if isinstance(value, FreeCAD.DocumentObject):
        yield value
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _objects_in(item)
