"""One HTML page that needs nothing else: no font, script or picture is fetched."""

from __future__ import annotations

import base64
import hashlib
import ntpath
import shutil
import tempfile
from collections.abc import Iterable
from typing import NamedTuple, TextIO

from kernel.inspection.findings import Severity

from .. import __version__
from .html_assets import SCRIPT, STYLE
from .html_markup import Markup, join, opening, prose, tag
from .html_sections import TABLE_END, pill, shape_section, table_start
from .results import FileResult, ShapeResult
from .summary import Summary
from .wording import counted, figure, object_title, role, shape_title, short_names, tone, verdict

_INDEX = (
    ("Shape", "", ""),
    ("Status", "", ""),
    ("Role", "", "Final: a result of its document, and not a step towards one"),
    ("Edges", "right", ""),
    ("Errors", "right", "Edges with errors"),
    ("Warnings", "right", "Edges with warnings and no errors"),
    ("Max tolerance", "right", "In mm"),
    ("Max deviation", "right", "In mm"),
)
_MOST_OPEN = 3
"""Sections that start unfolded. A browser lays out a folded one only when it is opened."""
_FOOTER = (
    f"EdgeBench {__version__}. Lengths are in mm. An edge's deviation is the largest distance "
    "between its 3D curve and its curve on a face, and must be within its tolerance. "
    "An error makes an edge invalid; a warning is legal, but likely to hurt."
)


class _Entry(NamedTuple):
    """A row of the index."""

    anchor: str
    file: str
    name: str
    faulty: bool
    cells: Markup


class HtmlWriter:
    """The totals come first in the page and last in time, so the sections wait in a spool."""

    def __init__(self, out: TextIO) -> None:
        self._out, self._summary = out, Summary()
        self._spool = tempfile.SpooledTemporaryFile(2**23, "w+", encoding="utf-8")  # noqa: SIM115
        self._files: list[str] = []
        self._index: list[_Entry] = []
        self._messages: list[Markup] = []
        self._unread = self._open = 0
        self._pending: ShapeResult | None = None

    def add(self, result: FileResult) -> None:
        self._files.append(result.file)
        self._unread += bool(result.errors)
        for text in result.errors:
            self._messages.append(tag("li", tag("span", "unread", class_="pill error"), " ", text))
        for text in result.notes:
            self._messages.append(tag("li", pill(Severity.NOTE), f" {result.file}: {text}"))
        for shape in result.leading():
            self._summary.add(shape)
            # The first shape waits to learn whether it has the page to itself.
            if self._summary.shapes == 1:
                self._pending = shape
                continue
            if self._pending:
                self._add_section(self._pending)
                self._pending = None
            self._add_section(shape)

    def _add_section(self, shape: ShapeResult) -> None:
        summary, anchor = Summary([shape]), f"shape{len(self._index) + 1}"
        errors, warnings = (summary.severities[kind] for kind in (Severity.ERROR, Severity.WARNING))
        cells = (
            tag("td", pill(summary.severity if errors or warnings else None)),
            tag("td", role(shape)),
            tag("td", f"{len(shape.edges):,}", class_="right"),
            tag("td", f"{errors:,}", class_=f"right {'error' if errors else 'soft'}"),
            tag("td", f"{warnings:,}", class_=f"right {'warning' if warnings else 'soft'}"),
            tag("td", figure(summary.tolerance or None), class_="right"),
            tag("td", figure(summary.deviation if summary.faces else None), class_="right"),
        )
        name = object_title(shape.object, shape.label)
        self._index.append(_Entry(anchor, shape.file, name, errors > 0, join(cells)))
        unfolded = self._open < _MOST_OPEN and shape.final and (errors or len(self._index) == 1)
        self._open += bool(unfolded)
        title = tag("h2", shape_title(shape._replace(file=ntpath.basename(shape.file))))
        _write(
            self._spool,
            [
                opening("details", id=anchor, open="open" if unfolded else None),
                tag("summary", title, _verdict("span", summary)),
                _facts(summary),
            ],
        )
        _write(self._spool, shape_section(shape, summary))
        _write(self._spool, ["</details>"])

    def finish(self) -> None:
        out, only = self._out, self._pending
        with self._spool:
            _write(out, self._top())
            if self._messages:
                _write(out, [tag("ul", *self._messages, class_="card messages")])
            if only:
                _write(out, shape_section(only, self._summary))
            elif self._index:
                _write(out, [table_start(_INDEX, "index"), *self._index_rows(), TABLE_END])
                self._spool.seek(0)
                shutil.copyfileobj(self._spool, out)
        _write(out, ["</main>", tag("footer", _FOOTER), f"<script>{SCRIPT}</script></body></html>"])

    def _top(self) -> list[str]:
        summary, files, only = self._summary, self._files, self._pending
        if len(files) == 1:
            name = object_title(only.object, only.label) if only else ""
            title = ": ".join(filter(None, [ntpath.basename(files[0]), name])) or "Edges"
        else:
            title = counted(len(files), "file")
        heading = [tag("p", "EdgeBench report", class_="soft"), tag("h1", title)]
        if summary.shapes or not self._unread:
            heading.append(_verdict("p", summary))
        if self._unread:
            unread = f"{counted(self._unread, 'file')} could not be read in full."
            heading.append(tag("p", unread, class_="verdict error"))
        heading.append(_facts(summary))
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
        for entry in sorted(self._index, key=lambda entry: not (several and entry.faulty)):
            file = names[entry.file] if several or not entry.name else ""
            text = ": ".join(filter(None, [file, entry.name])) or entry.anchor
            link = tag("a", text, href=f"#{entry.anchor}")
            yield tag("tr", tag("td", link, class_="name"), entry.cells)


def _verdict(element: str, summary: Summary) -> Markup:
    return tag(element, verdict(summary.severities), class_=f"verdict {tone(summary.severity)}")


def _facts(summary: Summary) -> Markup:
    shapes = [counted(summary.shapes, "shape")] if summary.shapes > 1 else []
    facts = shapes + summary.contents + (summary.extremes if summary.severities.total() else [])
    return tag("p", prose(" \N{MIDDLE DOT} ".join(facts)), class_="soft")


def _write(out: TextIO | tempfile.SpooledTemporaryFile[str], lines: Iterable[str]) -> None:
    for line in lines:
        out.write(f"{line}\n")
