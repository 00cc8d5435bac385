"""Geometry that BREP has no record for is written exactly, or refused."""

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface

import kernel as k
from kernel.geometry.curves.plane_projection import project_to_plane
from kernel.topology.records import EdgeRecord
from kernel.topology.representations import CurveRepresentation, PcurveRepresentation
from tests.support.occt_geometry import coordinates
from tests.support.occt_shapes import occt_loads, occt_parts

SCALE = k.Transform.scaling((1, 2, 3), 2.5) @ k.Transform.rotation((0, 1, 0), 0.4, (1, 1, 0))
MIRROR = k.Transform.mirror((0, 0, 1), (1, 2, 0))
FLAT_SCALE = k.Transform.scaling((1, 2), 3)
LINE, PLANE = k.Line((1, 0, 0), (0, 1, 1)), k.Plane(k.Frame())
TILTED = k.Frame((1, 2, 3), (0, 1, 2), (1, 1, 0))
CIRCLE, ARCH = k.Circle(k.Frame(), 2), k.BezierCurve([(0, 0, 0), (1, 2, 1), (3, 0, 0)])
T = np.linspace(-0.2, 1.3, 5)

CURVES = {
    "scaled line": k.PlacedCurve(LINE, SCALE),
    "scaled twice": k.PlacedCurve(k.PlacedCurve(LINE, SCALE), SCALE @ MIRROR),
    "moved circle": k.PlacedCurve(CIRCLE, MIRROR),
    "trimmed scaled parabola": k.TrimmedCurve(k.PlacedCurve(k.Parabola(TILTED, 1), SCALE), -1, 2),
    "offset scaled line": k.OffsetCurve(k.PlacedCurve(LINE, SCALE @ MIRROR), 0.5, (1, 0, 0)),
    "trim past the end": k.TrimmedCurve(ARCH, -0.2, 1.3, extend=True),
    "trim past the period": k.TrimmedCurve(CIRCLE, -1, 9, extend=True),
    "offset of an offset": k.OffsetCurve(k.OffsetCurve(CIRCLE, 0.5, (0, 0, 1)), 0.2, (0, 0, -1)),
    "2D scaled line": k.PlacedCurve(k.Line((1, 0), (1, 1)), FLAT_SCALE),
    "2D scaled circle": k.PlacedCurve(k.Circle(k.Frame((0, 0)), 1), FLAT_SCALE),
    "2D offset scaled line": k.OffsetCurve(k.PlacedCurve(k.Line((1, 0), (1, 1)), FLAT_SCALE), 1),
    "projected line": project_to_plane(LINE, PLANE),
    "projected parabola": project_to_plane(k.Parabola(TILTED, 1), PLANE),
    "projected scaled line": project_to_plane(k.PlacedCurve(LINE, SCALE), PLANE),
}
SURFACES = {
    "scaled plane": k.PlacedSurface(PLANE, SCALE),
    "mirrored cone": k.PlacedSurface(k.Cone(TILTED, 2, 0.3), MIRROR),
    "offset scaled cylinder": k.OffsetSurface(
        k.PlacedSurface(k.Cylinder(TILTED, 2), SCALE @ MIRROR), 1
    ),
    "trimmed scaled plane": k.TrimmedSurface(k.PlacedSurface(PLANE, SCALE), (-1, 2), (-1, 2)),
    "turned scaled line": k.RevolutionSurface(
        k.PlacedCurve(LINE, SCALE @ MIRROR), (0, 1, 0), (0, 0, 1)
    ),
    "extruded scaled line": k.ExtrusionSurface(
        k.TrimmedCurve(k.PlacedCurve(LINE, SCALE), -1, 2), (1, 0, 0)
    ),
    "trim past the period": k.TrimmedSurface(k.Cylinder(TILTED, 2), (-1, 9), (-1, 2), extend=True),
    "offset of an offset": k.OffsetSurface(k.OffsetSurface(k.Torus(TILTED, 5, 1), 0.2), 0.3),
}


def edge_of(*curves, surface=PLANE, span=(T[0], T[-1])):
    held = [
        CurveRepresentation(curve, k.Location(), *span)
        if curve.dimension == 3
        else PcurveRepresentation(curve, surface, k.Location(), *span)
        for curve in curves
    ]
    return k.Shape.of(EdgeRecord((), 1e-7, tuple(held)))


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_keeps_its_points_at_its_parameters(name):
    edge = edge_of(CURVES[name])
    data, expected = k.dumps(edge), edge.as_curve().value(T)
    theirs = BRepAdaptor_Curve(occt_parts(occt_loads(data), k.ShapeType.EDGE)[0])
    np.testing.assert_allclose(k.loads(data).as_curve().value(T), expected, atol=1e-12)
    np.testing.assert_allclose([coordinates(theirs.Value(t)) for t in T], expected, atol=1e-12)


@pytest.mark.parametrize("name", SURFACES)
def test_a_surface_keeps_its_points_and_its_pcurves(name):
    surface = SURFACES[name]
    data = k.dumps(k.Face(surface, k.Wire([edge_of(k.Line((0, 0), (1, 1)), surface=surface)])))
    face, expected = k.loads(data), surface.value(T, T[::-1])
    theirs = BRepAdaptor_Surface(occt_parts(occt_loads(data), k.ShapeType.FACE)[0], False)
    points = [coordinates(theirs.Value(u, v)) for u, v in zip(T, T[::-1], strict=True)]
    np.testing.assert_allclose(face.surface.value(T, T[::-1]), expected, atol=1e-12)
    np.testing.assert_allclose(points, expected, atol=1e-12)
    assert face.edges[0].stored_pcurve(face)


def test_the_projection_of_an_edges_own_curve_on_a_plane_is_left_to_the_reader():
    circle = k.Circle(TILTED, 2)
    pcurve = project_to_plane(circle, PLANE)
    face = k.loads(k.dumps(k.Face(PLANE, k.Wire([edge_of(circle, pcurve)]))))
    np.testing.assert_allclose(face.edges[0].pcurve(face).value(T), pcurve.value(T), atol=1e-14)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (edge_of(k.CurveOnSurface(k.Line((0, 0), (1, 1)), PLANE)), "for a curve on surface"),
        (edge_of(CIRCLE, project_to_plane(k.Circle(TILTED, 2), PLANE)), "for a projected circle"),
        (edge_of(CURVES["2D scaled line"], span=(0, k.INFINITE)), "for an unbounded, scaled line"),
        (edge_of(k.OffsetCurve(k.OffsetCurve(ARCH, 1, (0, 0, 1)), 1, (1, 0, 0))), "of an offset"),
        (k.Face(SURFACES["trim past the period"]), "it has no wires"),
    ],
)
def test_what_has_no_exact_form_is_refused_by_name(shape, message):
    with pytest.raises(
        k.WriteError, match=f"{type(shape).__name__}1 cannot be written: .*{message}"
    ):
        k.dumps(k.Compound([shape]))
