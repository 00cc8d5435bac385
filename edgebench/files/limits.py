"""The kernel's limits, and those on archives and on FreeCAD."""

from __future__ import annotations

from dataclasses import dataclass, field

import kernel

MEGABYTE = 2**20


@dataclass(frozen=True)
class FileLimits(kernel.Limits):
    unpacked_megabytes: int = field(
        default=2048, metadata={"help": "The most that is unpacked from one document, in MB."}
    )
    compression_ratio: int = field(
        default=200,
        metadata={"help": "The most that a document may unpack to, as a multiple of its size."},
    )
    freecad_seconds: int = field(
        default=300, metadata={"help": "The time that FreeCAD gets for one STEP or IGES file."}
    )


def as_file_limits(limits: kernel.Limits | None) -> FileLimits:
    return (
        limits if isinstance(limits, FileLimits) else FileLimits(**vars(limits) if limits else {})
    )
