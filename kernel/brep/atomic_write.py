"""Writing a file so that it is either whole or untouched."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .errors import WriteError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path`, and its permissions, if the block ends well.

    A link is followed. A device or a pipe cannot be replaced, so it is written to.
    """
    name = os.fsdecode(path)
    try:
        if os.path.exists(name) and not os.path.isfile(name):
            with open(name, "wb") as file:
                yield file
        else:
            with _beside(os.path.realpath(name)) as file:
                yield file
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(name) else error.strerror or str(error)
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise WriteError(f"{name} cannot be written: {cause[:1].lower()}{cause[1:]}") from None


@contextmanager
def _beside(target: str) -> Iterator[BinaryIO]:
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise OSError("it is read-only")
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.part")
    try:
        with open(temporary, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if exists:
            with suppress(OSError):  # Some file systems have no permissions.
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.remove(temporary)
