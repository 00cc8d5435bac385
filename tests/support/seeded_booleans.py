"""Random booleans between users' parts and primitives, the same for each seed."""

import numpy as np

import kernel
from edgebench.operations.booleans.boolean import Boolean


def sound_parts(folder):
    """By name, the shapes there that inspection passes."""
    shapes = {path.stem: kernel.read(path) for path in sorted(folder.glob("*.brep"))}
    return {name: shape for name, shape in shapes.items() if kernel.inspect(shape).ok}


def seeded_boolean(parts, seed):
    """A description, and the `Boolean`.

    Half of the tools stand square on a vertex of the part, so that faces are flush and edges meet,
    as in a drawn part. The others lie askew. One tool in six is another part.
    """
    chance = np.random.default_rng(seed)
    name, other = map(str, chance.choice(list(parts), 2))
    part, kind = parts[name], str(chance.choice(["fuse", "cut", "common"]))
    square, size = seed % 2, kernel.bounding_box(part).diagonal
    origin = part.vertices[chance.integers(len(part.vertices))].point
    if square:
        frame = kernel.Frame(origin, np.eye(3)[chance.integers(3)] * chance.choice([-1, 1]))
    else:
        frame = kernel.Frame(origin + chance.normal(size=3) * size / 30, chance.normal(size=3))
    a, b, c = np.maximum((chance.uniform(0.03, 0.4, 3) * size).round(), 1).tolist()
    tools = {
        "box": lambda: kernel.make_box(a, b, c, frame),
        "cylinder": lambda: kernel.make_cylinder(a / 2, 2 * b, frame),
        "sphere": lambda: kernel.make_sphere(a, frame),
        "cone": lambda: kernel.make_cone(a, a / 4, b, frame),
        "torus": lambda: kernel.make_torus(a, a / 4, frame),
        other: lambda: _placed(parts[other], frame.origin, 0 if square else a, chance),
    }
    tool = str(chance.choice(list(tools)))
    words = f"{kind} of {name} and {tool}, {'square' if square else 'askew'}"
    return words, Boolean.of(kind, part, [tools[tool]()])


def _placed(part, origin, angle, chance):
    corner = part.vertices[chance.integers(len(part.vertices))].point
    turned = part.moved(kernel.Transform.rotation(corner, angle, chance.normal(size=3)))
    return turned.moved(kernel.Transform.translation(origin - corner))
