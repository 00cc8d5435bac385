"""Edits of topology: replace, remove, split and merge sub-shapes, as `BRepTools_ReShape` does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..errors import TopologyError, require
from .copying import copy_record
from .history import History, sub_shape
from .kinds import COMPOSED, FORWARD, REVERSED, ShapeType
from .shape import Shape, ShapeKey, require_shape
from .shapes import Compound


class Reshape:
    """Edits are noted, and then applied to a shape, which itself stays as it is.

    Sub-shapes are given placed, as `shape.edges` gives them, and an edit holds wherever that
    sub-shape is used, but not for its other placed copies. Edits also hold within the shapes that
    others bring in. A wire, shell, solid or compound that loses all its parts goes too.

    >>> from kernel import make_box
    >>> box, edits = make_box(1, 2, 3), Reshape()
    >>> edits.remove(box.faces[0])
    >>> history = edits.apply(box)
    >>> len(history.after.faces), history["Face1"], history["Face2"]
    (5, (), ('Face1',))
    """

    def __init__(self) -> None:
        self._new: dict[ShapeKey, tuple[Shape, ...]] = {}
        self._merged: dict[ShapeKey, Shape] = {}

    def __contains__(self, old: Shape) -> bool:
        return old.key in self._new

    def replace(self, old: Shape, *new: Shape) -> None:
        """Put one shape in the place of `old`, or several if it is split.

        They are oriented to match `old` as it is given; where it is used reversed, so are they.
        """
        if require_shape(old) in self:
            raise TopologyError(f"this {old.type.name.lower()} is edited already")
        for part in new:
            require_shape(part)
            if part.type is not old.type and min(part.type, old.type) > ShapeType.FACE:
                raise TopologyError(f"{part!r} cannot take the place of {old!r}")
        if old.type is ShapeType.VERTEX:
            if len(new) > 1:
                raise TopologyError("a vertex can be replaced by one vertex only")
            new = tuple(vertex.oriented(FORWARD) for vertex in new)
        elif old.orientation is REVERSED:
            new = tuple(part.reversed() for part in _in_order(old, new))
        self._new[old.key] = new

    def remove(self, old: Shape) -> None:
        """Leave `old` out of whatever holds it."""
        self.replace(old)

    def merge(self, olds: Iterable[Shape], new: Shape) -> None:
        """`new` takes the place of the first, and the others go. The history leads all to it."""
        for number, old in enumerate(require(olds, Iterable, "olds")):
            self.replace(old, *(() if number else (new,)))
            self._merged[old.key] = new

    def apply(self, shape: Shape) -> History:
        """The result is the history's `after`. What was not edited is shared with `shape`."""
        rebuilt = _Rebuilding(self._new)
        parts = rebuilt.uses(require_shape(shape))
        after = parts[0] if len(parts) == 1 else Compound(parts)

        def stage(name: str) -> Iterator[str]:
            old = sub_shape(shape, name)
            for new in rebuilt.uses(self._merged.get(old.key, old)):
                # A face that a solid has replaced lives on in it.
                for part in new.map(old.type) if new.type < old.type else (new,):
                    if part.type >= ShapeType.SOLID and part in (known := after.map(part.type)):
                        yield known.name(part)

        return History(shape, after, [stage])


class _Rebuilding:
    def __init__(self, new: dict[ShapeKey, tuple[Shape, ...]]) -> None:
        self._new, self._open = new, set[ShapeKey]()
        self._deepest = max((record.type for record, _ in new), default=ShapeType.COMPOUND)
        self._done: dict[tuple[ShapeKey, bool], tuple[Shape, ...] | None] = {}

    def uses(self, shape: Shape) -> tuple[Shape, ...]:
        """What stands for one use of a sub-shape."""
        if shape.type > self._deepest:
            return (shape,)
        key = shape.key
        # A replacement may hold the very shape that it replaces.
        replaced = key in self._new and key not in self._open
        if (key, replaced) not in self._done:
            self._done[key, replaced] = self._replaced(key) if replaced else self._rebuilt(shape)
        parts = self._done[key, replaced]
        if parts is None:
            return (shape,)
        composed = COMPOSED[shape.orientation]
        return tuple([part.oriented(composed[part.orientation]) for part in parts])

    def _replaced(self, key: ShapeKey) -> tuple[Shape, ...]:
        self._open.add(key)
        parts = tuple([use for new in self._new[key] for use in self.uses(new)])
        self._open.remove(key)
        return parts

    def _rebuilt(self, shape: Shape) -> tuple[Shape, ...] | None:
        """None if nothing in it changes."""
        if shape.type >= self._deepest and shape.type is not ShapeType.COMPOUND:
            return None
        old = shape.oriented(FORWARD).children
        new = [use for child in old for use in _in_order(child, self.uses(child))]
        if len(new) == len(old) and all(a is b for a, b in zip(new, old, strict=True)):
            return None
        if not new and shape.type not in (ShapeType.FACE, ShapeType.EDGE):
            return ()
        if shape.type is not ShapeType.COMPOUND:
            new = [inner for part in new for inner in _parts_for(shape.type, part)]
        record, place = copy_record(shape.record), shape.location
        record.children = tuple([part.located(part.location.relative_to(place)) for part in new])
        return (Shape.of(record, place),)


def _in_order(use: Shape, parts: tuple[Shape, ...]) -> tuple[Shape, ...]:
    """A wire that runs against an edge meets its pieces from the last to the first."""
    return parts[::-1] if use.type is ShapeType.EDGE and use.orientation is REVERSED else parts


def _parts_for(holder: ShapeType, part: Shape) -> Iterable[Shape]:
    """A shell that replaces a face gives the shell round it its faces, and so on."""
    return (part,) if part.type > holder else part.explore(ShapeType(holder + 1))
