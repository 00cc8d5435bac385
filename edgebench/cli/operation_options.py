"""The options that ask `edgebench explain` for an operation, and the time for any search."""

from __future__ import annotations

import argparse
import math
import re

import kernel

from ..operations.blends.blend import Blend
from ..operations.booleans.boolean import Boolean, require_solid
from ..operations.booleans.refining import Refine
from ..operations.booleans.thickness import Thickness
from ..operations.explanation import Operation
from ..operations.trials import SEARCH_SECONDS
from .inputs import only_shape
from .options import find_file

_BLENDS, _BOOLEANS = ("fillet", "chamfer"), ("fuse", "cut", "common")
_KINDS = *_BLENDS, *_BOOLEANS, "refine", "unify", "thickness"
_NEEDS = {
    **dict.fromkeys(("edge", "all_edges", "second", "angle", "flip"), _BLENDS),
    "face": (*_BLENDS, "thickness"),
    **dict.fromkeys(("fuzzy", "tool_object"), _BOOLEANS),
    "outwards": ("thickness",),
}
"""The operations that each setting belongs to."""
_ELEMENTS = re.compile(r"((Vertex|Edge|Wire|Face)\d+,?)+")


def add_search_time(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seconds",
        type=float,
        default=SEARCH_SECONDS,
        metavar="S",
        help=f"end the search for remedies after this time (default: {SEARCH_SECONDS:g})",
    )


def check_search_time(options: argparse.Namespace) -> None:
    if not (math.isfinite(options.seconds) and options.seconds > 0):
        options.parser.error("--seconds must be a positive number")


def add_operation_options(parser: argparse.ArgumentParser) -> None:
    """With none of them, the features of a document are explained."""
    add = parser.add_argument_group("operation").add_mutually_exclusive_group().add_argument
    add("--fillet", type=float, metavar="RADIUS", help="round edges; in mm")
    add("--chamfer", type=float, metavar="SIZE", help="bevel edges; in mm")
    verbs = "add the tools to FILE", "take the tools from FILE", "keep what FILE shares with them"
    for kind, words in zip(_BOOLEANS, verbs, strict=True):
        add(f"--{kind}", action="extend", nargs="+", metavar="TOOL_FILE", help=words)
    add("--refine", action="store_true", help="merge needless faces, as FreeCAD does")
    add("--unify", action="store_true", help="the same by UnifySameDomain, as CadQuery's clean")
    add("--thickness", type=float, metavar="WALL", help="hollow it to a wall of so many mm")
    add = parser.add_argument_group("settings of the operation").add_argument
    add("--edge", action="extend", nargs="+", metavar="Edge3", help="an edge; may be repeated")
    add(
        "--face",
        action="extend",
        nargs="+",
        metavar="Face2",
        help="all edges of a face; for --thickness, a face to leave open",
    )
    add("--all-edges", action="store_true", help="all edges of the shape")
    add("--second", type=float, metavar="SIZE", help="a chamfer's second distance")
    add("--angle", type=float, metavar="DEGREES", help="a chamfer's angle")
    add("--flip", action="store_true", help="measure a chamfer's SIZE on the other face")
    add("--fuzzy", type=float, metavar="MM", help="a boolean's fuzzy value (default: none)")
    add("--tool-object", metavar="NAME", help="the object of a TOOL_FILE that is a document")
    add("--outwards", action="store_true", help="put the wall outside the part")


def _is_given(options: argparse.Namespace, name: str) -> bool:
    value = getattr(options, name)
    return value is not None and value is not False


def asked_kind(options: argparse.Namespace) -> str | None:
    """Such as "fillet"; None if no operation is asked for."""
    return next((kind for kind in _KINDS if _is_given(options, kind)), None)


def tool_files(options: argparse.Namespace) -> list[str]:
    """Those of a boolean."""
    return [file for kind in _BOOLEANS for file in getattr(options, kind) or ()]


def check_operation_options(options: argparse.Namespace) -> None:
    """Ends with a usage error if a setting is missing, or would have no effect."""
    kind, error = asked_kind(options), options.parser.error
    if options.file is None and kind in _BOOLEANS:  # Which is the base would be a guess.
        error(f"FILE, the base, must come before --{kind} and its tools")
    find_file(options, [options.edge, options.face], _ELEMENTS.fullmatch)
    for name, kinds in _NEEDS.items():
        if _is_given(options, name) and kind not in kinds:
            error(f"--{name.replace('_', '-')} needs {' or '.join(f'--{each}' for each in kinds)}")
    if kind in _BLENDS and not (options.edge or options.face or options.all_edges):
        error("choose the edges: --edge Edge3, --face Face2 or --all-edges")
    if kind == "thickness" and not options.face:
        error("choose the faces to leave open: --face Face6")
    if options.outwards and options.thickness < 0:
        error("a negative --thickness means inwards, as in FreeCAD; leave out --outwards")


def asked_operation(options: argparse.Namespace) -> Operation:
    """Reads its files. Bad input raises a `KernelError` that names the file."""
    kind = asked_kind(options) or ""
    source, shape = only_shape(
        options, {"common": "intersect", "thickness": "hollow"}.get(kind, kind)
    )
    if kind in _BOOLEANS:
        return _boolean(options, kind, source.name, shape)
    try:
        if kind in _BLENDS:
            return _blend(options, kind, shape)
        if kind == "thickness":
            size = abs(options.thickness) * (1 if options.outwards else -1)
            return Thickness.of(shape, _names(options.face), size)
        return Refine.of(shape, kind)
    except kernel.KernelError as error:
        raise type(error)(f"{source.name}: {error}") from None


def _names(words: list[str] | None) -> list[str]:
    return [name for word in words or () for name in word.split(",")]


def _blend(options: argparse.Namespace, kind: str, shape: kernel.Shape) -> Blend:
    settings = {name: getattr(options, name) for name in ("second", "angle", "flip", "all_edges")}
    selection = _names(options.edge) + _names(options.face)
    return Blend.of(shape, kind, selection, getattr(options, kind), **settings)


def _boolean(options: argparse.Namespace, kind: str, name: str, base: kernel.Shape) -> Boolean:
    named = [(name, base)]
    for file in tool_files(options):
        own = argparse.Namespace(**vars(options) | {"file": file, "object": options.tool_object})
        try:
            source, tool = only_shape(own, "use as a tool")
        except kernel.KernelError as error:
            raise type(error)(str(error).replace("--object", "--tool-object")) from None
        named.append((source.name, tool))
    for file, shape in named:
        require_solid(shape, file)
    return Boolean.of(kind, base, [shape for _, shape in named[1:]], options.fuzzy or 0.0)
