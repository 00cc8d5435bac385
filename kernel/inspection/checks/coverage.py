"""What could not be checked. It is no error, and never a pass."""

from __future__ import annotations

from ..rules import WARNING, rule

NOT_CHECKED = rule(
    "not-checked",
    WARNING,
    "Not checked",
    "{detail} could not be checked: its geometry gives no numbers somewhere, or is too intricate. "
    "It may hide an error.",
    "Try FreeCAD's Check Geometry on it, or make it again.",
    subject="object",
)
"""`detail` names the sub-shape."""
