import numpy as np
import pytest

import kernel
from edgebench.reports.face_outline import outline_of


@pytest.mark.parametrize("reverse", [False, True])
def test_a_loop_runs_round_its_face_the_way_that_the_face_does(reverse):
    face = kernel.make_cylinder(2, 3).faces[0]
    outline = outline_of(face.reversed() if reverse else face)
    ((u, v),) = (loop.T for loop in outline.loops)
    area = (u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2
    assert area == pytest.approx(-6 * np.pi if reverse else 6 * np.pi)
    assert sum(stroke.seam for stroke in outline.strokes) == 2
    assert all(any(map(stroke.edge.is_same, face.edges)) for stroke in outline.strokes)
