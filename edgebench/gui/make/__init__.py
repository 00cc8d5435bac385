"""The task dialog that makes an edge, or changes one: its fields, clicks and preview.
What the fields mean is in `host.edge_input`.
"""

from .panel import open_make_edge

__all__ = ["open_make_edge"]
