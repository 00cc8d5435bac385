"""What became of each sub-shape in an edit, by name, as `BRepTools_History` tells it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from ..errors import TopologyError, require
from .kinds import ShapeType
from .shape import Shape, require_shape

Stage = Callable[[str], Iterable[str]]
"""From the name of a sub-shape before one edit to the names of what became of it."""

_NAME = re.compile(r"(Vertex|Edge|Wire|Face|Shell|Solid)([1-9]\d*)")


def sub_shape(shape: Shape, name: str) -> Shape:
    """The sub-shape that FreeCAD calls `name`, such as "Face3".

    >>> from kernel import make_box
    >>> box = make_box(1, 2, 3)
    >>> sub_shape(box, "Face3") == box.faces[2]
    True
    """
    match = _NAME.fullmatch(name) if isinstance(name, str) else None
    if match is None:
        raise TopologyError(f'expected the name of a sub-shape, such as "Edge3", not {name!r}')
    require_shape(shape)
    parts = shape.map(ShapeType[match[1].upper()])
    if int(match[2]) > len(parts):
        last = f"the last is {match[1]}{len(parts)}" if parts else "the shape has none"
        raise TopologyError(f"there is no {name}: {last}")
    return parts[int(match[2]) - 1]


class History:
    """`history["Edge3"]` has the names in `after` of what became of Edge3 of `before`.

    That is one name if it was kept, changed or merged, several if it was split, and none if it
    was removed. With no `stages`, every sub-shape keeps its name.
    """

    def __init__(self, before: Shape, after: Shape, stages: Iterable[Stage] = ()) -> None:
        self.before, self.after, self._stages = before, after, tuple(stages)
        self._origins: dict[ShapeType, dict[str, list[str]]] = {}

    def __getitem__(self, name: str) -> tuple[str, ...]:
        sub_shape(self.before, name)
        names: tuple[str, ...] = (name,)
        for stage in self._stages:
            names = tuple(dict.fromkeys(new for old in names for new in stage(old)))
        return names

    def first(self, name: str) -> str | None:
        """The first of the names of what became of a sub-shape, if anything did."""
        return next(iter(self[name]), None) if self._stages else require(name, str, "name")

    def origins(self, name: str) -> tuple[str, ...]:
        """The sub-shapes of its type in `before` that `name` comes from; none if it is new."""
        kind = sub_shape(self.after, name).type
        if not self._stages:
            return (name,)
        if kind not in self._origins:
            found = self._origins[kind] = defaultdict(list)
            for number in range(1, len(self.before.map(kind)) + 1):
                old = f"{kind.name.capitalize()}{number}"
                for new in self[old]:
                    found[new].append(old)
        return tuple(self._origins[kind].get(name, ()))

    @property
    def renumbers(self) -> bool:
        """False if every sub-shape is known to keep its name."""
        return bool(self._stages)

    def then(self, later: History) -> History:
        """This edit, and then one of its result, or of a copy of that."""
        require(later, History, "later")
        return History(self.before, later.after, self._stages + later._stages)

    def __repr__(self) -> str:
        return f"<History of {len(self._stages)} edits>"
