"""The inspector: its Problems and Edges pages, what it draws in the 3D view, and its export.
`form` and its parts need only Qt; `panel` joins them to FreeCAD.
"""
