"""The checks, by subject. Each stands beside its rule and its sentence.

A check looks at all of a shape at once. It yields findings singly, or many as columns.
"""

from collections.abc import Callable, Iterable

from ..findings import Found
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..thresholds import Thresholds
from .analysis.continuity import check_continuity
from .analysis.locations import check_locations
from .analysis.objects import check_object
from .analysis.open_ends import check_open_ends
from .analysis.small_details import check_details
from .borders import check_borders
from .edge import check_on_faces, check_size
from .edge_meshes import check_meshes, parse_meshes
from .edge_ranges import check_ranges
from .solid import check_solids
from .vertex import check_vertex_tolerances, check_vertices

Check = Callable[[IndexedModel, Measurements, Thresholds], Iterable[Found]]

CHECKS: tuple[Check, ...] = (
    check_borders,
    check_solids,
    check_vertices,
    check_vertex_tolerances,
    check_locations,
    check_meshes,
    check_details,
    check_continuity,
    check_open_ends,
    check_ranges,
    check_on_faces,
    check_size,
)

__all__ = ["CHECKS", "check_object", "parse_meshes"]
