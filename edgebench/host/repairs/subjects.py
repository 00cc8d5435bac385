"""From what was picked in the 3D view to the objects that are to be repaired."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import FreeCAD
import Part

from ..selection import Target, split_subname
from ..shapes import is_mesh, shape_of
from .anchors import Anchor, Places
from .references import Link, links_of
from .sites import Site, body_of, can_go_in_body, original_of


class Subject(NamedTuple):
    """An object, by the appearance of it that was picked: its own, or one through a Link."""

    picked: Target
    failed: str = ""
    """The label of the failed feature that was picked, and whose input this is."""
    reason: str = ""
    """What FreeCAD says of that failure."""
    blended: tuple[str, ...] = ()
    """The elements of this that the failed feature, such as a Fillet, works on."""

    @classmethod
    def of(cls, target: Target) -> Subject:
        """A failed feature has no shape of its own, so its input is meant."""
        obj = target.object and original_of(target.object)
        in_body = bool(obj) and can_go_in_body(obj)
        feature, failed = obj.Tip if in_body and obj is body_of(obj) else obj, None
        while feature and (base := _input_of(feature, in_body)):
            failed = failed if feature.isValid() else (feature, base)
            feature = base if in_body else None
        if failed is None:
            return cls(target)
        feature, base = failed
        holder = target if obj is body_of(obj) else target.parent
        picked = (
            Target(target.document, holder.root, f"{holder.path}{base.Name}.")
            if in_body and holder
            else Target.of(base)
        )
        entries = (
            Link(feature, "Base").read() if "Base" in [k.name for k in links_of(feature)] else []
        )
        names = (split_subname(name)[1] for entry in entries for name in entry.subnames or ())
        return cls(
            picked, feature.Label, feature.getStatusString().strip(), tuple(filter(None, names))
        )

    @property
    def object(self) -> Any:
        """The original. Raises `NoShapeError` if it has gone, or has no shape."""
        self.picked.shape()
        return original_of(self.picked.object)

    @property
    def link(self) -> Any:
        """The outermost Link through which it was picked, or None."""
        found, step = None, self.picked
        while True:
            if (obj := step.object) and original_of(obj) is not obj:
                found = obj
            if step.parent is None:
                return found
            step = step.parent

    def to_world(self, site: Site) -> Any:
        """The matrix from the coordinates of `site.shape()` to the picked place in the 3D view."""
        matrix = self.picked.root_object.getSubObject(self.picked.path, 4)
        _, matrix = self.picked.object.getLinkedObject(True, matrix, False)
        return matrix.multiply(site.from_own(self.object).inverse().toMatrix())

    def element_at(self, site: Site, picked: Target, name: str) -> str | None:
        """The element of `site.shape()` where one of it, or of something made from it, lies."""
        if picked == self.picked:
            return name
        shape, related = picked.shape(), (site.object, *site.object.InListRecursive)
        anchor = Anchor.of(shape, name) if original_of(picked.object) in related else None
        if anchor is None:
            return None
        own, world = site.shape(), shape.Placement.multVec(FreeCAD.Vector(*anchor.point))
        point = own.Placement.inverse().multVec(self.to_world(site).inverse().multVec(world))
        return Places(own).find(anchor._replace(point=tuple(point)))


def _input_of(feature: Any, in_body: bool) -> Any:
    """The feature before it in its Body, or the Base of a Part Fillet or Chamfer."""
    if in_body:
        return feature.BaseFeature if feature.BaseFeature in body_of(feature).Group else None
    return feature.Base if feature.isDerivedFrom("Part::FilletBase") else None


def subjects_of(targets: Iterable[Target]) -> list[Subject]:
    """One for each original. Meshes are left out, unless there is nothing else."""
    targets, found = list(targets), dict[Any, Subject]()
    for target in [target for target in targets if not is_mesh(target.object)] or targets:
        subject = Subject.of(target)
        found.setdefault(subject.object, subject)
    return list(found.values())


def picked_edges(target: Target) -> list[str]:
    """The edges picked, and those of the faces and vertices picked."""
    shape = shape_of(original_of(target.object))
    numbers = {int(name[4:]) for name in target.elements if name.startswith("Edge")}
    if others := [name for name in target.elements if not name.startswith("Edge")]:
        places: dict[int, list[tuple[int, Any]]] = {}
        for number, edge in enumerate(shape.Edges, 1):
            places.setdefault(edge.hashCode(), []).append((number, edge))
        for part in map(shape.getElement, others):
            for own in part.Edges or shape.ancestorsOfType(part, Part.Edge):
                numbers.update(n for n, edge in places[own.hashCode()] if edge.isSame(own))
    return [f"Edge{number}" for number in sorted(numbers)]
