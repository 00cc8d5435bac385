"""Any cut or altered document gives its shapes or a KernelError, and never a wrong shape."""

import contextlib

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import kernel
from edgebench.files import inspect_files, read_shapes
from tests.support.saved_files import BOX, STRAYED, document_members, zipped
from tests.support.saved_files import document_object as item

MEMBERS = document_members(
    item("Box", BOX, "Gehäuse"),
    item("Pin", STRAYED, Base=["Box"]),
    item("Part", type="App::Part", visible=False, Group=["Pin"]),
    item("Link", LinkedObject=["Pin"]),
)
WHOLE = zipped(MEMBERS)
ORIGINALS = {kernel.dumps(kernel.loads(data)) for data in (BOX, STRAYED)}

seeded = settings(
    max_examples=200,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)


@st.composite
def altered(draw, data, insertions):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.randoms(use_true_random=True)).randrange(len(data))
        insertion = draw(insertions)
        removed = draw(st.sampled_from([len(insertion), 0, 1, 20]))
        data = data[:start] + insertion + data[start + removed :]
    return data


@seeded
@given(st.integers(0, len(WHOLE) - 1))
def test_a_cut_document_is_one_error(save, length):
    (result,) = inspect_files(save("a.FCStd", WHOLE[:length]))
    (error,) = result.errors
    assert error.startswith("a.FCStd: ") and "\n" not in error
    assert not result.shapes


@settings(seeded, max_examples=500)
@given(altered(WHOLE, st.binary(max_size=4) | st.just(b"\xff" * 4)))
def test_an_altered_archive_gives_true_shapes_or_an_error(save, data):
    with contextlib.suppress(kernel.KernelError):
        shapes = read_shapes(save("a.FCStd", data))
        assert set(shapes) == {"Box", "Pin"}
        assert set(map(kernel.dumps, shapes.values())) == ORIGINALS


FRAGMENTS = [b"", b"x", b'"', b"<", b"&#0;", b"\xff", b"<Part/>", b'<Link value="Part"/>']


@settings(seeded, max_examples=100)
@given(st.sampled_from(list(MEMBERS)), st.data())
def test_an_altered_member_gives_a_report_or_errors_that_name_the_file(save, name, data):
    insertions = st.sampled_from([*FRAGMENTS, b"9", b"-", b" ", b"e99", b" nan "])
    members = MEMBERS | {name: data.draw(altered(MEMBERS[name], insertions))}
    (result,) = inspect_files(save("a.FCStd", zipped(members)))
    assert result.shapes or result.errors or "no shapes" in result.notes
    assert all(error.startswith("a.FCStd") and "\n" not in error for error in result.errors)
    if name != "Document.xml":
        assert result.shapes
