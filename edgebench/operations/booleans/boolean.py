"""A fuse, cut or common, as data."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import kernel

from ...reports.wording import counted
from ..explanation import write_brep
from ..feature import NothingToTry

KINDS = "fuse", "cut", "common"
"""In the order of PartDesign's Type."""
OWN_TYPE = "EdgeBench::Boolean"
"""Stands for the type of EdgeBench's own Boolean, which to FreeCAD is a FeaturePython."""
PROPERTIES = {
    "refine": "Refine", "fuzzy": "Fuzzy", "one_at_a_time": "OneByOne",
    "pieces_per_turn": "PiecesPerTurn", "grow_base": "GrowBase", "grow_tools": "GrowTools",
    "shift_tools": "ShiftTools",
}  # fmt: skip
"""By which that feature holds each of the `Settings`."""


@dataclass(frozen=True)
class Settings:
    """How a boolean is made. All lengths are in mm, and all that is 0 is off."""

    refine: bool = False
    fuzzy: float = 0.0
    """Faces and edges within this distance count as one. Below 0, FreeCAD 1.x chooses it."""
    one_at_a_time: bool = False
    """Each solid of the tools gets a boolean of its own."""
    pieces_per_turn: int = 0
    """Faces that wind round more than once are first split into pieces."""
    grow_base: float = 0.0
    """The base is scaled about its middle, so that no point moves further than this."""
    grow_tools: float = 0.0
    shift_tools: float = 0.0

    @property
    def moved(self) -> float:
        """The most by which they let a face move."""
        lengths = max(self.fuzzy, 0.0), self.grow_base, self.grow_tools, self.shift_tools
        return sum(map(abs, lengths))

    @property
    def properties(self) -> dict[str, Any]:
        """As EdgeBench's own Boolean holds them."""
        return {name: getattr(self, key) for key, name in PROPERTIES.items()}

    def beyond(self, other: Settings) -> set[str]:
        """The names of those that differ from `other`'s."""
        return {f.name for f in fields(self) if getattr(self, f.name) != getattr(other, f.name)}


@dataclass(frozen=True)
class Boolean:
    """What a boolean is asked to do. `Boolean.of` makes one, and checks it."""

    brep: bytes = field(repr=False)
    """The base, as text BREP."""
    kind: str
    """One of "fuse", "cut" and "common"."""
    tools: tuple[bytes, ...] = field(repr=False)
    settings: Settings = Settings()
    feature_type: str | None = None
    """Such as "Part::Cut" or "PartDesign::Pocket"; None for a call of `Part.Shape.cut`."""
    one_solid: bool = False
    """Whether it is in a Body that must be a single solid."""
    stored: bytes | None = field(default=None, repr=False)
    """The result that its feature holds, if that is up to date."""
    error: str | None = None
    """FreeCAD's words, if its feature has failed."""
    linked_inputs: int | None = None
    """How many of the inputs are objects that a Repair can follow; None for all."""
    has_fuzzy_property: bool = False
    """Whether its feature has a FuzzyTolerance, as PartDesign's have from FreeCAD 1.1 on."""
    names: tuple[str, ...] = field(default=(), compare=False)
    """The Labels of the base and the tools, if they have any."""
    object: str | None = None
    label: str | None = None

    @classmethod
    def of(
        cls, kind: str, base: kernel.Shape, tools: Sequence[kernel.Shape], fuzzy: float = 0.0
    ) -> Boolean:
        """A boolean that no feature makes. Bad input raises a `KernelError`."""
        if kind not in KINDS:
            raise kernel.KernelError(f'expected "fuse", "cut" or "common", not {kind!r}')
        if not (math.isfinite(fuzzy) and fuzzy >= 0):
            raise kernel.GeometryError(f"the fuzzy value must be a length in mm, not {fuzzy:g}")
        made = cls(write_brep(base), kind, tuple(map(write_brep, tools)), Settings(fuzzy=fuzzy))
        if not tools:
            raise kernel.TopologyError(f"a {kind} needs a tool")
        for number, shape in enumerate([base, *tools]):
            require_solid(shape, made.name_of(number))
        return made

    @property
    def inputs(self) -> dict[str, bytes]:
        """The base and the tools, by what stands before the names of their sub-shapes."""
        count = len(self.tools)
        prefixes = ["Tool."] if count == 1 else [f"Tool{n + 1}." for n in range(count)]
        return dict(zip(["", *prefixes], [self.brep, *self.tools], strict=True))

    def name_of(self, number: int) -> str:
        """That of an input, for the middle of a sentence. The base is 0."""
        if number < len(self.names) and self.names[number]:
            return self.names[number]
        if number == 0:
            return "the base"
        return "the tool" if len(self.tools) == 1 else f"tool {number}"

    @property
    def is_of_part(self) -> bool:
        """Whether one of Part's features makes it."""
        return (self.feature_type or "").startswith("Part::")

    @property
    def makes_its_tool(self) -> bool:
        """Whether its feature is a Pad, a Pocket or the like."""
        kind = self.feature_type or ""
        return kind.startswith("PartDesign::") and kind != "PartDesign::Boolean"

    @property
    def title(self) -> str:
        """For people, such as "Cut of the tool from the base"."""
        tools = self.name_of(1) if len(self.tools) == 1 else counted(len(self.tools), "tool")
        if self.kind == "cut":
            return f"Cut of {tools} from {self.name_of(0)}"
        return f"{self.kind.capitalize()} of {self.name_of(0)} and {tools}"

    def properties_for(self, settings: Settings) -> dict[str, Any] | None:
        """Other settings as properties of its feature; None if that has none for them."""
        if self.feature_type == OWN_TYPE:
            return settings.properties
        changed, refine = settings.beyond(self.settings), {"Refine": settings.refine}
        if changed <= {"refine"}:
            return refine
        if changed <= {"refine", "fuzzy"} and self.has_fuzzy_property:
            return refine | {"FuzzyTolerance": settings.fuzzy}
        return None

    def made_with(self, **settings: Any) -> Boolean:
        """The same, yet to be made, with other settings. Part's features have only Refine."""
        changed = replace(self.settings, **settings)
        own = not self.is_of_part or changed.beyond(self.settings) <= {"refine"}
        feature_type = self.feature_type if own else None
        return replace(self, settings=changed, feature_type=feature_type, stored=None, error=None)

    def with_input(self, number: int, brep: bytes) -> Boolean:
        """The same, yet to be made, with another shape for one of the inputs."""
        base, *tools = (brep if n == number else old for n, old in enumerate(self.inputs.values()))
        return replace(self.made_with(), brep=base, tools=tuple(tools))

    @property
    def job(self) -> tuple[str, dict[str, Any]]:
        """The job that makes it, and its arguments."""
        shapes = {"brep": self.brep, "tools": list(self.tools)}
        if self.is_of_part:
            own = {"feature": self.feature_type, "refine": self.settings.refine}
            return "solids:part_boolean", shapes | own
        how = {"kind": self.kind, "one_solid": self.one_solid, "settings": vars(self.settings)}
        return "solids:boolean", shapes | how

    def record(self) -> dict[str, Any]:
        """What is asked, for JSON."""
        settings = {name: value for name, value in vars(self.settings).items() if value}
        return {"tools": len(self.tools), **settings}


def require_solid(shape: kernel.Shape, name: str) -> None:
    """Only operations on solids can be judged."""
    if not shape.solids:
        raise NothingToTry(
            f"{name} holds no solid, so a result cannot be held against it; "
            "Repair with topology makes a solid of a closed shell"
        )
