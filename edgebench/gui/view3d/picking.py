"""FreeCAD's selection, read and set in terms of targets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCADGui

from ...host.selection import Target, resolve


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


class SelectionWatcher:
    """Calls `changed` at each change of the selection, until `stop`."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed, self._paused = changed, False
        FreeCADGui.Selection.addObserver(self, 0)

    def stop(self) -> None:
        FreeCADGui.Selection.removeObserver(self)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For changes of one's own."""
        self._paused = True
        try:
            yield
        finally:
            self._paused = False

    def _tell(self, *_: Any) -> None:
        if not self._paused:
            self._changed()

    addSelection = removeSelection = setSelection = clearSelection = _tell
