"""The parametric repair of a document object, and the call that makes one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import FreeCAD
import Part

import kernel
from kernel.healing.repairing import TARGET
from kernel.make.wording import translatable

from .scripted import Property, ScriptedShape, ViewProvider
from .shapes import NoShapeError, from_brep, shape_of, to_brep, to_freecad
from .undo import undo_step

_LOOKS = (
    "LineColor", "PointColor", "LineWidth", "PointSize", "Deviation", "AngularDeflection",
    "ShapeMaterial", "ShapeColor", "Transparency",
)  # fmt: skip
_ELEMENT_LOOKS = ("ShapeAppearance", "DiffuseColor", "LineColorArray", "PointColorArray")
"""One entry a face, edge or vertex. They fit the repaired shape, since its order is the same."""


class Request(NamedTuple):
    """All that a repair depends on. It holds nothing of FreeCAD, so it may run in a thread."""

    brep: bytes
    edges: tuple[str, ...]
    """Empty for all."""
    max_tolerance: float | None
    target: float

    def run(
        self,
        thresholds: kernel.Thresholds | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> kernel.Repair:
        shape = from_brep(self.brep)
        return kernel.repair(shape, self.edges or None, *self[2:], thresholds, progress)


previewed: dict[Request, kernel.Shape] = {}
"""What a panel has worked out already, so that OK does not do it again."""


def repair(
    thing: Any,
    edges: Iterable[str] | None = None,
    max_tolerance: float | None = None,
    target: float = TARGET,
    *,
    update: Any = None,
) -> Any:
    """Adds a repaired, parametric copy of a document object, in one step of undo, and returns it.

    The source is hidden. With `update`, that repair object takes the new source and options
    instead. For a `Part.Shape` it returns the repaired shape. The options are `kernel.repair`'s.
    """
    names = () if edges is None else (edges,) if isinstance(edges, str) else tuple(edges)
    if edges is not None and not names:
        raise kernel.KernelError("The list of edges is empty; give None to repair all.")
    shape_of(thing)
    source, path = (thing, "") if isinstance(thing, Part.Shape) else source_of(thing)
    request = Request(to_brep(shape_of(source, path)), names, max_tolerance, target)
    if request not in previewed:
        previewed.clear()
        previewed[request] = request.run().shape
    try:
        if isinstance(thing, Part.Shape):
            return to_freecad(previewed[request])
        values = {"Source": source, "Path": path, "Edges": list(names), "Target": float(target)}
        values["UseMaxTolerance"] = max_tolerance is not None
        if max_tolerance is not None:
            values["MaxTolerance"] = float(max_tolerance)
        return _add(source, values) if update is None else _change(update, values)
    finally:
        previewed.clear()


def source_of(obj: Any) -> tuple[Any, str]:
    """What a repair of `obj` links to, and the path within it. A Body's features are its own."""
    body = obj.getParentGeoFeatureGroup()
    if body is None or not body.isDerivedFrom("PartDesign::Body"):
        return obj, ""
    return body, "" if body.Tip is obj else f"{obj.Name}."


def _add(source: Any, values: dict[str, Any]) -> Any:
    with undo_step(source.Document, translatable("Repair edges")):
        obj = RepairObject.add_to(source.Document, "Repaired", values)
        obj.Label = f"{source.Label} ({obj.Name.lower()})"
        if holder := source.getParentGroup() or source.getParentGeoFeatureGroup():
            holder.addObject(obj)
        _copy_looks(obj, _LOOKS + _ELEMENT_LOOKS)
        source.Visibility = False
        obj.purgeTouched()
    return obj


def _change(obj: Any, values: dict[str, Any]) -> Any:
    if not isinstance(getattr(obj, "Proxy", None), RepairObject):
        raise kernel.KernelError("Only an object that repair has made can be updated.")
    obj.Proxy.require_known_format(obj)
    source = values["Source"]
    if source.Document is not obj.Document or obj in (source, *source.OutListRecursive):
        raise kernel.KernelError(
            f"{source.Label} cannot be the source: it depends on {obj.Label}, "
            "or is in another document."
        )
    with undo_step(obj.Document, translatable("Edit repair")):
        for name, value in values.items():
            setattr(obj, name, value)
        obj.Document.recompute()
    return obj


def _copy_looks(obj: Any, names: Iterable[str]) -> None:
    source = obj.Source.getSubObject(obj.Path, 1) if obj.Path else obj.Source
    shown = source.getLinkedObject(True)
    if shown.isDerivedFrom("PartDesign::Body") and shown.Tip:
        shown = shown.Tip
    old, new = shown.ViewObject, obj.ViewObject
    for name in names if old and new else ():
        if name in old.PropertiesList and name in new.PropertiesList:
            setattr(new, name, getattr(old, name))


class RepairObject(ScriptedShape):
    group = "Repair"
    properties = (
        Property("Link", "Source", "The object whose edges are repaired"),
        Property("String", "Path", "The feature within Source, such as 'Pad.'; empty for all"),
        Property("StringList", "Edges", "The edges to repair, such as Edge12; empty for all"),
        Property("Precision", "Target", "A sound edge within this many mm keeps its curves"),
        Property("Bool", "UseMaxTolerance", "If not, the bound is a thousandth of the size"),
        Property("Precision", "MaxTolerance", "No tolerance is raised above this many mm", 0.01),
    )
    icon = "EdgeBench_Repair"
    editor = "edgebench.gui.repair.edit_repair"
    movable = False

    def build(self, obj: Any) -> Any:
        if obj.Source is None:
            raise NoShapeError("The object that this repairs is gone; set Source to another.")
        old = shape_of(obj.Source, obj.Path)
        bound = obj.MaxTolerance if obj.UseMaxTolerance else None
        request = Request(to_brep(old), tuple(obj.Edges), bound, obj.Target)
        new = to_freecad(previewed[request] if request in previewed else request.run().shape)
        if getattr(old, "ElementMapSize", 0):
            # From FreeCAD 1.0 on, later features find their edges by these names.
            new.Hasher, new.ElementMap = old.Hasher, old.ElementMap
        return new

    def execute(self, obj: Any) -> None:
        faces = obj.Shape.countElement("Face") if not obj.Shape.isNull() else None
        super().execute(obj)
        if faces not in (None, obj.Shape.countElement("Face")):
            _copy_looks(obj, _ELEMENT_LOOKS)

    def onDocumentRestored(self, obj: Any) -> None:
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, RepairViewProvider):
            obj.ViewObject.Proxy = RepairViewProvider()


class RepairViewProvider(ViewProvider):
    """Holds the source below it in the tree, and shows it again when the repair is deleted."""

    def claimChildren(self) -> list[Any]:
        source = self._view and self._view.Object.Source
        return [source] if source else []

    def onDelete(self, view: Any, elements: Any) -> bool:
        if view.Object.Source:
            view.Object.Source.Visibility = True
        return True
