"""Enumerations that count as OCCT's numbers, and print as their names."""

from enum import IntEnum


class NamedNumber(IntEnum):
    def __str__(self) -> str:
        return self.name

    def __format__(self, specification: str) -> str:
        return format(self.name, specification)
