"""What every EdgeBench task panel does: one at a time, and gone when its document goes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from .qt import Qt, QtGui, QtWidgets, icon_path
from .translation import tr


def tell(text: str) -> None:
    """A message box that does not block, and never reads its text as markup."""
    box = QtWidgets.QMessageBox(FreeCADGui.getMainWindow())
    box.setAttribute(Qt.WA_DeleteOnClose)
    box.setIcon(QtWidgets.QMessageBox.Information)
    box.setWindowTitle("EdgeBench")
    box.setTextFormat(Qt.PlainText)
    box.setText(text)
    box.open()


def _widen_floating_view(form: Any, wanted: int) -> Callable[[], None]:
    """Gives the call that restores the width, unless the user has changed it since.

    FreeCAD 1.1 floats the tasks over the 3D view, 216 px wide at first, and cuts off what is wider.
    """
    view = form
    while view and view.objectName() not in ("OverlayLeft", "OverlayRight"):
        view = view.parentWidget()
    width = min(wanted, FreeCADGui.getMainWindow().width() // 3)
    if not view:
        return lambda: None
    saved = FreeCAD.ParamGet(f"User parameter:BaseApp/MainWindow/DockWindows/{view.objectName()}")
    before = saved.GetInt("Width", 0)
    if before >= width:
        return lambda: None
    saved.SetInt("Width", width)
    return lambda: saved.SetInt("Width", before) if saved.GetInt("Width") == width else None


class TaskPanel:
    """Subclasses set `buttons`, and override `accept` to act and `release` to tidy up."""

    current: ClassVar[Any] = None
    """The panel that is open."""
    buttons: ClassVar[tuple[str, ...]] = ("Close",)
    """Names of `QDialogButtonBox` buttons."""
    width: ClassVar[int] = 460
    """In pixels: what FreeCAD's floating task view is widened to."""

    def __init__(self, form: Any, title: str, icon: str, document: Any) -> None:
        self._form, self.document_name = form, document.Name
        self.button_box: Any = None
        """FreeCAD's, while the panel is open."""
        self._ok_allowed = False
        self._restore_width: Callable[[], None] = lambda: None
        form.setWindowTitle(title)
        form.setWindowIcon(QtGui.QIcon(icon_path(icon)))
        self.opened_in = self.document_name
        """The document that owns the task: the active one at `show`, which may link to ours."""
        self._watcher = _DocumentWatcher(self)

    @property
    def form(self) -> Any:
        return self._form

    @form.setter
    def form(self, _: None) -> None:
        """FreeCAD takes the form away as it closes the dialog, but `release` still needs it."""

    def show(self) -> bool:
        """Opens the panel in place of any other of ours. If it cannot, it says why and is False."""
        if TaskPanel.current:
            TaskPanel.current.close()
        if FreeCADGui.Control.activeDialog():
            self.release()
            tell(tr("Another task is open in the Tasks panel. Close it first."))
            return False
        TaskPanel.current = self
        if active := FreeCADGui.activeDocument():
            self.opened_in = active.Document.Name
        FreeCADGui.addDocumentObserver(self._watcher)
        FreeCADGui.Control.showDialog(self)
        self._restore_width = _widen_floating_view(self.form, self.width)
        # A macro, or another workbench, may close the dialog without a word to it.
        self.form.destroyed.connect(lambda: self._forget())
        return True

    def close(self) -> None:
        if not self._forget():
            return
        try:  # From FreeCAD 26.3 on, each document has a task of its own.
            FreeCADGui.Control.closeDialog(FreeCADGui.getDocument(self.opened_in))
        except TypeError:
            FreeCADGui.Control.closeDialog()

    def _forget(self) -> bool:
        if TaskPanel.current is not self:
            return False
        TaskPanel.current = None
        FreeCADGui.removeDocumentObserver(self._watcher)
        self._restore_width()
        self.release()
        self.button_box = None
        return True

    def release(self) -> None:
        """Called once, however the panel ends: stop work, and remove observers and overlays."""

    def select_subject(self) -> None:
        """Selects what the panel is about, for a command that is given no selection."""

    def accept(self) -> bool:
        self.close()
        return True

    def reject(self) -> bool:
        self.close()
        return True

    def allow_ok(self, allowed: bool) -> None:
        self._ok_allowed = allowed
        if self.button_box and "Ok" in self.buttons:
            self.button_box.button(QtWidgets.QDialogButtonBox.Ok).setEnabled(allowed)

    def modifyStandardButtons(self, box: Any) -> None:
        self.button_box = box
        self.allow_ok(self._ok_allowed)

    def getStandardButtons(self) -> int:
        flags = (getattr(QtWidgets.QDialogButtonBox, name) for name in self.buttons)
        return sum(int(getattr(flag, "value", flag)) for flag in flags)

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def isAllowedAlterDocument(self) -> bool:
        return True


class _DocumentWatcher:
    """Of the GUI's documents: the App's are told too late to close a document's task."""

    def __init__(self, panel: TaskPanel) -> None:
        self.panel = panel

    def slotDeletedDocument(self, document: Any) -> None:
        if document.Document.Name in (self.panel.document_name, self.panel.opened_in):
            self.panel.close()
