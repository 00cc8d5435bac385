"""A repair for a person at a terminal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import kernel
from kernel.inspection import FEATURE_FAILED

from ...reports.repairs import Figures, notable_edges, step_counts
from ...reports.tally import Tally, noun
from ...reports.wording import counted, figure, printable
from .blocks import group_title
from .terminal import Cell, Column, Terminal
from .topology import topology_lines

FEW_EDGES = 3
ERROR = kernel.Severity.ERROR

_ROUTINE = kernel.Step.LOWERED_FACE, kernel.Step.PADDED, kernel.Step.STORED_REGULARITY
_FIGURES = ("Places with errors", "Largest deviation", "Largest tolerance", "Typical tolerance")
_EDGE_COLUMNS = (
    Column("Edge"),
    Column("Tolerance", right=True),
    Column("after", right=True),
    Column("Deviation", right=True),
    Column("after", right=True),
)


class Request(NamedTuple):
    """What was asked for."""

    title: str
    output: str | None
    everything: bool
    edges: Sequence[str] | None
    failed_feature: str
    """The title of one that the object is, holds or is made from; else empty."""
    topology: bool = False
    """Whether changes of topology were asked for."""


def repair_lines(terminal: Terminal, repair: kernel.Repair, request: Request) -> list[str]:
    title, output, everything, *_ = request
    was, now = _tally(repair.before), _tally(repair.after)
    lines = [
        terminal.paint(f"{printable(title)}:", "bold"),
        *terminal.wrap(_verdict(repair, was, now, request), style="ok" if repair.ok else now.tone),
    ]
    if repair.improved:
        # Not the edges with errors alone, whose 0 would read as a verdict.
        before, after = (
            (tally[ERROR], *Figures.of(report)[1:])
            for tally, report in ((was, repair.before), (now, repair.after))
        )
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
        if steps or not repair.changes:
            lines += _edge_table(terminal, repair, everything)
    if request.topology:
        lines += [""] * bool(lines[-1]) + topology_lines(terminal, repair, everything)
    lines += _withdrawn(terminal, repair, everything) + _left(terminal, repair, request)
    written = (
        f"Wrote {printable(output)}." if output else "This was a dry run: nothing was written."
    )
    return [*lines, "", written]


def _tally(report: kernel.Report) -> Tally:
    return Tally(report.findings, len(report.edges), report.complete)


def _verdict(repair: kernel.Repair, was: Tally, now: Tally, request: Request) -> str:
    verb = "Mended" if request.output else "Would mend"
    if now[ERROR]:
        if mended := sum(finding.severity is ERROR for finding in repair.mended):
            return f"{verb} {counted(mended, 'error')}, but not all. After that: {now.verdict()}"
        return f"No error {'was' if request.output else 'would be'} mended. {now.verdict()}"
    if was[ERROR]:
        done = f"{verb} {was.subjects(ERROR)} with errors"
        if not now.complete:
            return f"{done}. {now.verdict()}"
        return f"{done}; no error is left." if request.output else f"{done}, and leave no error."
    if not now.complete:
        return now.verdict()
    return "There was nothing to repair." if repair.needed_nothing else "There were no errors."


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


def _withdrawn(terminal: Terminal, repair: kernel.Repair, everything: bool) -> list[str]:
    shown = repair.withdrawn if everything else repair.withdrawn[:1]
    lines = [line for item in shown for line in terminal.wrap(item.message, "note: ")]
    if rest := len(repair.withdrawn) - len(shown):
        more = f"... and {counted(rest, 'more withdrawal')}; --all lists them."
        lines.append(terminal.paint(more, "dim"))
    return ["", *lines] if lines else []


def _left(terminal: Terminal, repair: kernel.Repair, request: Request) -> list[str]:
    groups = defaultdict(list)
    for finding in repair.left:
        groups[finding.rule].append(finding)
    chosen = {new for name in request.edges or () for new in repair.history[name]}
    lines = []
    if groups and repair.changes:
        lines = ["", "What is left has the names of the result."]
    for rule, findings in groups.items():
        extent = counted(len({finding.subject for finding in findings}), noun(findings[0]))
        lines += ["", *group_title(terminal, findings[0], extent, " left")]
        place = f"{request.failed_feature}: " if rule is FEATURE_FAILED else ""
        for finding in findings if request.everything else findings[:1]:
            lines += terminal.wrap(place + printable(finding.message), "  ")
        reasons = dict.fromkeys(repair.reasons[f] for f in findings if f in repair.reasons)
        if reasons:
            for reason in list(reasons)[: None if request.everything else 1]:
                lines += terminal.wrap(reason, "  -> ")
        elif not rule.repairable:
            lines += terminal.wrap(rule.advice, "  -> ")
        elif request.edges and any(finding.edge not in chosen for finding in findings):
            lines += terminal.wrap("Without --edge, repair tries the whole shape.", "  -> ")
        elif rule.severity is ERROR:
            bound = f"{figure(repair.max_tolerance)} mm"
            advice = f"No step mends it within a tolerance of {bound}; --max-tolerance allows more."
            lines += terminal.wrap(advice, "  -> ")
    return lines
