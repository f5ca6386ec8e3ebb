"""Plain angles as real numbers of degrees, which add and compare with no wrap at 360°."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from numbers import Real
from typing import Any

from euclid_ring import windings
from euclid_ring.angles import Angle
from euclid_ring.errors import GeometryError
from euclid_ring.named import ATOM, PRODUCT, SUM, Named, Wording, joined
from euclid_ring.operators import Op
from euclid_ring.predicate import Atom, Predicate, Relation
from euclid_ring.scalar import DENIED, Scalar, describe, exact
from euclid_ring.vector import Complex
from euclid_ring.windings import Sum
from euclid_ring.words import Phrase
from ga.layout import signed_sum

_RELATIONS: dict[str, Relation] = {"≠": "!=", ">": ">", "≥": ">=", "<": ">", "≤": ">="}
_DENIED = {**DENIED, "≠": "="}


class AngleMeasure:
    """The size of a plain angle in degrees, or a sum of rational multiples of such sizes.

    It is made by `angle_measure`, and is a real number: 540° is not 180°. Measures add, subtract and compare
    with each other, with `degrees(x)` and with plain numbers, which count as degrees. Rational numbers
    multiply and divide them. `sin`, `cos`, `tan` and `cot` take a measure in which angles are at most
    halved, again and again; with numeric data, `float` gives its degrees.
    """

    __slots__ = ("total", "wording")
    __array_ufunc__ = None
    description = "an angle measure"

    def __init__(self, total: Sum, wording: Wording) -> None:
        self.total = total
        self.wording = wording

    def __add__(self, other: Degrees) -> AngleMeasure:
        that = as_measure(other)
        if not that.total.multiples and not that.total.constant:
            return self
        wording = joined(signed_sum(["{}", "{}"]), SUM, self.wording, that.wording.at(PRODUCT))
        return AngleMeasure(self.total.plus(that.total), wording)

    def __radd__(self, other: Degrees) -> AngleMeasure:
        that = as_measure(other)
        return that + self if that.total.constant else self

    def __sub__(self, other: Degrees) -> AngleMeasure:
        that = as_measure(other)
        wording = joined(signed_sum(["{}", "-{}"]), SUM, self.wording, that.wording.at(PRODUCT))
        return AngleMeasure(self.total.plus((-that).total), wording)

    def __rsub__(self, other: Degrees) -> AngleMeasure:
        return as_measure(other) - self

    def __neg__(self) -> AngleMeasure:
        return AngleMeasure(self.total.times(Fraction(-1)), joined("-{}", SUM, self.wording.at(PRODUCT)))

    def __mul__(self, other: int | float | Fraction) -> AngleMeasure:
        factor = _rational(other)
        template = f"{factor} {{}}" if factor.denominator == 1 and factor >= 0 else f"({factor}) {{}}"
        return AngleMeasure(self.total.times(factor), joined(template, PRODUCT, self.wording.at(ATOM)))

    __rmul__ = __mul__

    def __truediv__(self, other: int | float | Fraction) -> AngleMeasure:
        divisor = _rational(other)
        if not divisor:
            raise GeometryError("division by zero")
        template = f"{{}}/{divisor}" if divisor.denominator == 1 and divisor > 0 else f"{{}}/({divisor})"
        return AngleMeasure(
            self.total.times(1 / divisor), joined(template, PRODUCT, self.wording.at(PRODUCT))
        )

    def __eq__(self, other: object) -> Any:
        return self._compared("=", other) if isinstance(other, _COMPARABLE) else NotImplemented

    def __ne__(self, other: object) -> Any:
        return self._compared("≠", other) if isinstance(other, _COMPARABLE) else NotImplemented

    def __gt__(self, other: Degrees) -> Predicate:
        return self._compared(">", other)

    def __ge__(self, other: Degrees) -> Predicate:
        return self._compared("≥", other)

    def __lt__(self, other: Degrees) -> Predicate:
        return self._compared("<", other)

    def __le__(self, other: Degrees) -> Predicate:
        return self._compared("≤", other)

    def _compared(self, sign: str, other: object) -> Predicate:
        return MeasureClaim(self, sign, as_measure(other))

    def __float__(self) -> float:
        sizes = [float(weight) * each.part().degrees for each, weight in self.total.multiples]
        return sum(sizes, float(self.total.constant))

    def __hash__(self) -> int:
        return hash(self.total)

    def __repr__(self) -> str:
        return self.wording.phrase.say({})

    def _function(self, name: str, of_turn: Callable[[Angle], Scalar]) -> Scalar:
        """A trigonometric function of the measure, which prints by its name."""
        return Named(of_turn(self.total.turn()), joined(f"{name}({{}})", ATOM, self.wording))


Degrees = AngleMeasure | Angle | int | float | Fraction
_COMPARABLE = (AngleMeasure, Complex, Scalar, Real)


def _rational(factor: object) -> Fraction:
    if isinstance(factor, Scalar) and factor.term.op == Op.NUMBER:
        return Fraction(factor.term.value)
    if not isinstance(factor, Real):
        kind = f"the formula {factor}" if isinstance(factor, Scalar) else describe(factor)
        raise GeometryError(f"an angle measure can be multiplied or divided by a fixed number, not by {kind}")
    return exact(factor)


def as_measure(thing: object) -> AngleMeasure:
    """A measure, `degrees(x)` or a plain number of degrees, as a measure."""
    if isinstance(thing, AngleMeasure):
        return thing
    if isinstance(thing, Angle) and thing.amount is not None:
        size = thing.amount
    elif isinstance(thing, Real):
        size = exact(thing)
    elif isinstance(thing, Angle):
        raise GeometryError(
            f"{thing} is known only modulo 360°, so it cannot meet an angle measure: "
            "write it with angle_measure(A, B, C) or degrees(x)"
        )
    else:
        kind = f"the formula {thing}" if isinstance(thing, Scalar) else describe(thing)
        raise GeometryError(f"an angle measure adds to and compares with measures and degrees, not {kind}")
    return AngleMeasure(Sum((), size), Wording.plain(Phrase("{}°", size), SUM if size < 0 else ATOM))


class MeasureClaim(Predicate):
    """A comparison of two measures. `difference` is the left one less the right one."""

    __slots__ = ("difference", "left", "right", "sign")

    def __init__(self, left: AngleMeasure, sign: str, right: AngleMeasure) -> None:
        self.left = left
        self.sign = sign
        self.right = right
        self.difference = (left - right).total
        provisos: list[Predicate] = []
        if sign == "=":
            atoms, provisos = windings.vanishing(self.difference)
        else:
            larger = self.difference.times(Fraction(-1 if sign in ("<", "≤") else 1))
            atoms = [Atom(windings.excess(larger).term, _RELATIONS[sign])]
        said, denied = (
            joined(f"{{}} {each} {{}}", SUM, left.wording, right.wording) for each in (sign, _DENIED[sign])
        )
        kind = "equal_measures" if sign == "=" else "unequal_measures"
        super().__init__(
            kind, (), atoms, said.sentence, [*said.conditions, *provisos], denial=denied.sentence
        )

    def __invert__(self) -> Predicate:
        return MeasureClaim(self.left, _DENIED[self.sign], self.right)
