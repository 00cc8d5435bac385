"""A feature that failed, and that cannot be tried: all there is to tell is why not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .explanation import Cause, Explanation
from .trials import Session


@dataclass(frozen=True)
class Untried:
    """An `Operation` of a type that has no trials, or whose inputs or settings are unusable."""

    type: str
    object: str | None
    label: str | None
    failure: str
    """FreeCAD's words; empty if it has none."""
    reason: str
    """Why it cannot be tried, as the end of a sentence."""

    @property
    def kind(self) -> str:
        """Such as "pad"."""
        return self.type.rpartition("::")[2].lower()

    @property
    def title(self) -> str:
        """For people."""
        return self.type.rpartition("::")[2]

    def record(self) -> dict[str, Any]:
        """What was asked, for JSON."""
        return {"type": self.type}


def search_untried(feature: Untried, _session: Session) -> Iterator[Explanation]:
    """Its one explanation."""
    words = feature.failure.strip().rstrip(".")
    cause = Cause("not-tried", f"It was not tried: {feature.reason}.", confirmed=True)
    yield Explanation(feature, False, words and f'FreeCAD says "{words}".', (cause,))
