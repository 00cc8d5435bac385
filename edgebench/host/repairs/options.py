"""What a repair or a seam move is asked to do, as plain data and as an object's properties."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import FreeCAD

import kernel
from kernel.healing import TARGET

from ...operations.preparation import Preparation
from ..shapes import from_brep
from ..translation import tr

Progress = Callable[[float], None]
Axis = tuple[float, float, float]

TIDYING = {
    "split-faces": "MergeFaces",
    "split-edges": "MergeEdges",
    "slivers": "RemoveSlivers",
    "tiny-edges": "RemoveTinyEdges",
}
"""The property that stores each of `kernel.TIDYING`."""


def names_of(given: Any, what: str) -> tuple[str, ...]:
    """One name or several, as a tuple. `what` is the argument's name, for the error."""
    if not isinstance(given, Iterable):
        raise kernel.KernelError(f"{what} is a name or a list of names, not {given!r}")
    names = (given,) if isinstance(given, str) else tuple(given)
    if not all(isinstance(name, str) for name in names):
        raise kernel.KernelError(f'In FreeCAD, {what} are given by name, such as "Edge3".')
    return names


def turned_axis(axis: Iterable[float], rotation: Any) -> Axis:
    """By a FreeCAD rotation, and rounded, so that a quarter turn leaves whole numbers."""
    x, y, z = (round(value, 15) + 0.0 for value in rotation.multVec(FreeCAD.Vector(*axis)))
    return x, y, z


class Mending(NamedTuple):
    """The arguments of `kernel.repair`."""

    edges: tuple[str, ...] = ()
    """Empty for all."""
    max_tolerance: float | None = None
    target: float = TARGET
    topology: bool = False
    sew: float | None = None
    cap: bool = True
    tidy: frozenset[str] = frozenset()

    @classmethod
    def stored_in(cls, obj: Any) -> Mending:
        """An object of format 1 has no properties for topology."""
        topology = getattr(obj, "Topology", False)
        return cls(
            tuple(obj.Edges),
            obj.MaxTolerance if obj.UseMaxTolerance else None,
            obj.Target,
            topology,
            obj.SewingDistance if topology and obj.UseSewingDistance else None,
            getattr(obj, "CapHoles", True),
            frozenset(name for name, key in TIDYING.items() if getattr(obj, key, False)),
        )

    def renamed(self, present: Callable[[Iterable[str]], tuple[str, ...]]) -> Mending:
        return self._replace(edges=present(self.edges))

    def properties(self) -> dict[str, Any]:
        values = {"Edges": list(self.edges), "Target": float(self.target)}
        values |= {"Topology": self.topology, "CapHoles": self.cap}
        for name, length in (("MaxTolerance", self.max_tolerance), ("SewingDistance", self.sew)):
            values[f"Use{name}"] = length is not None
            if length is not None:
                values[name] = float(length)
        return values | {key: name in self.tidy for name, key in TIDYING.items()}

    def apply(
        self, shape: kernel.Shape, thresholds: kernel.Thresholds | None, progress: Progress | None
    ) -> kernel.Repair:
        given = self.edges or None, self.max_tolerance, self.target, thresholds, progress
        return kernel.repair(
            shape, *given, topology=self.topology, sew=self.sew, cap=self.cap, tidy=self.tidy
        )


class SeamMoves(NamedTuple):
    """The arguments of `kernel.move_seam`. The lists of numbers are empty, or have one a face.

    With no angles and no poles, each seam goes to its default place. Angles are in degrees. Axes
    are in the shape's own coordinates, so they turn with its Placement; a zero axis is none.
    """

    faces: tuple[str, ...]
    away_from: tuple[str, ...] = ()
    together: bool = True
    angles: tuple[float, ...] = ()
    tube_angles: tuple[float, ...] = ()
    poles: tuple[Axis, ...] = ()
    directions: tuple[Axis, ...] = ()
    """From a sphere's centre towards its seam."""

    @classmethod
    def to(cls, places: Iterable[kernel.SeamPlace], into_shape: Any) -> SeamMoves:
        """`into_shape` is the FreeCAD rotation from the frames' coordinates to the shape's own."""
        faces, angles, tube_angles, frames = zip(*places, strict=True)

        def axes(name: str) -> tuple[Axis, ...]:
            given = (getattr(frame, name) if frame else (0, 0, 0) for frame in frames)
            return tuple(turned_axis(axis, into_shape) for axis in given)

        return cls(
            faces,
            angles=tuple(map(math.degrees, angles)),
            tube_angles=tuple(map(math.degrees, tube_angles)) if any(tube_angles) else (),
            poles=axes("normal") if any(frames) else (),
            directions=axes("x_axis") if any(frames) else (),
        )

    @classmethod
    def stored_in(cls, obj: Any) -> SeamMoves:
        lists = map(tuple, (obj.Angles, obj.TubeAngles))
        axes = (tuple(map(tuple, vectors)) for vectors in (obj.Poles, obj.Directions))
        return cls(tuple(obj.Faces), tuple(obj.AwayFrom), obj.Together, *lists, *axes)

    def renamed(self, present: Callable[[Iterable[str]], tuple[str, ...]]) -> SeamMoves:
        """If a face is lost, so are the angles and poles."""
        plain = SeamMoves(present(self.faces), present(self.away_from), self.together)
        same = len(plain.faces) == len(self.faces)
        return self._replace(faces=plain.faces, away_from=plain.away_from) if same else plain

    def properties(self) -> dict[str, Any]:
        values: dict[str, Any] = {"Faces": list(self.faces), "AwayFrom": list(self.away_from)}
        values |= {"Angles": list(self.angles), "TubeAngles": list(self.tube_angles)}
        for name, axes in (("Poles", self.poles), ("Directions", self.directions)):
            values[name] = [FreeCAD.Vector(*axis) for axis in axes]
        return values | {"Together": self.together}

    def places(self, shape: kernel.Shape) -> list[Any]:
        """For `kernel.move_seam`: a place for each face, or else its name."""
        lists: tuple[Any, ...] = self.angles, self.tube_angles, self.poles, self.directions
        if not any(lists):
            return list(self.faces)
        if any(len(values) not in (0, len(self.faces)) for values in lists):
            text = tr("Angles, TubeAngles, Poles and Directions need one entry for each of Faces.")
            raise kernel.KernelError(text)
        places = []
        for number, face in enumerate(self.faces):
            angle, tube = (values[number] if values else 0.0 for values in lists[:2])
            pole, towards = (values[number] if values else () for values in lists[2:])
            frame = None
            if any(pole):
                frame = kernel.Frame((0, 0, 0), pole, towards if any(towards) else None)
                frame = frame.transformed(shape.location.transform)
            places.append(kernel.SeamPlace(face, math.radians(angle), math.radians(tube), frame))
        return places

    def apply(
        self, shape: kernel.Shape, thresholds: kernel.Thresholds | None, progress: Progress | None
    ) -> kernel.Repair:
        return kernel.move_seam(
            shape,
            self.places(shape),
            away_from=self.away_from,
            together=self.together,
            thresholds=thresholds,
            progress=progress,
        )


def options_of(preparation: Preparation, into_shape: Any) -> Mending | SeamMoves:
    """What stores a remedy's preparation. `into_shape` is as for `SeamMoves.to`."""
    if preparation.seams:
        return SeamMoves.to(preparation.seams, into_shape)
    given = {name: value for name, value in vars(preparation).items() if name in Mending._fields}
    given |= {"edges": preparation.edges or (), "tidy": frozenset(preparation.tidy)}
    return Mending(**given)


class Request(NamedTuple):
    """All that a result depends on. It holds nothing of FreeCAD, so it may run in a thread."""

    brep: bytes
    options: Mending | SeamMoves

    def run(
        self, thresholds: kernel.Thresholds | None = None, progress: Progress | None = None
    ) -> kernel.Repair:
        return self.options.apply(from_brep(self.brep), thresholds, progress)

    def result(self) -> kernel.Repair:
        """That which `already_repaired` holds, or else a new one."""
        found = [result for known, result in _known if known == self]
        return found[0] if found else self.run()


_known: list[tuple[Request, kernel.Repair]] = []


@contextmanager
def already_repaired(request: Request, result: kernel.Repair) -> Iterator[None]:
    """Within it the request is not worked out again: the preview's result serves the new object."""
    _known.append((request, result))
    try:
        yield
    finally:
        _known.pop()
