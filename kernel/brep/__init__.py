"""BREP files, in text and binary."""

__all__: list[str] = []
