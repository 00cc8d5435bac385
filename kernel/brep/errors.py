"""The errors of reading and writing a file."""

from ..errors import KernelError


class ReadError(KernelError):
    """A file cannot be read. The message is one line: the file, the place and the cause."""


class WriteError(KernelError):
    """A shape cannot be written as asked. No file was changed."""
