import struct

import pytest

from edgebench.files import inspect_files
from tests.support.saved_files import STRAYED

TEXT = STRAYED.decode()


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.brep", TEXT.replace("\n", "\r\n").encode()),
        ("a.brep", TEXT.encode("utf-8-sig")),
        ("a.brep", TEXT.replace("\n", "\r\n").encode("utf-16")),
        ("a.brep", TEXT.encode("utf-16-be")),
        ("a.brep", STRAYED.replace(b" ", b"\t")),
        ("a.brep", STRAYED.rstrip()),
        ("a.brep", STRAYED.replace(b".", b",")),
        ("A.BREP", STRAYED),
        ("no suffix", STRAYED),
        ("a.step", STRAYED),
        ("Gehäuse 蓋.FCStd", STRAYED),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_way_a_file_was_saved_changes_nothing(save, name, data):
    plain, other = inspect_files([save("plain.brep", STRAYED), save(name, data)])
    assert other.shapes[0].edges == plain.shapes[0].edges


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (STRAYED[:700], "line"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 1\n", "Git LFS"),
        (b"solid a\n facet normal 0 0 1\n", "STL mesh"),
        (bytes(80) + struct.pack("<I", 200) + bytes(50 * 200), "STL mesh"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"PK\3\4\x14\0", "cut short"),
        (b"ISO-10303-21;\nHEADER;\n", "STEP file is cut short"),
        (b" " * 72 + b"S      1\n", "IGES file is cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_model_gets_one_line_with_its_name_and_the_cause(save, inspect, data, cause):
    status, out, err = inspect(save("a.brep", data))
    assert (status, out) == (2, "")
    assert err.startswith("edgebench: a.brep") and err.count("\n") == 1
    assert cause in err


def test_a_missing_file_is_named(inspect):
    assert inspect("a.brep") == (2, "", "edgebench: a.brep: no such file or directory\n")
