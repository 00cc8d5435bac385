"""The numbers that the panels draw: polylines, tolerance tubes, a face's wires in UV, and
the details of a chosen edge. They need neither FreeCAD nor Qt.
"""
