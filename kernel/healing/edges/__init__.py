"""Repairs that keep topology (`ShapeFix_Edge`, `BRepLib::SameParameter`):
missing or refitted curves and pcurves, and tolerances raised or lowered."""
