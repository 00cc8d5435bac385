"""Conversion to B-splines, refinement, splitting and joining leave every point where it was."""

import math

import numpy as np
import pytest
from OCP.GeomConvert import (
    GeomConvert_BSplineCurveKnotSplitting,
    GeomConvert_BSplineCurveToBezierCurve,
)

import kernel as k
from tests.support.geometry_samples import (
    CURVE_KINDS,
    SURFACE_KINDS,
    random_curve,
    random_surface,
)
from tests.support.model_samples import MODELS, some_edges, some_faces
from tests.support.occt_geometry import coordinates, occt_curve, occt_surface
from tests.support.parameter_grids import bounded, spread

SPLINES = [kind for kind in CURVE_KINDS if "bezier" in kind or "bspline" in kind or "25" in kind]
SPLINE_SURFACES = ["bezier", "bspline", "rational bspline", "periodic bspline"]


def gap(one, other, count=40):
    """The greatest distance between points of the same parameters."""
    at = spread(other, count)
    return np.linalg.norm(one.value(*at) - other.value(*at), axis=-1).max()


def distance(one, other, count=9):
    """The greatest distance from points of each to the other."""
    pairs = ((one, other), (other, one))
    return max(k.project_points(a.value(*spread(a, count)), b).distances.max() for a, b in pairs)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("kind", CURVE_KINDS)
def test_a_curve_becomes_a_spline_of_the_same_points_and_domain(kind, dimension):
    curve = bounded(random_curve(np.random.default_rng(1), kind, dimension))
    spline = k.to_bspline(curve)
    assert isinstance(spline, k.BSplineCurve)
    assert spline.domain == pytest.approx(curve.domain)
    assert spline.value(spline.domain) == pytest.approx(curve.value(curve.domain), abs=1e-9)
    assert distance(spline, curve, 40) <= (1e-7 if kind == "offset" else 1e-9)


@pytest.mark.parametrize("kind", [kind for kind in SURFACE_KINDS if kind != "degree 25"])
def test_a_surface_becomes_a_spline_of_the_same_points_and_domain(kind):
    surface = bounded(random_surface(np.random.default_rng(2), kind))
    spline = k.to_bspline(surface, 1e-4)
    assert np.array(spline.domain) == pytest.approx(np.array(surface.domain))
    if kind in ("offset", "offset revolution"):
        assert gap(spline, surface, 61) <= 1e-4
    else:
        assert distance(spline, surface) <= 1e-9
    corner = np.array(surface.domain) @ [0.0, 1.0]
    assert spline.value(*corner) == pytest.approx(surface.value(*corner), abs=1e-4)


def test_whole_round_shapes_are_periodic_and_read_alike_in_occt():
    torus = k.to_bspline(k.Torus(k.Frame(), 5, 2))
    assert torus.periodic == (True, True)
    assert k.to_bspline(k.Sphere(k.Frame(), 1)).periodic == (True, False)
    x, y, z = coordinates(occt_surface(torus).Value(0.7, 4.1))
    assert math.hypot(math.hypot(x, y) - 5, z) == pytest.approx(2, abs=1e-13)


@pytest.mark.parametrize("ends", [(-2.0, 1.0), (5.0, 9.0), (20.0, 20.5), (1.0, 1 + 2 * math.pi)])
def test_a_part_of_a_periodic_spline_may_lie_in_any_period(ends):
    ring = k.to_bspline(k.Ellipse(k.Frame(), 3, 1))
    part = k.TrimmedCurve(ring, *ends)
    assert gap(k.to_bspline(part), part) <= 1e-13


def test_a_helix_is_followed_within_the_tolerance_at_its_own_parameters():
    helix = k.CurveOnSurface(
        k.TrimmedCurve(k.Line((0, 0), (1, 0.1)), 0, 40), k.Cylinder(k.Frame(), 10)
    )
    assert gap(k.to_bspline(helix, 1e-6), helix, 5001) <= 1e-6


def test_what_has_no_spline_is_refused():
    with pytest.raises(k.GeometryError, match="unbounded: trim it"):
        k.to_bspline(k.Cylinder(k.Frame(), 1))
    corner = k.BSplineCurve([(0, 0), (1, 0), (1, 1)], [0, 1, 2], [2, 1, 2], 1)
    with pytest.raises(k.GeometryError, match="jumps or folds"):
        k.to_bspline(k.OffsetCurve(corner, 0.2))


@pytest.mark.parametrize("kind", SPLINES)
def test_knots_are_inserted_without_moving_the_curve(kind):
    curve = random_curve(np.random.default_rng(3), kind)
    new = np.array(curve.domain) @ [[0.7, 0.35], [0.3, 0.65]]
    finer = k.insert_knots(curve, new, multiplicity=2)
    assert gap(finer, curve) <= 1e-12
    assert finer.multiplicities[np.isin(finer.knots, new)].tolist() == [2, 2]
    assert finer.periodic == curve.periodic


@pytest.mark.parametrize("kind", SPLINES)
def test_the_degree_is_raised_without_moving_the_curve(kind):
    curve = random_curve(np.random.default_rng(4), kind)
    raised = k.raise_degree(curve, 25)
    assert raised.degree == 25
    assert gap(raised, curve) <= 1e-12


@pytest.mark.parametrize("kind", ["bspline", "rational bspline"])
def test_refined_poles_are_those_of_occt(kind):
    curve = random_curve(np.random.default_rng(5), kind)
    t, theirs = sum(curve.domain) / 2, occt_curve(curve)
    theirs.InsertKnot(t, 2)
    theirs.IncreaseDegree(curve.degree + 2)
    ours = k.raise_degree(k.insert_knots(curve, t, 2), curve.degree + 2)
    expected = [coordinates(theirs.Pole(i + 1)) for i in range(theirs.NbPoles())]
    assert ours.poles == pytest.approx(np.array(expected), abs=1e-10)


@pytest.mark.parametrize("kind", SPLINE_SURFACES)
def test_a_surface_is_refined_in_either_direction(kind):
    surface = random_surface(np.random.default_rng(6), kind)
    finer = k.raise_degree(k.insert_knots(surface, sum(surface.domain[1]) / 2, direction=1), (6, 7))
    assert finer.degrees == (6, 7)
    assert [len(own) for own in finer.knots] == [len(surface.knots[0]), len(surface.knots[1]) + 1]
    assert gap(finer, surface) <= 1e-12


def test_refinement_refuses_what_it_cannot_do():
    curve = k.BezierCurve([(0, 0), (1, 1), (2, 0)])
    with pytest.raises(k.GeometryError, match="outside the domain"):
        k.insert_knots(curve, 1.5)
    with pytest.raises(k.GeometryError, match="cannot be raised to 1"):
        k.raise_degree(curve, 1)
    with pytest.raises(k.GeometryError, match="one of C0, G1"):
        k.split_at_continuity(curve, "C7")


@pytest.mark.parametrize("order", [0, 1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_a_curve_splits_where_occt_splits_it(seed, order):
    curve = random_curve(np.random.default_rng(seed), "bspline")
    theirs = GeomConvert_BSplineCurveKnotSplitting(occt_curve(curve), order)
    expected = curve.knots[[theirs.SplitValue(i + 1) - 1 for i in range(theirs.NbSplits())]]
    assert k.split_parameters(curve, f"C{order}").tolist() == expected.tolist()
    parts = k.split_at_continuity(curve, f"C{order}")
    assert [part.domain[0] for part in parts] == expected[:-1].tolist()
    assert max(gap(curve, part) for part in parts) <= 1e-12
    assert min(map(k.smoothness, parts)) >= k.Continuity[f"C{order}"]


def test_splitting_goes_by_measured_smoothness():
    arch = k.insert_knots(k.BezierCurve([(0, 0), (1, 1), (2, 0)]), 0.5, 2)
    assert len(k.split_at_continuity(arch, "CN")) == 1
    uneven = k.BSplineCurve([(0, 0), (1, 0), (3, 0), (3, 1)], [0, 1, 2, 3], [2, 1, 1, 2], 1)
    assert k.split_parameters(uneven, "G2").tolist() == [0, 2, 3]
    assert k.split_parameters(uneven, "C1").tolist() == [0, 1, 2, 3]


def test_a_surface_splits_into_a_grid():
    net = np.random.default_rng(0).normal(size=(5, 4, 3))
    surface = k.BSplineSurface(net, [(0, 1, 2), (0, 1, 3)], [(3, 2, 3), (3, 1, 3)], (2, 2))
    assert np.shape(k.split_at_continuity(surface, "C1")) == (2, 1)
    grid = k.split_at_continuity(surface, "C2")
    assert grid[1][1].domain == ((1, 2), (1, 3))
    assert max(gap(surface, patch) for strip in grid for patch in strip) <= 1e-13


@pytest.mark.parametrize("kind", ["bspline", "rational bspline", "periodic bspline"])
def test_bezier_pieces_are_those_of_occt(kind):
    curve = random_curve(np.random.default_rng(7), kind)
    theirs = GeomConvert_BSplineCurveToBezierCurve(occt_curve(curve))
    pieces = k.to_beziers(curve)
    assert len(pieces) == theirs.NbArcs()
    for number, piece in enumerate(pieces, start=1):
        assert isinstance(piece, k.BezierCurve)
        assert piece.value(0.3) == pytest.approx(coordinates(theirs.Arc(number).Value(0.3)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["bspline", "rational bspline", "unclamped bspline"])
def test_joining_bezier_pieces_gives_the_curve_back(kind, seed):
    curve = random_curve(np.random.default_rng(seed), kind)
    joined = k.join_curves(k.to_beziers(curve))
    assert distance(joined, curve, 30) <= 1e-9
    assert len(joined.poles) == len(curve.poles)


def test_curves_of_any_kind_and_direction_are_joined():
    line = k.TrimmedCurve(k.Line((2, 0), (0, -1)), 0, 5)
    arc = k.TrimmedCurve(k.Circle(k.Frame((0, 0)), 2), 0, 2)
    tail = k.BezierCurve([(9, 9), (5, 5), (4, 7), arc.value(2)])
    joined = k.join_curves([line, arc, tail])
    assert joined.value([0, 1]) == pytest.approx(np.array([(2, -5), (9, 9)]))
    assert k.arc_length(joined) == pytest.approx(5 + 4 + k.arc_length(tail), rel=1e-12)
    assert len(k.split_at_continuity(joined, "C1")) == 2
    with pytest.raises(k.GeometryError, match=r"index 0 and 1 are 3\.37 mm apart"):
        k.join_curves([line, tail])


@pytest.mark.parametrize("kind", [*SPLINE_SURFACES, "sphere"])
def test_joining_patches_gives_the_surface_back(kind):
    surface = k.to_bspline(random_surface(np.random.default_rng(8), kind))
    patches = k.to_beziers(surface)
    assert np.shape(patches) == tuple(len(knots) - 1 for knots in surface.knots)
    joined = k.join_patches(patches)
    assert distance(joined, surface) <= 1e-9
    if not any(surface.periodic):
        assert joined.poles.shape == surface.poles.shape


@pytest.mark.parametrize("model", MODELS)
def test_edges_and_faces_of_real_models_convert(model):
    for edge in some_edges(model, 6):
        assert distance(k.to_bspline(edge), edge.as_curve()) <= 1e-7
    for face in some_faces(model, 3):
        spline, surface = k.to_bspline(face), face.as_surface()
        assert k.project_points(spline.value(*spread(spline, 4)), surface).distances.max() <= 1e-7
