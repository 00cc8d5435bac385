"""Reads a BREP file, text or binary (`BRepTools::Read`, `BinTools::Read`)."""

from __future__ import annotations

import io
import os
import re
from functools import partial
from itertools import islice
from typing import IO, Any, cast

from ..bulk import collector_paused
from ..errors import KernelError, require
from ..topology import Shape
from .errors import ReadError
from .fields.binary import BINARY_HEADERS, BinarySource
from .fields.file_bytes import FileBytes
from .fields.streams import Source
from .fields.text import TEXT_HEADERS, TextSource
from .formats import BREP_HEADER, HEAD, Format, plain_text, sniff, stranger
from .limits import Limits
from .tables.curves import read_curve
from .tables.locations import read_locations
from .tables.meshes import MESH_POLYGONS, POLYGONS, TRIANGULATIONS, read_meshes
from .tables.shape_reader import RecordReader, Tables
from .tables.surfaces import read_surface

LARGE_FILE = 1 << 23
"""A text file of more bytes is parsed from the disk, and only its tables of meshes are kept."""


def read(path: str | os.PathLike[str] | IO[Any], limits: Limits | None = None) -> Shape:
    """The shape in a BREP file, text or binary, whatever its suffix.

    Raises `ReadError`, or `LimitError` past one of `limits`. Meshes are parsed when first used,
    so damage within one is raised then. An open stream serves as the path. It is read from where
    it stands, and left open; if it can seek, at the next shape that it holds.
    """
    named = isinstance(path, str | os.PathLike)
    if not named and not hasattr(path, "read"):
        raise ReadError(
            f"expected a path or a stream, not {type(path).__name__}; kernel.loads takes content"
        )
    name = os.fsdecode(path) if named else "the stream"  # type: ignore[arg-type]
    try:
        shape = _from_file(name, limits) if named else loads(_from_stream(path), name, limits)
    except KernelError:
        raise
    except (OSError, ValueError) as error:
        cause = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", 0) or error
        raise ReadError(f"{name}: {str(cause).lower()}") from None
    if shape is None:
        raise ReadError(f"{name}: the file holds a null shape, so there is nothing to read")
    return shape


def _from_file(name: str, limits: Limits | None) -> Shape | None:
    with open(name, "rb") as file:
        head = file.read(HEAD)
        if sniff(head) is not Format.BREP:
            return loads(head, name, limits)
        if not file.seekable():
            return loads(head + file.read(), name, limits)
        content = FileBytes(file)
        header = len(content) > LARGE_FILE and _usual_text_header(head, content)
        if not header:
            # Joining the head to the rest would hold a large file twice.
            raw = cast(io.FileIO, file.raw)
            raw.seek(0)
            return loads(raw.readall(), name, limits)
        try:
            limits = _as_limits(limits, name)
            return _parse(TextSource(content, name, int(header[2]), limits, header.end()))
        finally:
            content.require_unchanged()


def _usual_text_header(head: bytes, content: FileBytes) -> re.Match[bytes] | None:
    """None for binary, and for text whose encoding, line ends or decimal marks are unusual."""
    header = re.search(BREP_HEADER, head)
    if not header or header[1] or int(header[2]) not in TEXT_HEADERS or plain_text(head) != head:
        return None
    usual = head.startswith((b"\n", b"\r\n"), header.end())
    return header if usual and content.find(b".", header.end()) >= 0 else None


def _from_stream(stream: Any) -> bytes:
    start = stream.tell() if hasattr(stream, "seekable") and stream.seekable() else None
    try:
        content = stream.read()
    except UnicodeDecodeError:
        raise ValueError("it is not text; open it in binary mode") from None
    data = content.encode("latin-1", "replace") if isinstance(content, str) else bytes(content)
    second = next(islice(re.finditer(BREP_HEADER, data), 1, None), None)
    if second is None:
        return data
    if start is None:
        raise ValueError("it holds several shapes and cannot seek; copy it into an io.BytesIO")
    stream.seek(start)
    stream.read(second.start())
    return data[: second.start()]


def loads(data: bytes | str, name: str = "the data", limits: Limits | None = None) -> Shape | None:
    """`read` for a file's content. A null shape gives None. Errors begin with `name`."""
    name = os.fsdecode(name) if isinstance(name, os.PathLike) else require(name, str, "name")
    if isinstance(data, str):
        data = data.encode(errors="replace")
    if not isinstance(data, bytes | bytearray | memoryview):
        raise ReadError(f"{name}: expected bytes or a string, not {type(data).__name__}")
    return _parse(_open(bytes(data), name, _as_limits(limits, name)))


def _as_limits(limits: Limits | None, name: str) -> Limits:
    if not isinstance(limits, Limits | None):
        raise ReadError(f"{name}: expected kernel.Limits, not {type(limits).__name__}")
    return limits or Limits()


def _parse(source: Source) -> Shape | None:
    with collector_paused(), source.reading():
        return RecordReader(source, _read_tables(source)).read()


def _open(data: bytes, name: str, limits: Limits) -> Source:
    if sniff(data[:HEAD]) is not Format.BREP:
        raise ReadError(f"{name}: {stranger(data)}")
    data = plain_text(data)
    header = re.search(BREP_HEADER, data)
    assert header
    binary, version, start = bool(header[1]), int(header[2]), header.end()
    known = BINARY_HEADERS if binary else TEXT_HEADERS
    if version not in known:
        raise ReadError(
            f"{name}: it is version {version} of {'binary' if binary else 'text'} BREP, and only "
            f"1 to {max(known)} are known; save it in one of those"
        )
    if binary:
        return BinarySource(data, name, version, limits, start)
    if data.find(b".", start) < 0:
        data = data.replace(b",", b".")
    return TextSource(data, name, version, limits, start)


def _read_tables(source: Source) -> Tables:
    geometry, table = source.geometry, source.table
    return Tables(
        read_locations(source),
        geometry("2D curve", table("Curve2ds"), "Curves", partial(read_curve, 2)),
        geometry("3D curve", table("Curves"), POLYGONS.title, partial(read_curve, 3)),
        read_meshes(source, POLYGONS),
        read_meshes(source, MESH_POLYGONS),
        geometry("surface", table("Surfaces"), TRIANGULATIONS.title, read_surface),
        read_meshes(source, TRIANGULATIONS),
    )
