"""The workbench and its commands. FreeCAD imports this as it starts, so it imports little."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui

from .parameters import WATCH, parameters
from .qt import ADDON, QtCore, icon_path
from .task_panel import TaskPanel, tell
from .translation import tr, translatable


class _Entry(NamedTuple):
    name: str
    """Of the command, and of its icon."""
    text: str
    tip: str
    opener: str
    """The function to call, as "package.function" within `edgebench.gui`."""
    follows_on: bool = False
    """Whether, with nothing selected, it works on what the inspector shows."""


_ENTRIES = (
    _Entry(
        "EdgeBench_Explain",
        translatable("Explain failure"),
        translatable(
            "Say why a feature such as a fillet fails, and offer remedies that were tried"
        ),
        "explain.panel.open_explain",
        follows_on=True,
    ),
    _Entry(
        "EdgeBench_Inspect",
        translatable("Inspect edges"),
        translatable("Measure every edge of the selection, or of all that is visible"),
        "inspector.panel.open_inspector",
    ),
    _Entry(
        "EdgeBench_Trace",
        translatable("Trace history"),
        translatable("Find the modelling step at which an error appears or the tolerance jumps"),
        "trace.panel.open_trace",
        follows_on=True,
    ),
    _Entry(
        "EdgeBench_Repair",
        translatable("Repair"),
        translatable("Mend the edges, faces and solids of the selection, with a preview"),
        "repair.open_repair",
        follows_on=True,
    ),
    _Entry(
        "EdgeBench_MoveSeam",
        translatable("Move seam"),
        translatable("Turn the seam of a round face, or a sphere's poles, out of a fillet's way"),
        "repair.open_seam_move",
        follows_on=True,
    ),
    _Entry(
        "EdgeBench_Export",
        translatable("Export STEP"),
        translatable(
            "Write the selection, or all that is visible, as STEP that reads back the same"
        ),
        "export.panel.open_export",
    ),
    _Entry(
        "EdgeBench_MakeEdge",
        translatable("Make edge"),
        translatable("Make an edge from points, a curve, or a curve on a face"),
        "make.open_make_edge",
    ),
    _Entry(
        "EdgeBench_Rebuild",
        translatable("Rebuild edges"),
        translatable("Build the selected edges again from their curves"),
        "rebuild.open_rebuild",
    ),
)


def open_panel(command: str, *arguments: object) -> None:
    """Opens a command's panel. Panels lead to each other through this, and not by imports."""
    opener = next(entry.opener for entry in _ENTRIES if entry.name == command)
    module, _, function = opener.rpartition(".")
    getattr(import_module(f"edgebench.gui.{module}"), function)(*arguments)


def _kernel_is_ours() -> bool:
    """Says where the other is if not."""
    try:
        import_module("edgebench.host")
    except ImportError as error:
        FreeCAD.Console.PrintError(f"{error}\n")
        tell(str(error))
        return False
    return True


class _Command:
    def __init__(self, entry: _Entry) -> None:
        self.entry = entry

    def GetResources(self) -> dict[str, str]:
        name, text, tip, *_ = self.entry
        return {"Pixmap": icon_path(name), "MenuText": tr(text), "ToolTip": tr(tip)}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        if _kernel_is_ours():
            if (
                self.entry.follows_on
                and TaskPanel.current
                and not FreeCADGui.Selection.hasSelection()
            ):
                TaskPanel.current.select_subject()
            open_panel(self.entry.name)


class _WatchSwitch:
    """The command that sets the preference. Watch follows that, whoever changes it."""

    NAME = "EdgeBench_Watch"

    def __init__(self) -> None:
        self._group, self._running = parameters(), False
        self._group.Attach(self)

    @property
    def _wanted(self) -> bool:
        return bool(self._group.GetBool(WATCH, False))

    def GetResources(self) -> dict[str, Any]:
        tip = tr("Check the model after every recompute, and say when a feature goes wrong")
        looks = {"Pixmap": icon_path(self.NAME), "MenuText": tr("Watch"), "ToolTip": tip}
        return {**looks, "Checkable": self._wanted}

    def Activated(self, checked: int = 0) -> None:
        """`runCommand` gives 0 unless it is told otherwise, so that turns the switch over."""
        self._group.SetBool(WATCH, bool(checked) or not self._wanted)
        self.follow()

    def onChange(self, *_: object) -> None:
        self.follow()

    def follow(self) -> None:
        if self._wanted != self._running:
            if self._wanted and not _kernel_is_ours():
                self._group.SetBool(WATCH, False)
                return
            self._running = self._wanted
            _add_preferences_page()  # The panels that Watch opens lead to it.
            import_module("edgebench.gui.watch.watcher").switch(self._running)
        for action in FreeCADGui.Command.get(self.NAME).getAction():
            blocked = action.blockSignals(True)
            action.setChecked(self._running)
            action.blockSignals(blocked)


@cache
def _watch_switch() -> _WatchSwitch:
    switch = _WatchSwitch()
    _add_command(switch.NAME, switch)
    return switch


def _add_command(name: str, command: object) -> None:
    """A recorded macro imports the file that added a command, so the call is the package's."""
    call = compile("add(name, command)", str(Path(__file__).parents[1]), "exec")
    exec(call, {"add": FreeCADGui.addCommand, "name": name, "command": command})


class PreferencesPage:
    """FreeCAD makes one each time that it opens its preferences."""

    def __init__(self, parent: object = None) -> None:
        import_module("edgebench.host")
        self._store = import_module("edgebench.gui.preferences")
        self.form = import_module("edgebench.gui.widgets.settings").SettingsForm()

    def loadSettings(self) -> None:
        self.form.edit(self._store.load())

    def saveSettings(self) -> None:
        self._store.save(self.form.edited())


@cache
def _add_preferences_page() -> None:
    FreeCADGui.addIconPath(str(ADDON / "icons"))
    FreeCADGui.addPreferencePage(PreferencesPage, "EdgeBench")


class EdgeBenchWorkbench(FreeCADGui.Workbench):
    MenuText = "EdgeBench"
    Icon = icon_path("EdgeBench")

    def __init__(self) -> None:
        super().__init__()
        self.ToolTip = tr("Find out why a part will not fillet, fuse or export, and mend it")

    def Initialize(self) -> None:
        for entry in _ENTRIES:
            _add_command(entry.name, _Command(entry))
        names = [*(entry.name for entry in _ENTRIES), _WatchSwitch.NAME]
        self.appendToolbar("EdgeBench", names)
        self.appendMenu("EdgeBench", names)
        _add_preferences_page()

    def Activated(self) -> None:
        _kernel_is_ours()
        QtCore.QTimer.singleShot(0, _watch_switch().follow)  # Its button may be new.

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def install() -> None:
    FreeCADGui.addLanguagePath(str(ADDON / "translations"))
    FreeCADGui.updateLocale()
    FreeCADGui.addWorkbench(EdgeBenchWorkbench())
    QtCore.QTimer.singleShot(0, _watch_switch().follow)
