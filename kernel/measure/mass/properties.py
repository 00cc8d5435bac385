"""The global properties of points, edges, faces and solids (`BRepGProp`).

Each record is integrated once, in its own frame, however many placed copies the shape has.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, Mask, as_finite
from ...bulk import collector_paused
from ...errors import GeometryError, TopologyError
from ...precision import is_infinite
from ...topology import Face, Shape, ShapeMap, ShapeType
from ...topology.kinds import INTERNAL, REVERSED
from ...topology.records import Record
from ...topology.shape import record_name, require_shape
from ...topology.uv.outlines import Outlines
from ..bounds.point_clouds import as_cloud
from ..instances import distinct_records, matrices_of, moved_points, surface_location
from .edge_moments import edge_moments
from .face_moments import mesh_moments, surface_moments
from .global_properties import GlobalProperties
from .quadrature import moments_of

LEAK = 1e-3
"""Faces outside any solid enclose a volume if their openings are below this share of their area."""

_DEGREES = np.add.outer([1, 1, 1, 0], [1, 1, 1, 0])
"""Of each moment, as a polynomial."""


def point_properties(points: ArrayLike | Shape, masses: ArrayLike = 1.0) -> GlobalProperties:
    """Of points of shape (n, 3), or of a shape's vertices; with one mass each, or one for all."""
    if isinstance(points, Shape):
        points = np.reshape([vertex.point for vertex in points.vertices], (-1, 3))
    array, weights = as_cloud(points), as_finite(masses, "masses")
    if weights.shape not in ((), (len(array),)):
        raise GeometryError(f"{len(array)} points cannot have masses of shape {weights.shape}")
    origin = array.mean(axis=0) if len(array) else np.zeros(3)
    weights = np.broadcast_to(weights, len(array))[None, :, None]
    return GlobalProperties(origin, moments_of((array - origin).T[..., None], weights)[0, ..., 0])


def linear_properties(shape: Shape, each_use: bool = False) -> GlobalProperties:
    """Of the shape's edges: the mass is their length.

    A shared edge counts once, or with `each_use` once for each use, as by default in OCCT.
    """
    with collector_paused():
        edges = _parts(shape, ShapeType.EDGE, each_use)
        records, numbers = distinct_records(edges)
        origins, moments = edge_moments(records)
        for record in records:
            found = record.find_reference()
            if found and (is_infinite(found.first) or is_infinite(found.last)):
                raise TopologyError(
                    f"{record_name(shape, record)} is infinite, so it has no length"
                )
        _require_numbers(shape, records, moments)
        matrices = matrices_of([edge.location for edge in edges])
        return _total(_placed(origins[numbers], moments[numbers], matrices), 1)


def surface_properties(shape: Shape, each_use: bool = False) -> GlobalProperties:
    """Of the shape's faces: the mass is their area. `each_use` is as for `linear_properties`."""
    with collector_paused():
        return _total(_placed_faces(shape, _parts(shape, ShapeType.FACE, each_use), False), 2)


def face_properties(shape: Shape) -> list[GlobalProperties]:
    """The `surface_properties` of each of `shape.faces`, integrated together.

    >>> from kernel import make_box
    >>> sorted(round(face.mass, 9) for face in face_properties(make_box(1, 2, 3)))
    [2.0, 2.0, 3.0, 3.0, 6.0, 6.0]
    """
    with collector_paused():
        origins, moments, scales = _placed_faces(shape, _parts(shape, ShapeType.FACE, False), False)
        return list(map(GlobalProperties, origins, moments[:, 0] * scales[:, None, None] ** 2))


def volume_properties(shape: Shape) -> GlobalProperties:
    """Of the shape's solids: the mass is their volume, and negative for one that is inside out.

    Faces outside any solid count where they close up, shell by shell or all together.
    """
    with collector_paused():
        require_shape(shape)
        solids = shape.solids
        shells = ShapeMap(shape.explore(ShapeType.SHELL, ShapeType.SOLID)).shapes
        loose = list(ShapeMap(shape.explore(ShapeType.FACE, ShapeType.SHELL)))
        bodies = [list(body.explore(ShapeType.FACE)) for body in (*solids, *shells)] + [loose]
        bodies = [[face for face in body if face.orientation < INTERNAL] for body in bodies]
        faces = [face for body in bodies for face in body]
        if not faces:
            return GlobalProperties(np.zeros(3), np.zeros((4, 4)))
        body = np.repeat(np.arange(len(bodies)), [len(body) for body in bodies])
        placed = _placed_faces(shape, faces, True)
        placed.moments[[face.orientation is REVERSED for face in faces]] *= -1
        counted = body < len(solids)
        if not counted.all():
            counted |= _closes(placed, body)
            body[~counted] = len(bodies)
            counted |= _closes(placed, body)
        return _enclosed(_Placed(*(array[counted] for array in placed)), body[counted])


class _Placed(NamedTuple):
    """Moments about origins, along the world's axes."""

    origins: Floats
    moments: Floats
    scales: Floats
    """What the locations multiply lengths by. The densities do not hold it yet."""


def _parts(shape: Shape, kind: ShapeType, each_use: bool) -> Sequence[Any]:
    require_shape(shape)
    return list(shape.explore(kind)) if each_use else shape.map(kind).shapes


def _require_numbers(shape: Shape, records: Sequence[Record], moments: Floats) -> None:
    broken = np.flatnonzero(~np.isfinite(moments).all(axis=(1, 2, 3)))
    if len(broken):
        name = record_name(shape, records[broken[0]])
        raise GeometryError(f"the geometry of {name} gives no finite numbers to integrate")


def _placed_faces(shape: Shape, faces: Sequence[Face], flux: bool) -> _Placed:
    records, numbers = distinct_records(faces)
    exact = np.array([record.surface is not None for record in records], dtype=bool)
    outlines = Outlines([record for record in records if record.surface])
    for faulty, reason in (
        (outlines.unbounded, "is infinite, so it has no area"),
        (outlines.lacks_pcurve, "has no known boundary: an edge has no pcurve on it"),
    ):
        if faulty.any():
            name = record_name(shape, outlines.faces[int(faulty.argmax())])
            raise TopologyError(f"{name} {reason}")
    for record in records:
        if not record.surface and not record.triangulation:
            raise TopologyError(f"{record_name(shape, record)} has neither a surface nor a mesh")
    origins, moments = np.empty((len(records), 3)), np.empty((len(records), 4 if flux else 1, 4, 4))
    origins[exact], moments[exact] = surface_moments(outlines, flux)
    meshes = [record.triangulation.data for record in records if not record.surface]
    origins[~exact], moments[~exact] = mesh_moments(meshes, flux)
    _require_numbers(shape, records, moments)
    if flux:  # A face's normal is that of its surface as the record places it.
        moments[exact & np.array([r.location.transform.mirrors for r in records])] *= -1
    matrices = matrices_of([surface_location(face) for face in faces])
    return _placed(origins[numbers], moments[numbers], matrices)


def _placed(origins: Floats, moments: Floats, matrices: Floats) -> _Placed:
    linear = matrices[:, :, :3]
    scales = np.linalg.norm(linear[:, 0], axis=1)
    moved = np.flatnonzero((linear != np.eye(3)).any(axis=(1, 2)))
    turns = np.zeros((len(moved), 4, 4))
    turns[:, :3, :3], turns[:, 3, 3] = linear[moved], 1.0
    turned = turns[:, None] @ moments[moved] @ turns[:, None].swapaxes(2, 3)
    if moments.shape[1] == 4:  # The normal turns, and its product with the point scales.
        turns[:, :3] /= scales[moved, None, None]
        turns[:, 3, 3] = scales[moved]
        turned = (turns @ turned.reshape(-1, 4, 16)).reshape(turned.shape)
    moments[moved] = turned
    return _Placed(moved_points(matrices, origins), moments, scales)


def _shifted(moments: Floats, offsets: Floats) -> Floats:
    """Moments of shape (M, 4, 4), about points that lie `offsets` before their origins."""
    shifts = np.tile(np.eye(4), (len(offsets), 1, 1))
    shifts[:, :3, 3] = offsets
    return shifts @ moments @ shifts.swapaxes(1, 2)


def _sum(origins: Floats, moments: Floats) -> GlobalProperties:
    sizes = np.abs(moments[:, 3, 3])
    origin = sizes @ origins / sizes.sum() if sizes.any() else np.zeros(3)
    return GlobalProperties(origin, _shifted(moments, origins - origin).sum(axis=0))


def _total(placed: _Placed, dimension: int) -> GlobalProperties:
    return _sum(placed.origins, placed.moments[:, 0] * placed.scales[:, None, None] ** dimension)


def _apexes(origins: Floats, body: Indices) -> Floats:
    """For each face, a point amid the faces of its body."""
    sums = np.array([np.bincount(body, coordinates) for coordinates in origins.T]).T
    return sums[body] / np.bincount(body)[body, None]


def _enclosed(placed: _Placed, body: Indices) -> GlobalProperties:
    """The sum of the cones from each body's apex to its faces, by the divergence theorem."""
    origins, moments, scales = placed
    apexes = _apexes(origins, body)
    offsets = origins - apexes
    heights = moments[:, 3] + np.einsum("md,mdij->mij", offsets, moments[:, :3])
    return _sum(apexes, _shifted(heights, offsets) * scales[:, None, None] ** 2 / (3 + _DEGREES))


def _closes(placed: _Placed, body: Indices) -> Mask:
    """For each face, whether its body is closed.

    Over a closed surface the normal n adds up to zero, and n times the point to the volume times
    the unit matrix. A cup fails the first test, and a tube the second.
    """
    origins, moments, scales = placed
    normals = moments[:, :3, 3] * scales[:, None, None] ** 2
    offsets = origins - _apexes(origins, body)
    normals[..., :3] += normals[..., 3:] * offsets[:, None]
    sums, sizes = np.zeros((2, body.max() + 1, 3, 4))
    np.add.at(sums, body, normals)
    np.add.at(sizes, body, np.abs(normals))
    volumes = np.trace(sums, axis1=1, axis2=2) / 3
    sums[..., :3] -= volumes[:, None, None] * np.eye(3)
    areas = sizes[..., 3].sum(axis=1) + np.abs(volumes) ** (2 / 3)
    cupped = np.abs(sums[..., 3]).max(axis=1) > LEAK * areas
    return ~(cupped | (np.abs(sums[..., :3]).max(axis=(1, 2)) >= 10 * LEAK * np.abs(volumes)))[body]
