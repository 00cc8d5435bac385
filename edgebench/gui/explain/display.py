"""Keeps the 3D view, and its legend, in step with the form. Shapes are meshed in the worker."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD

from ...host.drawing.figures import Figure
from ...host.explaining import shared_worker
from ...host.selection import Target
from ..background import BackgroundWork, explain_failure
from ..translation import tr
from .form import ExplainForm
from .stage import Stage


def _inputs(operation: Any) -> dict[str, bytes]:
    """The shapes that an operation is done to, by what stands before their sub-shapes' names."""
    return getattr(operation, "inputs", {"": operation.brep} if hasattr(operation, "brep") else {})


class Display:
    def __init__(
        self, form: ExplainForm, document_name: str, subject: Callable[[], Target | None]
    ) -> None:
        """`subject()` is the object in whose place the shapes are drawn."""
        self._form, self._subject = form, subject
        self.stage, self.work = Stage(document_name), BackgroundWork()
        self._figures: dict[bytes, Figure] = {}
        self._shown: tuple[Any, ...] = ()
        self._aimed_at: Target | None = None
        """The subject that the camera last went to. A recompute must not move it again."""
        form.layout().addWidget(self.work)
        form.view_changed.connect(self.draw)
        form.zoom_button.clicked.connect(lambda: self.stage.zoom())

    def remove(self) -> None:
        self.work.stop()
        self.stage.remove()

    def draw(self) -> None:
        """The remedy that is previewed; else the input with its marks, if the operation fails."""
        form, subject = self._form, self._subject()
        found, remedy = form.explanation, form.previewed
        inputs = _inputs(found.operation) if found and (remedy or not found.works) else {}
        if not (inputs and subject and subject.object):
            self.work.stop()
            self.stage.clear()
            form.legend.list_entries([])
            self._shown, self._figures = (), self._figures if found else {}
            return
        shown = inputs, remedy.result if remedy else form.cause, form.colours, subject.frame.A
        if shown == self._shown:
            return
        self._shown, figures = shown, self._figures
        wanted, before = ([remedy.result], [*inputs.values()]) if remedy else (inputs.values(), [])

        def mesh(_progress: object) -> None:
            for brep in set(wanted) - set(figures):
                figures[brep] = Figure(shared_worker(), brep, before)

        self.work.start(mesh, lambda _: self._show(subject, inputs), self._failed)

    def _show(self, subject: Target, inputs: dict[str, bytes]) -> None:
        form = self._form
        if not (subject.object and form.explanation):
            return
        if remedy := form.previewed:
            key = self.stage.show_result(subject, self._figures[remedy.result], form.colours)
        else:
            figures = {prefix: self._figures[brep] for prefix, brep in inputs.items()}
            asked = getattr(form.explanation.operation, "edges", ())
            key = self.stage.show_cause(subject, figures, asked, form.cause, form.colours)
            if form.cause and self._aimed_at != subject:
                self._aimed_at = subject
                self.stage.zoom(only_if_small=True)
        form.legend.list_entries(key)

    def _failed(self, error: Exception) -> None:
        self.stage.clear()
        FreeCAD.Console.PrintWarning(f"{explain_failure(error)}\n")
        colour = self._form.colours["warning"]
        self._form.legend.list_entries([("warning", colour, tr("It cannot be drawn"))])
