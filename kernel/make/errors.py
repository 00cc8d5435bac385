"""Why an edge or a construction could not be made."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

from ..errors import GeometryError, KernelError
from .wording import Values, fill


class MakeEdgeCode(Enum):
    """The six ways to fail. Each value is OCCT's name, in its spelling, without "BRepLib_"."""

    POINT_PROJECTION_FAILED = "PointProjectionFailed"
    PARAMETER_OUT_OF_RANGE = "ParameterOutOfRange"
    DIFFERENT_POINTS_ON_CLOSED_CURVE = "DifferentPointsOnClosedCurve"
    POINT_WITH_INFINITE_PARAMETER = "PointWithInfiniteParameter"
    DIFFERENT_POINT_AND_PARAMETER = "DifferentsPointAndParameter"
    LINE_THROUGH_IDENTICAL_POINTS = "LineThroughIdenticPoints"


class Remedy(NamedTuple):
    """A way out: the arguments to give in place of those given, and what that does."""

    template: str
    arguments: dict[str, Any]


class ExplainedError(KernelError):
    """An error that knows the `argument` at fault, its numbers, and maybe a `remedy`."""

    def __init__(
        self, template: str, argument: str, values: Values, remedy: Remedy | None = None
    ) -> None:
        super().__init__(template, argument, values, remedy)
        self.template, self.argument, self.values, self.remedy = template, argument, values, remedy

    @property
    def heading(self) -> str:
        """OCCT's name for the error, where it has one."""
        return ""

    @property
    def measurements(self) -> dict[str, float]:
        """The numbers of the message by name, such as "distance", "tolerance" and "parameter"."""
        return {name: value for name, value in self.values.items() if not isinstance(value, str)}

    def describe(
        self, length: Callable[[float], str] | None = None, translate: Callable[[str], str] = str
    ) -> str:
        """The reason, with lengths and words passed through the functions given."""
        return fill(self.template, self.values, length, translate)

    def describe_remedy(
        self, length: Callable[[float], str] | None = None, translate: Callable[[str], str] = str
    ) -> str:
        """The way out in words, as `describe` writes them; empty if there is none."""
        return fill(self.remedy.template, self.values, length, translate) if self.remedy else ""

    def __str__(self) -> str:
        heading = f"{self.heading}: " if self.heading else ""
        way_out = f" {self.describe_remedy()}." if self.remedy else ""
        return f"{heading}{self.describe()}.{way_out}"


class _CodedError(ExplainedError):
    """One that has the `code` of one of OCCT's statuses."""

    _prefix: str

    def __init__(
        self,
        code: Any,
        template: str,
        argument: str,
        values: Values | None = None,
        remedy: Remedy | None = None,
    ) -> None:
        super().__init__(template, argument, values or {}, remedy)
        self.code, self.args = code, (code, *self.args)

    @property
    def heading(self) -> str:
        """OCCT's name for the error."""
        return f"{self._prefix}_{self.code.value}"


class MakeEdgeError(_CodedError):
    """The curve, the vertices and the parameters do not describe one edge.

    `argument` is "start", "end", "first" or "last". `remedy.arguments` are those of `make_edge`.
    """

    code: MakeEdgeCode
    """Which of the six ways to fail it is."""
    _prefix = "BRepLib"


class ConstructionCode(Enum):
    """Each value is the name of OCCT's status without "gce_"."""

    CONFUSED_POINTS = "ConfusedPoints"
    COLLINEAR_POINTS = "ColinearPoints"
    NEGATIVE_RADIUS = "NegativeRadius"
    NULL_RADIUS = "NullRadius"
    INVERTED_RADII = "InvertRadius"
    NULL_AXIS = "NullAxis"
    INVERTED_AXES = "InvertAxis"
    NULL_ANGLE = "NullAngle"
    BAD_ANGLE = "BadAngle"
    NULL_FOCAL_LENGTH = "NullFocusLength"
    BAD_EQUATION = "BadEquation"


class ConstructionError(_CodedError, GeometryError):
    """No curve or surface of the kind asked for meets the conditions given."""

    code: ConstructionCode
    """Which condition could not be met."""
    _prefix = "gce"
