"""The numbers that the panels draw: polylines, tolerance tubes, and
the details of a chosen edge. They need neither FreeCAD nor Qt.
"""
