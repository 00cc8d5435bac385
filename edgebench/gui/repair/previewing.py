"""What the Repair and Move seam tasks share. The document stays as it is until OK."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, ClassVar, NamedTuple

import FreeCAD
import numpy as np

import kernel
from kernel.arrays import Floats

from ...host.inspections import shares
from ...host.repairs.derived import DerivedShape
from ...host.repairs.options import Request, already_repaired
from ...host.repairs.references import broken_text
from ...host.repairs.sites import Site
from ...host.repairs.subjects import Subject, subjects_of
from ...host.selection import Target, visible
from ...host.shapes import to_brep
from ...host.undo import undo_step
from ..background import Progress, explain_failure
from ..live_panel import LivePanel, single_shot
from ..recording import run_recorded
from ..task_panel import tell
from ..view3d import picking
from ..view3d.overlay import Overlay, lines
from ..widgets.colours import rgb

_TYPING_MS = 400


def selected_subjects() -> list[Subject]:
    """What is selected, or else the only shape that is visible, however many links show it."""
    if targets := picking.selected_targets():
        return subjects_of(targets)
    shown = subjects_of(visible(FreeCAD.ActiveDocument))
    return shown if len(shown) == 1 else []


def open_editor(obj: Any, make_panel: Callable[[Subject, Any], Any]) -> None:
    """Shows `make_panel(subject, options)` for an existing object, or says why it cannot."""
    try:
        obj.Proxy.require_known_format(obj)
        subject = Subject(Target.of(Site.stored_in(obj).object))
        panel = make_panel(subject, obj.Proxy.present_options(obj))
    except kernel.KernelError as error:
        tell(str(error))
        return
    panel.show()


class Preview(NamedTuple):
    request: Request
    thresholds: kernel.Thresholds
    repair: kernel.Repair
    polylines: tuple[list[Floats], ...]
    """Of the edges before, and after, in the coordinates of the request's shape."""

    @classmethod
    def of(cls, request: Request, thresholds: kernel.Thresholds, progress: Progress) -> Preview:
        repair = request.run(thresholds, progress)
        if repair.changes:
            _ = repair.volumes  # It is measured on first use, which should be in the thread.
        sides = (kernel.polylines(report.shape.edges) for report in (repair.before, repair.after))
        return cls(request, thresholds, repair, tuple(sides))


class PreviewPanel(LivePanel):
    """OK is enabled only while the preview shows what it would add. The form has a `placing`."""

    buttons = ("Ok", "Cancel")
    kind: ClassVar[type[DerivedShape]]
    function: ClassVar[str]
    """That of `edgebench` which OK calls."""

    def __init__(self, form: Any, title: str, subjects: Sequence[Subject], edited: Any) -> None:
        document = subjects[0].picked.root_object.Document
        super().__init__(form, title, self.kind.icon, document)
        self.subjects, self._edited = list(subjects), edited and Target.of(edited)
        self.previews: list[Preview] = []
        self.overlay = Overlay(self.document_name)
        self._requests: list[Request] = []
        self._frames: list[Floats] = []
        self._typing = single_shot(form, _TYPING_MS, self.refresh)
        form.placing.changed.connect(self._options_changed)
        if edited:
            form.placing.in_body.setChecked(edited.isDerivedFrom("PartDesign::Feature"))
            form.placing.hide()

    def options(self, site: Site) -> Any:
        """The `Mending` or `SeamMoves` that the form asks for. It may raise a `KernelError`."""
        raise NotImplementedError

    def keywords(self, options: Any, site: Site, thing: Any) -> dict[str, Any]:
        """For a call of `function` on `thing`. Those that are None are left out."""
        raise NotImplementedError

    def present(self) -> None:
        """Shows `previews`."""
        raise NotImplementedError

    def work_out(self, requests: list[Request], progress: Progress) -> list[Preview]:
        """Called in the thread. A preview that is still true is not made again."""
        thresholds = self.settings.thresholds
        known = {p.request: p for p in self.previews if p.thresholds == thresholds}
        parts = shares([request.brep for request in requests], progress)
        return [
            known.get(request) or Preview.of(request, thresholds, part)
            for request, part in zip(requests, parts, strict=True)
        ]

    def wanted(self, preview: Preview) -> bool:
        """Whether OK adds an object for it."""
        return True

    @property
    def busy(self) -> bool:
        return bool(super().busy or self._typing.isActive())

    def select_subject(self) -> None:
        picking.select([(subject.picked, "") for subject in self.subjects])

    def show(self) -> bool:
        shown = super().show()
        if shown:
            picking.select([])  # Its highlight would hide the colours of the edges.
        return shown

    def release(self) -> None:
        self.overlay.remove()
        self._typing.stop()
        super().release()

    def site(self, subject: Subject) -> Site:
        if self._edited and (edited := self._edited.object):
            return Site.stored_in(edited)
        site: Site = self.form.placing.site(subject.object)
        return site

    def _options_changed(self) -> None:
        self.form.work.stop()
        self.allow_ok(False)
        self._typing.start()

    def _request(self, subject: Subject) -> Request:
        site = self.site(subject)
        return Request(to_brep(site.shape()), self.options(site))

    def gather(self) -> Iterator[None]:
        """Takes from the document what the thread needs."""
        self._requests = []
        self._frames = [np.reshape(s.to_world(self.site(s)).A, (4, 4)) for s in self.subjects]
        self.form.placing.describe(self.subjects)
        for subject in self.subjects:
            self._requests.append(self._request(subject))
            yield

    def measure(self) -> None:
        self._typing.stop()
        self.allow_ok(False)

        def work(progress: Progress) -> list[Preview]:
            return self.work_out(self._requests, progress)

        self.form.work.start(work, self._done, self.failed, self.gather())

    def _done(self, previews: list[Preview]) -> None:
        self.previews = previews
        self.present()
        self.allow_ok(any(map(self.wanted, previews)))

    def lines(
        self, subject: int, polylines: Sequence[Any], role: str, width: float, on_top: bool = True
    ) -> Any:
        """A node that draws them at the place of the subject with that position."""
        frame = self._frames[subject]
        placed = [np.asarray(line) @ frame[:3, :3].T + frame[:3, 3] for line in polylines]
        return lines(placed, rgb(self.settings.colours[role]), width, on_top)

    def refuse(self, headline: str, error: Exception) -> None:
        self.allow_ok(False)
        self.form.say(headline, explain_failure(error))

    def accept(self) -> bool:
        try:
            if list(map(self._request, self.subjects)) != [p.request for p in self.previews]:
                self.refresh()  # What is added has always been seen.
                return False
            sound = [
                obj for obj in FreeCAD.getDocument(self.document_name).Objects if obj.isValid()
            ]
            self._add()
        except kernel.KernelError as error:
            self.failed(error)
            return False
        closed = super().accept()
        if broken := [obj for obj in sound if not obj.isValid()]:
            tell(broken_text(broken))
        return closed

    def _add(self) -> None:
        # If the object that was being edited has been deleted, OK makes it anew.
        edited = self._edited and self._edited.object
        pairs = zip(self.subjects, self.previews, strict=True)
        wanted = [(self.site(s), s.object, preview) for s, preview in pairs if self.wanted(preview)]
        with ExitStack() as stack:
            if len(wanted) > 1:
                stack.enter_context(undo_step(wanted[0][1].Document, self.kind.words[2]))
            for site, obj, preview in wanted:
                stack.enter_context(already_repaired(preview.request, preview.repair))
                thing = site.object if edited else obj
                given = self.keywords(preview.request.options, site, thing)
                given |= {"update": edited} if edited else self.form.placing.keywords(obj)
                keywords = {name: value for name, value in given.items() if value is not None}
                run_recorded(self.document_name, self.function, thing, **keywords)
