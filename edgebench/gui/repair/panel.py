"""The Repair task. The document stays as it is until OK."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import numpy as np

import kernel
from kernel.healing.repairing import TARGET

from ...host.repairing import Request, previewed, source_of
from ...host.selection import Target
from ...host.shapes import shape_of, to_brep
from ...reports.repairs import Figures
from .. import preferences
from ..background import BackgroundWork, Progress
from ..make.inputs import NumberEdit
from ..make.numbers import NumberError
from ..overlay import Overlay, lines
from ..picking import selected_targets
from ..qt import QtCore, QtWidgets, tooltip
from ..recording import run_recorded
from ..task_panel import TaskPanel, tell
from ..translation import tr
from ..units import format_length, length_unit
from ..widgets.colours import rgb
from ..widgets.layouts import column, holder, row
from ..widgets.notices import Notice
from .preview import Preview, status

_TYPING_MS = 400


def open_repair(obj: Any = None, edge_names: Sequence[str] | None = None) -> None:
    """For an object and some of its edges; by default, for the selection."""
    try:
        if obj is None:
            targets = selected_targets()
            if len(targets) != 1:
                tell(tr("Select one object to repair, or some of its edges or faces."))
                return
            obj, edge_names = targets[0].object, _edge_names(targets[0])
        shape_of(obj)
    except kernel.KernelError as error:
        tell(str(error))
        return
    RepairPanel(obj, tuple(edge_names or ())).open()


def edit_repair(repair: Any) -> None:
    try:
        repair.Proxy.require_known_format(repair)
        if repair.Source is None:
            raise kernel.KernelError(tr("The object that this repairs is gone."))
        shape_of(repair.Source, repair.Path)
    except kernel.KernelError as error:
        tell(str(error))
        return
    obj = repair.Source.getSubObject(repair.Path, 1) if repair.Path else repair.Source
    RepairPanel(obj, tuple(repair.Edges), repair).open()


def _edge_names(target: Target) -> list[str]:
    """The edges picked, and those of the faces picked."""
    shape, numbers = shape_of(target.object), set()
    edges = shape.Edges if any(name.startswith("Face") for name in target.elements) else []
    for name in target.elements:
        if name.startswith("Edge"):
            numbers.add(int(name.removeprefix("Edge")))
        elif name.startswith("Face"):
            own = shape.getElement(name).Edges
            numbers.update(n for n, edge in enumerate(edges, 1) if any(map(edge.isSame, own)))
    return [f"Edge{number}" for number in sorted(numbers)]


def _work(request: Request, thresholds: kernel.Thresholds, progress: Progress) -> Any:
    repair = request.run(thresholds, progress)
    return request, repair, [kernel.polylines(r.shape.edges) for r in (repair.before, repair.after)]


class RepairPanel(TaskPanel):
    buttons = ("Ok", "Cancel")

    def __init__(self, obj: Any, edges: tuple[str, ...], edited: Any = None) -> None:
        form = QtWidgets.QWidget()
        super().__init__(form, tr("Repair edges"), "EdgeBench_Repair", obj.Document)
        self._name, self._edges, self._edited = obj.Name, edges, edited and edited.Name
        self._colours, self._found = preferences.colours(), None
        self.repair: kernel.Repair | None = None
        self.verdict, self.work, self.preview = Notice(22), BackgroundWork(), Preview(self._colours)
        self.only_chosen = QtWidgets.QCheckBox(
            tr("Only the chosen edges ({n})").format(n=len(edges))
        )
        self.only_chosen.setToolTip(tooltip(", ".join(edges[:40])))
        self.only_chosen.setChecked(bool(edges))
        self.before, self.after = map(QtWidgets.QRadioButton, (tr("Before"), tr("After")))
        self.after.setChecked(True)
        self.sides = holder(row(QtWidgets.QLabel(tr("In 3D:")), self.before, self.after, None))
        options = self._options(edited)
        form.setLayout(
            column(
                self.verdict, self.work, self.only_chosen, options, self.sides, self.preview, None
            )
        )
        form.layout().setContentsMargins(4, 4, 4, 4)
        form.layout().setSpacing(6)
        self.only_chosen.setVisible(bool(edges))
        self.overlay, self._timer = Overlay(self.document_name), QtCore.QTimer(form)
        self._timer.setSingleShot(True)
        self._timer.setInterval(_TYPING_MS)
        self._timer.timeout.connect(self._start)
        self.only_chosen.toggled.connect(lambda _: self._start())
        self.after.toggled.connect(lambda _: self._draw())
        self.preview.edge_chosen.connect(self._mark)
        self.work.cancelled.connect(
            lambda: self.verdict.say(tr("Stopped."), tr("OK starts again."))
        )

    def _options(self, edited: Any) -> Any:
        unit = length_unit()
        self.bound, self.target = NumberEdit(unit), NumberEdit(unit)
        self.bound.setPlaceholderText(tr("automatic"))
        self.bound.set_value(edited.MaxTolerance if edited and edited.UseMaxTolerance else None)
        self.target.set_value(edited.Target if edited else TARGET)
        grid = QtWidgets.QGridLayout()
        grid.setColumnStretch(1, 1)
        fields = (
            (self.target, tr("Refit gaps above"), tr(
                "An edge within its tolerance gets new curves only if it strays more than this."
            )),
            (self.bound, tr("Raise tolerance up to"), tr(
                "Raising a tolerance is the last resort. Empty: a thousandth of the part's size."
            )),
        )  # fmt: skip
        for line, (edit, title, tip) in enumerate(fields):
            for place, widget in enumerate(
                (QtWidgets.QLabel(title), edit, QtWidgets.QLabel(unit.symbol))
            ):
                widget.setToolTip(tooltip(tip))
                grid.addWidget(widget, line, place)
            edit.setAccessibleName(title)
            edit.textChanged.connect(lambda _: self._timer.start())
        return grid

    @property
    def busy(self) -> bool:
        return self.work.busy or self._timer.isActive()

    def open(self) -> None:
        if self.show():
            self._start()

    def release(self) -> None:
        self._timer.stop()
        self.work.stop()
        self.overlay.remove()

    def _object(self, name: str) -> Any:
        obj = FreeCAD.getDocument(self.document_name).getObject(name)
        if obj is None:
            raise kernel.KernelError(tr("{name} is no longer in the document.").format(name=name))
        return obj

    def _request(self) -> Request:
        try:
            bound, target = self.bound.value(), self.target.value()
        except NumberError as error:
            raise kernel.KernelError(tr(error.args[0]).format(text=error.args[1])) from None
        brep = to_brep(shape_of(*source_of(self._object(self._name))))
        edges = self._edges if self.only_chosen.isChecked() else ()
        return Request(brep, edges, bound, TARGET if target is None else target)

    def _start(self) -> None:
        self._timer.stop()
        self.work.stop()
        self._found = self.repair = None
        try:
            request, thresholds = self._request(), preferences.thresholds()
        except kernel.KernelError as error:
            self._failed(error)
            return
        self.verdict.say(tr("Repairing…"))
        self.preview.setEnabled(False)
        self.work.start(lambda tick: _work(request, thresholds, tick), self._finished, self._failed)

    def _failed(self, error: Exception) -> None:
        self.verdict.say(tr("Cannot repair"), str(error), "error", self._colours["error"])
        self.preview.hide()
        self.overlay.clear()

    def _finished(self, found: Any) -> None:
        self._found, self.repair = found, found[1]
        self._say_verdict(found[1])
        self._draw()
        self.preview.setEnabled(True)
        self.preview.show()
        self.preview.show_repair(found[1])

    def _say_verdict(self, repair: kernel.Repair) -> None:
        was, now = (Figures.of(report).error_edges for report in (repair.before, repair.after))
        stuck = {f.edge for f in repair.left if f.severity is kernel.Severity.ERROR}
        if stuck:
            text = tr("No step mends them within a tolerance of {length}.")
            text = text.format(length=format_length(repair.max_tolerance))
            headline, tone = tr("Edges left with errors: {n}").format(n=len(stuck)), "error"
        elif now:
            headline, tone = tr("The chosen edges come out sound."), "warning"
            text = tr("Other edges with errors: {n}").format(n=now)
        elif was:
            headline, tone = tr("No error is left."), "sound"
            text = tr("Edges mended: {n}").format(n=was)
        else:
            headline, tone = tr("There are no errors."), "sound"
            changed = sum(edge.changed for edge in repair.edges)
            text = (
                tr("Edges improved: {n}").format(n=changed) if changed else tr("Nothing changes.")
            )
        self.verdict.say(headline, text, tone, self._colours[tone])

    def _placed(self, side: int, numbers: Sequence[int]) -> list[Any]:
        """The polylines are in the frame of the source's holder."""
        source, _ = source_of(self._object(self._name))
        group = source.getParentGeoFeatureGroup()
        matrix = np.reshape(group.getGlobalPlacement().toMatrix().A, (4, 4)) if group else np.eye(4)
        return [self._found[2][side][n] @ matrix[:3, :3].T + matrix[:3, 3] for n in numbers]

    def _draw(self) -> None:
        if self.repair is None or not FreeCAD.getDocument(self.document_name).getObject(self._name):
            return
        side = int(self.after.isChecked())
        groups: dict[str, list[int]] = {"sound": [], "warning": [], "error": []}
        for number, edge in enumerate(self.repair.edges):
            role = status(edge.after if side else edge.before)
            if role != "sound" or status(edge.before) != "sound":
                groups[role].append(number)
        nodes = (
            lines(self._placed(side, numbers), rgb(self._colours[role]), on_top=True)
            for role, numbers in groups.items()
        )
        self.overlay.show("edges", *nodes)

    def _mark(self, number: int) -> None:
        if self._found and FreeCAD.getDocument(self.document_name).getObject(self._name):
            points = self._placed(1, [number])
            self.overlay.show("chosen", lines(points, rgb(self._colours["note"]), 6.0, on_top=True))

    def accept(self) -> bool:
        try:
            request = self._request()
            if self._found is None or request != self._found[0]:
                # What is added has always been seen: the options or the source have changed.
                if not self.work.busy:
                    self._start()
                return False
            previewed[request] = self._found[1].shape
            given = {"edges": list(request.edges) or None, "max_tolerance": request.max_tolerance}
            options: dict[str, Any] = {k: v for k, v in given.items() if v is not None}
            options |= {} if request.target == TARGET else {"target": request.target}
            options |= {"update": self._object(self._edited)} if self._edited else {}
            run_recorded(self.document_name, "repair", self._object(self._name), **options)
        except kernel.KernelError as error:
            self._failed(error)
            return False
        finally:
            previewed.clear()
        self.close()
        return True
