"""A defect of a shape: what, where, how much, and what to do."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..errors import require_functions
from ..precision import millimetres


class Severity(str, Enum):
    """ERROR: OCCT calls the shape invalid, or an edge truly leaves its tolerance.

    WARNING: legal, but likely to hurt. NOTE: worth knowing.
    """

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"

    def __str__(self) -> str:
        return self.value


class Rule(NamedTuple):
    """One kind of finding. `message` is a template over the fields of a `Finding`, and `ratio`."""

    code: str
    """The name by which programs and options know it."""
    severity: Severity
    """How bad its findings are."""
    title: str
    """A few words for a list."""
    message: str
    advice: str
    """What to do about it."""
    unit: str = "mm"
    """Of the finding's value and limit: "mm", "degrees", or "" for parameters and counts."""
    repairable: bool = False
    """Whether `repair` has a step for it, with no option."""
    subject: str = "edge"
    """What it is about: "vertex", "edge", "wire", "face", "shell", "solid" or "object"."""
    occt: str = ""
    """The `BRepCheck_Status` that OCCT gives for it, such as "NotClosed"; empty if it has none."""
    option: str = ""
    """What `repair` must be asked for to mend it: "topology", or a name for `tidy`."""


class Finding(NamedTuple):
    """Places are FreeCAD's names, such as "Edge12". Fields that do not apply are None."""

    rule: Rule
    """The kind of finding."""
    edge: str | None
    """The edge at which it is, whatever the subject. That edge's report lists the finding."""
    value: float | None = None
    """What was measured, in the rule's unit."""
    limit: float | None = None
    """What that was held against."""
    face: str | None = None
    """The face in which it is."""
    vertex: str | None = None
    """The vertex at which it is."""
    parameter: float | None = None
    """Where on the edge it is."""
    point: tuple[float, float, float] | None = None
    """Where it is, in world coordinates."""
    detail: str = ""
    """Other sub-shapes that the message names, or the word "itself"."""
    wire: str | None = None
    """The wire in which it is."""
    shell: str | None = None
    """The shell in which it is."""
    solid: str | None = None
    """The solid in which it is."""

    @property
    def subject(self) -> str | None:
        """The sub-shape that the finding is about, such as "Wire5"; None for the whole object."""
        return getattr(self, self.rule.subject, None)

    @property
    def code(self) -> str:
        """The rule's code, such as `not-measured`."""
        return self.rule.code

    @property
    def severity(self) -> Severity:
        """The rule's severity."""
        return self.rule.severity

    @property
    def message(self) -> str:
        """What is wrong, as a sentence with lengths in millimetres."""
        return self.describe()

    @property
    def advice(self) -> str:
        """What to do about it."""
        return self.rule.advice

    def describe(
        self, length: Callable[[float], str] = millimetres, translate: Callable[[str], str] = str
    ) -> str:
        """The message, with lengths and the template passed through the functions given."""
        require_functions(length=length, translate=translate)
        show = length if self.rule.unit == "mm" else "{:.6g}".format
        value, limit = self.value, self.limit
        ratio = value / limit if value is not None and limit else 0.0
        return translate(self.rule.message).format(
            edge=self.edge,
            face=self.face,
            vertex=self.vertex,
            wire=self.wire,
            shell=self.shell,
            solid=self.solid,
            detail=translate(self.detail) if self.detail.islower() else self.detail,
            parameter="" if self.parameter is None else f"{self.parameter:.6g}",
            value="" if value is None else show(value),
            limit="" if limit is None else show(limit),
            ratio=_ratio(ratio),
        )

    def __str__(self) -> str:
        return f"{self.message} {self.advice}"

    def __repr__(self) -> str:
        return f"<Finding {self.severity} {self.code}: {self.message}>"


class FindingColumns(NamedTuple):
    """Many findings of one rule, side by side.

    Edges, faces and vertices are numbers from 0, and `point` has the shape (3, findings).
    """

    rule: Rule
    edge: Indices | None
    value: Floats | None = None
    limit: Floats | float | None = None
    face: Indices | None = None
    vertex: Indices | None = None
    parameter: Floats | None = None
    point: Floats | None = None

    def findings(self) -> Iterator[Finding]:
        def names(kind: str, numbers: Indices | None) -> Iterable[Any]:
            return repeat(None) if numbers is None else [f"{kind}{n + 1}" for n in numbers.tolist()]

        def listed(column: Any) -> Iterable[Any]:
            return column.tolist() if isinstance(column, np.ndarray) else repeat(column)

        return map(
            Finding,
            repeat(self.rule),
            names("Edge", self.edge),
            listed(self.value),
            listed(self.limit),
            names("Face", self.face),
            names("Vertex", self.vertex),
            listed(self.parameter),
            repeat(None) if self.point is None else zip(*self.point.tolist(), strict=True),
        )


Found = Finding | FindingColumns
"""What a check yields."""


def each_finding(found: Iterable[Found]) -> Iterator[Finding]:
    for item in found:
        yield from item.findings() if isinstance(item, FindingColumns) else (item,)


def _ratio(ratio: float) -> str:
    """With enough digits to tell it from 1."""
    if ratio >= 100:
        return f"{ratio:,.0f}" if ratio < 1e7 else f"{ratio:.2g}"
    digits = next((n for n in range(1, 16) if round(ratio, n) != 1), 6)
    return f"{ratio:.{digits}f}"
