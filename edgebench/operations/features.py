"""From a feature's properties to its operation, the same for a live feature and a saved one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import kernel

from .blends.blend import Blend
from .booleans import reading
from .explanation import Operation, read_brep
from .feature import Feature, plain_names


def operation_of(feature: Feature) -> Operation:
    """What the feature is asked to do. A `KernelError` says why that cannot be told."""
    if feature.type not in READERS:
        raise kernel.KernelError(f"it is a {feature.type}, which cannot be explained by trials")
    return READERS[feature.type](feature)


def _blend(feature: Feature, selection: list[str], size: float, **settings: Any) -> Blend:
    workbench, _, kind = feature.type.partition("::")
    bases = feature.shapes("Base")
    if not bases:
        raise kernel.KernelError("it has no Base")
    settings |= {"workbench": workbench, "object": feature.name, "label": feature.label}
    return Blend.of(read_brep(bases[0]), kind.lower(), selection, size, brep=bases[0], **settings)


def _of_part_design(feature: Feature) -> Blend:
    every = feature.flag("UseAllEdges")
    selection = [] if every else plain_names(feature.elements("Base"))
    settings: dict[str, Any] = {"all_edges": every, "refine": feature.flag("Refine")}
    if not all(name.startswith("Edge") for name in selection):
        settings["picked"] = tuple(selection)
    if feature.type.endswith("Fillet"):
        return _blend(feature, selection, feature.number("Radius"), **settings)
    style = feature.number("ChamferType")
    settings["flip"] = feature.flag("FlipDirection")
    settings["second"] = feature.number("Size2") if style == 1 else None
    settings["angle"] = feature.number("Angle") if style == 2 else None
    return _blend(feature, selection, feature.number("Size"), **settings)


def _of_part(feature: Feature) -> Blend:
    rows = feature.edge_sizes("Edges")
    # From FreeCAD 1.0 on, EdgeLinks follows the edges when the base is renumbered.
    names = plain_names(feature.elements("EdgeLinks"))
    if len(names) != len(rows):
        names = [f"Edge{row[0]}" for row in rows]
    sizes = {name: (one, other) for name, (_, one, other) in zip(names, rows, strict=True)}
    largest = max((max(pair) for pair in sizes.values()), default=0.0)
    return _blend(feature, list(sizes), largest, edge_sizes=tuple(sizes.values()))


READERS: dict[str, Callable[[Feature], Operation]] = {
    "PartDesign::Fillet": _of_part_design,
    "PartDesign::Chamfer": _of_part_design,
    "Part::Fillet": _of_part,
    "Part::Chamfer": _of_part,
    **reading.READERS,
}
"""By the feature's type."""
