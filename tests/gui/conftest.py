"""These tests need FreeCAD's window: scripts/in_freecad.py gui."""

import sys

import pytest

if getattr(sys.modules.get("FreeCAD"), "GuiUp", False):
    import FreeCAD
    import FreeCADGui

    from tests.support import freecad_gui
else:
    collect_ignore_glob = ["*"]


@pytest.fixture(scope="session", autouse=True)
def window():
    freecad_gui.prepare_window()
    return FreeCADGui.getMainWindow()


@pytest.fixture(autouse=True)
def document(window, capfd):
    """A new, active document. A test fails if a slot, an observer or a command raised in it."""
    yield FreeCAD.newDocument("Test")
    freecad_gui.take_messages()
    FreeCADGui.Selection.clearSelection()
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    FreeCADGui.Control.closeDialog()
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/EdgeBench").Clear()
    freecad_gui.pump()
    printed = "".join(capfd.readouterr())
    assert "Traceback" not in printed, printed
