"""The pcurve of a 3D curve on a surface: exact where a formula exists,
and otherwise fitted to projected points."""
