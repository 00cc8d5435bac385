"""Real models that live outside the project. A test skips, with the reason, where one is absent."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
OCCT_DATA = Path("/usr/share/opencascade/data")
CASES = ROOT.parent / "shared" / "cases"


def _present(path, source):
    if not path.exists():
        pytest.skip(f"{path.name} is absent: it comes with {source}")
    return path


def occt_model(name):
    """A file of Debian's occt-misc: "hammer.brep", or "step/screw.step"."""
    return _present(OCCT_DATA / (name if "/" in name else f"occ/{name}"), "the occt-misc package")


def case(name):
    """A shared case: "public/strange_plate.brep"."""
    return _present(CASES / name, "the shared cases, which are kept outside the project")


def _parameters(folder, pattern):
    found = [pytest.param(path, id=path.name) for path in sorted(folder.glob(pattern))]
    return found or [pytest.param(None, marks=pytest.mark.skip(reason=f"{folder} is absent"))]


OCCT_MODELS = _parameters(OCCT_DATA / "occ", "*.brep")
PUBLIC_MODELS = _parameters(CASES / "public", "*.brep")
BLEND_MODELS = _parameters(CASES / "blends", "*.brep")
BROKEN_MODELS = [
    *_parameters(CASES / "broken", "*.brep"),
    *_parameters(CASES / "reports" / "results", "*.brep"),
]
PUBLIC_DOCUMENTS = _parameters(CASES / "public", "*.[Ff][Cc][Ss]td")
