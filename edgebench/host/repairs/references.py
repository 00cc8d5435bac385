"""The links of later objects: pointing them at another object, and keeping their elements."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import FreeCAD
import Part

import kernel

from ..selection import split_subname
from ..translation import tr
from .anchors import HAS_ELEMENT_MAPS, Anchor, Places

Rename = Callable[[str], Sequence[str]]
"""From the name of an element to the names of what became of it."""

_ONLY_POSITION = ("Support", "AttachmentSupport", "ExternalGeometry")
_TAKE_ALL_PIECES = (
    "PartDesign::DressUp", "PartDesign::ShapeBinder", "PartDesign::SubShapeBinder",
    "Part::FilletBase", "Part::Thickness",
)  # fmt: skip


class Entry(NamedTuple):
    """One linked object, and its subnames if the property has those."""

    target: Any
    subnames: tuple[str, ...] | None


class Link(NamedTuple):
    """A property that links to other objects. A Part Fillet's Base includes its Edges."""

    owner: Any
    name: str

    @property
    def _has_sizes(self) -> bool:
        return self.name == "Base" and bool(self.owner.isDerivedFrom("Part::FilletBase"))

    def read(self) -> list[Entry]:
        value = getattr(self.owner, self.name)
        if self._has_sizes and value:
            names = [f"Edge{row[0]}" for row in self.owner.Edges]
            followed = (getattr(self.owner, "EdgeLinks", None) or (None, ()))[1]
            return [Entry(value, tuple(followed if len(followed) == len(names) else names))]
        entries = []
        for item in filter(None, value if isinstance(value, list) else [value]):
            target, given = item if isinstance(item, tuple) else (item, None)
            given = [given] if isinstance(given, str) else given
            entries.append(Entry(target, None if given is None else tuple(given)))
        return entries

    def write(self, entries: Sequence[Entry], target_of: Callable[[Any], Any], rename: Any) -> None:
        """Sets it to `entries`, with `target_of(target)` and the list `rename(target, subname)`."""
        takes_all = any(map(self.owner.isDerivedFrom, _TAKE_ALL_PIECES))
        new, rows = [], dict[str, Any]()
        for target, subnames in entries:
            heirs = [rename(target, name)[: None if takes_all else 1] for name in subnames or ()]
            names = [name for each in heirs for name in each]
            names = list(dict.fromkeys(names)) if takes_all else names
            new.append(Entry(target_of(target), None if subnames is None else tuple(names)))
            if self._has_sizes:
                sizes = zip(heirs, self.owner.Edges, strict=False)
                rows = {name: row[1:] for each, row in sizes for name in each}
        # FreeCAD may have passed a link on to a new target, with mapped names that it lacks.
        if new == self.read() and all(entry.target is target_of(entry.target) for entry in entries):
            return
        if self._has_sizes:
            self.owner.Base = new[0].target
            self.owner.Edges = [(int(name.lstrip("?")[4:]), *row) for name, row in rows.items()]
            return
        items = [target if names is None else (target, list(names)) for target, names in new]
        several = "List" in self.owner.getTypeIdOfProperty(self.name)
        setattr(self.owner, self.name, items if several else items[0])


def links_of(obj: Any) -> Iterator[Link]:
    """Those that its shape is made from, or that it shows. A folder's members are neither."""
    for name in obj.PropertiesList:
        kind = obj.getTypeIdOfProperty(name)
        is_link = kind.startswith(("App::PropertyLink", "App::PropertyXLink"))
        if not is_link or kind.endswith("Hidden") or name.startswith("_") or name == "EdgeLinks":
            continue
        if name == "LinkedObject" and "Immutable" in obj.getPropertyStatus(name):
            continue  # An element of a link array follows the array.
        # From 1.0 on, a sketch keeps its own record of that, and would lose its constraints.
        if name == "ExternalGeometry" and HAS_ELEMENT_MAPS:
            continue
        if name != "Group" or obj.isDerivedFrom("PartDesign::Boolean"):
            yield Link(obj, name)


def links_to(obj: Any) -> list[Link]:
    """The links to the object itself, and not only to a feature within it."""
    links = (link for owner in dict.fromkeys(obj.InList) for link in links_of(owner))
    return [link for link in links if any(_is_to(entry, obj) for entry in link.read())]


def _is_to(entry: Entry, obj: Any) -> bool:
    return entry.target is obj and not any(split_subname(n)[0] for n in entry.subnames or ())


def shape_users(obj: Any) -> list[Link]:
    """The links that take its shape. An attachment only takes a position, which a repair keeps."""
    return [
        link
        for link in links_to(obj)
        if link.name not in _ONLY_POSITION or link.owner.TypeId.endswith("ShapeBinder")
    ]


def require_elements_kept(links: Iterable[Link], source: Any, history: kernel.History) -> None:
    """Refuses a repair that takes away all the elements that a link to `source` names."""
    for link in links:
        for entry in link.read():
            names = [split_subname(name)[1] for name in entry.subnames or ()]
            if _is_to(entry, source) and names and not any(heirs(history, n) for n in names):
                text = tr("{object} uses {element}, which this would remove. Nothing was changed.")
                raise kernel.KernelError(text.format(object=link.owner.Label, element=names[0]))


def heirs(history: kernel.History, name: str) -> Sequence[str]:
    """What became of an element. A name that was wrong before stays as it is."""
    try:
        return history[name]
    except kernel.TopologyError:
        return [name]


def rename_elements(obj: Any, rename: Rename) -> None:
    """In all links to the object, after its numbering has changed."""

    def renamed(target: Any, subname: str) -> Sequence[str]:
        return rename(subname) if target is obj and subname else [subname]

    for link in links_to(obj):
        link.write(link.read(), lambda target: target, renamed)


class Dependents:
    """All that is built on an object, with the elements that each uses. Make it before a change."""

    def __init__(self, obj: Any) -> None:
        self._start = obj
        # What depends on another also depends on all that the other does, so this is an order.
        self._later = sorted(set(obj.InListRecursive), key=lambda o: len(set(o.OutListRecursive)))
        self._sound = [later for later in self._later if later.isValid()]
        changing = {obj, *self._later}
        self._links = {later: {k: k.read() for k in links_of(later)} for later in self._later}
        self._anchors: dict[tuple[Any, str], Anchor] = {}
        entries = (e for links in self._links.values() for each in links.values() for e in each)
        for target, subnames in entries:
            for subname in subnames if subnames and target in changing else ():
                path, element = split_subname(subname)
                if element and (anchor := Anchor.of(Part.getShape(target, path), element)):
                    self._anchors[target, subname] = anchor

    def recompute(
        self, moved: Collection[Link] = (), to: Any = None, history: kernel.History | None = None
    ) -> list[Any]:
        """Each in turn, after its elements have been found again. Gives those that now fail.

        The links `moved` go from the object `to` another, by `history` if there is one.
        """
        self._start.Document.recompute([to or self._start])
        for later in self._later:
            for link, entries in self._links[later].items():
                if link in moved:
                    self._write(link, entries, to, history)
                elif any((e.target, n) in self._anchors for e in entries for n in e.subnames or ()):
                    self._write(link, entries, self._start, None)
            later.Document.recompute([later])
        return [later for later in self._sound if not later.isValid()]

    def _write(
        self, link: Link, entries: list[Entry], to: Any, history: kernel.History | None
    ) -> None:
        def target_of(target: Any) -> Any:
            return to if target is self._start else target

        @cache
        def places(target: Any, path: str) -> Places:
            return Places(Part.getShape(target, path))

        def renamed(target: Any, subname: str) -> Sequence[str]:
            path, element = split_subname(subname)
            if history and target is self._start and element:
                return heirs(history, element)
            anchor = self._anchors.get((target, subname))
            if anchor is None:
                return [subname]
            if name := places(target_of(target), path).find(anchor):
                return [subname if name == element and target is not self._start else path + name]
            # Its old number would now mean another element, so the link is made to fail.
            return [f"{path}?{element}"]

        link.write(entries, target_of, renamed)


def warn_of(broken: Sequence[Any]) -> None:
    """In FreeCAD's report view."""
    if broken:
        FreeCAD.Console.PrintWarning(f"{broken_text(broken)}\n")


def broken_text(broken: Sequence[Any]) -> str:
    """Of objects that worked before a repair, and fail after it."""
    text = tr("{object} worked before, and now fails: {reason}. Edit > Undo takes the change back.")
    return text.format(object=broken[0].Label, reason=broken[0].getStatusString().rstrip(". \n"))
