"""A repair for a person at a terminal."""

from __future__ import annotations

from collections import defaultdict

import kernel

from ..reports.repairs import Figures, notable_edges, step_counts
from ..reports.wording import counted, figure, printable
from .terminal import Cell, Column, Terminal

FEW_EDGES = 3

_ROUTINE = kernel.Step.LOWERED_FACE, kernel.Step.STORED_REGULARITY
_FIGURES = ("Edges with errors", "Largest deviation", "Largest tolerance", "Typical tolerance")
_EDGE_COLUMNS = (
    Column("Edge"),
    Column("Tolerance", right=True),
    Column("after", right=True),
    Column("Deviation", right=True),
    Column("after", right=True),
)


def repair_lines(
    terminal: Terminal, repair: kernel.Repair, title: str, output: str | None, everything: bool
) -> list[str]:
    before, after = Figures.of(repair.before), Figures.of(repair.after)
    lines = [
        terminal.paint(f"{printable(title)}:", "bold"),
        *terminal.wrap(
            _verdict(repair, before, after, output), style="ok" if repair.ok else "error"
        ),
    ]
    if repair.changed:
        columns = Column(""), Column("Before", right=True), Column("After", right=True)
        rows = [
            [name, *map(figure, pair)] for name, *pair in zip(_FIGURES, before, after, strict=True)
        ]
        lines += ["", *terminal.table(columns, rows), ""]
        steps = [
            [f"{count:,}", _step_cell(step)]
            for step, count in step_counts(repair)
            if everything or step not in _ROUTINE
        ]
        if steps:
            lines += [*terminal.table((Column("Edges", right=True), Column("Step")), steps), ""]
        lines += _edge_table(terminal, repair, everything)
    lines += _left(terminal, repair, everything)
    written = (
        f"Wrote {printable(output)}." if output else "This was a dry run: nothing was written."
    )
    return [*lines, "", written]


def _verdict(repair: kernel.Repair, before: Figures, after: Figures, output: str | None) -> str:
    was, now = before.error_edges, after.error_edges
    if now:
        return f"{counted(now, 'edge')} still with errors, of {was:,} before."
    if was:
        if not output:
            return f"Would mend {counted(was, 'edge')} with errors, and leave no error."
        return f"Mended {counted(was, 'edge')} with errors; no error is left."
    return "There were no errors." if repair.changed else "There was nothing to repair."


def _step_cell(step: kernel.Step) -> Cell:
    return step.title, "warning" if step.needs_a_look else ""


def _edge_table(terminal: Terminal, repair: kernel.Repair, everything: bool) -> list[str]:
    edges = notable_edges(repair)
    shown = edges if everything else edges[:FEW_EDGES]
    rows: list[list[Cell]] = []
    for edge in shown:
        sides = edge.before, edge.after
        rows.append(
            [
                edge.name,
                *(figure(side.tolerance) for side in sides),
                *(figure(side.deviation and side.deviation.distance) for side in sides),
                ", ".join(edge.steps if everything else edge.steps[:1]) or "left alone",
            ]
        )
    rest = len(edges) - len(shown)
    more = f"... and {counted(rest, 'more edge')}; --all lists them. " if rest else ""
    table = terminal.table((*_EDGE_COLUMNS, Column("Steps" if everything else "First step")), rows)
    return [*table, terminal.paint(f"{more}Lengths are in mm.", "dim")]


def _left(terminal: Terminal, repair: kernel.Repair, everything: bool) -> list[str]:
    groups = defaultdict(list)
    for finding in repair.left:
        groups[finding.rule].append(finding)
    lines = []
    for rule, findings in groups.items():
        severity = terminal.paint(f"{rule.severity} left:", str(rule.severity))
        edges = counted(len({finding.edge for finding in findings}), "edge")
        lines += ["", f"{severity} {terminal.paint(rule.title, 'bold')}, {edges}"]
        for finding in findings if everything else findings[:1]:
            lines += terminal.wrap(finding.message, "  ")
        if not rule.repairable:
            lines += terminal.wrap(rule.advice, "  -> ")
        elif rule.severity is kernel.Severity.ERROR:
            bound = f"{figure(repair.max_tolerance)} mm"
            advice = f"No step mends it within a tolerance of {bound}; --max-tolerance allows more."
            lines += terminal.wrap(advice, "  -> ")
    return lines
