"""The records of 2D and 3D curves (`GeomTools_CurveSet`, `GeomTools_Curve2dSet`)."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ...arrays import Floats
from ...geometry.curves.conics import Circle, Conic, Ellipse, Hyperbola, Line, Parabola
from ...geometry.curves.curve import Curve
from ...geometry.curves.derived import OffsetCurve, TrimmedCurve
from ...geometry.curves.splines import BezierCurve, BSplineCurve, require_positive
from ...geometry.evaluation.knots import LARGEST_DEGREE, KnotVector
from ...geometry.frame import Frame
from ...geometry.vectors import Vector, unit
from ..fields.streams import Damage, Sink, Source
from ..limits import refusal
from .offsets import offset_curve

_LINE, _BEZIER, _BSPLINE, _TRIMMED, _OFFSET = 1, 6, 7, 8, 9
_CONICS: dict[int, tuple[Any, int]] = {
    2: (Circle, 1),
    3: (Ellipse, 2),
    4: (Parabola, 1),
    5: (Hyperbola, 2),
}
"""The class, and how many sizes follow the frame."""
_ANY_FRAME = Frame()
_CONIC_KINDS = {conic.kind: kind for kind, (conic, _) in _CONICS.items()}


def read_curve(dimension: int, source: Source) -> Curve:
    kind = source.byte()
    if kind < _TRIMMED:
        return _read_basis(source, dimension, kind)
    real = source.real
    wrappers: list[tuple[int, float, object]] = []
    while kind in (_TRIMMED, _OFFSET):
        if kind == _TRIMMED:
            wrappers.append((kind, real(), real()))
        else:
            wrappers.append((kind, real(), (real(), real(), real()) if dimension == 3 else None))
        require_shallow(source, len(wrappers))
        kind = source.byte()
    curve = _read_basis(source, dimension, kind)
    for kind, *fields in wrappers[::-1]:
        curve = (TrimmedCurve if kind == _TRIMMED else offset_curve)(curve, *fields)  # type: ignore[arg-type]
    return curve


def require_shallow(source: Source, depth: int) -> None:
    if depth > source.limits.geometry_nesting:
        what = f"trims and offsets are nested {depth:,} deep or more"
        raise refusal(source.limits, "geometry_nesting", what)


def _read_basis(source: Source, dimension: int, kind: int) -> Curve:
    if kind == _LINE:
        if dimension == 2:
            return Line.of(*source.shared(4, _flat_line), 2)
        return Line.of(source.triple(), source.shared(3, _direction), 3)
    if kind == _BSPLINE:
        rational, periodic, degree = source.flag(), source.flag(), source.short()
        pole_count, knot_count = source.integer(), source.integer()
        poles, weights = read_poles(source, (pole_count,), dimension, rational)
        knots = source.knot_vector(knot_count, degree, periodic, pole_count)
        return BSplineCurve.of(poles, weights, knots)
    if kind in _CONICS:
        conic, sizes = _CONICS[kind]
        frame = read_frame(source, dimension, handed=dimension == 2)
        return conic.of(frame, source.shared(sizes, checked_sizes(conic)))
    if kind == _BEZIER:
        rational = source.flag()
        return BezierCurve(*read_poles(source, (bezier_poles(source),), dimension, rational))
    raise Damage(f"expected a kind of curve, 1 to 9, not {kind}")


def read_frame(source: Source, dimension: int, handed: bool) -> Frame:
    """The stored y axis tells only the handedness, and only if `handed`."""
    if dimension == 2:
        u, v = source.pair()
        return source.shared(4, _plane_axes).at((u, v, 0.0))
    origin = source.triple()
    return source.shared(9, _axes if handed else _right_handed_axes).at(origin)


@cache
def checked_sizes(kind: Any) -> Callable[..., tuple[float, ...]]:
    """A function that gives its arguments, if that kind of geometry takes them after a frame."""
    return lambda *sizes: kind(_ANY_FRAME, *sizes).sizes


def _direction(*direction: Any) -> Vector:
    return unit(direction, "a line's direction")


def _flat_line(u: float, v: float, x: float, y: float) -> tuple[Vector, Vector]:
    return (u, v, 0.0), unit((x, y, 0.0), "a line's direction")


def _plane_axes(x: float, y: float, p: float, q: float) -> Frame:
    return Frame.of((0.0, 0.0, 1.0), (x, y, 0.0), _is_right_handed(x * q - y * p), 2)


def _axes(*reals: float, handed: bool = True) -> Frame:
    a, b, c, x, y, z, p, q, r = reals
    turn = p * (b * z - c * y) + q * (c * x - a * z) + r * (a * y - b * x)
    return Frame.of((a, b, c), (x, y, z), _is_right_handed(turn) or not handed, 3)


_right_handed_axes = partial(_axes, handed=False)


def _is_right_handed(turn: float) -> bool:
    if turn - turn:
        raise Damage("the axes must be finite numbers")
    return turn >= 0


def bezier_poles(source: Source) -> int:
    """Read a degree, and give the count of poles."""
    degree = source.short()
    if not 1 <= degree <= LARGEST_DEGREE:
        raise Damage(f"the degree is {degree}; it must be 1 to {LARGEST_DEGREE}")
    return degree + 1


def read_poles(
    source: Source, counts: tuple[int, ...], dimension: int, rational: bool
) -> tuple[Floats, Floats | None]:
    width, total = dimension + rational, 1
    for count in counts:
        total *= source.require_room(count, "poles")
    size = source.require_room(total, "poles", 2 * width) * width
    rows = source.finite_reals(size, "poles and weights" if rational else "poles")
    rows = rows.reshape(*counts, width)
    return (rows[..., :-1], require_positive(rows[..., -1])) if rational else (rows, None)


def write_curve(sink: Sink, curve: Curve) -> None:
    """`curve` is of a kind that files hold; see `storable`."""
    size = curve.dimension
    while isinstance(curve, TrimmedCurve | OffsetCurve):
        if isinstance(curve, TrimmedCurve):
            sink.put("Bdd", _TRIMMED, *curve.domain)
        else:
            sink.put("Bd", _OFFSET, curve.distance)
            if curve.direction is not None:
                sink.rows("d", curve.direction)
        curve = curve.basis
    if isinstance(curve, Line):
        origin, direction = curve.vectors
        sink.put("B" + "dd" * size, _LINE, *origin[:size], *direction[:size])
    elif isinstance(curve, Conic):
        write_framed(sink, _CONIC_KINDS[curve.kind], curve.frame, curve.sizes)
    elif isinstance(curve, BezierCurve):
        sink.put("B?H", _BEZIER, curve.weights is not None, curve.degree)
        write_poles(sink, curve.poles, curve.weights)
    else:
        assert isinstance(curve, BSplineCurve)
        knots, rational = curve.knot_vector, curve.weights is not None
        counts = knots.degree, knots.pole_count, len(knots.values)
        sink.put("B??Hii", _BSPLINE, rational, knots.periodic, *counts)
        write_poles(sink, curve.poles, curve.weights)
        write_knots(sink, knots)


def write_framed(sink: Sink, kind: int, frame: Frame, sizes: tuple[float, ...]) -> None:
    origin, x, y, z = frame.vectors
    fields = (*origin, *z, *x, *y) if frame.dimension == 3 else (*origin[:2], *x[:2], *y[:2])
    sink.put("B" + "d" * (len(fields) + len(sizes)), kind, *fields, *sizes)


def write_poles(sink: Sink, poles: Floats, weights: Floats | None) -> None:
    sink.rows("d", poles if weights is None else np.concatenate([poles, weights[..., None]], -1))


def write_knots(sink: Sink, knots: KnotVector) -> None:
    for pair in zip(knots.values, knots.multiplicities, strict=True):
        sink.put("di", *pair)
