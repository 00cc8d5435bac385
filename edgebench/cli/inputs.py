"""The one shape that a command works on."""

from __future__ import annotations

import argparse

import kernel

from ..files.reading import as_names, load, sources
from ..files.sources import Source
from ..reports.wording import listed, object_title


def only_shape(options: argparse.Namespace, verb: str) -> tuple[Source, kernel.Shape]:
    """That of `options.file` and `options.object`. An error says there is nothing to `verb`."""
    source = _only_source(options, verb)
    shape = load(source, options.limits)
    if shape is None:
        raise _null(source, verb)
    return source, shape


def _null(source: Source, verb: str) -> kernel.ReadError:
    failure = source.failure
    cause = (
        f". {object_title(failure.object, failure.label)}: {failure.findings[0].message}"
        if failure
        else ""
    )
    return kernel.ReadError(
        f"{source.name}: the shape is null, so there is nothing to {verb}{cause}"
    )


def _only_source(options: argparse.Namespace, verb: str) -> Source:
    """The one shape meant: that of `--object`, or the document's only final shape."""
    found: list[Source] = []
    failed: list[Source] = []
    for item in sources(
        options.file, as_names(options.object or ()), options.limits, options.freecad
    ):
        if isinstance(item, kernel.KernelError):
            raise item
        if isinstance(item, Source) and (item.data or not item.object):
            found.append(item)
        elif isinstance(item, Source) and item.failure:
            failed.append(item)
    meant = found if options.object else [source for source in found if source.final] or found
    if len(meant) == 1:
        return meant[0]
    if not meant and failed:
        raise _null(failed[0], verb)
    if not meant:
        raise kernel.ReadError(f"{options.file}: there is no shape to {verb}")
    names = listed([object_title(source.object, source.label) for source in meant], 6)
    raise kernel.KernelError(
        f"{options.file}: {len(meant)} shapes could be meant; choose one with --object: {names}"
    )
