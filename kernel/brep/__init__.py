"""BREP files, text and binary."""

from .errors import ReadError, WriteError
from .limits import Limits
from .reading import loads, read
from .writing import dumps, write

__all__ = ["Limits", "ReadError", "WriteError", "dumps", "loads", "read", "write"]
