"""Finding the theorems of a figure, and proving them."""

from theorems.proving.discovery.entry import discover
from theorems.proving.discovery.findings import Discovery, Fact

__all__ = ["Discovery", "Fact", "discover"]
