"""EdgeBench's kernel: the edges of B-rep models, on numpy alone."""

from .algorithms import *  # noqa: F403
from .brep import *  # noqa: F403
from .errors import GeometryError, KernelError, LimitError, LockedShapeError, TopologyError  # noqa: F401
from .geometry import *  # noqa: F403
from .healing import *  # noqa: F403
from .inspection import *  # noqa: F403
from .make import *  # noqa: F403
from .measure import *  # noqa: F403
from .precision import CONFUSION, INFINITE  # noqa: F401
from .topology import *  # noqa: F403
