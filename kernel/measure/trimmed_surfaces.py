"""The faces of a shape as placed surfaces, each trimmed to the rectangle that holds the face."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..errors import TopologyError
from ..geometry import Surface, TrimmedSurface
from ..topology import Face
from ..topology.uv.classifier import Regions
from ..topology.uv.outlines import Outlines
from .instances import distinct_records


class TrimmedSurfaces:
    def __init__(self, faces: Sequence[Face]) -> None:
        self.surfaces: list[Surface] = []
        if not faces:
            return
        if not all(face.record.surface for face in faces):
            raise TopologyError("a face is only a mesh: it has no surface")
        records, self._record = distinct_records(faces)
        outlines = Outlines(records)
        if outlines.lacks_pcurve.any():
            raise TopologyError("a face has no known boundary: an edge has no pcurve on it")
        self._regions = Regions(outlines)
        low, high = self._regions.bounds
        # A face of no area still needs a range, though its edges hold all its points.
        ranges = np.transpose([low, np.maximum(high, np.nextafter(low, np.inf))]).tolist()
        self.surfaces = [
            face.as_surface()
            if outlines.unbounded[number]
            else TrimmedSurface(face.surface, *ranges[number], extend=True)  # type: ignore[arg-type, misc]
            for face, number in zip(faces, self._record.tolist(), strict=True)
        ]

    def contains(self, faces: Indices, uv: Floats) -> Mask:
        """Whether each (u, v), of shape (2, N), lies within the wires of its face."""
        return self._regions.contains(self._record[faces], uv)
