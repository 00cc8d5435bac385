"""Colour, width and tables on a text stream. All that it adds to users' text is ASCII."""

from __future__ import annotations

import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO

_STYLES = {"error": "1;31", "warning": "33", "note": "36", "ok": "32", "bold": "1", "dim": "2"}
_GAP = "  "
NARROWEST = 40


class Column(NamedTuple):
    title: str
    right: bool = False
    least: int = 0
    """If above 0, the width that the column may be cut to."""
    spare: int = 0
    """If above 0, the column may be left out for want of room: the highest goes first."""
    prose: bool = False
    """Whether it is cut at its end, as words are, and not in its middle, as names are."""


Cell = str | tuple[str, str]
"""Text, or text and the name of its style."""


class Terminal:
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.interactive = stream.isatty() and os.environ.get("TERM") != "dumb"
        self.colour = self.interactive and not os.environ.get("NO_COLOR") and _takes_colour(stream)
        columns, self.height = shutil.get_terminal_size((80, 24))
        self.width = max(columns, NARROWEST)

    def show(self, lines: Iterable[str]) -> None:
        self.stream.writelines(f"{line}\n" for line in lines)

    def paint(self, text: str, style: str) -> str:
        if not self.colour or not text or style not in _STYLES:
            return text
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m"

    def wrap(self, text: str, indent: str = "", style: str = "") -> list[str]:
        """Lines after the first are indented as far as `indent` reaches."""
        if len(indent) + cells(text) <= self.width:
            return [indent + self.paint(text, style)]
        wide = min(cells(text) - len(text), self.width // 2)
        joined = text.replace(" mm", "\0mm")  # A unit stays with its number.
        lines = textwrap.wrap(joined, self.width - len(indent) - wide, break_on_hyphens=False)
        lines = [line.replace("\0", " ") for line in lines]
        starts = [indent] + [" " * len(indent)] * len(lines)
        return [start + self.paint(line, style) for start, line in zip(starts, lines, strict=False)]

    def wrap_list(self, items: Sequence[str]) -> list[str]:
        """Joined by commas, with no line ending within an item."""
        joined = ", ".join(item.replace(" ", "\0") for item in items)
        lines = textwrap.wrap(joined, self.width, break_on_hyphens=False)
        return [line.replace("\0", " ") for line in lines]

    def table(self, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> list[str]:
        """A heading and the rows, fitted to the width. A column with no text is left out."""
        styled = [[(cell, "") if isinstance(cell, str) else cell for cell in row] for row in rows]
        widths = {
            index: max(width, len(column.title))
            for index, column in enumerate(columns)
            if (width := max((cells(row[index][0]) for row in styled), default=0))
        }
        self._fit(columns, widths)
        lines = []
        for row in [(column.title, "dim") for column in columns], *styled:
            parts = []
            for index, width in widths.items():
                text = shorten(row[index][0], width, columns[index].prose)
                padding, text = " " * (width - cells(text)), self.paint(text, row[index][1])
                parts.append(padding + text if columns[index].right else text + padding)
            lines.append(_GAP.join(parts).rstrip())
        return lines

    def _fit(self, columns: Sequence[Column], widths: dict[int, int]) -> None:
        def excess(chosen: Iterable[int]) -> int:
            return sum(width + len(_GAP) for width in chosen) - len(_GAP) - self.width

        for index in sorted(widths, key=lambda index: -columns[index].spare):
            # Names are cut to make room for a spare column; words only for their own.
            cut = {i: c.least for i, c in enumerate(columns) if i == index or not c.prose}
            tightest = (min(width, cut.get(i) or width) for i, width in widths.items())
            if columns[index].spare and excess(tightest) > 0:
                del widths[index]
        while excess(widths.values()) > 0:
            cuttable = [index for index in widths if 0 < columns[index].least < widths[index]]
            if not cuttable:
                return
            widths[max(cuttable, key=lambda index: widths[index] - columns[index].least)] -= 1


def cells(text: str) -> int:
    """The columns that `text` takes: two for a wide letter, none for an accent."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


def shorten(text: str, width: int, prose: bool = False) -> str:
    """Cut in the middle, since names and paths differ most at their ends.

    >>> shorten("housings/left/Fillet012", 16)
    'housi..Fillet012'
    """
    if cells(text) <= width:
        return text
    if prose:
        return f"{text[: width - 2].rstrip()}.."
    head, tail = text[: width // 3], text[-width:]
    while cells(head) > width // 3:
        head = head[:-1]
    while tail and cells(f"{head}..{tail}") > width:
        tail = tail[1:]
    return f"{head}..{tail}"


def _takes_colour(stream: TextIO) -> bool:
    """A Windows console shows escape codes as letters until it is told otherwise."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    console, mode = ctypes.windll.kernel32, ctypes.c_ulong()
    handle, escape_codes = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), 0x4
    return bool(
        console.GetConsoleMode(handle, ctypes.byref(mode))
        and console.SetConsoleMode(handle, mode.value | escape_codes)
    )
