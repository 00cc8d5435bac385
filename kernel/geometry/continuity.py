"""Degrees of smoothness (`GeomAbs_Shape`)."""

from ..enums import NamedNumber


class Continuity(NamedNumber):
    """How smooth a curve, surface or join is, from least to most. The values are OCCT's."""

    C0 = 0
    G1 = 1
    C1 = 2
    G2 = 3
    C2 = 4
    C3 = 5
    CN = 6
