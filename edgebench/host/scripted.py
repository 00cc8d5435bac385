"""The base of EdgeBench's parametric objects.

A document stores the module and class name of each object's proxy and of `ViewProvider`, so these
never change. All else lies in FreeCAD's own properties, the shape included: where EdgeBench is
absent, the object still opens and shows what it last was.
"""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import FreeCAD

import kernel

from .translation import tr

_ICONS = Path(__file__).resolve().parents[2] / "icons"
_EDIT_DEFAULT = 0
"""FreeCAD's edit mode for a double click. The others, such as Transform, are left to it."""


class Property(NamedTuple):
    type: str
    """FreeCAD's, without "App::Property": "Float", "LinkSub", ..."""
    name: str
    tip: str
    default: Any = None


class _Stateless:
    """FreeCAD 0.20 asks for a proxy's state by the first two names, and 1.x by the others."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        return None

    dumps, loads = __getstate__, __setstate__


class ScriptedShape(_Stateless):
    """Subclasses set the class variables and override `build`."""

    group: ClassVar[str]
    """The heading of the properties in the property editor."""
    properties: ClassVar[tuple[Property, ...]]
    icon: ClassVar[str]
    """The name of a file in icons/, without ".svg"."""
    editor: ClassVar[str]
    """What a double click calls with the object, as "package.module.function"."""
    format_version: ClassVar[int] = 1
    """Raise it when the properties change their meaning."""
    movable: ClassVar[bool] = True
    """Whether the Placement is the user's. If not, it is that of the shape that `build` gives."""

    def build(self, obj: Any) -> Any:
        """The `Part.Shape` for the object's properties. Raise to mark the object as failed."""
        raise NotImplementedError

    @classmethod
    def add_to(cls, document: Any, name: str, values: dict[str, Any]) -> Any:
        """A new object with these property values, and its shape. Use it within `undo_step`."""
        obj = document.addObject("Part::FeaturePython", name)
        cls.add_properties(obj, cls.properties)
        cls.start(obj, values)
        return obj

    @classmethod
    def add_properties(cls, obj: Any, wanted: Iterable[Property], status: Any = None) -> None:
        """Those that it lacks. `status` is a list such as ["ReadOnly"]."""
        for kind, key, tip, default in wanted:
            if key not in obj.PropertiesList:
                obj.addProperty(f"App::Property{kind}", key, cls.group, tip)
                if status:
                    obj.setPropertyStatus(key, status)
                if default is not None:
                    setattr(obj, key, default)

    @classmethod
    def start(cls, obj: Any, values: dict[str, Any], compute: bool = True) -> None:
        """Gives a new object that has its properties these values, its proxy and its shape."""
        version = Property("Integer", "FormatVersion", "Of these properties", cls.format_version)
        cls.add_properties(obj, [version], ["ReadOnly", "Hidden"])
        if not cls.movable:
            obj.setEditorMode("Placement", ["ReadOnly"])
        obj.Proxy = proxy = cls()
        for key, value in values.items():
            setattr(obj, key, value)
        proxy.onDocumentRestored(obj)
        if compute:
            proxy.execute(obj)
            obj.purgeTouched()

    def require_known_format(self, obj: Any) -> None:
        if obj.FormatVersion > self.format_version:
            text = tr(
                "{object} was made by a newer EdgeBench (format {found}; this one reads up to "
                "{known}). It keeps its shape; update to change it."
            )
            raise kernel.KernelError(
                text.format(object=obj.Label, found=obj.FormatVersion, known=self.format_version)
            )

    def execute(self, obj: Any) -> None:
        self.require_known_format(obj)
        shape = self.build(obj)
        if self.movable:
            shape.Placement = obj.Placement
        elif obj.Placement != shape.Placement:
            obj.Placement = shape.Placement
        obj.Shape = shape

    def onDocumentRestored(self, obj: Any) -> None:
        """An object made without the GUI has no view provider until it is first opened there."""
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, ViewProvider):
            obj.ViewObject.Proxy = ViewProvider()


class ViewProvider(_Stateless):
    """The icon and the double click of any `ScriptedShape`."""

    _view: Any = None

    def attach(self, view: Any) -> None:
        self._view = view

    def getIcon(self) -> str:
        proxy = self._view and self._view.Object.Proxy
        return str(_ICONS / f"{getattr(proxy, 'icon', 'EdgeBench')}.svg")

    def doubleClicked(self, view: Any) -> bool:
        module, _, function = view.Object.Proxy.editor.rpartition(".")
        getattr(import_module(module), function)(view.Object)
        return True

    def setEdit(self, view: Any, mode: int) -> bool | None:
        """Edit > Toggle edit mode opens the panel too. False keeps FreeCAD out of edit mode."""
        return not self.doubleClicked(view) if mode == _EDIT_DEFAULT else None
