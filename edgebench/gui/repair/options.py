"""The steps and limits of a repair, and which of them the findings call for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import kernel
from kernel.healing import TARGET

from ...host.repairs.options import Mending
from ..make.inputs import NumberEdit
from ..make.numbers import NumberError
from ..qt import QtWidgets, Signal, tooltip
from ..translation import tr, tr_count, tr_list, translatable
from ..units import length_unit
from ..widgets.layouts import column, holder
from .placing import check_box

_MOST_NAMED = 40
_INDENT = 22
TOPOLOGY = "topology"
STEPS = {
    TOPOLOGY: (
        translatable("Mend faces and solids"),
        translatable(
            "Close and untangle the borders of faces, turn faces the right way, and join loose "
            "faces into solids. Edges and faces may get new numbers."
        ),
    ),
    "slivers": (
        translatable("Remove sliver faces"),
        translatable(
            "The neighbours of a very thin face are extended. This moves the part a little."
        ),
    ),
    "tiny-edges": (
        translatable("Remove tiny edges"),
        translatable("The ends of a very short edge become one. This moves the part a little."),
    ),
    "split-faces": (
        translatable("Merge split faces"),
        translatable("Neighbouring faces on one surface become one face, as with Refine."),
    ),
    "split-edges": (
        translatable("Merge split edges"),
        translatable("Pieces of one line or curve become one edge."),
    ),
}
"""A title and a tip for each value of a rule's `option`."""


def proposed_steps(reports: Sequence[kernel.Report], asked: str = "") -> set[str]:
    """Those that mend errors, and the step `asked`. With no error, those that mend warnings.

    The steps for warnings move the part, so they are not slipped in beside a needed repair.
    """
    findings = [finding for report in reports for finding in report.findings]
    errors = [finding for finding in findings if finding.severity is kernel.Severity.ERROR]
    steps = {finding.rule.option for finding in errors or (() if asked else findings)}
    return (steps | {asked}) & set(STEPS)


def with_steps(options: Mending, steps: Iterable[str]) -> Mending:
    """With those steps, and no others."""
    return options._replace(topology=TOPOLOGY in steps, tidy=frozenset(steps) - {TOPOLOGY})


class Options(QtWidgets.QWidget):
    changed = Signal()

    def __init__(self, start: Mending, narrowed: bool = True) -> None:
        """Unless `narrowed`, the edges of `start` are only offered."""
        super().__init__()
        self._edges, self._unit, edges = start.edges, length_unit(), start.edges
        self.only_chosen = check_box(
            tr_count(len(edges), "Only the chosen edge", "Only the {n} chosen edges"),
            tr_list(edges, _MOST_NAMED),
            bool(edges) and narrowed,
        )
        self.steps = {name: check_box(tr(title), tr(tip)) for name, (title, tip) in STEPS.items()}
        tip = tr("A solid that is open along a flat outline gets a new face there.")
        self.cap = check_box(tr("Close flat holes"), tip, start.cap)
        inner, limits = QtWidgets.QGridLayout(), QtWidgets.QGridLayout()
        tip = tr("Open edges that are this near are sewn together. Empty: chosen from the gaps.")
        self.sew = self._length(inner, tr("Join gaps up to"), tip, start.sew)
        tip = tr("An edge within its tolerance gets new curves only if it strays more than this.")
        self.target = self._length(limits, tr("Refit gaps above"), tip, start.target)
        tip = tr(
            "No tolerance is raised above this, and only as the last resort. "
            "Nothing moves further. Empty: a thousandth of the part's size."
        )
        self.bound = self._length(limits, tr("Tolerance at most"), tip, start.max_tolerance)
        self._of_topology = holder(column(inner, self.cap))
        self._of_topology.layout().setContentsMargins(_INDENT, 0, 0, 0)
        first, *tidying = self.steps.values()
        self.setLayout(column(self.only_chosen, first, self._of_topology, *tidying, limits))
        self.layout().setSpacing(2)
        self.only_chosen.setVisible(bool(edges))
        self.tick(start)
        for box in (self.only_chosen, self.cap, *self.steps.values()):
            box.toggled.connect(self._changed)

    def _length(self, grid: Any, title: str, tip: str, value: float | None) -> NumberEdit:
        edit, line = NumberEdit(self._unit), grid.count() // 3
        edit.setPlaceholderText(tr("automatic"))
        edit.setAccessibleName(title)
        edit.set_value(value)
        edit.textChanged.connect(self._changed)
        widgets = QtWidgets.QLabel(title), edit, QtWidgets.QLabel(self._unit.symbol)
        for place, widget in enumerate(widgets):
            widget.setToolTip(tooltip(tip))
            grid.addWidget(widget, line, place)
        grid.setColumnStretch(1, 1)
        return edit

    def _changed(self) -> None:
        self._of_topology.setVisible(self.steps[TOPOLOGY].isChecked())
        self.changed.emit()

    def tick(self, options: Mending) -> None:
        """Its steps, with no `changed`."""
        self.blockSignals(True)
        for name, box in self.steps.items():
            box.setChecked(options.topology if name == TOPOLOGY else name in options.tidy)
        self._changed()
        self.blockSignals(False)

    def count(self, reports: Sequence[kernel.Report]) -> None:
        """Says beside each step how many findings call for it."""
        counts = Counter(finding.rule.option for report in reports for finding in report.findings)
        for name, box in self.steps.items():
            title, found = tr(STEPS[name][0]), counts[name]
            counted = tr_count(found, "{step} ({n} fault)", "{step} ({n} faults)", step=title)
            box.setText(counted if found else title)

    def values(self) -> Mending:
        steps = [name for name, box in self.steps.items() if box.isChecked()]
        try:
            bound, target = self.bound.value(), self.target.value()
            sew = self.sew.value() if TOPOLOGY in steps else None
        except NumberError as error:
            raise kernel.KernelError(tr(error.args[0]).format(text=error.args[1]) + ".") from None
        if min(bound or 0.0, target or 0.0, sew or 0.0) < 0:
            raise kernel.KernelError(tr("A length cannot be negative."))
        edges = self._edges if self.only_chosen.isChecked() else ()
        target = TARGET if target is None else target
        return with_steps(Mending(edges, bound, target, sew=sew, cap=self.cap.isChecked()), steps)
