"""Measurements of shapes."""

from ..topology.copying import copy

__all__ = ["copy"]
