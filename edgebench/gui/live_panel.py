"""A task panel that shows measurements, and takes them again whenever they may be out of date."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD

from . import preferences
from .background import explain_failure
from .parameters import parameters
from .qt import QtCore, QtWidgets
from .task_panel import TaskPanel
from .translation import tr

_SETTLE_MS = 150
"""A recompute, or a dragged object, changes many things in a row."""


def single_shot(parent: Any, milliseconds: int, act: Callable[[], None]) -> Any:
    """A timer that calls `act` once, however often it is started meanwhile."""
    timer = QtCore.QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(milliseconds)
    timer.timeout.connect(act)
    return timer


def scroll_area_of(widget: Any) -> Any:
    """That of the task view, for a widget of an open panel."""
    while widget and not isinstance(widget, QtWidgets.QScrollArea):
        widget = widget.parentWidget()
    return widget


class Changes:
    """Observes every document, since a Link may show another's object, and the preferences."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        units = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units")
        self._groups = parameters(), units
        FreeCAD.addDocumentObserver(self)
        for group in self._groups:
            group.Attach(self)

    def stop(self) -> None:
        FreeCAD.removeDocumentObserver(self)
        for group in self._groups:
            group.Detach(self)

    def slotChangedObject(self, _obj: Any, name: str) -> None:
        if not name.startswith("_"):  # FreeCAD's caches, which reading a shape fills
            self._changed()

    def _tell(self, *_: Any) -> None:
        self._changed()

    onChange = slotRecomputedDocument = slotDeletedObject = slotDeletedDocument = _tell
    slotUndoDocument = slotRedoDocument = slotChangedDocument = _tell


class _Filler(QtCore.QObject):
    """Keeps a form as tall as the task view, which would give it only the least that it needs."""

    def __init__(self, form: Any, area: Any) -> None:
        super().__init__(form)
        self._form, self._area = form, area
        self._timer = single_shot(self, 0, self._fit)
        for watched in (area.viewport(), form):
            watched.installEventFilter(self)
        self._timer.start()

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() in (QtCore.QEvent.Resize, QtCore.QEvent.LayoutRequest, QtCore.QEvent.Show):
            self._timer.start()
        return False

    def _fit(self) -> None:
        form = self._form
        top = form.mapTo(self._area.widget(), QtCore.QPoint()).y()
        room = self._area.viewport().height() - top - 22  # the margins of the box and the view
        least = max(
            form.layout().minimumHeightForWidth(form.width()), form.minimumSizeHint().height()
        )
        form.setFixedHeight(max(room, least) if form.body.isVisibleTo(form) else least)


class LivePanel(TaskPanel):
    """Subclasses give `measure`. The form is a `PanelForm`."""

    def __init__(self, form: Any, title: str, icon: str, document: Any) -> None:
        super().__init__(form, title, icon, document)
        self.settings = preferences.load()
        self._settling = single_shot(form, _SETTLE_MS, self._settled)
        self._changes = Changes(self._settling.start)
        form.work.cancelled.connect(self._cancelled)
        form.retry_button.clicked.connect(self.refresh)

    @property
    def busy(self) -> bool:
        return bool(self._settling.isActive() or self.form.busy)

    def show(self) -> bool:
        if not super().show():
            return False
        if area := scroll_area_of(self.form):
            self._filler = _Filler(self.form, area)
        self.refresh()
        return True

    def measure(self) -> None:
        """Starts `form.work`, with `failed` for its errors."""
        raise NotImplementedError

    def refresh(self) -> None:
        self._settling.stop()
        self.settings = preferences.load()
        self.form.colours = self.settings.colours
        if not self.form.body.isVisibleTo(self.form):
            self.form.say(tr("Measuring…"))
        self.measure()

    def _settled(self) -> None:
        if any(document.Recomputing for document in FreeCAD.listDocuments().values()):
            self._settling.start()  # A long recompute turns the event loop.
        else:
            self.refresh()

    def failed(self, error: Exception) -> None:
        self.form.say(tr("Not measured."), explain_failure(error), can_retry=True)

    def _cancelled(self) -> None:
        self.form.say(tr("Cancelled."), can_retry=True)

    def release(self) -> None:
        self._changes.stop()
        self._settling.stop()
        self.form.stop()
