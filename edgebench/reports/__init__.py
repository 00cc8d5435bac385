"""Inspections and repairs as JSON, CSV and HTML, and the counts, ranking and words that
the terminal and the panels share with them. No FreeCAD and no Qt.
"""

from .results import InspectedShape
from .writing import write_report

__all__ = ["InspectedShape", "write_report"]
