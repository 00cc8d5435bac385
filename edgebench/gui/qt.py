"""Qt, by whichever binding is there: FreeCAD's shim for PySide2 or PySide6, or PySide6 itself."""

from __future__ import annotations

import html
from importlib import import_module
from pathlib import Path
from typing import Any

ADDON = Path(__file__).resolve().parents[2]


def _binding() -> tuple[Any, Any, Any]:
    try:
        core, gui = import_module("PySide.QtCore"), import_module("PySide.QtGui")
    except ImportError:
        core, gui = import_module("PySide6.QtCore"), import_module("PySide6.QtGui")
        return core, gui, import_module("PySide6.QtWidgets")
    return core, gui, gui  # The shim's QtGui holds the widgets, and 0.20 has no QtWidgets.


QtCore: Any
QtGui: Any
QtWidgets: Any
QtCore, QtGui, QtWidgets = _binding()
Qt = QtCore.Qt
Signal = QtCore.Signal


def icon_path(name: str) -> str:
    return str(ADDON / "icons" / f"{name}.svg")


def plain_label(text: str = "") -> Any:
    """A wrapping label that never reads its text as markup, so it is safe for users' names."""
    label = QtWidgets.QLabel()
    label.setTextFormat(Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextSelectableByMouse)
    label.setMinimumWidth(1)  # One long word must not widen the panel.
    label.setText(text)
    return label


def tooltip(text: str) -> str:
    """Plain text as a tooltip that wraps. Qt guesses at markup in tooltips, so it is escaped."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"
