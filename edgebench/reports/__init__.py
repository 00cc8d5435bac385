"""Inspections as JSON, CSV and HTML."""

from .results import InspectedShape
from .writing import write_report

__all__ = ["InspectedShape", "write_report"]
