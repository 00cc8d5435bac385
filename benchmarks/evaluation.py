"""Evaluating and projecting on a spline curve and surface, beside FreeCAD's own Python calls.

Both run in one child process, FreeCAD's, as they would in a macro. The kernel starts each time
from a new curve or surface, so nothing that it prepares is left out of its time. FreeCAD's points
are made into vectors beforehand, and its results are not made into arrays.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

import kernel
from benchmarks.launching import inside_freecad
from benchmarks.timing import median_seconds, table

EVALUATIONS = 100_000
PROJECTIONS = 10_000

OFF_THE_SPLINE = 2.0
"""The spread, in millimetres, of the points to project. The splines are about 100 mm across."""


def _curve() -> kernel.BSplineCurve:
    """A cubic of 40 poles that winds twice."""
    angle = np.linspace(0, 4 * np.pi, 40)
    radius = 40 + 10 * np.sin(2.5 * angle)
    poles = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 6 * angle])
    return kernel.BSplineCurve(poles, np.linspace(0, 1, 38), [4, *[1] * 36, 4], 3)


def _surface() -> kernel.BSplineSurface:
    """A wavy bicubic of 12 by 12 poles."""
    x, y = np.meshgrid(*[np.linspace(0, 100, 12)] * 2, indexing="ij")
    poles = np.stack([x, y, 12 * np.sin(x / 15) * np.cos(y / 20)], axis=-1)
    knots, multiplicities = np.linspace(0, 1, 10), [4, *[1] * 8, 4]
    return kernel.BSplineSurface(poles, [knots] * 2, [multiplicities] * 2, (3, 3))


def _compare(name: str, make: Callable[[], Any], theirs: Any, variables: int) -> list[list[Any]]:
    from FreeCAD import Vector

    rng = np.random.default_rng(0)
    at = rng.random((variables, EVALUATIONS))
    listed = at.tolist()
    ours = make().value(*at)
    points = ours[:PROJECTIONS] + rng.normal(size=(PROJECTIONS, 3)) * OFF_THE_SPLINE
    vectors = [Vector(*point) for point in points.tolist()]

    def project() -> list[Any]:
        return list(map(theirs.parameter, vectors))

    # FreeCAD's parameters may lie a little outside the domain.
    feet = make().value(*np.reshape(project(), (PROJECTIONS, variables)).T.clip(0, 1))
    excess = kernel.project_points(points, make()).distances - np.linalg.norm(feet - points, axis=1)
    difference = np.abs(ours - [tuple(point) for point in map(theirs.value, *listed)]).max()
    jobs = [
        (
            f"{EVALUATIONS:,} evaluations",
            median_seconds(lambda: make().value(*at), 9),
            median_seconds(lambda: list(map(theirs.value, *listed)), 9),
            f"points differ by {difference:.1e} mm",
        ),
        (
            f"{PROJECTIONS:,} projections",
            median_seconds(lambda: kernel.project_points(points, make()), 9),
            median_seconds(project, 3),
            f"at most {max(excess.max(), 0):.1e} mm further; {(excess < -1e-7).sum()} nearer",
        ),
    ]
    return [
        [f"{job} on a {name}", 1e3 * own, round(1e3 * other), other / own, check]
        for job, own, other, check in jobs
    ]


def _compare_both() -> None:
    import FreeCAD

    import edgebench

    edge = edgebench.to_freecad(kernel.make_edge(_curve()))
    face = edgebench.to_freecad(kernel.make_face([], _surface()))
    rows = _compare("curve", _curve, edge.Curve, 1) + _compare("surface", _surface, face.Surface, 2)
    version = ".".join(FreeCAD.Version()[:2])
    table(["Job", "Kernel, ms", f"FreeCAD {version}, ms", "Times as fast", "The kernel's"], rows)


def main() -> None:
    inside_freecad(__file__)


if __name__ == "__main__":
    _compare_both()
