"""What a FreeCAD document's XML says about its objects. Only text is read; nothing is run."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from xml.parsers import expat

import kernel
from kernel.brep import refusal

from ..limits import MEGABYTE, FileLimits

DEEPEST_XML = 100
"""FreeCAD nests elements about ten deep. The parser keeps every open one in memory."""

LONGEST_MESSAGE = 1000
"""Letters kept of a failed feature's message. FreeCAD's own have a line or two."""

_REFERENCES = frozenset({"Support", "AttachmentSupport", "ExternalGeometry"})
"""Links that point at an object without using it up."""


@dataclass
class DocumentObject:
    name: str
    type: str = ""
    label: str | None = None
    visible: bool = True
    member: str | None = None
    """The file in the archive that holds its Shape; "" if the XML itself does."""
    is_link: bool = False
    target: str = ""
    """The Name of the object that it links to; "Name in file" for one in another document."""
    group: list[str] = field(default_factory=list)
    """The names of the objects in it, if it is a Body, a Part or a folder."""
    inputs: list[str] = field(default_factory=list)
    """The names of the objects that it is made from, or holds."""
    failed: bool = False
    touched: bool = False
    message: str = ""
    """Why it failed, in FreeCAD's words."""
    placement: dict[str, str] | None = None
    """The attributes of its Placement."""
    values: dict[str, list[dict[str, str]]] = field(default_factory=dict)
    """By property, the attributes of each of its elements; only for the `detailed` types."""


class ObjectReader:
    """Gathers objects from Document.xml, and their visibility from GuiDocument.xml."""

    def __init__(self, limits: FileLimits, detailed: Container[str] = ()) -> None:
        """Objects of the types in `detailed` keep the `values` of all their properties."""
        self._limits, self._detailed = limits, detailed
        self.objects: dict[str, DocumentObject] = {}
        self._open: list[str] = []
        self._object: DocumentObject | None = None
        self._property = self._source = ""

    def read(self, chunks: Iterable[bytes], source: str) -> None:
        self._open, self._object, self._source = [], None, source
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        fed = 0
        try:
            for chunk in chunks:
                parser.Parse(chunk)
                fed += len(chunk)
                # The parser scans an unfinished tag again with each megabyte that it is given.
                unfinished = (fed - parser.CurrentByteIndex) / MEGABYTE
                if unfinished > self._limits.xml_tag_megabytes:
                    what = f"{source} has a tag of at least {unfinished:,.0f} MB"
                    raise refusal(self._limits, "xml_tag_megabytes", what)
            parser.Parse(b"", True)
        except (expat.ExpatError, LookupError, ValueError) as error:  # The last two: encodings.
            raise kernel.KernelError(f"{source} is damaged: {error}") from None

    def _refuse_doctype(self, *_: object) -> None:
        raise kernel.KernelError(
            f"{self._source} has a DOCTYPE, which FreeCAD never writes; "
            "it is refused because its entities could expand without limit"
        )

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        path = self._open
        path.append(tag)
        depth = len(path)
        if depth > 5:
            if depth > DEEPEST_XML:
                raise kernel.LimitError(
                    f"{self._source} nests elements deeper than the limit of {DEEPEST_XML}"
                )
            if self._object and self._property:
                self._value(self._object, tag, attributes)
        elif depth == 5:
            self._property = attributes.get("name", "") if tag == "Property" else ""
        elif depth == 3:
            self._begin_object(path[1], tag, attributes)
        elif depth == 1 and tag != "Document":
            raise kernel.KernelError(f"{self._source} is not FreeCAD's: its root is <{tag[:40]}>")

    def _end(self, _: str) -> None:
        self._open.pop()

    def _begin_object(self, section: str, tag: str, attributes: dict[str, str]) -> None:
        name, self._object = attributes.get("name", ""), None
        if section == "ViewProviderData":
            self._object = self.objects.get(name)
        elif tag == "Object" and section in ("Objects", "ObjectData") and name:
            self._object = self.objects.setdefault(name, DocumentObject(name))
            self._object.type = attributes.get("type", self._object.type)
            if section == "Objects":
                self._object.failed = attributes.get("Invalid", "0") != "0"
                self._object.touched = attributes.get("Touched", "0") != "0"
                self._object.message = attributes.get("Error", "")[:LONGEST_MESSAGE]

    def _value(self, item: DocumentObject, tag: str, attributes: dict[str, str]) -> None:
        name, value = self._property, attributes.get("value")
        if item.type in self._detailed and self._open[1] == "ObjectData":
            item.values.setdefault(name, []).append(attributes)
        if name == "Visibility" and tag == "Bool":
            item.visible = value == "true"
        elif self._open[1] != "ObjectData":
            return
        elif name == "Label" and tag == "String":
            item.label = value
        elif name == "Placement" and tag == "PropertyPlacement":
            item.placement = attributes
        elif name == "Shape" and tag == "Part":
            inline = "brep" in attributes or "binary" in attributes
            item.member = attributes.get("file") or ("" if inline else None)
        elif name == "LinkedObject":
            item.is_link = True
            place = value or attributes.get("name"), attributes.get("file")
            item.target = item.target or " in ".join(filter(None, place))
        elif name in _REFERENCES:
            return
        elif tag in ("Link", "LinkSub") and (target := value or attributes.get("obj")):
            item.inputs.append(target)
            if name == "Group":
                item.group.append(target)
