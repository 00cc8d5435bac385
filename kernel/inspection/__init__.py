"""Inspection (`BRepCheck`): a shape is indexed and measured once, and `checks` makes the findings.
The report, the rules and the thresholds are here too."""

from ..deviation.polylines import polylines
from .checks.analysis.objects import FEATURE_FAILED, NEEDS_RECOMPUTE, check_object, with_findings
from .checks.edge import DEVIATION
from .findings import Finding, Rule, Severity
from .inspecting import inspect
from .profiles import deviation_profile
from .report import (
    Deviation,
    EdgeReport,
    EdgeUse,
    Report,
    RepresentationReport,
    Sharing,
    VertexReport,
)
from .rules import RULES
from .thresholds import Thresholds

__all__ = [
    "RULES",
    "Deviation",
    "EdgeReport",
    "EdgeUse",
    "Finding",
    "Report",
    "RepresentationReport",
    "Rule",
    "Severity",
    "Sharing",
    "Thresholds",
    "VertexReport",
    "deviation_profile",
    "inspect",
    "polylines",
]
