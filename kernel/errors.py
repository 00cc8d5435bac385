"""The kernel's one family of exceptions.

Impossible input raises one of these. A defect in a model never raises: it is a finding.
"""

import reprlib
from collections.abc import Callable
from typing import Any, TypeVar

__all__ = [
    "ArgumentError",
    "GeometryError",
    "KernelError",
    "LimitError",
    "LockedShapeError",
    "TopologyError",
]

_Value = TypeVar("_Value")


class KernelError(Exception):
    """Base of every error that the kernel raises on purpose."""


class ArgumentError(KernelError, TypeError, ValueError):
    """An argument is of the wrong kind. It is a TypeError and a ValueError too."""


class GeometryError(KernelError):
    """The numbers given describe no curve, surface or transform."""


class TopologyError(KernelError):
    """The shapes given do not fit together, or lack what was asked of them."""


class LockedShapeError(TopologyError):
    """A locked shape was asked to change."""


class LimitError(KernelError):
    """The input asks for more work or memory than a stated limit allows."""


def wrong_argument(name: str, expected: str, given: object) -> ArgumentError:
    return ArgumentError(f"{name} must be {expected}, not {reprlib.repr(given)}")


def require(value: _Value, kind: Any, name: str) -> _Value:
    """`value`, if it is of the class `kind`; or else an error that names the argument."""
    if not isinstance(value, kind):
        article = "an" if kind.__name__[0] in "AEIOU" else "a"
        raise wrong_argument(name, f"{article} {kind.__name__}", value)
    return value


def require_functions(**functions: object) -> None:
    for name, function in functions.items():
        if not callable(function):
            raise wrong_argument(name, "a function", function)


def as_progress(progress: Callable[[float], None] | None) -> Callable[[float], None]:
    """A caller's function that is told the share done, or one that does nothing."""
    if progress is None:
        return lambda _: None
    require_functions(progress=progress)
    return progress
