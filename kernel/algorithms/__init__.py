"""Algorithms on geometry alone."""

__all__: list[str] = []
