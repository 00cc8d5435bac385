"""The Repair task. The document stays as it is until OK."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import FreeCAD
import numpy as np
import Part

import kernel
from kernel.arrays import Floats
from kernel.healing import TARGET

from ...host.repairs.options import Mending, Request, already_repaired
from ...host.repairs.sites import Site
from ...host.selection import Target, global_placement, visible
from ...host.shapes import shape_of, to_brep
from ...host.states import state_findings
from ..background import Progress, explain_failure
from ..live_panel import LivePanel, single_shot
from ..recording import run_recorded
from ..task_panel import tell
from ..translation import tr
from ..view3d import picking
from ..view3d.overlay import Overlay, lines
from ..widgets.colours import rgb
from .form import Options, RepairForm, status

_TYPING_MS = 400


def open_repair(obj: Any = None, edge_names: Sequence[str] | None = None) -> None:
    """For an object and some of its edges; by default the selection, or the only visible shape."""
    try:
        if obj is None:
            targets = picking.selected_targets() or visible(FreeCAD.ActiveDocument)
            if len(targets) != 1:
                tell(tr("Select one object to repair, or some of its edges or faces."))
                return
            obj, edge_names = targets[0].object, _edge_names(targets[0])
        shape_of(obj)
    except kernel.KernelError as error:
        tell(str(error))
        return
    RepairPanel(obj, Options(edge_names or (), None, TARGET)).show()


def edit_repair(repair: Any) -> None:
    try:
        repair.Proxy.require_known_format(repair)
        obj = Site.stored_in(repair).object
    except kernel.KernelError as error:
        tell(str(error))
        return
    bound = repair.MaxTolerance if repair.UseMaxTolerance else None
    RepairPanel(obj, Options(repair.Edges, bound, repair.Target), repair).show()


def _edge_names(target: Target) -> list[str]:
    """The edges picked, and those of the faces and vertices picked."""
    shape = shape_of(target.object)
    numbers = {int(name[4:]) for name in target.elements if name.startswith("Edge")}
    if others := [name for name in target.elements if not name.startswith("Edge")]:
        places: dict[int, list[tuple[int, Any]]] = {}
        for number, edge in enumerate(shape.Edges, 1):
            places.setdefault(edge.hashCode(), []).append((number, edge))
        for part in map(shape.getElement, others):
            for own in part.Edges or shape.ancestorsOfType(part, Part.Edge):
                numbers.update(n for n, edge in places[own.hashCode()] if edge.isSame(own))
    return [f"Edge{number}" for number in sorted(numbers)]


class Preview(NamedTuple):
    request: Any
    thresholds: kernel.Thresholds
    repair: kernel.Repair
    polylines: tuple[list[Floats], ...]
    """Of the edges before, and after, in the frame of what holds the source."""


def _preview(request: Request, thresholds: kernel.Thresholds, progress: Progress) -> Preview:
    repair = request.run(thresholds, progress)
    sides = repair.before, repair.after
    return Preview(
        request, thresholds, repair, tuple(kernel.polylines(r.shape.edges) for r in sides)
    )


class RepairPanel(LivePanel):
    """OK is enabled only while the preview shows what it would add."""

    buttons = ("Ok", "Cancel")

    def __init__(self, obj: Any, options: Options, edited: Any = None) -> None:
        super().__init__(RepairForm(options), tr("Repair edges"), "EdgeBench_Repair", obj.Document)
        self._target, self._edited = Target.of(obj), edited and edited.Name
        self._request: Request | None = None
        self._frame = np.eye(4)
        self.preview: Preview | None = None
        self.overlay = Overlay(self.document_name)
        self._typing = single_shot(self.form, _TYPING_MS, self.refresh)
        options.changed.connect(self._options_changed)
        self.form.after.toggled.connect(self._draw)
        self.form.table.chosen_changed.connect(self._draw)

    @property
    def busy(self) -> bool:
        return bool(super().busy or self._typing.isActive())

    def select_subject(self) -> None:
        picking.select([(self._target, "")])

    def show(self) -> bool:
        shown = super().show()
        if shown:
            picking.select([])  # Its highlight would hide the colours of the edges.
        return shown

    def release(self) -> None:
        self.overlay.remove()
        self._typing.stop()
        super().release()

    def _options_changed(self) -> None:
        self.form.work.stop()
        self.allow_ok(False)
        self._typing.start()

    def _current_request(self) -> Any:
        self._target.shape()  # It says so if the object has gone.
        return Request(
            to_brep(Site.of(self._target.object).shape()), Mending(*self.form.options.values())
        )

    def _gather(self) -> Iterator[None]:
        self._request = self._current_request()
        holder = self._target.object.getParentGeoFeatureGroup()
        if holder and holder.isDerivedFrom("PartDesign::Body"):
            holder = holder.getParentGeoFeatureGroup()
        self._frame = np.reshape(global_placement(holder).toMatrix().A, (4, 4))
        yield

    def measure(self) -> None:
        self._typing.stop()
        self.allow_ok(False)
        known, thresholds = self.preview, self.settings.thresholds

        def work(progress: Progress) -> Preview:
            assert self._request is not None
            if known and (known.request, known.thresholds) == (self._request, thresholds):
                return known
            return _preview(self._request, thresholds, progress)

        self.form.work.start(work, self._present, self.failed, self._gather())

    def failed(self, error: Exception) -> None:
        self.allow_ok(False)
        self.form.say(tr("Cannot repair."), explain_failure(error))

    def _present(self, preview: Preview) -> None:
        self.preview = preview
        self.form.present(
            preview.repair, preview.request.options.edges, state_findings(self._target.object)
        )
        self.allow_ok(True)

    def _lines(self, numbers: Sequence[int], role: str, width: float) -> Any:
        assert self.preview is not None
        side = self.preview.polylines[self.form.after.isChecked()]
        placed = [side[n] @ self._frame[:3, :3].T + self._frame[:3, 3] for n in numbers]
        return lines(placed, rgb(self.settings.colours[role]), width, on_top=True)

    def _draw(self) -> None:
        """The edges that had a fault or still have one, in the colours of the side shown."""
        chosen = self.form.table.chosen
        if self.preview is None or chosen is None:
            self.overlay.clear()
            return
        after = self.form.after.isChecked()
        groups: dict[str, list[int]] = {"sound": [], "warning": [], "error": []}
        for number, edge in enumerate(self.preview.repair.edges):
            role = status(edge.after if after else edge.before)
            if role != "sound" or status(edge.before) != "sound":
                groups[role].append(number)
        self.overlay.show("chosen", self._lines([chosen.after.number - 1], "chosen", 7.0))
        self.overlay.show(
            "edges", *(self._lines(found, role, 3.0) for role, found in groups.items())
        )

    def accept(self) -> bool:
        try:
            request = self._current_request()
            if self.preview is None or request != self.preview.request:
                self.refresh()  # What is added has always been seen.
                return False
            given = {
                "edges": list(request.options.edges) or None,
                "max_tolerance": request.options.max_tolerance,
                "target": None if request.options.target == TARGET else request.options.target,
                # If the repair that was being edited has been deleted, OK makes it anew.
                "update": self._edited and self._target.object.Document.getObject(self._edited),
            }
            options = {name: value for name, value in given.items() if value is not None}
            with already_repaired(request, self.preview.repair):
                run_recorded(self.document_name, "repair", self._target.object, **options)
        except kernel.KernelError as error:
            self.failed(error)
            return False
        return super().accept()
