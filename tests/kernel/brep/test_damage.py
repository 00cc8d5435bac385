"""A cut or altered file gives a report, or an error with its place."""

import re
import struct
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kernel as k
from tests.support.brep_samples import every_kind, random_shape
from tests.support.occt_shapes import FORMS

SOUND = """CASCADE Topology V1, (c) Matra-Datavision
Locations 1
1 1 0 0 5 0 1 0 0 0 0 1 0
Curve2ds 1
1 0 0 1 0
Curves 1
7 1 0 1 2 2 0 0 0 1.5 1 0 0 1.5 0 2 1.25 2
Polygon3D 0
PolygonOnTriangulations 0
Surfaces 1
2 0 0 0 0 0 1 1 0 0 0 1 0 2.5
Triangulations 1
3 1 0 0.1 0 0 0 4.5 0 0 0 1 0 1 2 3
TShapes 4
Ve 1e-06 0 0 7.5 0 0 0101101 *
Ed 1e-05 1 1 0
1 1 0 0 0.75
2 1 1 0 0 0.5
0 0101000 +4 0 *
Wi 0101000 +3 0 *
Fa 0 1e-04 1 0
2 1 0101000 +2 0 *
+1 1
"""
SAMPLES = [
    k.dumps(shape, *form)
    for shape in (k.make_cone(2, 0, 3), random_shape(1), random_shape(2, [("offset", "bspline")]))
    for form in FORMS
]
ODD_WORDS = [
    b"nan",
    b"inf",
    b"-1",
    b"0",
    b"1",
    b"3",
    b"1e300",
    b"1e-300",
    b"2e100",
    b"9" * 12,
    b"*",
]
SEEDED = settings(max_examples=150, derandomize=True, database=None, deadline=None)


def altered(old, new):
    assert SOUND.count(old) == 1
    return SOUND.replace(old, new)


def assert_report_or_error(data):
    try:
        shape = k.loads(data, "part.brep")
    except k.KernelError as error:
        assert re.fullmatch(r"part\.brep: [ -~]+", str(error))
    else:
        assert shape is None or len(k.inspect(shape).edges) == len(shape.edges)
        with suppress(k.KernelError):
            k.dumps(shape)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 1 0 0 5", "1 1 0 0 nan", "line 3, location 1: a transform's entries must be finite"),
        ("1 1 0 0 5", "1 0 0 0 5", "line 3, location 1: a transform's determinant is 0"),
        ("1 1 0 0 5", "1 3 0 0 5", "line 3, location 1: the matrix shears"),
        ("1 1 0 0 5", "2 1 1 0 5", "line 3, location 1: expected the number of a location before"),
        ("1 0 0 1 0\nC", "1 0 0 0 0\nC", "line 5, 2D curve 1: a line's direction has length 0"),
        ("1 0 0 1 0\nC", "1 nan 0 1 0\nC", "line 5, 2D curve 1: a line's origin must be"),
        ("1 0 0 1 0\nC", "12 0 0 1 0\nC", "line 5, 2D curve 1: expected a kind of curve"),
        ("Curve2ds 1", "Curve2ds 2", "line 6, 2D curve 2: expected a number, not 'Curves'"),
        ("Curve2ds 1", "Curve2ds 0", "line 5: expected 'Curves', not '1'"),
        ("Curve2ds 1", "Curve2ds -1", "line 4: the count of Curve2ds is -1"),
        ("0 1.5 1", "0 0 1", "line 7, 3D curve 1: weight 1 is 0"),
        ("0 1.5 1", "nan 1.5 1", "line 7, 3D curve 1: poles and weights must be finite"),
        ("1.25 2", "-1 2", "line 7, 3D curve 1: knots must rise, but knot 2 is -1 after 0"),
        ("1.25 2", "nan 2", "line 7, 3D curve 1: knots must rise"),
        ("1.25 2", "1.25 2.5", "line 7, 3D curve 1: expected a whole number, not '2.5'"),
        ("1.25 2", "1_2 2", "line 7, 3D curve 1: expected a number, not '1_2'"),
        ("7 1 0 1", "8 0 9 7 1 0 1", "line 7, 3D curve 1: a trim from 0 to 9 leaves the domain"),
        ("2.5", "-2.5", "line 11, surface 1: a cylinder's radius is -2.5"),
        ("1 0 2.5", "nan 0 2.5", "line 11, surface 1: the axes must be finite"),
        ("7.5", "-inf", "line 15, shape 1: a vertex's tolerance and point must be finite"),
        ("7.5", "-1.#IND", "line 15, shape 1: expected a number, not '-1.#IND'"),
        ("0101101", "0102101", "line 15, shape 1: expected a shape's seven flags"),
        ("1e-05", "nan", "line 16, shape 2: an edge's tolerance must be finite"),
        ("0.75", "nan", "line 17, shape 2: an edge's range must be numbers"),
        ("1 1 0 0 0.75", "1 2 0 0 0.75", "line 17, shape 2: expected the number of a 3D curve"),
        ("2 1 1 0 0 0.5", "2 1 -1 0 0 0.5", "line 18, shape 2: expected the number of a surface"),
        ("2 1 1 0 0 0.5", "3 1 1XY 1 0 0 0.5", "line 18, shape 2: expected a continuity"),
        ("2 1 1 0 0 0.5", "8 1 1 0 0 0.5", "line 18, shape 2: expected a kind of edge represent"),
        ("+4 0", "+4 2", "line 19, shape 2: expected the number of a location (the file has 1)"),
        ("+3 0", "+2 0", "line 20, shape 3: the sub-shape 2 is none of the shapes before it"),
        ("+3 0", "+4 0", "line 20, shape 3: a shape of type wire cannot hold one of type vertex"),
        ("Wi", "Xy", "line 20, shape 3: expected a type of shape"),
        ("2 1 0101000", "2 2 0101000", "line 22, shape 4: expected the number of a triangulation"),
        ("+1 1\n", "+5 1\n", "line 23: the sub-shape 5 is none of the shapes before it"),
        ("TShapes 4", "TShapes 0", "line 15: expected the file's shape"),
        ("+1 1\n", "", "line 22: the file ends here: it is cut short"),
    ],
)
def test_damage_is_named_with_its_place(old, new, message):
    with pytest.raises(k.ReadError, match=re.escape(f"part.brep: {message}")):
        k.loads(altered(old, new), "part.brep")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4.5", "nan", "its points must be finite"),
        ("4.5", "x", "expected a number, not 'x'"),
        ("1 2 3\n", "1 2 4\n", "a triangle uses node 4, but there are 3"),
        ("1 2 3\n", f"1 2 {'9' * 30}\n", "a whole number is too large"),
        ("3 1 0 0.1", "3000000000 1 0 0.1", "a count of 3,000,000,000 nodes is more than"),
    ],
)
def test_a_damaged_mesh_raises_when_it_is_used_and_not_before(old, new, message):
    face = k.loads(altered(old, new), "part.brep")
    assert len(k.inspect(face).edges) == 1
    for use in (lambda: face.triangulation, lambda: k.dumps(face)):
        with pytest.raises(k.ReadError, match=f"part.brep: line 13, triangulation 1: {message}"):
            use()


@pytest.mark.parametrize("word", ["nan", "1.2.3", "1_0", "0.5 0.5"])
def test_damage_within_a_long_table_has_its_line(word):
    lines = k.dumps(every_kind()).decode().splitlines()
    at = next(n for n, line in enumerate(lines) if line.startswith("Triangulations")) - 1
    lines[at] = f"{lines[at].rpartition(' ')[0]} {word}"
    with pytest.raises(k.ReadError, match=rf": line {at + 1}\b"):
        k.loads("\n".join(lines))


def test_damage_in_a_binary_file_has_its_byte():
    data = k.dumps(k.loads(SOUND), binary=True)
    at = data.index(struct.pack("<d", 2.5))
    with pytest.raises(k.ReadError, match=f"byte {at + 8}, surface 1: a cylinder's radius is -1"):
        k.loads(data[:at] + struct.pack("<d", -1) + data[at + 8 :])


@pytest.mark.parametrize("form", [{}, {"binary": True}, {"binary": True, "freecad_ending": True}])
def test_a_file_cut_anywhere_is_said_to_be_cut(form):
    data = k.dumps(k.loads(SOUND), **form)
    for size in range(2, len(data if form else data.rstrip())):
        with pytest.raises(k.ReadError, match="cut short"):
            k.loads(data[:size])


@SEEDED
@given(st.sampled_from(SAMPLES), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=8))
def test_any_altered_bytes_give_a_report_or_an_error(data, share, removed, put):
    at = int(share * len(data))
    assert_report_or_error(data[:at] + put + data[at + removed :])


@SEEDED
@given(st.sampled_from([data for data in SAMPLES if data.startswith(b"DBRep")]), st.randoms())
def test_any_altered_word_gives_a_report_or_an_error(data, random):
    words = re.split(rb"(\s+)", data)
    words[random.randrange(0, len(words), 2)] = random.choice(ODD_WORDS)
    assert_report_or_error(b"".join(words))


@SEEDED
@given(
    st.sampled_from([data for data in SAMPLES if data.startswith(b"\n")]), st.randoms(), st.floats()
)
def test_any_altered_real_gives_a_report_or_an_error(data, random, real):
    at = random.choice([found.end() for found in re.finditer(rb"[\x3f\x40\xbf\xc0]", data)])
    assert_report_or_error(data[: at - 8] + struct.pack("<d", real) + data[at:])
