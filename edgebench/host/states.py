"""What FreeCAD knows of a document object: that it failed, or that it awaits a recompute."""

from __future__ import annotations

from typing import Any

import FreeCAD

from kernel import Finding
from kernel.inspection import check_object


def state_findings(thing: Any) -> list[Finding]:
    """Of the object, and of all that it holds or is made from; none for a plain shape.

    FreeCAD calls a Body valid and up to date while it shows the old shape of a failed feature.
    """
    if not isinstance(thing, FreeCAD.DocumentObject):
        return []
    sources = list(dict.fromkeys(thing.OutListRecursive))
    failures = [
        finding
        for obj in (thing, *sources)
        if not obj.isValid()
        for finding in check_object(True, False, _reason(obj, named=obj is not thing))
    ]
    # A plain feature only stores its shape, so a recompute would not change it.
    computed = [] if thing.TypeId == "Part::Feature" else [thing, *sources]
    return failures or check_object(False, any("Touched" in obj.State for obj in computed))


def _reason(obj: Any, named: bool) -> str:
    return f"{obj.Label}: {obj.getStatusString()}" if named else str(obj.getStatusString())
