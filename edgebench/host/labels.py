"""Labels for the objects that EdgeBench adds."""

import re
from itertools import count
from typing import Any


def label_after(source: Any, word: str, document: Any) -> str:
    """Such as "Body (repaired)" for an object made from Body, and "Body (repaired 2)" next."""
    stem = re.sub(rf" \({re.escape(word)}( \d+)?\)$", "", source.Label)
    taken = {obj.Label for obj in document.Objects}
    labels = (f"{stem} ({word} {n})" if n > 1 else f"{stem} ({word})" for n in count(1))
    return next(label for label in labels if label not in taken)
