"""What is in the way of a fillet or chamfer, from geometry alone: the room beside an edge, and the
places where OCCT's `ChFi3d` builders are known to give up. Nothing here makes a blend."""

from .causes import BlendCause
from .explaining import blend_causes, edge_rooms, tangent_chain, tangent_chains

__all__ = ["BlendCause", "blend_causes", "edge_rooms", "tangent_chain", "tangent_chains"]
