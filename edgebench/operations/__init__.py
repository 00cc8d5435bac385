"""FreeCAD's operations as data: tried in a worker, judged, and explained with causes and remedies.

The worker imports this package on its way to `jobs`, so nothing is imported here.
"""
