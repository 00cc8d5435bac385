"""The kernel's limits, and those on archives and on FreeCAD."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import BinaryIO

import kernel
from kernel.brep import refusal

MEGABYTE = 2**20


@dataclass(frozen=True)
class FileLimits(kernel.Limits):
    """The kernel's limits on reading, and those on unpacking a document and waiting for FreeCAD."""

    unpacked_megabytes: int = field(
        default=2048, metadata={"help": "The most that is unpacked from one document, in MB."}
    )
    compression_ratio: int = field(
        default=200,
        metadata={"help": "The most that a document may unpack to, as a multiple of its size."},
    )
    xml_tag_megabytes: int = field(
        default=16, metadata={"help": "The longest tag in a document's XML, in MB."}
    )
    freecad_seconds: int = field(
        default=300, metadata={"help": "The time that FreeCAD gets for one STEP or IGES file."}
    )


def as_file_limits(limits: kernel.Limits | None) -> FileLimits:
    if not isinstance(limits, kernel.Limits | None):
        raise kernel.KernelError(f"expected FileLimits, not {type(limits).__name__}")
    return FileLimits(**vars(limits)) if limits else FileLimits()


def whole_file(stream: BinaryIO, head: bytes, limits: FileLimits) -> bytes:
    """`head` and the rest. A pipe has no size to ask for, so it is counted as it comes."""
    chunks, size = [head], len(head)
    stated = os.fstat(stream.fileno()).st_size
    while max(size, stated) <= limits.unpacked_megabytes * MEGABYTE:
        chunks.append(stream.read(MEGABYTE))
        if not chunks[-1]:
            return b"".join(chunks)
        size += len(chunks[-1])
    raise refusal(limits, "unpacked_megabytes", f"it has {max(size, stated) / MEGABYTE:,.1f} MB")
