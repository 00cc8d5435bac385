"""Orientations, locations and the three tests of identity, beside OCCT's."""

from itertools import combinations, product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.gp import gp_Trsf
from OCP.TopAbs import TopAbs, TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location

import kernel as k

TURN = k.Transform.rotation((1, 2, 3), 0.7, (1, -2, 0.5))
STEP = k.Transform.translation((1, 0, 2))


def in_both(transform):
    theirs = gp_Trsf()
    theirs.SetValues(*transform.entries)
    return k.Location(transform), TopLoc_Location(theirs)


@pytest.mark.parametrize(("outer", "inner"), list(product(k.Orientation, repeat=2)))
def test_orientations_compose_as_occts_do(outer, inner):
    theirs, within = (getattr(TopAbs_Orientation, f"TopAbs_{way.name}") for way in (outer, inner))
    assert outer.compose(inner) == TopAbs.Compose_s(theirs, within).value
    assert outer.reversed() == TopAbs.Reverse_s(theirs).value
    assert outer.complemented() == TopAbs.Complement_s(theirs).value
    child = k.Compound([k.Vertex((0, 0, 0)).oriented(inner)]).oriented(outer).children[0]
    assert child.orientation is outer.compose(inner)


def test_chains_are_equal_and_cancel_where_occts_do():
    rng, chains = np.random.default_rng(0), []
    steps = [in_both(transform) for transform in (TURN, STEP, k.Transform(STEP.matrix))]
    for _ in range(80):
        ours, theirs = k.Location(), TopLoc_Location()
        for which, power in rng.integers((0, -2), (3, 3), (rng.integers(4), 2)).tolist():
            ours = ours @ steps[which][0] ** power
            theirs = theirs.Multiplied(steps[which][1].Powered(power))
        matrix = [[theirs.Transformation().Value(i, j) for j in (1, 2, 3, 4)] for i in (1, 2, 3)]
        assert_allclose(ours.transform.matrix, matrix, atol=1e-12)
        assert ours.is_identity == theirs.IsIdentity()
        assert (ours @ ours.inverted()).is_identity
        chains.append((ours, theirs))
    answers = [(a == b, x.IsEqual(y)) for (a, x), (b, y) in combinations(chains, 2)]
    assert set(answers) == {(False, False), (True, True)}
    assert all(b @ a.relative_to(b) == a for (a, _), (b, _) in combinations(chains, 2))


def test_partner_same_and_equal_agree_with_occt():
    places = [(k.Location(), TopLoc_Location()), in_both(STEP), in_both(k.Transform(STEP.matrix))]
    shapes = [
        (
            ours.moved(place).oriented(way),
            theirs.Moved(spot).Oriented(TopAbs_Orientation(way.value)),
        )
        for ours, theirs in [
            (k.make_box(1, 1, 1), BRepPrimAPI_MakeBox(1, 1, 1).Shape()) for _ in "ab"
        ]
        for (place, spot), way in product(places, k.Orientation)
    ]
    for (a, x), (b, y) in product(shapes, repeat=2):
        found = a.is_partner(b), a.is_same(b), a.is_equal(b), a == b
        assert found == (x.IsPartner(y), x.IsSame(y), x.IsEqual(y), x.IsEqual(y))
    assert len({shape for shape, _ in shapes * 2}) == len(shapes)


def test_moving_adds_to_the_location_and_locating_replaces_it():
    vertex = k.Vertex((1, 1, 1)).moved(STEP)
    assert_allclose(vertex.moved(TURN).point, TURN.apply((2, 1, 3)))
    assert_allclose(vertex.located(TURN).point, TURN.apply((1, 1, 1)))
    assert_allclose(k.Compound([vertex]).moved(TURN).vertices[0].point, TURN.apply((2, 1, 3)))


def test_containers_and_locations_refuse_the_wrong_type():
    vertex = k.Vertex((0, 0, 0))
    for call, message in (
        (lambda: k.Wire([vertex]), "expected a kernel Edge, not Vertex"),
        (lambda: k.Solid(3), "expected a list of Shell, not int"),
        (lambda: k.Location(k.Transform.translation((1, 2))), "3D Transform"),
        (lambda: k.Vertex((0, 0, 0), -1), "cannot be negative"),
        (lambda: list(vertex.explore("edge")), "expected a ShapeType"),
        (lambda: k.make_box(1, 1, 1).map(k.ShapeType.VERTEX).index(vertex), "not in this shape"),
    ):
        with pytest.raises(k.TopologyError, match=message):
            call()
