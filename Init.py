"""FreeCAD runs this at start-up. It has put this folder on sys.path, which is all macros need."""
