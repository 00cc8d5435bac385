"""The task panel that makes the selected edges again, and tells which could be.
The work itself is in `host.rebuilding`.
"""

from .panel import open_rebuild

__all__ = ["open_rebuild"]
