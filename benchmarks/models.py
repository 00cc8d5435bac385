"""The real models that the benchmarks run on. None is part of the project."""

from __future__ import annotations

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OCCT_MISC = Path("/usr/share/opencascade/data/occ")
PUBLIC = ROOT.parent / "shared" / "cases" / "public"
BLENDS = PUBLIC.with_name("blends")


def collections(**more: Path) -> dict[str, list[Path]]:
    """The BREP files of each collection that is on this machine."""
    folders = {"occt-misc": OCCT_MISC, "public parts": PUBLIC, **more}
    return {name: paths for name, at in folders.items() if (paths := sorted(at.glob("*.brep")))}


def named(*stems: str) -> list[Path]:
    """Those of these models that are on this machine."""
    found = {path.stem: path for paths in collections().values() for path in paths}
    return [found[stem] for stem in stems if stem in found]
