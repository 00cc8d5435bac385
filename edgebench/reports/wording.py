"""The words and numbers that the terminal, the HTML page and the panels have in common."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from kernel.precision import millimetres

from .edge_record import EdgeRecord
from .results import ShapeResult

# Control codes, line separators, the marks that reorder text, and the bytes of a file name that
# is not valid in its encoding. Joiners and spaces of other scripts are ordinary text.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    r"""`text` on one line, with whatever could steer a terminal spelled out.

    >>> print(printable("Lid\x1b[2J\n"))
    Lid\x1b[2J\n
    """
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def counted(count: int, noun: str) -> str:
    plural = "vertices" if noun == "vertex" else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(names: list[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def figure(number: float | None, digits: int = 3) -> str:
    """A number as the kernel's messages write a length, without the unit.

    >>> figure(0.00021537), figure(-6921.4), figure(2e100)
    ('0.000215', '-6,921', '2e+100')
    """
    if number is None:
        return "-"
    return "-" * bool(number < 0) + millimetres(abs(number), digits).removesuffix(" mm")


def ticks(low: float, high: float, most: int = 5) -> list[tuple[float, str]]:
    """At most `most` round values for an axis, each with as many digits as tell them apart.

    >>> [text for _, text in ticks(0, 6.283)], [text for _, text in ticks(1000.01, 1000.035)]
    (['0', '2', '4', '6'], ['1000.01', '1000.02', '1000.03'])
    """
    largest, rough = max(abs(low), abs(high)), (high - low) / (most - 0.4)
    if not max(1e-12 * largest, 1e-300) < rough < math.inf:
        return [(low, figure(low))]
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
    digits = max(math.ceil(math.log10(largest / unit)) + 1, 4)
    counts = range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    return [(count * step, figure(count * step, digits)) for count in counts]


def ratio_figure(ratio: float | None) -> str:
    """Deviation over tolerance. A value above 1 never shows as 1.00."""
    if ratio is None:
        return "-"
    if ratio >= 100:
        return f"{ratio:,.0f}" if ratio < 1e7 else f"{ratio:.2g}"
    return ">1.00" if 1 < ratio < 1.005 else f"{ratio:.2f}"


def object_title(name: str | None, label: str | None) -> str:
    """The Label that people know an object by, and its Name where that differs."""
    if name and label and label != name:
        return printable(f"{label} ({name})")
    return printable(label or name or "")


def shape_title(shape: ShapeResult) -> str:
    parts = printable(shape.file), object_title(shape.object, shape.label)
    return ": ".join(part for part in parts if part)


def inner_paths(files: Sequence[str]) -> dict[str, str]:
    """Each file's path below the folder that holds them all.

    >>> list(inner_paths(["cad/a.brep", "cad/old/b.brep"]).values())
    ['a.brep', 'old/b.brep']
    """
    paths = {file: re.split(r"[/\\]", file.rstrip("/\\")) for file in files}
    levels = zip(*(parts[:-1] for parts in paths.values()), strict=False)
    common = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    return {file: printable("/".join(parts[common:])) for file, parts in paths.items()}


def short_names(files: Sequence[str]) -> dict[str, str]:
    """Each file's name, with its folders only where another has the same name.

    >>> list(short_names(["cad/a.brep", "cad/old/a.brep", "cad/old/b.brep"]).values())
    ['a.brep', 'old/a.brep', 'b.brep']
    """
    paths = inner_paths(files)
    names = {file: path.rpartition("/")[2] for file, path in paths.items()}
    namesakes = Counter(names.values())
    return {file: paths[file] if namesakes[name] > 1 else name for file, name in names.items()}


def role(shape: ShapeResult) -> str:
    return "final" if shape.final else "visible" if shape.visible else "hidden"


def remarks(edge: EdgeRecord) -> list[str]:
    """What sets the edge apart from an ordinary one between two faces."""
    states = {
        "no SameParameter": not edge.same_parameter,
        "no SameRange": not edge.same_range,
        "degenerated": edge.degenerated,
        "seam": edge.seam,
        edge.sharing: edge.sharing != "shared",
    }
    return [word for word, holds in states.items() if holds]
