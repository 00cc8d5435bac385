"""The explorer, the maps and the ancestors, beside OCCT's."""

from itertools import product

import pytest
from OCP.collections import (
    IndexedDataMap_TopoDS_Shape_List_TopoDS_Shape_TopTools_ShapeMapHasher as Ancestors,
)
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp, TopExp_Explorer

import kernel as k
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS
from tests.support.occt_measures import SIMILARITIES, both, ring, washer_plate
from tests.support.occt_shapes import ShapeMap, occt_parts, to_occt

T = k.ShapeType


def numbered(occt, kind):
    found = ShapeMap()
    TopExp.MapShapes_s(occt, TopAbs_ShapeEnum(int(kind)), found)
    return found


def assert_explored_alike(shape, occt, find, avoid=None):
    shunned = TopAbs_ShapeEnum.TopAbs_SHAPE if avoid is None else TopAbs_ShapeEnum(int(avoid))
    explorer, numbers = (
        TopExp_Explorer(occt, TopAbs_ShapeEnum(int(find)), shunned),
        numbered(occt, find),
    )
    theirs = []
    while explorer.More():
        use = explorer.Current()
        theirs.append((numbers.FindIndex(use) - 1, use.Orientation().value))
        explorer.Next()
    ours = [(shape.map(find).index(use), use.orientation) for use in shape.explore(find, avoid)]
    assert ours == theirs, (find, avoid)


def test_every_type_with_every_type_to_avoid():
    box, turn = k.make_box(1, 2, 3), k.Location(SIMILARITIES["turned"])
    inner = k.Compound([box.moved(turn).reversed(), box.edges[3], ring(1), k.Compound()])
    parts = [
        k.CompSolid([box, k.make_cone(1, 0, 1)]),
        inner,
        inner.oriented(k.Orientation.INTERNAL),
    ]
    parts += [box.shells[0].moved(turn), washer_plate().reversed(), k.Vertex((0, 0, 0))]
    shape = k.Compound(parts).moved(turn)
    occt = to_occt(shape)
    for find, avoid in product(T, [None, *T]):
        if avoid is not T.COMPOUND:
            assert_explored_alike(shape, occt, find, avoid)
    assert not list(shape.explore(T.EDGE, T.COMPOUND))


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_real_models_are_numbered_and_explored_as_in_occt(path):
    shape, occt = both(path)
    for kind in T:
        ways = [part.Orientation().value for part in occt_parts(occt, kind)]
        assert [part.orientation for part in shape.map(kind)] == ways
        assert_explored_alike(shape, occt, kind)
    assert_explored_alike(shape, occt, T.EDGE, T.FACE)


@pytest.mark.parametrize("path", OCCT_MODELS[::3] + PUBLIC_MODELS[::3])
def test_ancestors_are_occts(path):
    shape, occt = both(path)
    for of, among in ((T.EDGE, T.FACE), (T.VERTEX, T.EDGE), (T.FACE, T.SOLID)):
        theirs, numbers = Ancestors(), numbered(occt, among)
        TopExp.MapShapesAndAncestors_s(
            occt, *(TopAbs_ShapeEnum(int(t)) for t in (of, among)), theirs
        )
        for part, holders in zip(occt_parts(occt, of), shape.ancestors(of, among), strict=True):
            listed, expected = theirs.ChangeFromKey(part), set()
            while not listed.IsEmpty():
                expected.add(numbers.FindIndex(listed.First()) - 1)
                listed.RemoveFirst()
            assert [shape.map(among).index(holder) for holder in holders] == sorted(expected)


def test_a_map_gives_freecads_names():
    box = k.make_box(1, 2, 3)
    edges = box.map(T.EDGE)
    assert edges.name(box.edges[11].reversed()) == "Edge12"
    assert box.edges[0].moved(SIMILARITIES["turned"]) not in edges
