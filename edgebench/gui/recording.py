"""Doing an action through the Python console, so that a macro records the very call that ran."""

from __future__ import annotations

import math
from typing import Any

import FreeCAD
import FreeCADGui


def run_recorded(document_name: str, function: str, *arguments: Any, **options: Any) -> None:
    """Runs `edgebench.function(...)` with that document active, and raises what it raises.

    The arguments are document objects, None, numbers, text, and lists, tuples or dicts of these.
    """
    FreeCAD.setActiveDocument(document_name)
    words = [*map(source, arguments), *(f"{key}={source(value)}" for key, value in options.items())]
    # Not addModule, which leaves the import out of every macro but the first that is recorded.
    FreeCADGui.doCommand("import FreeCAD, edgebench")
    FreeCADGui.doCommand(f"edgebench.{function}({', '.join(words)})")


def source(value: Any) -> str:
    """Python that gives the value back. Objects of the active document serve in any other too."""
    if isinstance(value, FreeCAD.DocumentObject):
        active = value.Document is FreeCAD.ActiveDocument
        document = "ActiveDocument" if active else f"getDocument({value.Document.Name!a})"
        return f"FreeCAD.{document}.getObject({value.Name!a})"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{source(key)}: {source(value[key])}' for key in value)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(source, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(source, value))}{',' if len(value) == 1 else ''})"
    if isinstance(value, float):
        return repr(float(value)) if math.isfinite(value) else f"float('{value}')"
    return ascii(value)
