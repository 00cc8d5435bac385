"""Repair: the least invasive step that works for each edge, verified before it is kept."""

from .outcome import EdgeRepair, Repair, Step, Withdrawal
from .repairing import repair

__all__ = ["EdgeRepair", "Repair", "Step", "Withdrawal", "repair"]
