"""Any supported file to its shapes."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import kernel
from kernel.brep import HEAD, Format, refusal, sniff

from ..reports.wording import listed
from .limits import MEGABYTE, FileLimits, as_file_limits
from .sources import Note, Source

PathLike = str | os.PathLike[str]


def read_shapes(
    path: PathLike,
    objects: str | Sequence[str] = (),
    limits: kernel.Limits | None = None,
    freecad: str | None = None,
) -> dict[str | None, kernel.Shape]:
    """The shapes of a BREP, FCStd, STEP or IGES file, by the Name of their object.

    A plain shape file has the one key None. `objects` picks by Name or Label. The first thing
    that cannot be read raises a `kernel.KernelError`.
    """
    shapes, limits = {}, as_file_limits(limits)
    for item in sources(os.fspath(path), as_names(objects), limits, freecad):
        if isinstance(item, kernel.KernelError):
            raise item
        if isinstance(item, Source) and (shape := load(item, limits)) is not None:
            shapes[item.object] = shape
    return shapes


def as_names(objects: str | Sequence[str]) -> tuple[str, ...]:
    return (objects,) if isinstance(objects, str) else tuple(objects)


def load(source: Source, limits: FileLimits) -> kernel.Shape | None:
    """None for a null shape."""
    if source.object and not source.data:
        return None
    return kernel.loads(source.data, source.name, limits)


def sources(
    file: str, objects: Sequence[str], limits: FileLimits, freecad: str | None
) -> Iterator[Source | Note | kernel.KernelError]:
    """Errors are given, not raised, so that one bad object does not hide the rest."""
    try:
        with open(file, "rb") as stream:
            yield from _contents(stream, file, objects, limits, freecad)
    except kernel.KernelError as error:
        family = kernel.LimitError if isinstance(error, kernel.LimitError) else kernel.ReadError
        yield family(f"{file}: {error}")
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(file) else error.strerror or str(error)
        yield kernel.ReadError(f"{file}: {cause[:1].lower()}{cause[1:]}")


def _contents(
    stream: BinaryIO, file: str, objects: Sequence[str], limits: FileLimits, freecad: str | None
) -> Iterator[Source | Note | kernel.KernelError]:
    head = stream.read(HEAD)
    found = sniff(head)
    if found is Format.ZIP:
        from .fcstd.documents import document_sources

        whole = stream if stream.seekable() else io.BytesIO(_rest(stream, head, limits))
        yield from document_sources(whole, file, objects, limits)
    elif found is None:
        yield Source(file, head)  # The kernel's reader says what it is instead.
    elif objects:
        raise kernel.ReadError(
            f"there is no object '{objects[0]}': this {found.value} file is read as one shape, "
            "and only a FreeCAD document has objects"
        )
    elif found is Format.BREP:
        yield Source(file, _rest(stream, head, limits))
    else:
        from .exchange_text import as_occt_needs, missing_part, other_files
        from .freecad import translate

        text = as_occt_needs(_rest(stream, head, limits), found)
        missing = missing_part(text, found)
        if others := [name for name in other_files(text) if name != os.path.basename(file)]:
            yield kernel.ReadError(
                f"{file}: it keeps parts in other files, which were not read: {listed(others, 8)}"
            )
        data, complaints = translate(text, found.value, freecad, limits.freecad_seconds)
        if complaints := missing or complaints:
            yield kernel.ReadError(f"{file}: FreeCAD could read only part of it: {complaints}")
        yield Source(file, data)


def _rest(stream: BinaryIO, head: bytes, limits: FileLimits) -> bytes:
    """The whole file. A pipe has no size to ask for, so it is counted as it comes."""
    chunks, size = [head], len(head)
    stated = os.fstat(stream.fileno()).st_size
    while max(size, stated) <= limits.unpacked_megabytes * MEGABYTE:
        chunks.append(stream.read(MEGABYTE))
        if not chunks[-1]:
            return b"".join(chunks)
        size += len(chunks[-1])
    raise refusal(limits, "unpacked_megabytes", f"it has {max(size, stated) / MEGABYTE:,.1f} MB")
