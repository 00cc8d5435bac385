"""The products of a STEP file: their names, and the files in which some keep their shapes.

FreeCAD's plain reader gives nested compounds with no names, and leaves out what is in other files.
Its reader of assemblies would open any path that a file names, and in 0.20 crashes without a
window. So each product is given a marker, a vertex whose place tells which product it is in.
"""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

import kernel

_MARKER_Y, _MARKER_Z = -7351.125, 9173.375
"""With its product's number for x. Exact in binary and in decimal, and no place for a part."""

_DEFINITIONS = "PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"
_IDENTIFICATION = "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"
_USAGE = "NEXT_ASSEMBLY_USAGE_OCCURRENCE"
_ENTITY = re.compile(
    rb"'[^']*'|/\*.*?(?:\*/|\Z)|#(\d{1,18})\s*=\s*(?:/\*[^*]*\*/\s*)?"
    rb"((?:PRODUCT|PROPERTY_DEF|SHAPE_DEF|NEXT_ASSEMBLY|DOCUMENT|APPLIED_DOC|APPLIED_EXT)\w*)"
    rb"([^';]*(?:'[^']*'[^';]*)*)",
    re.DOTALL | re.IGNORECASE,
)
"""Strings and comments are matched so that nothing is found in them."""
_ARGUMENT = re.compile(rb"'((?:[^']|'')*)'|#(\d{1,18})|/\*.*?(?:\*/|\Z)", re.DOTALL)
_ESCAPE = re.compile(
    r"\\X2\\((?:[\dA-F]{4})*)\\X0\\|\\X4\\((?:[\dA-F]{8})*)\\X0\\"
    r"|\\X\\([\dA-F]{2})|\\S\\([ -~])|\\\\"
)
_NAMELESS = "Open CASCADE STEP translator"
"""What OCCT calls each member of a compound, even a single face. That is no part."""
_STEP_NAME = re.compile(r"\.(stpz?|step|p21)$", re.IGNORECASE)
_LAST_END = re.compile(rb"(?is).*(ENDSEC\s*;)\s*(?:/\*.*?\*/\s*)*END-ISO-10303-21")


class _Entity(NamedTuple):
    type: str
    texts: list[str]
    links: list[int]


class Product(NamedTuple):
    """A part or an assembly."""

    name: str
    files: tuple[str, ...]
    """Those that hold its shape, as the STEP file spells them."""


class Products:
    """What a STEP file's text says, by the number of each product's definition."""

    def __init__(self, step: bytes) -> None:
        self._step = step
        self._entities = {
            int(found[1]): _entity(found[2], found[3])
            for found in _ENTITY.finditer(step)
            if found[1]
        }
        documents = self._documents()
        self.files = list(dict.fromkeys(documents.values()))
        """All STEP files that it refers to, even if it does not say for which product."""
        holders: dict[int, list[int]] = defaultdict(list)
        for links in self._links_of(_USAGE):
            holders[links[-1] if links else 0] += links[:1]
        assemblies = {number for numbers in holders.values() for number in numbers}
        files = self._files_by_product(documents)
        named = (n for n in (*self._shaped(), *assemblies) if _NAMELESS not in self._name(n))
        pending = [*files, *named]
        self.by_number: dict[int, Product] = {}
        """Those with a name or a file, and the assemblies that hold them."""
        while pending:
            entity = self._entities.get(number := pending.pop())
            if entity and entity.type in _DEFINITIONS and number not in self.by_number:
                where = tuple(files.get(number, ()))
                self.by_number[number] = Product(self._name(number), where)
                pending += holders[number]

    def _links_of(self, *types: str) -> list[list[int]]:
        return [entity.links for entity in self._entities.values() if entity.type in types]

    def _follow(self, number: int) -> int:
        """The first entity that this one refers to; 0 for none."""
        entity = self._entities.get(number)
        return entity.links[0] if entity and entity.links else 0

    def _name(self, definition: int) -> str:
        product = self._entities.get(self._follow(self._follow(definition)))
        texts = product.texts[1::-1] if product else []  # Its name, or else its id.
        return next((text.strip() for text in texts if text.strip()), "Part")

    def _shaped(self) -> dict[int, list[int]]:
        """The representations of each product that has any."""
        shaped: dict[int, list[int]] = defaultdict(list)
        for links in self._links_of("SHAPE_DEFINITION_REPRESENTATION"):
            shaped[self._follow(links[0]) if links else 0] += links[1:]
        return shaped

    def _documents(self) -> dict[int, str]:
        """The name of each document that is a STEP file. An identification outranks its own."""
        names: dict[int, str] = {}
        for wanted in ("DOCUMENT", "DOCUMENT_FILE"), (_IDENTIFICATION,):
            for number, (kind, texts, links) in self._entities.items():
                if kind in wanted and (named := [t for t in texts if _STEP_NAME.search(t)]):
                    targets = links[2:] if kind == _IDENTIFICATION else []
                    names |= dict.fromkeys(targets or [number], named[0])
        return names

    def _files_by_product(self, documents: dict[int, str]) -> dict[int, dict[str, None]]:
        """Files are tied to a product directly, to its shape, or through a document of theirs."""
        files: dict[int, dict[str, None]] = defaultdict(dict)
        held = defaultdict(list, {number: [name] for number, name in documents.items()})
        equivalents = [links for links in self._links_of("DOCUMENT_PRODUCT_EQUIVALENCE") if links]
        of_documents = {number for links in equivalents for number in links[1:]}
        for number, (kind, _, links) in self._entities.items():
            if kind == _DEFINITIONS[1] and (
                names := [documents[n] for n in links if n in documents]
            ):
                versions = {number, links[0], self._follow(links[0])} & of_documents
                for version in versions:
                    held[version] += names
                if not versions:
                    files[number] |= dict.fromkeys(names)
        for document, *same in equivalents:
            held[document] += [name for version in same for name in held[version]]
        for links in self._links_of("APPLIED_DOCUMENT_REFERENCE"):
            for product in links[1:] if links and held[links[0]] else ():
                files[product] |= dict.fromkeys(held[links[0]])
        owners = {shape: product for product, some in self._shaped().items() for shape in some}
        for links in self._links_of("PROPERTY_DEFINITION_REPRESENTATION"):
            if len(links) > 1 and links[1] in owners and self._follow(links[0]) in documents:
                files[owners[links[1]]][documents[self._follow(links[0])]] = None
        return files

    def marked(self) -> bytes:
        """The text with a marker in each product."""
        end = _LAST_END.match(self._step)
        if end is None:
            raise kernel.ReadError("the STEP file is damaged: its data do not end with ENDSEC")
        n = 1 + max(map(int, re.findall(rb"#(\d{1,18})\s*=", self._step)))
        context, lines = n, [
            f"#{n}=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT("
            f"(#{n + 1},#{n + 2},#{n + 3})) REPRESENTATION_CONTEXT('',''));",
            f"#{n + 1}=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));",
            f"#{n + 2}=(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));",
            f"#{n + 3}=(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT());",
        ]  # fmt: skip
        for number in self.by_number:
            n += 7
            lines += [
                f"#{n}=CARTESIAN_POINT('',({number}.,{_MARKER_Y},{_MARKER_Z}));",
                f"#{n + 1}=GEOMETRIC_SET('',(#{n}));",
                f"#{n + 2}=PRODUCT_DEFINITION_SHAPE('','',#{number});",
            ]
            for m in n + 3, n + 5:  # Twice, since a product of one thing gets no compound.
                lines += [
                    f"#{m}=SHAPE_REPRESENTATION('',(#{n + 1}),#{context});",
                    f"#{m + 1}=SHAPE_DEFINITION_REPRESENTATION(#{n + 2},#{m});",
                ]
        at = end.start(1)
        return self._step[:at] + "\n".join([*lines, ""]).encode() + self._step[at:]


def marker_number(shape: kernel.Shape) -> int | None:
    """The number of a product, if `shape` is its marker."""
    while shape.type is kernel.ShapeType.COMPOUND and len(shape.record.children) == 1:
        shape = shape.record.children[0]
    if not isinstance(shape, kernel.Vertex):
        return None
    x, y, z = kernel.Shape.of(shape.record).point
    return round(x) if abs(y - _MARKER_Y) + abs(z - _MARKER_Z) < 1e-6 else None


def _entity(kind: bytes, arguments: bytes) -> _Entity:
    found = list(_ARGUMENT.finditer(arguments))
    texts = [decoded(each[1]) for each in found if each[1] is not None]
    return _Entity(kind.decode().upper(), texts, [int(each[2]) for each in found if each[2]])


def decoded(string: bytes) -> str:
    r"""A STEP string, from between its quotes.

    >>> decoded(rb"Ann''s Geh\X\E4use \X2\84CB\X0\ ")
    "Ann's Gehäuse 蓋 "
    """
    string = string.translate(None, b"\r\n").replace(b"''", b"'")
    try:
        text = string.decode()
    except UnicodeDecodeError:
        text = string.decode("latin-1")
    return _ESCAPE.sub(_unescaped, text)


def _unescaped(found: re.Match[str]) -> str:
    for digits, encoding in zip(
        found.groups(), ("utf-16-be", "utf-32-be", "latin-1"), strict=False
    ):
        if digits is not None:
            return bytes.fromhex(digits).decode(encoding, "replace")
    return chr(ord(found[4]) + 128) if found[4] else "\\"
