"""Runs the watch between FreeCAD's events, and shows what it finds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar

import FreeCAD
import FreeCADGui

from ...host.selection import Target
from ...host.watching.survey import object_at
from ...host.watching.verdict import State, Trouble, Verdict
from ...host.watching.watch import Watch, topic
from .. import preferences
from ..background import Job, explain_failure
from ..live_panel import single_shot
from ..parameters import WATCH, parameters
from ..qt import QtWidgets
from ..task_panel import TaskPanel
from ..view3d.picking import select
from ..workbench import open_panel
from .mark import Mark
from .notice import NoticeCard

_SETTLE_MS = 100
"""A command, or a dragged object, changes many things in a row."""
_TICK_MS = 5
_HELD_MS = 300
"""Between looks at whether the user has closed a feature's dialog."""


def _in_background(work: Callable[[], None]) -> None:
    Job(lambda _: work()).release()


def _is_editing() -> bool:
    """A value that is half typed is no news, and our panels could not open."""
    return bool(FreeCADGui.Control.activeDialog()) and TaskPanel.current is None


class Watcher:
    current: ClassVar[Watcher | None] = None
    """The one that runs while the switch is on."""

    def __init__(self) -> None:
        window = FreeCADGui.getMainWindow()
        self.mark, self.card = Mark(), NoticeCard(window)
        self._timer = single_shot(self.mark, _SETTLE_MS, lambda: self.tick())
        self._shown: Verdict | None = None
        self.watch = Watch(self._woken, _in_background)
        self._group = parameters()
        self._group.Attach(self)
        self.onChange()
        self.mark.chosen.connect(self._open)
        self.card.chosen.connect(self._open)
        self.mark.retry.connect(self.watch.retry)
        self.mark.turn_off.connect(lambda: parameters().SetBool(WATCH, False))
        window.statusBar().addPermanentWidget(self.mark)
        QtWidgets.QApplication.instance().aboutToQuit.connect(self.close)

    @property
    def busy(self) -> bool:
        return self.watch.busy

    def close(self) -> None:
        Watcher.current = None
        QtWidgets.QApplication.instance().aboutToQuit.disconnect(self.close)
        self._group.Detach(self)
        self._timer.stop()
        self.watch.close()
        for widget in self.mark, self.card:
            widget.hide()
            widget.deleteLater()

    def onChange(self, *_: object) -> None:
        """Of the preferences."""
        self._settings, self._shown = preferences.load(), None
        self.watch.jump_factor = self._settings.jump_factor
        self.watch.look_again()

    def _woken(self) -> None:
        self._timer.start(_SETTLE_MS)
        self._show(self.watch.verdict)

    def _show(self, verdict: Verdict) -> None:
        if verdict is not self._shown:
            self._shown = verdict
            self.mark.present(verdict, self._settings.colours)

    def tick(self) -> None:
        """All that Watch does in the window's thread, but for taking note of changes."""
        try:
            self.watch.advance()
        except Exception as error:  # It rests until the next change.
            self._show(Verdict(State.STOPPED, reason=explain_failure(error)))
            return
        verdict = self.watch.verdict
        self._show(verdict)
        held = bool(verdict.troubles) and _is_editing()
        self._tell(verdict, [] if held else self.watch.news())
        if (self.busy or held) and not self._timer.isActive():
            self._timer.start(_TICK_MS if self.busy else _HELD_MS)

    def _tell(self, verdict: Verdict, news: Sequence[Trouble]) -> None:
        """News joins a notice that is still up, and what is mended leaves it."""
        shown = list(self.card.troubles) if self.card.isVisible() else []
        topics = {topic(trouble) for trouble in (*shown, *news)}
        told = [trouble for trouble in verdict.troubles if topic(trouble) in topics]
        if verdict.partial:
            told = [*shown, *news]
        if not told:
            self.card.hide()
        elif told != shown:
            self.card.tell(told, self._settings.colours)

    def _open(self, trouble: Trouble | None) -> None:
        self.card.hide()
        if trouble is None and FreeCAD.ActiveDocument:
            select([])
            open_panel("EdgeBench_Inspect")
        elif trouble and (feature := object_at(trouble.key)):
            if trouble.is_for_explain:
                open_panel("EdgeBench_Explain", Target.of(feature))
            else:
                open_panel("EdgeBench_Inspect", [Target.of(feature)])


def switch(on: bool) -> None:
    if on and Watcher.current is None:
        Watcher.current = Watcher()
    elif not on and Watcher.current:
        Watcher.current.close()
