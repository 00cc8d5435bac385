import Part
import pytest

from edgebench.gui.make.problem import breakable
from edgebench.gui.task_panel import TaskPanel
from tests.support.freecad_gui import (
    document_state,
    opened,
    overlays,
    press,
    run_command,
    settled,
    take_messages,
)
from tests.support.freecad_models import add_assembly, add_mesh, add_shape, strayed_cylinder
from tests.support.qt_events import column_texts, said, spaced


def rebuilt(*picks):
    return opened("Rebuild", *picks)


def test_a_failure_comes_first_with_its_numbers_and_closing_changes_nothing(document):
    pin = add_shape(document, strayed_cylinder())
    before = document_state(document)
    form = rebuilt(pin).form
    assert said(form.verdict) == ("2 of 3 edges match.", "1 cannot be rebuilt.")
    assert column_texts(form.table) == ["Edge1", "Edge2", "Edge3"]
    assert column_texts(form.table, 1) == ["Cannot be rebuilt", "Matches", "Matches"]
    assert "0.01 mm from the curve at parameter 0" in spaced(form.details.text())
    assert form.details.text().endswith(breakable("BRepLib_DifferentPointsOnClosedCurve"))
    form.table.selectRow(1)
    assert "Curve: line, 0 to 10\nPcurves: 2\nTolerance: 1e-7 mm" in spaced(form.details.text())
    press("Close")
    assert (document_state(document), overlays(document)) == (before, 0)


def test_edges_of_several_shapes_are_added_where_they_are_drawn_in_one_step(document):
    part, _, link = add_assembly(document)
    form, before = (
        rebuilt((part, "Body.Box.Face1"), (link, "Box.Edge1")).form,
        set(document.Objects),
    )
    assert column_texts(form.table)[3:] == ["Box · Edge4", f"{link.Label} / Box · Edge1"]
    form.add_button.click()
    first, second = (obj.Shape for obj in document.Objects if obj not in before)
    assert (len(first.Edges), len(second.Edges)) == (4, 1)
    assert (first.BoundBox.XMin, second.BoundBox.ZMin) == pytest.approx((100, 50))
    assert (TaskPanel.current, document.UndoNames) == (None, ["Rebuild edges"])
    document.undo()
    assert set(document.Objects) == before


def test_it_follows_its_shape_and_explains_having_none(document):
    assert run_command("EdgeBench_Rebuild") is None
    assert take_messages() == ["Select the shapes, faces or edges to rebuild."]
    assert "is a mesh" in said(rebuilt(add_mesh(document)).form.verdict)[1]
    panel = rebuilt(add_shape(document, strayed_cylinder()))
    document.Shape.Shape = Part.makeBox(1, 1, 1)
    assert said(settled(panel).form.verdict)[0] == "12 of 12 edges match."
    document.removeObject("Shape")
    assert said(settled(panel).form.verdict)[1] == "Shape is no longer in the document."
    assert not panel.form.add_button.isVisible()
