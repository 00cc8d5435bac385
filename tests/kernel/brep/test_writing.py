"""What is written is read back the same, by the kernel and by OCCT."""

import os
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from OCP.BRepCheck import BRepCheck_Analyzer

import kernel as k
from tests.support.brep_samples import assert_alike, every_kind, random_shape
from tests.support.geometry_samples import CURVE_KINDS, SURFACE_KINDS
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS
from tests.support.occt_shapes import FORMS, occt_area, occt_dumps, occt_loads, occt_outline


def left_out(binary, version):
    return ["uv_ends"] + ["normals"] * (version < 3 + binary)


@settings(max_examples=80, derandomize=True, database=None, deadline=None)
@given(
    st.integers(0, 2**32),
    st.lists(
        st.tuples(*map(st.sampled_from, (CURVE_KINDS, SURFACE_KINDS))), min_size=1, max_size=3
    ),
    st.sampled_from(FORMS),
)
def test_write_then_read_is_the_identity(seed, kinds, form):
    shape = random_shape(seed, kinds)
    data = k.dumps(shape, *form)
    again = k.loads(data)
    assert_alike(shape, again, left_out(*form))
    assert k.dumps(again, *form) == data


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 3), st.booleans())
def test_any_number_keeps_its_bits(point, binary):
    again = k.loads(k.dumps(k.Vertex(point), binary)).record.point
    assert struct.pack("3d", *again) == struct.pack("3d", *point)


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_a_real_model_read_and_written_is_the_same_to_occt(path):
    before, after = occt_loads(path.read_bytes()), occt_loads(k.dumps(k.read(path)))
    assert occt_outline(after) == occt_outline(before)
    assert occt_area(after) == pytest.approx(occt_area(before), rel=1e-12)


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_occt_reads_every_record_in_every_form(binary, version):
    shape = every_kind()
    back = k.loads(occt_dumps(occt_loads(k.dumps(shape, binary, version)), False, 3))
    # OCCT moves a periodic trim by whole periods, and sets flags as it builds. In a binary file,
    # its own too, it takes a vertex's u for its v.
    unkept = ["flags", "_domain", *left_out(binary, version), *["u", "v"] * binary]
    assert_alike(shape, back, unkept, tolerance=1e-13)


@pytest.mark.parametrize(("binary", "version"), FORMS)
def test_what_the_kernel_builds_is_valid_to_occt_in_every_form(binary, version):
    solids = k.Compound([k.make_sphere(1), k.make_torus(3, 1), k.make_cone(2, 0, 1)])
    theirs = occt_loads(k.dumps(solids, binary, version))
    assert BRepCheck_Analyzer(theirs, True, False, True).IsValid()


def test_text_is_version_1_and_binary_version_4_unless_asked():
    vertex = k.Vertex((1, 2, 3))
    assert b"\nCASCADE Topology V1, (c) Matra-Datavision\n" in k.dumps(vertex)
    assert b"\nOpen CASCADE Topology V4, (c) Open Cascade\n" in k.dumps(vertex, binary=True)


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_freecads_ending_gives_the_same_shape(version):
    shape = random_shape(5).reversed()
    data = k.dumps(shape, True, version, freecad_ending=True)
    assert struct.unpack("<3i", data[-12:])[2] == k.Orientation.REVERSED
    assert_alike(shape, k.loads(data), left_out(True, version))


def test_deep_nesting_is_written_without_recursion():
    shape = k.Vertex((0, 0, 0))
    for _ in range(3000):
        shape = k.Compound([shape])
    assert len(k.loads(k.dumps(shape), limits=k.Limits(shape_nesting=3000)).vertices) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"version": 4}, "text BREP has the versions 1 to 3, not 4"),
        ({"version": "V1", "binary": True}, "binary BREP has the versions 1 to 4, not 'V1'"),
        ({"freecad_ending": True}, "only a binary file"),
    ],
)
def test_an_unknown_form_is_refused(options, message):
    with pytest.raises(k.WriteError, match=message):
        k.dumps(k.Vertex((0, 0, 0)), **options)


def test_swapped_arguments_are_refused(tmp_path):
    with pytest.raises(
        k.WriteError, match="expected a path after the shape, or a stream, not Vertex"
    ):
        k.write(tmp_path / "a.brep", k.Vertex((0, 0, 0)))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    path = tmp_path / "part.brep"
    path.write_bytes(b"old")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(k.WriteError, match=r"part\.brep cannot be written: no space left"):
        k.write(k.make_box(1, 1, 1), path)
    assert [(item, item.read_bytes()) for item in tmp_path.iterdir()] == [(path, b"old")]


def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    target, link = tmp_path / "pièce.BREP", tmp_path / "link.brep"
    target.touch(0o640)
    link.symlink_to(target)
    k.write(k.make_box(1, 1, 1), link, binary=True)
    assert link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o640
    assert len(k.read(target).edges) == 12


@pytest.mark.parametrize(
    ("name", "cause"), [("no/part.brep", "its folder does not exist"), (".", "it is a folder")]
)
def test_a_path_that_cannot_be_written_is_named(name, cause, tmp_path):
    with pytest.raises(k.WriteError, match=f"cannot be written: {cause}"):
        k.write(k.Vertex((0, 0, 0)), tmp_path / name)
