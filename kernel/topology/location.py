"""Where a shape is placed (`TopLoc_Location`)."""

from __future__ import annotations

from ..errors import TopologyError, wrong_argument
from ..geometry import Transform

Factors = tuple[tuple[Transform, int], ...]
Products = dict[tuple[Transform | None, tuple[Transform, int]], Transform]
"""From the product so far and the next factor to their product."""

_NO_MOVE = Transform()


class Location:
    """A chain of transforms with powers. `a @ b` applies `b` first.

    Two locations are equal if they are made of the same `Transform` objects in the same order.
    Numbers are never compared, so two copies of a part at one place stay two.

    >>> move = Location(Transform.translation((1, 0, 0)))
    >>> move == Location(Transform.translation((1, 0, 0))), (move @ move.inverted()).is_identity
    (False, True)
    """

    __slots__ = ("_transform", "factors")
    factors: Factors
    """(transform, power), the last one applied first. Hashable, and cheap as a key."""
    _transform: Transform | None

    def __init__(self, transform: Transform | None = None) -> None:
        if transform is not None and (
            not isinstance(transform, Transform) or transform.dimension != 3
        ):
            raise TopologyError(f"a location is made of a 3D Transform, not of {transform!r}")
        self.factors = () if transform is None else ((transform, 1),)
        self._transform = transform

    @classmethod
    def of(cls, factors: Factors) -> Location:
        """The location of `factors`, in which no two neighbours are the same transform."""
        location = cls.__new__(cls)
        location.factors, location._transform = factors, None
        return location

    @property
    def is_identity(self) -> bool:
        """Whether the chain is empty. A transform that moves nothing still counts."""
        return not self.factors

    @property
    def transform(self) -> Transform:
        """The whole chain as one transform."""
        return self._transform or self._multiplied({})

    def _multiplied(self, known: Products, keep: bool = True) -> Transform:
        """`transform`, with the products of chains that were met before. It adds its own."""
        if self._transform is not None:
            return self._transform
        total = None
        for factor in self.factors:
            if (key := (total, factor)) not in known:
                step = factor[0] if factor[1] == 1 else factor[0] ** factor[1]
                known[key] = step if total is None else total @ step
            total = known[key]
        if keep:
            self._transform = total or _NO_MOVE
        return total or _NO_MOVE

    @property
    def scale(self) -> float:
        """What the location multiplies lengths by."""
        for transform, _ in self.factors:
            if transform.scale != 1.0:
                return self.transform.scale
        return 1.0

    @property
    def mirrors(self) -> bool:
        """Whether the location turns a right hand into a left one."""
        mirrors = False
        for transform, power in self.factors:
            if transform.mirrors and power % 2:
                mirrors = not mirrors
        return mirrors

    def __matmul__(self, other: Location) -> Location:
        try:
            left, right = self.factors, other.factors
        except AttributeError:
            raise wrong_argument("what follows @", "a Location", other) from None
        if not right:
            return self
        if not left:
            return other
        end, start = len(left), 0
        while end and start < len(right) and left[end - 1][0] is right[start][0]:
            end, start = end - 1, start + 1
            if power := left[end][1] + right[start - 1][1]:
                return Location.of((*left[:end], (left[end][0], power), *right[start:]))
        return Location.of(left[:end] + right[start:])

    def inverted(self) -> Location:
        """The location that undoes this one."""
        if not self.factors:
            return self
        return Location.of(tuple([(transform, -power) for transform, power in self.factors[::-1]]))

    def relative_to(self, base: Location) -> Location:
        """What `base` must be followed by to give this location: `base.inverted() @ self`."""
        try:
            if not base.factors:
                return self
        except AttributeError:
            raise wrong_argument("base", "a Location", base) from None
        return IDENTITY if base.factors == self.factors else base.inverted() @ self

    def __pow__(self, power: int) -> Location:
        if power < 0:
            return self.inverted() ** -power
        if power < 2:
            return self if power else IDENTITY
        half = self ** (power // 2)
        return half @ half @ self if power % 2 else half @ half

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Location) and self.factors == other.factors

    def __hash__(self) -> int:
        return hash(self.factors)

    def __repr__(self) -> str:
        return f"<Location {self.transform.matrix.tolist()}>" if self.factors else "Location()"


IDENTITY = Location()


def as_location(location: Location | Transform) -> Location:
    return location if isinstance(location, Location) else Location(location)
