"""Checks beyond BRepCheck, as in `ShapeAnalysis` and `BOPAlgo_ArgumentAnalyzer`:
small details, C0 splines, open ends, scaled locations, and FreeCAD's own marks."""
