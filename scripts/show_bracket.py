"""What FreeCAD runs for scripts/demo: it builds the bracket, saves it, and explains its fillet.

Without a window, it applies the first remedy too.
"""

import sys
from pathlib import Path

import FreeCAD

import edgebench
from scripts.bracket import add_bracket

document = FreeCAD.newDocument("Bracket")
body = add_bracket(document)
document.saveAs(str(Path(sys.argv[1]).resolve()))
if FreeCAD.GuiUp:
    import FreeCADGui

    from edgebench.gui.qt import Qt, QtWidgets

    window = FreeCADGui.getMainWindow()
    window.showMaximized()
    FreeCADGui.activateWorkbench("EdgeBenchWorkbench")
    FreeCADGui.updateGui()
    for dock in window.findChildren(QtWidgets.QDockWidget):
        dock.setVisible(dock.objectName() in ("Combo View", "Model", "Tasks"))
        window.resizeDocks([dock], [360], Qt.Horizontal)
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    FreeCADGui.runCommand("Std_Save")  # So that FreeCAD has nothing to ask when it is closed.
    FreeCADGui.runCommand("EdgeBench_Explain")
else:
    found = edgebench.explain(body)
    print(found, end="\n\n")
    edgebench.apply_remedy(body, found.remedies[0])
    if not (body.Shape.isValid() and edgebench.inspect(body).ok):
        sys.exit("The remedy has left the Body invalid.")
    print(f"Applied: {found.remedies[0].title}. The Body is valid, and has no errors.")
