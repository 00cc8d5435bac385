"""The parts that a text report is made of, each as its lines."""

from __future__ import annotations

from collections.abc import Sequence

from kernel import Finding, Severity
from kernel.inspection import DEVIATION

from ...reports.edge_record import EdgeRecord
from ...reports.results import ShapeResult
from ...reports.summary import Group, PlacedEdge, Summary, tally_of
from ...reports.wording import (
    figure,
    listed,
    object_title,
    printable,
    ratio_figure,
    remarks,
    role,
)
from .terminal import Cell, Column, Terminal, cells

_SHAPE_COLUMNS = (
    Column("Object", least=16),
    Column("Role"),
    Column("Edges", right=True),
    Column("Errors", right=True),
    Column("Warnings", right=True),
    Column("Max tolerance", right=True, spare=1),
)
_EDGE_COLUMNS = (
    Column("Edge"),
    Column("Status"),
    Column("Tolerance", right=True),
    Column("Deviation", right=True),
    Column("Dev/tol", right=True),
)


def heading(terminal: Terminal, title: str, summary: Summary, brief: bool = False) -> list[str]:
    """What was inspected, the verdict, and the shape's vital figures."""
    sentence, style = summary.tally.verdict(), summary.tally.tone
    if cells(f"{title}: {sentence}") <= terminal.width:
        lines = [f"{terminal.paint(f'{title}:', 'bold')} {terminal.paint(sentence, style)}"]
    else:
        lines = [terminal.paint(f"{title}:", "bold"), *terminal.wrap(sentence, style=style)]
    if brief or not summary.severities.total():
        return lines
    groups = [parts for parts in (summary.contents, summary.extremes) if parts]
    joined = "; ".join(map(", ".join, groups))
    if len(joined) <= terminal.width:
        return [*lines, joined]
    return lines + [line for parts in groups for line in terminal.wrap_list(parts)]


def shape_table(terminal: Terminal, shapes: Sequence[ShapeResult]) -> list[str]:
    rows: list[list[Cell]] = []
    for shape in shapes:
        counts = tally_of([shape])
        rows.append(
            [
                (_fitting_title(terminal, shape), "bold" if shape.final else ""),
                role(shape),
                "-" if shape.type == "null" else f"{len(shape.edges):,}",
                count_cell(counts[Severity.ERROR], Severity.ERROR),
                count_cell(counts[Severity.WARNING], Severity.WARNING),
                figure(shape.largest_tolerance or None),
            ]
        )
    return terminal.table(_SHAPE_COLUMNS, rows)


def _fitting_title(terminal: Terminal, shape: ShapeResult) -> str:
    """The Label alone, where the Name would crowd it out."""
    title = object_title(shape.object, shape.label)
    return (
        title if cells(title) <= terminal.width - 48 else object_title(None, shape.label) or title
    )


def count_cell(count: int, severity: Severity) -> tuple[str, str]:
    return f"{count:,}", str(severity) if count else "dim"


def worst_edge_table(
    terminal: Terminal, edges: Sequence[PlacedEdge], place_title: str
) -> list[str]:
    """Fitted to the screen, with the reason for each edge's status."""
    rows = [[place, *_edge_cells(edge), _reason(edge)] for edge, place, _ in edges]
    # Where deviation is not what is wrong, its columns make way for the words that say what is.
    unexplained = any(edge.findings for edge, _, _ in edges) and not any(
        (edge.ratio or 0) > 1 for edge, _, _ in edges
    )
    *leading, deviation, ratio = _EDGE_COLUMNS
    columns = (
        Column(place_title, least=26 if place_title == "File" else 16),
        *leading,
        deviation._replace(spare=2 * unexplained),
        ratio._replace(spare=3 * unexplained),
        Column("Curve", spare=5),
        Column("Length", right=True, spare=6),
        Column("Faces", spare=4),
        Column("Remarks", least=15, spare=0 if unexplained else 1, prose=True),
    )
    return terminal.table(columns, rows)


def whole_edge_table(terminal: Terminal, edges: Sequence[EdgeRecord]) -> list[str]:
    """No flag is left out for want of room, and in a pipe or a file nothing is."""
    room = int(terminal.interactive)
    columns = (
        *_EDGE_COLUMNS,
        Column("Curve", spare=2 * room),
        Column("Length", right=True, spare=3 * room),
        Column("Faces", spare=room),
        Column("Remarks"),
    )
    return terminal.table(columns, [[*_edge_cells(e), ", ".join(remarks(e))] for e in edges])


def _edge_cells(edge: EdgeRecord) -> list[Cell]:
    status = str(edge.severity or "ok")
    return [
        edge.name,
        (status, status),
        figure(edge.tolerance),
        figure(edge.deviation.distance if edge.deviation else None),
        (ratio_figure(edge.ratio), "error" if (edge.ratio or 0) > 1 else ""),
        edge.curve_kind or "-",
        figure(edge.length),
        " ".join(edge.faces[:2]) + (f" +{len(edge.faces) - 2}" if edge.faces[2:] else ""),
    ]


def _reason(edge: EdgeRecord) -> str:
    """The ratio already tells of an edge that is out of tolerance."""
    if edge.findings and edge.findings[0].code != DEVIATION.code:
        return edge.findings[0].rule.title
    return ", ".join(remarks(edge))


def group_title(terminal: Terminal, finding: Finding, extent: str, suffix: str = "") -> list[str]:
    """With OCCT's name for the fault, which is what FreeCAD's Check Geometry spells out."""
    rule, severity = finding.rule, f"{finding.severity}{suffix}:"
    line = f"{terminal.paint(severity, str(rule.severity))} {terminal.paint(rule.title, 'bold')}"
    line += f", {extent}"
    if not rule.occt:
        return [line]
    status = f"(OCCT: {rule.occt})"
    if cells(f"{severity} {rule.title}, {extent} {status}") > terminal.width:
        return [line, f"  {terminal.paint(status, 'dim')}"]
    return [f"{line} {terminal.paint(status, 'dim')}"]


def group_block(terminal: Terminal, group: Group) -> list[str]:
    """A kind of finding: how widespread, its worst case, and what to do."""
    place = f"{group.place}: " if group.place else ""
    return [
        *group_title(terminal, group.worst, group.extent),
        *terminal.wrap(place + printable(group.worst.message), "  "),
        *advice(terminal, group),
    ]


def advice(terminal: Terminal, group: Group) -> list[str]:
    return terminal.wrap(group.worst.advice, "  -> ")


def other_groups(terminal: Terminal, groups: Sequence[Group]) -> list[str]:
    """Those that have no room of their own, on two lines at most."""
    titles = [f"{group.worst.rule.title} ({group.count:,})" for group in groups]
    for most in range(len(titles), 0, -1):
        lines = terminal.wrap(f"{listed(titles, most)}.", "Also: ")
        if len(lines) <= 2 or most == 1:
            return lines
    return []
