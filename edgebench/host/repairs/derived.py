"""What Repair and Move seam objects share: a source, a place after it, and lasting names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

import kernel

from ..labels import label_after, numbered_label
from ..scripted import Property, ScriptedShape
from ..shapes import to_brep, to_freecad
from ..translation import tr
from ..undo import undo_step
from .anchors import HAS_ELEMENT_MAPS, anchors_text, followed
from .lineage import carry_element_map, lineage_text, renumbering
from .looks import copy_looks
from .options import Mending, Request, SeamMoves, already_repaired
from .references import (
    Dependents,
    Link,
    links_to,
    rename_elements,
    require_elements_kept,
)
from .sites import Site, body_of, insert_in_body

SOURCE = (
    Property("Link", "Source", "The object whose shape is taken"),
    Property("String", "Path", "The feature within Source, such as 'Pad.'; empty for all"),
)
"""In a Body, BaseFeature takes their place."""
_STATUS = Property("String", "Status", "Whether the whole shape is free of errors")
_MEMORY = (
    Property("StringList", "Anchors", "By which the chosen elements are found again"),
    Property("StringList", "Lineage", "Where the elements come from, if there is no element map"),
)


class Inserted(NamedTuple):
    """A repair that was added to a document, or changed there."""

    object: Any
    history: kernel.History
    """`history["Edge3"]` has the names in `object` of what was Edge3 of its source."""
    broken: Sequence[Any] = ()
    """Later objects that worked before, and now fail."""


def _status(report: kernel.Report) -> str:
    """The verdict on the whole repaired shape, for the property editor."""
    if report.errors:
        titles = dict.fromkeys(tr(finding.rule.title) for finding in report.errors)
        return tr("Errors are left: {causes}").format(causes="; ".join(titles))
    return tr("No errors") if report.complete else tr("Not all could be checked")


class DerivedShape(ScriptedShape):
    """The shape of another object, with `options` applied to it."""

    options: ClassVar[type[Mending] | type[SeamMoves]]
    later_properties: ClassVar[tuple[Property, ...]] = ()
    """Those that an object of format 1 lacks until it is edited."""
    chosen: ClassVar[tuple[str, ...]]
    """The properties that name elements of the source."""
    names: ClassVar[tuple[str, str]]
    """Of the object: outside a Body, and within one."""
    words: ClassVar[tuple[str, str, str, str]]
    """Its label in a Body; its source's label's ending outside; the undo steps to add and edit."""
    movable = False

    _history: kernel.History

    @classmethod
    def insert(cls, site: Site, options: Mending | SeamMoves, users: Sequence[Link]) -> Inserted:
        """Adds one, in one step of undo. The links `users` then go to it instead of its source."""
        request = Request(to_brep(site.shape()), options)
        result, source = request.result(), site.source
        require_elements_kept(users, source, result.history)
        with undo_step(source.Document, cls.words[2]), already_repaired(request, result):
            dependents = Dependents(source) if users or site.in_body else None
            obj = cls._add_in_body(source, options) if site.in_body else cls._add(site, options)
            copy_looks(site.object, obj, result.history, only_of_elements=False)
            obj.Visibility = source.Visibility or not (users or site.in_body)
            source.Visibility = False
            obj.purgeTouched()
            broken = dependents.recompute(users, obj, result.history) if dependents else []
        return Inserted(obj, result.history, broken)

    @classmethod
    def _add(cls, site: Site, options: Mending | SeamMoves) -> Any:
        source, holder = site.source, site.source.getParentGeoFeatureGroup()
        in_boolean = holder and holder.isDerivedFrom("PartDesign::Boolean")
        obj = source.Document.addObject("Part::FeaturePython", cls.names[0])
        # A Boolean's tool has coordinates of its own, and the source will be outside them.
        link = SOURCE[0]._replace(type="LinkGlobal") if in_boolean else SOURCE[0]
        cls.add_properties(obj, (link, *cls.properties, *cls.later_properties))
        cls._start(obj, {"Source": source, "Path": site.path} | options.properties())
        obj.Label = label_after(source, tr(cls.words[1]), obj.Document)
        if not in_boolean and (holder := source.getParentGroup() or holder):
            holder.addObject(obj)
        return obj

    @classmethod
    def _add_in_body(cls, feature: Any, options: Mending | SeamMoves) -> Any:
        obj = feature.Document.addObject("PartDesign::FeaturePython", cls.names[1])
        own = [item for item in cls.properties if item not in SOURCE]
        cls.add_properties(obj, (*own, *cls.later_properties))
        cls._start(obj, {"BaseFeature": feature} | options.properties())
        obj.Label = numbered_label(tr(cls.words[0]), obj)
        insert_in_body(feature, obj)
        return obj

    @classmethod
    def _start(cls, obj: Any, values: dict[str, Any]) -> None:
        cls.add_properties(obj, _MEMORY, ["Hidden", "Output"])
        cls.start(obj, values)

    @classmethod
    def change(cls, obj: Any, site: Site, options: Mending | SeamMoves) -> Inserted:
        """Gives `obj` another source and other options, in one step of undo."""
        obj.Proxy.require_known_format(obj)
        source, values = site.source, options.properties()
        if source.Document is not obj.Document or obj in (source, *source.OutListRecursive):
            raise kernel.KernelError(
                f"{source.Label} cannot be the source: it depends on {obj.Label}, "
                "or is in another document."
            )
        if not obj.isDerivedFrom("PartDesign::Feature"):
            if site.in_body:
                raise kernel.KernelError(f"{obj.Label} is outside the Body, and cannot move in.")
            values |= {"Source": source, "Path": site.path}
        elif source is not obj.BaseFeature:
            raise kernel.KernelError(
                f"{obj.Label} repairs the feature before it in its Body, and not {source.Label}."
            )
        request = Request(to_brep(site.shape()), options)
        result = request.result()
        with undo_step(obj.Document, cls.words[3]), already_repaired(request, result):
            dependents = Dependents(obj)
            cls.add_properties(obj, cls.later_properties)
            cls.add_properties(obj, _MEMORY, ["Hidden", "Output"])
            for name, value in values.items():
                setattr(obj, name, value)
            obj.Anchors, obj.FormatVersion = [], cls.format_version
            broken = dependents.recompute()
            obj.Document.recompute()
        return Inserted(obj, result.history, broken)

    def withdraw(self, obj: Any) -> None:
        """Before it is deleted: what was built on it goes back to its source, which is shown."""
        in_body = obj.isDerivedFrom("PartDesign::Feature")
        source, body = obj.BaseFeature if in_body else obj.Source, body_of(obj)
        users = links_to(obj) if source and not getattr(obj, "Path", "") else []
        dependents = Dependents(obj)
        if source:
            source.Visibility = obj.Visibility or not users
        if in_body and body:
            body.removeObject(obj)
        if users:
            dependents.recompute(users, source)

    def build(self, obj: Any) -> Any:
        self._set_status(obj, tr("Not computed"))
        site, remembers = Site.stored_in(obj), "Anchors" in obj.PropertiesList
        old = site.shape()
        if remembers:
            self._follow_chosen(obj, old, site.object.Label)
        result = Request(to_brep(old), self.options.stored_in(obj)).result()
        new, self._history = to_freecad(result.shape), result.history
        self._set_status(obj, _status(result.after))
        if HAS_ELEMENT_MAPS:
            carry_element_map(old, new, result.history, always=remembers)
        elif remembers and (lineage := lineage_text(result.history)) != obj.Lineage:
            rename_elements(obj, renumbering(obj.Lineage, lineage))
            obj.Lineage = lineage
        return new

    def _follow_chosen(self, obj: Any, shape: Any, label: str) -> None:
        now = {key: followed(getattr(obj, key), obj.Anchors, shape) for key in self.chosen}
        for key, names in now.items():
            if None in names:
                text = tr(
                    "{element} was lost when {source} changed. Double-click {object} to go on."
                )
                lost = getattr(obj, key)[names.index(None)]
                raise kernel.KernelError(text.format(element=lost, source=label, object=obj.Label))
        for key, names in now.items():
            if names != getattr(obj, key):
                setattr(obj, key, names)
        obj.Anchors = anchors_text(shape, (name for key in now for name in getattr(obj, key)))

    def present_options(self, obj: Any) -> Mending | SeamMoves:
        """With the elements named as in the source's shape now, and without those that are lost."""
        shape, anchors = Site.stored_in(obj).shape(), getattr(obj, "Anchors", ())
        return self.options.stored_in(obj).renamed(
            lambda names: tuple(filter(None, followed(names, anchors, shape)))
        )

    def _set_status(self, obj: Any, text: str) -> None:
        """The property is added on first use, since older documents lack it."""
        self.add_properties(obj, [_STATUS], ["ReadOnly", "Output"])
        obj.Status = text

    def execute(self, obj: Any) -> None:
        faces = obj.Shape.countElement("Face") if not obj.Shape.isNull() else None
        super().execute(obj)
        history = self._history
        del self._history  # It holds both shapes.
        if faces not in (None, obj.Shape.countElement("Face")):
            copy_looks(Site.stored_in(obj).object, obj, history, only_of_elements=True)
