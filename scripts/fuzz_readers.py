#!/usr/bin/env python3
"""Damages files at random, and looks for one that gives neither a report nor a KernelError.

    scripts/fuzz_readers.py text|binary|fcstd [SAMPLE...] [--minutes 10] [--seed 1] [--keep FOLDER]

Samples are BREP files, in either form, or FreeCAD documents; the kernel's primitives and a shape
with every kind of record are always among them. What reads is inspected, written and read again.
A fault is another exception, a warning, a message of several lines, or a case past its time or
memory. One file is kept for each place that faults. The exit code is 1 if there was a fault.
"""

from __future__ import annotations

import argparse
import io
import random
import re
import resource
import signal
import struct
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import kernel
from edgebench.files import read_shapes
from tests.support.brep_samples import SMALL_CURVES, SMALL_SURFACES, random_shape

CASE_SECONDS = 10
MEMORY = 2 * 2**30
INTEGERS = [0, 1, 2, 3, 7, 8, 9, 11, 25, 26, -1, -2, 255, 65535, 2**31 - 1, -(2**31)]
REALS = [0.0, -0.0, 1.0, -1.0, 5e-324, 1e-300, 1e-30, 1e-9, 1e9, 1e30, 1e99, 2e100, -2e100, 1e200]
REALS += [1.7e308, -1.7e308, float("inf"), float("nan")]
WORDS = [b"*", b"+1", b"-0", b"i2", b"Co", b"Ed", b"CN", b"1,5", b"9" * 400, b"TShapes", b"\0", b""]
MARKUP = [b'""', b'"../x"', b'"&#0;"', b'"&x;"', b'"\xff"', b'"Shape"', b'"-1"', b'"Document.xml"']
DOCUMENT = """<?xml version='1.0' encoding='utf-8'?>
<Document SchemaVersion="4"><Objects Count="1"><Object type="Part::Feature" name="Shape"/></Objects>
<ObjectData Count="1"><Object name="Shape"><Properties Count="2">
<Property name="Label" type="App::PropertyString"><String value="A part"/></Property>
<Property name="Shape" type="Part::PropertyPartShape"><Part file="{}"/></Property>
</Properties></Object></ObjectData></Document>"""


class TooSlow(BaseException):
    """Not an Exception, so that nothing under test can catch it."""


def damage_bytes(data: bytes, rng: random.Random) -> bytes:
    at, size = rng.randrange(len(data) + 1), rng.choice([1, 1, 2, 4, 8, 64])
    source = rng.randrange(len(data) + 1)
    middle = rng.choice([b"", rng.randbytes(size), data[source : source + size], bytes(size)])
    return data[:at] + middle + data[at + rng.choice([0, size, size, size, len(data)]) :]


def damage_text(data: bytes, rng: random.Random) -> bytes:
    pieces = re.split(rb"(\s+)", data)
    at, choice = rng.randrange(0, len(pieces), 2), rng.random()
    if choice < 0.1:
        return damage_bytes(data, rng)
    if choice < 0.3:
        pieces[at] = rng.choice([rng.choice(pieces), rng.choice(WORDS)])
    elif choice < 0.5 or (pieces[at].isdigit() and choice < 0.7):
        pieces[at] = b"%d" % rng.choice(INTEGERS)
    else:
        try:
            pieces[at] = repr(changed(float(pieces[at]), rng)).encode()
        except ValueError:
            pieces[at] = rng.choice(pieces)
    return b"".join(pieces)


def damage_binary(data: bytes, rng: random.Random) -> bytes:
    if len(data) < 16 or rng.random() < 0.15:
        return damage_bytes(data, rng)
    at = rng.randrange(len(data) - 8)
    field = rng.choice([bytes([rng.randrange(12)]), struct.pack("<i", rng.choice(INTEGERS))])
    # Reals are not aligned, but most have one of a few last bytes.
    real = re.compile(rb"[\x3e-\x40\xbe-\xc0]").search(data, at + 7)
    if real and rng.random() < 0.6:
        at = real.start() - 7
        field = struct.pack("<d", changed(struct.unpack_from("<d", data, at)[0], rng))
    return data[:at] + field + data[at + len(field) :]


def changed(number: float, rng: random.Random) -> float:
    return rng.choice(
        [rng.choice(REALS), number * rng.choice([-1, 1 + 1e-9, 1.1, 1e3, 1e-6, 1e12])]
    )


def damage_document(data: bytes, rng: random.Random) -> bytes:
    """Damage a member, and zip it well; or damage the zip, mostly in its directory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
    except Exception:  # It is damaged already.
        members = {}
    if not members or rng.random() < 0.4:
        at = rng.choice([0, max(0, data.find(b"PK\1\2"))])
        return data[:at] + rng.choice([damage_bytes, damage_binary])(data[at:], rng)
    name = rng.choice([name for name in members if name.endswith((".xml", ".brp", ".bin"))] or [""])
    content = members.pop(name, b"")
    if name.endswith(".xml") and b'"' in content and rng.random() < 0.8:
        pieces = [*re.split(rb'("[^"]*")', content), b""]
        pieces[rng.randrange(1, len(pieces), 2)] = rng.choice([*MARKUP, *pieces[1::2][:40]])
        members[name] = b"".join(pieces)
    elif rng.random() < 0.95:
        members[name] = (damage_binary if name.endswith(".bin") else damage_text)(content, rng)
    return zipped(members, rng.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED]))


def zipped(members: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stream.getvalue()


def samples(reader: str, paths: list[Path]) -> list[bytes]:
    shapes: list[kernel.Shape] = [
        kernel.make_box(1, 2, 3),
        kernel.make_cone(2, 0, 3),
        kernel.make_torus(3, 1),
    ]
    shapes += [kernel.make_sphere(2), kernel.make_cylinder(1, 2)]
    kinds = zip(SMALL_CURVES * 2, SMALL_SURFACES, strict=False)
    shapes += [random_shape(seed, [pair]) for seed, pair in enumerate(kinds)]
    documents = [path for path in paths if zipfile.is_zipfile(path)]
    shapes += [kernel.read(path) for path in paths if path not in documents]
    found = []
    for number, shape in enumerate(shapes):
        binary = reader == "binary" or (reader == "fcstd" and number % 2 == 1)
        version, member = 1 + number % (3 + binary), "Shape.bin" if binary else "Shape.brp"
        data = kernel.dumps(shape, binary, version, freecad_ending=binary and number % 3 > 0)
        if reader == "fcstd":
            data = zipped({"Document.xml": DOCUMENT.format(member).encode(), member: data})
        found.append(data)
    return found + [path.read_bytes() for path in documents if reader == "fcstd"]


def exercise(path: Path, reader: str) -> str:
    """What became of the file. Raises on a fault."""
    try:
        shapes = read_shapes(path).values() if reader == "fcstd" else [kernel.read(path)]
        for shape in shapes:
            kernel.inspect(shape)
        written = [kernel.dumps(shape, reader == "binary", 3) for shape in shapes]
    except kernel.KernelError as error:
        # A document's own names are made printable only where they are shown.
        assert reader == "fcstd" or str(error).isprintable(), "the message is not one plain line"
        return type(error).__name__
    for data in written:
        again = kernel.loads(data)
        assert again and kernel.dumps(again, reader == "binary", 3) == data, "it rewrites otherwise"
    return "report"


def too_slow(*_: object) -> None:
    raise TooSlow(f"more than {CASE_SECONDS} s of processor time")


def fuzz(reader: str, seeds: list[bytes], seconds: float, rng: random.Random, keep: Path) -> int:
    damages: dict[str, Callable[[bytes, random.Random], bytes]]
    damages = {"text": damage_text, "binary": damage_binary, "fcstd": damage_document}
    outcomes: Counter[str] = Counter()
    faults: set[str] = set()
    case, end = keep / f"case.{reader}", time.monotonic() + seconds
    while time.monotonic() < end:
        data = rng.choice(seeds)
        for _ in range(rng.choice([1, 1, 1, 2, 3, 6])):
            data = damages[reader](data, rng)
        case.write_bytes(data)
        try:
            signal.setitimer(signal.ITIMER_PROF, CASE_SECONDS)
            outcomes[exercise(case, reader)] += 1
        except (Exception, TooSlow) as error:
            outcomes["fault"] += 1
            ours = [
                frame
                for frame in traceback.extract_tb(error.__traceback__)
                if "site-packages" not in frame.filename and frame.name != too_slow.__name__
            ]
            where = f"{type(error).__name__}-{Path(ours[-1].filename).stem}-{ours[-1].lineno}"
            if where not in faults:
                faults.add(where)
                print(f"{case.replace(keep / f'{where}.{reader}')}: {error}", flush=True)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    case.unlink(missing_ok=True)
    print(f"{reader}: {sum(outcomes.values()):,} cases: {dict(outcomes)}")
    return 1 if faults else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("reader", choices=["text", "binary", "fcstd"])
    parser.add_argument("samples", nargs="*", type=Path)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="where to keep the files that fault")
    options = parser.parse_args()
    keep = options.keep or Path(tempfile.mkdtemp(prefix="fuzz-"))
    keep.mkdir(parents=True, exist_ok=True)
    seeds = samples(options.reader, options.samples)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    signal.signal(signal.SIGPROF, too_slow)
    warnings.simplefilter("error")
    return fuzz(options.reader, seeds, 60 * options.minutes, random.Random(options.seed), keep)


if __name__ == "__main__":
    sys.exit(main())
