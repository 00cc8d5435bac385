"""The edges of a FreeCAD shape made again by the kernel, and put back into a document."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import kernel
from kernel.make import translatable

from .labels import label_after
from .making import colour_as_wire
from .shapes import NoShapeError, shape_of, to_freecad, to_kernel
from .translation import tr
from .undo import document_or_active, undo_step


class Rebuild(NamedTuple):
    edges: dict[str, kernel.RebuiltEdge]
    """By FreeCAD's name for the original, such as "Edge3"."""
    object: Any = None
    """What was added to the document, if anything."""

    @property
    def shape(self) -> kernel.Compound:
        """The edges that could be made."""
        return kernel.Compound(result.edge for result in self.edges.values() if result.edge)


def rebuild(
    thing: Any, elements: Iterable[str] | None = None, path: str = "", add: bool = False
) -> Rebuild:
    """Makes each edge of an object or shape again; see `kernel.rebuild_edges`.

    `elements` limits it to these edges, and to the edges of these faces and vertices. `path` leads
    from a Part or Body to the object within it. With `add`, the new edges become one plain object
    of the document, in one step of undo.
    """
    shape = to_kernel(shape_of(thing, path) if path else thing)
    result = rebuild_elements(shape, elements)
    if not add:
        return result
    if not result.shape.children:
        raise NoShapeError("No edge could be rebuilt, so there is nothing to add.")
    copy, source = to_freecad(result.shape), thing.getSubObject(path, 1) if path else thing
    document = document_or_active(getattr(thing, "Document", None))
    with undo_step(document, translatable("Rebuild edges")):
        obj = document.addObject("Part::Feature", "Rebuilt")
        obj.Shape = copy
        colour_as_wire(obj)
        if hasattr(source, "Label"):
            obj.Label = label_after(source, tr("rebuilt"), document)
        obj.purgeTouched()
    return result._replace(object=obj)


def rebuild_elements(
    shape: kernel.Shape,
    elements: Iterable[str] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Rebuild:
    """`rebuild` for a kernel shape. It touches nothing of FreeCAD, so it may run in a thread."""
    edges = shape.map(kernel.ShapeType.EDGE)
    chosen = list(edges)
    if elements is not None:
        names = [elements] if isinstance(elements, str) else elements
        places = {edges.index(edge) for name in names for edge in _edges_at(shape, name)}
        chosen = [edges[place] for place in sorted(places)]
    results = kernel.rebuild_edges(chosen, progress)
    return Rebuild({edges.name(result.original): result for result in results})


def _edges_at(shape: kernel.Shape, name: str) -> Iterable[kernel.Edge]:
    word = str(name).rstrip("0123456789")
    if word not in ("Edge", "Face", "Vertex") or word == name:
        raise NoShapeError(f"{name!r} is no name of an element, such as 'Edge1' or 'Face2'.")
    parts, number = shape.map(kernel.ShapeType[word.upper()]), int(name[len(word) :])
    if not 1 <= number <= len(parts):
        raise NoShapeError(f"There is no {name}: the shape's last is {word}{len(parts)}.")
    part = parts[number - 1]
    return part.edges or [edge for edge in shape.edges if any(map(part.is_same, edge.children))]
