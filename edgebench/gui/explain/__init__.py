"""The task panel that says why an operation fails, marks it in the 3D view, and applies remedies.
`form` needs only Qt, and knows no kind of operation; `panel` joins it to FreeCAD.
"""
