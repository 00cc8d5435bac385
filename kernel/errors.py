"""The kernel's one family of exceptions.

Impossible input raises one of these. A defect in a model never raises: it is a finding.
"""

__all__ = ["GeometryError", "KernelError", "LimitError", "LockedShapeError", "TopologyError"]


class KernelError(Exception):
    """Base of every error that the kernel raises on purpose."""


class GeometryError(KernelError):
    """The numbers given describe no curve, surface or transform."""


class TopologyError(KernelError):
    """The shapes given do not fit together, or lack what was asked of them."""


class LockedShapeError(TopologyError):
    """A locked shape was asked to change."""


class LimitError(KernelError):
    """The input asks for more work or memory than a stated limit allows."""
