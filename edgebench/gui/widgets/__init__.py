"""The small parts that any panel is made of: tables, notices, symbols, colours and layouts.
They need only Qt, so they are also tested outside FreeCAD.
"""
