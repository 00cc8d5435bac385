"""An installed FreeCAD as a child process: `finding` it, `starting` it, and giving it jobs.
The one `worker` reads STEP and IGES, and tries operations.
"""

from .finding import SETTING, find_freecad, require_freecad

__all__ = ["SETTING", "find_freecad", "require_freecad"]
