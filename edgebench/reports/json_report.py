"""Strict JSON, written an edge at a time: one line each, so that it also greps and diffs."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any, TextIO

from kernel import Finding, Severity

from .edge_record import EdgeRecord
from .results import FileResult, ShapeResult

SCHEMA = 1

_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def strict_json(value: Any) -> str:
    """One line of ASCII. JSON has no NaN or infinity, so those become null."""
    try:
        return _encode(value)
    except ValueError:
        return _encode(_finite(value))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


class JsonWriter:
    def __init__(self, out: TextIO) -> None:
        self._out, self._shapes, self._ok = out, 0, True
        self._errors: list[dict[str, str]] = []
        self._notes: list[dict[str, str]] = []
        out.write(f'{{"schema": {SCHEMA},\n "shapes": [')

    @staticmethod
    def render(shape: ShapeResult) -> Iterator[str]:
        yield strict_json(_shape_record(shape)).removesuffix("}")
        yield from _list("findings", map(finding_record, shape.findings))
        yield from _list("edges", map(_edge_record, shape.edges))
        yield "}"

    def add(self, result: FileResult) -> None:
        for shape in result.shapes:
            self._out.write(",\n  " if self._shapes else "\n  ")
            self._out.writelines(self.render(shape) if shape.text is None else [shape.text])
            self._shapes += 1
        self._ok &= result.ok
        self._errors += [{"file": result.file, "message": text} for text in result.errors]
        self._notes += [{"file": result.file, "message": text} for text in result.notes]

    def finish(self) -> None:
        errors, notes = strict_json(self._errors), strict_json(self._notes)
        self._out.write(f'],\n "errors": {errors},\n "notes": {notes},')
        self._out.write(f'\n "ok": {strict_json(self._ok)}}}\n')


def _list(key: str, records: Iterable[dict[str, Any]]) -> Iterator[str]:
    yield f', "{key}": ['
    for position, record in enumerate(records):
        yield (",\n   " if position else "\n   ") + strict_json(record)
    yield "]"


def _shape_record(shape: ShapeResult) -> dict[str, Any]:
    counts = Counter(edge.severity for edge in shape.edges)
    return {
        "file": shape.file,
        "object": shape.object,
        "label": shape.label,
        "visible": shape.visible,
        "final": shape.final,
        "type": shape.type,
        "size": shape.size,
        "ok": shape.ok,
        "complete": shape.complete,
        "largest_tolerance": shape.largest_tolerance,
        "counts": {
            "faces": shape.face_count,
            "edges": len(shape.edges),
            **{f"{severity}_edges": counts[severity] for severity in Severity},
            **finding_counts(shape.findings),
        },
        "thresholds": asdict(shape.thresholds),
    }


def _edge_record(edge: EdgeRecord) -> dict[str, Any]:
    record = edge._asdict()
    record["deviation"] = edge.deviation and edge.deviation._asdict()
    record["findings"] = [finding_record(finding) for finding in edge.findings]
    for key in "vertices", "uses", "representations":
        record[key] = [item._asdict() for item in record[key]]
    return record


def finding_counts(findings: Iterable[Finding]) -> dict[str, int]:
    counts = Counter(finding.severity for finding in findings)
    return {f"{severity}s": counts[severity] for severity in Severity}


def finding_record(finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "advice": finding.advice,
        "repairable": finding.rule.repairable,
        "value": finding.value,
        "limit": finding.limit,
        "unit": finding.rule.unit or None,
        "edge": finding.edge,
        "face": finding.face,
        "vertex": finding.vertex,
        "parameter": finding.parameter,
        "point": finding.point,
        "subject": finding.subject,
        "wire": finding.wire,
        "shell": finding.shell,
        "solid": finding.solid,
        "occt": finding.rule.occt or None,
    }
