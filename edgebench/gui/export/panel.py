"""The Export task. It checks at once, and writes a file only when the person saves."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import FreeCAD

import kernel

from ...host.explaining import shared_worker
from ...host.exporting import Gatherer
from ...host.selection import Target, visible
from ...operations.explaining import explain
from ...operations.explanation import Explanation
from ...operations.exports.outcome import write_survivor
from ..background import Progress, explain_failure
from ..file_dialog import ask_for_path
from ..live_panel import LivePanel
from ..task_panel import tell
from ..translation import tr, translatable
from ..view3d.overlay import Overlay, lines
from ..view3d.picking import selected_targets
from ..widgets.colours import rgb
from .form import ExportForm


def open_export() -> None:
    ExportPanel(FreeCAD.ActiveDocument, selected_targets()).show()


def _borders(found: Explanation) -> list[Any]:
    """The edges of the faces, or else of the parts, that go wrong."""
    subjects = {name for cause in found.causes for name in cause.subjects}
    several, edges = len(found.operation.names) > 1, []
    for part in found.operation.parts if found.causes else ():
        shape, prefix = part.placed()[0], f"{part.name}." * several
        faces = [f for n, f in enumerate(shape.faces, 1) if f"{prefix}Face{n}" in subjects]
        whole = part.name in subjects or not subjects
        edges += [edge for each in faces or [shape] * whole for edge in each.edges]
    return list(kernel.polylines(edges))


class ExportPanel(LivePanel):
    def __init__(self, document: object, targets: Sequence[Target]) -> None:
        """With no `targets`, it exports all that is visible."""
        super().__init__(ExportForm(), tr("Export STEP"), "EdgeBench_Export", document)
        self._targets, self._cancel = targets, threading.Event()
        self.found: Explanation | None = None
        self.overlay = Overlay(self.document_name)
        self.form.work.cancelled.connect(lambda: self._cancel.set())
        self.form.save_button.clicked.connect(self._ask_for_path)

    def release(self) -> None:
        self._cancel.set()
        self.overlay.remove()
        super().release()

    def measure(self) -> None:
        self._cancel.set()
        self._cancel = cancel = threading.Event()
        known, self.found = self.found, None
        document = FreeCAD.getDocument(self.document_name)
        gatherer = Gatherer(self._targets or visible(document), document.Label, not self._targets)

        def work(_progress: Progress) -> tuple[Explanation, list[Any]]:
            export = gatherer.export()
            was = known and (known.operation.arguments(), known.operation.notes)
            same = was == (export.arguments(), export.notes)
            found = known if known and same else explain(export, shared_worker(), cancel)
            return found, _borders(found)

        self.overlay.clear()
        self.form.say(tr("Checking…"), tr("The shapes are written as STEP, and read back."))
        self.form.work.start(work, self._present, self.failed, gatherer.gather())

    def failed(self, error: Exception) -> None:
        self.form.say(tr("Nothing to save."), explain_failure(error), can_retry=True)

    def _present(self, result: tuple[Explanation, list[Any]]) -> None:
        found, borders = result
        self.found = found
        self.form.present(found)
        if borders:
            colour = rgb(self.settings.colours["warning" if found.remedies else "error"])
            self.overlay.show("places", lines(borders, colour, 4.0, on_top=True))

    def _ask_for_path(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        formats = {"step": translatable("STEP (*.step *.stp)")}
        ask_for_path(self.form, document, tr("Save as STEP"), formats, "", self._save)

    def _save(self, path: Path, _form: str) -> None:
        try:
            if path.suffix.lower() not in (".step", ".stp"):
                raise kernel.WriteError(tr("Give the file a name that ends in .step or .stp."))
            if self.found is None or not write_survivor(self.found, path):
                raise kernel.WriteError(tr("The shapes have changed. Save when they are checked."))
        except kernel.KernelError as error:
            tell(str(error))
        else:
            self.form.saved(str(path))
