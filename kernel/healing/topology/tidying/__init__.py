"""Tidying on request: edges and faces that are split for no reason, tiny edges and sliver faces.
It does the work of OCCT's `ShapeUpgrade_UnifySameDomain`, `ShapeFix_Wireframe` and FixSmallFace."""
