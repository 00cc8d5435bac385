"""What the mark and the notice say."""

from __future__ import annotations

from typing import NamedTuple

from ...host.watching.verdict import Kind, State, Trouble, Verdict
from ..translation import tr, translatable
from ..units import format_length

_HEADLINES = {
    Kind.FAILED: translatable("{feature} failed"),
    Kind.EMPTY: translatable("{feature} has no shape"),
    Kind.WRONG: translatable("{feature} came out wrong"),
    Kind.ERRORS: translatable("{feature} has errors"),
    Kind.JUMP: translatable("{feature} raises the tolerance"),
    Kind.PASSING: translatable("{feature} has errors that a later step removes"),
}
_LONGEST_LABEL = 30
_LONGEST_REASON = 240


class Look(NamedTuple):
    """Of the mark in one state."""

    symbol: str
    role: str
    """Of its colour."""
    text: str
    meaning: str


LOOKS = {
    State.ERRORS: Look(
        "error", "error", translatable("errors"), translatable("A final shape has errors.")
    ),
    State.STOPPED: Look(
        "stopped",
        "warning",
        translatable("stopped"),
        translatable("The process that checks the shapes has died, or does not start."),
    ),
    State.CHECKING: Look(
        "pending", "ordinary", translatable("checking…"), translatable("There is no verdict yet.")
    ),
    State.UNCHECKED: Look(
        "unknown",
        "warning",
        translatable("not checked"),
        translatable("{feature} could not be checked in full."),
    ),
    State.OUTDATED: Look(
        "pending",
        "note",
        translatable("needs a recompute"),
        translatable("The shapes may be old ones. Edit > Recompute brings them up to date."),
    ),
    State.WARNING: Look(
        "warning", "warning", translatable("warning"), translatable("No final shape has errors.")
    ),
    State.SOUND: Look(
        "sound",
        "sound",
        translatable("no errors"),
        translatable("No feature has failed, and no final shape has errors."),
    ),
    State.NOTHING: Look(
        "dot", "ordinary", translatable("no shapes"), translatable("There is nothing to check.")
    ),
}


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def headline(trouble: Trouble) -> str:
    return tr(_HEADLINES[trouble.kind]).format(feature=_cut(trouble.step.label, _LONGEST_LABEL))


def particulars(trouble: Trouble) -> str:
    step = trouble.step
    if trouble.kind is Kind.FAILED:
        return tr('FreeCAD says: "{reason}".').format(reason=_cut(step.problem, _LONGEST_REASON))
    if trouble.kind is Kind.WRONG:
        return tr("FreeCAD reports no error, but the result is not what its inputs should give.")
    if trouble.finding:
        text = trouble.finding.describe(format_length, tr)
        passing = trouble.kind is Kind.PASSING
        return f"{text} {tr('The final shape does not have them.')}" if passing else text
    if not step.health:
        return tr("FreeCAD reports no error, but the result is empty.")
    text = tr("It goes from {before} to {after}, which can trouble later features.")
    if not step.inputs:
        text = tr("It comes with a tolerance of {after}, which can trouble later features.")
    before, after = format_length(step.tolerance_before), format_length(step.health.tolerance)
    return text.format(before=before, after=after)


def action(trouble: Trouble) -> str:
    return tr("Explain") if trouble.is_for_explain else tr("Inspect")


def summary(verdict: Verdict) -> str:
    """The text of the mark."""
    named = verdict.troubles and verdict.state in (State.ERRORS, State.WARNING)
    text = headline(verdict.troubles[0]) if named else tr(LOOKS[verdict.state].text)
    if verdict.state is State.SOUND and verdict.goes_on:
        text = tr("no errors so far")
    return tr("Watch: {state}").format(state=text)


def account(verdict: Verdict, most: int) -> str:
    """The mark's tooltip, with the first `most` troubles."""
    lines = [f"{headline(each)}. {particulars(each)}" for each in verdict.troubles[:most]]
    if not (lines and verdict.state is State.ERRORS):
        lines.insert(0, tr(LOOKS[verdict.state].meaning).format(feature=verdict.subject))
    if verdict.reason:
        reason = _cut(verdict.reason, _LONGEST_REASON).rstrip(".")
        lines.append(tr("Not checked: {reason}.").format(reason=reason))
    if verdict.goes_on and verdict.state is not State.CHECKING:
        lines.append(tr("Further steps are being checked."))
    return "\n".join(lines)
