"""The guard on the files that a command writes."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable

import kernel


def refuse_to_overwrite(output: str, inputs: Iterable[str]) -> None:
    """Also where one is a symbolic or hard link to the other."""
    for file in inputs:
        with contextlib.suppress(OSError, ValueError):
            if os.path.samefile(output, file):
                alias = "" if output == file else f" ({file})"
                raise kernel.KernelError(
                    f"{output} is the input{alias}, which is never overwritten; choose another name"
                )
