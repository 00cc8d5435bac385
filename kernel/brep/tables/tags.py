"""The numbers that open the representations of an edge, and those of a vertex."""

CURVE, PCURVE, SEAM, REGULARITY, POLYGON, MESH_POLYGON, MESH_SEAM = range(1, 8)
ON_CURVE, ON_PCURVE, ON_SURFACE = range(1, 4)
