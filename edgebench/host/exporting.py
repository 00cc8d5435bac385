"""Objects of an open document to a checked STEP file. The document is only read."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import FreeCAD

import kernel

from ..operations.explaining import explain
from ..operations.explanation import Explanation
from ..operations.exports.export import Colour, Copy, Export, ExportPart
from ..operations.exports.outcome import Outcome, write_survivor
from ..operations.trials import SEARCH_SECONDS
from ..reports.wording import listed, printable
from .explaining import shared_worker
from .selection import Target, resolve
from .shapes import NoShapeError, is_mesh, to_brep
from .states import state_findings
from .translation import tr


def export(
    objects: Any, path: str | os.PathLike[str], *, seconds: float = SEARCH_SECONDS
) -> Explanation:
    """Write an object, or several, as a STEP file that reads back as the same, valid shape.

    Names, colours and placements are kept. If the shapes do not survive as they are, remedies are
    tried for about `seconds`, and the result's first remedy says what was changed for the file.
    If no version survives, a `kernel.WriteError` says what differs, and `path` stays as it is.
    """
    several = list(objects) if isinstance(objects, Iterable) else [objects]
    if not several or not all(isinstance(obj, FreeCAD.DocumentObject) for obj in several):
        raise kernel.KernelError("Expected one or more objects of a document to export.")
    gatherer = Gatherer(resolve((obj, "") for obj in several), several[0].Document.Label)
    list(gatherer.gather())
    found = explain(gatherer.export(), shared_worker(), seconds=seconds)
    if not write_survivor(found, path):
        trouble = " ".join(Outcome.of(found).trouble)
        raise kernel.WriteError(f"{os.fspath(path)} was not written. {trouble}")
    return found


class Gatherer:
    """Copies targets out of FreeCAD, one at a time, so that a window can answer in between."""

    def __init__(self, targets: Sequence[Target], name: str, faces_only: bool = False) -> None:
        """With `faces_only`, sketches and the like are left out if there is anything else."""
        self._targets, self._name, self._faces_only = targets, name, faces_only
        self._parts: dict[
            tuple[str, str, tuple[Colour, ...]], list[tuple[Any, bytes, list[Copy]]]
        ] = {}
        self._notes: list[str] = []

    def gather(self) -> Iterator[None]:
        """Run it to its end before `export`."""
        shapes, left_out = [], []
        for target in self._targets:
            if is_mesh(target.object) and len(self._targets) > 1:
                left_out.append(target)
            else:
                shapes.append((target, target.shape()))
            yield
        some = self._faces_only and any(shape.countElement("Face") for _, shape in shapes)
        for target, shape in shapes:
            if some and not shape.countElement("Face"):
                left_out.append(target)
            else:
                self._add(target, shape)
            yield
        if left_out:
            names = listed([printable(target.title) for target in left_out], 8)
            self._notes.append(tr("Meshes and curves left out: {names}.").format(names=names))

    def _add(self, target: Target, shape: Any) -> None:
        if any(f.severity is kernel.Severity.ERROR for f in state_findings(target.object)):
            text = tr("{object} has a failed feature, so this is its last good shape.")
            self._notes.append(text.format(object=printable(target.title)))
        placement = kernel.Transform([shape.Placement.toMatrix().A[n : n + 4] for n in (0, 4, 8)])
        shape.Placement = FreeCAD.Placement()  # It is our own handle on the shape.
        original = target.object.getLinkedObject(True)
        # Importers name copies after the first, so only namesakes such as Nut001 share a shape.
        family = re.sub(r"\d+( / |$)", r"\1", target.title)
        key = original.FullName, family, _colours(target, shape.countElement("Face"))
        alike = self._parts.setdefault(key, [])
        if not any(shape.isPartner(other) for other, *_ in alike):  # A link may scale it.
            alike.append((shape, to_brep(shape), []))
        copies = next(copies for other, _, copies in alike if shape.isPartner(other))
        copies.append(Copy(printable(target.title), placement))

    def export(self) -> Export:
        """What was gathered, as data that is safe in another thread."""
        parts = tuple(
            ExportPart(brep, tuple(copies), key[-1])
            for key, alike in self._parts.items()
            for _, brep, copies in alike
        )
        if not parts:
            raise NoShapeError(tr("There is no shape to export."))
        return Export(printable(self._name), parts, notes=tuple(self._notes))


def _colours(target: Target, faces: int) -> tuple[Colour, ...]:
    """Those that the 3D view shows; none without a window."""
    holder: Target | None = target
    while holder:
        view = holder.object.ViewObject
        if getattr(view, "OverrideMaterial", False):
            return (tuple(view.ShapeMaterial.DiffuseColor),)
        holder = holder.parent
    shown = target.object.getLinkedObject(True)
    if target.pick_path != target.path:
        shown = shown.Tip
    colours = tuple(map(tuple, getattr(shown.ViewObject, "DiffuseColor", ())))
    return colours if len(colours) == faces and len(set(colours)) > 1 else colours[:1]
