"""Files as people save them: BREP, FreeCAD documents, STEP, IGES, and folders of them.
They are read within limits, and inspected one by one or in processes.
"""

from ..reports.results import FileResult
from .inspecting import inspect_files
from .limits import FileLimits
from .reading import read_shapes

__all__ = ["FileLimits", "FileResult", "inspect_files", "read_shapes"]
