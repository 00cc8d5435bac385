"""FreeCAD documents (FCStd), read without FreeCAD."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import kernel

from ..reports.wording import counted, listed, object_title
from .archive import Archive
from .document_xml import DocumentObject, ObjectReader
from .limits import FileLimits
from .sources import Note, Source

_AIDS = ("PartDesign::Plane", "PartDesign::Line", "PartDesign::Point", "PartDesign::Coord")
"""Datums have shapes, but are neither results nor made out of what they refer to."""
_NAMED = 8
"""How many objects a message lists."""


def document_sources(
    stream: BinaryIO, file: str, wanted: Sequence[str], limits: FileLimits
) -> Iterator[Source | Note | kernel.KernelError]:
    """The objects' shapes in the document's order, unpacked one at a time."""
    archive, reader = Archive(stream, limits), ObjectReader(limits)
    if "Document.xml" not in archive.names:
        held = listed(archive.names, 3) or "nothing"
        raise kernel.KernelError(
            f"a zip archive, but no FreeCAD document: it holds {held} and no Document.xml"
        )
    reader.read(archive.chunks("Document.xml"), "Document.xml")
    if "GuiDocument.xml" in archive.names:
        try:
            reader.read(archive.chunks("GuiDocument.xml"), "GuiDocument.xml")
        except kernel.KernelError as error:
            yield Note(f"visibility may be wrong: {error}")
    objects = list(reader.objects.values())
    hidden = _hidden(reader.objects)
    used = {name for item in objects if _is_model(item) for name in item.inputs}
    for item in _choose(objects, wanted) if wanted else objects:
        if item.member is None:
            continue
        name = f"{file}: {object_title(item.name, item.label)}"
        try:
            data = _shape_data(archive, item.member)
        except kernel.KernelError as error:
            yield type(error)(f"{name}: {error}")
            continue
        visible = item.name not in hidden
        final = visible and item.name not in used and _is_model(item)
        if data:
            yield Source(name, data, item.name, item.label, visible, final)
    links = [object_title(item.name, item.label) for item in objects if _is_bare_link(item)]
    if links and not wanted:
        yield Note(f"{counted(len(links), 'link')} not followed: {listed(links, _NAMED)}")


def _shape_data(archive: Archive, member: str) -> bytes:
    if not member:
        raise kernel.KernelError(
            "its shape is stored inside Document.xml; save the document in FreeCAD's own format"
        )
    return archive.read(member)


def _is_model(item: DocumentObject) -> bool:
    return item.member is not None and not item.type.startswith(_AIDS)


def _is_bare_link(item: DocumentObject) -> bool:
    return item.is_link and item.member is None


def _hidden(objects: dict[str, DocumentObject]) -> set[str]:
    """The objects that are switched off, or inside one that is."""
    pending = [item.name for item in objects.values() if not item.visible]
    hidden = set(pending)
    while pending:
        item = objects[pending.pop()]
        # A plain folder has no say: its children keep their own visibility.
        if not item.type.startswith("App::DocumentObjectGroup"):
            inside = {name for name in item.group if name in objects} - hidden
            hidden |= inside
            pending += inside
    return hidden


def _choose(objects: list[DocumentObject], wanted: Sequence[str]) -> list[DocumentObject]:
    """A Name is unique, so it wins over another object's equal Label."""
    chosen: set[str] = set()
    for text in wanted:
        found = [item for item in objects if _same_text(item.name, text)] or [
            item for item in objects if _same_text(item.label or "", text)
        ]
        if not any(item.member is not None for item in found):
            raise kernel.KernelError(_no_such_shape(text, found, objects))
        chosen.update(item.name for item in found)
    return [item for item in objects if item.name in chosen]


def _same_text(first: str, second: str) -> bool:
    return unicodedata.normalize("NFC", first) == unicodedata.normalize("NFC", second)


def _no_such_shape(text: str, found: list[DocumentObject], objects: list[DocumentObject]) -> str:
    from difflib import SequenceMatcher

    cause = f"no object has the Name or Label '{text}'"
    if found:
        link = "is a link, which is not followed" if found[0].is_link else "stores no shape"
        cause = f"the object '{text}' {link}"
    titles = [object_title(item.name, item.label) for item in objects if item.member is not None]
    titles.sort(key=lambda title: -SequenceMatcher(None, text.lower(), title[:99].lower()).ratio())
    return f"{cause}; objects with a shape: {listed(titles, _NAMED) or 'none'}"
