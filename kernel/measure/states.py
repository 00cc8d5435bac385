"""Where points lie in respect of a wire, a face, a shell or a solid."""

from __future__ import annotations

from functools import lru_cache

from numpy.typing import ArrayLike

from ..errors import TopologyError
from ..geometry.vectors import as_vector
from ..precision import CONFUSION
from ..topology.records import fingerprint
from ..topology.shape import Shape, require_shape
from ..topology.shapes import Face, Vertex, Wire, as_tolerance
from .face_states import FaceClassifier, State
from .solid_states import SolidClassifier

Classifier = FaceClassifier | SolidClassifier


def point_state(point: ArrayLike | Vertex, face: Shape, tolerance: float = CONFUSION) -> State:
    """The state of a 3D point or a vertex in a face; or in a wire, a shell or solids.

    A point off the face's surface is OUT. A wire stands for the flat region that it encloses. The
    tolerance of the vertex, and of the face, edge or vertex that it meets, counts if larger.

    >>> from kernel import make_box
    >>> box = make_box(2, 2, 2)
    >>> [point_state((1, 1, 0), shape).name for shape in (box.wires[4], box.faces[4], box)]
    ['IN', 'IN', 'ON']
    """
    if isinstance(point, Vertex):
        return point_state(point.point, face, max(as_tolerance(tolerance), point.tolerance))
    return point_states([as_vector(point, "the point", 3)], face, tolerance)[0]


def point_states(points: ArrayLike, face: Shape, tolerance: float = CONFUSION) -> list[State]:
    """`point_state` for each of points of shape (n, 3)."""
    return classifier_of(face).states(points, tolerance)


def classifier_of(shape: Shape) -> Classifier:
    """The last few shapes stay prepared, until they are edited."""
    require_shape(shape)
    return _prepared(shape, fingerprint(shape.record))


@lru_cache(maxsize=4)
def _prepared(shape: Shape, _: object) -> Classifier:
    if isinstance(shape, Face | Wire):
        return FaceClassifier(shape)
    if shape.shells:
        return SolidClassifier(shape)
    raise TopologyError(
        f"expected a wire, a face, a shell or solids, not this {type(shape).__name__}: "
        "it has no inside"
    )
