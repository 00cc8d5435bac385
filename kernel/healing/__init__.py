"""Repair (`ShapeFix`): `edges` changes curves and tolerances, `topology` wires, faces and shells.
Each result is inspected before it is kept."""

from .outcome import Change, EdgeRepair, Repair, Step, Withdrawal
from .repairing import TARGET, repair
from .topology.fixers import TIDYING
from .topology.seams.moving import SeamMove, move_seam, seam_places, seam_preview
from .topology.seams.places import SeamPlace

__all__ = [
    "TIDYING",
    "Change",
    "EdgeRepair",
    "Repair",
    "SeamMove",
    "SeamPlace",
    "Step",
    "Withdrawal",
    "move_seam",
    "repair",
    "seam_places",
    "seam_preview",
]
