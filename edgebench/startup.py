"""What FreeCAD runs as it starts. It imports no numpy, and Python 3.8 can read it."""

from __future__ import annotations

import sys
from importlib import import_module
from typing import Any

OLDEST_PYTHON = 3, 10
_SCRIPTED = "Part::FeaturePython", "PartDesign::FeaturePython", "Part::Part2DObjectPython"


def python_problem() -> str | None:
    """The sentence for a Python that is too old."""
    if sys.version_info[:2] >= OLDEST_PYTHON:
        return None
    needed, found = (".".join(map(str, each[:2])) for each in (OLDEST_PYTHON, sys.version_info))
    return (
        f"EdgeBench needs Python {needed} or later, and this FreeCAD has Python {found}: "
        "install FreeCAD 1.0 or later to use it."
    )


class _Reviver:
    """FreeCAD tells Python nothing when a document has been read, but it then activates it."""

    def slotActivateDocument(self, document: Any) -> None:
        if document.Restoring:
            return
        for obj in document.Objects:
            if obj.TypeId in _SCRIPTED and obj.Proxy is None and hasattr(obj, "FormatVersion"):
                import_module("edgebench.host.reviving").revive(obj)

    slotBeforeRecomputeDocument = slotActivateDocument


def start() -> None:
    """For Init.py."""
    application = import_module("FreeCAD")
    if problem := python_problem():
        application.Console.PrintWarning(f"{problem}\n")
    else:
        application.addDocumentObserver(_Reviver())


def start_gui() -> None:
    """For InitGui.py. A workbench that cannot run is still listed, and says why when chosen."""
    if not (problem := python_problem()):
        import_module("edgebench.gui.workbench").install()
        return
    gui, qt = import_module("FreeCADGui"), import_module("edgebench.gui.qt")

    class EdgeBenchWorkbench(gui.Workbench):  # type: ignore[name-defined]
        MenuText, ToolTip, Icon = "EdgeBench", problem, qt.icon_path("EdgeBench")

        def Initialize(self) -> None:
            """It has no commands."""

        def Activated(self) -> None:
            qt.QtWidgets.QMessageBox.information(gui.getMainWindow(), "EdgeBench", problem)

        def GetClassName(self) -> str:
            return "Gui::PythonWorkbench"

    gui.addWorkbench(EdgeBenchWorkbench())
