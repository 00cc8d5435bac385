"""The task panel that finds the modelling step at which an error appears or a tolerance jumps.
`form` needs only Qt; `panel` joins it to FreeCAD.
"""
