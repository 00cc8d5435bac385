"""The task panels that preview a repair or a seam move, and add or change its object.
The objects themselves are in `host.repairing`.
"""

from .panel import edit_repair, open_repair
from .seam_panel import edit_seam_move, open_seam_move

__all__ = ["edit_repair", "edit_seam_move", "open_repair", "open_seam_move"]
