"""B-spline curves and surfaces through or near points: interpolation, least squares and smoothing,
and the adaptive fit that follows a function to a tolerance."""
