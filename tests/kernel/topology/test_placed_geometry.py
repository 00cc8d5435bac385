"""What vertices, edges and faces give of their geometry, in world coordinates."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS

import kernel as k
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS
from tests.support.occt_measures import SIMILARITIES, both
from tests.support.occt_shapes import occt_parts

T = k.ShapeType


def paired(shape, occt, kind, most):
    pairs = list(zip(shape.map(kind), occt_parts(occt, kind), strict=True))
    return pairs[:: len(pairs) // most + 1]


def assert_at(ours, theirs):
    assert_allclose(ours, theirs.Coord(), rtol=1e-10, atol=1e-9)


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_edges_are_where_occt_has_them(path):
    for edge, theirs in paired(*both(path), T.EDGE, 30):
        assert edge.range == BRep_Tool.Range_s(theirs)
        assert (edge.tolerance, edge.degenerated) == (
            BRep_Tool.Tolerance_s(theirs),
            BRep_Tool.Degenerated_s(theirs),
        )
        assert_at(edge.start.point, BRep_Tool.Pnt_s(TopExp.FirstVertex_s(theirs)))
        assert_at(edge.end.point, BRep_Tool.Pnt_s(TopExp.LastVertex_s(theirs)))
        if edge.curve:
            t = np.dot(edge.range, (0.7, 0.3))
            assert_at(edge.curve.value(t), BRepAdaptor_Curve(theirs).Value(t))


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_pcurves_seams_and_surfaces_are_occts(path):
    for face, their_face in paired(*both(path), T.FACE, 12):
        explorer, uses = (
            TopExp_Explorer(their_face, TopAbs_ShapeEnum.TopAbs_EDGE),
            list(face.explore(T.EDGE)),
        )
        surface = BRepAdaptor_Surface(their_face, False)
        for use in uses[:12]:
            theirs = TopoDS.Edge(explorer.Current())
            twice = sum(use.is_same(other) for other in uses) > 1
            assert use.is_seam(face) == (twice and BRep_Tool.IsClosed_s(theirs, their_face))
            if pcurve := use.pcurve(face):
                t = np.dot(use.pcurve_range(face), (0.7, 0.3))
                assert_at(pcurve.value(t), BRepAdaptor_Curve2d(theirs, their_face).Value(t))
                assert_at(face.surface.value(*pcurve.value(t)), surface.Value(*pcurve.value(t)))
            else:
                assert use.curve is None
            explorer.Next()


@pytest.mark.parametrize("move", SIMILARITIES.values(), ids=SIMILARITIES)
def test_curves_pcurves_and_surfaces_still_agree_under_any_location(move):
    solids = [k.make_box(1, 2, 3), k.make_cone(2, 0, 3), k.make_sphere(1), k.make_torus(3, 1)]
    plain = k.Compound(solids)
    for before, face in zip(plain.faces, plain.moved(move).faces, strict=True):
        for old, use in zip(before.explore(T.EDGE), face.explore(T.EDGE), strict=True):
            t = np.linspace(*use.range, 5)
            points = move.apply(old.as_curve().value(t))
            assert_allclose(use.as_curve().value(t), points, atol=1e-12)
            assert_allclose(face.surface.value(*use.pcurve(face).value(t).T), points, atol=1e-12)
            assert_allclose([use.start.point, use.end.point], points[[0, -1]], atol=1e-12)
            assert use.is_seam(face) == old.is_seam(before)


def test_a_seam_gives_the_pcurve_of_its_side():
    face = k.make_cylinder(1, 2).faces[0]
    for turned in (face, face.reversed()):
        seams = [use for use in turned.explore(T.EDGE) if use.is_seam(turned)]
        assert sorted(use.pcurve(turned).value(0)[0] for use in seams) == [0, 2 * np.pi]
    for use, back in zip(face.explore(T.EDGE), face.reversed().explore(T.EDGE), strict=True):
        assert use.pcurve(face) is back.pcurve(face.reversed())
