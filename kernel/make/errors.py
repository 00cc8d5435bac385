"""Why an edge or a construction could not be made."""

from __future__ import annotations

from enum import Enum
from typing import Any, NamedTuple

from ..errors import GeometryError, KernelError


class MakeEdgeCode(Enum):
    """The six ways to fail. Each value is OCCT's name, in its spelling, without "BRepLib_"."""

    POINT_PROJECTION_FAILED = "PointProjectionFailed"
    PARAMETER_OUT_OF_RANGE = "ParameterOutOfRange"
    DIFFERENT_POINTS_ON_CLOSED_CURVE = "DifferentPointsOnClosedCurve"
    POINT_WITH_INFINITE_PARAMETER = "PointWithInfiniteParameter"
    DIFFERENT_POINT_AND_PARAMETER = "DifferentsPointAndParameter"
    LINE_THROUGH_IDENTICAL_POINTS = "LineThroughIdenticPoints"

    @property
    def occt_name(self) -> str:
        return f"BRepLib_{self.value}"


class Remedy(NamedTuple):
    """A way out: what it does, and the arguments of `make_edge` to give in place of those given."""

    description: str
    arguments: dict[str, Any]


class MakeEdgeError(KernelError):
    """The curve, the vertices and the parameters do not describe one edge.

    `argument` is the one at fault: "start", "end", "first" or "last". `measurements` holds the
    numbers of the message by name, such as "distance", "tolerance" and "parameter".
    """

    def __init__(
        self,
        code: MakeEdgeCode,
        reason: str,
        argument: str,
        measurements: dict[str, float],
        remedy: Remedy | None = None,
    ) -> None:
        super().__init__(code, reason, argument, measurements, remedy)
        self.code, self.reason, self.argument = code, reason, argument
        self.measurements, self.remedy = measurements, remedy

    def __str__(self) -> str:
        way_out = f" {self.remedy.description}." if self.remedy else ""
        return f"{self.code.occt_name}: {self.reason}.{way_out}"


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


class ConstructionError(GeometryError):
    """No curve or surface of the kind asked for meets the conditions given."""

    def __init__(self, code: ConstructionCode, reason: str) -> None:
        super().__init__(code, reason)
        self.code, self.reason = code, reason

    def __str__(self) -> str:
        return f"gce_{self.code.value}: {self.reason}"
