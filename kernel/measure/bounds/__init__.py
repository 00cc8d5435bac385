"""Bounding boxes of shapes and points (`BRepBndLib`), along the world's axes or their own,
from the support points of the exact geometry."""
