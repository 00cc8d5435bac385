"""Outside a Body: what uses the source goes on from the repair, and Links show it."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import edgebench
import kernel
from edgebench.host.repairing import insert_repair
from edgebench.operations.preparation import Preparation
from tests.support.freecad_models import (
    add_pad,
    add_shape,
    all_sound,
    edge_at,
    error_count,
    reopened,
    strayed_cylinder,
)


@pytest.fixture
def pin(document):
    pin = add_shape(document, strayed_cylinder(), "Pin")
    pin.Placement.Base.x = 30
    return pin


def add_link(document, original, z, count=0):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.ElementCount, link.Placement.Base.z = original, count, z
    for number, element in enumerate(link.ElementList):
        element.Placement.Base.y = 20 * number
    document.recompute()
    return link


def corner(obj):
    box = Part.getShape(obj).BoundBox
    return pytest.approx((box.XMin, box.YMax, box.ZMin), abs=0.1)


def test_a_fillet_keeps_its_edges_and_sizes_on_the_repair(document, tmp_path):
    halves = Part.makeBox(4, 10, 10).fuse(Part.makeBox(6, 10, 10, Vector(4, 0, 0)))
    block, fillet = add_shape(document, halves), document.addObject("Part::Fillet", "Fillet")
    numbers = [int(edge_at(block, *at)[4:]) for at in ((10, 5, 10), (0, 5, 0))]
    fillet.Base, fillet.Edges = block, [(numbers[0], 1.0, 1.0), (numbers[1], 2.0, 2.0)]
    mirror = document.addObject("Part::Mirroring", "Mirror")
    mirror.Source = block
    document.recompute()
    centre = fillet.Shape.Solids[0].CenterOfMass
    done = insert_repair(block, Preparation(tidy=("split-faces", "split-edges")), only_for=fillet)
    assert (fillet.Base, mirror.Source, len(fillet.Shape.Faces)) == (done.object, block, 8)
    assert done.history[f"Edge{numbers[0]}"] == (edge_at(done.object, 10, 5, 10),)
    document = reopened(document, tmp_path)
    document.Shape.touch()
    document.recompute()
    assert all_sound(document)
    assert document.Fillet.Shape.Solids[0].CenterOfMass.isEqual(centre, 1e-6)


@pytest.mark.parametrize("picked", ["link", "array", "element"])
def test_the_original_is_repaired_and_every_link_shows_it(document, pin, picked):
    link, array = add_link(document, pin, 50), add_link(document, pin, 80, count=2)
    corners = [corner(link), corner(array)]
    thing = {"link": link, "array": array, "element": array.ElementList[1]}[picked]
    assert edgebench.repair(thing, "Edge1", relink=True).Source is pin
    assert all_sound(document) and [error_count(link), error_count(array)] == [0, 0]
    assert [corner(link).expected, corner(array).expected] == corners
    document.undo()
    document.recompute()
    assert [error_count(link), error_count(array)] == [1, 2]


def test_a_link_to_a_body_shows_the_repair_within_it(document, pin):
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = pin
    link = add_link(document, body, 50)
    assert edgebench.repair(link, in_body=True) is body.Tip
    assert (link.LinkedObject, error_count(link)) == (body, 0)


def test_in_a_link_group_it_takes_the_place_of_its_source(document, pin):
    group = document.addObject("App::LinkGroup", "Group")
    group.ElementList, group.Placement.Base.z = [pin], 70
    document.recompute()
    place, repaired = corner(group), edgebench.repair(pin)
    assert (group.ElementList, error_count(group), corner(group).expected) == ([repaired], 0, place)


@pytest.mark.parametrize("in_a_body", [True, False])
def test_a_tool_of_a_boolean_stays_one_tool(document, pin, in_a_body):
    body, tool = add_pad(document), pin
    pin.Placement.Base = Vector(1, 1, 3)
    if in_a_body:
        tool = document.addObject("PartDesign::Body", "Tool")
        tool.newObject("PartDesign::AdditiveCylinder", "Peg").Height = 15
    boolean = body.newObject("PartDesign::Boolean", "Boolean")
    boolean.Group = [tool]
    document.recompute()
    volume, repaired = body.Shape.Volume, edgebench.repair(tool)
    assert boolean.Group == [tool if in_a_body else repaired]
    assert all_sound(document) and error_count(boolean.Group[0]) == 0
    assert body.Shape.Volume == pytest.approx(volume, rel=1e-2) and volume > 1000


def test_a_part_stands_for_its_one_shape(document, pin):
    part = document.addObject("App::Part", "Part")
    part.addObject(pin)
    document.recompute()
    repaired = edgebench.repair(part, relink=True)
    assert (repaired.Source, repaired in part.Group, error_count(part)) == (pin, True, 0)
    part.addObject(add_shape(document, Part.makeBox(1, 1, 1)))
    with pytest.raises(kernel.KernelError, match="Part holds several shapes"):
        edgebench.repair(part, relink=True)


def test_every_option_of_the_kernel_is_stored(document, tmp_path):
    faces = [face.copy() for face in Part.makeBox(10, 10, 10).Faces]
    faces[0].translate(FreeCAD.Vector(-0.05, 0, 0))
    loose = add_shape(document, Part.Compound(faces))
    edgebench.repair(loose, topology=True, sew=0.1, cap=False, tidy="slivers")
    repaired = reopened(document, tmp_path).Repaired
    assert (repaired.SewingDistance, repaired.CapHoles, repaired.RemoveSlivers) == (
        0.1,
        False,
        True,
    )
    for distance, solids in ((0.01, 0), (0.1, 1)):
        repaired.SewingDistance = distance
        repaired.Document.recompute()
        assert len(repaired.Shape.Solids) == solids
