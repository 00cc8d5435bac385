"""Why a boolean goes wrong: what the geometry suggests, and what a remedy bears out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

import kernel

from ...reports.wording import counted, figure
from ..explanation import Cause
from ..trials import Input, Trial
from .boolean import Boolean
from .inputs import fault_of

MOST_CAUSES = 3
"""More are not read."""
FACE_CONTACTS = "only-touching", "nearly-coincident", "coincident-faces", "tangent-faces"
"""The causes that a fuzzy value or a slight move is against."""


class Evidence:
    """The suspects of one boolean's failure, the likeliest first."""

    def __init__(
        self,
        boolean: Boolean,
        given: Sequence[Input],
        check: kernel.BooleanCheck,
        verdict: Trial,
    ) -> None:
        self._boolean, self._given, self._verdict = boolean, given, verdict
        self._prefixes = list(boolean.inputs)
        self._point = next((each.point for each in verdict.differences if each.point), None)
        self.contacts = sorted(check.contacts(), key=self._distance)
        """The nearest to where the result is wrong first."""
        self._confirmed: list[Cause] = []
        self._suspects = [
            *self._faults(),
            *self._without_overlap(check),
            *self._overlapping_tools(),
            *self._of_contacts(),
        ]

    @property
    def causes(self) -> tuple[Cause, ...]:
        """Those that a trial bore out, or else the likely ones."""
        sure = [*self._confirmed, *(cause for cause in self._suspects if cause.confirmed)]
        statement = (
            "The cause was not found: the inputs are sound where they meet, and no faces of theirs "
            "were seen to touch or lie on each other."
        )
        unknown = Cause("unknown", statement, point=self._point)
        return tuple((sure or self._suspects or [unknown])[:MOST_CAUSES])

    def suspects(self, *codes: str) -> bool:
        """Whether any of these causes is suspected."""
        return any(cause.code in codes for cause in self._suspects)

    def add(self, cause: Cause) -> None:
        """One more suspect, the least likely. It is marked where the result is wrong."""
        self._suspects.append(replace(cause, point=self._point))

    def cured(self, codes: Sequence[str], otherwise: Cause | None = None) -> None:
        """Take note that a remedy against these causes works. The first remedy tells the most."""
        found = next((cause for cause in self._suspects if cause.code in codes), otherwise)
        if found and not any(cause.confirmed for cause in self.causes):
            self._confirmed.append(replace(found, confirmed=True))

    def of_contact(self, contact: kernel.Contact, others: int = 0) -> Cause:
        """`others` is the count of more contacts of its kind."""
        name, prefix = self._boolean.name_of, self._prefixes[contact.tool + 1]
        statement = contact.describe(name(0), name(contact.tool + 1))
        if others:
            statement += f" The same holds at {counted(others, 'other place')}."
        faces = contact.base_face, contact.tool_face and prefix + contact.tool_face
        subjects = tuple(filter(None, faces[::-1] if contact.seam_of_tool else faces))
        code = "seam-in-the-way" if contact.code.startswith("seam") else contact.code
        return Cause(code, statement, subjects, point=contact.point)

    def _distance(self, contact: kernel.Contact) -> float:
        return float(np.linalg.norm(np.subtract(contact.point, self._point or contact.point)))

    def _faults(self) -> Iterator[Cause]:
        shapes = [each.shape for each in self._given]
        for number, (prefix, given) in enumerate(zip(self._prefixes, self._given, strict=True)):
            others = shapes[:1] if number else shapes[1:]
            if cause := fault_of(given, self._boolean.name_of(number), prefix, others):
                if number and (self._boolean.feature_type or "").endswith("Helix"):
                    advice = " Its turns may touch: keep the profile narrower than the pitch."
                    cause = replace(cause, statement=cause.statement + advice)
                yield cause

    def _without_overlap(self, check: kernel.BooleanCheck) -> Iterator[Cause]:
        """For a fuse that must be one solid, and for a common: there is nothing to hold on to."""
        boolean = self._boolean
        flush = any("coincident" in contact.code for contact in self.contacts)
        if not check.known or check.overlaps:
            return
        both = f"{boolean.name_of(1)} and {boolean.name_of(0)}"
        if len(boolean.tools) > 1:
            both = f"the tools and {boolean.name_of(0)}"
        gap, point = self._gap()
        if gap is None:
            return
        if gap <= 2 * max(each.report.largest_tolerance for each in self._given):
            statement = f"There is no overlap of {both}: they only touch."
            if not (flush and boolean.kind == "fuse"):
                yield Cause("only-touching", statement, point=point)
        elif self._verdict.result is None and boolean.kind != "cut":
            statement = f"There is a gap of {figure(gap, 2)} mm between {both}; they must overlap."
            yield Cause("apart", statement, point=point, limit=gap, confirmed=True)

    def _gap(self) -> tuple[float | None, tuple[float, float, float] | None]:
        boolean, session = self._boolean, self._given[0].session
        reply = session.run("solids:gap", brep=boolean.brep, others=list(boolean.tools))
        return reply.value if reply.done else (None, None)

    def _overlapping_tools(self) -> Iterator[Cause]:
        """OCCT takes the solids of one compound to be apart."""
        for number, given in enumerate(self._given[1:], 1):
            solids = given.shape.solids
            boxes = [kernel.bounding_box(solid, tight=False) for solid in solids]
            near = [
                (a, b)
                for a, b in combinations(range(len(solids)), 2)
                if not boxes[a].is_out(boxes[b])
            ]
            for a, b in near[:MOST_CAUSES]:
                if kernel.BooleanCheck("common", solids[a], [solids[b]]).overlaps:
                    names = f"Solid{a + 1}", f"Solid{b + 1}"
                    statement = f"{' and '.join(names)} of {self._boolean.name_of(number)} overlap."
                    subjects = tuple(self._prefixes[number] + name for name in names)
                    yield Cause("overlapping-tools", statement, subjects, point=self._point)
                    return

    def _of_contacts(self) -> Iterator[Cause]:
        """Flat faces that lie exactly on each other are everywhere, and OCCT copes with them."""
        for code in "nearly-coincident", "coincident-faces", "tangent-faces", "seam-on-contact":
            some = [each for each in self.contacts if each.code == code]
            if code in ("coincident-faces", "tangent-faces"):
                some = [each for each in some if not self._is_flat(each)]
            if some:
                yield self.of_contact(some[0], len(some) - 1)

    def _is_flat(self, contact: kernel.Contact) -> bool:
        places = (0, contact.base_face), (contact.tool + 1, contact.tool_face)
        faces = [self._given[n].shape.faces[int(name[4:]) - 1] for n, name in places if name]
        return all(face.surface and face.surface.untrimmed.kind == "plane" for face in faces)
