"""Length, area, volume, centre and inertia (`BRepGProp`),
by adaptive Gauss quadrature on the exact geometry."""
