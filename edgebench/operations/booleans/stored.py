"""Whether the result that a feature holds is wrong, told without FreeCAD."""

from __future__ import annotations

from typing import Any

import kernel

from ..explanation import read_brep
from ..trials import HARMLESS_GAP, inspection_verdict, is_wrong
from .boolean import Boolean
from .refining import Refine, SameSolid
from .search import Reference
from .thickness import wall_differences


def holds_wrong_result(operation: Any, repaired: bool = False) -> bool:
    """For a `Boolean`, a `Refine` or a `Thickness`. False if it holds none, or that is in doubt.

    If a Repair follows, `repaired`, only wrong material counts, and no error of the record.
    """
    if operation.stored is None:
        return False
    result, harmless = read_brep(operation.stored), HARMLESS_GAP
    if isinstance(operation, Boolean):
        found = Reference(operation).differences(operation, result, measure=False)
    elif isinstance(operation, Refine):
        found, harmless = SameSolid(operation).differences(operation, result, measure=False), 0.0
    else:
        found = wall_differences(operation, result)
    if is_wrong(found):
        return True
    if repaired or not (report := kernel.inspect(result)).errors:
        return False
    before = (kernel.inspect(read_brep(brep)) for brep in operation.inputs.values())
    fault, _ = inspection_verdict(report, before, harmless)
    return bool(fault)
