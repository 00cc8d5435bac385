"""BREP files, text and binary."""

from .errors import ReadError, WriteError
from .limits import Limits
from .reading import loads, read

__all__ = ["Limits", "ReadError", "WriteError", "loads", "read"]
