"""B-spline and Bezier surfaces, NURBS included (`Geom_BSplineSurface`)."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, frozen
from ...errors import GeometryError, require
from ..curves.splines import as_weights, homogeneous
from ..evaluation.batch import Cuts, Stack
from ..evaluation.bernstein import bases, extract, hodograph
from ..evaluation.divisors import uneven_weights, weight_halvings
from ..evaluation.knots import KnotTable, KnotVector, offsets
from ..evaluation.leibniz import quotient, terms
from ..transform import Transform
from .surface import Range, Surface

# A surface keeps its evaluator, and so the patches made so far, for all threads that use it.
_EXTRACTING = threading.Lock()


class BSplineSurface(Surface):
    """A tensor-product B-spline, rational if it has weights.

    `poles` has the shape (u count, v count, 3). `knots`, `multiplicities`, `degrees` and
    `periodic` are pairs, for u and for v, under the rules of `BSplineCurve`.
    """

    __slots__ = ("knot_vectors", "poles", "weights")
    kind = "bspline"
    knot_vectors: tuple[KnotVector, KnotVector]
    """The checked knots of u and of v."""

    def __init__(
        self,
        poles: ArrayLike,
        knots: Sequence[ArrayLike],
        multiplicities: Sequence[ArrayLike],
        degrees: Sequence[int],
        weights: ArrayLike | None = None,
        periodic: Sequence[bool] = (False, False),
    ) -> None:
        self.poles = _as_net(poles)
        self.weights = as_weights(weights, self.poles)
        try:
            by_u, by_v = zip(
                knots, multiplicities, degrees, periodic, self.poles.shape[:2], strict=True
            )
        except (TypeError, ValueError):
            raise GeometryError(
                "a surface's knots, multiplicities, degrees and periodic are pairs, for u and v"
            ) from None
        self.knot_vectors = KnotVector(*by_u), KnotVector(*by_v)

    @classmethod
    def of(
        cls, poles: Floats, weights: Floats | None, u_knots: KnotVector, v_knots: KnotVector
    ) -> BSplineSurface:
        """The surface of parts that are checked already, and are read-only. It shares them."""
        surface = cls.__new__(cls)
        surface.poles, surface.weights, surface.knot_vectors = poles, weights, (u_knots, v_knots)
        return surface

    @property
    def degrees(self) -> tuple[int, int]:
        """The degrees in u and in v."""
        return self.knot_vectors[0].degree, self.knot_vectors[1].degree

    @property
    def knots(self) -> tuple[Floats, Floats]:
        """The distinct knots of u and of v, rising."""
        u, v = self.knot_vectors
        return np.array(u.values), np.array(v.values)

    @property
    def multiplicities(self) -> tuple[Indices, Indices]:
        """How often each of `knots` counts, in u and in v."""
        u, v = self.knot_vectors
        return np.array(u.multiplicities), np.array(v.multiplicities)

    @property
    def periodic(self) -> tuple[bool, bool]:
        """Whether the poles and knots wrap round, in u and in v."""
        return self.knot_vectors[0].periodic, self.knot_vectors[1].periodic

    @property
    def domain(self) -> tuple[Range, Range]:
        return self.knot_vectors[0].domain, self.knot_vectors[1].domain

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return self.knot_vectors[0].period, self.knot_vectors[1].period

    @property
    def nominal_degree(self) -> int:
        u, v = self.knot_vectors
        return max(u.degree, v.degree)

    @property
    def piecewise(self) -> bool:
        u, v = self.knot_vectors
        return len(u.values) > 2 or len(v.values) > 2 or u.periodic or v.periodic

    def transformed(self, transform: Transform) -> BSplineSurface:
        require(transform, Transform, "transform")
        poles = transform.apply(self.poles)
        return BSplineSurface(
            poles, self.knots, self.multiplicities, self.degrees, self.weights, self.periodic
        )

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Patches, (self.degrees, self.weights is None)


class BezierSurface(BSplineSurface):
    """One patch over the unit square, with 2 to 26 poles each way."""

    __slots__ = ()
    kind = "bezier"

    def __init__(self, poles: ArrayLike, weights: ArrayLike | None = None) -> None:
        net = _as_net(poles)
        m, n = net.shape[:2]
        super().__init__(net, [(0.0, 1.0)] * 2, [(m, m), (n, n)], (m - 1, n - 1), weights)

    def transformed(self, transform: Transform) -> BezierSurface:
        require(transform, Transform, "transform")
        return BezierSurface(transform.apply(self.poles), self.weights)


def _as_net(poles: ArrayLike) -> Floats:
    net = frozen(poles, "poles")
    if net.ndim != 3 or net.shape[2] != 3 or min(net.shape[:2]) < 2:
        raise GeometryError(
            f"a surface needs at least 2 by 2 poles of 3 coordinates, not the shape {net.shape}"
        )
    return net


class _Patches(Stack):
    """Bezier patches, each extracted when first needed: edges touch few of a large surface's."""

    def __init__(self, members: Sequence[BSplineSurface]) -> None:
        self._knots = u, v = [KnotTable([m.knot_vectors[d] for m in members]) for d in (0, 1)]
        weights = [m.weights.ravel() for m in members if m.weights is not None]
        self._rational = bool(weights)
        self._poles = homogeneous([m.poles.reshape(-1, 3) for m in members], weights)
        self._first_pole = offsets((u.pole_counts * v.pole_counts).tolist())
        self.abrupt = uneven_weights(self._poles[-1], self._first_pole) if weights else None
        counts = u.span_counts * v.span_counts
        self._first_patch = offsets(counts.tolist())
        self._slots = np.full(counts.sum(), -1, dtype=np.intp)
        self._patches: Floats = np.empty((u.degree + 1, v.degree + 1, len(self._poles), 0))
        self._filled = 0
        self.coefficients = (u.degree + 1) * (v.degree + 1) * len(self._poles)

    def _fetch(self, index: Indices, u_spans: Indices, v_spans: Indices) -> Floats:
        u, v = self._knots
        numbers = (u_spans - u.first_span[index]) * v.span_counts[index]
        numbers += self._first_patch[index] + v_spans - v.first_span[index]
        slots = self._slots[numbers]
        if slots.min() < 0:
            with _EXTRACTING:
                missing = np.flatnonzero(self._slots[numbers] < 0)
                new = missing[np.unique(numbers[missing], return_index=True)[1]]
                if len(new):
                    self._slots[numbers[new]] = self._add(index[new], u_spans[new], v_spans[new])
            slots = self._slots[numbers]
        return self._patches.take(slots, axis=-1, mode="wrap")

    def _add(self, index: Indices, u_spans: Indices, v_spans: Indices) -> Indices:
        u, v = self._knots
        rows = u.poles_of(u_spans) * v.pole_counts[index] + self._first_pole[index]
        net = self._poles.take(v.poles_of(v_spans)[:, None] + rows, axis=1).transpose(1, 2, 0, 3)
        net = extract(extract(net, v.knots_round(v_spans)).swapaxes(0, 1), u.knots_round(u_spans))
        start, end = self._filled, self._filled + len(index)
        if end > self._patches.shape[-1]:
            grown = np.empty((*net.shape[:3], min(end + start, len(self._slots))))
            grown[..., :start] = self._patches[..., :start]
            self._patches = grown
        self._patches[..., start:end] = net
        self._filled = end
        return np.arange(start, end)

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        found = self._homogeneous(index, at, order)
        return quotient(found[:, :-1], found[:, -1:], terms(order, 2)) if self._rational else found

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return weight_halvings(self._homogeneous(index, at, 0)[0, -1])

    def _homogeneous(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        u, v = self._knots
        (u_spans, s), (v_spans, t) = u.locate(index, at[0]), v.locate(index, at[1])
        net = self._fetch(index, u_spans, v_spans)
        listed = terms(order, 2)
        derivatives = np.zeros((len(listed), net.shape[2], *s.shape))
        v_bases = bases(v.degree, t, order)
        for i, u_basis in enumerate(bases(u.degree, s, order)):
            if i:
                net = hodograph(net, u.per_length[u_spans])
            row = np.einsum("ijcm,ikm->jckm", net, u_basis)
            for j, v_basis in enumerate(v_bases[: order + 1 - i]):
                if j:
                    row = hodograph(row, v.per_length[v_spans])
                np.einsum("jckm,jkm->ckm", row, v_basis, out=derivatives[listed.index((i, j))])
        return derivatives

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._knots[direction].cuts(index, low, high)
