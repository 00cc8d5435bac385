"""EdgeBench's kernel: the edges of B-rep models, on numpy alone.

The public names are those here. What reading and inspecting do not need is imported when first
used, which halves the start of the command line.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .brep import *  # noqa: F403
from .errors import *  # noqa: F403
from .geometry import *  # noqa: F403
from .inspection import *  # noqa: F403
from .precision import CONFUSION, INFINITE  # noqa: F401
from .topology import *  # noqa: F403

_EARLY = "brep", "errors", "geometry", "inspection", "topology"
_LATE = "algorithms", "measure", "make", "healing", "blending", "booleans"


def _names() -> list[str]:
    homes = [import_module(f".{home}", __name__) for home in (*_EARLY, *_LATE)]
    return sorted(["CONFUSION", "INFINITE", *(name for home in homes for name in home.__all__)])


if TYPE_CHECKING:
    from .algorithms import *  # noqa: F403
    from .blending import *  # noqa: F403
    from .booleans import *  # noqa: F403
    from .healing import *  # noqa: F403
    from .make import *  # noqa: F403
    from .measure import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__":
            return _names()
        for package in () if name.startswith("_") else _LATE:
            home = import_module(f".{package}", __name__)
            if name == package or name in home.__all__:
                return globals().setdefault(name, getattr(home, name, home))
        raise AttributeError(f"module 'kernel' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return _names()
