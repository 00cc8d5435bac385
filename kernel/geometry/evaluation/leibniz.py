"""Derivatives of products, quotients and unit vectors, to any order, by Leibniz's rule.

Derivatives come as one array. Its first axis lists the value and each derivative in the order of
`terms`. The second axis holds the coordinates, and has length one for a scalar.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import comb

import numpy as np

from ...arrays import Floats

Terms = tuple[tuple[int, int], ...]


@cache
def terms(order: int, variables: int) -> Terms:
    """How often each entry is differentiated by the first and by the second variable.

    >>> terms(2, 2)
    ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
    """
    if variables == 1:
        return tuple((total, 0) for total in range(order + 1))
    return tuple((total - j, j) for total in range(order + 1) for j in range(total + 1))


@cache
def _splits(listed: Terms) -> list[list[tuple[int, int, int]]]:
    """For each term: (binomial, left term, right term), from left = 0 to left = the term."""
    place = {term: position for position, term in enumerate(listed)}
    return [
        [
            (comb(i, a) * comb(j, b), place[a, b], place[i - a, j - b])
            for a in range(i + 1)
            for b in range(j + 1)
        ]
        for i, j in listed
    ]


def cross(a: Floats, b: Floats) -> Floats:
    """The cross product of arrays whose first axis holds the coordinates."""
    x, y, z, p, q, r = a[0], a[1], a[2], b[0], b[1], b[2]
    return np.array([y * r - z * q, z * p - x * r, x * q - y * p])


def product(
    a: Floats, b: Floats, listed: Terms, times: Callable[[Floats, Floats], Floats] = np.multiply
) -> Floats:
    return np.array(
        [sum(count * times(a[i], b[j]) for count, i, j in split) for split in _splits(listed)]
    )


def quotient(a: Floats, b: Floats, listed: Terms) -> Floats:
    """The derivatives of a / b for a scalar b (Piegl and Tiller, The NURBS Book, 4.3 and 4.5)."""
    result = np.empty_like(a)
    for term, split in enumerate(_splits(listed)):
        rest = a[term]
        for count, i, j in split[1:]:
            rest = rest - count * b[i] * result[j]
        np.divide(rest, b[0], out=result[term])
    return result


def normalized(vector: Floats, listed: Terms) -> Floats:
    """The derivatives of v / |v|. They are NaN where v is zero."""
    length = product(vector, vector, listed).sum(axis=1, keepdims=True)
    length[0] = np.sqrt(length[0])
    for term, split in enumerate(_splits(listed)[1:], start=1):
        known = sum(count * length[i] * length[j] for count, i, j in split[1:-1])
        length[term] = (length[term] - known) / (2 * length[0])
    return quotient(vector, length, listed)


def derived(derivatives: Floats, order: int, variables: int, by: tuple[int, int]) -> Floats:
    """The derivatives to `order` of the partial derivative `by`, picked from the function's."""
    longer = terms(order + sum(by), variables)
    return derivatives[[longer.index((i + by[0], j + by[1])) for i, j in terms(order, variables)]]


def affine_image(matrices: Floats, derivatives: Floats) -> Floats:
    """Each column under its own matrix. `matrices` has the shape (new, old coordinates + 1, M)."""
    image = np.einsum("ijm,tjkm->tikm", matrices[:, :-1], derivatives)
    image[0] += matrices[:, -1, None]
    return image


def circular(angle: Floats, order: int) -> list[tuple[Floats, Floats]]:
    """(cos, sin) and their derivatives."""
    pairs = [(np.cos(angle), np.sin(angle))]
    for _ in range(order):
        cosine, sine = pairs[-1]
        pairs.append((-sine, cosine))
    return pairs
