"""What a repair would do: the verdict, the figures before and after, and the steps."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import kernel

from ...host.repairs.options import Mending
from ...reports.causes import causes_of
from ...reports.repairs import Figures, notable_edges, step_counts
from ...reports.wording import printable
from ..qt import Qt, QtWidgets, plain_label, tooltip
from ..results.verdicts import of_severity, only_of_edges, places, titled
from ..translation import tr, tr_count, tr_list
from ..units import format_length, format_number, length_unit
from ..widgets.layouts import column, row, scrolling
from ..widgets.notices import Notice, bold
from ..widgets.panel_form import PanelForm
from ..widgets.symbols import symbol
from ..widgets.tables import ListModel, ListTable
from .options import STEPS, TOPOLOGY, Options
from .placing import Placing

_MOST_REASONS = 3
_SAME_VOLUME = 1e-7
"""As a share. A volume is integrated no better."""


def status(edge: kernel.EdgeReport) -> str:
    """The role of its colour. A note alone leaves an edge sound."""
    return "sound" if edge.severity in (None, kernel.Severity.NOTE) else str(edge.severity)


def verdict(repair: kernel.Repair, options: Mending) -> tuple[str, str, str]:
    """Of the whole shape: a headline, what more there is to say, and the severity."""
    was, now = (Figures.of(report).error_edges for report in (repair.before, repair.after))
    chosen = {new for name in options.edges for new in repair.history[name]}
    if errors := of_severity(causes_of([repair.after]), kernel.Severity.ERROR):
        if chosen and all(f.edge and f.edge not in chosen for f in repair.after.errors):
            text = tr_count(now, "{n} other edge has errors.", "{n} other edges have errors.")
            return tr("The chosen edges come out sound."), text, "warning"
        if only_of_edges(errors):
            headline = tr_count(
                now, "{n} edge is left with errors.", "{n} edges are left with errors."
            )
        else:
            headline = tr("Errors are left in {places}.").format(places=places(errors))
        return headline, _why_left(repair, options), "error"
    if not repair.after.complete:
        return tr("Not all could be checked."), tr("The rest has no errors."), "warning"
    if repair.before.errors:
        text = tr_count(was, "{n} edge is mended.", "{n} edges are mended.")
        mended = of_severity(causes_of([repair.before]), kernel.Severity.ERROR)
        if repair.changes or not only_of_edges(mended):
            titles = tr_list([tr(cause.rule.title) for cause in mended], _MOST_REASONS)
            text = tr("Mended: {causes}.").format(causes=titles)
        return tr("No error is left."), text, "sound"
    if repair.changes:
        text = tr_count(len(repair.changes), "{n} change is made.", "{n} changes are made.")
    elif repair.improved:
        count = sum(any(not step.is_upkeep for step in edge.steps) for edge in repair.edges)
        text = tr_count(count, "{n} edge is improved.", "{n} edges are improved.")
    else:
        text = tr("Nothing needs repair.") if repair.needed_nothing else tr("Nothing is improved.")
    return tr("There are no errors."), text, "sound"


def _why_left(repair: kernel.Repair, options: Mending) -> str:
    rules = [finding.rule for finding in repair.after.errors]
    if not options.topology and any(rule.option == TOPOLOGY for rule in rules):
        return tr("Tick '{step}'.").format(step=tr(STEPS[TOPOLOGY][0]))
    reasons = (repair.reasons.get(finding) for finding in repair.after.errors)
    if options.topology and (found := list(dict.fromkeys(filter(None, reasons)))):
        return " ".join(map(tr, found[:_MOST_REASONS]))
    if not any(rule.repairable for rule in rules):
        return tr("Repair has no step for them.")
    text = tr("No step helps within a tolerance of {length}.")
    return text.format(length=format_length(repair.max_tolerance))


def _changes(repair: kernel.Repair) -> list[str]:
    """A line for each kind of change of topology, and one on what they do to the part's form."""
    counts = Counter(change.step for change in repair.changes)
    lines = [
        f"\N{BULLET} {tr(step.title)}" + f" \N{MULTIPLICATION SIGN}{count:,}" * (count > 1)
        for step, count in counts.items()
    ]
    moved = tr("The part moves by up to {length}.").format(length=format_length(repair.moved))
    sentences = [moved if repair.moved else tr("No point moves.")]
    before, after = repair.volumes
    # An open or turned solid had no volume worth the name.
    was_solid = not any(finding.rule.option == TOPOLOGY for finding in repair.before.errors)
    if was_solid and before and after and abs(after / before - 1) > _SAME_VOLUME:
        percent = format_number(100 * abs(after / before - 1), 2)
        text = (
            tr("Its volume grows by {n}%.") if after > before else tr("Its volume falls by {n}%.")
        )
        sentences.append(text.format(n=percent))
    return [*lines, " ".join(sentences)]


class _EdgeModel(ListModel):
    def cell(self, edge: kernel.EdgeRepair, column: int, role: Any) -> Any:
        side = (None, edge.before, edge.after)[column]
        if role == Qt.DisplayRole:
            return length_unit().number(side.tolerance) if side else edge.name
        if role == Qt.DecorationRole and side:
            return symbol(status(side), self.colours[status(side)])
        if role == Qt.ToolTipRole:
            return tooltip("\n".join(tr(step.title) for step in edge.steps) or tr("Left alone"))
        return None


class _FigureSheet(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        self.cells = [[QtWidgets.QLabel() for _ in range(3)] for _ in range(5)]
        for line, (name, *numbers) in enumerate(self.cells):
            name.setMinimumWidth(1)
            grid.addWidget(name, line, 0)
            for place, cell in enumerate(numbers, 1):
                grid.addWidget(cell if line else bold(cell), line, place, Qt.AlignRight)

    def compare(self, repair: kernel.Repair) -> None:
        unit = length_unit()
        columns = [
            [
                tr("Unit: {unit}").format(unit=unit.symbol),
                tr("Edges with errors"),
                tr("Largest deviation"),
                tr("Largest tolerance"),
                tr("Typical tolerance"),
            ]
        ]
        for title, report in ((tr("Before"), repair.before), (tr("After"), repair.after)):
            count, *lengths = Figures.of(report)
            columns.append([title, f"{count:,}", *(unit.number(x, 2) for x in lengths)])
        for cells, *texts in zip(self.cells, *columns, strict=True):
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text)


class RepairForm(PanelForm):
    def __init__(self, options: Options) -> None:
        super().__init__()
        self.options, self.figures, self.caution = options, _FigureSheet(), Notice()
        self.placing, self.changes, self.objects = Placing(), Notice(), QtWidgets.QComboBox()
        self.objects.setAccessibleName(tr("The object whose repair is shown"))
        self.objects.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.summary = plain_label()
        self.before, self.after = map(QtWidgets.QRadioButton, (tr("Before"), tr("After")))
        self.after.setChecked(True)
        self.table = ListTable(tr("Repaired edges"), _EdgeModel(self))
        self.table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.table.chosen_changed.connect(self._describe_chosen)
        self.heading, self.details = bold(plain_label()), plain_label()
        self._left: dict[str | None, list[kernel.Finding]] = {}
        steps = scrolling(column(self.heading, self.details, None))
        steps.setMinimumHeight(5 * self.fontMetrics().height())
        sides = row(QtWidgets.QLabel(tr("In 3D")), self.before, self.after, None)
        sides.setSpacing(10)
        notices = self.changes, self.caution
        body = column(sides, self.figures, *notices, (self.table, 100), (steps, 90), None)
        body.setSpacing(6)
        self.lay_out(body, options, self.placing)
        for widget in (self.objects, self.summary):
            self.layout().insertWidget(0, widget)
            widget.hide()

    def list_objects(self, labels: Sequence[str], repairs: Sequence[kernel.Repair]) -> None:
        """At first it shows one that keeps errors, or else one that gains by the repair."""
        ranks = [(not repair.ok, repair.improved) for repair in repairs]
        shown = self.objects.currentIndex() if self.objects.count() else ranks.index(max(ranks))
        self.objects.clear()
        for label, repair in zip(labels, repairs, strict=True):
            role = "error" if not repair.ok else "sound" if repair.improved else "note"
            text = (
                tr("{object}: will be repaired")
                if repair.improved
                else tr("{object}: stays as it is")
            )
            self.objects.addItem(
                symbol(role, self.colours[role]), text.format(object=printable(label))
            )
        self.objects.setCurrentIndex(shown)
        count = sum(repair.improved for repair in repairs)
        text = tr("OK repairs {n} of these {total} objects.")
        self.summary.setText(text.format(n=count, total=len(repairs)))
        for widget in (self.objects, self.summary):
            widget.setVisible(len(repairs) > 1)

    def clear(self) -> None:
        self.table.hold([], (), self.colours)

    def present(
        self,
        repair: kernel.Repair,
        options: Mending,
        state: Sequence[kernel.Finding] = (),
        failure: str = "",
    ) -> None:
        """`state` is what FreeCAD says of the source, and `failure` of the feature after it."""
        headline, text, severity = verdict(repair, options)
        if state:
            headline, text = tr(state[0].rule.title), state[0].describe(format_length, tr)
            text += " " + tr("This would repair the old shape.")
            severity = "error" if severity == "error" else state[0].severity.value
        elif failure:
            more = tr("Explain looks for the cause, and tries ways out.")
            if repair.improved:
                more = tr("Whether it works after this repair has not been tried.")
            elif repair.ok:
                headline, text = tr("The failed feature's input needs no repair."), ""
            text = " ".join(filter(None, (text, failure, more)))
            severity = "error" if severity == "error" else "warning"
        self.conclude(headline, text, severity)
        self.figures.compare(repair)
        self.changes.say(tr("What changes"), "\n".join(_changes(repair)) if repair.changes else "")
        self.changes.setVisible(bool(repair.changes))
        cautions = [
            tr_count(count, "{step}: {n} edge", "{step}: {n} edges", step=tr(step.title))
            for step, count in step_counts(repair)
            if step.needs_a_look
        ]
        looks = Counter(change.step for change in repair.changes if change.step.needs_a_look)
        cautions += [tr(step.title) for step in looks]
        cautions += [
            tr("{cause} left").format(cause=titled(rule.title, count, rule.subject))
            for rule, _, count in causes_of([repair.after])
            if rule.severity is not kernel.Severity.NOTE
        ]
        if undone := len({name for change in repair.withdrawn for name in change.edges}):
            cautions.append(
                tr_count(
                    undone,
                    "{n} edge stays as it was: its repair did harm elsewhere.",
                    "{n} edges stay as they were: their repair did harm elsewhere.",
                )
            )
        self.caution.say(
            tr("Worth a look"), "\n".join(cautions), "warning", self.colours["warning"]
        )
        self.caution.setVisible(bool(cautions))
        self._left = defaultdict(list)
        for finding in repair.left:
            self._left[finding.edge].append(finding)
        edges = [] if repair.needed_nothing else notable_edges(repair)
        self.table.hold(edges, (tr("Edge"), tr("Tolerance before"), tr("After")), self.colours)
        self.table.setVisible(bool(edges))

    def _describe_chosen(self) -> None:
        edge = self.table.chosen
        self.heading.setText(edge.name if edge else "")
        self.details.setText("\n".join(self._account(edge)) if edge else "")

    def _account(self, edge: kernel.EdgeRepair) -> list[str]:
        lines = []
        old, new = edge.before.deviation, edge.after.deviation
        if old and new and old.distance != new.distance:
            before, after = format_length(old.distance), format_length(new.distance)
            text = tr("Deviation: {before} before, {after} after.")
            lines.append(text.format(before=before, after=after))
        lines += [f"\N{BULLET} {tr(step.title)}" for step in edge.steps]
        for finding in self._left.get(edge.after.name, ()):
            lines.append(tr("Left: {finding}").format(finding=finding.describe(format_length, tr)))
        return lines
