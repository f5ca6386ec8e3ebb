"""Replaying a proof by rewriting: each step, and the goal, is evaluated on a general Cartesian figure.

No rule of the prover is trusted. Each root is one more variable, of which only the square is known, so
both of its signs are covered at once. A real figure gives every variable a value. The only denominators
are factors of the statement's divisors and of 1 + t², so every term then has its value on that figure.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from euclid_ring.cartesian import bracket, cross, dot, minus, on_unit_sphere, perp, plus, scale
from euclid_ring.computation import Value
from euclid_ring.operators import FREE_OPS, Op
from ga.scalars.field import Exact, Field
from rewriting import Term
from theorems.checker.claim import Claim
from theorems.checker.evaluator import (
    BUDGET,
    LARGEST_EXPONENT,
    Evaluator,
    Vector,
    need_zero,
    second_intersection,
)
from theorems.checker.records import Index, Rational, Record, entry, fraction
from theorems.checker.rejection import Invalid, at, need

_LEAF_OPS = FREE_OPS | {Op.COS, Op.SQRT}


class LeafPower(Record, frozen=True, array_like=True, tag="scalar"):
    """A power of the scalar behind a term: a symbol, a root, or the factor in an `along` or an `either`."""

    term: Index
    power: int


class DotPower(Record, frozen=True, array_like=True, tag="dot"):
    """A power of the inner product of two of the derivation's `vectors`."""

    vectors: tuple[Index, ...]
    power: int


class BracketPower(Record, frozen=True, array_like=True, tag="bracket"):
    """A power of the bracket of some of the derivation's `vectors`."""

    vectors: tuple[Index, ...]
    power: int


Factor: TypeAlias = LeafPower | DotPower | BracketPower


class Monomial(Record, frozen=True, array_like=True):
    coefficient: Rational
    factors: tuple[Factor, ...]


class Part(Record, frozen=True, array_like=True):
    """A polynomial times 1, a vector, or a product, as `vectors` has no entry, one or two.

    In space the product is the cross product. In the plane it is the quarter turn of the first vector.
    """

    vectors: tuple[Index, ...]
    polynomial: tuple[Monomial, ...]


class NormalForm(Record, frozen=True):
    """A step of the proof: the term is the sum of the `parts`, `over` a polynomial."""

    term: Index
    parts: tuple[Part, ...]
    over: tuple[Monomial, ...]


class ByRewriting(Record, frozen=True, tag_field="method", tag="rewriting"):
    """`vectors` lists the terms that the steps are written in.

    A point among them, or as the term of a step, stands for its offset from the first of them.
    `seconds` pairs an `either` with the old point that is its other value.
    """

    vectors: tuple[Index, ...]
    seconds: tuple[tuple[Index, Index], ...]
    steps: tuple[NormalForm, ...]


class _Root(NamedTuple):
    variable: int
    square: Exact
    principal: bool  # it is not negative


def _is_square(term: Term) -> bool:
    return term.op == Op.DOT and term.args == (term.args[0],) * 2


class CartesianFigure(Evaluator):
    """`scalars` holds the scalar behind each leaf that has one."""

    def __init__(self, claim: Claim, seconds: dict[Term, Term]) -> None:
        leaves = sum(term.op in _LEAF_OPS for term in claim.terms)
        super().__init__(claim, Field(claim.dimension * leaves, 1, BUDGET))
        self.seconds = seconds
        self.scalars: dict[Term, Exact] = {}
        self.roots: list[_Root] = []
        self.divisors: list[Exact] = []
        self.used = 0
        self.placed = 0

    def needs(self, term: Term) -> Sequence[Term]:
        need(term.op not in (Op.TRISECTOR, Op.ORIGIN, Op.AXIS), "rewriting has no rule for this term")
        return term.args

    def are_zero(self, *numbers: Exact) -> bool:
        """No divisor is zero on the statement's figures, so a number is zero if its product with them is."""
        return all(self.reduces_to_zero(x) or self.reduces_to_zero(x, *self.divisors) for x in numbers)

    def reduces_to_zero(self, *factors: Exact) -> bool:
        """Whether the numerator of the product is zero once each root's square is put for it, last first.

        With r² = a/b, the polynomial q·r² + p becomes q·a + p·b, which on any figure is b times as much.
        """
        if not all(factors):
            return True
        poly = factors[0].parts[0]
        for factor in factors[1:]:
            self.field.meter.spend(len(poly) * len(factor))
            poly = poly * factor.parts[0]
        for variable, square, _ in reversed(self.roots):
            while poly.degrees()[variable] > 1:
                self.field.meter.spend(len(poly) * len(square))
                quotient, rest = divmod(poly, self.field.context.gen(variable) ** 2)
                poly = quotient * square.parts[0] + rest * square.denominator
        return not poly

    def variable(self) -> Exact:
        self.used += 1
        return self.field.variable(self.used - 1)

    def any_root(self, square: Exact, *, principal: bool = False) -> Exact:
        """A new variable with this square takes the root's value, whichever its sign. Zero has one root."""
        if self.reduces_to_zero(square):
            return self.field.zero
        self.roots.append(_Root(self.used, square, principal))
        return self.variable()

    def principal_root(self, square: Exact) -> Exact:
        """Roots that are not negative and have equal squares are equal, so they share a variable."""
        for root in self.roots:
            if root.principal and self.reduces_to_zero(root.square - square):
                return self.field.variable(root.variable)
        return self.any_root(square, principal=True)

    def _remember(self, term: Term, scalar: Exact) -> Exact:
        self.scalars[term] = scalar
        return scalar

    def _div(self, term: Term, above: Exact, below: Exact) -> Exact:
        self.divisors.append(below)
        return super()._div(term, above, below)

    def _free_point(self, term: Term) -> Vector:
        """A motion takes the first point to the origin, the next to an axis, and the third to a plane."""
        free = self.placed
        self.placed += 1
        return tuple([self.variable() if axis < free else self.field.zero for axis in range(self.dimension)])

    def _free_vector(self, term: Term) -> Vector:
        return tuple([self.variable() for _ in range(self.dimension)])

    def _symbol(self, term: Term) -> Exact:
        return self._remember(term, self.variable())

    def _along(self, term: Term, direction: Vector) -> Vector:
        return scale(self._remember(term, self.variable()), direction)

    def _radial(self, term: Term, square: Exact) -> Vector:
        """A length times a unit vector, or a turn of the radius. The chart's missing pole is a limit."""
        unit = on_unit_sphere(*[self.variable() for _ in range(self.dimension - 1)])
        if self.dimension == 3 or not _is_square(term.args[0]):
            return scale(self.principal_root(square), unit)
        radius = self.vector(term.args[0].args[0])
        return plus(scale(unit[0], radius), scale(unit[1], perp(radius)))

    def _sign(self, term: Term) -> Exact:
        return self._remember(term, self.any_root(self.field.one))

    def _either(self, term: Term, middle: Vector, direction: Vector, square: Exact) -> Value[Exact]:
        if term in self.seconds:
            return second_intersection(self, term, self.seconds[term])
        return plus(middle, scale(self._remember(term, self.any_root(square)), direction))

    def _sqrt(self, term: Term, square: Exact) -> Exact:
        """The root of u²/v² is |u|/|v|, since squares of real vectors are not negative."""
        radicand = term.args[0]
        if radicand.op == Op.DIV and all(map(_is_square, radicand.args)):
            above, below = (self.principal_root(self.scalar(part)) for part in radicand.args)
            return self._remember(term, above / below)
        return self._remember(term, self.principal_root(square))

    def _cos(self, term: Term) -> Exact:
        """The cosines of π/4 and π/6 are √2/2 and √3/2, and those of their supplements are the opposites."""
        multiple = term.value
        need(multiple.denominator in (4, 6) and 0 < multiple < 1, "the angle is out of scope")
        size = self.principal_root(self.number(multiple.denominator // 2)) / 2
        return self._remember(term, size if multiple < Fraction(1, 2) else -size)


class _Notation:
    """The values of what the steps are written in."""

    def __init__(self, figure: CartesianFigure, vectors: Sequence[Index]) -> None:
        self.figure = figure
        self.vectors = [figure.vector(figure.claim.term(index)) for index in vectors]
        self._factors: dict[Factor, Exact] = {}

    def polynomial(self, monomials: Sequence[Monomial]) -> Exact:
        total = self.figure.field.zero
        for monomial in monomials:
            product = self.figure.number(fraction(monomial.coefficient))
            for factor in monomial.factors:
                if factor not in self._factors:
                    need(0 < factor.power < LARGEST_EXPONENT, "a factor is ill-formed")
                    self._factors[factor] = self._base(factor) ** factor.power
                product *= self._factors[factor]
            total += product
        return total

    def unit(self, part: Part) -> Vector:
        """What the part's polynomial multiplies."""
        match self._chosen(part.vectors):
            case []:
                return (self.figure.field.one,)
            case [vector]:
                return vector
            case [first, second]:
                return perp(first) if self.figure.dimension == 2 else cross(first, second)
        raise Invalid("a part is ill-formed")

    def _base(self, factor: Factor) -> Exact:
        if isinstance(factor, LeafPower):
            term = self.figure.claim.term(factor.term)
            self.figure.value(term)
            return self.figure.scalars[term]
        product = dot if isinstance(factor, DotPower) else bracket
        return product(*self._chosen(factor.vectors))

    def _chosen(self, indices: Sequence[Index]) -> list[Vector]:
        return [entry(self.vectors, index, "vector") for index in indices]


def has_normal_form(notation: _Notation, step: NormalForm) -> None:
    """The term times the denominator is the sum of the parts, and the denominator is not identically zero."""
    figure = notation.figure
    value = figure.parts(figure.claim.term(step.term))
    over = notation.polynomial(step.over)
    rest = scale(over, value)
    for part in step.parts:
        unit = notation.unit(part)
        need(len(unit) == len(value), "a part is ill-formed")
        rest = minus(rest, scale(notation.polynomial(part.polynomial), unit))
    need(figure.are_zero(*rest) and not figure.reduces_to_zero(over), "it does not have the value given")


def replay_rewriting(claim: Claim, derivation: ByRewriting) -> None:
    """Each printed step is true, and the goal is zero by itself: it does not rest on the steps."""
    figure = CartesianFigure(claim, {claim.term(new): claim.point(old) for new, old in derivation.seconds})
    notation = _Notation(figure, derivation.vectors)
    for number, step in enumerate(derivation.steps, 1):
        with at(f"step {number}"):
            has_normal_form(notation, step)
    with at("goal"):
        for term in claim.goal:
            need_zero(figure, term, "{} does not follow")
