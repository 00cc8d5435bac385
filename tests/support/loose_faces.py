"""Solids taken apart, as a poor exchange file gives them, and the check of their repair."""

import numpy as np
import pytest

import kernel
from tests.support.occt_validity import checked_volume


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


def flat_face(*corners):
    """A polygon that shares nothing."""
    vertices = [kernel.Vertex(corner) for corner in corners]
    ends = zip(vertices, vertices[1:] + vertices[:1], strict=True)
    return kernel.make_face(kernel.Wire([kernel.make_edge(start=a, end=b) for a, b in ends]))


def box_at(corner, *sizes):
    """A box from that corner."""
    return kernel.make_box(*sizes, kernel.Frame(corner))


def solid_of(*face_lists):
    """A solid with a shell of each list, unchecked."""
    return kernel.Solid([kernel.Shell(faces) for faces in face_lists])


def mended(shape, volumes, rel=1e-9, **options):
    """The repair of topology, once OCCT has found valid solids of these volumes in the result, the
    input has proved untouched, and a second repair has found nothing to do."""
    given = kernel.dumps(shape)
    outcome = kernel.repair(shape, topology=True, **options)
    assert outcome.ok, outcome.left
    found = sorted(map(checked_volume, outcome.shape.solids))
    assert found == pytest.approx(sorted(volumes), rel=rel)
    assert all(outcome.history[f"Face{n + 1}"] for n in range(len(shape.faces)))
    assert kernel.dumps(shape) == given
    assert not kernel.repair(outcome.shape, topology=True, **options).improved
    return outcome


def steps(outcome):
    """The codes of its changes of topology."""
    return {str(change.step) for change in outcome.changes}
