"""Names for the elements of a repaired shape that last when its numbering changes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import kernel
from kernel import ShapeType

_KINDS = {"Face": ShapeType.FACE, "Edge": ShapeType.EDGE, "Vertex": ShapeType.VERTEX}
_MARK = "RPR"
"""Ends the names that a repair gives, as FreeCAD's own operations end theirs with a code."""


def _names(shape: kernel.Shape, kind: str) -> Iterator[str]:
    return (f"{kind}{number}" for number in range(1, len(shape.map(_KINDS[kind])) + 1))


def lineage(history: kernel.History, keys_of: Callable[[str], Sequence[str]]) -> dict[str, str]:
    """From lasting keys to the result's elements. `keys_of` gives those of an input's element.

    Merged elements keep all their keys. The first piece of a split one keeps its key, and the
    others add a number to it. A new edge or vertex is named after a face that has it.
    """
    found: dict[str, str] = {}
    for kind in _KINDS:
        for old in _names(history.before, kind):
            for piece, new in enumerate(history[old]):
                found |= {f"{key};{_MARK}{piece}" if piece else key: new for key in keys_of(old)}
    first_keys = {name: key for key, name in reversed(found.items())}
    counts = Counter[str]()

    def name_new(name: str, stem: str) -> None:
        if name not in first_keys:
            counts[stem] += 1
            first_keys[name] = f"{stem}{counts[stem]}"
            found[first_keys[name]] = name

    after = history.after
    edges, vertices = after.map(ShapeType.EDGE), after.map(ShapeType.VERTEX)
    for name, face in zip(_names(after, "Face"), after.faces, strict=True):
        name_new(name, f"New;{_MARK}F")
        for edge in face.edges if history.renumbers else ():
            name_new(edges.name(edge), f"{first_keys[name]};{_MARK}E")
            for vertex in edge.vertices:
                name_new(vertices.name(vertex), f"{first_keys[name]};{_MARK}V")
    return found


def carry_element_map(old: Any, new: Any, history: kernel.History, always: bool) -> None:
    """From FreeCAD 1.0 on, later features find their elements by these names.

    With `always`, the result gets names also if its source has none.
    """
    if not old.ElementMapSize and not always:
        return
    mapped = old.ElementReverseMap

    def keys_of(name: str) -> Sequence[str]:
        keys = mapped.get(name) or f"{name};{_MARK}"
        return [keys] if isinstance(keys, str) else keys

    if old.Hasher:
        new.Hasher = old.Hasher
    same = old.ElementMapSize and not history.renumbers
    new.ElementMap = old.ElementMap if same else lineage(history, keys_of)


def lineage_text(history: kernel.History) -> list[str]:
    """For FreeCAD 0.20, which has no element map: "key element" wherever the two differ."""
    found = lineage(history, lambda name: [name]) if history.renumbers else {}
    return [f"{key} {name}" for key, name in found.items() if key != name]


def renumbering(before: Sequence[str], after: Sequence[str]) -> Callable[[str], Sequence[str]]:
    """From an element's name under one `lineage_text` to its name under another."""
    keys = {name: key for key, name in map(str.split, reversed(before))}
    names = dict(map(str.split, after))

    def renamed(name: str) -> Sequence[str]:
        key = keys.get(name, name)
        origin, _, mark = key.partition(";")
        if key in names or not mark:
            return [names.get(key, key)]
        # A piece that is no longer split off is part of the whole again.
        return [names.get(origin, origin) if mark.removeprefix(_MARK).isdecimal() else name]

    return renamed
