"""A repair in figures and as JSON, for the terminal and the panel alike."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any, NamedTuple

from kernel import EdgeRepair, EdgeReport, Repair, Report, SeamMove, SeamPlace, Severity, Step

from .causes import edge_harm
from .json_report import SCHEMA, finding_counts, finding_record


class Figures(NamedTuple):
    """Of a whole shape. The typical tolerance is the geometric mean."""

    error_edges: int
    largest_deviation: float
    largest_tolerance: float
    typical_tolerance: float

    @classmethod
    def of(cls, report: Report) -> Figures:
        tolerances = [edge.tolerance for edge in report.edges]
        return cls(
            sum(edge.severity is Severity.ERROR for edge in report.edges),
            max((edge.deviation.distance for edge in report.edges if edge.deviation), default=0.0),
            getattr(report, "largest_tolerance", 0.0) or max(tolerances, default=0.0),
            math.exp(sum(map(math.log, tolerances)) / len(tolerances)) if tolerances else 0.0,
        )


def step_counts(repair: Repair) -> list[tuple[Step, int]]:
    """How many edges took each step, in the steps' own order."""
    counts = Counter(step for edge in repair.edges for step in edge.steps)
    return [(step, counts[step]) for step in Step if step in counts]


def notable_edges(repair: Repair) -> list[EdgeRepair]:
    """Those that changed or have something left: unmended first, then the worst before."""
    left = {finding.edge for finding in repair.left}
    return sorted(
        (edge for edge in repair.edges if edge.steps or edge.after.name in left),
        key=lambda edge: (edge.after.severity is Severity.ERROR, edge_harm(edge.before)),
        reverse=True,
    )


def repair_record(
    repair: Repair, file: str, name: str | None, output: str | None, topology: bool = False
) -> dict[str, Any]:
    """With `topology`, also what changed in that, and why each finding was left."""
    record = {
        "schema": SCHEMA,
        "file": file,
        "object": name,
        "output": output,
        "ok": repair.ok,
        "improved": repair.improved,
        "max_tolerance": repair.max_tolerance,
        "before": _totals(repair.before),
        "after": _totals(repair.after),
        "left": [finding_record(finding) for finding in repair.left],
        "withdrawn": [
            {
                "edges": item.edges,
                "steps": item.steps,
                "finding": finding_record(item.finding),
                "message": item.message,
            }
            for item in repair.withdrawn
        ],
        "edges": [
            {
                "name": edge.name,
                "steps": edge.steps,
                "before": _state(edge.before),
                "after": _state(edge.after),
            }
            for edge in repair.edges
        ],
        "errors": [],
    }
    return record | _topology(repair) if topology else record


def _topology(repair: Repair) -> dict[str, Any]:
    shape, places = repair.before.shape, repair.places if isinstance(repair, SeamMove) else []
    parts = shape.vertices, shape.edges, shape.wires, shape.faces, shape.shells, shape.solids
    names = [f"{type(part).__name__}{n}" for some in parts for n, part in enumerate(some, 1)]
    return {
        "left": [finding_record(f) | {"reason": repair.reasons.get(f)} for f in repair.left],
        "changes": [
            {**c._asdict(), "needs_a_look": c.step.needs_a_look, "message": c.message}
            for c in repair.changes
        ],
        "moved": repair.moved,
        "area": dict(zip(("before", "after"), repair.areas, strict=True)),
        "volume": dict(zip(("before", "after"), repair.volumes, strict=True)),
        "history": {name: new for name in names if (new := repair.history[name]) != (name,)},
        "seams": [_place(place) for place in places],
    }


def _place(place: SeamPlace) -> dict[str, Any]:
    frame = place.frame
    return {
        "face": place.face,
        "degrees": math.degrees(place.angle),
        "tube_degrees": math.degrees(place.tube_angle),
        "frame": frame and {"axis": frame.normal.tolist(), "seam": frame.x_axis.tolist()},
    }


def _totals(report: Report) -> dict[str, Any]:
    return {
        **Figures.of(report)._asdict(),
        **finding_counts(report.findings),
        "complete": report.complete,
        "findings": [finding_record(finding) for finding in report.findings],
    }


def _state(edge: EdgeReport) -> dict[str, Any]:
    return {
        "tolerance": edge.tolerance,
        "same_parameter": edge.same_parameter,
        "same_range": edge.same_range,
        "degenerated": edge.degenerated,
        "deviation": edge.deviation and edge.deviation._asdict(),
        "findings": [finding_record(finding) for finding in edge.findings],
    }
