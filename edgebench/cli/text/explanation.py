"""What `edgebench explain` prints for people."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...operations.explanation import Explanation
from ...reports.wording import object_title, printable
from .terminal import Terminal


def explanation_lines(
    terminal: Terminal, file: str, explanations: Sequence[Explanation]
) -> Iterator[str]:
    """For each operation its verdict, its causes and its numbered remedies."""
    if not explanations:
        yield from terminal.wrap(f"{printable(file)}: no feature has failed.", style="ok")
    for number, explanation in enumerate(explanations):
        operation = explanation.operation
        owner = object_title(operation.object, operation.label)
        if number:
            yield ""
        yield terminal.paint(": ".join(filter(None, (printable(file), owner))), "bold")
        if explanation.works:
            yield from terminal.wrap(f"{operation.title} works.", style="ok")
        else:
            yield from terminal.wrap(printable(f"{operation.title} does not work."), style="error")
            yield from _failure(terminal, explanation)
        for warning in explanation.warnings:
            yield from terminal.wrap(printable(warning), style="warning")


def _failure(terminal: Terminal, explanation: Explanation) -> Iterator[str]:
    if explanation.failure:
        yield from terminal.wrap(printable(explanation.failure))
    yield from ("", terminal.paint("Why", "bold"))
    for cause in explanation.causes:
        yield from terminal.wrap(printable(cause.message), "  ")
    if explanation.remedies:
        yield from ("", terminal.paint("What works (each was tried)", "bold"))
    elif explanation.trials:
        yield from ("", f"No remedy was found in {explanation.trials} trials.")
    for number, remedy in enumerate(explanation.remedies, 1):
        yield from terminal.wrap(remedy.message, f"  {number}. ")
        for warning in remedy.warnings:
            yield from terminal.wrap(warning, "     ", "warning")
