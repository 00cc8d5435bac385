import FreeCADGui
import pytest

from edgebench.gui.task_panel import TaskPanel
from tests.support.freecad_gui import (
    document_state,
    overlays,
    press,
    run_command,
    take_messages,
    wait_until,
)
from tests.support.freecad_models import add_assembly, add_mesh, add_shape, strayed_cylinder


def rebuilt():
    panel = run_command("EdgeBench_Rebuild")
    wait_until(lambda: not panel.work.busy)
    return panel


def cells(panel):
    model = panel.model
    return [
        [model.index(row, column).data() for column in (0, 1)] for row in range(model.rowCount())
    ]


def test_a_failure_comes_first_with_its_numbers_and_closing_changes_nothing(document):
    pin = add_shape(document, strayed_cylinder())
    before = document_state(document)
    FreeCADGui.Selection.addSelection(pin)
    panel = rebuilt()
    assert panel.summary.text() == "Matching edges: 2 of 3\nFailed: 1"
    assert cells(panel) == [
        ["Edge1", "DifferentPointsOnClosedCurve"],
        ["Edge2", "Matches"],
        ["Edge3", "Matches"],
    ]
    assert "0.01 mm from the curve at parameter 0" in panel.details.text()
    panel.table.setCurrentIndex(panel.model.index(1, 0))
    assert "Curve: line, 0 to 10\nPcurves: 2\nTolerance: 1e-7 mm" in panel.details.text()
    press("Close")
    assert (document_state(document), overlays(document)) == (before, 0)


def test_edges_of_several_shapes_are_added_where_they_are_drawn_in_one_step(document):
    part, _, link = add_assembly(document)
    FreeCADGui.Selection.addSelection(document.Name, part.Name, "Body.Box.Face1")
    FreeCADGui.Selection.addSelection(document.Name, link.Name, "Box.Edge1")
    panel, before = rebuilt(), set(document.Objects)
    assert len(cells(panel)) == 5
    panel.add_button.click()
    first, second = (obj.Shape for obj in document.Objects if obj not in before)
    assert (len(first.Edges), len(second.Edges)) == (4, 1)
    assert (first.BoundBox.XMin, second.BoundBox.ZMin) == pytest.approx((100, 50))
    assert (TaskPanel.current, document.UndoNames) == (None, ["Rebuild edges"])
    document.undo()
    assert set(document.Objects) == before


def test_no_selection_a_mesh_and_a_deleted_shape_are_explained(document):
    assert run_command("EdgeBench_Rebuild") is None
    assert take_messages() == ["Select the shapes, faces or edges to rebuild."]
    FreeCADGui.Selection.addSelection(add_mesh(document))
    assert run_command("EdgeBench_Rebuild") is None
    assert "is a mesh" in take_messages()[0]
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(add_shape(document, strayed_cylinder()))
    panel = rebuilt()
    document.removeObject("Shape")
    panel.add_button.click()
    assert take_messages() == ["Shape is no longer in the document."]
