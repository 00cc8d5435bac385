"""Gives our objects back the proxy that FreeCAD drops when it saves them without the addon."""

from __future__ import annotations

from typing import Any

import FreeCAD

from .booleans import BooleanObject
from .making import EdgeObject
from .repairing import RepairObject, SeamObject
from .repairs.derived import SOURCE
from .translation import tr


def revive(obj: Any) -> None:
    """An object is ours if it has all of a kind's properties, under that kind's heading.

    It is marked for a recompute, as its source may have changed while nothing followed it.
    """
    group = obj.getGroupOfProperty("FormatVersion")
    for kind in EdgeObject, RepairObject, SeamObject, BooleanObject:
        names = {item.name for item in kind.properties if item not in SOURCE}
        if group == kind.group and names <= set(obj.PropertiesList):
            obj.Proxy = kind()
            obj.Proxy.onDocumentRestored(obj)
            obj.enforceRecompute()
            text = tr("{object} was saved without EdgeBench. Recompute to bring it up to date.")
            FreeCAD.Console.PrintWarning(text.format(object=obj.Label) + "\n")
