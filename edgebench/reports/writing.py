"""Reports written to streams and to files."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Protocol, TextIO

import kernel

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
    from .html_report import HtmlWriter

    return HtmlWriter(out)


class _FileWriter:
    """Tells this file's failures from those of other streams, such as a closed pipe."""

    def __init__(self, writer: Writer, path: str) -> None:
        self._writer, self._path = writer, path

    def add(self, result: FileResult) -> None:
        with _blamed_on(self._path):
            self._writer.add(result)

    def finish(self) -> None:
        self._writer.finish()


@contextlib.contextmanager
def report_file(path: str, form: str) -> Iterator[Writer]:
    """A writer that is finished on leaving. After an exception, `path` is as it was."""
    unfinished = f"{path}.{os.getpid()}.tmp"
    with _blamed_on(path):
        out = open(unfinished, "w", encoding="utf-8", newline="")  # noqa: SIM115
    with out:
        writer = _FileWriter(stream_writer(out, form), path)
        yield writer
        writer.finish()
    os.replace(unfinished, path)


@contextlib.contextmanager
def _blamed_on(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise kernel.WriteError(f"{path}: cannot be written: {error.strerror or error}") from None
