"""FreeCAD documents (FCStd), read without FreeCAD: the zip archive, its XML, and the shapes
of its objects at their places.
"""
