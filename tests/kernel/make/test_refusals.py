"""The builders refuse what is invalid, and say why."""

import pytest

import kernel as k


def polygon(*corners):
    ends = [k.Vertex((x, y, 0)) for x, y in corners]
    return k.make_wire([k.make_edge(start=ends[n - 1], end=ends[n]) for n in range(len(ends))])


def square(low, high):
    return polygon((low, low), (high, low), (high, high), (low, high))


@pytest.mark.parametrize(
    ("wires", "words"),
    [
        (lambda: [polygon((0, 0), (6, 3), (6, 0), (0, 1))], "wire-crossing"),
        (lambda: [polygon((0, 10), (6, -8), (-9, 3), (9, 3), (-6, -8))], "wire-crossing"),
        (lambda: [square(0, 9), square(1, 4), square(3, 6)], "wires-cross"),
        (lambda: [square(0, 9), square(1, 8), square(2, 7)], "wire-inside-hole"),
        (lambda: [square(0, 9), square(10, 11)], "does not lie within"),
    ],
)
def test_an_invalid_face_is_refused(wires, words):
    with pytest.raises(k.TopologyError, match=words):
        k.make_face(wires())


def test_a_refused_face_leaves_its_edges_as_they_were():
    wire = polygon((0, 0), (6, 3), (6, 0), (0, 1))
    poles = [[(x, y, 0) for y in (-9, 9)] for x in (-9, 9)]
    before = k.dumps(wire)
    with pytest.raises(k.TopologyError, match="wire-crossing"):
        k.make_face(wire, k.BezierSurface(poles))
    assert k.dumps(wire) == before


def cube(size, at=0):
    return k.make_box(size, size, size).shells[0].moved(k.Transform.translation((at, at, at)))


def one_face_flipped():
    first, *others = cube(4).faces
    return [k.Shell([first.reversed(), *others])]


@pytest.mark.parametrize(
    ("shells", "words"),
    [
        (lambda: [cube(4), cube(1, 9)], "void-outside-solid.*Shell2 .* lies outside it"),
        (lambda: [cube(1, 1), cube(4)], "shell 1 lies within shell 2; give the outer shell first"),
        (lambda: [cube(9), cube(7, 1), cube(1, 3)], "void-inside-void"),
        (lambda: [cube(4), cube(2, 2.1)], "shells-cross"),
        (lambda: [cube(9), cube(3, 1), cube(3, 3)], "shells-cross"),
        (lambda: [cube(4), cube(4)], "not-checked"),
        (lambda: [k.Shell([*cube(1).faces, *cube(1, 5).faces])], "shell-not-connected"),
        (one_face_flipped, "same-direction-in-both-faces"),
    ],
)
def test_an_invalid_solid_is_refused(shells, words):
    with pytest.raises(k.TopologyError, match=words):
        k.make_solid(shells())


def test_voids_are_accepted_whichever_way_they_face():
    solid = k.make_solid([cube(4).reversed(), cube(1, 0.5), cube(1, 2).reversed()])
    assert k.volume_properties(solid).mass == pytest.approx(62)
