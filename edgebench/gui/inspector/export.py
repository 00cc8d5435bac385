"""Saving the inspector's reports."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCAD

from ..qt import Qt, QtWidgets
from ..translation import tr, translatable

_FORMATS = {
    "html": translatable("Web page with pictures (*.html)"),
    "json": translatable("JSON (*.json)"),
    "csv": translatable("Table for a spreadsheet (*.csv)"),
}


def ask_for_path(parent: Any, document: Any, chosen: Callable[[Path, str], None]) -> None:
    """Opens a file dialog, which later calls `chosen` with the path and its format."""
    formats = {tr(text): form for form, text in _FORMATS.items()}
    folder = Path(document.FileName).parent if document.FileName else Path.home()
    name = Path(document.FileName).stem or document.Name
    dialog = QtWidgets.QFileDialog(parent, tr("Export the report"), str(folder))
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Dialog")
    if settings.GetBool("DontUseNativeDialog", False):
        dialog.setOption(QtWidgets.QFileDialog.DontUseNativeDialog)
    dialog.setAttribute(Qt.WA_DeleteOnClose)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    dialog.setNameFilters(list(formats))
    dialog.setDefaultSuffix("html")
    dialog.selectFile(f"{name}-edges")
    dialog.filterSelected.connect(lambda text: dialog.setDefaultSuffix(formats[text]))

    def accept(text: str) -> None:
        suffix = Path(text).suffix.lower().removeprefix(".")
        chosen(Path(text), suffix if suffix in _FORMATS else formats[dialog.selectedNameFilter()])

    dialog.fileSelected.connect(accept)
    dialog.open()
