"""Whether a STEP or IGES file is whole. OCCT reads what there is, and may not say so."""

from __future__ import annotations

import re

import kernel
from kernel.brep.formats import Format

_ENDINGS = {
    Format.STEP: rb"(?i)END-ISO-10303-21",
    Format.IGES: rb"S *(\d{1,7}) *G *(\d{1,7}) *D *(\d{1,7}) *P *(\d{1,7})",
}
_TAIL = 2**16
"""Bytes in which to look for the ending: a signature may follow it."""


def missing_part(text: bytes, kind: Format) -> str:
    """What a file lacks that is still worth reading; "" if nothing. A cut file raises."""
    endings = list(re.finditer(_ENDINGS[kind], text.rstrip(b"\0\x1a \t\r\n")[-_TAIL:]))
    if not endings:
        raise kernel.ReadError(f"the {kind.value} file is cut short: its closing line is missing")
    stated = sum(map(int, endings[-1].groups()))
    lines = max(text.strip().count(b"\n"), text.strip().count(b"\r"))
    return f"it has {lines:,} of the {stated:,} lines that it counts" if 0 < lines < stated else ""
