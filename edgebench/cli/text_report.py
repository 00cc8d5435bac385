"""Results for a person at a terminal: the gist on one screen, or everything."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from kernel.inspection.findings import Severity

from ..reports.results import FileResult, ShapeResult, count_severities
from ..reports.summary import Summary, excess
from ..reports.wording import counted, printable, shape_title, short_names, tone
from . import text_blocks as blocks
from .terminal import Terminal, shorten

FEWEST_EDGES = 4
"""Rows of the edge table that findings may not crowd out."""
MOST_EDGES = 15
SOUND_EDGES = 5
"""Rows shown where nothing is wrong: just those nearest to their tolerance."""


class _Text:
    """The totals of a run, which both forms end on."""

    def __init__(self, terminal: Terminal, files: Sequence[str]) -> None:
        self.terminal, self.several = terminal, len(files) > 1
        self._names = short_names(files)
        self.summary = Summary()
        self.files: Counter[str] = Counter()

    def tally(self, result: FileResult) -> None:
        self.files[_status(result)] += 1
        for shape in result.leading():
            places = [self._names[shape.file]] if self.several else []
            if len(result.shapes) > 1:
                places.append(printable(shape.label or shape.object or ""))
            self.summary.add(shape, ": ".join(places))

    def files_title(self) -> str:
        states = {"error": "with errors", "unread": "not read in full"}
        parts = [f"{self.files[key]:,} {words}" for key, words in states.items() if self.files[key]]
        return counted(self.files.total(), "file") + (f" ({', '.join(parts)})" if parts else "")

    def notes(self, result: FileResult) -> list[str]:
        return [line for note in result.notes for line in self.terminal.wrap(note, "note: ")]


class ScreenText(_Text):
    """One file fills one screen. Several get a line each as they come, and then the gist."""

    def __init__(self, terminal: Terminal, files: Sequence[str]) -> None:
        super().__init__(terminal, files)
        self._height = max(terminal.height, 24) - 1  # The prompt takes a line.
        self._only: FileResult | None = None

    def add(self, result: FileResult) -> None:
        if not self.several:
            self._only = result
        else:
            if not self.files:
                self.terminal.show([self.terminal.paint(_FILE_HEADING, "dim")])
            self.terminal.show([self._file_line(result)])
        self.tally(result)

    def _file_line(self, result: FileResult) -> str:
        counts, paint, status = (
            count_severities(result.shapes),
            self.terminal.paint,
            _status(result),
        )
        line = paint(f"{status:<7}", "error" if status == "unread" else status)
        line += f"{counts.total():>9,}"
        for severity, width in (Severity.ERROR, 8), (Severity.WARNING, 10):
            text, style = blocks.count_cell(counts[severity], severity)
            line += paint(text.rjust(width), style)
        notes = "; ".join(note.partition(":")[0] for note in result.notes)
        file, notes = printable(result.file), notes and f" ({notes})"
        if self.terminal.interactive:
            room = self.terminal.width - _FILE_HEADING.index("File") - len(notes)
            file = shorten(file, max(room, 24))
        return f"{line}  {file}{paint(notes, 'dim')}"

    def finish(self) -> None:
        result, terminal = self._only, self.terminal
        if result is None:
            top = ["", *blocks.heading(terminal, self.files_title(), self.summary)]
            used = self.files.total() + self.files["unread"] + 1
            # A long list has scrolled away in any case, so the gist may have the whole screen.
            room = self._height - (used if used <= self._height // 6 else 0)
        elif result.shapes:
            top, room = self._file_top(result), self._height - len(result.errors)
        else:
            terminal.show(_shapeless(result))
            return
        terminal.show(top + self._gist(room - len(top)))

    def _file_top(self, result: FileResult) -> list[str]:
        terminal, shapes = self.terminal, result.leading()
        if len(shapes) == 1:
            return blocks.heading(terminal, shape_title(shapes[0]), self.summary) + self.notes(
                result
            )
        lines = blocks.heading(
            terminal, f"{printable(result.file)}, {len(shapes):,} shapes", self.summary, brief=True
        )
        finals = Summary(shape for shape in shapes if shape.final)
        if 0 < finals.shapes < len(shapes) and tone(self.summary.severity) != "ok":
            title = f"In the {counted(finals.shapes, 'final shape')}"
            lines += blocks.heading(terminal, title, finals, brief=True)
        lines += self.notes(result)
        most = max(self._height // (5 if self.summary.severity else 2), 4)
        shown = _telling(shapes, most)
        lines += ["", *blocks.shape_table(terminal, shown)]
        if rest := len(shapes) - len(shown):
            faulty = sum(not shape.ok for shape in shapes) - sum(not shape.ok for shape in shown)
            more = f"... and {counted(rest, 'more shape')}" + f", {faulty} with errors" * bool(
                faulty
            )
            lines.append(terminal.paint(f"{more}; --object NAME picks one", "dim"))
        return lines

    def _gist(self, room: int) -> list[str]:
        """The worst edges, and below them as many kinds of finding as there is room for."""
        terminal, summary = self.terminal, self.summary
        edges, groups = summary.severities.total(), summary.groups
        if not edges:
            return []
        frame = 3  # A blank line, the table's heading and its last line.
        findings: list[str] = []
        for count in range(len(groups), 0, -1):
            findings = [""]
            for group in groups[:count]:
                findings += blocks.group_block(terminal, group)
            findings += blocks.other_groups(terminal, groups[count:])
            if len(findings) + frame + min(edges, FEWEST_EDGES) <= room:
                break
        wanted = min(edges - summary.severities[None] or SOUND_EDGES, MOST_EDGES)
        rows = max(min(room - frame - len(findings), edges if edges <= 12 else wanted), 1)
        place_title = "File" if self.several else "Object"
        table = blocks.worst_edge_table(terminal, summary.worst[:rows], place_title)
        rest = f"... and {counted(edges - rows, 'more edge')}; --all lists them. " * (edges > rows)
        return ["", *table, terminal.paint(f"{rest}Lengths are in mm.", "dim"), *findings]


class FullText(_Text):
    """Every edge and every finding of each shape, as the files come."""

    def add(self, result: FileResult) -> None:
        self.tally(result)
        if not result.shapes:
            self.terminal.show(_shapeless(result))
            return
        for shape in result.leading():
            self._show_shape(shape)
        self.terminal.show(self.notes(result))

    def _show_shape(self, shape: ShapeResult) -> None:
        terminal, summary = self.terminal, Summary([shape])
        terminal.show(blocks.heading(terminal, shape_title(shape), summary))
        if shape.edges:
            terminal.show(["", *blocks.whole_edge_table(terminal, shape.worst())])
        findings = sorted(shape.findings, key=excess, reverse=True)
        for group in summary.groups:
            terminal.show(["", blocks.group_title(terminal, group)])
            terminal.show(f"  {item.message}" for item in findings if item.code == group.worst.code)
            terminal.show(blocks.advice(terminal, group))
        terminal.show([""])

    def finish(self) -> None:
        if self.several or self.summary.shapes > 1:
            title = self.files_title() if self.several else counted(self.summary.shapes, "shape")
            self.terminal.show(blocks.heading(self.terminal, title, self.summary, brief=True))


_FILE_HEADING = f"{'Status':<7}{'Edges':>9}{'Errors':>8}{'Warnings':>10}  File"


def _status(result: FileResult) -> str:
    if result.errors:
        return "unread"
    counts = count_severities(result.shapes)
    return next((str(s) for s in (Severity.ERROR, Severity.WARNING) if counts[s]), "ok")


def _shapeless(result: FileResult) -> list[str]:
    return [f"{printable(result.file)}: {note}" for note in result.notes]


def _telling(shapes: list[ShapeResult], most: int) -> list[ShapeResult]:
    """The first `most`, in order; but up to half of the rows are kept for those with errors."""
    if len(shapes) <= most + 1:
        return shapes
    faulty = [position for position, shape in enumerate(shapes) if not shape.ok]
    finals = [position for position, shape in enumerate(shapes) if shape.final]
    ranked = dict.fromkeys([*faulty[: most // 2], *finals, *faulty, *range(len(shapes))])
    return [shapes[position] for position in sorted(list(ranked)[:most])]
