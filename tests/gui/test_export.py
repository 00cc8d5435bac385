import FreeCAD
import ImportGui
import Part
import pytest

import edgebench
import kernel
from edgebench.gui.qt import QtWidgets
from tests.support.freecad_gui import document_state, opened, overlays, press, settled
from tests.support.freecad_models import add_assembly, add_mesh, add_shape, dented_box
from tests.support.qt_events import said

RED, GREEN, BLUE = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def save(panel, path):
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Dialog").SetBool(
        "DontUseNativeDialog", True
    )
    panel.form.save_button.click()
    dialog = panel.form.findChild(QtWidgets.QFileDialog)
    dialog.selectFile(str(path))
    dialog.accept()


def imported(path):
    """By label, each part's shape in the world and the colour of each face."""
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import").SetBool(
        "ReduceObjects", False
    )
    document = FreeCAD.newDocument("Back")
    ImportGui.insert(str(path), document.Name, merge=False)
    found = {}
    for obj in document.Objects:
        if obj.TypeId in ("Part::Feature", "App::Link"):
            shape, view = Part.getShape(obj), obj.getLinkedObject(True).ViewObject
            colours = [tuple(round(c, 2) for c in colour[:3]) for colour in view.DiffuseColor]
            found[obj.Label] = shape, colours * (len(shape.Faces) if len(colours) == 1 else 1)
    return found


def test_names_colours_and_places_survive_with_a_moved_seam(document, tmp_path):
    _, body, link = add_assembly(document)
    body.Label, link.Label = "Würfel", "Twin"
    body.ViewObject.ShapeColor = body.Tip.ViewObject.ShapeColor = GREEN
    die = add_shape(document, dented_box(), "Die")
    die.Placement = FreeCAD.Placement(FreeCAD.Vector(0, -20, 0), FreeCAD.Rotation(90, 0, 0))
    opaque = die.ViewObject.DiffuseColor[0][3]
    die.ViewObject.DiffuseColor = [(*colour, opaque) for colour in [BLUE] * 6 + [RED]]
    add_mesh(document)
    third = document.copyObject(link)
    third.Label, third.Placement = "Twin001", FreeCAD.Placement()
    before, panel = document_state(document), opened("Export")
    assert said(panel.form.verdict)[0] == "Ready to save, with a change."
    assert "Die: It reads back with 42% more volume" in said(panel.form.trouble)[1]
    assert "In Die, EdgeBench moved the seam of Face7." in said(panel.form.remedy)[1]
    assert "left out: Scan" in said(panel.form.notes)[1]
    save(panel, tmp_path / "out")
    assert said(panel.form.verdict) == ("Saved.", str(tmp_path / "out.step"))
    press("Close")
    assert (document_state(document), overlays(document)) == (before, 0)
    back = imported(tmp_path / "out.step")
    assert set(back) == {"Würfel", "Twin", "Twin001", "Die"}
    assert (tmp_path / "out.step").read_bytes().count(b"MANIFOLD_SOLID_BREP") == 3
    boxes = [back[label] for label in ("Würfel", "Twin", "Twin001")]
    first, *twins = (tuple(round(x, 6) for x in shape.BoundBox.Center) for shape, _ in boxes)
    assert (first, sorted(twins)) == ((105, 15, 5), [(5, 5, 5), (5, 5, 55)])
    assert all(colours == [GREEN] * 6 for _, colours in boxes)
    assert FreeCAD.ActiveDocument.getObjectsByLabel("Die")[0].ViewObject.Transparency == 0
    shape, colours = back["Die"]
    assert shape.Volume == pytest.approx(die.Shape.Volume, rel=1e-4)
    assert shape.Solids[0].CenterOfMass.isEqual(die.Shape.Solids[0].CenterOfMass, 1e-3)
    assert colours == [
        BLUE if face.Surface.TypeId == "Part::GeomPlane" else RED for face in shape.Faces
    ]


def test_what_does_not_survive_cannot_be_saved_until_it_is_mended(document, tmp_path):
    sheet = add_shape(document, Part.Solid(Part.Shell([Part.makePlane(9, 9)])), "Sheet")
    panel = opened("Export", sheet)
    assert said(panel.form.verdict)[0] == "A STEP file of this would be faulty."
    assert "0 solids for 1" in said(panel.form.trouble)[1]
    assert not panel.form.save_button.isVisible()
    with pytest.raises(kernel.WriteError, match="0 solids for 1"):
        edgebench.export(sheet, tmp_path / "sheet.step")
    assert not list(tmp_path.iterdir())
    sheet.Shape = Part.makeBox(1, 2, 3)
    sheet.Placement.Base = FreeCAD.Vector(7, 0, 0)
    assert said(settled(panel).form.verdict)[0] == "Ready to save."
    assert edgebench.export(sheet, tmp_path / "sheet.step").works
    assert Part.read(str(tmp_path / "sheet.step")).BoundBox.XMin == pytest.approx(7)
