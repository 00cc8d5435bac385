"""The deviation along an edge, for plots."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from ..deviation.curve_to_face import CurveFacePairs
from ..errors import LimitError, require
from ..geometry.evaluation.pieces import Pieces
from .report import EdgeUse

SAMPLES = 400
"""About as many as a plot has pixels."""

MOST_SAMPLES = 6000


def deviation_profile(use: EdgeUse) -> tuple[Floats, Floats]:
    """Rising parameters, and the edge's gap from the face at each. The peak is among them.

    Both arrays are empty where the use has no deviation.
    """
    require(use, EdgeUse, "use")
    edge, face, reference = use.edge, use.face, use.edge.record.find_reference()
    if use.distance is None or use.parameter is None or reference is None:
        return np.empty(0), np.empty(0)
    pairs = CurveFacePairs()
    curve = pairs.add_curve(reference)
    if stored := edge.stored_pcurve(face):
        pcurve = pairs.add_pcurve(stored._replace(pcurve=edge.pcurve(face) or stored.pcurve))
        pairs.against_pcurve(curve, pcurve, edge.same_parameter)
    else:
        place = (face.location @ face.record.location).relative_to(edge.location)
        pairs.against_plane(curve, face.record.surface.untrimmed, place)  # type: ignore[union-attr, arg-type]
    only, low, high = np.zeros(1, dtype=np.intp), pairs.curves.low, pairs.curves.high
    with np.errstate(all="ignore"):
        try:
            pieces = pairs.pieces(only)
        except LimitError:
            pieces = Pieces(only, low, high)
    within = pieces.at(np.arange(8) / 8).T.ravel()
    within = within[:: 1 + len(within) // MOST_SAMPLES]
    t = np.unique(np.concatenate([np.linspace(low[0], high[0], SAMPLES), within]))
    t = t[t != use.parameter]
    gaps = pairs.gaps(0, t) * edge.location.scale
    t, gaps = t[np.isfinite(gaps)], gaps[np.isfinite(gaps)]
    peak = t.searchsorted(use.parameter)
    return np.insert(t, peak, use.parameter), np.insert(gaps, peak, use.distance)
