"""Reading and writing BREP files, text and binary (`BRepTools`, `BinTools`).
`fields` parses numbers and words, and `tables` turns them into geometry and shapes."""

from .atomic_write import replacing
from .errors import ReadError, WriteError
from .formats import HEAD, Format, plain_text, sniff
from .limits import Limits, refusal
from .reading import loads, read
from .tables.shape_reader import COMPOUND_INSTANCES
from .writing import dumps, write

__all__ = ["Limits", "ReadError", "WriteError", "dumps", "loads", "read", "write"]
