"""Inspection reports made ready to show: one list of edges, its colourings, and verdicts in words.
The inspector, Trace and Repair share them. They need no FreeCAD.
"""
