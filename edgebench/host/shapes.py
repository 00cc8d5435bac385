"""Shapes between FreeCAD and the kernel. BREP is the bridge: it holds all that FreeCAD hides."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import Part

import kernel
from kernel.inspection import with_findings

from .states import state_findings
from .translation import tr

_NULL = "The shape is null: it has no edges."


class NoShapeError(kernel.KernelError):
    """What was given has no B-rep shape: it is a mesh, it is empty, or it is no shape at all."""


def is_mesh(thing: Any) -> bool:
    """Whether it is a mesh, a mesh object or a link to one."""
    if isinstance(thing, FreeCAD.DocumentObject):
        return bool(thing.getLinkedObject(True).isDerivedFrom("Mesh::Feature"))
    return getattr(thing, "TypeId", None) == "Mesh::MeshObject"


def shape_of(thing: Any, path: str = "") -> Any:
    """The `Part.Shape` of a document object, or of its sub-object at `path`; or the shape given.

    It is placed as `thing.Shape` is: by the object's own Placement, and by those along `path`.
    """
    if isinstance(thing, Part.Shape):
        if thing.isNull():
            raise NoShapeError(_NULL)
        return thing
    is_object = isinstance(thing, FreeCAD.DocumentObject)
    owner = thing.getSubObject(path, 1) if is_object and path else thing
    if is_mesh(owner):
        text = tr(
            "{object} is a mesh: it has triangles, but no edges of curves. "
            "In the Part workbench, Part > Shape From Mesh makes a shape of it."
        )
        raise NoShapeError(text.format(object=owner.Label if is_object else tr("This")))
    if not is_object:
        given = f"{type(thing).__module__}.{type(thing).__name__}".removeprefix("builtins.")
        raise NoShapeError(f"Expected a document object or a Part.Shape, not {given}.")
    if owner is None:
        raise NoShapeError(
            tr("{object} has no sub-object {path!r}.").format(object=thing.Label, path=path)
        )
    shape = Part.getShape(thing, path)
    if shape.isNull():
        stale = "Touched" in owner.State or "Invalid" in owner.State
        advice = " " + tr("It has not been recomputed, or its recompute failed.") if stale else ""
        raise NoShapeError(tr("{object} has no shape.").format(object=owner.Label) + advice)
    return shape


def to_brep(thing: Any) -> bytes:
    """The BREP of an object or shape. Unlike FreeCAD's shapes, it is safe in another thread."""
    text: str = shape_of(thing).exportBrepToString()
    return text.encode()


def to_quick_brep(thing: Any) -> bytes:
    """For the kernel alone. FreeCAD writes binary BREP up to five times as fast, but to a file."""
    shape = shape_of(thing)
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory(prefix="edgebench-") as folder:
        path = Path(folder, "shape.bin")
        shape.exportBinary(str(path))
        if data := path.read_bytes():
            return data
    return to_brep(shape)


def from_brep(data: bytes) -> kernel.Shape:
    """The kernel's shape for what `to_brep` gave."""
    shape = kernel.loads(data, name="FreeCAD's shape")
    if shape is None:
        raise NoShapeError(_NULL)
    return shape


def to_kernel(thing: Any) -> kernel.Shape:
    """A kernel copy of an object's shape, or of a `Part.Shape`. `edges[0]` is FreeCAD's Edge1."""
    return thing if isinstance(thing, kernel.Shape) else from_brep(to_brep(thing))


def to_freecad(shape: kernel.Shape) -> Any:
    """A FreeCAD copy of a kernel shape, as a `Part.Edge`, `Part.Solid`, and so on."""
    if not isinstance(shape, kernel.Shape):
        raise NoShapeError(f"Expected a kernel shape, not {type(shape).__name__}.")
    copy = Part.Shape()
    # Every FreeCAD reads version 1. The False turns off the progress bar.
    copy.importBrepFromString(kernel.dumps(shape, version=1).decode(), False)
    return Part.cast_to_shape(copy)


def brep_to_judge(shape: Callable[[], Any], state: Sequence[kernel.Finding]) -> bytes:
    """The BREP of `shape()`. A failed feature with no shape is judged too, as an empty one."""
    try:
        return to_brep(shape())
    except NoShapeError:
        if not any(finding.severity is kernel.Severity.ERROR for finding in state):
            raise
        return kernel.dumps(kernel.Compound([]))


def inspect(
    thing: Any,
    thresholds: kernel.Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
) -> kernel.Report:
    """A document object or a shape, measured and judged; see `kernel.inspect`.

    An object that failed to recompute, or that holds or is made from one, has an error.
    """
    if not (state := state_findings(thing)):
        return kernel.inspect(to_kernel(thing), thresholds, progress)
    shape = from_brep(brep_to_judge(lambda: thing, state))
    return with_findings(kernel.inspect(shape, thresholds, progress), state)
