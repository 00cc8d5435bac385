"""Runs inside FreeCAD, to say which one the benchmarks use."""

import FreeCAD
import numpy
import Part

release = ".".join(FreeCAD.Version()[:3])
print(f"FreeCAD {release}, with OCCT {Part.OCC_VERSION} and numpy {numpy.__version__}.\n")
