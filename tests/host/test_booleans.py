import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import edgebench
from edgebench.host.applying.remedies import can_apply
from edgebench.host.booleans import is_own_boolean
from edgebench.host.explaining import can_explain, in_trouble, operation_of
from edgebench.operations.booleans.stored import holds_wrong_result
from edgebench.operations.saved import saved_operations
from kernel import KernelError
from tests.support.freecad_booleans import (
    ASKEW,
    PLATE,
    add,
    add_floating_pad,
    add_overlapping_tools,
    add_sound_features,
    fat_step,
)
from tests.support.freecad_models import (
    add_blend,
    add_pad,
    add_shape,
    all_sound,
    edge_at,
    middles,
    reopened,
)

IS_OLD = FreeCAD.Version()[0] == "0"


def troubled(document):
    return [obj.Name for obj in in_trouble(document.Objects, thorough=True) if obj]


def wrong_when_saved(document, folder):
    document.saveCopy(path := str(folder / "copy.FCStd"))
    return [each.operation.object for each in saved_operations(path)]


def test_sound_features_raise_no_alarm_wherever_they_are_placed(document):
    for feature in add_sound_features(document):
        operation = operation_of(feature)
        assert operation.stored and not holds_wrong_result(operation), feature.Name
    assert not can_explain(document.Slab)
    with pytest.raises(KernelError, match="Slab has not failed, and it is the first feature"):
        edgebench.explain(document.Slab)


def test_a_cut_of_a_face_is_not_called_a_failure(document):
    inputs = {
        "Base": add(document, "Part::Plane", "Plane"),
        "Tool": add(document, "Part::Sphere", "Ball"),
    }
    cut = add(document, "Part::Cut", "Cut", **inputs)
    document.recompute()
    assert troubled(document) == []
    with pytest.raises(KernelError, match="Cut has not failed, and Plane holds no solid"):
        edgebench.explain(cut)


def test_a_pocket_that_removed_nothing_is_found_open_and_saved(document, tmp_path):
    body = add_pad(document)
    notch = add(body, "PartDesign::SubtractiveBox", "Notch", Placement=ASKEW)
    document.recompute()
    assert troubled(document) == wrong_when_saved(document, tmp_path) == []
    right, uncut = (
        notch.Shape.Volume,
        document.Pad.Shape.transformed(ASKEW.inverse().toMatrix(), True),
    )
    uncut.Placement = ASKEW
    notch.Shape = uncut
    notch.purgeTouched()
    assert troubled(document) == wrong_when_saved(document, tmp_path) == ["Notch"]
    found = edgebench.explain(body)
    assert found.operation.object == "Notch" and "too much" in found.failure
    assert edgebench.apply_remedy(notch, found.remedies[0]) is notch
    assert notch.Shape.Volume == pytest.approx(right)


@pytest.mark.parametrize("in_body", [False, True])
def test_a_faulty_tool_gets_a_repair(document, in_body):
    if in_body:
        tool, body = (document.addObject("PartDesign::Body", name) for name in ("Tool", "Body"))
        add(tool, "PartDesign::Feature", "Step", Shape=fat_step())
        add(body, "PartDesign::AdditiveBox", "Plate", **PLATE)
        fuse = add(body, "PartDesign::Boolean", "Fuse", Group=[tool])
    else:
        shapes = [add(document, "Part::Box", "Plate", **PLATE), add_shape(document, fat_step())]
        fuse = add(document, "Part::MultiFuse", "Fuse", Shapes=shapes)
    document.recompute()
    assert edgebench.apply_remedy(fuse, "repair-input") is fuse
    document.Plate.Width = 6
    document.recompute()
    assert fuse.Shape.Volume == pytest.approx(484000) and all_sound(document)


def test_parts_boolean_gives_way_to_ours_which_stays_parametric(document, tmp_path):
    mirror = add(document, "Part::Mirroring", "Mirror", Source=add_overlapping_tools(document))
    document.recompute()
    new = edgebench.apply_remedy(document.Fuse, "one-at-a-time")
    assert is_own_boolean(new) and (new.Label, mirror.Source) == ("Fuse", new)
    assert new.Placement.Base == ASKEW.Base and not document.getObject("Fuse")
    document.undo()
    assert mirror.Source is document.Fuse and not document.getObject("Boolean")
    document.redo()
    document = reopened(document, tmp_path)
    document.Block.Length = 50
    document.recompute()
    assert document.Mirror.Shape.Volume == pytest.approx(30975) and all_sound(document)
    assert edgebench.explain(document.Boolean).works
    assert wrong_when_saved(document, tmp_path) == []


def test_in_a_body_ours_follows_the_feature_and_later_edges_stay(document, tmp_path):
    body = add_pad(document)
    if not IS_OLD:
        body.AllowCompound = False
    place = Placement(Vector(5, 13, 5), Rotation(Vector(0, 1, 0), 30))
    ball = add(body, "PartDesign::AdditiveSphere", "Ball", Radius=3, Placement=place)
    document.recompute()
    fillet = ball.isValid() and add_blend(body, [edge_at(ball, 5, 0, 0)])
    found = edgebench.explain(ball)
    assert found.causes[0].code == "only-touching" and found.remedies[0].moved == 0.001
    if not can_apply(found.remedies[0]):
        pytest.skip("before FreeCAD 1.0, nothing can follow a feature that fails")
    new = edgebench.apply_remedy(ball, found.remedies[0])
    assert new.BaseFeature is ball and new.Shape.Volume == pytest.approx(1113.1, abs=0.1)
    assert not fillet or (fillet.Base[0] is new and middles(new, fillet.Base[1]) == [(5, 0, 0)])
    assert edgebench.explain(ball).works and all_sound(document)
    assert troubled(document) == wrong_when_saved(document, tmp_path) == []


def test_a_pad_that_misses_its_base_names_the_gap(document):
    pad = add_floating_pad(document, 0.0005)
    found = edgebench.explain(pad)
    assert "multiple solids" in found.failure and "gap of 0.0005 mm" in found.causes[0].message
    assert can_apply(found.remedies[0]) != IS_OLD
    if not IS_OLD:
        edgebench.apply_remedy(pad, found.remedies[0])
        assert all_sound(document) and len(document.Body.Shape.Solids) == 1


def test_a_pad_that_fails_in_its_sketch_is_not_blamed_on_its_old_shape(document):
    pad = add_floating_pad(document, 0)
    pad.Profile[0].Geometry = [Part.LineSegment(Vector(), Vector(1, 0, 0))]
    document.recompute()
    found = edgebench.explain(pad)
    assert not found.works and [cause.code for cause in found.causes] == ["not-tried"]


def test_a_refine_that_changed_the_solid_gets_our_merge_first(document):
    bar = Part.makeBox(9, 9, 9).fuse(Part.makeBox(9, 9, 9, Vector(9, 0, 0)))
    refine = add(document, "Part::Refine", "Refine", Source=add_shape(document, bar))
    document.recompute()
    refine.Shape = Part.makeBox(17, 9, 9)
    refine.purgeTouched()
    found = edgebench.explain(refine)
    assert "it lacks about 81 cubic mm" in found.failure
    edgebench.apply_remedy(refine, found.remedies[0])
    assert refine.Shape.Volume == pytest.approx(1458) and len(refine.Shape.Faces) == 6


def test_a_wall_that_is_too_thick_is_made_thinner(document):
    body = document.addObject("PartDesign::Body", "Body")
    can = add(body, "PartDesign::AdditiveCylinder", "Can", Radius=4, Height=30, Placement=ASKEW)
    wall = add(body, "PartDesign::Thickness", "Wall", Base=(can, ["Face2"]), Value=5, Reversed=True)
    document.recompute()
    edgebench.apply_remedy(wall, "smaller-size")
    assert 3.9 < wall.Value < 4 and wall.Reversed and all_sound(document)
