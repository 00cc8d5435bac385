"""Surfaces, as in OCCT's Geom: elementary, swept and spline surfaces,
and those made from another surface."""
