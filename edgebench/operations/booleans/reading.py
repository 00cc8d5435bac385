"""The booleans, refines and thicknesses of a document's features."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import kernel

from ..explanation import Operation, read_brep, write_brep
from ..feature import Feature, NothingToTry, plain_names
from .boolean import KINDS, OWN_TYPE, PROPERTIES, Boolean, Settings, require_solid
from .refining import Refine
from .thickness import Thickness

_PART = {
    "Part::Fuse": "fuse", "Part::Cut": "cut", "Part::Common": "common",
    "Part::MultiFuse": "fuse", "Part::MultiCommon": "common",
}  # fmt: skip
_SHAPES = (
    "Pipe", "Helix", "Loft", "Box", "Cylinder", "Sphere", "Cone", "Ellipsoid", "Torus", "Prism",
    "Wedge",
)  # fmt: skip
MAKE_THEIR_TOOL = {
    **{f"PartDesign::{name}": "fuse" for name in ("Pad", "Revolution")},
    **{f"PartDesign::{name}": "cut" for name in ("Pocket", "Groove", "Hole")},
    **{f"PartDesign::Additive{name}": "fuse" for name in _SHAPES},
    **{f"PartDesign::Subtractive{name}": "cut" for name in _SHAPES},
}
"""Each keeps its own shape as AddSubShape, and adds that to the feature before it or takes it."""


def _stored(feature: Feature, placed: bool) -> bytes | None:
    """Outside a Body, a feature's Placement moves its result away from its inputs."""
    brep = feature.own_shape("Shape") if feature.is_current else None
    if brep is None or placed:
        return brep
    return write_brep(read_brep(brep).located(kernel.Transform()))


def _settings(feature: Feature) -> Settings:
    if feature.type != OWN_TYPE:
        return Settings(feature.flag("Refine"), feature.number("FuzzyTolerance"))
    off = vars(Settings())
    read = {bool: feature.flag, float: feature.number, int: lambda name: int(feature.number(name))}
    values: dict[str, Any] = {key: read[type(off[key])](name) for key, name in PROPERTIES.items()}
    return Settings(**values)


def _boolean(feature: Feature, kind: str, inputs: list[tuple[str, bytes]], **more: Any) -> Boolean:
    for name, brep in inputs:
        require_solid(read_brep(brep), name)
    if len(inputs) < 2:
        raise NothingToTry(f"it has nothing to {kind} with")
    names, (base, *tools) = zip(*inputs, strict=True)
    about = {"error": feature.error, "object": feature.name, "label": feature.label, **more}
    about["has_fuzzy_property"] = feature.has("FuzzyTolerance")
    return Boolean(base, kind, tuple(tools), _settings(feature), feature.type, names=names, **about)


def _linked(feature: Feature, *names: str) -> list[tuple[str, bytes]]:
    return [
        (each.label or each.name, brep)
        for name in names
        for each, brep in zip(feature.links(name), feature.shapes(name), strict=True)
    ]


def _of_part(feature: Feature) -> Boolean:
    kind = _PART.get(feature.type) or KINDS[int(feature.number("Operation"))]
    inputs = _linked(feature, "Base", "Tool", "Shapes")
    stored = _stored(feature, placed=False)
    if len(inputs) != 1 or kind == "cut":
        return _boolean(feature, kind, inputs, stored=stored)
    name, shape = inputs[0][0], read_brep(inputs[0][1])
    members = shape.children if shape.type is kernel.ShapeType.COMPOUND else ()
    inputs = [(f"member {n + 1} of {name}", write_brep(each)) for n, each in enumerate(members)]
    return _boolean(feature, kind, inputs, stored=stored, linked_inputs=0)


def _in_body(feature: Feature) -> Boolean:
    """EdgeBench's own Boolean makes again that of the feature before it."""
    maker = (
        next(iter(feature.links("BaseFeature")), feature) if feature.type == OWN_TYPE else feature
    )
    if maker is feature and feature.flag("Suppressed"):
        raise NothingToTry("it is suppressed")
    inputs, body = _linked(maker, "BaseFeature"), feature.body
    more: dict[str, Any] = {"one_solid": not (body and body.flag("AllowCompound"))}
    if maker.type == "PartDesign::Boolean":
        if maker.flag("UsePlacement"):
            raise NothingToTry("its UsePlacement is on, which is not followed")
        kind, tools = KINDS[int(maker.number("Type"))], _linked(maker, "Group")
        if not inputs:  # Its last tool is then the base.
            tools, more["linked_inputs"] = tools[-1:] + tools[:-1], 0
        stored = _stored(feature, placed=False)
        return _boolean(feature, kind, inputs + tools, stored=stored, **more)
    if maker.type not in MAKE_THEIR_TOOL or maker.number("Operation"):
        raise NothingToTry("it makes no boolean that is known")
    if not inputs:
        raise NothingToTry("it is the first feature of its Body, so it makes no boolean")
    if not (feature.is_current or feature.error is not None):
        raise NothingToTry("it has changed since its last recompute")
    if (own := maker.own_shape("AddSubShape")) is None:
        raise NothingToTry("it has no shape of its own yet")
    kind = MAKE_THEIR_TOOL[maker.type]
    kind = "common" if kind == "cut" and maker.flag("Outside") else kind
    inputs.append((maker.label or maker.name, write_brep(read_brep(own).moved(maker.placement))))
    stored = _stored(feature, placed=True)
    return _boolean(feature, kind, inputs, stored=stored, linked_inputs=1, **more)


def _own(feature: Feature) -> Boolean:
    found = _in_body(feature) if feature.body else _of_part(feature)
    return replace(found, linked_inputs=0) if feature.body else found


def _only_input(feature: Feature, name: str) -> bytes:
    if not (found := feature.shapes(name)):
        raise kernel.KernelError(f"it has no {name}")
    return found[0]


def _refine(feature: Feature) -> Refine:
    brep, about = _only_input(feature, "Source"), {"object": feature.name, "label": feature.label}
    return Refine.of(
        read_brep(brep), "refine", brep=brep, stored=_stored(feature, placed=False), **about
    )


def _thickness(feature: Feature) -> Thickness:
    workbench = feature.type.partition("::")[0]
    in_body = workbench == "PartDesign"
    if in_body and feature.flag("Suppressed"):
        raise NothingToTry("it is suppressed")
    link = "Base" if in_body else "Faces"
    brep, faces = _only_input(feature, link), plain_names(feature.elements(link))
    joins = ("Arc", "Intersection") if in_body else ("Arc", "Tangent", "Intersection")
    return Thickness.of(
        read_brep(brep),
        faces,
        feature.number("Value") * (-1 if feature.flag("Reversed") else 1),
        brep=brep,
        join=joins[min(int(feature.number("Join")), len(joins) - 1)],
        mode=("Skin", "Pipe", "RectoVerso")[int(feature.number("Mode")) % 3],
        intersection=feature.flag("Intersection"),
        self_intersection=feature.flag("SelfIntersection"),
        workbench=workbench,
        refine=feature.flag("Refine"),
        stored=_stored(feature, placed=in_body),
        object=feature.name,
        label=feature.label,
    )


READERS: dict[str, Callable[[Feature], Operation]] = {
    **dict.fromkeys(_PART, _of_part),
    **dict.fromkeys(("PartDesign::Boolean", *MAKE_THEIR_TOOL), _in_body),
    OWN_TYPE: _own,
    "Part::Refine": _refine,
    "Part::Thickness": _thickness,
    "PartDesign::Thickness": _thickness,
}
"""By the feature's type."""
