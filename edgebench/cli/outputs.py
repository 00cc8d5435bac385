"""Guards on what a command writes."""

from __future__ import annotations

import argparse
import contextlib
import os
from collections.abc import Iterable, Iterator
from typing import Any

import kernel

_OTHER_FORMATS = (".fcstd", ".fcstd1", ".fcbak", ".step", ".stp", ".iges", ".igs", ".stl", ".obj")


class OutputError(Exception):
    """The standard output failed. It is no `OSError`, so that no file is blamed on the way out."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause


@contextlib.contextmanager
def writing_output() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(error) from None


@contextlib.contextmanager
def errors_as_json(options: argparse.Namespace, **keys: Any) -> Iterator[None]:
    """With --json, an error that ends the command is printed as JSON too, with these `keys`."""
    try:
        yield
    except kernel.KernelError as error:
        if options.json:
            from ..reports.json_report import SCHEMA, strict_json  # A plain inspect loads no json.

            errors = [{"file": options.file, "message": str(error)}]
            print(strict_json({"schema": SCHEMA, "ok": False, **keys, "errors": errors}))
        raise


def refuse_to_overwrite(output: str, inputs: Iterable[str]) -> None:
    """Also where one is a symbolic or hard link to the other."""
    for file in inputs:
        with contextlib.suppress(OSError, ValueError):
            if os.path.samefile(output, file):
                alias = "" if output == file else f" ({file})"
                raise kernel.KernelError(
                    f"{output} is the input{alias}, which is never overwritten; choose another name"
                )


def is_step_name(output: str) -> bool:
    return os.path.splitext(output)[1].lower() in (".step", ".stp")


def check_folder(output: str) -> None:
    """Refuse a place that cannot be written, before long work."""
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise kernel.WriteError(f"{output}: its folder does not exist")


def check_brep_output(output: str, inputs: Iterable[str]) -> None:
    """Refuse a name that is an input's, or that promises another format."""
    refuse_to_overwrite(output, inputs)
    if os.path.splitext(output)[1].lower() in _OTHER_FORMATS:
        raise kernel.KernelError(f"{output}: the result is written as BREP, so name it .brep")
