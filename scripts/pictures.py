"""Takes the pictures of docs/images in the real FreeCAD. It needs Debian's occt-misc.

scripts/in_freecad.py script scripts/pictures.py                   remakes docs/images
scripts/in_freecad.py script scripts/pictures.py FOLDER [VIEW...]  every view, or those named

The manual's are from FreeCAD 1.1, with $EDGEBENCH_THEME set to "FreeCAD Light".
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from PIL import Image
from pivy import coin

import edgebench
from edgebench.gui.qt import ADDON, QtGui, QtWidgets
from edgebench.gui.results.colourings import COLOURINGS
from scripts.bracket import add_bracket
from scripts.sample import sample
from tests.support import freecad_gui as gui
from tests.support import freecad_models as models
from tests.support.freecad_booleans import add_grooved_rod
from tests.support.make_edge_dialog import ERRORS, fill, open_dialog

Shots = Iterator[tuple[str, Any]]
"""A name, and the widget to take; None for the whole window."""

SIZE = 1400, 1060
IN_DOCS = {
    "explain": "explain",
    "explain-preview": "explain-preview",
    "explain-boolean": "explain-boolean",
    "problems": "faults",
    "inspector": "inspector",
    "faces": "faces-seam",
    "tube": "tube",
    "trace": "trace",
    "watch": "watch",
    "repair": "repair",
    "repair-in-body": "repair-in-body",
    "move-seam": "move-seam",
    "export": "export",
    "make-edge": "make-PointProjectionFailed",
}


def explain(document: Any) -> Shots:
    add_bracket(document)
    gui.look_at_all()
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    camera.position.setValue(
        camera.position.getValue() + coin.SbVec3f(10.3, 10.3, 0)
    )  # past the panel
    panel = gui.settled(gui.run_command("EdgeBench_Explain"))
    yield "explain", None
    panel.form.cards[1].preview_button.click()
    gui.settled(panel)
    yield "explain-preview", None
    panel.form.cards[0].apply_button.click()
    gui.settled(panel)
    yield "explain-applied", None


def explain_edges(document: Any) -> Shots:
    body = models.add_pad(document)
    gui.look_at_all()
    panel = gui.opened("Explain", (body, "Pad.Edge7"), (body, "Pad.Edge12"))
    yield "explain-edges", None
    panel.request.style_box.setCurrentIndex(2)
    panel.request.fields["size"].setProperty("rawValue", 12.0)
    gui.settled(panel)
    yield "explain-chamfer", None


def explain_boolean(document: Any) -> Shots:
    add_grooved_rod(document)
    gui.look_at_all()
    panel = gui.opened("Explain")
    yield "explain-boolean", None
    panel.form.cards[0].apply_button.click()
    gui.settled(panel)
    yield "explain-boolean-applied", None


def explain_seam(document: Any) -> Shots:
    body = models.add_drum(document)
    fillet = models.add_blend(body, [models.edge_at(body.Tip, 6.5, 0, 5)], size=3)
    fillet.setExpression("Radius", "Drum.Radius * 0.3")
    document.recompute()
    gui.look_at_all()
    gui.inspect(body)
    yield "explain-from-inspector", None
    gui.opened("Trace", body)
    yield "explain-from-trace", None
    gui.opened("Explain", body)
    yield "explain-seam", None


def room(document: Any) -> Shots:
    models.add_model(document, "CrankArm.brep")
    gui.look_at_all()
    panel = gui.inspect()
    panel.form.view.colouring.setCurrentIndex(list(COLOURINGS).index("room"))
    gui.settled(panel).form.show_edges()
    panel.form.choose([0])
    yield "room", None


def inspector(document: Any) -> Shots:
    models.add_model(document, "hammer.brep")
    gui.look_at_all()
    panel = gui.inspect()
    form = panel.form
    form.zoom_button.click()
    yield "problems", None
    form.show_edges()
    yield "inspector", None
    for number, name in ((1, "faces"), (2, "record"), (0, "findings")):
        form.details.tabs.setCurrentIndex(number)
        gui.settled(panel)
        yield name, form
    gui.look_at_all()
    form.choose([])
    for number, name in enumerate(COLOURINGS):
        form.view.colouring.setCurrentIndex(number)
        gui.settled(panel)
        yield f"colour-{name}", None


def tube(document: Any) -> Shots:
    models.add_shape(document, edgebench.to_freecad(sample()), "Plug")
    gui.look_at_all()
    gui.inspect().form.show_edges()
    yield "tube", None


def faults(document: Any) -> Shots:
    tie = models.add_shape(document, models.bow_tie(), "Tie")
    pin = models.add_shape(document, models.strayed_cylinder(), "Pin")
    pin.Placement.Base = FreeCAD.Vector(-6, 16, 0)
    gui.look_at_all()
    gui.inspect()
    yield "faults", None
    yield "repair-left", gui.opened("Repair", tie).form


def failure(document: Any) -> Shots:
    body = models.add_failed_fillet(document)
    gui.look_at_all()
    gui.inspect(body)
    yield "failure", None


def details(document: Any) -> Shots:
    ball = models.add_shape(document, Part.makeSphere(10), "Ball")
    box = models.add_shape(document, Part.makeBox(8, 8, 8, FreeCAD.Vector(14, 0, 0)), "Box")
    gui.look_at_all()
    panel = gui.inspect()
    panel.form.view.colouring.setCurrentIndex(list(COLOURINGS).index("kind"))
    panel.form.details.tabs.setCurrentIndex(1)
    gui.select((ball, "Edge2"))
    gui.settled(panel)
    yield "faces-seam", None
    FreeCADGui.Selection.clearSelection()
    gui.select((box, "Edge1"), (box, "Edge2"))
    gui.settled(panel)
    yield "pair", None
    yield "mesh", gui.inspect(models.add_mesh(document)).form


def trace(document: Any) -> Shots:
    fusion = models.add_history(document)
    for obj in fusion.OutList:  # FreeCAD 1.1 refuses this fusion, and would show nothing.
        obj.Visibility = fusion.Shape.isNull()
    gui.select(fusion)
    gui.look_at_all()
    gui.settled(gui.run_command("EdgeBench_Trace"))
    yield "trace", None


def watch(document: Any) -> Shots:
    from edgebench.gui.watch.watcher import Watcher

    window = FreeCADGui.getMainWindow()
    window.setFixedSize(1000, 560)
    window.statusBar().show()
    tasks = window.findChildren(QtWidgets.QWidget, "OverlayRight")
    for empty in tasks:
        empty.setMask(QtGui.QRegion(-1, -1, 1, 1))  # FreeCAD would show a hidden one again.
    gui.run_command("EdgeBench_Watch")
    watcher = Watcher.current
    add_bracket(document)
    gui.look_at_all()
    gui.settled(watcher)
    yield "watch", None
    watcher.card.hide()
    watcher.mark.click()
    yield "watch-menu", None
    watcher.mark.choices.close()
    document.Fillet.Radius = 0.5
    gui.settled(watcher)
    yield "watch-outdated", None
    document.recompute()
    gui.settled(watcher)
    yield "watch-sound", None
    models.add_shape(document, models.strayed_cylinder(), "Pin")
    models.add_shape(document, models.bow_tie(), "Tie")
    gui.settled(watcher)
    yield "watch-errors", None
    gui.run_command("EdgeBench_Watch")
    for empty in tasks:
        empty.clearMask()
    window.statusBar().hide()
    window.setFixedSize(*SIZE)


def repair(document: Any) -> Shots:
    gui.select(models.add_model(document, "hammer.brep"))
    gui.look_at_all()
    gui.settled(gui.run_command("EdgeBench_Repair"))
    yield "repair", None


def repair_in_body(document: Any) -> Shots:
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = models.add_shape(document, models.open_box(), "Import")
    body.BaseFeature.Visibility = False
    document.recompute()
    gui.look_at_all()
    gui.opened("Repair", body)
    yield "repair-in-body", None


def seam(document: Any) -> Shots:
    body = models.add_drum(document)
    gui.look_at_all()
    gui.opened("MoveSeam", (body, f"Notch.{models.edge_at(body, 6.5, 0, 5)}"))
    yield "move-seam", None


def export(document: Any) -> Shots:
    models.add_shape(document, models.dented_box(4, 1.4), "Die")
    models.add_shape(document, Part.makeCylinder(0.6, 4, FreeCAD.Vector(4, 4, -2)), "Pin")
    gui.look_at_all()
    gui.opened("Export")
    yield "export", None
    models.add_shape(document, Part.Solid(Part.Shell([Part.makePlane(9, 9)])), "Sheet")
    models.add_mesh(document)
    gui.opened("Export")
    yield "export-refused", None


def make(document: Any) -> Shots:
    for kind, texts, code, *_ in ERRORS:
        fill(open_dialog(kind), **texts)
        yield f"make-{code}", None
    open_dialog("Through points")
    yield "make-through-points", None
    body = models.add_pad(document)
    FreeCADGui.ActiveDocument.ActiveView.setActiveObject("pdbody", body)
    gui.look_at_all()
    fill(open_dialog("Circle"), radius="=Pad.Length", center="0|0|=Pad.Length", last="270")
    yield "make-in-body", None
    gui.press("Ok")
    document.Edge.setExpression("Normal", "Pad.Direction")
    document.recompute()
    yield "make-made", None
    document.Edge.ViewObject.doubleClicked()
    gui.pump(1)  # The task view slides in.
    yield "make-bound", None


def rebuild(document: Any) -> Shots:
    gui.select(models.add_shape(document, models.strayed_cylinder(), "Pin"))
    gui.look_at_all()
    gui.settled(gui.run_command("EdgeBench_Rebuild"))
    yield "rebuild", None


def preferences(document: Any) -> Shots:
    from edgebench.gui.workbench import PreferencesPage

    page = PreferencesPage()
    dialog = QtWidgets.QDialog(FreeCADGui.getMainWindow())
    QtWidgets.QVBoxLayout(dialog).addWidget(page.form)
    dialog.show()
    yield "preferences", dialog
    dialog.close()


VIEWS: tuple[Any, ...] = (
    explain,
    explain_edges,
    explain_seam,
    explain_boolean,
    room,
    inspector,
    tube,
    faults,
    details,
    trace,
    repair,
    make,
    rebuild,
    preferences,
    failure,
    watch,
)
VIEWS += repair_in_body, seam, export


def save(widget: Any, path: Path) -> None:
    """With 256 colours, which takes a third of the space."""
    gui.grab(widget).save(str(path))
    Image.open(path).convert("RGB").quantize(
        method=Image.MAXCOVERAGE, kmeans=1, dither=Image.NONE
    ).save(path, optimize=True)


def take(views: list[Any], paths: Callable[[str], Path | None]) -> None:
    """`paths(name)` is where a shot goes, or None."""
    for view in views:
        document = FreeCAD.newDocument("Part")
        for name, widget in view(document):
            if path := paths(name):
                save(widget, path)
        FreeCAD.closeDocument(document.Name)
        gui.pump()


def main(arguments: list[str]) -> None:
    popups = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/NotificationArea")
    popups.SetBool("NonIntrusiveNotificationsEnabled", False)
    FreeCADGui.getMainWindow().setFixedSize(*SIZE)  # FreeCAD 1.1 would shrink it.
    gui.prepare_window(460, SIZE)
    if tree := FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "Model"):
        tree.hide()
    FreeCADGui.getMainWindow().statusBar().hide()
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetBool("ShowNaviCube", False)
    view.SetUnsigned("BackgroundColor", 0x3A4150FF)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Part").SetFloat("MeshDeviation", 0.05)
    folder = Path(arguments[0]) if arguments else ADDON / "docs" / "images"
    folder.mkdir(parents=True, exist_ok=True)
    views = [view for view in VIEWS if view.__name__ in arguments[1:]] or list(VIEWS)
    if not arguments:
        take(views, {shot: folder / f"{name}.png" for name, shot in IN_DOCS.items()}.get)
    else:
        take(views, lambda name: folder / f"{name}.png")


main(sys.argv[1:])
