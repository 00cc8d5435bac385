"""What is read of a feature, the same whether its document is open or saved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Protocol

import kernel


class NothingToTry(kernel.KernelError):
    """The feature is of a type that has trials, but does nothing that they could try."""


class Feature(Protocol):
    """A feature of a document, open or saved. Properties go by FreeCAD's names."""

    @property
    def type(self) -> str:
        """Such as "PartDesign::Fillet"."""

    @property
    def name(self) -> str:
        """Its Name."""

    @property
    def label(self) -> str | None:
        """Its Label."""

    @property
    def error(self) -> str | None:
        """FreeCAD's words, if it has failed."""

    @property
    def is_current(self) -> bool:
        """Whether its last recompute worked, and it has not changed since."""

    @property
    def placement(self) -> kernel.Transform:
        """Its Placement."""

    @property
    def body(self) -> Feature | None:
        """The Body that holds it."""

    def has(self, name: str) -> bool:
        """Whether it has the property."""

    def links(self, name: str) -> list[Feature]:
        """The objects that the property links to."""

    def own_shape(self, name: str) -> bytes | None:
        """The text BREP that the property holds, if any."""

    def number(self, name: str) -> float:
        """In mm or degrees. An enumeration gives its position, and a missing property 0."""

    def flag(self, name: str) -> bool:
        """False for a missing property."""

    def shapes(self, name: str) -> list[bytes]:
        """The text BREP of each object that the property links to. One with no shape raises."""

    def elements(self, name: str) -> list[str]:
        """The sub-shapes that the link names, as FreeCAD keeps them."""

    def edge_sizes(self, name: str) -> list[tuple[int, float, float]]:
        """The Edges of a Part Fillet or Chamfer."""


def plain_names(elements: list[str]) -> list[str]:
    """From FreeCAD 1.0 on, a name may follow a mapped one, and a lost one has a question mark."""
    names = [element.rpartition(".")[2] for element in elements if element]
    if lost := [name[1:] for name in names if name.startswith("?")]:
        raise kernel.TopologyError(
            f"its reference to {lost[0]} was lost when an earlier feature changed; "
            "edit it and pick that again"
        )
    return names


def placement_of(position: Sequence[float], quaternion: Sequence[float]) -> kernel.Transform:
    """FreeCAD's quaternion has its real part last."""
    *axis, real = quaternion
    shift, sine = kernel.Transform.translation(position), math.hypot(*axis)
    if sine < 1e-15:
        return shift
    unit = [value / sine for value in axis]
    return shift @ kernel.Transform.rotation((0, 0, 0), 2 * math.atan2(sine, real), unit)
