"""The tables of a BREP file (`BRepTools_ShapeSet`, `BinTools_ShapeSet`):
locations, curves, surfaces, meshes and shapes."""
