"""One thing broken in a sound solid gives exactly the finding that names it, as OCCT judges it."""

import subprocess
import sys

import pytest

import kernel as k
from tests.support.models import ROOT
from tests.support.occt_validity import is_valid

INTERNAL = k.Orientation.INTERNAL


def shifted(shape, *offset):
    return shape.moved(k.Transform.translation(offset))


def cube(size, at=0):
    return shifted(k.make_box(size, size, size).shells[0], at, at, at)


def solid(faces):
    return k.Solid([k.Shell(faces)])


def faces():
    return list(k.make_box(1, 2, 3).faces)


def flipped(*numbers):
    return [face.reversed() if n in numbers else face for n, face in enumerate(faces())]


def only(shape, code, valid=False):
    (found,) = k.inspect(shape).findings
    assert found.code == code and "None" not in found.message
    assert is_valid(shape) == valid
    return found


def assert_sound(shape):
    assert not k.inspect(shape).findings and is_valid(shape)


def fin(box):
    edge, tip = box.edges[0].oriented(k.Orientation.FORWARD), k.Vertex((-2, -2, 1))
    rim = [edge, k.make_edge(start=edge.end, end=tip), k.make_edge(start=tip, end=edge.start)]
    return k.make_face(k.make_wire(rim))


def polyhedron(points, polygons):
    corners, edges, made = [k.Vertex(point) for point in points], {}, []
    for polygon in polygons:
        rim = []
        for a, b in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            if (b, a) not in edges and (a, b) not in edges:
                edges[a, b] = k.make_edge(start=corners[a], end=corners[b])
            rim.append(edges[a, b] if (a, b) in edges else edges[b, a].reversed())
        made.append(k.make_face(k.Wire(rim)))
    return made


def test_an_empty_shell():
    assert only(k.Shell([]), "empty-shell").subject == "Shell1"


def test_an_empty_solid_is_legal():
    assert only(k.Solid([]), "empty-solid", valid=True).severity is k.Severity.WARNING


@pytest.mark.parametrize("holder", [k.Shell, solid])
def test_a_face_used_twice(holder):
    own = faces()
    found = only(holder([*own, own[2]]), "redundant-face")
    assert (found.subject, found.value) == ("Face3", 2)


@pytest.mark.parametrize("holder", [k.Shell, solid])
def test_a_shell_in_pieces(holder):
    found = only(holder([*faces(), cube(1, 9).faces[0]]), "shell-not-connected")
    assert (found.face, found.value) == ("Face7", 2)


def test_a_missing_face_is_one_opening_in_a_solid_and_no_fault_in_a_shell():
    assert_sound(k.Shell(faces()[1:]))
    found = only(solid(faces()[1:]), "free-edge-in-solid")
    assert found.value == pytest.approx(10) and found.point[0] == 0
    assert (found.shell, found.solid) == ("Shell1", "Solid1")
    assert [f.value for f in k.inspect(solid(faces()[2:])).errors] == pytest.approx([10, 10])


def test_a_flipped_face_is_named_once():
    assert only(solid(flipped(3)), "same-direction-in-both-faces").subject == "Face4"
    assert only(k.Shell(flipped(3)), "flipped-face-in-shell", valid=True).subject == "Face4"
    assert_sound(k.Compound(flipped(3)))


def test_the_faces_that_point_inwards_are_named_even_if_they_are_most():
    found = only(solid(flipped(0, 1, 2, 3, 4)), "same-direction-in-both-faces")
    assert found.detail == "Face1, Face2, Face3, Face4, Face5"


def test_a_shell_with_one_side():
    points = [(0, 0, 9), (8, 0, 4), (3, 8, 5), (-7, 5, 3), (-6, -5, 4), (2, -8, 2)]
    fan = [(0, n, n % 5 + 1) for n in range(1, 6)]
    band = [(n, n % 5 + 1, (n + 2) % 5 + 1) for n in range(1, 6)]
    only(solid(polyhedron(points, fan + band)), "shell-one-sided")


def test_a_fin_is_an_error_in_a_solid_and_a_warning_beside_it():
    box = k.make_box(1, 2, 3)
    found = only(solid([*box.faces, fin(box)]), "shell-branches")
    assert (found.edge, found.face) == ("Edge1", "Face7")
    beside = k.Compound([box, fin(box)])
    assert only(beside, "non-manifold-edge", valid=True).value == 3
    assert k.inspect(beside)["Edge1"].sharing is k.Sharing.NON_MANIFOLD


def two_tetrahedra():
    points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, -1)]
    sides = [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3), (1, 0, 4), (2, 1, 4), (0, 2, 4)]
    made = polyhedron(points, sides)
    return k.Shell(made[:4]), k.Shell([made[0].reversed(), *made[4:]])


def test_a_face_may_be_in_two_solids_but_not_in_two_shells_of_one():
    shells = two_tetrahedra()
    both = k.CompSolid([k.Solid([shell]) for shell in shells])
    assert k.inspect(both).ok and is_valid(both)
    (found,) = k.inspect(k.Solid(shells)).errors
    assert (found.code, found.face) == ("face-in-two-shells", "Face1")
    assert not is_valid(k.Solid(shells))


def test_a_loose_edge_in_a_solid_must_be_internal():
    edge = k.make_edge(start=(1, 1, 1), end=(2, 2, 2))
    loose, internal = k.Solid([cube(3)]), k.Solid([cube(3)])
    loose.record.children += (edge,)
    internal.record.children += (edge.oriented(INTERNAL),)
    assert only(loose, "stray-shape-in-solid").detail == "Edge13"
    assert_sound(internal)


def test_internal_faces_need_a_shell_beside_them_that_has_none():
    inner = k.Shell([cube(1, 1).faces[0].oriented(INTERNAL)])
    assert_sound(k.Solid([cube(3), inner]))
    only(k.Solid([inner]), "no-outer-shell")


@pytest.mark.parametrize(
    "make",
    [
        lambda: k.make_box(1, 2, 3),
        lambda: shifted(k.make_box(900, 900, 0.002), 1e5, 0, 0),
        lambda: k.make_cylinder(50, 0.01),
        lambda: k.make_sphere(3),
        lambda: k.make_torus(100, 0.05),
    ],
)
def test_a_solid_that_is_inside_out_is_an_error_though_occt_passes_it(make):
    assert k.inspect(make()).ok
    (found,) = k.inspect(make().reversed()).errors
    assert found.code == "solid-inside-out" and is_valid(make().reversed())
    assert found.value == pytest.approx(k.volume_properties(make()).mass)


def test_a_hollow_solid_is_sound_in_any_order_and_inside_out_as_a_whole():
    shells = [cube(9), cube(1, 1).reversed(), cube(1, 5).reversed()]
    assert_sound(k.Solid(shells))
    assert_sound(k.Solid(shells[::-1]))
    assert_sound(k.Solid([k.make_sphere(9).shells[0], k.make_sphere(8.999).shells[0].reversed()]))
    only(k.Solid(shells).reversed(), "solid-inside-out")


@pytest.mark.parametrize(
    ("others", "code", "shell", "value"),
    [
        ([(1, 20, False)], "several-outer-shells", "Shell2", 2),
        ([(5, 1, True), (2, 2, False)], "several-outer-shells", "Shell3", 2),
        ([(2, 1, False)], "void-inside-out", "Shell2", 8),
        ([(2, 20, True)], "void-outside-solid", "Shell2", 8),
        ([(5, 1, True), (2, 2, True)], "void-inside-void", "Shell3", 8),
    ],
)
def test_a_shell_in_the_wrong_place(others, code, shell, value):
    shells = [cube(size, at).reversed() if void else cube(size, at) for size, at, void in others]
    found = only(k.Solid([cube(9), *shells]), code)
    assert (found.shell, found.value) == (shell, pytest.approx(value))


def test_a_cavity_that_breaks_through_is_a_warning_as_occt_passes_it():
    void = shifted(cube(2), 7.2, 3, 3).reversed()
    found = only(k.Solid([cube(9), void]), "shells-cross", valid=True)
    assert (found.subject, found.detail) == ("Shell2", "Shell1")


def test_shells_that_coincide_are_not_passed():
    report = k.inspect(k.Solid([cube(2), cube(2).reversed()]))
    assert [(f.code, f.detail) for f in report.findings] == [("not-checked", "Solid1")]


def test_each_placed_copy_has_its_own_finding():
    broken, box = solid(flipped(3)), k.make_box(1, 1, 1)
    copies = [broken, shifted(broken, 9, 0, 0), box, shifted(box, 5, 0, 0).reversed()]
    found = sorted((f.solid, f.code, f.face) for f in k.inspect(k.Compound(copies)).findings)
    assert found == [
        ("Solid1", "same-direction-in-both-faces", "Face4"),
        ("Solid2", "same-direction-in-both-faces", "Face10"),
        ("Solid4", "solid-inside-out", "Face19"),
    ]


def test_an_ordinary_solid_is_checked_without_the_late_packages(tmp_path):
    (tmp_path / "can.brep").write_bytes(k.dumps(k.make_cylinder(5, 10)))
    code = "import kernel as k, sys; k.inspect(k.read(sys.argv[1])); print(*sys.modules)"
    run = [sys.executable, "-c", code, str(tmp_path / "can.brep")]
    loaded = subprocess.run(run, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "kernel.inspection" in loaded and "kernel.measure" not in loaded
