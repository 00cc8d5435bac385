"""FreeCAD runs this when its window opens. Nothing heavy is imported until a command is used."""

from edgebench.startup import start_gui

start_gui()
