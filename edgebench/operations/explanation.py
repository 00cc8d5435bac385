"""What is learnt of an operation: whether it works, why not, and what does. All is plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Protocol

import kernel

from .preparation import Preparation

Point = tuple[float, float, float]


class Operation(Protocol):
    """What all operations have. Each is a frozen dataclass that holds its inputs as text BREP."""

    @property
    def kind(self) -> str:
        """Such as "fillet"."""

    @property
    def object(self) -> str | None:
        """The Name of its feature, if it has one."""

    @property
    def label(self) -> str | None:
        """The Label of its feature."""

    @property
    def title(self) -> str:
        """For people, such as "Fillet of 5 mm on Edge10 and Edge12"."""

    def record(self) -> dict[str, Any]:
        """What was asked, for JSON."""


@dataclass(frozen=True)
class Cause:
    """Why an operation fails. Sub-shapes are named as in its input."""

    code: str
    statement: str
    """One sentence, which does not say how sure it is. `message` does."""
    subjects: tuple[str, ...] = ()
    """The limiting face first, where there is one."""
    edges: tuple[str, ...] = ()
    """Those of the asked edges that it concerns."""
    point: Point | None = None
    limit: float | None = None
    """The size that the geometry has room for, in mm."""
    confirmed: bool = False
    """Whether a trial bore it out."""

    @property
    def message(self) -> str:
        """The statement: as a fact if it is confirmed, else marked as likely."""
        sure = self.confirmed or self.code == "unknown"
        return self.statement if sure else f"Likely: {self.statement}"


@dataclass(frozen=True)
class Remedy:
    """A way out that was run, and whose result was judged.

    To apply it: do the `preparations` to the input in order, then the `steps`, then the `finish`.
    """

    code: str
    title: str
    """A few words for a button, such as "Use 4.9 mm"."""
    message: str
    result: bytes = field(repr=False)
    """What came of it, as text BREP."""
    steps: tuple[Any, ...] = ()
    """The operations as they were run. Each holds its own input, and names edges as that does."""
    preparations: tuple[Preparation, ...] = ()
    finish: Preparation | None = None
    """A repair of the last step's result."""
    size: float | None = None
    edges: tuple[str, ...] = ()
    """Those that get `size`, named as in the input."""
    left_out: tuple[str, ...] = ()
    moved: float = 0.0
    """The most by which a face may lie elsewhere than was asked, in mm."""
    left_out_size: float | None = None
    """What the edges `left_out` can take in a further feature. That is not among the `steps`."""
    warnings: tuple[str, ...] = ()
    alternative: Remedy | None = field(default=None, repr=False)
    """One that a warning names, such as a size that leaves no sliver."""
    operation: Any = field(default=None, repr=False)
    """The one that it is a remedy for. `explanations` fills it in."""

    @property
    def shape(self) -> kernel.Shape:
        """The result, as a kernel shape."""
        return read_brep(self.result)


@dataclass(frozen=True)
class Explanation:
    """All that is known so far. A search gives a new one whenever it has learnt something."""

    operation: Any
    """An `Operation`."""
    works: bool
    failure: str = ""
    """What happens when it is run as asked, if it does not work."""
    causes: tuple[Cause, ...] = ()
    """The likeliest first."""
    remedies: tuple[Remedy, ...] = ()
    """The nearest to what was asked first."""
    result: bytes | None = field(default=None, repr=False)
    """What it gives as asked, as text BREP. It may be there, and wrong, if it does not work."""
    warnings: tuple[str, ...] = ()
    differences: tuple[kernel.Difference, ...] = ()
    """Where, and by how much, the `result` of a boolean, refine or thickness is wrong."""
    trials: int = 0
    """How often FreeCAD was run."""
    finished: bool = False
    """False while the search goes on."""

    @property
    def best_result(self) -> bytes | None:
        """The plain result if it works, else that of the first remedy."""
        return self.result if self.works else next((r.result for r in self.remedies), None)

    def __str__(self) -> str:
        verdict = "works." if self.works else f"does not work. {self.failure}"
        lines = [f"{self.operation.title} {verdict}", *self.warnings]
        lines += [cause.message for cause in self.causes]
        lines += [" ".join(("-", r.message, *r.warnings)) for r in self.remedies]
        return "\n".join(lines)


def read_brep(brep: bytes) -> kernel.Shape:
    """The kernel's shape for an input or a result. A null shape is an error."""
    shape = kernel.loads(brep, name="the shape")
    if shape is None:
        raise kernel.TopologyError("the shape is null")
    return shape


def write_brep(shape: kernel.Shape) -> bytes:
    """Text BREP in the version that every FreeCAD reads."""
    return kernel.dumps(shape, version=1)
