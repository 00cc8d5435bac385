"""The task panel that previews a repair, and adds or changes its object.
The object itself is in `host.repairing`.
"""

from .panel import edit_repair, open_repair

__all__ = ["edit_repair", "open_repair"]
