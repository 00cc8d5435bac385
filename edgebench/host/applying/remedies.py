"""Applying a remedy of any operation: the checks before, one step of undo, and the check after."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import kernel
from kernel.make import translatable

from ...operations.blends.blend import Blend
from ...operations.booleans.boolean import Boolean
from ...operations.booleans.refining import Refine
from ...operations.booleans.thickness import Thickness
from ...operations.explanation import Remedy
from ..explaining import explain, is_current, subject_of, ways_out
from ..translation import tr
from ..undo import undo_step
from . import blends, booleans
from .features import expressions, finish, is_as_tried, reveal


class Applier(NamedTuple):
    """How the remedies of one kind of operation are put into a document."""

    edit: Callable[[Any, Remedy], Any]
    """Does the preparations and the steps, and gives the feature that then holds the result."""
    changed_values: Callable[[Any, Remedy], dict[str, Any]]
    """The properties of the feature that `edit` will change, with their new values."""
    can_edit: Callable[[Remedy], bool] = lambda _: True


APPLIERS: dict[type, Applier] = {
    Blend: Applier(blends.edit, blends.changed_values),
    Boolean: Applier(booleans.edit_boolean, booleans.boolean_values, booleans.can_edit_boolean),
    Refine: Applier(booleans.edit_refine, lambda *_: {}, booleans.can_edit_refine),
    Thickness: Applier(booleans.edit_thickness, booleans.thickness_values),
}
"""By the class of the operation."""

_known: list[Remedy] = []


@contextmanager
def already_found(remedy: Remedy) -> Iterator[None]:
    """Within it, the remedy's code stands for this remedy, and nothing is searched again."""
    _known.append(remedy)
    try:
        yield
    finally:
        _known.pop()


def can_apply(remedy: Remedy) -> bool:
    applier = APPLIERS.get(type(remedy.operation))
    return applier is not None and applier.can_edit(remedy)


def bound_values(thing: Any, remedy: Remedy) -> dict[str, str]:
    """The expressions that the remedy would remove, by the names of their properties."""
    changed = APPLIERS[type(remedy.operation)].changed_values(thing, remedy)
    return {name: text for name, text in expressions(thing).items() if name in changed}


def apply_remedy(
    thing: Any, remedy: Remedy | str | None = None, *, unbind: bool = False, **blend: Any
) -> Any:
    """Changes the document as a remedy says, in one step of undo. Gives the mended feature.

    `thing` and `blend` are as for `explain`. `remedy` is one that `explain` gave for them, or a
    code such as "smaller-size", or None for the first. To overwrite a value that is bound to an
    expression takes `unbind`. If the result is not the one that was tried, nothing is changed.
    """
    is_new = isinstance(remedy, Remedy) and getattr(remedy.operation, "object", "") is None
    thing = subject_of(thing, as_input=is_new or bool(blend))
    chosen = remedy if isinstance(remedy, Remedy) else _found(thing, remedy, blend)
    if not can_apply(chosen):
        raise kernel.KernelError(
            tr("This remedy must be done by hand: {remedy}").format(remedy=chosen.message)
        )
    if not is_current(thing, chosen.operation):
        text = tr("The remedy was not tried on {object} as it is now. Explain it again.")
        raise kernel.KernelError(text.format(object=thing.Label))
    if (bound := bound_values(thing, chosen)) and not unbind:
        name, expression = next(iter(bound.items()))
        raise kernel.KernelError(
            f"{name} of {thing.Label} is bound to {expression}. Change that, or give "
            "unbind=True to remove the expression."
        )
    document = thing.Document
    with _undoable(document), undo_step(document, translatable("Apply remedy")):
        last = APPLIERS[type(chosen.operation)].edit(thing, chosen)
        if chosen.finish:
            last = finish(last, chosen.finish)
        document.recompute()
        _require_as_tried(last, chosen)
        reveal(last)
    return last


def _found(thing: Any, code: str | None, blend: dict[str, Any]) -> Remedy:
    if not isinstance(code, str | None):
        raise kernel.KernelError(
            f'Expected a remedy, or a code such as "smaller-size", not {code!r}.'
        )
    if _known and _known[-1].code == code:
        return _known[-1]
    found = explain(thing, **blend)
    remedies = ways_out(found)
    for remedy in remedies:
        if code in (None, remedy.code):
            return remedy
    if found.works and not remedies:
        raise kernel.KernelError(f"{thing.Label} works, and needs no remedy.")
    codes = ", ".join(remedy.code for remedy in remedies)
    if codes:
        raise kernel.KernelError(f"{thing.Label} has no remedy {code!r}. It has: {codes}.")
    raise kernel.KernelError(f"No remedy was found for {thing.Label}. {found}")


@contextmanager
def _undoable(document: Any) -> Iterator[None]:
    """Without the GUI undo is off, and a failure could not be taken back."""
    mode, document.UndoMode = document.UndoMode, 1
    try:
        yield
    except Exception:
        document.recompute()  # Or the feature, as it was before, would pass for sound.
        raise
    finally:
        document.UndoMode = mode


def _require_as_tried(feature: Any, remedy: Remedy) -> None:
    failed = next((obj for obj in (*feature.OutListRecursive, feature) if not obj.isValid()), None)
    if failed:
        reason = f"{failed.Label}: {failed.getStatusString().strip().rstrip('.')}"
    elif is_as_tried(feature, remedy):
        return
    else:
        reason = tr("it gave a different shape")
    text = tr("In the document the remedy did not do what it did in the trial ({reason}).")
    raise kernel.KernelError(text.format(reason=reason))
