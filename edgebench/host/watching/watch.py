"""Follows FreeCAD's changes, and keeps a verdict on the active document. It only reads."""

from __future__ import annotations

import time
from collections import defaultdict, deque
from collections.abc import Callable, Generator
from typing import Any

import FreeCAD

from ...files.freecad.worker import Worker
from ..tracing.blame import JUMP_FACTOR
from .audits import Audit
from .readings import Batch, Reader, Reading, Unread, written_out
from .survey import Key, Node, key_of, object_at, related, survey
from .verdict import Evidence, Kind, State, Trouble, Verdict

_SLICE_SECONDS = 0.004
"""After this long, `advance` begins nothing more."""
_SHARE_FOR_JUDGING = 0.02
"""Of the time, while shapes wait. To judge after each of thousands would be quadratic."""
_OF_LOOKS = ("Label", "Label2", "Visibility")

Topic = tuple[Key, Kind]


def topic(trouble: Trouble) -> Topic:
    """What stays the same while a trouble lasts."""
    return trouble.key, Kind.ERRORS if trouble.kind is Kind.PASSING else trouble.kind


class _Ledger:
    """What is kept of a document until it is closed."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.standing: set[Topic] = set()
        """Told, or there from the start, and not seen to be mended since."""
        self.ever: set[Topic] = set()


class Watch:
    """Call `advance` again and again while it is `busy`, on FreeCAD's own thread.

    It calls `woken` at each change, perhaps within a recompute, so that must be quick.
    `in_background(work)` must call `work` in another thread, and not wait.
    """

    def __init__(
        self,
        woken: Callable[[], None],
        in_background: Callable[[Callable[[], None]], None],
        worker: Worker | None = None,
    ) -> None:
        self._woken, self._in_background = woken, in_background
        self.reader = Reader(worker or Worker(purpose="shapes are checked"))
        self.jump_factor = JUMP_FACTOR
        self.verdict = Verdict(State.CHECKING)
        self._ledgers: defaultdict[str, _Ledger] = defaultdict(_Ledger)
        self._ledger = _Ledger()
        self._readings: dict[Key, Reading] = {}
        self._audits: dict[Key, bool | Unread] = {}
        self._changed: set[Key] = set()
        """Since a survey last met them."""
        self._doubted: set[Key] = set()
        """Related to one that has changed since they were read."""
        self._worked_on: set[Key] = set()
        """Related to one that has ever changed. The troubles of others are no news."""
        self._edited: set[Key] = set()
        """Since their last recompute."""
        self._undone: set[Key] = set()
        self._survey: Generator[None, None, list[Node]] | None = None
        self._batch: Batch | None = None
        self._unsent: deque[Key] = deque()
        self._judge_at = 0.0
        self._surveyed = self._warm = False
        self._failure = ""
        self._observer = _Observer(self)
        FreeCAD.addDocumentObserver(self._observer)

    def close(self) -> None:
        FreeCAD.removeDocumentObserver(self._observer)
        if self._batch:
            self._batch.dropped = True
        self.reader.worker.close()

    @property
    def busy(self) -> bool:
        return bool(not self._surveyed or self._batch or self.verdict.goes_on)

    def look_again(self) -> None:
        """Drops the verdict and the work in hand. What was read of unchanged shapes is kept."""
        if self._surveyed:
            self.verdict = Verdict(State.CHECKING)
        self._survey, self._surveyed, self._failure = None, False, ""
        if self._batch:
            self._batch.dropped = True
        self._woken()

    def retry(self) -> None:
        """Also for the shapes that could not be checked."""
        self._readings = {k: r for k, r in self._readings.items() if not isinstance(r, Unread)}
        self._audits = {k: a for k, a in self._audits.items() if not isinstance(a, Unread)}
        self.look_again()

    def advance(self) -> None:
        """Does a few milliseconds of work, or as many as writing out one shape takes."""
        if any(each.Recomputing or each.Restoring for each in FreeCAD.listDocuments().values()):
            return  # These turn the event loop when they take long.
        until = time.perf_counter() + _SLICE_SECONDS
        if not self._surveyed:
            self._go_on_surveying(until)
        elif self._batch and not self._batch.done:
            self._batch.attend({node.key for node in self._ledger.nodes})
        elif self._batch:
            batch, self._batch = self._batch, None
            if not batch.dropped:
                (self._audits if isinstance(batch, Audit) else self._readings).update(batch.answers)
                self._failure = batch.failure
            cut_short = batch.dropped or batch.failure
            if cut_short or not self._unsent or time.perf_counter() > self._judge_at:
                self._judge()
        elif self._unsent:
            self._start(Batch(self.reader, self._written_out(until)))
        elif self.verdict.to_audit:
            self._start(Audit(self.reader, self.verdict.to_audit))

    def news(self) -> list[Trouble]:
        """The troubles that have come since the last call. One that was mended may come again."""
        if not self._surveyed:
            return []
        ledger, troubles = self._ledger, self.verdict.troubles
        new = [each for each in troubles if topic(each) not in ledger.standing]
        if not self.busy:
            unsure = {
                node.key
                for node in ledger.nodes
                if node.blocked or node.touched or isinstance(self._readings.get(node.key), Unread)
            }
            ledger.standing = {t for t in ledger.standing if t[0] in unsure or self._failure}
        ledger.standing.update(map(topic, troubles))
        ledger.ever |= ledger.standing
        return [each for each in new if each.key in self._worked_on]

    def _go_on_surveying(self, until: float) -> None:
        if (document := FreeCAD.ActiveDocument) is None:
            self._take_survey(_Ledger(), [])
            return
        if not self._warm:
            self._warm = True
            self._in_background(self.reader.warm_up)
        steps = self._survey = self._survey or survey(document)
        try:
            while time.perf_counter() < until:
                next(steps)
        except StopIteration as end:
            if self._survey is steps:
                self._take_survey(self._ledgers[document.Name], end.value)

    def _take_survey(self, ledger: _Ledger, nodes: list[Node]) -> None:
        stirred = related(ledger.nodes, self._changed) | related(nodes, self._changed)
        self._changed -= stirred
        self._doubted |= stirred
        self._worked_on |= stirred
        self._undone = (self._undone | related(nodes, self._undone)) if self._undone else set()
        self._ledger, ledger.nodes = ledger, nodes
        self._survey, self._surveyed = None, True
        self._judge()

    def _judge(self) -> None:
        start = time.perf_counter()
        known = self._readings, self._audits, self._doubted, self._undone
        self.verdict = Evidence(self._ledger.nodes, *known, self.jump_factor).verdict(self._failure)
        self._unsent = deque(self.verdict.wanted)
        self._judge_at = start + (time.perf_counter() - start) / _SHARE_FOR_JUDGING

    def _written_out(self, until: float) -> dict[Key, bytes]:
        breps = {}
        while self._unsent:
            key = self._unsent.popleft()
            self._doubted.discard(key)
            self._readings.pop(key, None)
            try:
                if brep := written_out(object_at(key)):
                    breps[key] = brep
                else:
                    self._readings[key] = None
            except Exception as error:  # FreeCAD's and OCCT's have no other base in common.
                self._readings[key] = Unread(str(error))
            if time.perf_counter() > until:
                break
        return breps

    def _start(self, batch: Batch) -> None:
        self._batch = batch
        self._in_background(batch.run)

    def object_changed(self, key: Key, reshaped: bool) -> None:
        self._changed.add(key)
        self._edited.add(key)
        self._audits.pop(key, None)
        if reshaped:
            self._readings.pop(key, None)
            if self._batch:
                self._batch.stale.add(key)
        self.look_again()

    def recomputed(self, document: str, name: str | None = None) -> None:
        """One object, or all."""
        for keys in self._edited, self._undone:
            keys -= {(document, name)} if name else {key for key in keys if key[0] == document}
        self.look_again()

    def undone(self, document: str) -> None:
        """FreeCAD brings back the shapes, but not whether they failed. Nothing is told again."""
        self._undone |= self._edited
        ledger = self._ledgers[document]
        ledger.standing |= ledger.ever
        self.look_again()

    def closed(self, document: str) -> None:
        """Its Name may be that of the next document."""
        self._ledgers.pop(document, None)
        self._readings = {key: r for key, r in self._readings.items() if key[0] != document}
        self._audits = {key: a for key, a in self._audits.items() if key[0] != document}
        for keys in self._changed, self._doubted, self._worked_on, self._edited, self._undone:
            keys -= {key for key in keys if key[0] == document}
        self.look_again()


class _Observer:
    """FreeCAD calls these within a recompute, so they only take notes."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name.startswith("_"):  # FreeCAD's caches, which reading a shape fills
            return
        if name in _OF_LOOKS or not (obj.Name and obj.Document) or obj.Document.Restoring:
            self._watch.look_again()
        else:
            self._watch.object_changed(key_of(obj), reshaped=name == "Shape")

    def slotCreatedObject(self, obj: Any) -> None:
        self.slotChangedObject(obj, "Shape")

    slotDeletedObject = slotCreatedObject

    def slotRecomputedObject(self, obj: Any) -> None:
        self._watch.recomputed(*key_of(obj))

    def slotRecomputedDocument(self, document: Any) -> None:
        self._watch.recomputed(document.Name)

    def slotUndoDocument(self, document: Any) -> None:
        self._watch.undone(document.Name)

    slotRedoDocument = slotUndoDocument

    def slotDeletedDocument(self, document: Any) -> None:
        self._watch.closed(document.Name)

    def slotActivateDocument(self, _document: Any) -> None:
        self._watch.look_again()
