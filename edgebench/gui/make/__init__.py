"""The task dialog that makes an edge, or changes one."""

from .panel import open_make_edge

__all__ = ["open_make_edge"]
