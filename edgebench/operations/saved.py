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
from .explanation import Operation, write_brep
from .features import READERS, operation_of
from .untried import Untried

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

    A feature went wrong if it failed, or if its stored shape has more errors than its inputs.
    """
    limits = limits or FileLimits()
    try:
        with open(file, "rb") as stream:
            archive, reader = open_document(stream, limits, READERS)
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

    def find(self, text: str) -> DocumentObject:
        labelled = (item for item in self.objects.values() if item.label == text)
        if (item := self.objects.get(text) or next(labelled, None)) is None:
            known = [object_title(o.name, o.label) for o in self.objects.values() if o.values]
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
            data = self.archive.read(member) if member else b""
            self._shapes[name] = kernel.loads(data, name, self._limits) if data else None
        return self._shapes[name]

    def went_wrong(self, item: DocumentObject) -> bool:
        if item.failed or item.type not in READERS:
            return item.failed
        errors = self._count_errors(item.name)
        return errors > 0 and errors > sum(map(self._count_errors, set(item.inputs)))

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
            untried = Untried(item.type, item.name, item.label, item.message, str(error))
            return SavedOperation(untried, failure)


class _SavedFeature:
    """A `features.Feature` from the attributes of its XML."""

    def __init__(self, document: _Document, item: DocumentObject) -> None:
        self._document, self._values = document, item.values
        self.type, self.name, self.label = item.type, item.name, item.label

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
        elements = self._values.get(name, [])
        # The first element is the link itself, or the count of a list of links.
        links = elements[:1] if self._first(name) else elements[1:]
        return [self._brep(link["value"]) for link in links if link.get("value")]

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
