"""What is done with a finished search: the file, and the words for it."""

from __future__ import annotations

import os
from typing import NamedTuple

from kernel.brep import replacing

from ..explanation import Explanation


class Outcome(NamedTuple):
    """A checked export in sentences, for the terminal and the panel alike."""

    trouble: list[str]
    """What went wrong with the shape as it was, and why."""
    remedy: str
    """What was changed for the file; empty if nothing."""
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, found: Explanation) -> Outcome:
        """From the search's latest explanation."""
        trouble = [*found.failure.splitlines(), *(cause.message for cause in found.causes)] * (
            not found.works
        )
        remedy = found.remedies[0] if found.remedies else None
        warnings = (*found.warnings, *(remedy.warnings if remedy else ()))
        return cls(trouble, remedy.message if remedy else "", warnings)


def write_survivor(found: Explanation, path: str | os.PathLike[str]) -> bool:
    """Write the file that read back well, whole or not at all. With none, `path` stays as it is."""
    if found.best_result is None:
        return False
    with replacing(path) as file:
        file.write(found.best_result)
    return True
