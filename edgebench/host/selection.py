"""From what is selected or visible to the shapes meant, each at its place in the 3D view."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import FreeCAD

from .shapes import NoShapeError, is_mesh, shape_of
from .translation import tr

_ELEMENT = re.compile(r"(Edge|Face|Vertex)[1-9]\d*")


def split_subname(subname: str) -> tuple[str, str]:
    """The path to the object, and the plain name of its edge, face or vertex, if there is one.

    FreeCAD 1.x puts a mapped name, which starts with a semicolon, between the two:
    "Body.Pad.;g3;SKT.Edge4" gives ("Body.Pad.", "Edge4").
    """
    *steps, last = subname.split(".")
    count = next((n for n, step in enumerate(steps) if step.startswith(";")), len(steps))
    return "".join(f"{step}." for step in steps[:count]), last if _ELEMENT.fullmatch(last) else ""


def global_placement(obj: Any) -> Any:
    """Its placement after those of the Parts and Bodies that hold it; the identity for None.

    FreeCAD's own `getGlobalPlacement` is deprecated, and 0.20 lacks what replaces it.
    """
    placement = FreeCAD.Placement()
    while obj is not None:
        placement = obj.Placement.multiply(placement)
        obj = obj.getParentGeoFeatureGroup()
    return placement


def _is_folder(obj: Any) -> bool:
    """Whether it only sorts its members in the tree, as a group or a BIM level does."""
    return bool(obj.hasExtension("App::GroupExtension")) and not _places_members(obj)


def _places_members(obj: Any) -> bool:
    return bool(obj.hasExtension("App::GeoFeatureGroupExtension"))


def _link_group(obj: Any) -> Any:
    """The link group within which alone the 3D view shows it, or None."""
    groups = (parent for parent in obj.InList if parent.isDerivedFrom("App::LinkGroup"))
    return next((group for group in groups if obj in group.ElementList), None)


def _holder(obj: Any) -> Any:
    return _link_group(obj) or obj.getParentGeoFeatureGroup()


@dataclass(frozen=True)
class Target:
    """One appearance of an object in a document: a top object, and the path down from it.

    It holds names only, so it is safe to keep after the object or its document has gone.
    """

    document: str
    root: str
    path: str = ""
    """Such as "Body.Pad."; empty for the top object itself."""
    elements: tuple[str, ...] = field(default=(), compare=False)
    """The edges, faces and vertices picked, in order, such as "Edge4". Empty for the whole."""

    @classmethod
    def of(cls, obj: Any, path: str = "") -> Target:
        """The object where it lies: within the Bodies, Parts and link groups that hold it."""
        while path and _is_folder(obj):
            step, _, path = path.partition(".")
            obj = obj.getSubObject(f"{step}.", 1)
        while (group := _holder(obj)) is not None:
            obj, path = group, f"{obj.Name}.{path}"
        return cls(obj.Document.Name, obj.Name, path)

    @property
    def root_object(self) -> Any:
        """None once it has gone."""
        document = FreeCAD.listDocuments().get(self.document)
        return document and document.getObject(self.root)

    @property
    def object(self) -> Any:
        """The document object at the end of the path. None once it has gone."""
        root = self.root_object
        return root.getSubObject(self.path, 1) if root and self.path else root

    @property
    def label(self) -> str:
        obj = self.object
        return obj.Label if obj else self.path.rstrip(".").rpartition(".")[2] or self.root

    @property
    def parent(self) -> Target | None:
        """The Body, Part or Link that the path leads through last."""
        head, dot, _ = self.path.rstrip(".").rpartition(".")
        return Target(self.document, self.root, head + dot) if self.path else None

    @property
    def title(self) -> str:
        """The label, after that of a Link on the way, which tells its appearances apart."""
        holder = self.parent
        while holder and (obj := holder.object):
            if obj.getLinkedObject(True) is not obj:
                index = self.path.rstrip(".").rpartition(".")[2]
                return f"{holder.title} / {index if index.isdecimal() else self.label}"
            holder = holder.parent
        return self.label

    @property
    def pick_path(self) -> str:
        """The path under which the 3D view shows the edges. A Body shows those of its tip."""
        obj = self.object
        body = obj and obj.getLinkedObject(True)
        if body and body.isDerivedFrom("PartDesign::Body") and body.Tip:
            shows_tip = getattr(body.ViewObject, "DisplayModeBody", "Through") == "Through"
            return f"{self.path}{body.Tip.Name}." if shows_tip else self.path
        return self.path

    @property
    def frame(self) -> Any:
        """The `FreeCAD.Matrix` from the coordinates of the object's own Shape to the world's."""
        holder = self.parent
        return self.root_object.getSubObject(holder.path, 4) if holder else FreeCAD.Matrix()

    def locate(self, feature: Any) -> Target:
        """A step of its history. That of a Body lies where the Body is seen, as through a Link."""
        body = feature.getParentGeoFeatureGroup()
        for holder in (self, self.parent):
            if body and holder and holder.object and holder.object.getLinkedObject(True) is body:
                return Target(self.document, self.root, f"{holder.path}{feature.Name}.")
        return Target.of(feature)

    def shape(self) -> Any:
        """The `Part.Shape`, in world coordinates. Raises `NoShapeError`, which says why."""
        if self.object is None:
            raise NoShapeError(
                tr("{object} is no longer in the document.").format(object=self.label)
            )
        return shape_of(self.root_object, self.path)


def _leaves(target: Target) -> Iterator[Target]:
    """The target; or, for a Part, a group or a link array, the visible shapes in it."""
    obj = target.object
    is_array = getattr(obj, "ElementCount", 0)
    if obj is None or (obj.getLinkedObject(True).isDerivedFrom("Part::Feature") and not is_array):
        yield target
        return
    steps = obj.getSubObjects()
    if not steps:
        yield target
    for step in steps:
        child = Target.of(target.root_object, target.path + step)
        # A Part also lists the members of its folders and link groups, which come by one way only.
        member = child.object if _places_members(obj.getLinkedObject(True)) else None
        if member and (member.isDerivedFrom("App::DocumentObjectGroup") or _link_group(member)):
            continue
        shown = obj.isElementVisible(step.rstrip("."))  # -1 where the holder has no say
        if child.object and (shown > 0 or (shown < 0 and (is_array or child.object.Visibility))):
            yield from filter(_has_geometry, _leaves(child))


def _has_geometry(target: Target) -> bool:
    obj = target.object.getLinkedObject(True)
    return is_mesh(obj) or (
        obj.isDerivedFrom("Part::Feature") and not obj.isDerivedFrom("Part::Datum")
    )


def resolve(picks: Iterable[tuple[Any, str]]) -> list[Target]:
    """One target for each shape among (top object, subname) pairs, in the order picked."""
    elements: dict[Target, list[str]] = {}
    whole: set[Target] = set()
    for obj, subname in picks:
        path, element = split_subname(subname)
        target = Target.of(obj, path)
        if element:
            elements.setdefault(target, []).append(element)
            continue
        for leaf in list(_leaves(target)) or [target]:
            elements.setdefault(leaf, [])
            whole.add(leaf)
    return [
        target if target in whole else replace(target, elements=tuple(dict.fromkeys(names)))
        for target, names in elements.items()
    ]


def visible(document: Any) -> list[Target]:
    """The shapes and meshes that the document shows."""
    tops = [
        Target.of(obj)
        for obj in document.Objects
        if obj.Visibility
        and _holder(obj) is None
        # What a plain group holds is among the document's objects; an array gives its elements.
        and not obj.isDerivedFrom("App::DocumentObjectGroup")
        and not obj.isDerivedFrom("App::LinkElement")
    ]
    leaves = (leaf for top in tops for leaf in _leaves(top) if _has_geometry(leaf))
    return list(dict.fromkeys(leaves))  # A folder's members are top objects too.
