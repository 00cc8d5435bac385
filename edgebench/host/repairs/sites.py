"""Which object a repair takes its shape from, and where in the document it goes."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCAD

import kernel

from ..selection import Target, resolve
from ..shapes import NoShapeError, shape_of
from ..translation import tr
from .references import Link, shape_users


def body_of(obj: Any) -> Any:
    """The PartDesign Body that it is, or that holds it; or None."""
    holders = (obj, obj.getParentGeoFeatureGroup())
    return next((h for h in holders if h and h.isDerivedFrom("PartDesign::Body")), None)


def can_go_in_body(obj: Any) -> bool:
    """Whether it is a Body with a tip, or a solid feature of one."""
    body = body_of(obj)
    feature = body.Tip if obj is body else obj
    return bool(body and feature and feature.isDerivedFrom("PartDesign::Feature"))


def insert_in_body(feature: Any, new: Any) -> None:
    """Right after `feature`. If that is the tip, `new` becomes it."""
    body = body_of(feature)
    body.insertObject(new, feature, True)
    if body.Tip is feature:
        body.Tip = new


def must_go_in_body(obj: Any) -> bool:
    """Beside a Body that is a Boolean's tool, a repaired copy would be a second tool."""
    return can_go_in_body(obj) and _is_boolean(body_of(obj).getParentGeoFeatureGroup())


def _is_boolean(obj: Any) -> bool:
    return bool(obj and obj.isDerivedFrom("PartDesign::Boolean"))


def original_of(obj: Any) -> Any:
    """What a Link, a link array or one of its elements shows; any other object is its own."""
    original = obj.getLinkedObject(True)
    while original.hasExtension("App::LinkBaseExtension") and getattr(original, "ElementCount", 0):
        linked = original.LinkedObject
        linked = linked[0].getSubObject(linked[1], 1) if isinstance(linked, tuple) else linked
        if linked is None:
            break
        original = linked.getLinkedObject(True)
    return original


class Site(NamedTuple):
    source: Any
    path: str
    """The feature within a Body `source`, for a repair outside it; else empty."""
    in_body: bool

    @classmethod
    def of(cls, obj: Any, in_body: bool = False, relink: bool = False) -> Site:
        """With either option, links and Parts stand for the one shape that they show."""
        shape_of(obj)
        if in_body or relink or obj.isDerivedFrom("App::LinkElement"):
            obj = _only_shape(original_of(obj))
        body = body_of(obj)
        if in_body:
            if not can_go_in_body(obj):
                text = tr("{object} is no solid feature of a Body, so nothing can follow it there.")
                raise kernel.KernelError(text.format(object=obj.Label))
            return cls(body.Tip if obj is body else obj, "", True)
        if body is None or body is obj:
            return cls(obj, "", False)
        return cls(body, "" if body.Tip is obj else f"{obj.Name}.", False)

    @classmethod
    def stored_in(cls, repair: Any) -> Site:
        """Raises if the source is gone."""
        in_body = repair.isDerivedFrom("PartDesign::Feature")
        site = (
            cls(repair.BaseFeature, "", True) if in_body else cls(repair.Source, repair.Path, False)
        )
        if site.source is None or site.object is None:
            text = tr("The object that {object} repairs is gone; set its Source to another.")
            if in_body:
                text = tr("{object} is the first feature of its Body, so it has nothing to repair.")
            raise NoShapeError(text.format(object=repair.Label))
        return site

    @property
    def object(self) -> Any:
        """The object or feature whose shape is taken."""
        return self.source.getSubObject(self.path, 1) if self.path else self.source

    def shape(self) -> Any:
        """In the coordinates of what holds the repair."""
        return shape_of(self.source, self.path)

    def from_own(self, original: Any) -> Any:
        """The placement from an object's own coordinates to those of `shape()`."""
        if original is self.source:
            return shape_of(original).Placement
        if self.in_body:  # It is the Body.
            return FreeCAD.Placement()
        return self.source.Placement.multiply(original.Placement)

    def into_shape(self, obj: Any) -> Any:
        """The rotation from the coordinates of `obj.Shape` to the own ones of `shape()`."""
        original = obj if obj is self.source else _only_shape(original_of(obj))
        turn = self.from_own(original).multiply(shape_of(obj).Placement.inverse())
        return self.shape().Placement.inverse().multiply(turn).Rotation

    def users(self) -> list[Link]:
        """The links that may go on from the repair. In a Body, those of the next feature."""
        links = [] if self.path else shape_users(self.source)
        if not self.in_body:
            return [
                link
                for link in links
                if not getattr(link.owner, "Path", "") or link.name != "Source"
            ]
        later = [link.owner for link in links if link.name == "BaseFeature"]
        later = [feature for feature in later if feature in body_of(self.source).Group]
        return [k for k in links if k.owner in later and k.name in ("BaseFeature", "Base")]

    def holders(self) -> list[Link]:
        """Of `users`, the link groups and Booleans. There, the repair takes the source's place."""
        return [
            link
            for link in self.users()
            if link.owner.isDerivedFrom("App::LinkGroup")
            or (link.name == "Group" and _is_boolean(link.owner))
        ]


def _only_shape(obj: Any) -> Any:
    if obj.isDerivedFrom("Part::Feature"):
        return obj
    targets: list[Target] = resolve([(obj, "")])
    first, *others = dict.fromkeys(original_of(target.object) for target in targets)
    if others:
        text = tr("{object} holds several shapes. Repair each, beginning with {first}.")
        raise kernel.KernelError(text.format(object=obj.Label, first=first.Label))
    return first
