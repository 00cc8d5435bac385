import FreeCAD
import pytest

from edgebench.host.selection import Target, global_placement, resolve, split_subname, visible
from edgebench.host.shapes import NoShapeError
from tests.support.freecad_models import add_assembly, add_mesh


def corner(target):
    box = target.shape().BoundBox
    return round(box.XMin), round(box.YMin), round(box.ZMin)


@pytest.mark.parametrize(
    ("subname", "expected"),
    [
        ("", ("", "")),
        ("Edge4", ("", "Edge4")),
        ("Body.Pad.", ("Body.Pad.", "")),
        ("Body.Pad.Face12", ("Body.Pad.", "Face12")),
        ("Body.Pad.;g3;SKT.Edge4", ("Body.Pad.", "Edge4")),
        (";#7:1;:G;XTR;:H1a:7,E.Edge4", ("", "Edge4")),
        ("Sketch.RootPoint", ("Sketch.", "")),
        ("Pad.;g3;SKT.?Edge4", ("Pad.", "")),
    ],
)
def test_a_subname_splits_into_path_and_plain_element(subname, expected):
    assert split_subname(subname) == expected


def test_a_global_placement_applies_the_body_and_then_the_part(document):
    part, body, _ = add_assembly(document)
    part.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 90)
    assert tuple(global_placement(body.Tip).Base) == pytest.approx((90, 0, 0))
    assert global_placement(None).isIdentity()


def test_a_feature_lies_where_its_body_and_part_put_it(document):
    part, _, link = add_assembly(document)
    by_path, alone, linked = (
        resolve([pick])[0]
        for pick in ((part, "Body.Box.Edge3"), (document.Box, "Edge3"), (link, "Box.Edge3"))
    )
    assert by_path == alone == Target("Test", "Part", "Body.Box.")
    assert by_path.elements == ("Edge3",)
    assert (corner(by_path), corner(linked)) == ((100, 10, 0), (0, 0, 50))


def test_a_part_gives_its_bodies_whose_edges_are_picked_on_the_tip(document):
    part, body, _ = add_assembly(document)
    (target,) = resolve([(part, "")])
    assert (target.object, target.pick_path) == (body, "Body.Box.")


def test_elements_gather_in_order_and_the_whole_object_wins(document):
    box, ball = document.addObject("Part::Box", "Box"), document.addObject("Part::Sphere", "Ball")
    targets = resolve([(box, "Edge9"), (ball, "Edge1"), (box, "Face2"), (box, "Edge9"), (ball, "")])
    assert [target.elements for target in targets] == [("Edge9", "Face2"), ()]


@pytest.mark.parametrize("show_elements", [True, False])
def test_a_link_array_gives_each_element_at_its_place(document, show_elements):
    box = document.addObject("Part::Box", "Box")
    array = document.addObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = box, show_elements, 3
    box.Visibility = False
    document.recompute()
    for targets in (resolve([(array, "")]), visible(document)):
        assert len({corner(target) for target in targets}) == len(targets) == 3
        assert all(len(target.shape().Edges) == 12 for target in targets)


def test_visible_shapes_come_once_each_and_hidden_ones_not_at_all(document):
    add_assembly(document)
    group = document.addObject("App::DocumentObjectGroup", "Group")
    group.addObject(document.addObject("Part::Cone", "Cone"))
    document.addObject("Part::Torus", "Hidden").Visibility = False
    document.addObject("App::FeaturePython", "Note")
    document.recompute()
    assert [target.label for target in visible(document)] == ["Body", "Link", "Cone"]
    assert resolve([(group, "")]) == resolve([(group, "Cone.")]) == [Target("Test", "Cone")]
    document.Part.Visibility = False
    assert [target.label for target in visible(document)] == ["Link", "Cone"]


def test_members_of_a_bim_level_and_of_a_folder_in_a_part_come_once(document):
    level = document.addObject("App::GeometryPython", "Level")
    level.addExtension("App::GroupExtensionPython")
    level.addObject(document.addObject("Part::Box", "Wall"))
    part, folder = (
        document.addObject("App::Part", "Part"),
        document.addObject("App::DocumentObjectGroup", "Folder"),
    )
    part.addObject(folder)
    folder.addObject(document.addObject("Part::Cone", "Cone"))
    document.recompute()
    assert [target.label for target in visible(document)] == ["Wall", "Cone"]
    assert resolve([(level, ""), (document.Wall, "")]) == [Target("Test", "Wall")]
    assert [target.label for target in resolve([(folder, "")])] == ["Cone"]


@pytest.mark.parametrize("in_part", [False, True])
def test_a_link_groups_child_is_only_where_the_group_puts_it(document, in_part):
    box, group = (
        document.addObject("Part::Box", "Box"),
        document.addObject("App::LinkGroup", "Group"),
    )
    group.setLink([box])
    group.Placement.Base = FreeCAD.Vector(50, 0, 0)
    if in_part:
        document.addObject("App::Part", "Part").addObject(group)
    box.Visibility = True
    document.recompute()
    for targets in (visible(document), resolve([(box, "")]), resolve([(group, "")])):
        assert [corner(target) for target in targets] == [(50, 0, 0)]


def test_a_target_says_why_it_has_no_shape(document):
    mesh, empty = add_mesh(document), document.addObject("App::Part", "Empty")
    scan, nothing = resolve([(mesh, ""), (empty, "")])
    with pytest.raises(NoShapeError, match="Scan is a mesh"):
        scan.shape()
    with pytest.raises(NoShapeError, match="Empty has no shape"):
        nothing.shape()
    document.removeObject("Scan")
    with pytest.raises(NoShapeError, match="Scan is no longer in the document"):
        scan.shape()
