"""A thickness, which must leave a wall of its size on all faces but the open ones."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import kernel

from ..blends.sizes import largest_sizes
from ..explanation import Cause, Explanation, Remedy, read_brep, write_brep
from ..feature import NothingToTry
from ..preparation import MERGE, Preparation
from ..trials import Session
from ..wording import length, named
from .inputs import fault_of, prepared, remedy, repairs
from .judging import SolidTrials, closed

THINNEST_SHARE = 0.05
"""Of the wall that was asked for: a thinner one is not offered."""
NEAR_LIMIT = 0.03
"""A radius is borne out as the limit if the thickest wall that works is within this share of it."""


@dataclass(frozen=True)
class Thickness:
    """What a thickness is asked to do. `Thickness.of` makes one, and checks it."""

    brep: bytes = field(repr=False)
    faces: tuple[str, ...]
    """Those that are left open."""
    size: float
    """In mm: outwards if positive, and inwards if negative."""
    join: str = "Arc"
    """FreeCAD's Join: "Arc", "Tangent" or "Intersection"."""
    mode: str = "Skin"
    intersection: bool = False
    self_intersection: bool = False
    workbench: str = "Part"
    refine: bool = False
    stored: bytes | None = field(default=None, repr=False)
    """The result that its feature holds, if that is up to date."""
    object: str | None = None
    label: str | None = None

    kind = "thickness"

    @classmethod
    def of(cls, shape: kernel.Shape, faces: Iterable[str], size: float, **more: Any) -> Thickness:
        """`more` are the other fields. Bad input raises a `KernelError`."""
        faces = tuple(dict.fromkeys(faces))
        if not (math.isfinite(size) and abs(size) > 10 * kernel.CONFUSION):
            raise kernel.GeometryError(f"the wall must have a size in mm, not {size:g}")
        if not faces:
            raise NothingToTry("no face is chosen to be left open")
        if len(shape.solids) != 1:
            raise NothingToTry(f"a thickness needs one solid, not {len(shape.solids)}")
        kernel.WallCheck(shape, faces, size)
        return cls(**{"brep": write_brep(shape), "faces": faces, "size": size, **more})

    @property
    def title(self) -> str:
        """For people, such as "Thickness of 2 mm inwards, open at Face6"."""
        way = "outwards" if self.size > 0 else "inwards"
        return f"Thickness of {length(abs(self.size))} {way}, open at {named(self.faces)}"

    @property
    def inputs(self) -> dict[str, bytes]:
        """As those of a `Boolean`."""
        return {"": self.brep}

    @property
    def properties(self) -> dict[str, Any]:
        """Those of its feature but the link to its faces, by FreeCAD's names."""
        shared = {"Join": self.join, "Mode": self.mode, "Intersection": self.intersection}
        if self.workbench == "Part":
            return shared | {"Value": self.size, "SelfIntersection": self.self_intersection}
        return shared | {"Value": abs(self.size), "Reversed": self.size < 0, "Refine": self.refine}

    @property
    def job(self) -> tuple[str, dict[str, Any]]:
        """The job that makes it, and its arguments."""
        feature = {"feature": f"{self.workbench}::Thickness", "settings": self.properties}
        return "solids:thickness", {"brep": self.brep, "faces": list(self.faces), **feature}

    def record(self) -> dict[str, Any]:
        """What is asked, for JSON."""
        return {"size": self.size, "faces": self.faces, "join": self.join}


def wall_differences(step: Thickness, result: kernel.Shape, **_: Any) -> list[kernel.Difference]:
    """As `kernel.WallCheck.differences`."""
    return _check(step).differences(result)


def _check(step: Thickness) -> kernel.WallCheck:
    shape = read_brep(step.brep)
    mended = closed(shape)
    same_faces = len(mended.faces) == len(shape.faces)
    return kernel.WallCheck(mended if same_faces else shape, step.faces, step.size)


def search_thickness(thickness: Thickness, session: Session) -> Iterator[Explanation]:
    """An explanation for the verdict, and another after each remedy."""
    return SolidTrials(thickness, session, wall_differences).explanations(_Search)


class _Search:
    def __init__(self, thickness: Thickness, trials: SolidTrials) -> None:
        self._step, self._trials = replace(thickness, stored=None), trials
        self._given = trials.inputs(thickness)[0]
        found = fault_of(self._given, "the part"), self._smooth_rim(), self._tight_curve()
        self._suspects = [cause for cause in found if cause]

    @property
    def causes(self) -> tuple[Cause, ...]:
        sure = [cause for cause in self._suspects if cause.confirmed]
        return tuple(sure or self._suspects or [Cause("unknown", "The cause was not found.")])

    def _smooth_rim(self) -> Cause | None:
        opened, shape = set(self._step.faces), self._given.shape
        edges = [
            edge
            for edge, meeting in zip(self._given.report, kernel.regularities(shape), strict=True)
            if meeting and meeting.convexity == "tangent" and len(opened & set(edge.faces)) == 1
            if len(edge.faces) == 2
        ]
        if not edges:
            return None
        face = next(name for name in edges[0].faces if name in opened)
        names = [edge.name for edge in edges]
        statement = (
            f"The open {face} runs smoothly into its neighbours at {named(names)}, so the wall has "
            "no rim to end on. Hollow the part before it is rounded."
        )
        return Cause("tangent-faces", statement, (face, *names))

    def _tight_curve(self) -> Cause | None:
        tightest, wall = _check(self._step).tightest_curve(), abs(self._step.size)
        if tightest is None or tightest[1] > wall * (1 + 1e-3):
            return None
        face, radius, point = tightest
        statement = (
            f"{face} curves with a radius of {length(float(f'{radius:.3g}'))}, which leaves no "
            f"room for a wall of {length(wall)}."
        )
        return Cause("tight-curve", statement, (face,), point=point, limit=radius)

    def _confirm(self, code: str, otherwise: str = "") -> None:
        own = next((cause for cause in self._suspects if cause.code == code), None)
        others = [cause for cause in self._suspects if cause is not own]
        if own or otherwise:
            self._suspects = [replace(own or Cause(code, otherwise), confirmed=True), *others]

    def remedies(self) -> Iterator[Remedy]:
        """One that keeps the size is enough."""
        if found := next(self._at_full_size(), None):
            yield found
            return
        step, wall = self._step, abs(self._step.size)

        def sized(size: float) -> Thickness:
            return replace(step, size=math.copysign(size, step.size))

        limits = [cause.limit for cause in self._suspects if cause.limit]
        sizes = largest_sizes(
            wall, limits, lambda size: self._trials.works(sized(size)), THINNEST_SHARE * wall
        )
        for size in deque(sizes, maxlen=1):
            if any(abs(size / limit - 1) <= NEAR_LIMIT for limit in limits):
                self._confirm("tight-curve")
            elif not self._suspects:
                statement = f"There is room for a wall of {length(size)}, and no more."
                self._suspects = [Cause("no-room", statement, limit=size)]
            trial, more = self._trials.run(sized(size)), "No thicker wall was found to work."
            thinner, title = sized(size), f"Use {length(size)}"
            yield remedy("smaller-size", title, trial, more, steps=(thinner,), size=thinner.size)

    def _at_full_size(self) -> Iterator[Remedy]:
        step, trials = self._step, self._trials
        if step.refine and (trial := trials.run(bare := replace(step, refine=False))).works:
            self._confirm("refine", "The thickness itself is sound, and its Refine then spoils it.")
            yield remedy("no-refine", "Turn Refine off", trial, steps=(bare,))
        for preparation in repairs(self._given):
            for found in self._prepared(preparation, "repair-input", "Repair the part"):
                self._confirm("faulty-input", "The part has faults before the thickness.")
                yield found
        for found in self._prepared(MERGE, "merge-faces", "Merge the needless splits"):
            self._confirm("split-face", "A needless split of a face is in the way.")
            yield found
        other = replace(step, join="Intersection" if step.join == "Arc" else "Arc")
        if (trial := trials.run(other)).works:
            more = f"The wall's corners are then {'round' if other.join == 'Arc' else 'sharp'}."
            yield remedy("other-join", f"Set Join to {other.join}", trial, more, steps=(other,))
        if (trial := trials.repaired(step, trials.verdict)).works:
            yield remedy("repair-result", "Repair the result", trial, steps=(step,))

    def _prepared(self, preparation: Preparation, code: str, title: str) -> Iterator[Remedy]:
        if not (ready := prepared(self._given, preparation)):
            return
        history, opened = ready[1].history, self._step.faces
        faces = tuple(dict.fromkeys(new for old in opened for new in history[old]))
        # A merge must not take a closed face into the opening.
        if faces and all(old in opened for new in faces for old in history.origins(new)):
            step = replace(self._step, brep=ready[0], faces=faces)
            if (trial := self._trials.run(step)).works:
                how = {"steps": (step,), "preparations": (preparation,)}
                yield remedy(code, title, trial, "", ready[1].moved, **how)
