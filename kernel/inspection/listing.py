"""Turns the columns of an inspection into findings and edges' reports, when they are asked for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ..arrays import grouped, is_run_start
from ..bulk import collector_paused
from .findings import Finding, Found, each_finding
from .indexed_model import IndexedModel
from .report import Deviation, EdgeReport, Sharing
from .rules import RULES

_SHARINGS = tuple(Sharing)


class Listing:
    """It keeps the tolerances as they are now, since the records' may change."""

    def __init__(self, model: IndexedModel, found: list[Found]) -> None:
        self._model, self._found, self.tolerances = model, found, model.tolerances()

    @cached_property
    def _by_edge(self) -> dict[str | None, tuple[Finding, ...]]:
        """Each edge's findings by rank, after those at no edge."""
        ranks = {code: rank for rank, code in enumerate(RULES)}
        known: dict[str | None, list[Finding]] = defaultdict(list)
        with collector_paused():
            for finding in each_finding(sorted(self._found, key=lambda f: ranks[f.rule.code])):
                known[finding.edge].append(finding)
            found: Any = {None: tuple(known.pop(None, ()))}
            for name in sorted(known, key=lambda name: int(str(name).removeprefix("Edge"))):
                own = known[name]
                found[name] = tuple(dict.fromkeys(own) if len(own) > 1 else own)
        return found

    def has_free_edges(self) -> bool:
        model = self._model
        return bool(((model.sides == 1) & ~model.degenerated[model.record]).any())

    def others(self) -> list[Finding]:
        return list(self._by_edge[None])

    def findings(self) -> list[Finding]:
        return list(chain.from_iterable(self._by_edge.values()))

    @cached_property
    def edges(self) -> list[EdgeReport]:
        with collector_paused(), np.errstate(all="ignore"):
            return list(self._edges())

    def _edges(self) -> Iterator[EdgeReport]:
        model, table, findings = self._model, self._model.table, self._by_edge
        face_names = [f"Face{number + 1}" for number in range(len(table.face_position))]
        faces, rows, edges = table.placed[:, model.uses[0]]
        distinct = is_run_start(faces) | is_run_start(edges)
        counts = np.bincount(edges[distinct], minlength=table.edge_count)
        poles = model.on_face & model.degenerated[model.record]
        sharings = np.where(poles, 2, np.minimum(model.sides, 3))
        records = [
            (
                item.curve.untrimmed.kind if has_curve else None,
                (item.first, item.last) if item else (0.0, 0.0),
                *columns,
            )
            for item, has_curve, *columns in zip(
                model.references,
                *(
                    column.tolist()
                    for column in (
                        model.has_curve,
                        self.tolerances,
                        model.same_parameter,
                        model.same_range,
                        model.degenerated,
                    )
                ),
                strict=True,
            )
        ]
        columns = zip(
            table.edge_columns.shapes(),
            map(records.__getitem__, model.record.tolist()),
            (model.lengths[model.record] * model.scale).tolist(),
            (np.bincount(edges, model.seams[rows], len(counts)) > 0).tolist(),
            sharings.tolist(),
            grouped(faces[distinct], counts),
            self._deviations(face_names),
            strict=True,
        )
        for number, (edge, record, length, seam, sharing, own, deviation) in enumerate(columns, 1):
            report = EdgeReport(number, edge, model)
            (
                report.curve_kind, report.range, report.tolerance,
                report.same_parameter, report.same_range, report.degenerated,
            ) = record  # fmt: skip
            report.length = length if length == length else None
            report.seam, report.sharing, report.deviation = seam, _SHARINGS[sharing], deviation
            report.faces = tuple(map(face_names.__getitem__, own))
            report.findings = findings.get(report.name, ())
            yield report

    def _deviations(self, face_names: list[str]) -> list[Deviation | None]:
        model = self._model
        edges = (model.worst >= 0).nonzero()[0]
        faces, distances, parameters, points = model.deviations_of(edges)
        found = map(
            Deviation,
            distances.tolist(),
            parameters.tolist(),
            map(face_names.__getitem__, faces.tolist()),
            zip(*points.tolist(), strict=True),
        )
        return [next(found) if known else None for known in (model.worst >= 0).tolist()]
