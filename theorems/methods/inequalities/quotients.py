"""Real values that are never rationalised, since that would divide by things that may vanish."""

from __future__ import annotations

from ga.scalars import Exact


def roots_in(mask: int) -> list[int]:
    """The indices of the roots whose product a mask of `Exact.parts` stands for."""
    return [index for index in range(mask.bit_length()) if mask >> index & 1]


class RootQuotient:
    """top/bottom, both with roots. The bottom, and the top's own denominator, vanish in no figure."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Exact, bottom: Exact | None = None) -> None:
        field = top.field
        if bottom is not None and not bottom:
            raise ZeroDivisionError("division by an expression that is identically zero")
        if bottom is None or not top:
            bottom = field.one
        elif _is_product(bottom):
            top, bottom = top / bottom, field.one
        else:
            content = field.fraction({0: bottom.content()}, bottom.denominator)
            top, bottom = top / content, bottom / content
        self.top, self.bottom = top, bottom

    def __bool__(self) -> bool:
        return bool(self.top)

    def __neg__(self) -> RootQuotient:
        return RootQuotient(-self.top, self.bottom)

    def __add__(self, other: RootQuotient) -> RootQuotient:
        if self.bottom == other.bottom:
            return RootQuotient(self.top + other.top, self.bottom)
        return RootQuotient(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __sub__(self, other: RootQuotient) -> RootQuotient:
        return self + -other

    def __mul__(self, other: RootQuotient) -> RootQuotient:
        return RootQuotient(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: RootQuotient) -> RootQuotient:
        if self.bottom == other.bottom:
            return RootQuotient(self.top, other.top)
        return RootQuotient(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, power: int) -> RootQuotient:
        top, bottom = self.top ** abs(power), self.bottom ** abs(power)
        return RootQuotient(top, bottom) if power >= 0 else RootQuotient(bottom, top)


def _is_product(value: Exact) -> bool:
    """A polynomial times roots of polynomials. Its inverse has no pole but its own zeros."""
    mask, *others = value.parts
    radicands = value.field.radicands
    return not others and all(set(radicands[k]) == {0} for k in roots_in(mask))
