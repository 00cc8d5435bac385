"""From the marked compounds that FreeCAD reads to named parts, each with all its placed copies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import kernel
from kernel.brep import refusal

from .products import Product, marker_number


@dataclass(frozen=True, eq=False)
class Assembly:
    """A product in its own coordinates: its shapes, and the products in it."""

    name: str
    own: tuple[kernel.Shape, ...]
    inside: tuple[tuple[kernel.Location, Assembly], ...]
    uses: int
    """How many products it unfolds to."""
    has_gaps: bool
    """Whether a part in it has no shape."""

    def parts(self, limits: kernel.Limits) -> list[tuple[str, kernel.Shape]]:
        """Each part's name and shape, in the file's order. Several copies make a compound."""
        if self.uses > limits.instances:
            raise refusal(limits, "instances", f"the assembly unfolds to {self.uses:,} parts")
        places = defaultdict(list)
        pending = [(kernel.Location(), self)]
        while pending:
            place, product = pending.pop()
            if product.own:
                places[product.name, product.own].append(place)
            pending += [(place @ location, inner) for location, inner in product.inside[::-1]]
        return [
            (name, together(list(map(together(own).moved, copies))))
            for (name, own), copies in places.items()
        ]


def together(shapes: Sequence[kernel.Shape]) -> kernel.Shape:
    """The one shape, or a compound."""
    return shapes[0] if len(shapes) == 1 else kernel.Compound(shapes)


def assembly_of(
    shape: kernel.Shape, products: Mapping[int, Product], files: Mapping[str, Assembly], name: str
) -> Assembly:
    """The whole of a file, called `name`. `files` has what is in those that it refers to."""
    known: dict[object, Assembly | None] = {}

    def product_of(shape: kernel.Shape) -> Assembly | None:
        if isinstance(shape, kernel.Compound) and shape.record not in known:
            children = shape.record.children
            numbers = [marker_number(child) or 0 for child in children]
            product = next((products[n] for n in numbers if n in products), None)
            rest = [child for child, n in zip(children, numbers, strict=True) if n not in products]
            known[shape.record] = product and made_of(product, rest)
        return known.get(shape.record)

    def made_of(product: Product, shapes: Sequence[kernel.Shape]) -> Assembly:
        own, inside = [], []
        for shape in shapes:
            if inner := product_of(shape):
                inside.append((shape.location, inner))
            elif shape.record.children or not isinstance(shape, kernel.Compound):
                own.append(shape)
        if not own and not inside:  # Else a file is only where its shape once came from.
            others = [files[file] for file in product.files if file in files]
            inside = [(kernel.Location(), replace(each, name=product.name)) for each in others]
        uses = 1 + sum(inner.uses for _, inner in inside)
        gaps = not (own or inside) or any(inner.has_gaps for _, inner in inside)
        return Assembly(product.name, tuple(own), tuple(inside), uses, gaps)

    roots = shape.children if isinstance(shape, kernel.Compound) else [shape]
    return product_of(shape) or made_of(Product(name, ()), roots)
