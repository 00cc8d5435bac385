"""The operations of a saved document. It is read, and nothing in it is recomputed or run."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import NamedTuple

import kernel

from ..files.fcstd.archive import Archive
from ..files.fcstd.document_xml import DocumentObject
from ..files.fcstd.documents import open_document
from ..files.limits import FileLimits
from ..reports.wording import listed, object_title
from .booleans import reading
from .booleans.boolean import OWN_TYPE, PROPERTIES
from .booleans.stored import holds_wrong_result
from .explanation import Operation, write_brep
from .feature import Feature, NothingToTry, placement_of
from .features import READERS, operation_of
from .untried import Untried

_DETAILED = {*READERS, "PartDesign::Body", "Part::FeaturePython", "PartDesign::FeaturePython"}
_OF_A_REPAIR = "UseMaxTolerance"
"""The property by which a Repair feature is known."""
_EDGE_SIZES = struct.Struct("<idd")
"""One row of a Part Fillet's Edges, which follow their count."""


class SavedOperation(NamedTuple):
    """An operation, and what the document says of its feature."""

    operation: Operation
    failure: str | None
    """FreeCAD's words, if the feature had failed when it was saved."""


def saved_operations(
    file: str, wanted: Sequence[str] = (), limits: FileLimits | None = None
) -> list[SavedOperation]:
    """Those of the features named in `wanted`, by Name or Label; else of all that went wrong.

    A feature went wrong if it failed, if its stored shape has more errors than its inputs, or if
    that is not the solid that its inputs call for.
    """
    limits = limits or FileLimits()
    try:
        with open(file, "rb") as stream:
            archive, reader = open_document(stream, limits, _DETAILED)
            document = _Document(archive, reader.objects, limits)
            items = [document.find(text) for text in wanted] or [
                item for item in reader.objects.values() if document.went_wrong(item)
            ]
            return [document.saved(item) for item in items]
    except OSError as error:
        raise kernel.ReadError(f"{file}: {(error.strerror or str(error)).lower()}") from None
    except kernel.KernelError as error:
        raise kernel.ReadError(f"{file}: {error}") from None


class _Document:
    def __init__(
        self, archive: Archive, objects: dict[str, DocumentObject], limits: FileLimits
    ) -> None:
        self.archive, self.objects, self._limits = archive, objects, limits
        self._shapes: dict[str, kernel.Shape | None] = {}
        self._errors: dict[str, int] = {}
        self._remade: set[str] = set()
        """The features whose booleans the next ones make again."""
        for item in objects.values():
            if item.values.keys() >= set(PROPERTIES.values()):
                item.type = OWN_TYPE
                self._remade.update(
                    link.name for link in _SavedFeature(self, item).links("BaseFeature")
                )

    def find(self, text: str) -> DocumentObject:
        labelled = (item for item in self.objects.values() if item.label == text)
        if (item := self.objects.get(text) or next(labelled, None)) is None:
            known = [
                object_title(o.name, o.label) for o in self.objects.values() if o.type in READERS
            ]
            raise kernel.KernelError(
                f"no object has the Name or Label '{text}'; "
                f"features that can be explained: {listed(known, 8) or 'none'}"
            )
        if item.type not in READERS and not item.failed:
            raise kernel.KernelError(
                f"'{text}' is a {item.type} that has not failed; "
                "name a feature that failed, or give an operation such as --fillet"
            )
        return item

    def shape(self, name: str) -> kernel.Shape | None:
        if name not in self._shapes:
            member = self.objects[name].member if name in self.objects else None
            self._shapes[name] = self.load(member, name)
        return self._shapes[name]

    def load(self, member: str | None, name: str) -> kernel.Shape | None:
        data = self.archive.read(member) if member else b""
        return kernel.loads(data, name, self._limits) if data else None

    def went_wrong(self, item: DocumentObject) -> bool:
        if item.failed or item.type not in READERS:
            return item.failed
        if item.type in reading.READERS:
            return item.name not in self._remade and self._holds_wrong_result(item)
        errors = self._count_errors(item.name)
        return errors > 0 and errors > sum(map(self._count_errors, set(item.inputs)))

    def _holds_wrong_result(self, item: DocumentObject) -> bool:
        repairs = (o for o in self.objects.values() if _OF_A_REPAIR in o.values)
        repaired = any(item.name in repair.inputs for repair in repairs)
        try:
            return holds_wrong_result(operation_of(_SavedFeature(self, item)), repaired)
        except kernel.LimitError:
            raise
        except kernel.KernelError:
            return False

    def _count_errors(self, name: str) -> int:
        if name not in self._errors:
            shape = self.shape(name)
            self._errors[name] = 0 if shape is None else len(kernel.inspect(shape).errors)
        return self._errors[name]

    def saved(self, item: DocumentObject) -> SavedOperation:
        failure = item.message if item.failed else None
        try:
            return SavedOperation(operation_of(_SavedFeature(self, item)), failure)
        except kernel.LimitError:
            raise
        except kernel.KernelError as error:
            if isinstance(error, NothingToTry) and not item.failed:
                title = object_title(item.name, item.label)
                raise kernel.KernelError(f"{title} has not failed, and {error}") from None
            untried = Untried(item.type, item.name, item.label, item.message, str(error))
            return SavedOperation(untried, failure)


class _SavedFeature:
    """A `features.Feature` from the attributes of its XML."""

    def __init__(self, document: _Document, item: DocumentObject) -> None:
        self._document, self._values = document, item.values
        self.type, self.name, self.label = item.type, item.name, item.label
        self.error = item.message if item.failed else None
        self.is_current = not (item.failed or item.touched)

    @property
    def placement(self) -> kernel.Transform:
        try:
            position = [float(self._first("Placement", f"P{axis}") or 0) for axis in "xyz"]
            turn = [float(self._first("Placement", f"Q{n}") or n // 3) for n in range(4)]
        except ValueError:
            raise kernel.ReadError("its Placement is not made of numbers") from None
        return placement_of(position, turn)

    @property
    def body(self) -> Feature | None:
        bodies = (o for o in self._document.objects.values() if o.type == "PartDesign::Body")
        return next(
            (_SavedFeature(self._document, o) for o in bodies if self.name in o.group), None
        )

    def has(self, name: str) -> bool:
        return name in self._values

    def links(self, name: str) -> list[Feature]:
        objects = self._document.objects
        items = (objects.get(each, DocumentObject(each)) for each in self._linked(name))
        return [_SavedFeature(self._document, item) for item in items]

    def own_shape(self, name: str) -> bytes | None:
        shape = self._document.load(self._first(name, "file"), self.name)
        return None if shape is None else write_brep(shape)

    def _first(self, name: str, attribute: str = "value") -> str:
        return self._values.get(name, [{}])[0].get(attribute, "")

    def number(self, name: str) -> float:
        try:
            return float(self._first(name) or 0)
        except ValueError:
            raise kernel.ReadError(f"its {name} is not a number") from None

    def flag(self, name: str) -> bool:
        return self._first(name) == "true"

    def shapes(self, name: str) -> list[bytes]:
        return [self._brep(each) for each in self._linked(name)]

    def _linked(self, name: str) -> list[str]:
        elements = self._values.get(name, [])
        # The first element is the link itself, or the count of a list of links.
        links = elements[:1] if self._first(name) else elements[1:]
        return [link["value"] for link in links if link.get("value")]

    def _brep(self, name: str) -> bytes:
        item = self._document.objects.get(name)
        title = object_title(name, item.label if item else None)
        if item is not None and item.failed:
            raise kernel.KernelError(f"its input, {title}, has failed; mend that first")
        if (shape := self._document.shape(name)) is None:
            raise kernel.KernelError(f"its input, {title}, has no stored shape")
        return write_brep(shape)

    def elements(self, name: str) -> list[str]:
        return [sub.get("value", "") for sub in self._values.get(name, [])[1:]]

    def edge_sizes(self, name: str) -> list[tuple[int, float, float]]:
        member = self._first(name, "file")
        rows = self._document.archive.read(member)[4:] if member else b""
        if len(rows) % _EDGE_SIZES.size:
            raise kernel.ReadError(f"its list of edges, {member}, is damaged")
        return list(_EDGE_SIZES.iter_unpack(rows))
