"""A shape that no object has, such as a remedy's result, as arrays for drawing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kernel.arrays import Floats, Indices

from ...files.freecad.worker import Worker


class Figure:
    """Faces and edges go by their names, such as "Face3". Making one is safe in any thread."""

    def __init__(self, worker: Worker, brep: bytes, before: Sequence[bytes] = ()) -> None:
        drawn = worker.value("figures:figure", {"brep": brep, "before": list(before)})
        self._meshes = {
            f"Face{n + 1}": (_points(points), np.array(triangles, dtype=np.intp).reshape(-1, 3))
            for n, (points, triangles) in enumerate(drawn["faces"])
        }
        self.lines = {f"Edge{n + 1}": _points(line) for n, line in enumerate(drawn["edges"])}
        self.faces = list(self._meshes)
        self.new_faces = [self.faces[number] for number in drawn["new"]]
        """Those that lie on no face of the shapes `before`."""

    def mesh(self, faces: Iterable[str]) -> tuple[Floats, Indices]:
        """The points of these faces, and for each triangle three positions among them."""
        points, triangles, count = [np.empty((0, 3))], [np.empty((0, 3), dtype=np.intp)], 0
        for own, corners in (self._meshes[name] for name in faces):
            points.append(own)
            triangles.append(corners + count)
            count += len(own)
        return np.concatenate(points), np.concatenate(triangles)

    def points(self, names: Iterable[str]) -> Floats:
        """Of those that name a face or an edge."""
        found = [self.lines.get(n, self._meshes.get(n, [_points([])])[0]) for n in names]
        return np.concatenate([_points([]), *found])

    def middle(self, name: str) -> Floats | None:
        """A point halfway along an edge, or on a face near its centre."""
        if len(line := self.lines.get(name, ())):
            middle: Floats = (line[len(line) // 2] + line[(len(line) - 1) // 2]) / 2
            return middle
        if name not in self._meshes or not len(self._meshes[name][1]):
            return None
        points, triangles = self._meshes[name]
        corners = points[triangles]
        spots = np.concatenate(
            [corners.mean(axis=1), *(corners + np.roll(corners, 1, 1)).swapaxes(0, 1) / 2]
        )
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        nearest: Floats = spots[np.linalg.norm(spots - centre, axis=1).argmin()]
        return nearest


def _points(rows: Any) -> Floats:
    return np.array(rows, dtype=float).reshape(-1, 3)
