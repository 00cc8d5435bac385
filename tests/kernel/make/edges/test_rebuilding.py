import math

import pytest

import kernel as k
from kernel import builder
from kernel.make.edges.rebuilding import differences
from tests.support.models import occt_model

CIRCLE = k.Circle(k.Frame(), 5)


@pytest.mark.parametrize("name", ["bottle.brep", "Ball.brep", "CrankArm.brep"])
def test_every_edge_of_a_sound_model_is_made_anew_and_matches(name):
    shape = k.read(occt_model(name)).moved(k.Transform.rotation((1, 2, 3), 1.0))
    results = k.rebuild_edges(shape)
    assert [result.matches for result in results] == [True] * len(shape.edges)
    rebuilt = k.Compound(result.edge for result in results)
    assert len(rebuilt.vertices) == len(shape.vertices)
    assert not {v.record for v in rebuilt.vertices} & {v.record for v in shape.vertices}
    edges = shape.map(k.ShapeType.EDGE)
    for face in shape.faces:
        for use in face.explore(k.ShapeType.EDGE):
            new = results[edges.index(use)].edge.oriented(use.orientation)
            assert not new.is_partner(use)
            assert new.pcurve(face).value(new.range) == pytest.approx(
                use.pcurve(face).value(use.range)
            )


def test_an_edge_that_make_edge_refuses_does_not_stop_the_others():
    box = k.make_box(1, 1, 1)
    builder.set_range(box.edges[3], 0, 1.01)
    builder.update_curve(box.edges[5], None)
    results = k.rebuild_edges(box)
    assert [n for n, result in enumerate(results) if not result.matches] == [3, 5]
    assert results[3].error.code is k.MakeEdgeCode.DIFFERENT_POINT_AND_PARAMETER
    assert results[3].error.measurements["distance"] == pytest.approx(0.01)
    assert "neither a 3D curve nor a pcurve" in str(results[5].error)


@pytest.mark.parametrize(("turns", "expected"), [((-1, 0), ()), ((0, 2), ("range",))])
def test_a_range_keeps_its_period_but_not_a_second_turn(turns, expected):
    edge = k.make_edge(CIRCLE)
    builder.set_range(edge, *(2 * math.pi * turn for turn in turns))
    assert k.rebuild_edges([edge])[0].differences == expected


@pytest.mark.parametrize(
    ("word", "change"),
    [
        ("curve", lambda edge: builder.update_curve(edge, k.Circle(k.Frame(), 5.001))),
        ("vertices", lambda edge: builder.raise_tolerance(edge.start, 1)),
        ("pcurves", lambda e: builder.update_pcurve(e, k.Plane(k.Frame()), k.Line((0, 0), (1, 0)))),
        ("tolerance", lambda edge: builder.raise_tolerance(edge, 1)),
        ("flags", lambda edge: builder.set_flags(edge, same_range=False)),
    ],
)
def test_each_kind_of_difference_is_seen_and_is_carried_over(word, change):
    edge = k.make_edge(CIRCLE, first=0, last=1)
    if word == "curve":
        for vertex in edge.vertices:
            builder.raise_tolerance(vertex, 0.01)
    before = k.copy(edge)
    change(edge)
    assert list(differences(edge, before)) == [word]
    assert k.rebuild_edges([edge])[0].matches
