"""Results for a person at a terminal: an overview on one screen, or everything."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from kernel import Severity

from ...reports.causes import edge_harm, harm
from ...reports.results import FileResult, ShapeResult
from ...reports.summary import Summary, file_tally, is_whole
from ...reports.wording import counted, inner_paths, printable, shape_title, short_names
from . import blocks
from .terminal import Terminal, cells, shorten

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
        self.summary.tally.complete &= is_whole(result)
        for shape in result.leading():
            places = [self._names[shape.file]] if self.several else []
            if len(result.shapes) > 1:
                places.append(printable(shape.label or shape.object or ""))
            self.summary.add(shape, ": ".join(places))

    def files_title(self) -> str:
        states = {
            "error": "with errors",
            "unread": "not read in full",
            "partial": "not checked in full",
        }
        parts = [f"{self.files[key]:,} {words}" for key, words in states.items() if self.files[key]]
        return counted(self.files.total(), "file") + (f" ({', '.join(parts)})" if parts else "")

    def totals(self, title: str, brief: bool = False) -> list[str]:
        if not self.summary.tally.complete and not self.summary.shapes:
            return [self.terminal.paint(f"{title}: Nothing was inspected.", "error")]
        return blocks.heading(self.terminal, title, self.summary, brief)

    def notes(self, result: FileResult) -> list[str]:
        return [line for note in result.notes for line in self.terminal.wrap(note, "note: ")]


class ScreenText(_Text):
    """One file fills one screen. Several get a line each as they come, and then an overview."""

    def __init__(self, terminal: Terminal, files: Sequence[str]) -> None:
        super().__init__(terminal, files)
        self._height = max(terminal.height, 24) - 1  # The prompt takes a line.
        self._only: FileResult | None = None
        # A pipe gets paths that can be opened; a screen has no room for the folder of them all.
        self._paths = inner_paths(files) if terminal.interactive else {}

    def add(self, result: FileResult) -> None:
        if not self.several:
            self._only = result
        else:
            if not self.files:
                self.terminal.show([self.terminal.paint(_FILE_HEADING, "dim")])
            self.terminal.show([self._file_line(result)])
        self.tally(result)

    def _file_line(self, result: FileResult) -> str:
        counts, status = file_tally(result), _status(result)
        paint = self.terminal.paint
        line = paint(f"{status:<7}", "error" if status == "unread" else counts.tone)
        figures = [(f"{counts.edges:,}", "")]
        figures += [blocks.count_cell(counts[s], s) for s in (Severity.ERROR, Severity.WARNING)]
        for (text, style), width in zip(figures, (9, 8, 10), strict=True):
            line += paint(text.rjust(width), style) if result.shapes else "-".rjust(width)
        notes = "; ".join(note.partition(":")[0] for note in result.notes)
        file, notes = (
            self._paths.get(result.file) or printable(result.file),
            notes and f" ({notes})",
        )
        if self.terminal.interactive:
            room = self.terminal.width - _FILE_HEADING.index("File")
            file = shorten(file, max(room - len(notes), 24))
            notes = shorten(notes, max(room - cells(file), 2), prose=True)
        return f"{line}  {file}{paint(notes, 'dim')}"

    def finish(self) -> None:
        result, terminal = self._only, self.terminal
        if result is None:
            top = ["", *self.totals(self.files_title())]
            used = self.files.total() + self.files["unread"] + 1
            # A long list has scrolled away in any case, so an overview may have the whole screen.
            room = self._height - (used if used <= self._height // 6 else 0)
        elif result.shapes:
            top, room = self._file_top(result), self._height - len(result.errors)
        else:
            terminal.show(_shapeless(result))
            return
        terminal.show(top + self._overview(room - len(top)))

    def _file_top(self, result: FileResult) -> list[str]:
        terminal, shapes = self.terminal, result.leading()
        if len(shapes) == 1:
            lines = blocks.heading(terminal, shape_title(shapes[0]), self.summary)
            return lines + self.notes(result)
        lines = blocks.heading(
            terminal, f"{printable(result.file)}, {len(shapes):,} shapes", self.summary, brief=True
        )
        finals = Summary(shape for shape in shapes if shape.final)
        faults = Severity.ERROR, Severity.WARNING
        whole = self.summary.tally
        # After a failure, or beside what was passed over, the final shapes are not the real ones.
        current = finals.shapes and not whole.failed_features and is_whole(result)
        if current and any(finals.tally[kind] < whole[kind] for kind in faults):
            title = f"In the {counted(finals.shapes, 'final shape')}"
            lines += blocks.heading(terminal, title, finals, brief=True)
        lines += self.notes(result)
        most = max(self._height // (5 if self.summary.groups else 2), 4)
        shown = _most_relevant(shapes, most)
        lines += ["", *blocks.shape_table(terminal, shown)]
        if rest := len(shapes) - len(shown):
            faulty = sum(map(_has_errors, shapes)) - sum(map(_has_errors, shown))
            more = f"... and {counted(rest, 'more shape')}"
            more += f", {faulty} with errors" if faulty else ""
            lines.append(terminal.paint(f"{more}; --object NAME picks one", "dim"))
        return lines

    def _overview(self, room: int) -> list[str]:
        """The worst edges, and below them as many kinds of finding as there is room for."""
        terminal, summary = self.terminal, self.summary
        edges, groups = summary.severities.total(), summary.groups
        tally = summary.tally
        worst = next((kind for kind in (Severity.ERROR, Severity.WARNING) if tally[kind]), None)
        # Rows of edges would only distract where the worst trouble is at none of them.
        tabled = edges and (worst is None or summary.severities[worst])
        frame = 3  # A blank line, the table's heading and its last line.
        least = frame + min(edges, FEWEST_EDGES) if tabled else 0
        findings: list[str] = []
        for count in range(len(groups), 0, -1):
            findings = [""]
            for group in groups[:count]:
                findings += blocks.group_block(terminal, group)
            findings += blocks.other_groups(terminal, groups[count:])
            if len(findings) + least <= room:
                break
        if not tabled:
            return findings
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
        if edges := sorted(shape.edges, key=edge_harm, reverse=True):
            terminal.show(["", *blocks.whole_edge_table(terminal, edges)])
        findings = sorted(shape.findings, key=harm, reverse=True)
        for group in summary.groups:
            terminal.show(["", *blocks.group_title(terminal, group.worst, group.extent)])
            messages = (item.message for item in findings if item.code == group.worst.code)
            terminal.show(f"  {printable(message)}" for message in messages)
            terminal.show(blocks.advice(terminal, group))
        terminal.show([""])

    def finish(self) -> None:
        shapes = self.summary.shapes
        if self.several or shapes > 1 or (shapes and not self.summary.tally.complete):
            title = self.files_title() if self.several else counted(self.summary.shapes, "shape")
            self.terminal.show(self.totals(title, brief=True))


_FILE_HEADING = f"{'Status':<7}{'Edges':>9}{'Errors':>8}{'Warnings':>10}  File"


def _status(result: FileResult) -> str:
    return "unread" if result.errors else file_tally(result).status


def _has_errors(shape: ShapeResult) -> bool:
    return any(finding.severity is Severity.ERROR for finding in shape.findings)


def _shapeless(result: FileResult) -> list[str]:
    return [f"{printable(result.file)}: {note}" for note in result.notes]


def _most_relevant(shapes: list[ShapeResult], most: int) -> list[ShapeResult]:
    """The first `most`, in order; but up to half of the rows are kept for those with errors."""
    if len(shapes) <= most + 1:
        return shapes
    faulty = [position for position, shape in enumerate(shapes) if not shape.ok]
    finals = [position for position, shape in enumerate(shapes) if shape.final]
    ranked = dict.fromkeys([*faulty[: most // 2], *finals, *faulty, *range(len(shapes))])
    return [shapes[position] for position in sorted(list(ranked)[:most])]
