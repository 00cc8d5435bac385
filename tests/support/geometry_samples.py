"""Seeded random geometry of every kind."""

import numpy as np

import kernel as k

CURVE_KINDS = [
    "line", "circle", "ellipse", "parabola", "hyperbola", "bezier", "rational bezier", "bspline",
    "rational bspline", "periodic bspline", "unclamped bspline", "degree 25", "trimmed", "offset",
]  # fmt: skip
SURFACE_KINDS = [
    "plane", "cylinder", "cone", "sphere", "torus", "extrusion", "revolution", "bezier",
    "bspline", "rational bspline", "periodic bspline", "degree 25", "trimmed", "offset",
    "offset cone", "offset sphere", "offset revolution",
]  # fmt: skip


def random_frame(rng, dimension=3):
    normal = rng.normal(size=3) if dimension == 3 else None
    origin, x_axis = rng.normal(size=(2, dimension))
    return k.Frame(5 * origin, normal, x_axis, rng.random() < 0.5)


def random_knots(rng, degree, style="clamped", smoothness=0):
    """(knots, multiplicities, pole count)."""
    count = int(rng.integers(3, 7))
    knots = np.cumsum(rng.uniform(0.2, 1.5, count)) - 2
    multiplicities = rng.integers(1, max(1, degree - smoothness) + 1, count)
    if style == "periodic":
        multiplicities[-1] = multiplicities[0]
        if multiplicities[1:].sum() <= degree:  # OCCT misreads its knots with so few poles
            return random_knots(rng, degree, style, smoothness)
        return knots, multiplicities, int(multiplicities[1:].sum())
    if style == "unclamped":
        knots = np.cumsum(rng.uniform(0.2, 1.5, 2 * degree + count))
        multiplicities = np.ones(len(knots), dtype=int)
    else:
        multiplicities[[0, -1]] = degree + 1
    return knots, multiplicities, int(multiplicities.sum()) - degree - 1


def random_curve(rng, kind, dimension=3):
    frame, small = random_frame(rng, dimension), rng.uniform(0.5, 3)
    if kind == "line":
        return k.Line(frame.origin, frame.x_axis)
    if kind in ("circle", "parabola"):
        return (k.Circle if kind == "circle" else k.Parabola)(frame, small)
    if kind in ("ellipse", "hyperbola"):
        return (k.Ellipse if kind == "ellipse" else k.Hyperbola)(frame, small + 2, small)
    if kind == "trimmed":
        basis = random_curve(rng, rng.choice(["line", "circle", "bspline"]), dimension)
        first, last = finite(basis.domain)
        return k.TrimmedCurve(basis, 0.8 * first + 0.2 * last, 0.3 * first + 0.7 * last)
    if kind == "offset":
        basis = random_curve(rng, rng.choice(["ellipse", "bezier"]), dimension)
        return k.OffsetCurve(basis, 0.3, rng.normal(size=3) if dimension == 3 else None)
    degree = 25 if kind == "degree 25" else int(rng.integers(2, 7))
    style = next((word for word in ("periodic", "unclamped") if word in kind), "clamped")
    knots, multiplicities, count = random_knots(rng, degree, style)
    count = degree + 1 if "bezier" in kind else count
    poles = 3 * rng.normal(size=(count, dimension))
    weights = rng.uniform(0.5, 2, count) if "rational" in kind or style == "periodic" else None
    if "bezier" in kind:
        return k.BezierCurve(poles, weights)
    return k.BSplineCurve(poles, knots, multiplicities, degree, weights, style == "periodic")


def random_surface(rng, kind):
    frame, small = random_frame(rng), rng.uniform(0.5, 3)
    if kind == "plane":
        return k.Plane(frame)
    if kind in ("cylinder", "sphere"):
        return (k.Cylinder if kind == "cylinder" else k.Sphere)(frame, small)
    if kind == "cone":
        return k.Cone(frame, small + 3, rng.choice([-1, 1]) * rng.uniform(0.1, 1.2))
    if kind == "torus":
        return k.Torus(frame, small + 2, small)
    if kind == "extrusion":
        return k.ExtrusionSurface(random_curve(rng, "rational bspline"), frame.normal)
    if kind == "revolution":
        return k.RevolutionSurface(random_curve(rng, "bezier"), frame.origin, frame.normal)
    if kind == "trimmed":
        return k.TrimmedSurface(random_surface(rng, "torus"), (0.5, 4), (1, 2))
    if kind.startswith("offset"):
        return k.OffsetSurface(random_surface(rng, kind[7:] or "bezier"), 0.2)
    degrees = (25, 25) if kind == "degree 25" else rng.integers(1, 6, 2).tolist()
    if kind == "bezier":
        return k.BezierSurface(wavy_net(rng, degrees[0] + 1, degrees[1] + 1))
    periodic = (True, rng.random() < 0.5) if "periodic" in kind else (False, False)
    knots, multiplicities, counts = zip(
        *(
            random_knots(rng, degree, "periodic" if closed else "clamped")
            for degree, closed in zip(degrees, periodic, strict=True)
        ),
        strict=True,
    )
    weights = rng.uniform(0.5, 2, counts) if "rational" in kind else None
    poles = wavy_net(rng, *counts)
    return k.BSplineSurface(poles, knots, multiplicities, degrees, weights, periodic)


def wavy_net(rng, rows, columns):
    grid = np.mgrid[0 : 10 : rows * 1j, 0 : 10 : columns * 1j, 0:1][..., 0].transpose(1, 2, 0)
    return grid + rng.normal(size=(rows, columns, 3)) * (0.2, 0.2, 1.0)


def finite(domain):
    """The domain, with unbounded ends brought in."""
    return tuple(end if abs(end) < 1e99 else float(np.sign(end)) * 2.5 for end in domain)
