"""Whether a solid is what a boolean, a refine or a thickness should give, and how the inputs of a
boolean meet. All is from geometry alone: nothing here makes a boolean."""

from .checking import BooleanCheck
from .contacts import Contact
from .differences import Difference
from .walls import WallCheck

__all__ = ["BooleanCheck", "Contact", "Difference", "WallCheck"]
