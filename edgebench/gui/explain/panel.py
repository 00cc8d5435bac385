"""EdgeBench_Explain: joins the search and its form to the document and the 3D view."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD

from kernel import KernelError

from ...host import explaining
from ...host.applying.remedies import already_found, bound_values, can_apply
from ...host.booleans import is_own_boolean
from ...host.explaining import in_trouble, made_from, shared_worker
from ...host.selection import Target
from ...operations.explanation import Explanation
from ...reports.wording import printable
from ..background import BackgroundWork, explain_failure
from ..live_panel import LivePanel
from ..qt import QtCore
from ..recording import run_recorded
from ..translation import tr
from ..view3d import picking
from .display import Display
from .form import ExplainForm, Offer
from .request import RequestForm
from .search import Search

_EXPAND = 2
"""A mode of `toggleTreeItem`."""
_TREE_DELAY = 400
"""In ms. The tree takes in new objects a moment after the last change."""


class ExplainPanel(LivePanel):
    """It is about a `feature`; or, with none, about the picked edges and the `request`."""

    def __init__(
        self, document: Any, picks: Sequence[Target], feature: Target | None = None
    ) -> None:
        """Without a `feature`, it looks for one in trouble among the picks, or in the document."""
        self.request = RequestForm()
        super().__init__(ExplainForm(self.request), tr("Explain"), "EdgeBench_Explain", document)
        self.feature, self._picks, self._looked = feature, list(picks), feature is not None
        self._operation: Any = None
        self._found: Explanation | None = None
        self._added = False
        """Whether Apply made the feature, from the picks or in place of `_replaced`."""
        self._replaced: Target | None = None
        self._next: Target | None = None
        """Another feature in trouble."""
        self._applied_to: Any = None
        """The operation that the last remedy was applied to."""
        form = self.form
        self.display = Display(form, document.Name, lambda: self.subject)
        self._reading = BackgroundWork()
        self._search = Search(form.work, self._present, self.failed)
        self._selection = picking.SelectionWatcher(self._follow_selection)
        form.layout().addWidget(self._reading)
        self._reading.cancelled.connect(self._cancelled)
        self.request.hide()
        self.request.changed.connect(self._settling.start)
        form.apply_asked.connect(self.apply)
        form.next_button.clicked.connect(self._go_on)
        form.retry_button.clicked.connect(self._drop)

    @property
    def busy(self) -> bool:
        return super().busy or self._reading.busy or self.display.work.busy

    @property
    def subject(self) -> Target | None:
        """The feature, or else the object whose edges are picked."""
        return self.feature or next(iter(self._picks), None)

    def select_subject(self) -> None:
        if self.feature and not (self._found and self._found.works):
            picking.select([(self.feature, "")])

    def release(self) -> None:
        self._selection.stop()
        self._search.stop()
        self._reading.stop()
        self.display.remove()
        super().release()

    def refresh(self) -> None:
        """A change that leaves the operation as it is does not start the search again."""
        self._settling.stop()
        self.form.colours = self.settings.colours
        read: list[Any] = []
        self._reading.start(lambda _: read[0], self._begin, self.failed, self._read(read))

    def _read(self, read: list[Any]) -> Iterator[None]:
        if not self._looked:
            self.form.say(tr("Looking for a feature that fails…"))
            yield from self._find_feature()
        if self._added and self.feature and self.feature.object is None:  # It was undone.
            self.feature, self._added = self._replaced, False
        self.request.setVisible(self.feature is None)
        subject = self.subject
        if subject and subject.object is None:
            raise KernelError(
                tr("{object} is no longer in the document.").format(object=subject.label)
            )
        if self.feature:
            read.append(explaining.operation_of(self.feature.object))
        elif len(self._picks) > 1:
            raise KernelError(tr("Select edges or faces of one object only."))
        elif subject and (subject.elements or self.request.all_edges.isChecked()):
            read.append(explaining.blend_of(subject.object, **self._asked()))
        else:
            read.append(None)

    def _asked(self) -> dict[str, Any]:
        return (
            {}
            if self.feature
            else {"edges": list(self._picks[0].elements), **self.request.settings}
        )

    def _find_feature(self) -> Iterator[None]:
        objects = FreeCAD.getDocument(self.document_name).Objects
        scopes: list[tuple[Target | None, Any]]
        scopes = [(pick, made_from(pick.object)) for pick in self._picks] or [(None, objects)]
        for pick, scope in scopes:
            for found in in_trouble(scope, thorough=not (pick and pick.elements)):
                if found and self.feature is None:
                    self.feature = pick.locate(found) if pick else Target.of(found)
                if self.feature:
                    break
                yield
        whole = [pick for pick in self._picks if not pick.elements]
        self.feature = self.feature or next(
            (p for p in whole if explaining.can_explain(p.object)), None
        )
        self._looked = True
        if self.feature:  # Its highlight would hide the marks.
            picking.select([])

    def _begin(self, operation: Any) -> None:
        if operation is None:
            self._drop()
            where = (
                self.subject.label
                if self.subject
                else FreeCAD.getDocument(self.document_name).Label
            )
            self.form.say(
                tr("Nothing has failed in {object}.").format(object=printable(where)),
                tr("To try a fillet or a chamfer, select edges or faces in the 3D view."),
            )
        elif not explaining.same_operation(operation, self._operation):
            self._drop()
            self._operation = operation
            self.form.say(tr("Trying it…"), printable(operation.title))
            self._search.start(operation)
        elif self._found:  # An expression, or the part's place, may have changed.
            self._present(self._found)

    def _drop(self) -> None:
        self._search.stop()
        self._operation = self._found = self._next = None
        self.form.offer_next("")

    def _present(self, found: Explanation) -> None:
        thing = self.subject and self.subject.object
        if not thing:  # It has just gone, and the panel is about to follow.
            return
        self._found = found
        if found.works and self.feature and not thing.isValid():
            text = tr('But in the document, FreeCAD says "{reason}". Try Edit > Recompute.')
            remark = text.format(reason=thing.getStatusString().strip(". \n"))
            found = replace(found, warnings=(*found.warnings, remark))
        offers = [
            Offer(remedy, bound_values(thing, remedy))
            if can_apply(remedy)
            else Offer(remedy, {}, False)
            for remedy in explaining.ways_out(found)
        ]
        self.form.present(found, offers, stopped=not (found.finished or self.form.work.busy))
        if explaining.same_operation(found.operation, self._applied_to):
            self.form.tell_applied("")  # It was undone.
        settled = found.finished and not self._reading.busy
        if settled and self.feature and (found.works or not found.trials):
            self._reading.start(lambda _: None, lambda _: None, self.failed, self._find_next(thing))

    def _find_next(self, feature: Any) -> Iterator[None]:
        self._next = None
        for found in in_trouble([*feature.OutListRecursive, *feature.InListRecursive]):
            if found and self.feature:
                self._next = self.feature.locate(found)
                break
            yield
        self.form.offer_next(self._next.label if self._next else "")

    def _go_on(self) -> None:
        self.feature, self._added = self._next, False
        self.form.tell_applied("")
        self.refresh()

    def _follow_selection(self) -> None:
        if self._looked and self.feature is None:
            self._picks = [
                p for p in picking.selected_targets() if p.document == self.document_name
            ]
            self._looked = all(pick.elements for pick in self._picks)
            self._settling.start()

    def _cancelled(self) -> None:
        self._search.stop()
        if self._found:
            self._present(self._found)
        else:
            super()._cancelled()

    def failed(self, error: Exception) -> None:
        self._drop()
        reason = printable(explain_failure(error))
        self.form.say(tr("Not tried."), reason[:1].upper() + reason[1:], can_retry=True)

    def apply(self, offer: Offer) -> None:
        """Then the panel tries the feature as it has become."""
        subject, remedy = self.subject, offer.remedy
        if not (subject and subject.object):
            return
        thing, document = subject.object, subject.object.Document
        before = set(document.Objects)
        options = self._asked() | ({"unbind": True} if offer.bound else {})
        self._drop()
        self.form.say(tr("Applying…"))
        try:
            with already_found(remedy), self._selection.paused():
                run_recorded(self.document_name, "apply_remedy", thing, remedy.code, **options)
                picking.select([])
        except Exception as error:
            self.form.tell_applied(tr("Nothing was changed."), explain_failure(error), "error")
        else:
            added = [obj for obj in document.Objects if obj not in before]
            if self.feature is None or any(map(is_own_boolean, added)):
                self._added, self._replaced = True, self.feature
                self.feature = subject.locate(next(filter(explaining.can_explain, added)))
            for new in filter(is_own_boolean, added):
                _unfold_soon(Target.of(new))
            self._applied_to = remedy.operation
            headline = tr("Applied: {remedy}.").format(remedy=remedy.title)
            self.form.tell_applied(headline, tr("Edit > Undo takes it back."))
        self.refresh()


def _unfold_soon(target: Target) -> None:
    """Until then, the tree also lists the inputs of the replaced feature at its top level."""

    def unfold() -> None:
        if obj := target.object:
            obj.ViewObject.Document.toggleTreeItem(obj, _EXPAND)

    QtCore.QTimer.singleShot(_TREE_DELAY, unfold)


def open_explain(feature: Target | None = None) -> None:
    """On that feature; by default on the first in trouble of the selection, or of the document."""
    with contextlib.suppress(KernelError):  # The search says what is wrong with the worker.
        shared_worker().start()
    document = FreeCAD.getDocument(feature.document) if feature else FreeCAD.ActiveDocument
    if (
        ExplainPanel(document, [] if feature else picking.selected_targets(), feature).show()
        and feature
    ):
        picking.select([])


def edit_boolean(obj: Any) -> None:
    """A double click on EdgeBench's Boolean judges it. Its settings are in the property editor."""
    open_explain(Target.of(obj))
