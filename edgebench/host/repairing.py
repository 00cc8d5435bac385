"""The parametric Repair and Move seam objects, and the calls that make them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD
import Part

import kernel
from kernel.arrays import as_number
from kernel.healing import TARGET
from kernel.make import translatable

from ..operations.preparation import Preparation
from .repairs.derived import SOURCE, DerivedShape, Inserted
from .repairs.options import Mending, Request, SeamMoves, names_of, options_of, turned_axis
from .repairs.references import warn_of
from .repairs.sites import Site, can_go_in_body, must_go_in_body, original_of
from .scripted import Property, ViewProvider
from .shapes import shape_of, to_brep, to_freecad


def repair(
    thing: Any,
    edges: Iterable[str] | None = None,
    max_tolerance: float | None = None,
    target: float = TARGET,
    *,
    topology: bool = False,
    sew: float | None = None,
    cap: bool = True,
    tidy: Iterable[str] = (),
    in_body: bool = False,
    relink: bool = False,
    update: Any = None,
) -> Any:
    """Adds a repaired, parametric copy of a document object, in one step of undo, and returns it.

    The source is hidden. With `in_body`, the repair is a feature of the Body, right after `thing`
    or after the tip, and later features go on from it. With `relink`, the objects and Links that
    use `thing` use the repair instead. With either, a Link stands for its original.

    With `update`, that repair object takes the new source and options instead. For a `Part.Shape`
    it returns the repaired shape. The other options are `kernel.repair`'s.
    """
    names = () if edges is None else names_of(edges, "edges")
    if edges is not None and not names:
        raise kernel.KernelError("The list of edges is empty; give None to repair all.")
    tidying = frozenset(names_of(tidy, "tidy"))
    options = Mending(names, max_tolerance, target, bool(topology), sew, bool(cap), tidying)
    if isinstance(thing, Part.Shape):
        return to_freecad(Request(to_brep(thing), options).result().shape)
    return _apply(RepairObject, _site(thing, in_body, relink, update), options, relink, update)


def move_seam(
    thing: Any,
    faces: Any = None,
    angle: float | None = None,
    *,
    poles: Any = None,
    away_from: Iterable[str] = (),
    together: bool = True,
    in_body: bool = False,
    relink: bool = False,
    update: Any = None,
) -> Any:
    """Adds a parametric copy of a document object in which seams lie elsewhere, and returns it.

    `faces` names faces or seam edges, or is a list of `kernel.SeamPlace`. Each seam turns by
    `angle`, in radians; or a sphere's `poles` go along an axis (x, y, z). With neither, each
    recompute puts it as far as it can from the elements `away_from`. With `update`, None for
    `faces` keeps the places. The rest is as for `repair` and `kernel.move_seam`.
    """
    site = None if isinstance(thing, Part.Shape) else _site(thing, in_body, relink, update)
    turn = site.into_shape(thing) if site else shape_of(thing).Placement.Rotation.inverted()
    if faces is None and isinstance(getattr(update, "Proxy", None), SeamObject):
        options = update.Proxy.present_options(update)
    else:
        options = _seam_moves(faces, angle, poles, away_from, turn)
    options = options._replace(together=bool(together))
    if site is None:
        return to_freecad(Request(to_brep(thing), options).result().shape)
    return _apply(SeamObject, site, options, relink, update)


def _seam_moves(faces: Any, angle: Any, poles: Any, away_from: Any, into_shape: Any) -> SeamMoves:
    given = list(faces) if isinstance(faces, list | tuple) else [faces]
    given = [faces] if isinstance(faces, kernel.SeamPlace) else given
    if given and all(isinstance(place, kernel.SeamPlace) for place in given):
        if angle is not None or poles is not None:
            raise kernel.KernelError("A SeamPlace has its own angle and poles; give no others.")
        return SeamMoves.to(given, into_shape)
    names = names_of(given, "faces")
    if not names:
        raise kernel.KernelError('Name at least one face whose seam is to move, such as "Face1".')
    if angle is not None and poles is not None:
        raise kernel.KernelError("Give an angle or poles, not both.")
    if poles is not None:
        axis = turned_axis(kernel.Frame((0, 0, 0), poles).normal, into_shape)
        return SeamMoves(names, poles=(axis,) * len(names))
    if angle is not None:
        turn = as_number(angle, "the angle")
        return SeamMoves.to([kernel.SeamPlace(name, turn) for name in names], into_shape)
    return SeamMoves(names, names_of(away_from, "away_from"))


def insert_repair(source: Any, preparation: Preparation, only_for: Any = None) -> Inserted:
    """Does a remedy's preparation to the shape of `source`, in a new object that takes its place.

    For a Body or one of its features, that is a feature of the Body. Elsewhere the object
    `only_for` is pointed at it, or else all that use `source`. They are recomputed, with their
    edges and faces renamed. It is one step of undo, or joins one that is open.
    """
    in_body = can_go_in_body(original_of(source))
    site = Site.of(source, in_body, relink=only_for is None)
    options = options_of(preparation, site.into_shape(source))
    holders = site.holders()
    users = [k for k in site.users() if in_body or only_for in (None, k.owner) or k in holders]
    return (SeamObject if preparation.seams else RepairObject).insert(site, options, users)


def _site(thing: Any, in_body: bool, relink: bool, update: Any) -> Site:
    site = Site.of(thing, in_body, relink)
    if isinstance(update, FreeCAD.DocumentObject):
        moves_in = update.isDerivedFrom("PartDesign::Feature")
    else:
        moves_in = must_go_in_body(site.object)
    return Site.of(site.object, True) if moves_in and not in_body else site


def _apply(
    kind: type[DerivedShape], site: Site, options: Mending | SeamMoves, relink: bool, update: Any
) -> Any:
    if update is None:
        done = kind.insert(
            site, options, site.users() if relink or site.in_body else site.holders()
        )
    elif isinstance(getattr(update, "Proxy", None), kind):
        done = kind.change(update, site, options)
    else:
        call = "repair" if kind is RepairObject else "move_seam"
        raise kernel.KernelError(f"Only an object that {call} has made can be updated.")
    warn_of(done.broken)
    return done.object


class _Shown(DerivedShape):
    def onDocumentRestored(self, obj: Any) -> None:
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, RepairViewProvider):
            obj.ViewObject.Proxy = RepairViewProvider()


class RepairObject(_Shown):
    group = "Repair"
    properties = (
        *SOURCE,
        Property("StringList", "Edges", "The edges to repair, such as Edge12; empty for all"),
        Property("Precision", "Target", "A sound edge within this many mm keeps its curves"),
        Property("Bool", "UseMaxTolerance", "If not, the limit is a thousandth of the size"),
        Property("Precision", "MaxTolerance", "No tolerance is raised above this many mm", 0.01),
    )
    later_properties = (
        Property("Bool", "Topology", "Also mend the borders of faces, and join faces into solids"),
        Property("Bool", "UseSewingDistance", "If not, the distance is chosen from the gaps"),
        Property("Precision", "SewingDistance", "Open edges this many mm apart are joined", 0.01),
        Property("Bool", "CapHoles", "With Topology, close flat holes with a new face", True),
        Property("Bool", "MergeFaces", "Merge neighbouring faces that lie on one surface"),
        Property("Bool", "MergeEdges", "Merge edges that are split for no reason"),
        Property("Bool", "RemoveSlivers", "Remove faces that are too thin to be meant"),
        Property("Bool", "RemoveTinyEdges", "Remove edges that are too short to be meant"),
    )
    format_version = 2
    options, chosen, names = Mending, ("Edges",), ("Repaired", "Repair")
    words = (
        translatable("Repair"),
        translatable("repaired"),
        translatable("Repair edges"),
        translatable("Edit repair"),
    )
    icon = "EdgeBench_Repair"
    editor = "edgebench.gui.repair.edit_repair"


class SeamObject(_Shown):
    group = "Seam"
    properties = (
        *SOURCE,
        Property("StringList", "Faces", "The faces whose seams move, such as Face1"),
        Property("StringList", "AwayFrom", "With no Angles and Poles, the seams avoid these"),
        Property("Bool", "Together", "A seam that goes on in the next face moves too", True),
        Property("FloatList", "Angles", "For each face, the degrees by which its seam turns"),
        Property("FloatList", "TubeAngles", "The same for the second seam of a whole torus"),
        Property("VectorList", "Poles", "For each face that is a sphere, the axis of its poles"),
        Property("VectorList", "Directions", "With Poles: from the centre towards the seam"),
    )
    options, chosen, names = SeamMoves, ("Faces", "AwayFrom"), ("SeamMoved", "MoveSeam")
    words = (
        translatable("Move seam"),
        translatable("seam moved"),
        translatable("Move seam"),
        translatable("Edit seam move"),
    )
    icon = "EdgeBench_MoveSeam"
    editor = "edgebench.gui.repair.edit_seam_move"


class RepairViewProvider(ViewProvider):
    """Holds the source below it in the tree, and gives it back when the repair is deleted."""

    def claimChildren(self) -> list[Any]:
        source = self._view and getattr(self._view.Object, "Source", None)
        return [source] if source else []

    def onDelete(self, view: Any, elements: Any) -> bool:
        view.Object.Proxy.withdraw(view.Object)
        return True
