"""FreeCAD's selection, read and set in terms of targets."""

from __future__ import annotations

from collections.abc import Iterable

import FreeCADGui

from ..host.selection import Target, resolve


def selected_targets() -> list[Target]:
    """What is selected in the active document."""
    return resolve(
        (picked.Object, subname)
        for picked in FreeCADGui.Selection.getSelectionEx("", 0)  # 0: paths from the top object
        for subname in picked.SubElementNames or [""]
    )


def select(picks: Iterable[tuple[Target, str]]) -> None:
    """Selects these elements, such as (target, "Edge4"), and nothing else. "" is the whole."""
    FreeCADGui.Selection.clearSelection()
    for target, element in picks:
        if target.object:
            subname = target.pick_path + element if element else target.path
            FreeCADGui.Selection.addSelection(target.document, target.root, subname)
