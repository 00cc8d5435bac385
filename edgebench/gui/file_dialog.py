"""Asking where to save a file."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCAD

from .qt import Qt, QtWidgets
from .translation import tr


def ask_for_path(
    parent: Any,
    document: Any,
    title: str,
    filters: dict[str, str],
    ending: str,
    chosen: Callable[[Path, str], None],
) -> None:
    """Opens a file dialog, which later calls `chosen` with the path and its format.

    `filters` has the words for each format's suffix. The name offered is the document's + `ending`.
    """
    formats = {tr(text): form for form, text in filters.items()}
    folder = Path(document.FileName).parent if document.FileName else Path.home()
    name = Path(document.FileName).stem or document.Name
    dialog = QtWidgets.QFileDialog(parent, title, str(folder))
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Dialog")
    if settings.GetBool("DontUseNativeDialog", False):
        dialog.setOption(QtWidgets.QFileDialog.DontUseNativeDialog)
    dialog.setAttribute(Qt.WA_DeleteOnClose)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    dialog.setNameFilters(list(formats))
    dialog.setDefaultSuffix(next(iter(filters)))
    dialog.selectFile(name + ending)
    dialog.filterSelected.connect(lambda text: dialog.setDefaultSuffix(formats[text]))

    def accept(text: str) -> None:
        suffix = Path(text).suffix.lower().removeprefix(".")
        chosen(Path(text), suffix if suffix in filters else formats[dialog.selectedNameFilter()])

    dialog.fileSelected.connect(accept)
    dialog.open()
