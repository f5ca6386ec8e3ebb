"""What a routine may ask of its numbers, when it serves FLINT's, NumPy's, Python's and our own alike.

The other operand is untyped because Python settles mixed arithmetic at run time, by trying both sides.
"""

from __future__ import annotations

from typing import Any, Protocol


class RingElement(Protocol):
    """A value that can be added, subtracted and multiplied."""

    def __neg__(self) -> RingElement: ...

    def __add__(self, other: Any, /) -> RingElement: ...

    def __sub__(self, other: Any, /) -> RingElement: ...

    def __mul__(self, other: Any, /) -> RingElement: ...


class FieldElement(Protocol):
    """A value that can be divided too."""

    def __neg__(self) -> FieldElement: ...

    def __add__(self, other: Any, /) -> FieldElement: ...

    def __sub__(self, other: Any, /) -> FieldElement: ...

    def __mul__(self, other: Any, /) -> FieldElement: ...

    def __truediv__(self, other: Any, /) -> FieldElement: ...

    def __rtruediv__(self, other: Any, /) -> FieldElement: ...
