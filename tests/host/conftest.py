"""These tests need FreeCAD's Python: scripts/in_freecad.py host."""

import pytest

try:
    import FreeCAD
except ImportError:
    collect_ignore_glob = ["*"]


@pytest.fixture
def document():
    """A new, active document with undo on. All documents are closed afterwards."""
    new = FreeCAD.newDocument("Test")
    new.UndoMode = 1
    yield new
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
