"""Files that OCCT wrote are read as OCCT means them."""

import gc
import pickle
import struct

import numpy as np
import pytest
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
from OCP.BRepLib import BRepLib_ToolTriangulatedShape
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCone
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Pln
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Face

import kernel as k
from tests.support.brep_samples import assert_alike, random_shape
from tests.support.geometry_samples import (
    CURVE_KINDS,
    SURFACE_KINDS,
    finite,
    random_curve,
    random_surface,
)
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS, occt_model
from tests.support.occt_geometry import coordinates, occt_curve, occt_surface
from tests.support.occt_shapes import FORMS, occt_compound, occt_dumps, occt_loads, occt_parts

EDGE, FACE = k.ShapeType.EDGE, k.ShapeType.FACE
FRACTIONS = np.array([0.1, 0.45, 0.8])


def inside(span):
    first, last = finite(span)
    return first + FRACTIONS * (last - first)


def edge_file(curve, locations="0", location=0):
    return f"""CASCADE Topology V1, (c) Matra-Datavision
Locations {locations}
Curve2ds 0
Curves 1
{curve}
Polygon3D 0 PolygonOnTriangulations 0 Surfaces 0 Triangulations 0
TShapes 1
Ed 1e-07 1 1 0
1 1 0 0 1
0
0101000 *
+1 {location}
"""


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_models_have_occts_edges_in_occts_order(path):
    shape, theirs = k.read(path), occt_parts(occt_loads(path.read_bytes()), EDGE)
    assert len(shape.edges) == len(theirs)
    step = 1 + len(theirs) // 40
    for edge, other in zip(shape.edges[::step], theirs[::step], strict=True):
        assert edge.orientation == other.Orientation().value
        assert edge.tolerance == BRep_Tool.Tolerance_s(other)
        assert edge.degenerated == BRep_Tool.Degenerated_s(other)
        assert edge.range == BRep_Tool.Range_s(other)
        assert bool(edge.record.find_reference()) == BRep_Tool.IsGeometric_s(other)
        if not BRep_Tool.IsGeometric_s(other):
            continue
        t = sum(edge.range) / 2
        expected = coordinates(BRepAdaptor_Curve(other).Value(t))
        np.testing.assert_allclose(edge.as_curve().value(t), expected, rtol=1e-11, atol=1e-9)


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_every_kind_of_geometry_is_read_in_every_form(binary, version):
    rng, plane = np.random.default_rng(3), Geom_Plane(gp_Pln())
    curves = [random_curve(rng, kind, size) for size in (3, 2) for kind in CURVE_KINDS]
    surfaces = [random_surface(rng, kind) for kind in SURFACE_KINDS]
    parts = [
        BRepBuilderAPI_MakeEdge(occt_curve(c), *[plane] * (c.dimension == 2), *finite(c.domain))
        for c in curves
    ]
    faces = [TopoDS_Face() for _ in surfaces]
    for face, surface in zip(faces, surfaces, strict=True):
        BRep_Builder().MakeFace(face, occt_surface(surface), 1e-7)
    whole = occt_compound([part.Shape() for part in parts] + faces)
    shape = k.loads(occt_dumps(whole, binary, version))
    for edge, curve in zip(shape.edges, curves, strict=True):
        found, t = edge.representations[0][0], inside(curve.domain)
        assert found.kind == curve.untrimmed.kind
        np.testing.assert_allclose(found.value(t), curve.value(t), atol=1e-11)
    for face, surface in zip(shape.faces, surfaces, strict=True):
        at = [inside(span) for span in surface.domain]
        assert face.surface.kind == surface.kind
        np.testing.assert_allclose(face.surface.value(*at), surface.value(*at), atol=1e-11)


@pytest.mark.parametrize("name", ["Pump_Nut.brep", "face2.brep", "fuse.brep"])
def test_occts_output_is_read_alike_in_every_form(name):
    theirs = occt_loads(occt_model(name).read_bytes())
    first, *others = (k.loads(occt_dumps(theirs, *form)) for form in FORMS)
    for other in others:
        assert_alike(first, other, without=["uv_ends"], tolerance=1e-13)


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_meshes_are_occts(binary, version):
    cone = BRepPrimAPI_MakeCone(2, 1, 3).Shape()
    BRepMesh_IncrementalMesh(cone, 0.1)
    face = occt_parts(cone, FACE)[0]
    theirs = BRep_Tool.Triangulation_s(face, TopLoc_Location())
    BRepLib_ToolTriangulatedShape.ComputeNormals_s(face, theirs)
    mesh = k.loads(occt_dumps(cone, binary, version)).faces[0].triangulation
    nodes = range(1, theirs.NbNodes() + 1)
    np.testing.assert_allclose(mesh.points, [theirs.Node(n).Coord() for n in nodes], atol=1e-13)
    np.testing.assert_allclose(mesh.uv, [theirs.UVNode(n).Coord() for n in nodes], atol=1e-13)
    assert (mesh.triangles + 1).tolist() == [list(t.Get()) for t in theirs.InternalTriangles()]
    assert mesh.deflection == pytest.approx(theirs.Deflection())
    if version == 3 + binary:
        np.testing.assert_allclose(
            mesh.normals, [theirs.Normal(n).Coord() for n in nodes], atol=1e-6
        )
    else:
        assert mesh.normals is None


@pytest.mark.parametrize(("binary", "version"), [(False, 2), (True, 2), (True, 3)])
def test_the_ends_of_pcurves_are_kept_where_a_version_has_them(binary, version):
    face = BRepBuilderAPI_MakeFace(occt_surface(k.Cylinder(k.Frame(), 1)), 0, 1, 2, 3, 1e-7).Shape()
    edge = k.loads(occt_dumps(face, binary, version)).edges[0]
    assert edge.representations[1].uv_ends == (0, 2, 0, 3)


def test_the_first_factor_of_a_location_is_applied_first():
    move, turn = "1  1 0 0 5  0 1 0 0  0 0 1 0", "1  0 -1 0 0  1 0 0 0  0 0 1 0"
    text = edge_file("1 0 0 0 1 0 0", f"4 {move} {turn} 2 1 2 2 1 0 2 3 -1 2 2 0", 4)
    expected = coordinates(
        BRepAdaptor_Curve(occt_parts(occt_loads(text.encode()), EDGE)[0]).Value(1)
    )
    np.testing.assert_allclose(k.loads(text).curve.value(1), expected, atol=1e-14)
    assert k.loads(text.replace("+1 4", "+1 3")).curve.value(1).tolist() == [0, 11, 0]


def test_an_offset_of_an_offset_is_one_as_in_occt():
    text = edge_file("9 0.5 0 1 1 8 0 2 9 -0.2 0 0 1 2 0 0 0 0 0 1 1 0 0 0 1 0 3")
    expected = BRepAdaptor_Curve(occt_parts(occt_loads(text.encode()), EDGE)[0]).Value(0.5)
    np.testing.assert_allclose(k.loads(text).curve.value(0.5), coordinates(expected), atol=1e-14)


@pytest.mark.parametrize("end", [f"{2e100:.15f}", "2e+100", "1.79769313486232e+308", "inf"])
def test_an_infinite_edge_is_read_however_it_is_spelled(end):
    edge = k.loads(edge_file("1 0 0 0 1 0 0").replace("1 1 0 0 1\n", f"1 1 0 -{end} {end}\n"))
    assert edge.range == (-k.INFINITE, k.INFINITE)


def test_a_representation_of_a_null_curve_is_left_out():
    text = edge_file("1 0 0 0 1 0 0").replace(
        "1 1 0 0 1\n", "1 1 0 0 1\n2 0 0 0 0 1\n4 C0 0 0 0 0\n"
    )
    assert len(k.loads(text).representations) == 1


def test_a_face_may_be_a_triangulation_alone():
    text = edge_file("1 0 0 0 1 0 0").partition(" Triangulations")[0]
    face = k.loads(
        f"{text} Triangulations 1 3 1 0 0 0 0 0 1 0 0 0 1 0 1 2 3 TShapes 1 Fa 2 1 0101000 * +1 0"
    )
    assert face.surface is None
    assert face.triangulation.triangles.tolist() == [[0, 1, 2]]


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_a_vertex_on_a_surface_has_the_u_and_v_that_occt_had(binary, version):
    shape = random_shape(1)
    again = k.loads(occt_dumps(occt_loads(k.dumps(shape)), binary, version))
    found, expected = (item.vertices[0].record.representations[2] for item in (again, shape))
    assert (found.u, found.v) == pytest.approx((expected.u, expected.v))


def test_early_binary_files_have_a_vertexs_parameter_before_its_kind():
    shape = random_shape(1)
    (t, *_), (s, *_), (u, v, *_) = shape.vertices[0].record.representations
    head, title, tail = k.dumps(shape, True, 1).partition(b"TShapes")
    for late, early in (
        (struct.pack("<Bd", 1, t), struct.pack("<dB", t, 1)),
        (struct.pack("<Bd", 2, s), struct.pack("<dB", s, 2)),
        (struct.pack("<Bdd", 3, v, u), struct.pack("<dBd", u, 3, v)),
    ):
        assert late in tail
        tail = tail.replace(late, early, 1)
    assert_alike(k.loads(head + title + tail), shape, without=["normals"])


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_a_null_shape_is_none_in_memory_and_an_error_in_a_file(binary, version, tmp_path):
    path = tmp_path / "null.brep"
    path.write_bytes(occt_dumps(TopoDS_Face(), binary, version))
    assert k.loads(path.read_bytes()) is None
    with pytest.raises(k.ReadError, match=r"null\.brep: the file holds a null shape"):
        k.read(path)


@pytest.mark.parametrize("binary", [False, True])
def test_a_shape_with_unparsed_meshes_can_be_sent_to_another_process(binary):
    data = k.dumps(random_shape(2), binary)
    assert k.dumps(pickle.loads(pickle.dumps(k.loads(data))), binary) == data


@pytest.mark.parametrize("binary", [False, True])
def test_reading_leaves_nothing_for_the_cycle_collector(binary):
    data = k.dumps(k.read(occt_model("hammer.brep")), binary)
    gc.collect()
    gc.disable()
    try:
        k.loads(data)
        assert gc.collect() == 0
    finally:
        gc.enable()
