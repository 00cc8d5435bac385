"""What the derivatives of a curve or surface give: tangents, curvature, continuity and arc length,
and points spread along a curve by length or by deflection."""
