"""The records of surfaces (`GeomTools_SurfaceSet`)."""

from __future__ import annotations

from typing import Any

from ...geometry.surfaces.derived import OffsetSurface, TrimmedSurface
from ...geometry.surfaces.elementary import Cone, Cylinder, ElementarySurface, Plane, Sphere, Torus
from ...geometry.surfaces.splines import BezierSurface, BSplineSurface
from ...geometry.surfaces.surface import Surface
from ...geometry.surfaces.swept import ExtrusionSurface, RevolutionSurface
from ..fields.streams import Damage, Sink, Source
from .curves import (
    bezier_poles,
    checked_sizes,
    read_curve,
    read_frame,
    read_poles,
    require_shallow,
    write_curve,
    write_framed,
    write_knots,
    write_poles,
)
from .offsets import offset_surface

_EXTRUSION, _REVOLUTION, _BEZIER, _BSPLINE, _TRIMMED, _OFFSET = range(6, 12)
_ELEMENTARY: dict[int, tuple[Any, int]] = {
    1: (Plane, 0),
    2: (Cylinder, 1),
    3: (Cone, 2),
    4: (Sphere, 1),
    5: (Torus, 2),
}
"""The class, and how many sizes follow the frame."""
_ELEMENTARY_KINDS = {surface.kind: kind for kind, (surface, _) in _ELEMENTARY.items()}


def read_surface(source: Source) -> Surface:
    real = source.real
    wrappers: list[tuple[Any, ...]] = []
    while (kind := source.byte()) in (_TRIMMED, _OFFSET):
        if kind == _TRIMMED:
            wrappers.append((TrimmedSurface, (real(), real()), (real(), real())))
        else:
            wrappers.append((offset_surface, real()))
        require_shallow(source, len(wrappers))
    surface = _read_basis(source, kind)
    for wrap, *fields in wrappers[::-1]:
        surface = wrap(surface, *fields)
    return surface


def _read_basis(source: Source, kind: int) -> Surface:
    real, flag, integer = source.real, source.flag, source.integer
    if kind in _ELEMENTARY:
        surface, sizes = _ELEMENTARY[kind]
        frame = read_frame(source, 3, handed=True)
        return surface.of(frame, source.shared(sizes, checked_sizes(surface)) if sizes else ())
    if kind == _BSPLINE:
        rational, periodic = flag() | flag(), (flag(), flag())
        degrees, pole_counts = (source.short(), source.short()), (integer(), integer())
        knot_counts = integer(), integer()
        poles, weights = read_poles(source, pole_counts, 3, rational)
        knots = map(source.knot_vector, knot_counts, degrees, periodic, pole_counts)
        return BSplineSurface.of(poles, weights, *knots)
    if kind == _BEZIER:
        rational, pole_counts = flag() | flag(), (bezier_poles(source), bezier_poles(source))
        return BezierSurface(*read_poles(source, pole_counts, 3, rational))
    if kind == _EXTRUSION:
        direction = real(), real(), real()
        return ExtrusionSurface(read_curve(3, source), direction)
    if kind == _REVOLUTION:
        origin, direction = (real(), real(), real()), (real(), real(), real())
        return RevolutionSurface(read_curve(3, source), origin, direction)
    raise Damage(f"expected a kind of surface, 1 to 11, not {kind}")


def write_surface(sink: Sink, surface: Surface) -> None:
    """`surface` is of a kind that files hold; see `storable`."""
    while isinstance(surface, TrimmedSurface | OffsetSurface):
        if isinstance(surface, TrimmedSurface):
            sink.put("Bdddd", _TRIMMED, *surface.domain[0], *surface.domain[1])
        else:
            sink.put("Bd", _OFFSET, surface.distance)
        surface = surface.basis
    if isinstance(surface, ElementarySurface):
        write_framed(sink, _ELEMENTARY_KINDS[surface.kind], surface.frame, surface.sizes)
    elif isinstance(surface, ExtrusionSurface):
        sink.put("Bddd", _EXTRUSION, *surface.direction)
        write_curve(sink, surface.basis)
    elif isinstance(surface, RevolutionSurface):
        sink.put("Bdddddd", _REVOLUTION, *surface.origin, *surface.direction)
        write_curve(sink, surface.basis)
    else:
        assert isinstance(surface, BSplineSurface)
        _write_spline(sink, surface)


def _write_spline(sink: Sink, surface: BSplineSurface) -> None:
    rational = [surface.weights is not None] * 2
    if isinstance(surface, BezierSurface):
        sink.put("B??HH", _BEZIER, *rational, *surface.degrees)
        write_poles(sink, surface.poles, surface.weights)
        return
    u, v = surface.knot_vectors
    counts = u.degree, v.degree, u.pole_count, v.pole_count, len(u.values), len(v.values)
    sink.put("B????HHiiii", _BSPLINE, *rational, u.periodic, v.periodic, *counts)
    write_poles(sink, surface.poles, surface.weights)
    write_knots(sink, u)
    write_knots(sink, v)
