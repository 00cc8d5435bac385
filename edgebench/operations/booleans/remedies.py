"""The ways past a boolean that goes wrong. Each is run, and judged against the inputs as asked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..explanation import Cause, Remedy
from ..preparation import MERGE, Preparation, seam_moves, seams_of
from ..wording import length, named
from .boolean import Boolean
from .causes import FACE_CONTACTS, Evidence
from .inputs import SEAM_FACES, SEAM_PLACES, fault_of, prepared, remedy, repairs
from .judging import SolidTrials

FUZZY_VALUES = 1e-6, 1e-5, 1e-4, 1e-3, 1e-2
NUDGES = 1e-3, 1e-2
"""In mm: how far an input may be scaled or shifted. No machine shop would notice."""
MOST_MOVED = 1e-3
"""Of the smallest input's size: the most that a remedy may move a face."""

_NUDGE_WAYS = {
    "fuse": (("grow_tools", -1), ("grow_tools", 1), ("grow_base", 1), ("shift_tools", 1)),
    "cut": (("grow_tools", 1), ("grow_tools", -1), ("shift_tools", 1), ("grow_base", -1)),
    "common": (("grow_tools", 1), ("grow_tools", -1), ("shift_tools", 1)),
}


class _Prepared(NamedTuple):
    step: Boolean
    done: tuple[Preparation, ...] = ()
    moved: float = 0.0


class Remedies:
    """Each method gives at most one remedy of a kind."""

    def __init__(self, boolean: Boolean, trials: SolidTrials, evidence: Evidence) -> None:
        self._boolean, self._trials, self._evidence = boolean, trials, evidence
        self._given, self._mended = trials.inputs(boolean), _Prepared(boolean)
        self._most_moved = MOST_MOVED * min(each.report.size for each in self._given)
        self._tools = boolean.name_of(1) if len(boolean.tools) == 1 else "the tools"
        # A common of several tools is read in two ways, and only its feature knows in which.
        self._has_settings = boolean.kind != "common" or len(boolean.tools) == 1
        self._long: list[tuple[int, str, float]] = []
        for number, given in enumerate(self._given):
            if (reply := trials.session.run("solids:long_faces", brep=given.brep)).done:
                self._long += [(number, face, turns) for face, turns in reply.value]
        if self._long:
            number, face, turns = self._long[0]
            statement = (
                f"{face} of {boolean.name_of(number)} winds round {turns:.2g} times in one piece, "
                "and FreeCAD loses track of where it crosses other faces."
            )
            evidence.add(Cause("long-face", statement, (list(boolean.inputs)[number] + face,)))

    def _tried(self, step: Boolean, code: str, title: str, **how: Any) -> Remedy | None:
        """A refine is tried last, as it may be all that spoils a remedy."""
        bare = step.made_with(refine=False)
        if not (trial := self._trials.run(bare)).works:
            return None
        if step != bare and (refined := self._trials.run(step)).works:
            bare, trial = step, refined
        elif step != bare:
            title += ", and turn Refine off"
        moved = how.pop("moved", 0.0) + step.settings.moved - self._boolean.settings.moved
        own = step.object and self._boolean.properties_for(bare.settings) is None
        more = "FreeCAD's feature cannot do this; EdgeBench's Boolean feature can." if own else ""
        return remedy(code, title, trial, more, moved=max(moved, 0.0), steps=(bare,), **how)

    def _first(self, ways: Iterable[tuple[dict[str, Any], str]], code: str) -> Remedy | None:
        """Of these settings, each with its title. Inputs with errors are repaired beforehand."""
        start, done, moved = self._mended
        for settings, title in ways if self._has_settings else ():
            if done:
                title = f"Repair {self._names(done)}, and {title[0].lower()}{title[1:]}"
            step = start.made_with(**settings)
            if found := self._tried(step, code, title, preparations=done, moved=moved):
                return found
        return None

    def _names(self, done: Sequence[Preparation]) -> str:
        return named([self._boolean.name_of(each.input) for each in done])

    def made_again(self) -> Iterator[Remedy]:
        """For a stored result that another FreeCAD made."""
        step = self._boolean.made_with()
        if self._boolean.stored is not None and (trial := self._trials.run(step)).works:
            more = f"Made by itself in this FreeCAD, the {step.kind} comes out right."
            yield remedy("make-again", f"Make the {step.kind} again", trial, more, steps=(step,))

    def unrefined(self) -> Iterator[Remedy]:
        """Without the feature's Refine; and with our own merge in its place."""
        step = self._boolean.made_with(refine=False)
        if not self._boolean.settings.refine or not (trial := self._trials.run(step)).works:
            return
        statement = f"The {step.kind} itself is sound, and its Refine then spoils it."
        self._evidence.cured((), Cause("refine", statement))
        yield remedy("no-refine", "Turn Refine off", trial, steps=(step,))
        merged = self._trials.finished(step, trial.result or b"", MERGE)
        if merged and merged.works:
            title = "Turn Refine off, and merge the faces with Repair"
            yield remedy("own-merge", title, merged, steps=(step,))

    def _is_linked(self, number: int) -> bool:
        return self._boolean.linked_inputs is None or number < self._boolean.linked_inputs

    def _prepared(self, ways: Iterable[tuple[int, Preparation]]) -> _Prepared:
        step, done, moved = self._boolean, [], 0.0
        for number, preparation in ways:
            if self._is_linked(number) and (ready := prepared(self._given[number], preparation)):
                step = step.with_input(number, ready[0])
                done.append(replace(preparation, input=number))
                moved = max(moved, ready[1].moved)
        return _Prepared(step, tuple(done), moved)

    def _after(self, ready: _Prepared, code: str, title: str) -> Remedy | None:
        if not ready.done:
            return None
        return self._tried(ready.step, code, title, preparations=ready.done, moved=ready.moved)

    def repaired_inputs(self) -> Iterator[Remedy]:
        """All faulty inputs at once."""
        faulty = {n: own for n, each in enumerate(self._given) if (own := repairs(each))}
        for level in zip(*faulty.values(), strict=True):
            ready = self._prepared(zip(faulty, level, strict=True))
            names = self._names(ready.done)
            if found := self._after(ready, "repair-input", f"Repair {names}"):
                number = ready.done[0].input
                name, prefix = self._boolean.name_of(number), list(self._boolean.inputs)[number]
                cause = fault_of(self._given[number], name, prefix) or Cause(
                    "faulty-input", f"OCCT's check rejects {name}."
                )
                self._evidence.cured([cause.code], cause)
                yield found
                return
            if ready.done and self._evidence.suspects("faulty-input"):
                self._mended = ready

    def moved_seams(self) -> Iterator[Remedy]:
        """The seams of one input at a time; those that lie on the other's faces first."""
        met: dict[int, list[Any]] = {}
        for code in "seam-on-contact", "seam-crossed":
            for contact in (each for each in self._evidence.contacts if each.code == code):
                met.setdefault(contact.tool + 1 if contact.seam_of_tool else 0, []).append(contact)
        for number, contacts in list(met.items())[:SEAM_FACES]:
            names = (each.tool_face if number else each.base_face for each in contacts)
            faces = list(dict.fromkeys(names))[:SEAM_FACES]
            title = f"Move {seams_of(faces)} of {self._boolean.name_of(number)}"
            points = [each.point for each in contacts]
            for move in seam_moves(self._given[number].shape, faces, SEAM_PLACES, points):
                if found := self._after(self._prepared([(number, move)]), "move-seam", title):
                    self._evidence.cured((), self._evidence.of_contact(contacts[0]))
                    yield found
                    return

    def repaired_result(self) -> Iterator[Remedy]:
        """The boolean as asked, and then a repair."""
        trial = self._trials.repaired(self._boolean.made_with(), self._trials.verdict)
        if trial.works:
            if not self._evidence.suspects("faulty-input", "seam-in-the-way", *FACE_CONTACTS):
                statement = "The result has the right shape, but FreeCAD builds its faces wrongly."
                self._evidence.cured((), Cause("faulty-result", statement))
            steps = (self._boolean.made_with(),)
            yield remedy("repair-result", "Repair the result", trial, steps=steps)

    def one_at_a_time(self) -> Iterator[Remedy]:
        """For several tools, or a tool of several solids."""
        count = sum(len(each.shape.solids) for each in self._given[1:])
        if count > 1 and self._boolean.kind != "common":
            title = f"{self._boolean.kind.capitalize()} the {count} solids one at a time"
            if found := self._first([({"one_at_a_time": True}, title)], "one-at-a-time"):
                self._evidence.cured(["overlapping-tools"])
                yield found

    def in_pieces(self) -> Iterator[Remedy]:
        """With the long faces split, which moves nothing."""
        owners = named(list(dict.fromkeys(self._boolean.name_of(n) for n, *_ in self._long)))
        title = f"Split the long face{'s' * (len(self._long) > 1)} of {owners} into pieces"
        counts = (2, 3) if self._long else ()
        steps = (({"pieces_per_turn": count}, title) for count in counts)
        if found := self._first(steps, "in-pieces"):
            self._evidence.cured(["long-face"])
            yield found

    def fuzzy(self, above: float = 0.0) -> Iterator[Remedy]:
        """The smallest power of ten that works."""
        least = max(self._boolean.settings.fuzzy, above)
        steps = (
            ({"fuzzy": value}, f"Use a fuzzy value of {length(value)}")
            for value in FUZZY_VALUES
            if least < value <= self._most_moved
        )
        if found := self._first(steps, "fuzzy"):
            self._evidence.cured(FACE_CONTACTS)
            yield found

    def nudged(self) -> Iterator[Remedy]:
        """An input scaled or shifted by a hair, so that faces cross where they only met."""
        sizes = [size for size in NUDGES if size <= self._most_moved] or [self._most_moved]
        steps = (
            ({name: sign * size}, self._nudge_title(name, sign, size))
            for size in sizes
            for name, sign in _NUDGE_WAYS[self._boolean.kind]
        )
        if found := self._first(steps, "nudge"):
            self._evidence.cured(FACE_CONTACTS)
            yield found

    def _nudge_title(self, name: str, sign: int, size: float) -> str:
        verb = "Shift" if name == "shift_tools" else "Enlarge" if sign > 0 else "Shrink"
        what = self._boolean.name_of(0) if name == "grow_base" else self._tools
        return f"{verb} {what} by {length(float(f'{size:.2g}'))}"
