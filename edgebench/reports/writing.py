"""Reports written to streams and to files."""

from __future__ import annotations

import codecs
import contextlib
import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Protocol, TextIO, cast

import kernel
from kernel.brep import replacing

from .results import FileResult, InspectedShape, detach

_FORMS = {".json": "json", ".csv": "csv", ".html": "html", ".htm": "html"}


class Writer(Protocol):
    """Takes results as they come, and keeps none of them."""

    def add(self, result: FileResult) -> None: ...

    def finish(self) -> None: ...


def write_report(
    shapes: Iterable[InspectedShape | kernel.Report] | InspectedShape | kernel.Report,
    path: str | os.PathLike[str],
    form: str | None = None,
) -> None:
    """Write reports as "json", "csv" or "html"; by default, as the suffix of `path` says.

    A file that is already there stays whole until the new one is complete.
    """
    path = os.fspath(path)
    form = form or _FORMS.get(os.path.splitext(path)[1].lower())
    if form is None or form not in _FORMS.values():
        raise kernel.KernelError(f"{path}: a report is written as .json, .csv or .html")
    several = [shapes] if isinstance(shapes, InspectedShape | kernel.Report) else shapes
    drawn = form == "html"
    with report_file(path, form) as writer:
        for file, group in groupby(map(_placed, several), lambda shape: str(shape.file)):
            writer.add(FileResult(file, tuple(detach(shape, not drawn, drawn) for shape in group)))


def _placed(shape: InspectedShape | kernel.Report) -> InspectedShape:
    if isinstance(shape, kernel.Report):
        return InspectedShape("", None, None, shape)
    if not isinstance(shape, InspectedShape):
        raise kernel.KernelError(f"expected a Report to write, not {type(shape).__name__}")
    return shape


def stream_writer(out: TextIO, form: str) -> Writer:
    if form == "json":
        from .json_report import JsonWriter

        return JsonWriter(out)
    if form == "csv":
        from .csv_report import CsvWriter

        return CsvWriter(out)
    from .html.page import HtmlWriter

    return HtmlWriter(out)


@contextlib.contextmanager
def report_file(path: str, form: str) -> Iterator[Writer]:
    """A writer that is finished on leaving. After an exception, `path` is as it was.

    An `OSError` in the block is taken for this file's, and becomes a `kernel.WriteError`.
    """
    with replacing(path) as file:
        # Without the mark, a spreadsheet reads labels in the local code page.
        encoding = "utf-8-sig" if form == "csv" else "utf-8"
        writer = stream_writer(cast(TextIO, codecs.getwriter(encoding)(file)), form)
        yield writer
        writer.finish()
