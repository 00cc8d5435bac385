"""STEP and IGES, which FreeCAD translates: their `text`, the `products` of a STEP assembly,
and `reading` them with the files that they refer to.
"""
