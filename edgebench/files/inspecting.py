"""Files inspected one by one, in processes, or on any executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import kernel

from ..reports.results import FileResult, InspectedShape, ShapeResult, detach
from ..reports.wording import counted, listed, object_title, printable
from .folders import find_models
from .limits import FileLimits, as_file_limits
from .reading import PathLike, as_names, load, sources
from .sources import Note, Source
from .unfolding import in_proportion, require_few_instances

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Inspector(NamedTuple):
    """The options of a run."""

    objects: tuple[str, ...] = ()
    thresholds: kernel.Thresholds | None = None
    limits: FileLimits = FileLimits()
    freecad: str | None = None
    details: bool = True
    drawings: bool = False
    render: Callable[[ShapeResult], Iterable[str]] | None = None
    """A writer's work on each shape, to be done where the shape is inspected."""
    final_only: bool = False

    def inspect(
        self, file: str | FileResult, progress: Callable[[float], None] | None = None
    ) -> FileResult:
        """Whatever is wrong with the file is in the result, and is not raised."""
        if isinstance(file, FileResult):
            return file
        shapes: list[ShapeResult] = []
        errors, notes = [], []
        known: dict[bytes, ShapeResult] = {}
        failures: dict[str | None, Source] = {}
        touched: dict[str | None, str] = {}
        skipped = plain_file = False
        unfolding: list[Source] = []
        order: dict[str | None, int] = {}

        def inspect(item: Source, limits: FileLimits) -> None:
            order.setdefault(item.object, len(order))
            try:
                shapes.extend(self._inspect(file, item, limits, known, progress))
            except Exception as error:
                if isinstance(error, kernel.LimitError) and limits is not self.limits:
                    unfolding.append(item)
                else:
                    errors.append(describe_failure(item.name, error))

        try:
            for item in sources(
                file, self.objects, self.limits, self.freecad, True, self.final_only
            ):
                if isinstance(item, Note):
                    notes.append(item.text)
                    skipped |= item.unchecked
                elif isinstance(item, kernel.KernelError):
                    errors.append(str(item))
                else:
                    plain_file = item.object is None
                    if item.failure:
                        failures[item.failure.object] = item.failure
                    elif item.findings:
                        touched[item.object] = object_title(item.object, item.label)
                    inspect(item, self.limits if plain_file else in_proportion(item, self.limits))
            require_few_instances(unfolding, self.limits)
            for item in unfolding:
                inspect(item, self.limits)
        except Exception as error:
            errors.append(describe_failure(file, error))
        shapes.sort(key=lambda shape: order[shape.object])
        shown = {shape.object for shape in shapes}
        shapes += [
            self._shapeless(file, item) for name, item in failures.items() if name not in shown
        ]
        if waiting := [title for name, title in touched.items() if name not in shown]:
            count = counted(len(waiting), "object")
            notes.append(f"{count} with no shape, awaiting a recompute: {listed(waiting, 8)}")
        if not shapes and not errors:
            # Only a document with no model in it leaves nothing unchecked.
            skipped = bool(plain_file or notes or self.objects or self.final_only)
            what = "no final shapes" if self.final_only else "no shapes"
            notes.insert(0, what + (" in the objects chosen" if self.objects else ""))
        errors, notes = [*map(printable, errors)], [*map(printable, notes)]
        return FileResult(file, tuple(shapes), tuple(errors), tuple(notes), skipped)

    def _inspect(
        self,
        file: str,
        source: Source,
        limits: FileLimits,
        known: dict[bytes, ShapeResult],
        progress: Callable[[float], None] | None,
    ) -> list[ShapeResult]:
        before, after = source.span
        key = b""
        if source.object:  # A Body stores its last feature's shape once more.
            from hashlib import blake2b

            key = blake2b(source.data).digest()
        if key not in known:
            shape = load(source, limits)
            if shape is None:
                return []
            tell = progress and (lambda share: progress(before + share * (after - before)))
            report = kernel.inspect(shape, self.thresholds, tell)
            placed = InspectedShape(file, None, None, report)
            known[key] = detach(placed, self.details, self.drawings)
        return [self._of_object(known[key], source)]

    def _shapeless(self, file: str, failure: Source) -> ShapeResult:
        """A failed feature whose shape is null, unreadable or not among those chosen."""
        thresholds = self.thresholds or kernel.Thresholds()
        nothing = ShapeResult(file, None, None, True, True, "null", 0, 0.0, thresholds, ())
        return self._of_object(nothing, failure)

    def _of_object(self, shape: ShapeResult, source: Source) -> ShapeResult:
        result = shape._replace(
            object=source.object,
            label=source.label,
            visible=source.visible,
            final=source.final,
            others=source.findings + shape.others,
        )
        return result.rendered(self.render) if self.render else result

    def over(
        self,
        files: Iterable[str | FileResult],
        jobs: int = 1,
        executor: Executor | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Generator[FileResult, None, None]:
        """`progress` hears of each file's share done, where the work is in this process."""
        if executor is None and jobs == 1:
            return (self.inspect(file, progress) for file in files)
        from .workers import AHEAD, in_processes, on_executor

        if executor is None:
            return in_processes(self.inspect, files, jobs, _lost)
        return on_executor(self.inspect, files, executor, AHEAD * jobs, _lost)


def inspect_files(
    paths: PathLike | Iterable[PathLike],
    executor: Executor | None = None,
    *,
    jobs: int | None = None,
    objects: str | Sequence[str] = (),
    thresholds: kernel.Thresholds | None = None,
    limits: kernel.Limits | None = None,
    freecad: str | None = None,
    final_only: bool = False,
) -> Generator[FileResult, None, None]:
    """A result for each file, and for each model in each folder, in a stable order.

    A bad file raises nothing: its result has `errors`. Work goes on as results are taken, a few
    files ahead for each of `jobs`: the processes to start or, with an `executor`, the number
    that it runs at once (by default, this machine's cores). The executor's workers must see the
    same paths. With `final_only`, a document's hidden objects and intermediate steps are left out.
    """
    if jobs is None:
        jobs = 1 if executor is None else os.cpu_count() or 1
    if not isinstance(jobs, int) or jobs < 1:
        raise kernel.KernelError(f"jobs must be a whole number from 1 up, not {jobs!r}")
    if executor is not None and not hasattr(executor, "submit"):
        raise kernel.KernelError(f"expected an Executor, not {type(executor).__name__}")
    if not isinstance(thresholds, kernel.Thresholds | None):
        raise kernel.KernelError(f"expected Thresholds, not {type(thresholds).__name__}")
    several = [paths] if isinstance(paths, str | bytes | os.PathLike) else paths
    if not isinstance(several, Iterable):
        raise kernel.KernelError(f"expected a path or several, not {type(paths).__name__}")
    inspector = Inspector(
        as_names(objects), thresholds, as_file_limits(limits), freecad, final_only=final_only
    )
    return inspector.over(find_models(several), jobs, executor)


def describe_failure(name: str, error: Exception) -> str:
    """One line that starts with `name`. With EDGEBENCH_DEBUG set, a bug is raised instead."""
    if isinstance(error, kernel.KernelError):
        return str(error) if str(error).startswith(name) else f"{name}: {error}"
    if isinstance(error, MemoryError):
        return f"{name}: not enough memory"
    if os.environ.get("EDGEBENCH_DEBUG"):
        raise error
    return (
        f"{name}: internal error ({type(error).__name__}: {error}). "
        "Please report it, with what EDGEBENCH_DEBUG=1 prints"
    )


def _lost(file: str | FileResult, cause: str) -> FileResult:
    if isinstance(file, FileResult):
        return file
    return FileResult(file, errors=(printable(f"{file}: {cause}"),))
