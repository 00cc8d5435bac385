"""Which fixers a repair asks, and in what order: faces are sound before they are sewn."""

from __future__ import annotations

from collections.abc import Iterable

from ...errors import KernelError
from .fixes import Fixer
from .shells.capping import cap_holes
from .shells.sewing import sew_edges
from .shells.solids import assemble, nest_shells, orient_faces
from .tidying.small_details import slivers, tiny_edges
from .tidying.split_edges import split_edges
from .tidying.split_faces import split_faces
from .wires.closing import close_wires
from .wires.connecting import drop_dead_ends, drop_empty_holes, drop_repeats, turn_edges
from .wires.crossings import resolve_crossings
from .wires.gaps import close_gaps, remove_empty_edges
from .wires.nesting import nest_wires, orient_wires
from .wires.pcurves import build_pcurves, cover_deviations, meet_pcurves, straighten_edges

TIDYING: dict[str, Fixer] = {
    "slivers": slivers,
    "tiny-edges": tiny_edges,
    "split-faces": split_faces,
    "split-edges": split_edges,
}
"""By the name that asks for it, in the order in which they are run."""


def fixers(topology: bool, sew: float | None, cap: bool, tidy: Iterable[str]) -> list[Fixer]:
    names = [tidy] if isinstance(tidy, str) or not isinstance(tidy, Iterable) else list(tidy)
    for name in names:
        if not isinstance(name, str) or name not in TIDYING:
            raise KernelError(f"tidy takes any of {', '.join(TIDYING)}; not {name!r}")
    if sew is not None and not topology:
        raise KernelError("sew changes topology, so it needs topology=True")
    found: list[Fixer] = []
    if topology:
        found += [remove_empty_edges, drop_repeats, drop_dead_ends, close_gaps, turn_edges]
        found += [build_pcurves, close_wires, meet_pcurves, straighten_edges, resolve_crossings]
        found += [drop_empty_holes, orient_wires, nest_wires, cover_deviations]
        found += [sew_edges(sew), assemble, orient_faces, nest_shells] + [cap_holes] * cap
    return found + [fixer for name, fixer in TIDYING.items() if name in names]
