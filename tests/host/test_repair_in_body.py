"""Repair and Move seam as features of a Body."""

import math

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import edgebench
import kernel
from edgebench.host.repairing import insert_repair
from edgebench.operations.preparation import Preparation
from tests.support.freecad_models import (
    add_blend,
    add_drum,
    add_pad,
    add_shape,
    all_sound,
    edge_at,
    error_count,
    face_of,
    middles,
    reopened,
    strayed_cylinder,
)

HAS_MAPS = FreeCAD.Version()[0] != "0"
TURNED = FreeCAD.Placement(Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))


def split_front(document):
    """The cube's sketch gets a needless corner at (4, 0), which splits a face and two edges."""
    body, sketch = add_pad(document), document.Sketch
    sketch.delGeometry(1)
    ends = Vector(0, 0, 0), Vector(4, 0, 0), Vector(10, 0, 0)
    sketch.addGeometry([Part.LineSegment(*ends[:2]), Part.LineSegment(*ends[1:])])
    document.Pad.Refine = False
    document.recompute()
    return body


def stretch_sketch(sketch):
    """Moves the side at x = 10 to x = 15."""
    lines = sketch.Geometry
    for line in lines:
        ends = [Vector(15 if p.x > 9 else p.x, p.y, 0) for p in (line.StartPoint, line.EndPoint)]
        line.StartPoint, line.EndPoint = ends
    sketch.Geometry = lines


def test_pad_repair_fillet_follow_the_sketch_through_undo_save_and_reopen(document, tmp_path):
    body = split_front(document)
    repair = edgebench.repair(
        document.Pad, topology=True, tidy=["split-faces", "split-edges"], in_body=True
    )
    assert (body.Tip, repair.BaseFeature, repair.Label) == (repair, document.Pad, "Repair")
    assert (len(body.Shape.Faces), document.UndoNames) == (6, ["Repair edges"])
    document.undo()
    document.recompute()
    assert (body.Tip, len(body.Shape.Faces), all_sound(document)) == (document.Pad, 7, True)
    document.redo()
    add_blend(body, [edge_at(document.Repair, 5, 0, 10)])
    document = reopened(document, tmp_path)
    stretch_sketch(document.Sketch)
    document.recompute()
    assert all_sound(document) and document.Repair.Status == "No errors"
    assert middles(*document.Fillet.Base) == [(7.5, 0, 10)]
    assert document.Body.Shape.Volume == pytest.approx(1500 - 15 * (1 - math.pi / 4))


def test_later_features_keep_their_edges_and_faces_when_it_goes_in_between(document, tmp_path):
    body = split_front(document)
    add_blend(body, [edge_at(body.Tip, 5, 10, 10)]).Refine = False
    chamfer = add_blend(body, [edge_at(body.Tip, 10, 5, 0)], "Chamfer")
    plane = body.newObject("PartDesign::Plane", "Plane")
    top = next(n for n, f in enumerate(chamfer.Shape.Faces, 1) if f.CenterOfMass.z > 9.99)
    support = "AttachmentSupport" if HAS_MAPS else "Support"
    setattr(plane, support, [(chamfer, f"Face{top}")])
    plane.MapMode = "FlatFace"
    document.recompute()
    volume, names = body.Shape.Volume, (document.Fillet.Base[1], chamfer.Base[1])
    repair = edgebench.repair(document.Pad, tidy=["split-faces", "split-edges"], in_body=True)
    assert (body.Tip, document.Fillet.BaseFeature, repair.Visibility) == (chamfer, repair, False)
    assert names[0] != document.Fillet.Base[1] and names[1] != chamfer.Base[1]
    assert all_sound(document) and body.Shape.Volume == pytest.approx(volume)
    assert (middles(*chamfer.Base), plane.Placement.Base.z) == ([(10, 5, 0)], pytest.approx(10))
    document.undo()
    document.recompute()
    assert all_sound(document) and (document.Fillet.Base[1], chamfer.Base[1]) == names
    document.redo()
    document = reopened(document, tmp_path)
    document.Pad.Length = 12
    document.recompute()
    assert all_sound(document) and middles(*document.Fillet.Base) == [(5, 10, 12)]
    assert document.Plane.Placement.Base.z == pytest.approx(12)


def test_a_fillet_goes_on_from_a_repair_that_keeps_the_numbers(document):
    body = add_pad(document)
    fillet = add_blend(body, ["Edge4"])
    repair = edgebench.repair(document.Pad, in_body=True)
    assert all_sound(document) and fillet.Base == (repair, ["Edge4"])


def test_the_next_feature_keeps_its_edge_when_an_option_changes(document):
    body = split_front(document)
    repair = edgebench.repair(body, in_body=True)
    fillet = add_blend(body, [name := edge_at(repair, 5, 10, 10)])
    repair.MergeFaces = repair.MergeEdges = True  # as in the property editor
    document.recompute()
    assert fillet.Base[1] != [name] and middles(*fillet.Base) == [(5, 10, 10)]
    edgebench.repair(document.Pad, update=repair)
    assert all_sound(document) and fillet.Base == (repair, [name])


def test_a_fault_of_the_base_is_gone_from_the_body_in_its_place(document):
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add_shape(document, strayed_cylinder(), "Pin")
    body.Placement = TURNED
    document.recompute()
    centre = body.Shape.Solids[0].CenterOfMass
    assert error_count(body) == 1
    edgebench.repair(body, topology=True, in_body=True)
    assert error_count(body) == 0 and body.Shape.Solids[0].CenterOfMass.isEqual(centre, 0.01)
    assert edgebench.repair(body, in_body=True).Label == "Repair 2"


def test_chosen_edges_follow_a_change_before_it(document):
    body = add_pad(document)
    repair = edgebench.repair(body, [name := edge_at(body, 10, 5, 10)], in_body=True)
    dent = document.addObject("PartDesign::SubtractiveSphere", "Dent")
    dent.Radius = 2
    body.insertObject(dent, document.Pad, True)
    document.recompute()
    assert repair.Edges != [name] and middles(dent, repair.Edges) == [(10, 5, 10)]
    document.Pad.Length = 14
    document.recompute()
    assert middles(dent, repair.Edges) == [(10, 5, 14)]
    dent.Radius, dent.Placement.Base = 8, Vector(10, 5, 14)
    document.recompute()
    assert not repair.isValid() and "was lost when Dent changed" in repair.getStatusString()


def test_a_seam_move_lets_a_failed_fillet_work_and_stays_parametric(document, tmp_path):
    body = add_drum(document)
    edge = edge_at(body.Tip, 6.5, 0, 5)
    fillet = add_blend(body, [edge], size=2.5)
    assert not (HAS_MAPS and fillet.isValid() and fillet.Shape.isValid())
    wall = face_of(document.Notch, Part.Cylinder)
    moved = edgebench.move_seam(document.Notch, wall, away_from=[edge], in_body=True)
    assert (moved.Label, fillet.BaseFeature) == ("Move seam", moved)
    document = reopened(document, tmp_path)
    document.Drum.Height = 30
    document.recompute()
    assert all_sound(document) and document.Body.Shape.isValid()
    assert middles(*document.Fillet.Base) == [(6.5, 0, 5)]
    assert document.Body.Shape.Volume > document.Notch.Shape.Volume + 5


def test_a_preparation_is_stored_as_it_was_tried(document):
    body = document.addObject("PartDesign::Body", "Body")
    body.newObject("PartDesign::AdditiveSphere", "Ball").Placement = TURNED.inverse()
    body.Placement = FreeCAD.Placement(Vector(1, 2, 3), FreeCAD.Rotation(40, 0, 70))
    document.recompute()
    place = kernel.SeamPlace("Face1", frame=kernel.Frame((0, 0, 0), (1, 0, 0), (0, 1, 0)))
    done = insert_repair(body, Preparation(seams=(place,)))
    assert (body.Tip, done.history["Face1"], done.broken) == (done.object, ("Face1",), [])
    assert tuple(body.Shape.Face1.Surface.Axis) == pytest.approx((1, 0, 0))


def test_what_cannot_go_into_a_body_is_refused(document):
    body, pin = split_front(document), add_shape(document, strayed_cylinder(), "Pin")
    add_blend(body, [edge_at(body.Tip, 5, 10, 10)])
    document.Fillet.Base = document.Pad, [edge_at(document.Pad, 4, 0, 5)]
    before = document.Objects
    for thing, options, words in (
        (pin, {}, "Pin is no solid feature of a Body"),
        (document.Sketch, {}, "Sketch is no solid feature"),
        (document.Pad, {"tidy": "split-faces"}, r"Fillet uses Edge\d+, which this would remove"),
        (document.Pad, {"tidy": "all"}, "tidy takes any of"),
        (document.Pad, {"sew": 0.1}, "needs topology"),
    ):
        with pytest.raises(kernel.KernelError, match=words):
            edgebench.repair(thing, in_body=True, **options)
    for faces, options, words in (
        ([], {}, "at least one face"),
        ("Face1", {}, "Face1"),
        ("Face1", {"angle": "wide"}, "angle"),
        ("Face1", {"angle": 1, "poles": (0, 0, 1)}, "not both"),
        ("Face1", {"poles": (0, 0, 0)}, "zero|length"),
    ):
        with pytest.raises(kernel.KernelError, match=words):
            edgebench.move_seam(body, faces, in_body=True, **options)
    assert document.Objects == before
