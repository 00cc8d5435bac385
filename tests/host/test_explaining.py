"""Live and saved features give the same operation, and its remedies work in the document."""

import FreeCAD
import pytest

import edgebench
import kernel
from edgebench.host.explaining import operation_of, shared_worker
from edgebench.operations.saved import saved_operations
from tests.support.freecad_models import add_failed_fillet, add_pad


def apply(feature, remedy):
    (step,) = remedy.steps
    for name, value in step.properties.items():
        setattr(feature, name, value)
    feature.Document.recompute()
    assert feature.isValid() and feature.Shape.isValid()
    preview = edgebench.to_freecad(remedy.shape)
    assert feature.Shape.Volume == pytest.approx(preview.Volume)
    assert (feature.Shape.Solids[0].CenterOfMass - preview.Solids[0].CenterOfMass).Length < 1e-6


def saved(document, tmp_path):
    document.saveCopy(file := str(tmp_path / "part.FCStd"))
    return [operation for operation, _ in saved_operations(file)]


def test_the_worker_is_the_freecad_that_runs():
    assert shared_worker().value("shapes:version").split(".")[:2] == FreeCAD.Version()[:2]


def test_a_body_is_explained_by_its_failed_feature_and_stays_as_it_is(document):
    body = add_failed_fillet(document)
    found = edgebench.explain(body)
    assert (found.operation.object, found.works) == ("Fillet", False)
    assert found.causes[0].code == "no-room" and "Use 9.99 mm" in str(found)
    assert document.Fillet.Radius == 50 and not document.UndoCount
    apply(document.Fillet, found.remedies[0])
    assert edgebench.explain(document.Fillet).works


@pytest.mark.parametrize(
    "settings",
    [
        {"Base": ["Face6"], "Size": 6},
        {"Base": ["Edge1"], "Size": 6, "UseAllEdges": True},
        {"Base": ["Edge1"], "ChamferType": "Two distances", "Size": 2, "Size2": 16},
        {"Base": ["Edge1"], "ChamferType": "Distance and Angle", "Size": 12, "Angle": 20,
         "FlipDirection": True},
    ],
    ids=["face", "all edges", "two distances", "angle"],
)  # fmt: skip
def test_each_kind_of_chamfer(document, tmp_path, settings):
    body = add_pad(document)
    place = FreeCAD.Vector(1, 2, 3), FreeCAD.Rotation(10, 20, 30)
    document.Sketch.Placement = FreeCAD.Placement(*place)
    document.recompute()
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    for name, value in settings.items():
        setattr(chamfer, name, (document.Pad, value) if name == "Base" else value)
    document.recompute()
    found = edgebench.explain(chamfer)
    assert not found.works and found.causes[0].confirmed
    for operation in saved(document, tmp_path):
        assert operation.record() == found.operation.record()
    apply(chamfer, next(remedy for remedy in found.remedies if remedy.code == "smaller-size"))


@pytest.mark.parametrize("kind", ["Fillet", "Chamfer"])
def test_parts_features_have_sizes_for_each_edge(document, tmp_path, kind):
    box = document.addObject("Part::Box", "Box")
    box.Placement.Base = (5, 0, 0)
    document.recompute()
    feature = document.addObject(f"Part::{kind}", kind)
    feature.Base, feature.Edges = box, [(1, 12, 12), (7, 1, 2)]
    document.recompute()
    found = edgebench.explain(feature)
    (operation,) = saved(document, tmp_path)
    assert operation.edge_sizes == found.operation.edge_sizes == ((12, 12), (1, 2))
    apply(feature, found.remedies[0])


def test_what_cannot_be_tried_says_why(document):
    body = add_failed_fillet(document)
    later = body.newObject("PartDesign::Chamfer", "Chamfer")
    later.Base = document.Fillet, ["Edge1"]
    assert "Fillet, has failed; mend that first" in operation_of(later).reason
    with pytest.raises(kernel.KernelError, match="Sketch has not failed"):
        edgebench.explain(document.Sketch)
    with pytest.raises(kernel.KernelError, match="Expected a feature"):
        edgebench.explain(document.Pad.Shape)
