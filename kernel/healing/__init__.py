"""Repair (`ShapeFix`): `edges` changes curves and tolerances, `topology` wires, faces and shells.
Each result is inspected before it is kept."""

from .outcome import Change, EdgeRepair, Repair, Step, Withdrawal
from .repairing import TARGET, repair
from .topology.fixers import TIDYING

__all__ = ["TIDYING", "Change", "EdgeRepair", "Repair", "Step", "Withdrawal", "repair"]
