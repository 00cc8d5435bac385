"""The text of a STEP or IGES file, made ready for FreeCAD."""

from __future__ import annotations

import re

import kernel
from kernel.brep import Format, plain_text

_ENDINGS = {
    Format.STEP: rb"(?i)END-ISO-10303-21",
    Format.IGES: rb"S *(\d{1,7}) *G *(\d{1,7}) *D *(\d{1,7}) *P *(\d{1,7})",
}
_TAIL = 2**16
"""Bytes in which to look for the ending: a signature may follow it."""
_IGES_COLUMNS = 80


def as_occt_needs(data: bytes, kind: Format) -> bytes:
    """Undo what an editor does, and OCCT trips on. Only names can change."""
    text = plain_text(data)
    if kind is Format.STEP:
        return text.replace(b"\t", b" ")
    return text if text.isascii() else b"\n".join(map(_a_byte_a_column, text.splitlines()))


def _a_byte_a_column(line: bytes) -> bytes:
    letters = line.decode(errors="replace")
    return letters.encode("ascii", "replace") if len(letters) == _IGES_COLUMNS else line


def missing_part(text: bytes, kind: Format) -> str:
    """What a file lacks that is still worth reading; "" if nothing. A cut file raises.

    OCCT reads what there is, and may not say so.
    """
    endings = list(re.finditer(_ENDINGS[kind], text.rstrip(b"\0\x1a \t\r\n")[-_TAIL:]))
    if not endings:
        raise kernel.ReadError(f"the {kind.value} file is cut short: its closing line is missing")
    stated = sum(map(int, endings[-1].groups()))
    lines = max(text.strip().count(b"\n"), text.strip().count(b"\r"))
    return f"it has {lines:,} of the {stated:,} lines that it counts" if 0 < lines < stated else ""
