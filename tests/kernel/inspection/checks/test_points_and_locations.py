"""Vertices, meshes and locations: each is an error just where OCCT rejects it."""

import numpy as np
import pytest

import kernel as k
from kernel.topology.meshes import Mesh, MeshPolygon, Triangulation
from kernel.topology.representations import MeshPolygonRepresentation, PointOnPcurve, PointOnSurface
from tests.support.occt_validity import is_valid

HERE = k.Location()


def judged(shape):
    report = k.inspect(shape)
    assert report.ok == is_valid(shape)
    return [finding.code for finding in report.findings]


def test_a_vertex_off_three_edges_is_one_finding():
    box = k.make_box(1, 2, 3)
    box.vertices[0].record.point = tuple((box.vertices[0].point + 0.01).tolist())
    assert judged(box) == ["vertex-off-curve"]


def test_a_vertex_gets_no_allowance_for_rounding():
    edge = k.make_edge(start=(0, 0, 0), end=(10, 0, 0))
    edge.end.record.point, edge.end.record.tolerance = (10.0, 1.0000000001e-4, 0.0), 1e-4
    assert judged(edge) == ["vertex-off-curve"]
    assert "1.0000000001 times" in k.inspect(edge).errors[0].message
    assert judged(k.repair(edge).shape) == []


@pytest.mark.parametrize(("off", "codes"), [(0, []), (0.1, ["vertex-off-surface"])])
def test_a_point_stored_on_a_surface(off, codes):
    can = k.make_cylinder(5, 10)
    stored = PointOnSurface(off, 10.0, can.faces[0].record.surface, HERE)
    can.edges[0].start.record.representations = (stored,)
    assert judged(can) == codes


@pytest.mark.parametrize(("off", "codes"), [(0, []), (0.1, ["vertex-parameter-off-pcurve"])])
def test_a_point_stored_on_a_pcurve(off, codes):
    can = k.make_cylinder(5, 10)
    item = can.edges[0].stored_pcurve(can.faces[0])
    can.edges[0].start.record.representations = (PointOnPcurve(item.first + off, *item[:3]),)
    assert judged(can) == codes


def meshed(lift, parameters, nodes=(0, 1)):
    corners = [(0, 0, 0), (4, 0, 0), (0, 3, 0)]
    edges = [k.make_edge(start=corners[n], end=corners[(n + 1) % 3]) for n in range(3)]
    face = k.make_face(k.make_wire(edges))
    mesh = Mesh(Triangulation(np.add(corners, (0.0, 0.0, lift)), np.array([[0, 1, 2]])))
    polygon = Mesh(MeshPolygon(np.array(nodes), parameters, 0.01))
    face.record.triangulation = mesh
    face.edges[0].record.representations += (MeshPolygonRepresentation(polygon, mesh, HERE),)
    return face


@pytest.mark.parametrize("parameters", [np.array([0.0, 4.0]), None])
def test_a_mesh_may_be_off_by_its_deflection_and_no_more(parameters):
    assert judged(meshed(0.009, parameters)) == []
    assert judged(meshed(0.011, parameters)) == ["mesh-off-edge"]


def test_a_damaged_mesh_is_a_finding():
    assert [f.code for f in k.inspect(meshed(0, None, (0, 7))).findings] == ["mesh-damaged"]


@pytest.mark.parametrize("factor", [0.1, 25.4])
def test_a_scale_is_an_error_only_where_occt_loses_the_pcurves(factor):
    scaling = k.Transform.scaling((0, 0, 0), factor)
    assert judged(k.make_cylinder(1, 2).moved(scaling)) == ["scaled-location-breaks-faces"]
    assert judged(k.make_box(1, 2, 3).moved(scaling)) == ["scaled-location"]
    assert judged(k.make_sphere(2).moved(scaling)) == ["scaled-location"]


def test_a_mirror_is_legal():
    mirror = k.Transform.mirror((0, 0, 0), (1, 0, 0))
    assert judged(k.Compound([k.make_cylinder(1, 2).moved(mirror)])) == ["mirrored-location"]
