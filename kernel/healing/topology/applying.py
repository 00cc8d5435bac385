"""Puts fixes that do not clash into one edit of the shape."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...topology.copying import copy_record
from ...topology.history import History
from ...topology.kinds import FORWARD
from ...topology.records import Record
from ...topology.reshape import Reshape
from ...topology.shape import Shape
from .fixes import Fix


def compatible(fixes: Iterable[Fix]) -> list[Fix]:
    """Those that edit nothing that an earlier one does. The others are proposed again later."""
    chosen, owned, adjusted = [], set[Any](), set[Record]()
    for fix in fixes:
        replaced = {old.record for old in fix.replaced}
        own = {*replaced, *((edge.record, surface) for edge, surface, _ in fix.pcurves)}
        own.add(tuple(part.record for part in fix.parts))
        touched = {part.record for part in fix.adjusted}
        if owned.isdisjoint(own | touched) and adjusted.isdisjoint(replaced):
            chosen.append(fix)
            owned |= own
            adjusted |= touched
    return chosen


def applied(shape: Shape, fixes: list[Fix]) -> History:
    edits = Reshape()
    copies: dict[Record, Any] = {}

    def copy_of(part: Shape) -> Any:
        if part.record not in copies:
            copies[part.record] = copy_record(part.record)
            edits.replace(part.oriented(FORWARD), Shape.of(copies[part.record]))
        return copies[part.record]

    for fix in fixes:
        for old, new in fix.replacements:
            edits.replace(old, *new)
        for olds, merged in fix.merges:
            edits.merge(olds, merged)
        for edge, surface, stored in fix.pcurves:
            record = copy_of(edge)
            old_pcurve = record.find_pcurve(surface, edge.location)
            others = [item for item in record.representations if item is not old_pcurve]
            record.representations = (*others, stored) if stored else tuple(others)
        for part, tolerance in fix.tolerances:
            if tolerance > part.tolerance:
                record = copy_of(part)
                record.tolerance = max(record.tolerance, tolerance)
    return edits.apply(shape)
