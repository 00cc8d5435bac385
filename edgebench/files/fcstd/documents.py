"""FreeCAD documents (FCStd), read without FreeCAD."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import BinaryIO

import kernel
from kernel.inspection import check_object

from ...reports.wording import counted, listed, object_title
from ..limits import FileLimits
from ..sources import Note, Source
from .archive import Archive
from .document_xml import DocumentObject, ObjectReader

_AIDS = ("PartDesign::Plane", "PartDesign::Line", "PartDesign::Point", "PartDesign::Coord")
"""Datums have shapes, but are neither results nor made out of what they refer to."""
_FOLDER = "App::DocumentObjectGroup"
_NAMED = 8
"""How many objects a message lists."""


def open_document(
    stream: BinaryIO, limits: FileLimits, detailed: Container[str] = ()
) -> tuple[Archive, ObjectReader]:
    """The archive, and a reader that has read its Document.xml. See there for `detailed`."""
    archive, reader = Archive(stream, limits), ObjectReader(limits, detailed)
    if "Document.xml" not in archive.names:
        raise kernel.KernelError(_other_archive(archive.names))
    reader.read(archive.xml("Document.xml"), "Document.xml")
    return archive, reader


def document_sources(
    stream: BinaryIO, file: str, wanted: Sequence[str], limits: FileLimits, final_only: bool = False
) -> Iterator[Source | Note | kernel.KernelError]:
    """The objects' shapes in the document's order, unpacked one at a time.

    An object that failed, or awaits a recompute, is among them even if it has no shape. With
    `final_only`, they are the final shapes, and those that a visible link shows.
    """
    archive, reader = open_document(stream, limits)
    if "GuiDocument.xml" in archive.names:
        try:
            reader.read(archive.xml("GuiDocument.xml"), "GuiDocument.xml")
        except kernel.KernelError as error:
            yield Note(f"visibility may be wrong: {error}")
    objects = list(reader.objects.values())
    hidden = _hidden(reader.objects)
    used = {name for item in objects if _is_model(item) for name in item.inputs}
    chosen = _choose(reader.objects, wanted) if wanted else objects

    finals = {item.name for item in objects if _is_model(item)} - hidden - used
    holder_of = {
        name: item for item in objects if not item.type.startswith(_FOLDER) for name in item.group
    }
    if final_only:
        shown = [item for item in chosen if item.name not in hidden and item.member is None]
        kept = finals | _link_targets(shown, reader.objects, used) | {item.name for item in shown}
        chosen = [item for item in objects if item.name in kept and (not wanted or item in chosen)]

    def shapeless(item: DocumentObject) -> Source:
        visible, final = item.name not in hidden, item.name in finals
        name = f"{file}: {object_title(item.name, item.label)}"
        findings = tuple(check_object(item.failed, item.touched, item.message))
        return Source(name, b"", item.name, item.label, visible, final, findings=findings)

    failures = _failures(objects)
    stored = [
        item for item in chosen if item.member is not None or item.touched or item.name in failures
    ]
    for position, item in enumerate(stored):
        source, data = shapeless(item), b""
        try:
            data = b"" if item.member is None else _shape_data(archive, item.member)
        except kernel.KernelError as error:
            yield type(error)(f"{source.name}: {error}")
        failure = shapeless(failures[item.name]) if item.name in failures else None
        if data or failure or item.touched:
            span = position / len(stored), (position + 1) / len(stored)
            yield source._replace(
                data=data, span=span, failure=failure, holders=_holders(item, holder_of)
            )
    links = [item for item in chosen if _is_bare_link(item)]
    names = {item.name for item in chosen}
    # A link to one of the chosen shows a shape that is checked where it is stored.
    outside = any(link.target and link.target not in names for link in links)
    for note in _passed_over(links, "link", "not followed", outside):
        yield note._replace(shows_shapes=any(link.name not in hidden for link in links))
    yield from _passed_over(filter(_is_mesh, chosen), "mesh object", "not inspected")


def _link_targets(
    shown: list[DocumentObject], objects: dict[str, DocumentObject], used: set[str]
) -> set[str]:
    """The names of what the links among `shown` show: also through links, and within Parts."""
    pending, names = [item.target for item in shown if item.is_link], set()
    while pending:
        if (item := objects.get(pending.pop())) and item.name not in names:
            names.add(item.name)
            members = [objects[name] for name in item.group if name in objects]
            inside = [each.name for each in members if each.visible and each.name not in used]
            pending += [item.target, *inside] if item.member is None else []
    return names


def _holders(
    item: DocumentObject, holder_of: dict[str, DocumentObject]
) -> tuple[dict[str, str], ...]:
    chain: dict[str, DocumentObject] = {}
    while (holder := holder_of.get(item.name)) and holder.name not in chain:
        chain[holder.name] = item = holder
    return tuple(holder.placement for holder in chain.values() if holder.placement)


def _failures(objects: list[DocumentObject]) -> dict[str, DocumentObject]:
    """By Name, the nearest failed feature that an object is, holds or is made from."""
    users = defaultdict(list)
    for item in objects:
        for name in item.inputs:
            users[name].append(item.name)
    failures = {item.name: item for item in objects if item.failed}
    for name in (reached := list(failures)):
        for user in users[name]:
            if user not in failures:
                failures[user] = failures[name]
                reached.append(user)
    return failures


def _other_archive(names: list[str]) -> str:
    if any(name.lower().endswith(".model") for name in names):
        return "it is a 3MF mesh: it has triangles, but no B-rep edges"
    held = listed(names, 3) or "nothing"
    return f"a zip archive, but no FreeCAD document: it holds {held} and no Document.xml"


def _passed_over(
    objects: Iterable[DocumentObject], noun: str, fate: str, unchecked: bool = False
) -> Iterator[Note]:
    if titles := [object_title(item.name, item.label) for item in objects]:
        yield Note(f"{counted(len(titles), noun)} {fate}: {listed(titles, _NAMED)}", unchecked)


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


def _is_mesh(item: DocumentObject) -> bool:
    return item.type.startswith("Mesh::")


def _with_contents(
    tops: list[DocumentObject],
    objects: dict[str, DocumentObject],
    opens: Callable[[DocumentObject], bool],
) -> set[str]:
    """The names of `tops` and of all that is inside those groups that `opens`, at any depth."""
    pending = [item.name for item in tops]
    names = set(pending)
    while pending:
        if opens(item := objects[pending.pop()]):
            inside = {name for name in item.group if name in objects} - names
            names |= inside
            pending += inside
    return names


def _hidden(objects: dict[str, DocumentObject]) -> set[str]:
    """The objects that are switched off, or inside one that is."""
    off = [item for item in objects.values() if not item.visible]
    # A plain folder has no say: its children keep their own visibility.
    return _with_contents(off, objects, lambda item: not item.type.startswith(_FOLDER))


def _choose(by_name: dict[str, DocumentObject], wanted: Sequence[str]) -> list[DocumentObject]:
    """A Name is unique, so it wins over another object's equal Label.

    A Part or a folder has no shape of its own, and stands for what is in it.
    """
    objects = list(by_name.values())
    chosen: set[str] = set()
    for text in wanted:
        found = [item for item in objects if _same_text(item.name, text)] or [
            item for item in objects if _same_text(item.label or "", text)
        ]
        names = _with_contents(found, by_name, lambda item: item.member is None)
        if all(by_name[name].member is None and not by_name[name].failed for name in names):
            raise kernel.KernelError(_no_such_shape(text, found, objects))
        chosen |= names
    return [item for item in objects if item.name in chosen]


def _same_text(first: str, second: str) -> bool:
    return unicodedata.normalize("NFC", first) == unicodedata.normalize("NFC", second)


def _no_such_shape(text: str, found: list[DocumentObject], objects: list[DocumentObject]) -> str:
    from difflib import SequenceMatcher

    cause = f"no object has the Name or Label '{text}'"
    if found and found[0].is_link:
        target = found[0].target or "nothing"
        return f"the object '{text}' is a link to {target}, and links are not followed"
    if found:
        cause = f"the object '{text}' stores no shape"
    titles = [object_title(item.name, item.label) for item in objects if item.member is not None]
    titles.sort(key=lambda title: -SequenceMatcher(None, text.lower(), title[:99].lower()).ratio())
    return f"{cause}; objects with a shape: {listed(titles, _NAMED) or 'none'}"
