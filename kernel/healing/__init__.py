"""Repair: the least invasive step that works for each edge, verified before it is kept."""

from .outcome import Change, EdgeRepair, Repair, Step, Withdrawal
from .repairing import repair
from .topology.fixers import TIDYING

__all__ = ["TIDYING", "Change", "EdgeRepair", "Repair", "Step", "Withdrawal", "repair"]
