"""The Repair task."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import kernel
from kernel.healing import TARGET
from kernel.topology import sub_shape

from ...host.inspections import inspect_brep, shares
from ...host.repairing import RepairObject
from ...host.repairs.options import Mending, Request
from ...host.repairs.sites import Site
from ...host.repairs.subjects import Subject, picked_edges, subjects_of
from ...host.selection import Target
from ...host.states import state_findings
from ..background import Progress
from ..task_panel import tell
from ..translation import tr
from .form import RepairForm, status
from .options import Options, proposed_steps, with_steps
from .previewing import Preview, PreviewPanel, open_editor, selected_subjects


def open_repair(
    obj: Any = None, edge_names: Sequence[str] | None = None, finding_step: str | None = None
) -> None:
    """For an object or a `Target`, and some of its edges; by default the selection.

    From a finding, `finding_step` is its rule's `option`. The edges are then only offered.
    """
    try:
        if obj is None:
            subjects = selected_subjects()
            edge_names = picked_edges(subjects[0].picked) if len(subjects) == 1 else ()
        else:
            subjects = subjects_of([obj if isinstance(obj, Target) else Target.of(obj)])
            edge_names = () if subjects[0].failed else edge_names
    except kernel.KernelError as error:
        tell(str(error))
        return
    if not subjects:
        tell(tr("Select one object to repair, or some of its edges or faces."))
        return
    options = Options(Mending(tuple(edge_names or ())), narrowed=finding_step is None)
    RepairPanel(subjects, options, asked=finding_step or "").show()


def edit_repair(repair: Any) -> None:
    open_editor(repair, lambda subject, start: RepairPanel([subject], Options(start), repair))


def _reshaped(repair: kernel.Repair, after: bool) -> set[int]:
    """The positions of the edges that changes of topology touched, in the input or the result."""
    history, names = repair.history, {n for change in repair.changes for n in change.subjects}
    names = {name for name in names if not name.startswith(("Solid", "Shell"))}
    shape = repair.shape if after else repair.before.shape
    if after and repair.changes:
        names = {new for name in names for new in history[name]}
        faces = (f"Face{number + 1}" for number in range(len(shape.faces)))
        everything = (*faces, *(edge.name for edge in repair.after))
        names |= {name for name in everything if not history.origins(name)}
    edges = shape.map(kernel.ShapeType.EDGE)
    return {edges.index(edge) for name in names for edge in sub_shape(shape, name).edges}


def _errors_left(previews: Sequence[Preview]) -> int:
    return sum(len(preview.repair.after.errors) for preview in previews)


class RepairPanel(PreviewPanel):
    """Of several objects it shows one at a time, and repairs those that gain by it."""

    kind, function = RepairObject, "repair"

    def __init__(
        self, subjects: Sequence[Subject], options: Options, edited: Any = None, asked: str = ""
    ) -> None:
        super().__init__(RepairForm(options), tr("Repair"), subjects, edited)
        self._asked = None if edited else asked
        """The step to propose in any case; None once steps have been proposed, or chosen."""
        options.changed.connect(self._chosen_by_hand)
        self.form.after.toggled.connect(self._draw)
        self.form.table.chosen_changed.connect(self._draw)
        self.form.objects.activated.connect(lambda _: self._present_chosen())

    def _chosen_by_hand(self) -> None:
        self._asked = None
        self._options_changed()

    def options(self, site: Site) -> Any:
        return self.form.options.values()

    def work_out(self, requests: list[Request], progress: Progress) -> list[Preview]:
        asked, options, run = self._asked, requests[0].options, super().work_out
        if asked is None or not isinstance(options, Mending):
            return run(requests, progress)
        breps, thresholds = [request.brep for request in requests], self.settings.thresholds
        parts = shares(breps, lambda _: progress(0.0))
        reports = [inspect_brep(b, thresholds, part) for b, part in zip(breps, parts, strict=True)]
        options = with_steps(options, proposed_steps(reports, asked))
        tries = [run([Request(brep, options) for brep in breps], progress)]
        # An edge's error may come from its face's border, though no finding says so.
        if _errors_left(tries[0]) and not options.topology:
            tries.append(
                run([Request(b, options._replace(topology=True)) for b in breps], progress)
            )
        return min(tries, key=_errors_left)

    def wanted(self, preview: Preview) -> bool:
        return len(self.subjects) == 1 or preview.repair.improved

    def failed(self, error: Exception) -> None:
        self.refuse(tr("Cannot repair."), error)
        self.overlay.clear()

    def present(self) -> None:
        self._asked = None
        self.form.options.tick(self.previews[0].request.options)
        self.form.options.count([preview.repair.before for preview in self.previews])
        labels = [subject.object.Label for subject in self.subjects]
        self.form.list_objects(labels, [preview.repair for preview in self.previews])
        self._present_chosen()

    def _present_chosen(self) -> None:
        number = self.form.objects.currentIndex()
        request, _, repair, _ = self.previews[number]
        subject, text = self.subjects[number], tr("{feature} failed: {reason}.")
        failure = text.format(feature=subject.failed, reason=subject.reason.rstrip("."))
        state = state_findings(subject.object)
        self.form.present(repair, request.options, state, failure if subject.failed else "")

    def _draw(self) -> None:
        """The edges that had a fault or still have one, in the colours of the side shown."""
        if not self.previews or not self.form.body.isVisibleTo(self.form):
            self.overlay.clear()
            return
        after, chosen = self.form.after.isChecked(), self.form.table.chosen
        shown = self.form.objects.currentIndex()
        numbers = [(chosen.after if after else chosen.before).number - 1] if chosen else []
        side = self.previews[shown].polylines[after]
        self.overlay.show("chosen", self.lines(shown, [side[n] for n in numbers], "chosen", 7.0))
        nodes = []
        for place, (_, _, repair, polylines) in enumerate(self.previews):
            roles = dict.fromkeys(_reshaped(repair, after), "sound" if after else "warning")
            if after:
                mended = (edge.after for edge in repair.edges if status(edge.before) != "sound")
                roles |= {edge.number - 1: "sound" for edge in mended}
            for edge in repair.after if after else repair.before:
                if status(edge) != "sound":
                    roles[edge.number - 1] = status(edge)
            for role in ("sound", "warning", "error"):
                found = [polylines[after][n] for n, own in roles.items() if own == role]
                nodes.append(self.lines(place, found, role, 3.0))
        self.overlay.show("edges", *nodes)

    def keywords(self, options: Any, site: Site, thing: Any) -> dict[str, Any]:
        return {
            "edges": list(options.edges) or None,
            "max_tolerance": options.max_tolerance,
            "target": None if options.target == TARGET else options.target,
            "topology": options.topology or None,
            "sew": options.sew,
            "cap": None if options.cap else False,
            "tidy": sorted(options.tidy) or None,
        }
