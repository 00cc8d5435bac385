"""Writes a BREP file, text or binary (`BRepTools::Write`, `BinTools::Write`)."""

from __future__ import annotations

import io
import os
from typing import IO, TYPE_CHECKING, Any

from ..bulk import collector_paused
from ..topology.shape import Shape, require_shape
from .atomic_write import replacing
from .errors import WriteError
from .fields.binary import BINARY_HEADERS, BinarySink
from .fields.streams import Sink
from .fields.text import TEXT_HEADERS, TextSink
from .tables.curves import write_curve
from .tables.locations import write_locations
from .tables.meshes import MESH_POLYGONS, POLYGONS, TRIANGULATIONS, write_meshes
from .tables.surfaces import write_surface

if TYPE_CHECKING:
    from .tables.shape_writer import RecordWriter


def write(
    shape: Shape,
    path: str | os.PathLike[str] | IO[Any],
    binary: bool = False,
    version: int | None = None,
    *,
    freecad_ending: bool = False,
) -> None:
    """Write `dumps(shape, ...)` to a file. One that is there is replaced only by a whole file.

    An open stream serves as the path. It is written where it stands, and left open.
    """
    if not isinstance(path, str | os.PathLike) and not hasattr(path, "write"):
        raise WriteError(f"expected a path after the shape, or a stream, not {type(path).__name__}")
    data = dumps(shape, binary, version, freecad_ending=freecad_ending)
    if isinstance(path, str | os.PathLike):
        with replacing(path) as file:
            file.write(data)
        return
    text = isinstance(path, io.TextIOBase) or hasattr(path, "encoding")
    if text and binary:
        raise WriteError("the stream takes only text; open it in binary mode, or write text BREP")
    rest = data.decode() if text else data
    try:
        # A stream with no buffer may take only a part at a time.
        while rest and (taken := path.write(rest)) is not None:
            rest = rest[taken:]
    except (OSError, ValueError) as error:
        raise WriteError(f"the stream: {str(error).lower()}") from None


def dumps(
    shape: Shape, binary: bool = False, version: int | None = None, *, freecad_ending: bool = False
) -> bytes:
    """The shape as BREP: text of version 1 (the default) to 3, or binary of 1 to 4 (the default).

    Every number keeps its bits. Only the last version of each form has room for mesh normals.
    `freecad_ending` ends a binary file as FreeCAD's `importBinary` needs, and OCCT cannot read.
    """
    from .tables.shape_writer import (
        RecordWriter,  # Late, so that a process that only reads starts fast.
    )

    require_shape(shape)
    known, form = (BINARY_HEADERS, BinarySink) if binary else (TEXT_HEADERS, TextSink)
    if version is None:
        version = max(known) if binary else 1
    if type(version) is not int or version not in known:
        raise WriteError(
            f"{'binary' if binary else 'text'} BREP has the versions 1 to {max(known)}, "
            f"not {version!r}"
        )
    if freecad_ending and not binary:
        raise WriteError("only a binary file can have FreeCAD's ending; pass binary=True too")
    head, tail = form(version), form(version)
    with collector_paused():
        records = RecordWriter(tail, shape)
        _write_tables(head, records)
    if freecad_ending and isinstance(tail, BinarySink):
        tail.freecad_root(records.root, records.count)
    else:
        tail.root(records.root)
    return b"".join([*head.parts, b"\n", *tail.parts])


def _write_tables(sink: Sink, records: RecordWriter) -> None:
    sink.header()
    write_locations(sink, records.locations)
    for title, curves in (("Curve2ds", records.pcurves), ("Curves", records.curves)):
        sink.table(title, len(curves))
        for curve in curves:
            write_curve(sink, curve)
    write_meshes(sink, POLYGONS, records.polygons)
    write_meshes(sink, MESH_POLYGONS, records.mesh_polygons)
    sink.table("Surfaces", len(records.surfaces))
    for surface in records.surfaces:
        write_surface(sink, surface)
    write_meshes(sink, TRIANGULATIONS, records.triangulations)
