"""A zip archive read in memory, within a budget of unpacked bytes."""

from __future__ import annotations

import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import kernel
from kernel.brep import refusal

from ..limits import MEGABYTE, FileLimits

ANY_RATIO = 8 * MEGABYTE
"""This much may unpack from an archive however small: it takes no time to read."""
_CHUNK = 4 * MEGABYTE

# All that zipfile raises for bytes that are out of place.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error,
    EOFError, OSError, OverflowError, NotImplementedError, ValueError,
)  # fmt: skip


class Archive:
    """Errors name the member, not the archive. The stream stays the caller's to close."""

    def __init__(self, stream: BinaryIO, limits: FileLimits) -> None:
        self._size, self._limits, self._unpacked = stream.seek(0, 2), limits, 0
        try:
            self._zip = zipfile.ZipFile(stream)
        except _DAMAGE:
            raise kernel.KernelError(
                "the zip archive is cut short or damaged: its list of contents is unreadable. "
                "Try a backup (.FCStd1 or .FCBak)"
            ) from None
        self._members = {member.filename: member for member in self._zip.infolist()}
        for member in self._zip.infolist():
            # FreeCAD writes names in UTF-8 without the flag that says so.
            if not member.flag_bits & 0x800:
                name = member.filename.encode("cp437", "replace").decode("utf-8", "replace")
                self._members.setdefault(name, member)

    @property
    def names(self) -> list[str]:
        return self._zip.namelist()

    def chunks(self, name: str) -> Iterator[bytes]:
        member = self._admit(name)
        try:
            # zipfile stops at the size that the member states, and then fails its checksum.
            with self._zip.open(member) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _DAMAGE as error:
            cause = str(error) or "it ends early"
            raise kernel.KernelError(f"{name} is damaged in the archive: {cause}") from None

    def read(self, name: str) -> bytes:
        return b"".join(self.chunks(name))

    def _admit(self, name: str) -> zipfile.ZipInfo:
        """Charge a member to the budget before a byte of it is unpacked."""
        member, limits = self._members.get(name), self._limits
        if member is None:
            raise kernel.KernelError(f"{name} is missing from the archive")
        if member.flag_bits & 1:
            raise kernel.KernelError(f"{name} is encrypted")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise kernel.KernelError(
                f"{name} is packed by zip method {member.compress_type}, "
                "and a FreeCAD document may use only deflate"
            )
        total = self._unpacked + member.file_size
        if total > limits.unpacked_megabytes * MEGABYTE:
            what = f"{name} takes the unpacked size to {total / MEGABYTE:,.1f} MB"
            raise refusal(limits, "unpacked_megabytes", what)
        # The member alone, since others may be padding; and all, since members may overlap.
        for unpacked, packed in (member.file_size, member.compress_size), (total, self._size):
            if unpacked > max(ANY_RATIO, limits.compression_ratio * packed):
                what = (
                    f"{name} takes the unpacked size to {unpacked / MEGABYTE:,.0f} MB, "
                    f"{unpacked / max(packed, 1):,.0f} times the packed size"
                )
                raise refusal(limits, "compression_ratio", what)
        self._unpacked = total
        return member


def is_document(stream: BinaryIO) -> bool:
    try:
        return "Document.xml" in Archive(stream, FileLimits()).names
    except kernel.KernelError:
        return False
