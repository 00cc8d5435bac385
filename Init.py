"""FreeCAD runs this at start-up, once it has put this folder on sys.path."""

from edgebench.startup import start

start()
