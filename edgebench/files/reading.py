"""Any supported file to its shapes."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import kernel
from kernel.brep import HEAD, Format, sniff

from .limits import FileLimits, as_file_limits, whole_file
from .sources import Note, Source

PathLike = str | os.PathLike[str]


def read_shapes(
    path: PathLike,
    objects: str | Sequence[str] = (),
    limits: kernel.Limits | None = None,
    freecad: str | None = None,
) -> dict[str | None, kernel.Shape]:
    """The shapes of a BREP, FCStd, STEP or IGES file, by the Name of their object.

    A plain shape file has the one key None. `objects` picks by Name or Label, and the parts of a
    STEP assembly by name. The first thing that cannot be read raises a `kernel.KernelError`.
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
    file: str,
    objects: Sequence[str],
    limits: FileLimits,
    freecad: str | None,
    by_part: bool = False,
    final_only: bool = False,
) -> Iterator[Source | Note | kernel.KernelError]:
    """Errors are given, not raised, so that one bad object does not hide the rest.

    With `by_part`, each part of a STEP assembly is an object. With `final_only`, a document gives
    only its final shapes.
    """
    try:
        with open(file, "rb") as stream:
            yield from _contents(stream, file, objects, limits, freecad, by_part, final_only)
    except kernel.KernelError as error:
        family = kernel.LimitError if isinstance(error, kernel.LimitError) else kernel.ReadError
        yield family(f"{file}: {error}")
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(file) else error.strerror or str(error)
        yield kernel.ReadError(f"{file}: {cause[:1].lower()}{cause[1:]}")


def _contents(
    stream: BinaryIO,
    file: str,
    objects: Sequence[str],
    limits: FileLimits,
    freecad: str | None,
    by_part: bool,
    final_only: bool,
) -> Iterator[Source | Note | kernel.KernelError]:
    head = stream.read(HEAD)
    found = sniff(head)
    if found is Format.ZIP:
        from .fcstd.documents import document_sources

        whole = stream if stream.seekable() else io.BytesIO(whole_file(stream, head, limits))
        yield from document_sources(whole, file, objects, limits, final_only)
    elif found is None:
        yield Source(file, head)  # The kernel's reader says what it is instead.
    elif found is not Format.BREP:
        from .exchange.reading import exchange_sources

        data = whole_file(stream, head, limits)
        yield from exchange_sources(data, found, file, objects, limits, freecad, by_part)
    elif objects:
        raise kernel.ReadError(
            f"there is no object '{objects[0]}': this {found.value} file is read as one shape, "
            "and only a FreeCAD document or a STEP assembly has objects"
        )
    else:
        yield Source(file, whole_file(stream, head, limits))
