"""A file past a limit is refused at once, in a process with little memory and time."""

import re
import struct
import subprocess
import sys

import pytest

import kernel as k
from tests.support.models import ROOT

CAPPED = """
import math, os, resource, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import kernel
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**27,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(time.process_time()) + 2,) * 2)
try:
    kernel.dumps(kernel.loads(sys.stdin.buffer.read()))
except kernel.KernelError as error:
    print(type(error).__name__, error)
"""
VERTEX = "Ve 1e-07 0 0 0 0 0 0101101 *"
MOVES = ["1 1 0 0 1 0 1 0 0 0 0 1 0", "1 1 0 0 0 0 1 0 1 0 0 1 0"]
LINE, PLANE = "1 0 0 0 1 0 0", "1 0 0 0 0 0 1 1 0 0 0 1 0"
BOX = k.dumps(k.make_box(1, 1, 1), binary=True)


def brep(locations=(), curves=(), surfaces=(), shapes=(VERTEX,)):
    tables = {
        "Locations": locations, "Curve2ds": (), "Curves": curves, "Polygon3D": (),
        "PolygonOnTriangulations": (), "Surfaces": surfaces, "Triangulations": (),
        "TShapes": shapes,
    }  # fmt: skip
    lines = [line for title, rows in tables.items() for line in (f"{title} {len(rows)}", *rows)]
    return "\n".join(["CASCADE Topology V1, (c) Matra-Datavision", *lines, "+1 0 \n"]).encode()


def nested(depth, locations=(0,)):
    """Compounds that each hold the one before, once at each of the locations."""
    holds = [" ".join(f"+{n + 1} {at}" for at in locations) for n in range(depth, 0, -1)]
    return [VERTEX, *(f"Co 0101000 {held} *" for held in holds)]


def doubled(times):
    return [*MOVES, "2 1 1 2 1 0", *(f"2 {n} 1 {n} 1 0" for n in range(3, 3 + times))]


def doubled_compounds():
    shape = k.Vertex((0, 0, 0))
    for _ in range(60):
        shape = k.Compound([shape, shape.moved(k.Transform.translation((1, 0, 0)))])
    return shape


WIDE = [VERTEX] + [f"{kind} {f'+{6 - n} 0 ' * 300}*" for n, kind in enumerate(
    ["Ed 1e-07 1 1 0 0 0101000", "Wi 0101000", "Fa 0 1e-07 0 0 0101000", "Sh 0101000", "So 0101000"]
)]  # fmt: skip
SPLINE = k.dumps(
    k.make_edge(k.BSplineCurve([(0, 0, 0), (1, 0, 0)], (0, 1), (2, 2), 1)), binary=True
)
HOSTILE = {
    "table": (brep().replace(b"Curves 0", b"Curves 2000000000"), "ReadError.*more than a file"),
    "meshes": (brep().replace(b"3D 0", b"3D 2000000000"), "ReadError.*more than a file"),
    "poles": (brep(curves=["7 0 0 1 2000000000 2"]), "ReadError.*2,000,000,000 poles"),
    "net": (brep(surfaces=["9 0 0 0 0 1 1 9999 9999 2 2" + " 0" * 9999]), "ReadError.*001 poles"),
    "binary table": (BOX.replace(b"Curves 12", b"Curves 999999999"), "ReadError.*more than a file"),
    "binary knots": (
        SPLINE.replace(struct.pack("<Hii", 1, 2, 2), struct.pack("<Hii", 1, 2, 2**31 - 1)),
        "ReadError.*2,147,483,647 knots",
    ),
    "nested compounds": (brep(shapes=nested(100_000)), "LimitError.*limit shape_nesting"),
    "nested trims": (brep(curves=["8 0 1 " * 100_000 + LINE]), "LimitError.*geometry_nesting"),
    "nested offsets": (brep(surfaces=["11 1 " * 100_000 + PLANE]), "LimitError.*geometry_nesting"),
    "doubled locations": (brep(doubled(60)), "LimitError.*limit location_factors"),
    "powered chain": (brep([*doubled(0), "2 3 2000000000 0"]), "LimitError.*location_factors"),
    "many long chains": (brep(doubled(12) + ["2 15 1 0"] * 50_000), "LimitError.*location_factors"),
    "powered power": (brep([MOVES[0], "2 1 2000000000 0", "2 2 2 0"]), "ReadError.*a power"),
    "powered scale": (brep(["1 2 0 0 0 0 2 0 0 0 0 2 0", "2 1 2000000000 0"]), "ReadError.*scale"),
    "doubled compounds": (brep(MOVES, shapes=nested(60, (1, 2))), "LimitError.*limit instances"),
    "21 doublings": (brep(MOVES, shapes=nested(21, (1, 2))), "LimitError.*limit instances"),
    "binary compounds": (k.dumps(doubled_compounds(), True), "LimitError.*limit instances"),
    "wide sharing": (brep(shapes=WIDE), "LimitError.*limit instances"),
    "instances on long chains": (
        brep(doubled(12), shapes=nested(18, (14, 15))),
        "LimitError.*limit instances",
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are set as on Linux")
@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_within_128_mb_and_2_seconds(name):
    data, expected = HOSTILE[name]
    run = subprocess.run([sys.executable, "-c", CAPPED], input=data, capture_output=True, cwd=ROOT)
    assert (run.returncode, run.stderr) == (0, b"")
    assert re.match(expected, run.stdout.decode())


@pytest.mark.parametrize(
    ("data", "limit", "needed"),
    [
        (brep(shapes=nested(600)), "shape_nesting", 600),
        (brep(curves=["9 1 0 0 1 8 0 1 " * 2000 + LINE]), "geometry_nesting", 4000),
        (brep(doubled(3)), "location_factors", 16),
        (brep(MOVES, shapes=nested(5, (1, 2))), "instances", 31 * 64 + 32),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_is_exact_and_adjustable(data, limit, needed):
    assert k.loads(data, limits=k.Limits(**{limit: needed})).vertices
    with pytest.raises(k.LimitError, match=f"limit of {needed - 1:,}; raise the limit {limit} "):
        k.loads(data, limits=k.Limits(**{limit: needed - 1}))


@pytest.mark.parametrize("value", [0, -1, "5", None, float("nan")])
def test_a_limit_is_a_positive_number(value):
    with pytest.raises(k.KernelError, match="the limit instances must be a positive number"):
        k.Limits(instances=value)
