"""What runs in the worker's process, which is FreeCAD. Jobs take and give plain data.

A module here is named to `Worker.run`, and never imported by the rest of EdgeBench; but
`combining` also serves the Boolean feature.
"""
