"""Finding the theorems of a figure, and proving them."""

from theorems.discovery.entry import discover
from theorems.discovery.findings import Discovery, Fact

__all__ = ["Discovery", "Fact", "discover"]
