"""Labels for the objects that EdgeBench adds."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any


def label_after(source: Any, word: str, document: Any) -> str:
    """Such as "Body (repaired)" for an object made from Body, and "Body (repaired 2)" next."""
    stem = re.sub(rf" \({re.escape(word)}( \d+)?\)$", "", source.Label)
    labels = (f"{stem} ({word} {n})" if n > 1 else f"{stem} ({word})" for n in count(1))
    return _first_free(labels, document.Objects)


def numbered_label(word: str, obj: Any) -> str:
    """Such as "Repair" for a feature of a Body, and "Repair 2" next."""
    others = (other for other in obj.Document.Objects if other is not obj)
    return _first_free((f"{word} {n}" if n > 1 else word for n in count(1)), others)


def _first_free(labels: Iterable[str], objects: Iterable[Any]) -> str:
    taken = {obj.Label for obj in objects}
    return next(label for label in labels if label not in taken)
