from dataclasses import replace

import FreeCAD
import Part
import pytest

import edgebench
from edgebench.host.applying.remedies import bound_values
from edgebench.host.explaining import operation_of, shared_worker
from edgebench.host.shapes import to_brep
from edgebench.operations.explaining import explain, explanations
from edgebench.operations.explanation import Remedy, read_brep
from kernel import KernelError
from scripts.bracket import add_bracket
from tests.support.freecad_models import (
    add_blend,
    add_damaging_fillet,
    add_drum,
    add_pad,
    add_shape,
    all_sound,
    edge_at,
    strayed_cylinder,
)


def remedy(found, code):
    return next(each for each in found.remedies if each.code == code)


@pytest.fixture(scope="module")
def remedies():
    """Those of the bracket. They serve any document that has the same one."""
    document = FreeCAD.newDocument("Tried")
    return edgebench.explain(add_bracket(document)).remedies


def is_sound(obj):
    return obj.Shape.isValid() and edgebench.inspect(obj).ok


def test_the_size_that_leaves_no_sliver_can_be_applied(document, remedies):
    body = add_bracket(document)
    assert "3.9 mm leaves none" in remedies[0].warnings[0]
    fillet = edgebench.apply_remedy(body, remedies[0].alternative)
    assert (fillet.Radius.Value, is_sound(body)) == (3.9, True)
    assert min(edge.Length for edge in body.Shape.Edges) == pytest.approx(0.2)


def test_each_remedy_is_one_step_of_undo_and_gives_the_shape_that_was_tried(document, remedies):
    body = add_bracket(document)
    fillet, asked = document.Fillet, document.Fillet.Base[1]
    assert [each.code for each in remedies] == ["smaller-size", "fewer-edges"]
    for each in remedies:
        assert edgebench.apply_remedy(body, each) is fillet
        assert (fillet.Radius.Value, tuple(fillet.Base[1])) == (each.size, each.edges)
        assert is_sound(body)
        assert body.Shape.Volume == pytest.approx(edgebench.to_freecad(each.shape).Volume)
        assert (fillet.Visibility, document.Hole.Visibility) == (True, False)
        assert document.UndoNames == ["Apply remedy"]
        document.undo()
        document.recompute()
        assert (fillet.Radius.Value, fillet.Base[1], fillet.isValid()) == (5, asked, False)


def test_a_remedy_that_was_tried_on_an_earlier_state_is_refused(document, remedies):
    body = add_bracket(document)
    document.Hole.Radius = 6
    document.recompute()
    with pytest.raises(KernelError, match="not tried on Fillet as it is now"):
        edgebench.apply_remedy(body, remedies[0])
    assert (document.Fillet.Radius.Value, document.UndoCount) == (5, 0)


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_a_result_other_than_the_one_tried_is_taken_back(document, remedies, undo_mode):
    add_bracket(document)
    document.UndoMode = undo_mode
    smaller, fewer = remedies
    with pytest.raises(KernelError, match="did not do what it did in the trial"):
        edgebench.apply_remedy(document.Fillet, replace(smaller, result=fewer.result))
    assert (document.Fillet.Radius.Value, document.Fillet.isValid()) == (5, False)
    assert (document.UndoMode, document.UndoCount) == (undo_mode, 0)


def test_an_expression_is_removed_only_on_request_and_only_if_its_value_must_change(
    document, remedies
):
    add_bracket(document)
    fillet = document.Fillet
    fillet.setExpression("Radius", "Hole.Radius")
    document.recompute()
    smaller, fewer = remedies
    assert (bound_values(fillet, smaller), bound_values(fillet, fewer)) == (
        {"Radius": "Hole.Radius"},
        {},
    )
    with pytest.raises(KernelError, match=r"Radius of Fillet is bound to Hole\.Radius"):
        edgebench.apply_remedy(fillet, smaller)
    edgebench.apply_remedy(fillet, smaller, unbind=True)
    assert (fillet.ExpressionEngine, fillet.Radius.Value) == ([], smaller.size)
    document.undo()
    edgebench.apply_remedy(fillet, fewer)
    assert fillet.ExpressionEngine == [("Radius", "Hole.Radius")]


@pytest.mark.parametrize(
    "settings",
    [
        {"Size": 6},
        {"Size": 6, "UseAllEdges": True},
        {"Size": 2, "ChamferType": "Two distances", "Size2": 12},
        {"Size": 12, "ChamferType": "Distance and Angle", "Angle": 30, "FlipDirection": True},
    ],
    ids=["face", "all edges", "two distances", "angle"],
)
def test_a_chamfer_keeps_its_faces_its_style_and_its_proportion(document, settings):
    body = add_pad(document)
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base = document.Pad, ["Face6"]
    for name, value in settings.items():
        setattr(chamfer, name, value)
    document.recompute()
    ratio = chamfer.Size2 / chamfer.Size
    edgebench.apply_remedy(chamfer, first_remedy(chamfer))
    assert is_sound(body)
    assert chamfer.Size < settings["Size"]
    assert chamfer.Base[1] == ["Face6"]
    for name in settings.keys() - {"Size", "Size2"}:
        assert getattr(chamfer, name) == settings[name]
    if "Size2" in settings:
        assert (chamfer.Size2 / chamfer.Size).Value == pytest.approx(ratio.Value, rel=1e-3)


@pytest.mark.parametrize("kind", ["Fillet", "Chamfer"])
def test_a_part_blend_keeps_the_sizes_that_fit(document, kind):
    box = document.addObject("Part::Box", "Box")
    box.Length, box.Placement.Base = 30, FreeCAD.Vector(5, 6, 7)
    blend = document.addObject(f"Part::{kind}", kind)
    document.recompute()
    blend.Base, blend.Edges = box, [(1, 1.0, 1.0), (7, 12.0, 12.0)]
    document.recompute()
    found = edgebench.explain(blend)
    edgebench.apply_remedy(blend, remedy(found, "smaller-size"))
    assert is_sound(blend)
    assert blend.Edges == [(1, 1, 1), (7, *[pytest.approx(10, rel=0.01)] * 2)]
    document.undo()
    edgebench.apply_remedy(blend, remedy(found, "fewer-edges"))
    assert is_sound(blend)
    assert blend.Edges == [(1, 1, 1)]


def test_edges_and_a_size_become_a_feature_of_the_right_workbench(document):
    body, box = add_pad(document), add_shape(document, Part.makeBox(10, 10, 10), "Box")
    new = edgebench.apply_remedy(body, edges=["Edge1"], fillet=2)
    assert (new.TypeId, body.Tip, new.Radius.Value) == ("PartDesign::Fillet", new, 2)
    assert is_sound(body)
    new = edgebench.apply_remedy(box, edges=["Face6"], chamfer=6)
    assert (new.TypeId, new.Base, box.Visibility) == ("Part::Chamfer", box, False)
    assert [row[1] for row in new.Edges] == pytest.approx([5] * 4, rel=0.01)
    with pytest.raises(KernelError, match=r"no remedy 'glue'\. It has: as-asked"):
        edgebench.apply_remedy(box, "glue", edges=["Edge1"], fillet=1)
    with pytest.raises(KernelError, match="Give one size"):
        edgebench.explain(box, edges=["Edge1"])
    with pytest.raises(KernelError, match="Chamfer works, and needs no remedy"):
        edgebench.apply_remedy(new)


def first_remedy(feature):
    found = explanations(operation_of(feature), shared_worker())
    return next(each.remedies[0] for each in found if each.remedies)


def test_a_seam_is_moved_in_a_feature_before_the_fillet_which_keeps_its_size(document):
    body = add_drum(document)
    fillet = add_blend(body, [edge_at(body.Tip, 6.5, 0, 5)], size=3)
    steps, seam = document.UndoCount, first_remedy(fillet)
    assert seam.code == "move-seam"
    edgebench.apply_remedy(body, seam)
    assert [obj.Name for obj in body.Group] == ["Drum", "Notch", "MoveSeam", "Fillet"]
    assert (is_sound(body), all_sound(document), fillet.Radius.Value) == (True, True, 3)
    assert document.UndoCount == steps + 1
    document.undo()
    assert (body.Group[-2:], fillet.Base[0]) == ([document.Notch, fillet], document.Notch)


def test_an_input_that_the_fillet_itself_has_damaged_is_computed_again(document):
    body = add_damaging_fillet(document)
    assert not edgebench.inspect(document.Hole).ok
    edgebench.apply_remedy(body, first_remedy(document.Fillet))
    assert (is_sound(body), all_sound(document), document.Fillet.Base[0]) == (
        True,
        True,
        document.Hole,
    )


def test_an_invalid_input_is_repaired_for_a_smaller_size_too(document):
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add_shape(document, strayed_cylinder(1e-3), "Import")
    document.recompute()
    fillet = add_blend(body, ["Edge3"], size=8)
    smaller = first_remedy(fillet)
    assert smaller.message.endswith("The part has errors too, which are repaired first.")
    edgebench.apply_remedy(body, smaller)
    assert (is_sound(body), all_sound(document), fillet.Base[0].Name) == (True, True, "Repair")
    assert fillet.Radius.Value == pytest.approx(5, rel=0.01)


@pytest.mark.parametrize("workbench", ["PartDesign", "Part"])
def test_a_second_step_becomes_a_feature_that_later_ones_go_on_from(document, workbench):
    body = add_pad(document)
    edges = [edge_at(document.Pad, 0, 0, 5), edge_at(document.Pad, 10, 10, 5)]
    if workbench == "Part":
        fillet, later = document.addObject("Part::Fillet"), document.addObject("Part::Mirroring")
        fillet.Base, fillet.Edges = body, [(int(edge[4:]), 2.0, 2.0) for edge in edges]
        later.Source = fillet
    else:
        fillet = add_blend(body, edges, size=2)
        later = body.newObject("PartDesign::SubtractiveSphere", "Dent")
        later.Placement.Base = FreeCAD.Vector(10, 0, 0)
    document.recompute()
    volume, asked = later.Shape.Volume, operation_of(fillet)
    first = asked.on(edges[:1])
    half = edgebench.to_freecad(read_brep(explain(first, shared_worker()).result))
    rest = edge_at(add_shape(document, half), 10, 10, 5)
    steps = first, asked.on(edges[1:]).moved_to(to_brep(half), {edges[1]: [rest]})
    two = Remedy("two-steps", "", "", to_brep(fillet), steps, edges=asked.edges, operation=asked)
    second = edgebench.apply_remedy(fillet, two)
    assert (second.TypeId, second in later.OutList, fillet in later.OutList) == (
        fillet.TypeId,
        True,
        False,
    )
    assert (later.Shape.Volume, all_sound(document)) == (pytest.approx(volume), True)
