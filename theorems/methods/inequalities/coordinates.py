"""Exact real coordinates that hold in every figure, special positions included.

An equation may be proved in general position and extended by continuity, but a strict inequality may not. So
nothing here divides by what the figure does not divide by, and every square root is the one that is not
negative. A root is split over the factors of its radicand only where their signs are known.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from euclid_ring import Predicate
from euclid_ring.cartesian import dot, minus, plus, scale
from euclid_ring.computation import Computation
from euclid_ring.operators import Op
from euclid_ring.scalar import Scalar, cos_pi, is_square
from ga import scalars
from ga.scalars import Exact, Field
from rewriting import Term, walk
from rewriting.budgets import GaveUp, check_time
from theorems.core.figures.program import ALLOWED, NEGATIVE, POSITIVE, ZERO
from theorems.core.figures.sampling import Figures
from theorems.methods.inequalities.factors import NOT_ZERO, Factor, factored, side_of, small_factors
from theorems.methods.inequalities.quotients import RootQuotient
from theorems.methods.inequalities.signs import Signs

BUDGET = 3_000_000  # products of terms
MAX_ROOTS = 24
Choices = Mapping[Term, int]
Place = tuple[RootQuotient, ...]  # the coordinates of a point or vector


def choices_of(figures: Figures, terms: Iterable[Term]) -> list[Choices]:
    """The different ways in which the figures take the open choices among these terms."""
    open_terms = [
        t for t in terms if t.op == Op.SIGN or (t.op == Op.EITHER and figures.other_root(t) is None)
    ]
    columns = [[1 if draw > 0 else -1 for draw in figures.draw(term)] for term in open_terms]
    rows = dict.fromkeys(zip(*columns, strict=True)) if open_terms else [()]
    return [dict(zip(open_terms, row, strict=True)) for row in rows]


class Coordinates(Computation[RootQuotient]):
    """The first free point is the origin. If `turned`, the axes follow the first free vectors too.

    An open choice that `choices` does not fix is a root of 1. `leaves[k]` is the source of variable k.
    """

    def __init__(self, roots: Sequence[Term], figures: Figures, choices: Choices, *, turned: bool) -> None:
        super().__init__(figures.program.statement.dimension)
        self.figures = figures
        self.choices = choices
        present = set(walk(*roots))
        terms = [term for term in figures.program.terms if term in present]
        sizes = {Op.SYMBOL: 1, Op.ALONG: 1, Op.COS: 1}
        sizes |= dict.fromkeys((Op.FREE_POINT, Op.FREE_VECTOR, Op.RADIAL), self.dimension)
        self.field = Field(sum(sizes.get(term.op, 0) for term in terms), budget=BUDGET)
        self.signs = Signs(self.field)
        self.leaves: list[tuple[Term, int]] = []
        self.second_points: dict[Term, Term] = {}  # an `either` whose other root is this old point
        self.cosines: dict[int, Scalar] = {}  # the roots that are cosines
        self._roots: dict[Factor, RootQuotient] = {}
        free = [term for term in terms if term.op in (Op.FREE_POINT, Op.FREE_VECTOR)]
        free.sort(key=lambda term: (term.op, term.value.name))
        movable = not any(term.op in (Op.ORIGIN, Op.AXIS) for term in terms)
        self.base = free.pop(0) if movable and free and free[0].op == Op.FREE_POINT else None
        self.anchors = free[: self.dimension - 1] if movable and turned else []
        cosines = [term for term in terms if term.op == Op.COS and 12 % term.value.denominator == 0]
        if cosines:  # these come first, while the field holds constants alone
            for prime in (2, 3):
                self._root(self.field.number(prime))
            self.values |= {term: RootQuotient(scalars.cos_pi(self.field, term.value)) for term in cosines}

    def number(self, value: Fraction | int) -> RootQuotient:
        return RootQuotient(self.field.number(value))

    def needs(self, term: Term) -> Sequence[Term]:
        check_time()
        old = self.figures.other_root(term) if term.op == Op.EITHER else None
        return super().needs(term) if old is None else (*term.args[:3], old)

    def magnitude(self, term: Term) -> RootQuotient:
        """A scalar's value, or a vector's square."""
        value = self.value(term)
        return dot(value, value) if isinstance(value, tuple) else value

    def assume(self, predicate: Predicate) -> None:
        words = self.figures.program.statement.say(predicate)
        for term, relation in predicate.atoms:
            if relation != "=":
                mask = POSITIVE if isinstance(self.value(term), tuple) else ALLOWED[relation]
                self.signs.assume(self.magnitude(term), mask, words)

    def _variable(self, leaf: Term, part: int = 0) -> RootQuotient:
        fixed = math.cos(math.pi * leaf.value) if leaf.op == Op.COS else None
        on_axis = part < len(self.anchors) and self.anchors[part] is leaf
        self.signs.witnesses.add_variable(len(self.leaves), fixed, positive=on_axis)
        self.leaves.append((leaf, part))
        return RootQuotient(self.field.variable(len(self.leaves) - 1))

    _symbol = _variable

    def _free_point(self, term: Term) -> Place:
        if term is self.base:
            count = 0
        elif term in self.anchors:
            count = self.anchors.index(term) + 1
        else:
            count = self.dimension
        place = tuple(self._variable(term, k) if k < count else self.number(0) for k in range(self.dimension))
        if term in self.anchors:
            self.signs.assume(place[count - 1], POSITIVE | ZERO, "by the choice of axes")
        return place

    _free_vector = _free_point

    def _cos(self, term: Term) -> RootQuotient:
        """A variable between close bounds; or, beside the cosine of its complement, a root."""
        half = Fraction(1, 2)
        for index, (leaf, _) in enumerate(self.leaves):
            if leaf.op == Op.COS and abs(term.value - half) + abs(leaf.value - half) == half:
                root = self._root(1 - self.field.variable(index) ** 2)
                self.cosines[max(root.top.parts).bit_length() - 1] = cos_pi(half - abs(term.value - half))
                return root if term.value < half else -root
        value = self._variable(term)
        near = Fraction(round(math.cos(math.pi * term.value) * 10**9), 10**9)
        for side in (-1, 1):
            bound = self.number(near + Fraction(side, 10**9))
            self.signs.assume(value - bound, NEGATIVE if side > 0 else POSITIVE, "a bound on a cosine")
        return value

    def _along(self, term: Term, direction: Place) -> Place:
        return scale(self._variable(term), direction)

    def _radial(self, term: Term, square: RootQuotient) -> Place:
        """A radius reflected in any direction, which reaches the whole circle or sphere."""
        inner = term.args[0]
        if inner.op == Op.DOT and is_square(inner):
            radius = self.vector(inner.args[0])
        else:
            radius = (self._root_of(inner), *[self.number(0)] * (self.dimension - 1))
        mirror = tuple(self._variable(term, k) for k in range(self.dimension))
        along = self._div(term, dot(radius, mirror), dot(mirror, mirror))
        return minus(scale(along + along, mirror), radius)

    def _sign(self, term: Term) -> RootQuotient:
        if term in self.choices:
            return self.number(self.choices[term])
        self.signs.either_sign.add(len(self.field.radicands))
        return self._adjoin(self.field.one)

    def _either(
        self, term: Term, middle: Place, direction: Place, square: RootQuotient, old: Place | None = None
    ) -> Place:
        if old is not None:
            reach = minus(middle, old)
            length = dot(direction, direction)
            if (
                not dot(reach, reach) - square * length
                and not dot(reach, direction) ** 2 - square * length**2
            ):
                self.second_points[term] = self.needs(term)[3]
                self.signs.assume(dot(reach, reach), POSITIVE, "the two common points differ")
                return plus(middle, reach)
        return plus(middle, scale(self._sign(term) * self._root_of(term.args[2]), direction))

    def _trisector(self, term: Term, *arms: Place) -> Place:
        raise GaveUp("out of scope: a trisected angle has no real formula in square roots")

    def _div(self, term: Term, above: RootQuotient, below: RootQuotient) -> RootQuotient:
        if below.top.as_fraction() is None:
            self.signs.assume(below, NOT_ZERO, "it is a divisor")
        return above / below

    def _sqrt(self, term: Term, radicand: RootQuotient) -> RootQuotient:
        return self._root_of(term.args[0])

    def _root_of(self, term: Term) -> RootQuotient:
        if term.op == Op.DIV and all(map(is_square, term.args)):
            return self._root_of(term.args[0]) / self._root_of(term.args[1])
        if term.op != Op.MUL or not is_square(term):
            return self._factored_root(self.scalar(term))
        product = factored(self.scalar(term.args[0]))
        size = self.number(abs(product.constant))
        return math.prod((self._size(factor, power) for factor, power in product.powers.items()), start=size)

    def _size(self, factor: Factor, power: int) -> RootQuotient:
        """|factor| to a power."""
        side = side_of(self.signs.of_factor(factor).mask) if power % 2 else 1
        if side:
            return RootQuotient(factor.value * side) ** power
        return self._root(factor.value**2) ** power

    def _factored_root(self, radicand: RootQuotient) -> RootQuotient:
        """The root that is not negative, as a product of the roots of the factors whose signs are known."""
        if not radicand:
            return radicand
        self.signs.assume(radicand, POSITIVE | ZERO, "it is a square, or under a root")
        product = factored(radicand)
        masks = {factor: self.signs.of_factor(factor).mask for factor in product.powers}
        sign = product.sign * math.prod(side_of(masks[factor]) for factor in product.odd)
        root = self._constant_root(abs(product.constant))
        inside = self.number(product.sign)
        for factor, power in product.powers.items():
            value = RootQuotient(factor.value)
            side = side_of(masks[factor])
            if sign <= 0 and power > 0 and masks[factor] & ZERO and factor not in product.divisors:
                inside *= value**power  # where this vanishes, the other factors may have any sign
                continue
            half, odd = divmod(power, 2)
            root *= self._size(factor, half)
            if odd and side:
                root *= self._root(factor.value * side)
                inside *= self.number(side)
            elif odd:
                inside *= value
        return root if inside.top == 1 else root * self._root(inside.top)

    def _constant_root(self, value: Fraction | int) -> RootQuotient:
        whole = value.numerator * value.denominator
        if math.isqrt(whole) ** 2 == whole:
            return self.number(Fraction(math.isqrt(whole), value.denominator))
        root = self.number(Fraction(1, value.denominator))
        for prime, power in small_factors(whole):
            root *= self.number(prime ** (power // 2))
            if power % 2:
                root *= self._root(self.field.number(prime))
        return root

    def _root(self, radicand: Exact) -> RootQuotient:
        key = Factor.of(radicand)
        if key not in self._roots:
            self._roots[key] = self._adjoin(radicand)
        return self._roots[key]

    def _adjoin(self, radicand: Exact) -> RootQuotient:
        if len(self.field.radicands) >= MAX_ROOTS:
            raise GaveUp(f"out of size: the figure needs more than {MAX_ROOTS} square roots")
        index = len(self.field.radicands)
        self.signs.witnesses.add_root(index, radicand, either_sign=index in self.signs.either_sign)
        return RootQuotient(self.field.adjoin(radicand))
