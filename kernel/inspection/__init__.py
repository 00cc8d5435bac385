"""Measurements judged into findings."""

__all__: list[str] = []
