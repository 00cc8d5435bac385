"""A STEP or IGES file to its shapes, with the parts that an assembly keeps in other files."""

from __future__ import annotations

import os
import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import kernel
from kernel.brep import HEAD, Format, sniff

from ...reports.wording import listed, printable
from ..freecad.worker import START_SECONDS, Ending, Worker, WorkerError
from ..limits import FileLimits, whole_file
from ..sources import Source
from .assemblies import Assembly, assembly_of, together
from .products import Products
from .text import as_occt_needs, missing_part

DEEPEST_REFERENCE = 50
"""How many files may lie between an assembly and a part."""


def exchange_sources(
    data: bytes,
    kind: Format,
    file: str,
    objects: Sequence[str],
    limits: FileLimits,
    freecad: str | None,
    by_part: bool,
) -> Iterator[Source | kernel.KernelError]:
    """One shape; or, with `by_part` or `objects`, one for each part of a STEP assembly."""
    start_seconds = min(START_SECONDS, limits.freecad_seconds)
    with Worker(freecad, f"{kind.value} is read", start_seconds) as worker:
        reader = _Reader(file, limits, worker)
        found = reader.sources(as_occt_needs(data, kind), kind, by_part or bool(objects))
    yield from (kernel.ReadError(f"{file}: {words}") for words in reader.complaints)
    for name in objects:
        if not any(name in (source.object, source.label) for source in found):
            names = listed([printable(source.object) for source in found if source.object], 8)
            whole = f"this {kind.value} file is read as one shape"
            raise kernel.ReadError(
                f"there is no object '{name}': {f'its parts are {names}' if names else whole}"
            )
    yield from (s for s in found if not objects or {s.object, s.label}.intersection(objects))


class _Reader:
    def __init__(self, file: str, limits: FileLimits, worker: Worker) -> None:
        self._file, self._limits, self._worker = file, limits, worker
        self._folder = os.path.dirname(os.path.realpath(file))
        self._read: dict[str, Assembly | None] = {}
        self._open: list[str] = []
        self.complaints: dict[str, None] = {}

    def sources(self, text: bytes, kind: Format, by_part: bool) -> list[Source]:
        products = Products(text if kind is Format.STEP else b"")
        linked = set(products.files) - {os.path.basename(self._file)}
        if not linked and not (by_part and len(products.by_number) > 1):
            return [Source(self._file, self._translated(text, kind))]
        assembly = self._assembly(self._file, text, products)
        parts = assembly.parts(self._limits)
        whole = together([shape for _, shape in parts])
        if assembly.has_gaps and not linked:
            # OCCT looks further for a product's shape only if it has none, not even a marker.
            plain = self._translated(text, kind)
            if len(self._loaded(plain).faces) > len(whole.faces):
                return [Source(self._file, plain)]
        if not parts and not self.complaints:
            raise kernel.ReadError("it holds no shapes")
        if parts and not (by_part and (linked or len(parts) > 1)):
            return [Source(self._file, kernel.dumps(whole))]
        names = _unique([label for label, _ in parts])
        return [
            Source(
                f"{self._file}: {name}",
                kernel.dumps(shape),
                name,
                label,
                span=(at / len(parts), (at + 1) / len(parts)),
            )
            for at, (name, (label, shape)) in enumerate(zip(names, parts, strict=True))
        ]

    def _translated(self, text: bytes, kind: Format, which: str = "it") -> bytes:
        """As BREP. FreeCAD gets the text alone, so it never sees the user's path or suffix."""
        missing, seconds, start = (
            missing_part(text, kind),
            self._limits.freecad_seconds,
            time.monotonic(),
        )
        too_slow = kernel.LimitError(
            f"FreeCAD did not finish within the time limit of {seconds:g} s; "
            "raise the limit freecad_seconds"
        )
        try:
            reply = self._worker.run("exchange:read", {"text": text, "kind": kind.value}, seconds)
        except WorkerError as error:
            raise too_slow if time.monotonic() - start >= seconds else error from None
        if reply.ending is Ending.HUNG:
            raise too_slow
        if not reply.done:
            raise kernel.ReadError(f"FreeCAD could not read this {kind.value} file: {reply.value}")
        brep, skipped = reply.value
        if skipped := missing or skipped:
            self._complain(f"FreeCAD could read only part of {which}: {skipped}")
        return bytes(brep)

    def _loaded(self, brep: bytes) -> kernel.Shape:
        shape = kernel.loads(brep, "FreeCAD's shape", self._limits)
        return kernel.Compound([]) if shape is None else shape

    def _assembly(self, path: str, text: bytes, products: Products) -> Assembly:
        missing_part(text, Format.STEP)  # A cut file is called that, and gets no markers.
        which = os.path.basename(path) if self._open else "it"
        self._open.append(os.path.realpath(path))
        try:
            others = [name for name in products.files if name != os.path.basename(path)]
            files = {name: found for name in others if (found := self._referred(name, path))}
        finally:
            self._open.pop()
        used = {name for product in products.by_number.values() for name in product.files}
        if unused := [name for name in files if name not in used]:
            self._complain(
                f"{which} refers to {listed(unused, 8)} for no part, so that was not read"
            )
        text = products.marked() if products.by_number else text
        shape = self._loaded(self._translated(text, Format.STEP, which))
        return assembly_of(shape, products.by_number, files, Path(path).stem)

    def _referred(self, name: str, holder: str) -> Assembly | None:
        """What is in a file that `holder` refers to; or None, and a complaint."""
        try:
            path = _located(name, os.path.dirname(os.path.realpath(holder)), self._folder)
            if path in self._open:
                raise kernel.ReadError("it refers back to itself")
            if len(self._open) > DEEPEST_REFERENCE:
                raise kernel.ReadError(f"it lies more than {DEEPEST_REFERENCE} files deep")
            if path not in self._read:
                self._read[path] = None  # One complaint is enough.
                with open(path, "rb") as stream:
                    head = stream.read(HEAD)
                    if sniff(head) is not Format.STEP:
                        raise kernel.ReadError("it is no STEP file")
                    text = as_occt_needs(whole_file(stream, head, self._limits), Format.STEP)
                self._read[path] = self._assembly(path, text, Products(text))
            return self._read[path]
        except (kernel.KernelError, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            self._complain(f"the part in {name} was not read: {cause}")
            return None

    def _complain(self, words: str) -> None:
        self.complaints[printable(words)] = None


def _located(name: str, beside: str, top: str) -> str:
    """The real path of the file `name`, which must be within the folder `top`.

    Names come from other machines, so the last step alone will do, in any case of letters.
    """
    spelled = name.replace("\\", "/").replace("\0", "")
    last = spelled.rpartition("/")[2]
    alike = (each for each in sorted(os.listdir(beside)) if each.casefold() == last.casefold())
    # A path that is not relative is never touched: on Windows it may name a server.
    relative = not re.match(r"/|\w+:", spelled)
    inside = False
    for candidate in chain([spelled] * relative, [last], alike):
        path = os.path.realpath(os.path.join(beside, candidate))
        if Path(path).is_relative_to(top):
            if os.path.isfile(path):
                return path
            inside |= candidate == spelled
    where = "it is missing" if inside else "it lies outside the assembly's folder"
    raise kernel.ReadError(f"{where}; put it beside the assembly")


def _unique(labels: list[str]) -> list[str]:
    """Namesakes are numbered as in FreeCAD."""
    names: dict[str, None] = {}
    taken, used = set(labels), Counter[str]()
    for label in labels:
        name = label
        while name in names or (name != label and name in taken):
            used[label] += 1
            name = f"{label}{used[label]:03}"
        names[name] = None
    return list(names)
