"""Inspecting in the worker, where it takes no time from the window."""

from __future__ import annotations

import kernel

from ...reports.health import Health


def health(brep: bytes) -> Health:
    """A job: the summary of the report on text or binary BREP."""
    shape = kernel.loads(brep, name="FreeCAD's shape")
    return Health.of(kernel.inspect(kernel.Compound([]) if shape is None else shape))


def warm_up() -> None:
    """A job: import all that `health` needs."""
    health(kernel.dumps(kernel.make_cylinder(1, 1)))
