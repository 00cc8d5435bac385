"""A file is known by its content, however it was saved."""

import io
import re
import struct
import zipfile

import numpy as np
import pytest

import kernel as k
from kernel.brep.formats import HEAD, Format, sniff
from tests.support.brep_samples import every_kind

TEXT = k.dumps(every_kind(), version=3).decode()
SAVED = {
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "BOM": TEXT.encode("utf-8-sig"),
    "BOM before the header": TEXT[TEXT.index("CASCADE") :].encode("utf-8-sig"),
    "UTF-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 BE": ("\ufeff" + TEXT).encode("utf-16-be"),
    "UTF-16 with no mark": TEXT.encode("utf-16-le"),
    "UTF-16 BE with no mark": TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "tabs": TEXT.replace(" ", "\t").encode(),
    "no final newline": TEXT.rstrip().encode(),
    "indented, with empty lines": TEXT.replace("\n", " \n\n  ").encode(),
    "decimal commas": TEXT.replace(".", ",").encode(),
    "capital exponents": re.sub(r"(?<=\d)e", "E", TEXT).encode(),
    "a title above": f"Pièce 7, rev. B\n{TEXT}".encode("cp1252"),
    "more after the shape": (TEXT + "0\n\x1a").encode(),
}
STEP = b"ISO-10303-21;\nHEADER;\n"
IGES = b"A part".ljust(72) + b"S      1\n"


def zip_of(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("Shape.brp", content)
    return stream.getvalue()


def binary_stl(count):
    triangles = np.random.default_rng(0).uniform(-1, 1, (count, 12)) * ([1] * 3 + [90] * 9)
    rows = b"".join(struct.pack("<12fH", *row, 0) for row in triangles)
    return b"solid by a careless exporter".ljust(80) + struct.pack("<I", count) + rows


@pytest.mark.parametrize("way", SAVED)
def test_text_gives_the_same_shape_however_it_was_saved(way, tmp_path):
    path = tmp_path / "Деталь"
    path.write_bytes(SAVED[way])
    assert k.dumps(k.read(path), version=3).decode() == TEXT


def test_commas_among_points_are_named_as_the_cause():
    with pytest.raises(k.ReadError, match=r"line \d+, shape 1: '1,5' has a comma.*decimal commas"):
        k.loads(k.dumps(k.Vertex((1.5, 2.5, 0))).replace(b"1.5", b"1,5"))


def test_a_binary_file_with_changed_line_ends_is_named():
    with pytest.raises(k.ReadError, match="has had its line ends changed"):
        k.loads(k.dumps(k.make_box(1, 1, 1), binary=True).replace(b"\n", b"\r\n"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        ("\r\n".encode("utf-16"), "the file is empty"),
        (bytes(9000), "only zero bytes"),
        (b"DBRep_DrawableShape\n\nCASCADE Top", "cut short within its header"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n", "Git LFS"),
        (b"solid part\n facet normal 0 0 1\n", "an STL mesh"),
        (binary_stl(2), "an STL mesh"),
        (binary_stl(500), "an STL mesh"),
        (b"# Blender\no Cube\nv 1.0 -2.0 0.5\n", "an OBJ mesh"),
        (b"ply\nformat ascii 1.0\n", "a PLY mesh"),
        (b"glTF\2\0\0\0", "a glTF mesh"),
        (b"\x89PNG\r\n\x1a\n\0\0", "a PNG picture"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "a JPEG picture"),
        (b'<?xml version="1.0"?>\n<svg xmlns="">', "an SVG picture"),
        (b"<!DOCTYPE html>\n<html><svg>", "a web page"),
        (b"\x1f\x8b\x08\0", "compressed"),
        (b"  0\nSECTION\n  2\nHEADER\n", "DXF drawing"),
        (zip_of(TEXT), "a zip archive"),
        (STEP, "the STEP format"),
        (IGES, "the IGES format"),
        (b"Dear Sir,\n", "it is not a BREP"),
        (b"\nCASCADE Topology V4, (c)\nLocations 0", "version 4 of text BREP, and only 1 to 3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_brep_is_named_in_one_line(content, cause, tmp_path):
    path = tmp_path / "part.brep"
    path.write_bytes(content)
    with pytest.raises(k.ReadError, match=rf"\A.*part\.brep: .*{cause}.*\Z"):
        k.read(path)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (SAVED["UTF-16"], Format.BREP),
        (k.dumps(k.Vertex((0, 0, 0)), binary=True), Format.BREP),
        (zip_of(TEXT), Format.ZIP),
        (STEP.decode().encode("utf-16"), Format.STEP),
        (b"/* made by hand */\n" + STEP, Format.STEP),
        (IGES.decode().encode("utf-8-sig"), Format.IGES),
        (binary_stl(500), None),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_the_head_tells_the_format(content, expected):
    assert sniff(content[:HEAD]) is expected


def test_a_path_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(k.ReadError, match=r"gone\.brep: no such file"):
        k.read(tmp_path / "gone.brep")
    with pytest.raises(k.ReadError, match="it is a folder"):
        k.read(tmp_path)
    with pytest.raises(k.ReadError, match=r"expected a path or a stream, not bytes; kernel\.loads"):
        k.read(b"CASCADE Topology V1")
