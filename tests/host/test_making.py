import math
import zipfile

import FreeCAD
import Part
import pytest

import edgebench
import kernel
from edgebench.host.edge_input.kinds import KINDS
from tests.support.freecad_models import add_assembly

PI = math.pi
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
LENGTHS = [
    ("points", {"start": (0, 0, 0), "end": FreeCAD.Vector(3, 4, 0)}, 5),
    ("line", {"point": (0, 0, 0), "direction": (0, 0, 9), "first": -1, "end": (0, 0, 2)}, 3),
    ("circle", {"radius": 2, "normal": (1, 1, 0), "last": FreeCAD.Units.Quantity("90 deg")}, PI),
    ("circle", {"radius": 1, "start": (0, 1.005, 0), "tolerance": 0.01}, 1.5 * PI),
    ("arc", {"start": (1, 0, 0), "middle": (0, 0, 1), "end": (-1, 0, 0)}, PI),
    ("ellipse", {"major_radius": 2, "minor_radius": 1, "x_axis": (0, 1, 0)}, 9.688448),
    ("parabola", {"focal_length": 0.25, "first": 0, "last": 1}, 1.478943),
    ("hyperbola", {"major_radius": 1, "minor_radius": 1, "first": 0, "last": 1}, 1.317189),
    ("bezier", {"poles": SQUARE[:3], "weights": [1, 0.5**0.5, 1]}, PI / 2),
    ("bspline", {"poles": SQUARE, "degree": 1}, 3),
    ("bspline", {"poles": SQUARE, "degree": 1, "periodic": True}, 4),
    ("bspline", {"poles": SQUARE, "degree": 1, "knots": [0, 0, 1, 5, 6, 6], "last": 3}, 1.5),
    ("bspline", {"poles": SQUARE, "degree": 1, "knots": [0, 1, 5, 6], "first": 3}, 1.5),
    ("through", {"points": [(0, 0, 0), (1, 0, 0), (4, 0, 0)]}, 4),
]


def reopened(document, tmp_path):
    path = str(tmp_path / "saved.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(path)


def length(obj):
    """FreeCAD's own `Length` takes too few points for six digits."""
    (edge,) = obj.Shape.Edges
    return edge.Curve.length(*edge.ParameterRange, 1e-10)


@pytest.mark.parametrize(
    ("make", "sizes", "volume"),
    [
        (kernel.make_box, (1, 2, 3), 6),
        (kernel.make_cylinder, (5, 10), 250 * PI),
        (kernel.make_cone, (5, 2, 10), 130 * PI),
        (kernel.make_cone, (3, 0, 10), 30 * PI),
        (kernel.make_sphere, (3,), 36 * PI),
        (kernel.make_torus, (5, 1), 10 * PI**2),
    ],
)
@pytest.mark.parametrize("frame", [None, kernel.Frame((9, 8, 7), (1, 2, 3))])
def test_a_primitive_passes_freecads_deep_check_and_can_be_cut(make, sizes, volume, frame):
    solid = edgebench.to_freecad(make(*sizes, frame=frame))
    solid.check(True)
    assert solid.isValid() and solid.Volume == pytest.approx(volume)
    tool = Part.makeBox(50, 50, 50, solid.CenterOfMass + FreeCAD.Vector(0.1, -25, -25))
    halves = solid.cut(tool).Volume, solid.common(tool).Volume
    assert min(halves) > 0 and sum(halves) == pytest.approx(volume, rel=1e-3)


def test_every_kind_is_made_saved_and_recomputed(document, tmp_path):
    assert {kind for kind, _, _ in LENGTHS} == set(KINDS) - {"edge"}
    for kind, fields, _ in LENGTHS:
        edgebench.make_edge(kind, **fields)
    assert document.UndoNames == ["Make edge"] * len(LENGTHS)
    document = reopened(document, tmp_path)
    for obj in document.Objects:
        obj.touch()
    assert document.recompute() == len(LENGTHS)
    for obj, (kind, _, expected) in zip(document.Objects, LENGTHS, strict=True):
        assert obj.isValid() and obj.Shape.isValid()
        assert (obj.Kind, length(obj)) == (kind, pytest.approx(expected, rel=1e-5))


def test_a_changed_property_recomputes_and_a_bad_one_keeps_the_last_shape(document):
    obj = edgebench.make_edge("circle", radius=1)
    obj.Placement.Base = FreeCAD.Vector(0, 0, 7)
    obj.Radius, obj.Last, obj.UseLast = 2, PI, True
    document.recompute()
    assert (obj.Shape.Length, obj.Shape.BoundBox.ZMin) == pytest.approx((2 * PI, 7))
    obj.End, obj.UseEnd = FreeCAD.Vector(-2.5, 0, 0), True
    document.recompute()
    assert obj.getStatusString().startswith("The end vertex is 0.5 mm")
    assert obj.getStatusString().endswith("(BRepLib_DifferentsPointAndParameter)")
    assert obj.Shape.Length == pytest.approx(2 * PI)


def test_only_the_properties_of_its_kind_show_and_an_update_is_one_step(document):
    obj = edgebench.make_edge("circle", radius=1)
    assert edgebench.make_edge("bezier", poles=SQUARE[:2], update=obj) is obj
    assert (obj.getEditorMode("Radius"), obj.getEditorMode("Poles")) == (["Hidden"], [])
    assert (document.UndoNames, obj.Shape.Length) == (["Edit edge", "Make edge"], pytest.approx(1))
    document.undo()
    assert (obj.getEditorMode("Radius"), obj.getEditorMode("Poles")) == ([], ["Hidden"])
    assert obj.Shape.Length == pytest.approx(2 * PI)
    document.undo()
    document.redo()
    document.Edge.Radius = 2
    document.recompute()
    assert document.Edge.Shape.Length == pytest.approx(4 * PI)


def test_an_edge_and_a_face_are_followed_through_the_placements_above_them(document):
    part, _, link = add_assembly(document)
    on_edge = edgebench.make_edge("edge", edge=(document.Box, "Edge1"), last=25)
    on_face = edgebench.make_edge("circle", face=(link, "Face6"), center=(5, 5), radius=2)
    part.Placement.Base = FreeCAD.Vector(200, 0, 0)
    document.Box.Height = 20
    document.recompute()
    assert tuple(on_edge.Shape.Vertexes[1].Point) == pytest.approx((200, 10, 25))
    assert tuple(on_face.Shape.Edges[0].Curve.Location) == pytest.approx((5, 5, 70))
    document.removeObject(link.Name)
    on_face.touch()
    document.recompute()
    assert "face that this edge lies on is gone" in on_face.getStatusString()


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("spiral", {}, "no kind of edge; the kinds are points, line"),
        ("circle", {}, "a value is needed for 'radius'"),
        ("circle", {"radius": 1, "radios": 2}, "has no 'radios'"),
        ("circle", {"radius": math.nan}, "must be finite"),
        ("circle", {"radius": 1, "center": (1, 2)}, "3 finite numbers"),
        ("circle", {"radius": 1, "first": 0, "start": (3, 0, 0)}, "start vertex is 2 mm"),
        ("points", {"start": (1, 1, 1), "end": (1, 1, 1)}, "LineThroughIdenticPoints"),
        ("points", {"start": (0, 0, 0), "end": (1e-9, 0, 0)}, "makes it one point"),
        ("parabola", {"focal_length": 1, "first": 0}, "infinity.*Run from 0 to 10"),
        ("hyperbola", {"major_radius": 1, "minor_radius": 1, "first": 0, "last": 99}, "limit"),
        ("bezier", {"poles": SQUARE, "weights": [1, 2]}, "the 4 poles take 4 weights"),
        ("bspline", {"poles": SQUARE[:3]}, "Use degree 2"),
        ("bspline", {"poles": SQUARE, "degree": 2.5}, "whole number"),
        ("bspline", {"poles": SQUARE, "knots": [0, 1, 2]}, "there are 4 poles"),
        ("through", {"points": [SQUARE[0], *SQUARE]}, "points 1 and 2 are at one place"),
        ("edge", {"edge": "Edge1"}, r"expected \(object, 'Edge1'\)"),
    ],
)
def test_what_makes_no_edge_is_named_and_leaves_nothing(document, kind, fields, words):
    with pytest.raises(kernel.KernelError, match=words):
        edgebench.make_edge(kind, **fields)
    assert (document.Objects, document.UndoCount) == ([], 0)


def test_links_that_cannot_be_followed_are_refused(document):
    ball = document.addObject("Part::Sphere", "Ball")
    document.recompute()
    first = edgebench.make_edge("edge", edge=(ball, "Edge2"))
    second = edgebench.make_edge("edge", edge=first)
    for fields, words in (
        ({"edge": (ball, "Edge1")}, "degenerated"),
        ({"edge": (ball, "Edge9")}, "has no edge 'Edge9'; it has Edge1 to Edge3"),
        ({"edge": (ball, "Face1")}, "has no edge 'Face1'"),
        ({"edge": second, "update": first}, "depends on this edge"),
        ({"edge": first, "document": FreeCAD.newDocument("Other")}, "in another document"),
    ):
        with pytest.raises(kernel.KernelError, match=words):
            edgebench.make_edge("edge", **fields)


def test_edges_made_within_a_macros_own_step_join_it(document):
    document.openTransaction("Both")
    edgebench.make_edge("circle", radius=1)
    edgebench.make_edge("circle", radius=2)
    document.commitTransaction()
    assert document.UndoNames == ["Both"]


def test_an_edge_of_a_newer_format_keeps_its_shape(document):
    obj = edgebench.make_edge("circle", radius=1)
    obj.FormatVersion, obj.Radius = 2, 5
    document.recompute()
    assert "newer EdgeBench" in obj.getStatusString()
    assert obj.Shape.Length == pytest.approx(2 * PI)


def test_a_document_opens_with_its_shape_where_the_addon_is_absent(document, tmp_path):
    edgebench.make_edge("circle", radius=1)
    document.saveAs(str(tmp_path / "with.FCStd"))
    stored = b'module="edgebench.host.making" class="EdgeObject"'
    with (
        zipfile.ZipFile(tmp_path / "with.FCStd") as old,
        zipfile.ZipFile(tmp_path / "without.FCStd", "w") as new,
    ):
        assert stored in old.read("Document.xml") and b"kernel" not in old.read("Document.xml")
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'module="edgebench', b'module="absent'))
    opened = FreeCAD.openDocument(str(tmp_path / "without.FCStd"))
    opened.Edge.Proxy = None  # The addon is here after all, and has revived it.
    opened.Edge.touch()
    opened.recompute()
    assert opened.Edge.Shape.Length == pytest.approx(2 * PI)


def test_expressions_bind_fields_and_a_new_value_frees_only_its_own(document, tmp_path):
    document.addObject("Part::Box", "Box")
    bound = {"radius": "Box.Length / 2", "center.z": "Box.Height", "last": "80 deg + 10 deg"}
    edgebench.make_edge("circle", expressions=bound)
    document = reopened(document, tmp_path)
    document.UndoMode = 1
    obj, box = document.Edge, document.Box
    box.Length, box.Height = 8, 3
    document.recompute()
    assert (obj.Shape.Length, obj.Center.z) == pytest.approx((2 * PI, 3))
    edgebench.make_edge("circle", radius=1, last=obj.Last, update=obj)
    assert (obj.Shape.Length, obj.Center.z) == pytest.approx((PI / 2, 3))
    assert {place.lstrip(".") for place, _ in obj.ExpressionEngine} == {"Center.z", "Last"}
    document.undo()
    assert len(obj.ExpressionEngine) == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"expressions": {"radius": "Nothing.Length"}}, "cannot use the expression"),
        ({"expressions": {"radius": "Length"}}, "cannot use the expression"),
        ({"expressions": {"radius": "3 kg"}}, "unit that does not fit"),
        ({"expressions": {"radius": "Box.Label"}}, "not a number"),
        ({"expressions": {"center": "Box.Length"}}, "cannot be bound"),
        ({"expressions": {"degree.x": "1"}}, "cannot be bound"),
        ({"expressions": "Box.Length"}, "must be a dict"),
        ({"container": "Body"}, "a Body or a Part"),
    ],
)
def test_a_wrong_expression_or_container_is_named_and_leaves_nothing(document, options, words):
    box = document.addObject("Part::Box", "Box")
    with pytest.raises(kernel.KernelError, match=words):
        edgebench.make_edge("circle", radius=1, **options)
    assert document.Objects == [box]


def test_an_edge_in_a_body_follows_its_face_and_guides_a_pipe(document, tmp_path):
    part, body, link = add_assembly(document)
    top = body.Shape.Face6.Surface.parameter(body.Shape.Face6.CenterOfMass)
    ring = edgebench.make_edge("circle", face=(body, "Face6"), center=top, radius=2, container=body)
    rod = edgebench.make_edge("points", start=(5, 5, 15), end=(5, 5, 35), container=body)
    assert ring.Face == (document.Box, ["Face6"]) and body.Tip is document.Box
    pipe = body.newObject("PartDesign::AdditivePipe", "Pipe")
    pipe.Profile, pipe.Spine = ring, rod
    document.Box.Height = 15
    document.recompute()
    assert tuple(ring.Shape.Edges[0].Curve.Location) == pytest.approx((5, 5, 15))
    assert pipe.isValid() and body.Shape.Volume == pytest.approx(1500 + 4 * PI * 20)
    with pytest.raises(kernel.KernelError, match="outside Part"):
        edgebench.make_edge("edge", edge=(link, "Edge1"), container=part)
    with pytest.raises(kernel.KernelError, match="depends on this edge"):
        edgebench.make_edge("edge", edge=(pipe, "Edge1"), update=rod)
    document = reopened(document, tmp_path)
    document.Edge.Radius = 1
    document.recompute()
    assert document.Body.Shape.Volume == pytest.approx(1500 + PI * 20)
