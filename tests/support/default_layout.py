"""A script for FreeCAD 1.1: prints what the inspector's table shows on a full HD screen."""

import json

import FreeCAD
import FreeCADGui
import Part

from edgebench.gui.inspector.edge_model import KEYS
from edgebench.gui.task_panel import TaskPanel
from tests.support import freecad_gui as gui
from tests.support.freecad_models import add_model, add_shape

gui.pump(0.5)
FreeCADGui.activateWorkbench("EdgeBenchWorkbench")
hammer = add_model(FreeCAD.newDocument(), "hammer.brep")
FreeCADGui.getMainWindow().setFixedSize(1920, 1010)  # The rest is the desktop's.
gui.pump(0.5)
view = FreeCAD.ParamGet("User parameter:BaseApp/MainWindow/DockWindows/OverlayRight")
widths = [view.GetInt("Width")]
form = gui.inspect(hammer).form
form.show_edges()
gui.pump(0.5)
widths.append(view.GetInt("Width"))
table = form.table
shown = table.viewport().visibleRegion().boundingRect()
seen = {
    "rows": shown.height() // table.rowHeight(0) if table.chosen else None,
    "columns": [key for number, key in enumerate(KEYS) if not table.isColumnHidden(number)],
    "columns beyond the view": max(table.horizontalHeader().length() - shown.width(), 0),
}
ball = add_shape(hammer.Document, Part.makeSphere(1), "Ball")
table = gui.inspect(hammer, ball).form.table
TaskPanel.current.form.show_edges()
gui.pump(0.5)
seen["columns with a ball"] = [key for n, key in enumerate(KEYS) if not table.isColumnHidden(n)]
gui.press("Close")
print(json.dumps({**seen, "widths": [*widths, view.GetInt("Width")]}))
