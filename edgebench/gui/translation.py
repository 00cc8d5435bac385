"""Every string that a person reads passes through here. `scripts/translations.py` lists them."""

from collections.abc import Sequence

from .qt import QtCore

CONTEXT = "EdgeBench"


def tr(text: str) -> str:
    """The text in the user's language. Fill in values afterwards: `tr("{n} edges").format(n=3)`."""
    return str(QtCore.QCoreApplication.translate(CONTEXT, text))


def translatable(text: str) -> str:
    """Marks a constant for the list of strings. Pass it to `tr` when it is shown."""
    return text


def tr_count(count: int, one: str, many: str, **values: object) -> str:
    """`one` or `many`, translated, with `count` for "{n}" and the other values filled in."""
    return tr(one if count == 1 else many).format(n=f"{count:,}", **values)


def tr_list(names: Sequence[str], most: int) -> str:
    """The first `most` names, and how many more there are."""
    shown, more = ", ".join(names[:most]), len(names) - most
    return tr("{names} and {n} more").format(names=shown, n=f"{more:,}") if more > 0 else shown
