"""2D and 3D curves, as in OCCT's Geom and Geom2d: lines, conics, splines,
and curves made from another curve or from a pcurve."""
