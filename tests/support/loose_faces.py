"""Solids taken apart, as a poor exchange file gives them."""

import numpy as np

import kernel


def taken_apart(shape, seed=0, gap=0.001):
    """Its faces in any order, each with edges of its own, a third of them flipped, and each moved
    so that the gaps between them are up to `gap`."""
    random, faces = np.random.default_rng(seed), []
    for face in shape.faces:
        way = random.normal(size=3)
        shift = kernel.Transform.translation(way * gap / 2 / np.linalg.norm(way))
        loose = kernel.transformed(face, shift)
        faces.append(loose.reversed() if random.random() < 1 / 3 else loose)
    return kernel.Compound([faces[number] for number in random.permutation(len(faces))])
