"""The limit `instances`, held against all the objects of a file together.

Most shapes cost time in proportion to their bytes. Only those that sharing unfolds to far more are
counted, before any of them is inspected.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import kernel
from kernel.brep import COMPOUND_INSTANCES, refusal

from .limits import FileLimits
from .reading import load
from .sources import Source

BYTES_AN_INSTANCE = 8
"""A part without placed copies takes 20 bytes or more for each use of a sub-shape."""


def in_proportion(source: Source, limits: FileLimits) -> FileLimits:
    """The limits within which an object need not be counted."""
    return replace(
        limits, instances=min(limits.instances, 1 + len(source.data) // BYTES_AN_INSTANCE)
    )


def require_few_instances(sources: Sequence[Source], limits: FileLimits) -> None:
    total = 0
    for source in sources if len(sources) > 1 else ():
        with suppress(kernel.KernelError):  # It is reported when its turn comes.
            shape = load(source, limits)
            total += 0 if shape is None else _instances(shape.record)
        if total > limits.instances:
            what = (
                f"{len(sources):,} objects were not inspected: their shared shapes unfold to "
                f"{total:,} instances or more"
            )
            raise refusal(limits, "instances", what)


def _instances(root: Any) -> int:
    counts: dict[Any, int] = {}
    pending = [root]
    while pending:
        record = pending.pop()
        below = [child.record for child in record.children]
        if unknown := {each for each in below if each not in counts}:
            pending += [record, *unknown]
        else:
            own = COMPOUND_INSTANCES if record.type is kernel.ShapeType.COMPOUND else 1
            counts[record] = own + sum(counts[each] for each in below)
    return counts[root]
