"""CSV: a row for each edge, and then one for each finding that is at no edge.

Numbers keep every digit; users' text can never become a formula.
"""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterator
from typing import TextIO

from kernel import Finding

from .edge_record import EdgeRecord
from .results import FileResult, ShapeResult
from .wording import printable

COLUMNS = (
    "file", "object", "label", "edge", "severity", "tolerance", "deviation", "ratio",
    "deviation_parameter", "deviation_face", "same_parameter", "same_range", "degenerated", "seam",
    "sharing", "orientation", "curve_kind", "first", "last", "length", "faces", "vertices",
    "findings", "messages", "subject",
)  # fmt: skip

# Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
# The last four signs are the full-width forms, which East Asian versions take as well.
_FORMULA = re.compile(r'(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])')


class CsvWriter:
    def __init__(self, out: TextIO) -> None:
        self._out = out
        out.write(",".join(COLUMNS) + "\n")

    @staticmethod
    def render(shape: ShapeResult) -> Iterator[str]:
        rows = io.StringIO()
        source = [_text(text) for text in (shape.file, shape.object, shape.label)]
        writer = csv.writer(rows, lineterminator="\n")
        writer.writerows(source + _cells(edge) for edge in shape.edges)
        writer.writerows(source + _finding_cells(finding) for finding in shape.others)
        yield rows.getvalue()

    def add(self, result: FileResult) -> None:
        for shape in result.shapes:
            self._out.writelines(self.render(shape) if shape.text is None else [shape.text])

    def finish(self) -> None:
        """Rows need no ending."""


def _text(text: str | None) -> str:
    return _FORMULA.sub(r"\1'", printable(text or ""))


def _number(number: float | None) -> str:
    return "" if number is None or not math.isfinite(number) else repr(float(number))


def _cells(edge: EdgeRecord) -> list[str]:
    distance, parameter, face = edge.deviation[:3] if edge.deviation else (None, None, "")
    flags = edge.same_parameter, edge.same_range, edge.degenerated, edge.seam
    return [
        edge.name,
        edge.severity.value if edge.severity else "",
        *map(_number, (edge.tolerance, distance, edge.ratio, parameter)),
        face,
        *("true" if flag else "false" for flag in flags),
        edge.sharing,
        edge.orientation,
        edge.curve_kind or "",
        *map(_number, (*edge.range, edge.length)),
        " ".join(edge.faces),
        " ".join(vertex.name for vertex in edge.vertices),
        " ".join(finding.code for finding in edge.findings),
        " ".join(finding.message for finding in edge.findings),
        " ".join(dict.fromkeys(finding.subject or "" for finding in edge.findings)).strip(),
    ]


def _finding_cells(finding: Finding) -> list[str]:
    cells = {
        "severity": finding.severity.value,
        "faces": finding.face,
        "vertices": finding.vertex,
        "findings": finding.code,
        "messages": _text(finding.message),
        "subject": finding.subject,
    }
    return [cells.get(column) or "" for column in COLUMNS[COLUMNS.index("edge") :]]
