"""Angles: the complex numbers of modulus 1."""

from __future__ import annotations

from fractions import Fraction
from math import atan2, pi
from numbers import Real
from typing import Any, NamedTuple, overload

from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, ONE, Op, is_point
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Number, Scalar, cos_pi, describe, exact, is_square, scalar_term
from euclid_ring.vector import Complex, Vector
from euclid_ring.words import Phrase
from rewriting import Term, walk

ADDING_ADVICE = (
    "An angle() is a complex number, so +, - and a numeric factor act on that number and not on its size. "
    "Add angles with a * b and double one with a**2, modulo 360°, or use angle_measure(A, B, C), "
    "which adds with + as a real number."
)


class Advised(Predicate):
    """A claim that may not say what its writer meant. A refutation of it passes on the `advice`."""

    __slots__ = ("advice",)

    def __init__(self, claim: Predicate, advice: str) -> None:
        parts = claim.kind, claim.args, claim.atoms, claim.words, claim.provisos
        super().__init__(*parts, denial=claim.denial, truth=claim.truth)
        self.advice = advice


class _Unturned(Complex):
    """Angles that were added or scaled as complex numbers, which is often a slip."""

    __slots__ = ()

    def __init__(self, value: Complex) -> None:
        super().__init__(value.real, value.imag)

    def __add__(self, other: Complex | Number) -> Complex:
        return _marked(super().__add__(other))

    __radd__ = __add__

    def __sub__(self, other: Complex | Number) -> Complex:
        return _marked(super().__sub__(other))

    def __eq__(self, other: object) -> Any:
        return _advised(super().__eq__(other))

    def __hash__(self) -> int:
        return super().__hash__()


def _marked(value: Complex) -> Complex:
    return _Unturned(value) if isinstance(value, Complex) else value


def _advised(claim: object) -> object:
    return Advised(claim, ADDING_ADVICE) if isinstance(claim, Predicate) else claim


class Makeup(NamedTuple):
    """An angle as whole multiples of the undirected angles between pairs of vectors, plus some degrees."""

    angles: tuple[tuple[Vector, Vector, int], ...]
    constant: Fraction = Fraction(0)


def _combined(*multiples: tuple[Angle, int]) -> Makeup | None:
    angles = []
    constant = Fraction(0)
    for turn, factor in multiples:
        if turn.makeup is None:
            return None
        angles += [(u, v, factor * times) for u, v, times in turn.makeup.angles]
        constant += factor * turn.makeup.constant
    return Makeup(tuple(angles), constant)


class Angle(Complex):
    """A complex number of modulus 1. Angles add by `*`, `~` reverses one, and `-` adds a straight angle.

    It is `ray` divided by its modulus `size`, kept apart so that comparing two angles needs no root.
    A sum or multiple of angles `wraps` at 360°, and a claim about it says so. `makeup` is None if it
    holds a directed angle.
    """

    __slots__ = ("amount", "directed", "label", "makeup", "ray", "size", "wraps")
    description = "an angle"

    def __init__(
        self,
        ray: Complex,
        size: Scalar,
        label: Phrase,
        directed: bool = True,
        *,
        wraps: bool = False,
        makeup: Makeup | None = None,
    ) -> None:
        super().__init__(ray.real / size, ray.imag / size)
        self.ray = ray
        self.size = size
        self.label = label
        self.directed = directed
        self.wraps = wraps
        self.makeup = makeup
        self.amount: Fraction | None = None  # the number given to `degrees`, which a measure takes unwrapped

    def __add__(self, other: Complex | Number) -> Complex:
        total = super().__add__(other)
        return _marked(total) if isinstance(other, Angle | _Unturned) else total

    def __sub__(self, other: Complex | Number) -> Complex:
        difference = super().__sub__(other)
        return _marked(difference) if isinstance(other, Angle | _Unturned) else difference

    def __rmul__(self, other: Complex | Number) -> Complex:
        return self._scaled(other)

    def _scaled(self, factor: Complex | Number) -> Complex:
        multiple = super().__mul__(factor)
        term = scalar_term(factor)
        by_number = term is not None and term.op == Op.NUMBER and self is not i
        return _marked(multiple) if by_number else multiple

    @overload
    def __mul__(self, other: Angle) -> Angle: ...
    @overload
    def __mul__(self, other: Complex | Number) -> Complex: ...
    def __mul__(self, other: Complex | Number) -> Complex:
        if not isinstance(other, Angle):
            return self._scaled(other)
        label = Phrase("{} + {}", self, other)
        makeup = _combined((self, 1), (other, 1))
        return Angle(self.ray * other.ray, self.size * other.size, label, wraps=True, makeup=makeup)

    def __invert__(self) -> Angle:
        label = Phrase("(-({}))", self)
        return Angle(~self.ray, self.size, label, wraps=self.wraps, makeup=_combined((self, -1)))

    def __neg__(self) -> Angle:
        makeup = _combined((self, 1), (degrees(180), 1))
        return Angle(-self.ray, self.size, Phrase("{} + 180°", self), wraps=True, makeup=makeup)

    def __pow__(self, power: int) -> Angle:
        if isinstance(power, int) and power < 0:
            return ~(self**-power)
        label = self.label if power == 1 else Phrase("{}({})", power, self)
        wraps = self.wraps or power != 1
        return Angle(self.ray**power, self.size**power, label, wraps=wraps, makeup=_combined((self, power)))

    def __eq__(self, other: object) -> Any:
        term = scalar_term(other)
        if term is not None and term.op == Op.NUMBER and abs(term.value) != 1:
            raise GeometryError(f"an angle is never the number {other}: for its size write degrees({other})")
        that = other
        if term is ONE:
            that = degrees(0)
        elif term is MINUS_ONE:
            that = degrees(180)
        if isinstance(that, _Unturned):
            return _advised(super().__eq__(that))
        if not isinstance(that, Angle) or self.size.term is that.size.term is ONE:
            return super().__eq__(other)
        if not (self.directed and that.directed) and self._is_upper() and that._is_upper():
            x, y = self.ray.real, that.ray.real  # from 0° to 180° the cosine fixes the angle
            claims = [x**2 * that.size**2 == y**2 * self.size**2, x * y >= 0]
        else:
            turn = self.ray * ~that.ray
            claims = [turn.imag == 0, turn.real > 0]
        atoms = [atom for claim in claims for atom in claim.atoms]
        words = Phrase("{} = {} modulo 360°" if self.wraps or that.wraps else "{} = {}", self, that)
        return Predicate("same_angle", (self, that), atoms, words, self.conditions + that.conditions)

    def __lt__(self, other: object) -> Any:
        if hasattr(other, "total"):  # an angle measure, which makes the comparison itself
            return NotImplemented
        raise GeometryError(
            "angles have no order: compare their cosines, or use angle_measure(), acute() and obtuse()"
        )

    __le__ = __gt__ = __ge__ = __lt__

    def __hash__(self) -> int:
        return super().__hash__()

    def _is_upper(self) -> bool:
        """Whether it is known to lie from 0° to 180°."""
        fixed = self.size.term is ONE and is_numeric(self.imag.term)
        return not self.directed or (fixed and bool(self.imag >= 0))

    @property
    def conditions(self) -> list[Predicate]:
        """The conditions under which the angle exists: its arms are not zero."""
        found: list[Predicate] = []
        for term in walk(self.size.term, stop=lambda term: term.op != Op.MUL):
            if term.op == Op.SQRT and term.args[0].op == Op.DOT and is_square(term.args[0]):
                found.append(_not_zero(term.args[0].args[0]))
            elif term.op not in (Op.MUL, Op.NUMBER):
                found.append(Scalar(term) != 0)
        return found

    @property
    def degrees(self) -> float:
        """The size in degrees of an angle with numeric data, above -180 and up to 180."""
        return atan2(float(self.imag), float(self.real)) / pi * 180

    @property
    def words(self) -> Phrase:
        """The phrase by which the angle is printed."""
        return self.label


def _not_zero(vector: Term) -> Predicate:
    ends = vector.args[::-1] if vector.op == Op.MINUS and all(map(is_point, vector.args)) else (vector, 0)
    return Predicate("not_zero", (), [Atom(vector, "!=")], Phrase("{} ≠ {}", *ends))


def degrees(size: int | float | Fraction) -> Angle:
    """The angle of this many degrees, exactly. A vector times it is that vector turned."""
    if not isinstance(size, Real):
        kind = f"the formula {size}" if isinstance(size, Scalar) else describe(size)
        raise GeometryError(f"an angle in degrees needs a fixed number, not {kind}")
    amount = exact(size)
    unit = Complex(cos_pi(amount / 180), cos_pi((90 - amount) / 180))
    wraps = not -180 <= amount < 360
    fixed = Angle(unit, Scalar(ONE), Phrase("{}°", amount), wraps=wraps, makeup=Makeup((), amount))
    fixed.amount = amount
    return fixed


i = degrees(90)
"""The right angle. Multiplying a vector by it on the right turns the vector through 90°."""
