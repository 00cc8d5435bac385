"""Inspecting in the worker, where it takes no time from the window."""

from __future__ import annotations

import kernel

from ...reports.health import Health


def health(brep: bytes) -> Health:
    """A job: the summary of the report on text or binary BREP."""
    shape = kernel.loads(brep, name="FreeCAD's shape")
    return Health.of(kernel.inspect(kernel.Compound([]) if shape is None else shape))


def is_wrong(operation: object) -> bool:
    """A job: whether the result that it holds disagrees with its inputs; False if in doubt."""
    from ..booleans.stored import holds_wrong_result  # The first verdict need not wait for this.

    try:
        return holds_wrong_result(operation, repaired=True)  # Its errors are known.
    except kernel.KernelError:
        return False


def warm_up() -> None:
    """A job: import all that `health` needs."""
    health(kernel.dumps(kernel.make_cylinder(1, 1)))
