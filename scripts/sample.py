"""Builds a part with one bad edge, and writes it: python -m scripts.sample FILE."""

from __future__ import annotations

import sys

import numpy as np

import kernel

TOLERANCE = 1e-3
BUMP_HEIGHT = 4e-3
BUMP_PARAMETER = 5.28
"""Halfway between two of the 23 points at which FreeCAD's `isValid()` looks, and facing front."""
BUMP_WIDTH = 0.06


def sample() -> kernel.Solid:
    """A tapered plug. On its side, the pcurve of the top rim has a narrow bump."""
    plug = kernel.make_cone(20, 14, 18)
    rim, side = plug.edges[0], plug.faces[0]
    t = np.linspace(*rim.range, 400)
    uv = rim.pcurve(side).value(t)
    uv[:, 1] += BUMP_HEIGHT * np.exp(-(((t - BUMP_PARAMETER) / BUMP_WIDTH) ** 2))
    kernel.builder.update_pcurve(rim, side, kernel.interpolate(uv, t), tolerance=TOLERANCE)
    kernel.builder.raise_tolerance(rim.start, TOLERANCE)
    return plug


if __name__ == "__main__":
    kernel.write(sample(), sys.argv[1])
