"""Points projected on curves and surfaces, and the extrema of distance between any two of them.
Bounding volumes rule out most cells, and Newton's method searches the rest."""
