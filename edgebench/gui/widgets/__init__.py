"""What the panels are made of. It needs Qt alone, so it is also tested outside FreeCAD."""
