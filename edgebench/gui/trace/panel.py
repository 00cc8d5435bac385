"""EdgeBench_Trace: finds the modelling step at which an error appears or the tolerance jumps."""

from __future__ import annotations

from collections.abc import Iterator

import FreeCAD

from kernel import KernelError, Severity, Thresholds

from ...host.drawing.wireframes import Wireframe
from ...host.inspections import Progress, health_of, inspect_brep, shares
from ...host.selection import Target, visible
from ...host.shapes import is_mesh, to_brep
from ...host.steps import unmeasured
from ...host.tracing.blame import Step, judge
from ...host.tracing.history import history
from ...reports.health import Health
from ..background import BackgroundWork, explain_failure
from ..live_panel import LivePanel
from ..results.colourings import classify
from ..results.listing import Listing
from ..results.verdicts import of_severity
from ..task_panel import tell
from ..translation import tr
from ..view3d.camera import zoom_to
from ..view3d.picking import select, selected_targets
from ..view3d.scene import SURROUNDINGS, Scene
from ..workbench import open_panel
from .form import TraceForm


class _History:
    """Run `gather` to its end on the GUI thread, and then `measure` in any."""

    def __init__(self, target: Target) -> None:
        self.targets: list[Target] = []
        self.steps: list[Step] = []
        self._target, self._breps = target, list[bytes]()

    def gather(self) -> Iterator[None]:
        obj = self._target.object
        features = history(obj) if obj else []
        places = [(self._target.locate(obj), unmeasured(obj, inputs)) for obj, inputs in features]
        for target, step in places:
            brep, problem = b"", ""
            try:
                brep = to_brep(target.shape())
            except KernelError as error:
                problem = str(error)
            failed = bool(target.object and not target.object.isValid())
            if failed:
                problem = tr('{step} failed to recompute. FreeCAD says: "{reason}".').format(
                    step=target.label, reason=target.object.getStatusString().strip(". \n")
                )
            self.targets.append(target)
            self.steps.append(step._replace(problem=problem, failed=failed))
            self._breps.append(brep)
            yield

    def measure(self, thresholds: Thresholds, jump_factor: float, progress: Progress) -> _History:
        breps, self._breps = self._breps, []
        for number, (brep, part) in enumerate(zip(breps, shares(breps, progress), strict=True)):
            step = self.steps[number]
            try:
                health: Health | None = health_of(brep, thresholds, part) if brep else None
                if health and not health.complete and not step.problem:
                    text = tr("{step} could not be checked in full.")
                    step = step._replace(problem=text.format(step=step.label))
                self.steps[number] = step._replace(health=health)
            except KernelError as error:
                self.steps[number] = step._replace(problem=f"{step.label}: {error}")
        self.steps = judge(self.steps, jump_factor)
        return self


class TracePanel(LivePanel):
    def __init__(self, target: Target) -> None:
        document = FreeCAD.getDocument(target.document)
        super().__init__(TraceForm(), tr("Trace history"), "EdgeBench_Trace", document)
        self._target, self._history = target, _History(target)
        self.scene, self._drawing = Scene(target.document), BackgroundWork()
        self._aimed_at: Target | None = None
        """The step that the camera last went to. A recompute must not move it again."""
        self.form.layout().insertWidget(1, self._drawing)
        self.form.chosen_changed.connect(self._draw_chosen)
        self.form.inspect_button.clicked.connect(self._inspect_chosen)
        self.form.explain_button.clicked.connect(self._explain_chosen)
        self.form.table.entered_row.connect(self._inspect_chosen)

    @property
    def busy(self) -> bool:
        return super().busy or self._drawing.busy

    def select_subject(self) -> None:
        select([(self._chosen_target() or self._target, "")])

    def release(self) -> None:
        self.scene.overlay.remove()
        self._drawing.stop()
        super().release()

    def measure(self) -> None:
        traced, (thresholds, jump_factor, *_) = _History(self._target), self.settings
        self.form.work.start(
            lambda progress: traced.measure(thresholds, jump_factor, progress),
            self._present,
            self.failed,
            traced.gather(),
        )

    def _present(self, traced: _History) -> None:
        obj = self._target.object
        unchanged = traced.steps == self.form.steps and traced.targets == self._history.targets
        chosen, self._history = self.form.chosen, traced
        if traced.steps:
            self.form.present(traced.steps, self.settings.colours, chosen if unchanged else None)
            return
        reason = tr("{object} has no shape, and is not made from one.")
        if obj is None:
            reason = tr("{object} is no longer in the document.")
        elif is_mesh(obj):
            reason = tr("{object} is a mesh: it has triangles, but no edges of curves.")
        self.form.say(tr("Nothing to trace."), reason.format(object=self._target.label))

    def _chosen_target(self) -> Target | None:
        number = self.form.chosen
        if number is None or not self.form.steps[number].health:
            return None
        return self._history.targets[number]

    def _draw_chosen(self) -> None:
        """A step is mostly hidden, so its edges are drawn through the model."""
        self._drawing.stop()
        self.scene.overlay.clear()
        target, thresholds = self._chosen_target(), self.settings.thresholds
        if target is None:
            return
        try:
            brep = to_brep(target.shape())
        except KernelError:  # It has just gone, and the trace is about to follow.
            return

        def lay_out(progress: Progress) -> tuple[Listing, Wireframe]:
            listing = Listing([""], [inspect_brep(brep, thresholds, progress)])
            return listing, Wireframe(listing.edges, progress)

        self._drawing.start(lay_out, self._draw, lambda error: tell(explain_failure(error)))

    def _draw(self, drawing: tuple[Listing, Wireframe]) -> None:
        listing, wireframe = drawing
        self.scene.set_wireframe(wireframe)
        classes = classify("findings", listing, listing.masks["all"])
        self.scene.colour(classes, self.settings.colours, see_through=True)
        causes = of_severity(listing.causes, Severity.ERROR)
        errors = [found for c in causes if c.rule.subject != "edge" for found in c.occurrences]
        colour = self.settings.colours["error"]
        self.scene.outline(listing.outline(errors), listing.points(errors), colour)
        if (target := self._chosen_target()) and target != self._aimed_at:
            self._aimed_at = target
            self._aim(listing, target)

    def _aim(self, listing: Listing, target: Target) -> None:
        """At the step's worst error, or else at the edge whose tolerance jumped, or its warning."""
        worst = listing.causes[0] if listing.causes else None
        severity = worst.rule.severity if worst else Severity.NOTE
        jumps = self.form.steps[self.form.chosen].jump and listing.edges
        if jumps and severity is not Severity.ERROR:
            line = self.scene.wireframe.line(int(listing.tolerance.argmax()))
            zoom_to(target.document, line, SURROUNDINGS * listing.reports[0].size or 1.0)
        elif worst and severity is not Severity.NOTE:
            self.scene.zoom_to_finding(listing, worst.occurrences[0])

    def _inspect_chosen(self) -> None:
        if target := self._chosen_target():
            open_panel("EdgeBench_Inspect", [target])

    def _explain_chosen(self) -> None:
        open_panel("EdgeBench_Explain", self._history.targets[self.form.chosen])


def open_trace(target: Target | None = None) -> None:
    """On the target; by default on the selected object, or on the only visible one."""
    targets = [target] if target else selected_targets() or visible(FreeCAD.ActiveDocument)
    if len(targets) != 1:
        tell(tr("Select one object, and its history is traced."))
    elif TracePanel(targets[0]).show():
        select([])  # Its highlight would hide the colours of the edges.
