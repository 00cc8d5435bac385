"""What a file is, told from its first bytes."""

from __future__ import annotations

import codecs
import re
from enum import Enum

HEAD = 4096
"""How many bytes tell a file's format."""

BREP_HEADER = rb"(?:^|[\r\n])[ \t]*(Open[ \t]+)?CASCADE[ \t]+Topology[ \t]+V(\d{1,4})[^\r\n]*"
"""The groups are the word that marks a binary file, and the version."""


class Format(Enum):
    BREP = "BREP"
    ZIP = "zip"
    STEP = "STEP"
    IGES = "IGES"


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_MESH = "mesh: it has triangles, but no B-rep edges"
_EXPORT = "export it as STEP or BREP"
_STRANGERS = (
    (
        rb"version https://(git-lfs|hawser)",
        "a Git LFS pointer, not the file itself; fetch that with 'git lfs pull'",
    ),
    (rb"\x89PNG", "a PNG picture, not a model"),
    (rb"\xff\xd8\xff", "a JPEG picture, not a model"),
    (rb"GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0", "a picture, not a model"),
    (rb"(?i)\s*<(!doctype html|html)", "a web page, not a model; download the file itself"),
    (rb"\s*<.*<svg\b|\s*<svg\b", "an SVG picture, not a model"),
    (rb"%PDF", "a PDF document, not a model"),
    (rb"\x1f\x8b|BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd", "compressed; unpack it first"),
    (rb"(?i)\s*solid\b.*\b(facet|endsolid)\b", f"an STL {_MESH}"),
    (rb"ply\s", f"a PLY {_MESH}"),
    (rb"[CN]?OFF\s", f"an OFF {_MESH}"),
    (rb'glTF|\s*\{.*"(asset|accessors)"', f"a glTF {_MESH}"),
    (rb"#VRML", f"a VRML {_MESH}"),
    (rb"(.*\n)?(v[ \t]+[-+.\d]+[ \t]+[-+.\d]|mtllib )", f"an OBJ {_MESH}"),
    (rb"\s*<\?xml", "an XML document, not a model"),
    (rb"3D Geometry File Format", f"a Rhino file; {_EXPORT}"),
    (rb"\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ", f"a Parasolid file; {_EXPORT}"),
    (rb"ACIS BinaryFile|.{0,200}\bACIS\b", f"an ACIS file; {_EXPORT}"),
    (rb"AC10\d\d|\s*(999\s.*)?0\s+SECTION\s", f"a DWG or DXF drawing; {_EXPORT}"),
    (rb"BINFILE", f"an OCAF document; {_EXPORT}"),
)
_STL_HEADER, _STL_TRIANGLE = 84, 50


def plain_text(data: bytes) -> bytes:
    """Text as UTF-8 with no byte-order mark, from UTF-16 or UTF-32 too. Other data is unchanged."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:32].count(0) == 16:
        if not any(data[1:32:2]):
            encoding = "utf-16-le"
        elif not any(data[0:32:2]):
            encoding = "utf-16-be"
    if encoding:
        data = data.decode(encoding, "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def sniff(head: bytes) -> Format | None:
    """The format of a file that begins with these `HEAD` bytes; None if it holds no shapes."""
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return Format.ZIP
    text = plain_text(head[:HEAD])
    if re.search(BREP_HEADER, text):
        return Format.BREP
    if re.search(rb"(?i)(?:^|\n|\*/)\s{0,80}ISO-10303-21\s*;", text):
        return Format.STEP
    # 72 columns, of up to four bytes each if the file was saved as UTF-8.
    if re.match(rb"\s*?[^\r\n]{72,288}[SG][ 0]{6}1", text):
        return Format.IGES
    return None


def stranger(data: bytes) -> str:
    """Why data with no BREP header is no BREP. It may be only the file's first `HEAD` bytes."""
    found = sniff(data[:HEAD])
    if found is Format.ZIP:
        return "it is a zip archive, not a BREP; edgebench.files reads FreeCAD documents"
    if found:
        return f"it is in the {found.value} format, not a BREP; edgebench.files reads it"
    text = plain_text(data[:HEAD])
    if not text.strip():
        return "the file is empty"
    if not any(text):
        return "the file holds only zero bytes: it was never written, or is damaged"
    for pattern, what in _STRANGERS:
        if re.match(pattern, text, re.DOTALL):
            return f"it is {what}"
    if _is_binary_stl(data):
        return f"it is an STL {_MESH}"
    start = b" ".join(text.split())
    drawable = b"DBRep_DrawableShape "
    if any(
        whole.startswith(start)
        for whole in (
            b"CASCADE Topology V",
            b"Open CASCADE Topology V",
            drawable + b"CASCADE Topology V",
        )
    ):
        return "the file is cut short within its header"
    return "it is not a BREP, FCStd, STEP or IGES file: it has none of their headers"


def _is_binary_stl(data: bytes) -> bool:
    """It has no mark: go by its size or, given only its head, by its normals."""
    count = int.from_bytes(data[_STL_HEADER - 4 : _STL_HEADER], "little")
    size = _STL_HEADER + count * _STL_TRIANGLE
    if len(data) != HEAD or size < HEAD:
        return len(data) == size
    # The top byte of a float no larger than 1, for each coordinate of each triangle's normal.
    tops = b"".join(data[_STL_HEADER + at :: _STL_TRIANGLE] for at in (3, 7, 11))
    return count < 2**28 and all(top & 0x7F <= 0x3F for top in tops)
