"""A zip archive read in memory, within a budget of unpacked bytes."""

from __future__ import annotations

import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import BinaryIO

import kernel
from kernel.brep import refusal

from ..limits import MEGABYTE, FileLimits

ANY_RATIO = 8 * MEGABYTE
"""This much may unpack from an archive however small: it takes no time to read."""
LONGEST_TEXT = MEGABYTE
"""A longer value in the XML is the content of a text object, a picture or a script's state.
Nothing that is read here is so long, so it is passed over, and counts for no ratio."""
_CHUNK = MEGABYTE // 4
_MARKUP = b'"', b"'", b"<", b">"

# All that zipfile raises for bytes that are out of place.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error,
    EOFError, OSError, OverflowError, NotImplementedError, ValueError,
)  # fmt: skip


class Archive:
    """Errors name the member, not the archive. The stream stays the caller's to close."""

    def __init__(self, stream: BinaryIO, limits: FileLimits) -> None:
        self._size, self._limits = stream.seek(0, 2), limits
        self._unpacked = self._kept = 0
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

    def read(self, name: str) -> bytes:
        member = self._admit(name)
        self._charge(name, member, member.file_size)
        return b"".join(self._chunks(name, member))

    def xml(self, name: str) -> Iterator[bytes]:
        """In chunks, without the values that are longer than `LONGEST_TEXT`."""
        member = self._admit(name)
        size, most = member.file_size, self._limits.compression_ratio * member.compress_size
        if size > ANY_RATIO:  # Unpacking twice takes far less time than parsing once.
            for kept in accumulate(map(len, _without_long_texts(self._chunks(name, member)))):
                if kept > max(ANY_RATIO, most):
                    break
            else:
                size = kept
        self._charge(name, member, size)
        return _without_long_texts(self._chunks(name, member))

    def _chunks(self, name: str, member: zipfile.ZipInfo) -> Iterator[bytes]:
        try:
            # zipfile stops at the size that the member states, and then fails its checksum.
            with self._zip.open(member) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _DAMAGE as error:
            cause = str(error) or "it ends early"
            raise kernel.KernelError(f"{name} is damaged in the archive: {cause}") from None

    def _admit(self, name: str) -> zipfile.ZipInfo:
        """The member, if it can be unpacked within the budget."""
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
        return member

    def _charge(self, name: str, member: zipfile.ZipInfo, size: int) -> None:
        """Charge a member to the budget, `size` bytes of it for the ratio.

        That holds for it alone, since others may be padding; and for all, since they may overlap.
        """
        limits, total = self._limits, self._kept + size
        for unpacked, packed in (size, member.compress_size), (total, self._size):
            if unpacked > max(ANY_RATIO, limits.compression_ratio * packed):
                what = (
                    f"{name} takes the unpacked size to {unpacked / MEGABYTE:,.0f} MB, "
                    f"{unpacked / max(packed, 1):,.0f} times the packed size"
                )
                raise refusal(limits, "compression_ratio", what)
        self._unpacked, self._kept = self._unpacked + member.file_size, total


def _without_long_texts(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A blank takes the place of each. FreeCAD escapes quotes and brackets within a value."""
    text = b""
    for chunk in chunks:
        starts = [at for mark in _MARKUP if (at := chunk.find(mark)) >= 0]
        if starts:
            start, end = min(starts), max(map(chunk.rfind, _MARKUP)) + 1
            yield (b" " if len(text) > LONGEST_TEXT else text + chunk[:start]) + chunk[start:end]
            text = chunk[end:]
        elif len(text) <= LONGEST_TEXT:
            text += chunk
    yield b" " if len(text) > LONGEST_TEXT else text


def is_document(stream: BinaryIO) -> bool:
    try:
        return "Document.xml" in Archive(stream, FileLimits()).names
    except kernel.KernelError:
        return False
