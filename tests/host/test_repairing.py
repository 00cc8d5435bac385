import FreeCAD
import Part
import pytest

import edgebench
import kernel
from scripts.sample import sample
from tests.support.freecad_models import (
    add_assembly,
    add_mesh,
    add_model,
    add_pad,
    add_shape,
    error_count,
    strayed_cylinder,
)
from tests.support.freecad_process import in_fresh_freecad
from tests.support.models import case, occt_model

TURNED = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))


@pytest.fixture
def pin(document):
    return add_shape(document, strayed_cylinder(), "Pin")


def deep_check(shape):
    try:
        shape.check(True)
    except ValueError as error:
        return str(error)
    return ""


def corners(shape):
    return pytest.approx([x for vertex in shape.Vertexes for x in vertex.Point], abs=1e-9)


@pytest.mark.parametrize("name", ["hammer", "bottle", "shell1", "CrankArm", "strange_plate"])
def test_real_models_have_no_invalid_curve_on_surface_afterwards(name):
    path = case(f"public/{name}.brep") if name == "strange_plate" else occt_model(f"{name}.brep")
    shape = Part.read(str(path))
    repaired = edgebench.repair(shape)
    assert "InvalidCurveOnSurface" not in deep_check(repaired)
    assert repaired.isValid()
    assert repaired.Area == pytest.approx(shape.Area, rel=1e-3)


def test_the_deep_check_sees_the_fault_that_repair_mends():
    shape = edgebench.to_freecad(sample())
    assert "InvalidCurveOnSurface" in deep_check(shape)
    assert deep_check(edgebench.repair(shape)) == ""


def test_a_repair_is_one_step_of_undo_and_leaves_its_source_as_it_was(document, pin):
    brep = pin.Shape.exportBrepToString()
    repaired = edgebench.repair(pin)
    assert (error_count(pin), error_count(repaired)) == (1, 0)
    assert (repaired.Source, repaired.Label) == (pin, "Pin (repaired)")
    assert pin.Shape.exportBrepToString() == brep
    assert (document.UndoNames, pin.Visibility) == (["Repair edges"], False)
    document.undo()
    assert (document.Objects, pin.Visibility) == ([pin], True)
    document.redo()
    assert (error_count(document.Repaired), pin.Visibility) == (0, False)


def test_it_follows_the_shape_and_the_placement_of_its_source(document, pin):
    pin.Placement = TURNED
    repaired = edgebench.repair(pin)
    assert pytest.approx(TURNED.toMatrix().A) == repaired.Placement.toMatrix().A
    assert corners(pin.Shape) == [x for v in repaired.Shape.Vertexes for x in v.Point]
    pin.Shape = Part.makeBox(1, 2, 3)
    pin.Placement = TURNED.inverse()
    document.recompute()
    assert repaired.Shape.Volume == pytest.approx(6)
    assert corners(pin.Shape) == [x for v in repaired.Shape.Vertexes for x in v.Point]


def test_it_lies_where_a_body_in_a_part_or_a_link_does(document):
    part, body, link = add_assembly(document)
    of_body, of_link = edgebench.repair(body.Tip), edgebench.repair(link)
    assert (of_body.Source, of_body.getParentGeoFeatureGroup()) == (body, part)
    box = Part.getShape(part, f"{of_body.Name}.").BoundBox
    assert (box.XMin, box.YMin, of_link.Shape.BoundBox.ZMin) == pytest.approx((100, 10, 50))
    document.Box.Length = 20
    document.recompute()
    assert (of_body.Shape.Volume, of_link.Shape.Volume) == pytest.approx((2000, 2000))


def test_a_feature_before_the_tip_is_repaired_as_it_was_then(document):
    _, body, _ = add_assembly(document)
    body.newObject("PartDesign::SubtractiveSphere", "Dent")
    document.recompute()
    repaired = edgebench.repair(document.Box)
    assert (repaired.Path, repaired.Shape.Volume) == ("Box.", pytest.approx(1000))
    assert repaired.Shape.BoundBox.YMin == pytest.approx(10)


def test_options_are_kept_and_can_be_changed(document):
    hammer = add_model(document, "hammer.brep")
    repaired = edgebench.repair(hammer, ["Edge80"], max_tolerance=3.0)
    assert (error_count(repaired), repaired.MaxTolerance) == (41, 3.0)
    edgebench.repair(hammer, ["Edge80", "Edge78"], update=repaired)
    assert (error_count(repaired), repaired.UseMaxTolerance) == (40, False)
    assert document.UndoNames == ["Edit repair", "Repair edges"]
    document.undo()
    assert (error_count(repaired), repaired.Edges) == (41, ["Edge80"])


def test_it_is_still_parametric_after_save_and_load(document, pin, tmp_path):
    edgebench.repair(pin, target=1e-7)
    document.saveAs(str(tmp_path / "pin.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "pin.FCStd"))
    assert (error_count(document.Repaired), document.Repaired.Target) == (0, 1e-7)
    document.Pin.Placement.Base.z = 3
    document.recompute()
    assert document.Repaired.Shape.BoundBox.ZMin == pytest.approx(3)
    assert error_count(document.Repaired) == 0


def test_a_fillet_and_a_cut_build_on_it_and_follow_the_source(document, pin):
    fillet, cut = document.addObject("Part::Fillet"), document.addObject("Part::Cut")
    fillet.Base, fillet.Edges = edgebench.repair(pin), [(1, 1.0, 1.0)]
    cut.Base, cut.Tool = fillet, document.addObject("Part::Cylinder")
    document.recompute()
    assert deep_check(cut.Shape) == ""
    assert len(cut.Shape.Faces) == 5
    assert cut.Shape.getTolerance(1) < 1e-3
    volume = cut.Shape.Volume
    pin.Placement.Base.z = 1
    document.recompute()
    assert cut.isValid() and cut.Shape.Volume > volume + 1


def test_it_can_be_the_base_of_a_body(document, pin):
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = edgebench.repair(pin)
    document.recompute()
    fillet = document.addObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (body.Tip, ["Edge1"]), 1
    body.addObject(fillet)
    body.newObject("PartDesign::SubtractiveSphere", "Dent").Radius = 2
    document.recompute()
    assert all(obj.isValid() for obj in document.Objects)
    assert (deep_check(body.Shape), len(body.Shape.Faces)) == ("", 5)
    pin.Shape = Part.makeCylinder(5, 9)
    document.recompute()
    assert body.Shape.BoundBox.ZMax == pytest.approx(9, abs=0.1)


@pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="element maps came with FreeCAD 1.0")
def test_later_features_keep_their_edge_when_the_numbers_change(document, tmp_path):
    body = add_pad(document)
    repaired = edgebench.repair(body)
    assert repaired.Shape.ElementMapSize == body.Shape.ElementMapSize > 0

    def top_edge():
        middles = (edge.CenterOfMass for edge in repaired.Shape.Edges)
        return next(
            f"Edge{n}"
            for n, p in enumerate(middles, 1)
            if (p - FreeCAD.Vector(10, 5, 10)).Length < 1e-6
        )

    binder = document.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(repaired, [name := top_edge()])]
    document.recompute()
    document.saveAs(str(tmp_path / "map.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "map.FCStd"))
    repaired = document.Repaired
    document.Body.newObject("PartDesign::SubtractiveSphere", "Dent").Radius = 2
    document.recompute()
    assert top_edge() != name
    assert tuple(document.Binder.Shape.Edge1.CenterOfMass) == pytest.approx((10, 5, 10))


def test_the_document_opens_with_its_shapes_where_edgebench_is_absent(document, pin, tmp_path):
    fillet = document.addObject("Part::Fillet", "Fillet")
    fillet.Base, fillet.Edges = edgebench.repair(pin), [(1, 1.0, 1.0)]
    edgebench.make_edge("circle", radius=2)
    document.recompute()
    document.saveAs(str(tmp_path / "pin.FCStd"))
    code = f"""
import FreeCAD, importlib.util
document = FreeCAD.openDocument({document.FileName!r})
for obj in document.Objects:
    obj.touch()
document.recompute()
result = [bool(importlib.util.find_spec("edgebench")), [o.Shape.Length for o in document.Objects]]
"""
    found, lengths = in_fresh_freecad(tmp_path, code, installed=False)
    assert not found
    assert lengths == pytest.approx([obj.Shape.Length for obj in document.Objects])


def test_a_lost_source_or_edge_fails_the_recompute_and_keeps_the_shape(document, pin):
    repaired = edgebench.repair(pin, "Edge1")
    repaired.Edges = ["Edge9"]
    document.recompute()
    assert not repaired.isValid() and "Edge9" in repaired.getStatusString()
    document.removeObject("Pin")
    document.recompute()
    assert "is gone" in repaired.getStatusString()
    assert len(repaired.Shape.Edges) == 3


def test_what_cannot_be_repaired_is_refused_and_adds_nothing(document, pin):
    repaired, mesh = edgebench.repair(pin), add_mesh(document)
    for arguments, options, words in (
        ((mesh,), {}, "is a mesh"),
        ((pin, []), {}, "empty"),
        ((pin, ["Edge7"]), {}, "Edge7"),
        ((pin,), {"max_tolerance": -1}, "max_tolerance"),
        ((pin,), {"max_tolerance": [1]}, "max_tolerance"),
        ((pin, 5), {}, "edges"),
        ((pin, pin.Shape.Edges), {}, "by name"),
        ((pin,), {"update": pin}, "Only an object that repair has made"),
        ((repaired,), {"update": repaired}, "depends on"),
    ):
        with pytest.raises(kernel.KernelError, match=words):
            edgebench.repair(*arguments, **options)
    assert (document.Objects, document.UndoNames) == ([pin, repaired, mesh], ["Repair edges"])
