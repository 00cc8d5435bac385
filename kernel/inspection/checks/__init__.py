"""The checks, by subject. Each stands beside its rule and its sentence.

Those in `WHOLE_SHAPE` look at all of a shape at once. The others are called edge by edge.
"""

from collections.abc import Callable, Iterable

from ..findings import Finding
from ..readings import Readings
from ..survey import Survey
from ..thresholds import Thresholds
from .borders import check_borders
from .continuity import check_continuity
from .details import check_details
from .edge import check_on_faces, check_size
from .locations import check_locations
from .meshes import check_meshes
from .objects import check_object
from .open_ends import check_open_ends
from .ranges import check_record
from .solid import check_solids
from .vertex import check_points, check_vertex_tolerances, check_vertices

Check = Callable[[Survey, Readings, Thresholds], Iterable[Finding]]

WHOLE_SHAPE: tuple[Check, ...] = (
    check_borders,
    check_solids,
    check_points,
    check_vertex_tolerances,
    check_locations,
    check_meshes,
    check_details,
    check_continuity,
    check_open_ends,
)

__all__ = [
    "WHOLE_SHAPE",
    "check_object",
    "check_on_faces",
    "check_record",
    "check_size",
    "check_vertices",
]
