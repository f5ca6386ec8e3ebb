"""The search for a square root in a tower of quadratic extensions, however its elements are stored.

An element of the top floor is a + b·r, where r² = d and a, b and d lie on the floor below. If it is
(x + y·r)², then a = x² + y²·d and b = 2xy, so its norm a² - b²·d is the square of x² - y²·d. Hence
x² = (a ± √norm)/2, and the question passes to the floor below, and at last to the base field.
"""

from __future__ import annotations

from typing import Protocol, Self, TypeVar


class _Element(Protocol):
    def __add__(self, other: Self, /) -> Self: ...

    def __sub__(self, other: Self, /) -> Self: ...

    def __mul__(self, other: Self, /) -> Self: ...

    def __truediv__(self, other: Self | int, /) -> Self: ...


Element = TypeVar("Element", bound=_Element)


class Tower(Protocol[Element]):
    """A base field, and roots numbered from 0, none of which lies in the field of those before it."""

    def base_sqrt(self, value: Element) -> Element | None:
        """A square root in the base field, of an element of that field that is not zero."""

    def extension(self, index: int) -> tuple[Element, Element]:
        """This root, and its square."""

    def split(self, value: Element, index: int) -> tuple[Element, Element]:
        """(a, b) with value = a + b·root, for a value that holds no later root."""


def sqrt_in_tower(tower: Tower[Element], value: Element, roots: int) -> Element | None:
    """A square root, of either sign, among the first so many roots; None if there is none."""
    if not value:
        return value
    if roots == 0:
        return tower.base_sqrt(value)
    below = roots - 1
    root, radicand = tower.extension(below)
    a, b = tower.split(value, below)
    if not b:  # then x or y is zero
        if (x := sqrt_in_tower(tower, a, below)) is not None:
            return x
        y_times_radicand = sqrt_in_tower(tower, a * radicand, below)
        return None if y_times_radicand is None else y_times_radicand / root
    root_of_norm = sqrt_in_tower(tower, a * a - b * b * radicand, below)
    if root_of_norm is None:
        return None
    for twice_square in (a + root_of_norm, a - root_of_norm):
        if x := sqrt_in_tower(tower, twice_square / 2, below):
            return x + b / (x + x) * root
    return None
