"""The ways to colour edges in the 3D view. Each sorts a listing's rows into a few classes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kernel import CONFUSION
from kernel.arrays import Mask

from ..translation import tr, translatable
from ..units import format_length, length_unit
from ..widgets.colours import ROLES
from .listing import Listing

THIN, THICK = 2.5, 4.5
"""In pixels. Width says "look here" to those who cannot tell the colours apart."""
_ROUND = np.outer(10.0 ** np.arange(-7, 7), [1, 2, 5]).ravel()


class EdgeClass(NamedTuple):
    role: str
    text: str
    rows: Mask
    width: float


def _named(listing: Listing, plain: str, *marked: str) -> list[EdgeClass]:
    classes = [EdgeClass(n, tr(ROLES[n].title), listing.masks[n], THICK) for n in marked]
    classes = [found._replace(width=THIN) if found.role == "note" else found for found in classes]
    others = ~np.any([found.rows for found in classes], axis=0)
    return [*classes, EdgeClass(plain, tr(ROLES[plain].title), others, THIN)]


def _by_deviation(listing: Listing) -> list[EdgeClass]:
    texts = ("≤ 0.5", "0.5\N{EN DASH}1", "1\N{EN DASH}2", "2\N{EN DASH}10", "> 10")
    steps = np.searchsorted([0.5, 1, 2, 10], listing.ratio)
    steps[(steps > 1) & ~listing.masks["error"]] = 1  # above 1 by rounding alone
    measured = ~np.isnan(listing.ratio)
    return [
        *(
            EdgeClass(f"step{n + 1}", text, measured & (steps == n), THICK if n > 1 else THIN)
            for n, text in enumerate(texts)
        ),
        EdgeClass("ordinary", tr("no deviation"), ~measured, THIN),
    ]


def _by_tolerance(listing: Listing) -> list[EdgeClass]:
    """1e-7 mm, and the four powers of ten that end with the largest tolerance."""
    decades = np.log10(listing.tolerance.max(initial=CONFUSION) / CONFUSION)
    top = max(int(np.ceil(decades - 1e-6)), 4)
    limits = CONFUSION * 10.0 ** np.array([0, top - 3, top - 2, top - 1, top])
    steps = np.searchsorted(limits * (1 + 1e-5), listing.tolerance)
    return [
        EdgeClass(f"step{n + 1}", f"≤ {format_length(limit)}", steps == n, THICK if n > 2 else THIN)
        for n, limit in enumerate(limits.tolist())
    ]


def _by_room(listing: Listing) -> list[EdgeClass]:
    """Five steps between round sizes that span the part's rooms. The tightest edges stand out."""
    if listing.room is None:
        return []
    room = listing.room * (1 + 1e-6)  # What has room for 5 mm must not fall under it by rounding.
    finite = room[np.isfinite(room) & (room > 0)] / length_unit().millimetres
    low, high = np.percentile(finite, [5, 95]) if len(finite) else (1.0, 1.0)
    first, last = np.searchsorted(_ROUND, [low, high], side="right")
    stride = max(1, int(np.ceil((last - first) / 4)))
    limits = _ROUND[np.minimum(first + stride * np.arange(4), len(_ROUND) - 1)]
    limits = limits * length_unit().millimetres
    steps, known = np.searchsorted(limits, room, side="right"), ~np.isnan(room)
    sizes = [format_length(limit) for limit in limits.tolist()]
    texts = [*(f"< {size}" for size in sizes), f"≥ {sizes[-1]}"]
    return [
        *(
            EdgeClass(f"step{5 - n}", text, known & (steps == n), THICK if n < 2 else THIN)
            for n, text in enumerate(texts)
        ),
        EdgeClass("ordinary", tr("no corner"), ~known, THIN),
    ]


class Colouring(NamedTuple):
    title: str
    classes: Callable[[Listing], list[EdgeClass]]


COLOURINGS = {
    "findings": Colouring(
        translatable("Findings"), lambda rows: _named(rows, "sound", "error", "warning", "note")
    ),
    "deviation": Colouring(translatable("Times tolerance"), _by_deviation),
    "tolerance": Colouring(translatable("Tolerance"), _by_tolerance),
    "sharing": Colouring(
        translatable("Faces per edge"),
        lambda rows: _named(rows, "shared", "floating", "free", "non-manifold"),
    ),
    "kind": Colouring(
        translatable("Seams, poles"), lambda rows: _named(rows, "ordinary", "seam", "degenerated")
    ),
    "room": Colouring(translatable("Fillet room (estimate)"), _by_room),
    "none": Colouring(translatable("Nothing"), lambda _: []),
}


def classify(colouring: str, listing: Listing, shown: Mask) -> list[EdgeClass]:
    """The classes that hold any of the rows shown."""
    classes = COLOURINGS[colouring].classes(listing)
    limited = (found._replace(rows=found.rows & shown) for found in classes)
    return [found for found in limited if found.rows.any()]
