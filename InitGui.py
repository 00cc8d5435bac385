"""FreeCAD runs this when its window opens. Nothing heavy is imported until a command is used."""

from edgebench.gui.workbench import install

install()
