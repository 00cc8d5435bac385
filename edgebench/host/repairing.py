"""The parametric repair of a document object, and the call that makes one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import FreeCAD
import Part

import kernel
from kernel.healing import TARGET
from kernel.make import translatable

from .labels import label_after
from .scripted import Property, ScriptedShape, ViewProvider
from .shapes import NoShapeError, from_brep, shape_of, to_brep, to_freecad
from .translation import tr
from .undo import undo_step

_LOOKS = (
    "LineColor", "PointColor", "LineWidth", "PointSize", "Deviation", "AngularDeflection",
    "ShapeMaterial", "ShapeColor", "Transparency",
)  # fmt: skip
_ELEMENT_LOOKS = ("ShapeAppearance", "DiffuseColor", "LineColorArray", "PointColorArray")
"""One entry a face, edge or vertex. They fit the repaired shape, since its order is the same."""
_STATUS = Property("String", "Status", "Whether the whole repaired shape is free of errors")


class Request(NamedTuple):
    """All that a repair depends on. It holds nothing of FreeCAD, so it may run in a thread."""

    brep: bytes
    edges: tuple[str, ...]
    """Empty for all."""
    max_tolerance: float | None
    target: float

    @classmethod
    def of(
        cls, thing: Any, edges: Iterable[str], max_tolerance: float | None, target: float
    ) -> Request:
        shape = shape_of(thing)
        if not isinstance(thing, Part.Shape):
            shape = shape_of(*_source_of(thing))
        return cls(to_brep(shape), tuple(edges), max_tolerance, target)

    def run(
        self,
        thresholds: kernel.Thresholds | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> kernel.Repair:
        shape = from_brep(self.brep)
        return kernel.repair(shape, self.edges or None, *self[2:], thresholds, progress)


_known: list[tuple[Request, kernel.Repair]] = []


@contextmanager
def already_repaired(request: Request, result: kernel.Repair) -> Iterator[None]:
    """Within it the request is not worked out again: the preview's result serves the new object."""
    _known.append((request, result))
    try:
        yield
    finally:
        _known.pop()


def _result(request: Request) -> kernel.Repair:
    found = [result for known, result in _known if known == request]
    return found[0] if found else request.run()


def _status(report: kernel.Report) -> str:
    """The verdict on the whole repaired shape, for the property editor."""
    if report.errors:
        titles = dict.fromkeys(tr(finding.rule.title) for finding in report.errors)
        return tr("Errors are left: {causes}").format(causes="; ".join(titles))
    return tr("No errors") if report.complete else tr("Not all could be checked")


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
    if not isinstance(edges, Iterable | None):
        raise kernel.KernelError(f'edges are a list such as ["Edge3"], not {edges!r}')
    names = () if edges is None else (edges,) if isinstance(edges, str) else tuple(edges)
    if edges is not None and not names:
        raise kernel.KernelError("The list of edges is empty; give None to repair all.")
    if not all(isinstance(name, str) for name in names):
        raise kernel.KernelError('In FreeCAD, edges are given by name, such as "Edge3".')
    request = Request.of(thing, names, max_tolerance, target)
    result = _result(request)
    if isinstance(thing, Part.Shape):
        return to_freecad(result.shape)
    source, path = _source_of(thing)
    values = {"Source": source, "Path": path, "Edges": list(names), "Target": float(target)}
    values["UseMaxTolerance"] = max_tolerance is not None
    if max_tolerance is not None:
        values["MaxTolerance"] = float(max_tolerance)
    with already_repaired(request, result):
        return _add(source, values) if update is None else _change(update, values)


def repaired_object(obj: Any) -> Any:
    """The object or feature whose shape a repair object takes."""
    source = obj.Source and (obj.Source.getSubObject(obj.Path, 1) if obj.Path else obj.Source)
    if source is None:
        text = tr("The object that {object} repairs is gone; set its Source to another.")
        raise NoShapeError(text.format(object=obj.Label))
    return source


def _source_of(obj: Any) -> tuple[Any, str]:
    """What a repair of `obj` links to, and the path within it. A Body's features are its own."""
    body = obj.getParentGeoFeatureGroup()
    if body is None or not body.isDerivedFrom("PartDesign::Body"):
        return obj, ""
    return body, "" if body.Tip is obj else f"{obj.Name}."


def _add(source: Any, values: dict[str, Any]) -> Any:
    with undo_step(source.Document, translatable("Repair edges")):
        obj = RepairObject.add_to(source.Document, "Repaired", values)
        obj.Label = label_after(source, tr("repaired"), obj.Document)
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
    shown = repaired_object(obj).getLinkedObject(True)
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
        self._set_status(obj, tr("Not computed"))
        repaired_object(obj)
        old = shape_of(obj.Source, obj.Path)
        bound = obj.MaxTolerance if obj.UseMaxTolerance else None
        request = Request(to_brep(old), tuple(obj.Edges), bound, obj.Target)
        result = _result(request)
        new = to_freecad(result.shape)
        self._set_status(obj, _status(result.after))
        if getattr(old, "ElementMapSize", 0):
            # From FreeCAD 1.0 on, later features find their edges by these names.
            new.Hasher, new.ElementMap = old.Hasher, old.ElementMap
        return new

    def _set_status(self, obj: Any, text: str) -> None:
        """The property is added on first use, since older documents lack it."""
        kind, name, tip, _ = _STATUS
        if name not in obj.PropertiesList:
            obj.addProperty(f"App::Property{kind}", name, self.group, tip)
            obj.setPropertyStatus(name, ["ReadOnly", "Output"])
        setattr(obj, name, text)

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
