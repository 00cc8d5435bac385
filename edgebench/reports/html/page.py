"""One HTML page that needs nothing else: no font, script or picture is fetched."""

from __future__ import annotations

import base64
import hashlib
import ntpath
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TextIO

from kernel import Severity

from ... import __version__
from ..results import FileResult, ShapeResult
from ..summary import Summary, is_whole
from ..wording import counted, figure, object_title, role, shape_title, short_names
from .markup import Markup, join, opening, tag
from .sections import TABLE_END, pill, shape_section, status_pill, table_start

STYLE = Path(__file__).with_name("report.css").read_text("utf-8")
SCRIPT = Path(__file__).with_name("report.js").read_text("utf-8")
_INDEX = (
    ("Shape", "", ""),
    ("Status", "", ""),
    ("Role", "", "Final: a result of its document, and not a step towards one"),
    ("Edges", "right", ""),
    ("Errors", "right", "Edges, wires, faces and other subjects with errors"),
    ("Warnings", "right", "Those with warnings and no errors"),
    ("Max tolerance", "right", "In mm"),
    ("Max deviation", "right", "In mm"),
)
_MOST_OPEN = 3
"""Sections that start unfolded. A browser lays out a folded one only when it is opened."""
_FOOTER = (
    f"EdgeBench {__version__}. Lengths are in mm. An edge's deviation is the largest distance "
    "between its 3D curve and its curve on a face, and must be within its tolerance. "
    "An error makes the shape invalid; a warning is legal, but likely to hurt."
)


class _Entry(NamedTuple):
    """A row of the index."""

    anchor: str
    file: str
    name: str
    rank: int
    """0 for a shape with errors, 1 for one with warnings or not checked in full, else 2."""
    cells: Markup


class HtmlWriter:
    """The totals come first in the page and last in time, so the sections wait in a spool."""

    def __init__(self, out: TextIO) -> None:
        self._out, self._summary = out, Summary()
        self._spool = tempfile.SpooledTemporaryFile(2**23, "w+", encoding="utf-8")  # noqa: SIM115
        self._files: list[str] = []
        self._index: list[_Entry] = []
        self._errors: list[Markup] = []
        self._notes: list[Markup] = []
        self._unread = self._open = 0
        # How the first shape is shown depends on the others: alone, unfolded or folded.
        self._first: ShapeResult | None = None

    def add(self, result: FileResult) -> None:
        self._files.append(result.file)
        self._unread += bool(result.errors)
        self._summary.tally.complete &= is_whole(result)
        for text in result.errors:
            self._errors.append(tag("li", tag("span", "unread", class_="pill error"), " ", text))
        for text in result.notes:
            self._notes.append(tag("li", pill(Severity.NOTE), f" {result.file}: {text}"))
        for shape in result.leading():
            self._summary.add(shape)
            summary, anchor = Summary([shape]), _anchor(len(self._index))
            self._index.append(_entry(shape, summary, anchor))
            unfolded = (
                self._open < _MOST_OPEN
                and (shape.final or bool(summary.tally.failed_features))
                and not shape.ok
            )
            self._open += unfolded
            if self._first is None:
                self._first = shape
            else:
                _write(self._spool, _folding_section(shape, summary, anchor, unfolded))

    def finish(self) -> None:
        out, first = self._out, self._first
        with self._spool:
            _write(out, self._top())
            if messages := self._errors + self._notes:
                _write(out, [tag("ul", *messages, class_="card messages")])
            if first and len(self._index) == 1:
                _write(out, shape_section(first, self._summary))
            elif first:
                _write(out, [table_start(_INDEX, "index"), *self._index_rows(), TABLE_END])
                unfolded = not (self._open and first.ok)
                _write(out, _folding_section(first, Summary([first]), _anchor(0), unfolded))
                self._spool.seek(0)
                shutil.copyfileobj(self._spool, out)
        _write(out, ["</main>", tag("footer", _FOOTER), f"<script>{SCRIPT}</script></body></html>"])

    def _top(self) -> list[str]:
        summary, files = self._summary, self._files
        only = self._first if summary.shapes == 1 else None
        if len(files) == 1:
            name = object_title(only.object, only.label) if only else ""
            title = ": ".join(filter(None, [ntpath.basename(files[0]), name])) or "Shape"
        else:
            title = counted(len(files), "file")
        heading = [tag("p", "EdgeBench report", class_="soft"), tag("h1", title)]
        if summary.shapes or not self._unread:
            heading.append(_verdict("p", summary))
        if self._unread:
            unread = f"{counted(self._unread, 'file')} could not be read in full."
            heading.append(tag("p", unread, class_="verdict error"))
        heading.append(_totals(summary))
        digest = base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()
        policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
        return [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            tag("title", f"{title} - EdgeBench"),
            f"<style>{STYLE}</style></head><body>",
            tag("header", *heading),
            "<main>",
        ]

    def _index_rows(self) -> Iterable[Markup]:
        """One document leads with its results; many files lead with their errors."""
        several, names = len(self._files) > 1, short_names(self._files)
        for entry in sorted(self._index, key=lambda entry: entry.rank if several else 0):
            file = names[entry.file] if several or not entry.name else ""
            text = ": ".join(filter(None, [file, entry.name])) or entry.anchor
            link = tag("a", text, href=f"#{entry.anchor}")
            yield tag("tr", tag("td", link, class_="name"), entry.cells)


def _anchor(position: int) -> str:
    return f"shape{position + 1}"


def _entry(shape: ShapeResult, summary: Summary, anchor: str) -> _Entry:
    errors, warnings = (summary.tally[kind] for kind in (Severity.ERROR, Severity.WARNING))
    cells = (
        tag("td", status_pill(summary.tally)),
        tag("td", role(shape)),
        tag("td", "-" if shape.type == "null" else f"{len(shape.edges):,}", class_="right"),
        tag("td", f"{errors:,}", class_=f"right {'error' if errors else 'soft'}"),
        tag("td", f"{warnings:,}", class_=f"right {'warning' if warnings else 'soft'}"),
        tag("td", figure(summary.tolerance or None), class_="right"),
        tag("td", figure(summary.deviation if summary.faces else None), class_="right"),
    )
    name, rank = object_title(shape.object, shape.label), 0 if errors else 1 if warnings else 2
    return _Entry(anchor, shape.file, name, rank, join(cells))


def _folding_section(
    shape: ShapeResult, summary: Summary, anchor: str, unfolded: bool
) -> Iterator[str]:
    title = tag("h2", shape_title(shape._replace(file=ntpath.basename(shape.file))))
    yield opening("details", id=anchor, open="open" if unfolded else None)
    yield tag("summary", title, _verdict("span", summary))
    yield _totals(summary)
    yield from shape_section(shape, summary)
    yield "</details>"


def _verdict(element: str, summary: Summary) -> Markup:
    return tag(element, summary.tally.verdict(), class_=f"verdict {summary.tally.tone}")


def _totals(summary: Summary) -> Markup:
    shapes = [counted(summary.shapes, "shape")] if summary.shapes > 1 else []
    parts = shapes + summary.contents + (summary.extremes if summary.severities.total() else [])
    items = (tag("span", part, class_="unit") for part in parts)
    return tag("p", join(items, "&nbsp;&middot; "), class_="soft")


def _write(out: TextIO | tempfile.SpooledTemporaryFile[str], lines: Iterable[str]) -> None:
    for line in lines:
        out.write(f"{line}\n")
