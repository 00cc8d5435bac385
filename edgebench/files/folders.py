"""Folders, expanded to the models in them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from kernel.brep import HEAD, Format, sniff

from ..reports.results import FileResult
from .reading import PathLike

_SUFFIX = re.compile(r"\.(brep|brp|bbrep|fcstd\d*|fcbak|step|stp|iges|igs)$", re.IGNORECASE)


def find_models(paths: Iterable[PathLike]) -> Iterator[str | FileResult]:
    """Files as given, and folders' models by name. A `FileResult` is a folder's own error."""
    for path in map(os.fsdecode, paths):
        if not os.path.isdir(path):
            yield path
            continue
        found = False
        for model in _walk(path):
            found = True
            yield model
        if not found:
            yield FileResult(path, errors=(f"{path}: no BREP, FCStd, STEP or IGES file in it",))


def _walk(top: str) -> Iterator[str | FileResult]:
    pending, visited = [top], set()
    while pending:
        path = pending.pop()
        if not os.path.isdir(path):
            if _is_model(path):
                yield path
        elif (real := os.path.realpath(path)) not in visited:  # Links can form a loop.
            visited.add(real)
            try:
                names = sorted(os.listdir(path), reverse=True)
            except OSError as error:
                yield FileResult(path, errors=(f"{path}: cannot be listed: {error.strerror}",))
                continue
            pending += [os.path.join(path, name) for name in names if not name.startswith(".")]


def _is_model(path: str) -> bool:
    """By content; or by suffix, so that a damaged model is reported and not passed over."""
    if not os.path.isfile(path):  # Opening a named pipe would wait for ever.
        return not os.path.exists(path) and bool(_SUFFIX.search(path))
    return bool(_SUFFIX.search(path)) or has_model_content(path)


def has_model_content(path: str) -> bool:
    try:
        with open(path, "rb") as stream:
            found = sniff(stream.read(HEAD))
            if found is Format.ZIP:
                from .fcstd.archive import is_document

                return is_document(stream)
    except OSError:
        return False
    return found is not None
