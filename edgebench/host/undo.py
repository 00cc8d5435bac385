"""One action, one step of undo."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

import kernel

from .translation import tr


def document_or_active(document: Any = None) -> Any:
    """The document given, or else the active one, or else a new one."""
    if document is not None and document not in FreeCAD.listDocuments().values():
        raise kernel.KernelError(f"Expected an open document, not {type(document).__name__}.")
    return document or FreeCAD.ActiveDocument or FreeCAD.newDocument()


@contextmanager
def undo_step(document: Any, name: str) -> Iterator[None]:
    """What is done within is one named step, or is taken back if it raises.

    Within a step that a macro has opened, the changes join that one. Objects added before a
    failure are removed in any case, also where undo is off, as it is without the GUI.
    """
    before = {obj.Name for obj in document.Objects}
    own = FreeCAD.getActiveTransaction() is None
    if own:
        document.openTransaction(tr(name))
    try:
        yield
    except BaseException:
        if own:
            FreeCAD.closeActiveTransaction(True)
        for added in {obj.Name for obj in document.Objects} - before:
            document.removeObject(added)
        raise
    if own:
        # The document's own commit would leave the step open if nothing had been recorded.
        FreeCAD.closeActiveTransaction()
