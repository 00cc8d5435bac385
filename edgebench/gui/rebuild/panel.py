"""The Rebuild task. The document stays as it is unless the person adds the result."""

from __future__ import annotations

from typing import Any

import FreeCAD

import kernel

from ...host.rebuilding import rebuild_elements
from ...host.selection import Target
from ...host.shapes import from_brep, to_brep
from ...host.undo import undo_step
from ..background import BackgroundWork, Progress
from ..make.problem import breakable
from ..overlay import Overlay, lines, markers
from ..picking import select, selected_targets
from ..qt import Qt, QtWidgets, plain_label
from ..recording import run_recorded
from ..task_panel import TaskPanel, tell
from ..translation import tr, translatable
from .results import ResultTable, Row

RANK_COLOURS = (0.95, 0.15, 0.15), (1.0, 0.65, 0.0), (0.2, 0.75, 0.2)
CURRENT_COLOUR = (0.2, 0.6, 1.0)
_TABLE_HEIGHT = 260


def open_rebuild() -> None:
    targets = selected_targets()
    if not targets:
        tell(tr("Select the shapes, faces or edges to rebuild."))
        return
    try:
        breps = {target: to_brep(target.shape()) for target in targets}
    except kernel.KernelError as error:
        tell(str(error))
        return
    panel = RebuildPanel()
    if panel.show():
        select([])  # Its highlight would hide the colours of the edges.
        panel.start(breps)


def _rebuilt(breps: dict[Target, bytes], progress: Progress) -> tuple[list[Row], list[Any]]:
    """The rows, and a polyline for each."""
    rows = []
    for done, (target, data) in enumerate(breps.items()):

        def share(fraction: float, done: int = done) -> None:
            progress((done + fraction) / len(breps))

        found = rebuild_elements(from_brep(data), target.elements or None, share)
        rows += [Row(target, name, result) for name, result in found.edges.items()]
    return rows, kernel.polylines(row.result.edge or row.result.original for row in rows)


class RebuildPanel(TaskPanel):
    def __init__(self) -> None:
        form = QtWidgets.QWidget()
        super().__init__(form, tr("Rebuild edges"), "EdgeBench_Rebuild", FreeCAD.ActiveDocument)
        self.summary, self.heading, self.details = plain_label(), plain_label(), plain_label()
        self.heading.setStyleSheet("font-weight: bold")
        self.work, self.model = BackgroundWork(), ResultTable(form)
        self.table = QtWidgets.QTreeView()
        self.table.setModel(self.model)
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.table.setFixedHeight(_TABLE_HEIGHT)
        self.table.selectionModel().currentRowChanged.connect(lambda new, _: self._show(new.row()))
        self.add_button = QtWidgets.QPushButton(tr("Add to document"))
        self.add_button.setEnabled(False)
        self.add_button.clicked.connect(lambda *_: self._add())
        self.work.cancelled.connect(self.close)
        column = QtWidgets.QVBoxLayout(form)
        column.setContentsMargins(4, 4, 4, 4)
        for widget in (
            self.summary,
            self.work,
            self.add_button,
            self.table,
            self.heading,
            self.details,
        ):
            column.addWidget(widget)
        self.overlay = Overlay(self.document_name)
        self._polylines: dict[tuple[Target, str], Any] = {}

    def start(self, breps: dict[Target, bytes]) -> None:
        self.summary.setText(tr("Rebuilding…"))
        self.work.start(
            lambda progress: _rebuilt(breps, progress),
            lambda found: self._finished(*found),
            lambda error: self.summary.setText(str(error)),
        )

    def release(self) -> None:
        self.work.stop()
        self.overlay.remove()

    def _finished(self, rows: list[Row], polylines: list[Any]) -> None:
        self._polylines = {row[:2]: line for row, line in zip(rows, polylines, strict=True)}
        self.model.set_rows(rows)
        ranked = [[self._polylines[row[:2]] for row in rows if row.rank == n] for n in range(3)]
        failed, differing, matching = map(len, ranked)
        parts = [tr("Matching edges: {n} of {all}").format(n=matching, all=len(rows))]
        parts += [tr("Failed: {n}").format(n=failed)] if failed else []
        parts += [tr("Different: {n}").format(n=differing)] if differing else []
        self.summary.setText("\n".join(parts) if rows else tr("The selection has no edges."))
        self.add_button.setEnabled(failed < len(rows))
        self.overlay.show(
            "edges", *(lines(ranked[n], RANK_COLOURS[n], on_top=n < 2) for n in (2, 1, 0))
        )
        self.table.resizeColumnToContents(0)
        self.table.setColumnWidth(0, min(self.table.columnWidth(0) + 12, self.table.width() // 2))
        self.table.setColumnWidth(1, 1)  # It stretches to what is left.
        self.table.setCurrentIndex(self.model.index(0, 0))

    def _show(self, place: int) -> None:
        if place < 0:
            return
        row = self.model.rows[place]
        self.heading.setText(f"{self.model.title(row)}: {breakable(row.verdict())}")
        self.details.setText(row.explanation())
        points = self._polylines[row[:2]]
        ends = markers([*points[:1], *points[-1:]], CURRENT_COLOUR)
        self.overlay.show("current", lines([points], CURRENT_COLOUR, 5.0, on_top=True), ends)

    def _add(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        targets = dict.fromkeys(row.target for row in self.model.rows if row.result.edge)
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
