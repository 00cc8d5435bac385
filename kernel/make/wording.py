"""Messages kept as a template and numbers, so that a GUI can give them its language and units."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ..errors import require_functions
from ..precision import INFINITE, millimetres

LENGTHS = frozenset({"distance", "tolerance", "radius", "major", "minor", "length"})
"""The names in a template that stand for millimetres."""

Values = Mapping[str, float | str]


def translatable(text: str) -> str:
    """Marks a text for the list of strings to translate."""
    return text


def fill(
    template: str,
    values: Values,
    length: Callable[[float], str] | None = None,
    translate: Callable[[str], str] = str,
) -> str:
    """The template with its values spelled out. Those that are words are translated too.

    >>> fill("{gap} and {distance}", {"gap": INFINITE, "distance": 0.25})
    'infinity and 0.25 mm'
    """
    require_functions(length=str if length is None else length, translate=translate)

    def spelled(name: str, value: float | str) -> str:
        if isinstance(value, str):
            return translate(value)
        if name in LENGTHS:
            return length(value) if length else millimetres(value, 3 if abs(value) < 1 else 6)
        if abs(value) == INFINITE:
            infinity = translatable("infinity") if value > 0 else translatable("minus infinity")
            return translate(infinity)
        # Enough digits to show a parameter just past the end of its range.
        return f"{value + 0.0:.10g}"

    return translate(template).format(**{name: spelled(name, values[name]) for name in values})
