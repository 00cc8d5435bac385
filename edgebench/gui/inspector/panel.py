"""EdgeBench_Inspect: joins the inspector's form to the document, the selection and the 3D view."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

from ...host.selection import Target, visible
from ...reports import write_report
from ...reports.wording import printable
from .. import preferences
from ..background import BackgroundWork, explain_failure
from ..file_dialog import ask_for_path
from ..live_panel import LivePanel, single_shot
from ..task_panel import tell
from ..translation import tr, translatable
from ..view3d import picking
from ..workbench import open_panel
from .display import Display
from .form import InspectorForm
from .inspection import Inspection

_MOST_REMARKS = 3
_MOST_SELECTED = 300
"""FreeCAD takes seconds to select thousands of edges. The overlay shows them all."""

_FORMATS = {
    "html": translatable("Web page with pictures (*.html)"),
    "json": translatable("JSON (*.json)"),
    "csv": translatable("Table for a spreadsheet (*.csv)"),
}


def _elements(targets: Sequence[Target]) -> list[tuple[Target, str]]:
    return [(target, element) for target in targets for element in target.elements]


class InspectorPanel(LivePanel):
    width = 540
    """Room for an edge's object, tolerance, deviation, flags and kind side by side."""

    def __init__(self, document: Any, targets: Sequence[Target]) -> None:
        """With no targets, it inspects whatever is visible."""
        super().__init__(InspectorForm(), tr("Inspect edges"), "EdgeBench_Inspect", document)
        self._wanted, self._fresh = list(targets), True
        self._limited_to = _elements(targets)
        self.inspection = Inspection([], self.settings.thresholds)
        form = self.form
        self.display = Display(form, document.Name)
        self._looking, self._troubled = BackgroundWork(), list[Target]()
        form.layout().addWidget(self._looking)
        self._following = single_shot(form, 0, self._follow_selection)
        self._selection = picking.SelectionWatcher(self._following.start)
        form.table.picked.connect(self._select_chosen)
        form.details.findings.repair_asked.connect(self._repair_chosen)
        form.problems.picked.connect(self._select_chosen)
        form.problems.repair_asked.connect(self._repair_cause)
        form.explain_button.clicked.connect(self._explain)
        form.export_button.clicked.connect(self._ask_export)
        self.repair_action = form.menu.addAction(tr("Repair the object…"))
        self.repair_action.triggered.connect(self._repair_object)
        self.trace_action = form.menu.addAction(tr("Trace the object's history"))
        self.trace_action.triggered.connect(self._trace_object)
        form.menu.addSeparator()
        self.display.add_actions(form.menu)
        self.safe_action = form.menu.addAction(tr("Colour-blind-safe colours"))
        self.safe_action.setCheckable(True)
        self.safe_action.triggered.connect(self._switch_palette)
        form.menu.addAction(tr("Preferences…"), lambda: FreeCADGui.showPreferences("EdgeBench", 0))

    @property
    def busy(self) -> bool:
        return bool(super().busy or self._looking.busy or self._following.isActive())

    def show(self) -> bool:
        if not super().show():
            return False
        # FreeCAD paints a selected object green all over, which would drown the edges' colours.
        if self._wanted and not self._limited_to and picking.selected_targets() == self._wanted:
            with self._selection.paused():
                picking.select([])
        return True

    def select_subject(self) -> None:
        with self._selection.paused():
            picking.select((target, "") for target in self.inspection.targets)

    def release(self) -> None:
        self._selection.stop()
        self.display.remove()
        self._following.stop()
        self._looking.stop()
        super().release()

    def measure(self) -> None:
        wanted = self._wanted or visible(FreeCAD.getDocument(self.document_name))
        inspection, previous = Inspection(wanted, self.settings.thresholds), self.inspection
        self.safe_action.setChecked(self.settings.safe_colours)
        self.form.work.start(
            lambda progress: inspection.inspect(progress, previous),
            self._present,
            self.failed,
            inspection.gather(),
        )

    def _present(self, inspection: Inspection) -> None:
        """The filters and the chosen edges outlast a recompute, as far as their names do."""
        form, was_empty = self.form, not self.form.listing.edges
        chosen, chip = self.inspection.places(form.table.chosen), form.chips.current
        self.inspection = inspection
        remarks = [printable(remark) for remark in inspection.remarks[:_MOST_REMARKS]]
        if left_out := len(inspection.remarks) - len(remarks):
            remarks.append(tr("{n} more were skipped.").format(n=left_out))
        self._look_for_trouble()
        if not inspection.targets:
            advice = tr("Select an object, or make one visible.")
            form.say(tr("Nothing to inspect."), "\n".join(remarks) or advice)
            return
        self.display.set_wireframe(inspection.wireframe)
        form.present(inspection.listing, self.settings.colours, remarks)
        limited = inspection.rows_of(self._limited_to)
        form.limit_to(limited, self._fresh or chip == "selected")
        if self._fresh or was_empty:
            edges_only = all(element.startswith("Edge") for _, element in self._limited_to)
            if limited and not any(cause.rule.subject == "object" for cause in form.listing.causes):
                form.show_edges()
                form.choose(limited if edges_only else form.worst_with_findings())
            else:
                form.show_worst()
        elif not form.finding:
            form.choose(inspection.rows_of(chosen), reveal=False)
        if self._fresh and was_empty:
            (form.problems.table if form.finding else form.table).setFocus()
        self._fresh = False

    def _select_chosen(self) -> None:
        with self._selection.paused():
            picking.select(self.inspection.places(self.form.table.chosen[-_MOST_SELECTED:]))

    def _follow_selection(self) -> None:
        """Picks within what is listed choose rows. Anything else is inspected in its place."""
        if getattr(FreeCAD.ActiveDocument, "Name", None) != self.document_name:
            return
        form, picked = self.form, picking.selected_targets()
        known = (
            target.elements and self.inspection.owner_of(target) is not None for target in picked
        )
        places = _elements(picked)
        if not all(known) or (picked and not form.listing.edges):
            self._wanted, self._limited_to, self._fresh = picked, places, True
            self.refresh()
        elif all(element.startswith("Edge") for _, element in places):
            if places:
                form.show_edges()
            form.choose(self.inspection.rows_of(places))
        else:
            form.show_edges()
            self._limited_to = places
            form.search.clear()
            form.limit_to(self.inspection.rows_of(places), True)
            form.choose(form.worst_with_findings())

    def _current_target(self) -> Target:
        """That of the chosen finding or edge, or else of the worst."""
        if found := self.form.finding:
            return self.inspection.targets[found.owner]
        rows = self.form.table.chosen or self.inspection.listing.worst_first[:1].tolist()
        return self.inspection.places(rows[-1:])[0][0] if rows else self.inspection.targets[0]

    def _repair_chosen(self, step: str) -> None:
        target, places = self._current_target(), self.inspection.places(self.form.table.chosen)
        self._repair(target, [name for owner, name in places if owner == target], step)

    def _repair_cause(self) -> None:
        found = self.form.finding
        self._repair(self._current_target(), None, found.finding.rule.option if found else "")

    def _repair_object(self) -> None:
        self._repair(self._current_target(), None, "")

    def _repair(self, target: Target, edge_names: list[str] | None, step: str) -> None:
        if target.object:
            open_panel("EdgeBench_Repair", target, edge_names, step)

    def _look_for_trouble(self) -> None:
        found: list[Target] = []
        search = self.inspection.find_troubled(found.append)
        self._looking.start(lambda _: found, self._offer_explain, self.failed, search)

    def _offer_explain(self, found: list[Target]) -> None:
        button, self._troubled = self.form.explain_button, found
        button.setVisible(bool(found))
        for target in found:
            label = printable(target.label).replace("&", "&&")
            button.setText(tr("Explain why {feature} goes wrong").format(feature=label))

    def _explain(self) -> None:
        open_panel("EdgeBench_Explain", *self._troubled)

    def _trace_object(self) -> None:
        open_panel("EdgeBench_Trace", self._current_target())

    def _switch_palette(self) -> None:
        preferences.save(self.settings._replace(safe_colours=self.safe_action.isChecked()))

    def _ask_export(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        ask_for_path(self.form, document, tr("Export the report"), _FORMATS, "-edges", self.export)

    def export(self, path: Path, kind: str | None = None) -> None:
        """Writes every edge, whatever the filters. `kind` is "html", "json" or "csv"."""
        shapes = self.inspection.shapes
        saved = tr("Saved {path}").format(path=printable(str(path)))

        def write(progress: Any) -> None:
            steps = (progress(n / len(shapes)) or shape for n, shape in enumerate(shapes))
            write_report(steps, path, kind)

        self.form.exporting.start(
            write, lambda _: self.form.remark(saved), lambda error: tell(explain_failure(error))
        )


def open_inspector(targets: Sequence[Target] | None = None) -> None:
    """On the targets; by default on the selection, or else on all that is visible."""
    targets = picking.selected_targets() if targets is None else targets
    document = FreeCAD.getDocument(targets[0].document) if targets else FreeCAD.ActiveDocument
    InspectorPanel(document, targets).show()
