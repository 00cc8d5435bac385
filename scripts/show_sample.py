"""What FreeCAD runs for scripts/demo: it opens a BREP file, and inspects it if it has a window."""

import sys
from pathlib import Path

import FreeCAD
import Part

shape = Part.read(sys.argv[1])
if FreeCAD.GuiUp:
    import FreeCADGui

    from edgebench.gui.qt import Qt, QtWidgets

    document = FreeCAD.newDocument("Demo")
    document.addObject("Part::Feature", "Plug").Shape = shape
    document.recompute()
    window = FreeCADGui.getMainWindow()
    window.showMaximized()
    FreeCADGui.activateWorkbench("EdgeBenchWorkbench")
    FreeCADGui.updateGui()
    for dock in window.findChildren(QtWidgets.QDockWidget):
        dock.setVisible(dock.objectName() in ("Combo View", "Model", "Tasks"))
        window.resizeDocks([dock], [360], Qt.Horizontal)
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    # Saved, so that FreeCAD has nothing to ask when it is closed.
    document.saveAs(str(Path(sys.argv[1]).resolve().with_suffix(".FCStd")))
    FreeCADGui.runCommand("Std_Save")
    FreeCADGui.runCommand("EdgeBench_Inspect")
else:
    print(f"FreeCAD's isValid() says {shape.isValid()} of this part. EdgeBench says:\n")
