"""The Rebuild task. The document stays as it is unless the person adds the result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import FreeCAD

import kernel

from ...host.inspections import inspect_brep, shares
from ...host.rebuilding import rebuild_elements
from ...host.selection import Target
from ...host.shapes import from_brep, to_brep
from ...host.states import state_findings
from ...host.undo import undo_step
from ...reports.wording import printable
from ..background import Progress, explain_failure
from ..live_panel import LivePanel
from ..recording import run_recorded
from ..task_panel import tell
from ..translation import tr, translatable
from ..view3d.overlay import Overlay, lines, markers
from ..view3d.picking import select, selected_targets
from ..widgets.colours import rgb
from .results import SEVERITIES, RebuildForm, Row

Source = tuple[Target, str, bytes]
"""With what stands before its edges' names, and its BREP."""


def open_rebuild() -> None:
    if not (targets := selected_targets()):
        tell(tr("Select the shapes, faces or edges to rebuild."))
    elif RebuildPanel(targets).show():
        select([])  # Its highlight would hide the colours of the edges.


def _rebuilt(sources: Sequence[Source], progress: Progress) -> list[Row]:
    rows = []
    parts = shares([brep for *_, brep in sources], progress)
    for (target, prefix, brep), part in zip(sources, parts, strict=True):
        found = rebuild_elements(from_brep(brep), target.elements or None, part).edges
        polylines = kernel.polylines(result.edge or result.original for result in found.values())
        for (name, result), polyline in zip(found.items(), polylines, strict=True):
            rows.append(Row(target, prefix + name, result, polyline))
    return rows


class RebuildPanel(LivePanel):
    def __init__(self, targets: Sequence[Target]) -> None:
        document = FreeCAD.getDocument(targets[0].document)
        super().__init__(RebuildForm(), tr("Rebuild edges"), "EdgeBench_Rebuild", document)
        self._targets = targets
        self._known: tuple[list[Source], list[Row]] = [], []
        self.overlay = Overlay(self.document_name)
        self.form.table.chosen_changed.connect(self._draw_chosen)
        self.form.add_button.clicked.connect(self._add)

    def release(self) -> None:
        self.overlay.remove()
        super().release()

    def _gather(self, sources: list[Source]) -> Iterator[None]:
        for target in self._targets:
            prefix = f"{printable(target.title)} · " if len(self._targets) > 1 else ""
            sources.append((target, prefix, to_brep(target.shape())))
            yield

    def measure(self) -> None:
        sources, known, thresholds = list[Source](), self._known, self.settings.thresholds

        def work(progress: Progress) -> tuple[list[Source], list[Row], bool]:
            same = sources == known[0]
            rows = known[1] if same else _rebuilt(sources, lambda done: progress(done / 2))
            breps = [brep for *_, brep in sources]
            parts = zip(breps, shares(breps, lambda done: progress((1 + done) / 2)), strict=True)
            return sources, rows, all(inspect_brep(b, thresholds, part).ok for b, part in parts)

        self.form.work.start(
            work,
            self._present,
            self.failed,
            self._gather(sources),
        )

    def failed(self, error: Exception) -> None:
        self.form.say(tr("Nothing to rebuild."), explain_failure(error))

    def _present(self, found: tuple[list[Source], list[Row], bool]) -> None:
        sources, rows, sound = found
        self._known = sources, rows
        if not rows:
            self.form.say(tr("Nothing to rebuild."), tr("The selection has no edges."))
            return
        nodes = (
            lines(
                [row.polyline for row in rows if row.severity == severity],
                rgb(self.settings.colours[severity]),
                on_top=severity != "sound",
            )
            for severity in reversed(SEVERITIES)
        )
        self.overlay.show("edges", *nodes)
        states = [found for target in self._targets for found in state_findings(target.object)]
        failed = any(found.severity is kernel.Severity.ERROR for found in states)
        self.form.present(rows, sound and not failed)

    def _draw_chosen(self) -> None:
        row = self.form.table.chosen
        if row is None:
            self.overlay.clear()
            return
        points, colours = row.polyline, self.settings.colours
        self.overlay.show(
            "chosen",
            lines([points], rgb(colours["chosen"]), 7.0, on_top=True),
            lines([points], rgb(colours[row.severity]), on_top=True),
            markers([*points[:1], *points[-1:]], rgb(colours[row.severity])),
        )

    def _add(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        targets = dict.fromkeys(row.target for row in self._known[1] if row.result.edge)
        try:
            with undo_step(document, translatable("Rebuild edges")):
                for target in targets:
                    target.shape()  # It says so if the object has gone since.
                    given = {"elements": list(target.elements), "path": target.path}
                    options = {name: value for name, value in given.items() if value}
                    run_recorded(document.Name, "rebuild", target.root_object, **options, add=True)
        except kernel.KernelError as error:
            tell(str(error))
        else:
            self.close()
