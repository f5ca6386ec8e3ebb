"""Random figures in ball arithmetic: witnesses that an expression has a value, or that it is not zero.

The free objects get exact rational values, and every other value is enclosed in a ball. A figure counts
only if its balls show that each condition holds, so a ball that excludes zero is a true counterexample.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from random import Random

from flint import arb, ctx, fmpq

from euclid_ring.cartesian import minus, on_unit_sphere, plus, scale
from euclid_ring.operators import Op
from euclid_ring.predicate import Predicate
from euclid_ring.rigorous import Balls
from euclid_ring.words import Names
from ga import Algebra, Multivector
from ga.symbolic.samples import Counterexample
from rewriting import Term

ATTEMPTS = 400
PRECISION = 512  # bits
DIGITS = 8  # of a value that is shown rounded
# (spread, unit) of the draws. Small whole numbers read best; the others reach narrow or distant regions.
_DRAWS = ((5, 1), (9, 1), (30, 10), (12, 10), (2000, 1), (100, 100))
Enclosure = tuple[arb, ...]


class _NoFigure(Exception):
    """These values give some term no value, or break a condition."""


class Witness(Balls):
    """One random figure. It is `certain` unless it takes a ball around zero for zero."""

    def __init__(self, dimension: int, attempt: int) -> None:
        super().__init__(dimension)
        self.certain = True
        self._random = Random(attempt)
        self._spread, self._unit = _DRAWS[attempt % len(_DRAWS)]

    def needs(self, term: Term) -> Sequence[Term]:
        return term.args

    def components(self, term: Term) -> Enclosure:
        with ctx.workprec(PRECISION):
            value = self.value(term)
        return value if isinstance(value, tuple) else (value,)

    def is_nonzero(self, term: Term) -> bool:
        return _excludes_zero(self.components(term))

    def require(self, condition: Predicate) -> None:
        for term, relation in condition.atoms:
            balls = self.components(term)
            if relation == "!=":
                holds = _excludes_zero(balls)
            elif relation != "=" and balls[0] > 0:
                holds = True
            else:
                holds = relation != ">" and self._is_zero(balls)
            if not holds:
                raise _NoFigure

    def _is_zero(self, balls: Enclosure) -> bool:
        if _excludes_zero(balls):
            return False
        self.certain &= all(ball.is_zero() for ball in balls)
        return True

    def _draw(self) -> arb:
        size = 1 + int(self._random.random() * self._spread)
        return arb(fmpq(self._either_sign() * size, self._unit))

    def _either_sign(self) -> int:
        return 1 if self._random.random() < 0.5 else -1

    def _root(self, square: arb) -> arb:
        if square > 0:
            return square.sqrt()
        if self._is_zero((square,)):
            return arb(0)
        raise _NoFigure

    def _symbol(self, term: Term) -> arb:
        return self._draw()

    def _sign(self, term: Term) -> arb:
        return arb(self._either_sign())

    def _free_point(self, term: Term) -> Enclosure:
        return tuple(self._draw() for _ in range(self.dimension))

    _free_vector = _free_point

    def _along(self, term: Term, direction: Enclosure) -> Enclosure:
        return scale(self._draw(), direction)

    def _radial(self, term: Term, square: arb) -> Enclosure:
        return scale(self._root(square), on_unit_sphere(*self._free_point(term)[1:]))

    def _either(
        self, term: Term, middle: Enclosure, direction: Enclosure, square: arb, *avoided: Enclosure
    ) -> Enclosure:
        place = plus(middle, scale(self._root(square) * self._either_sign(), direction))
        if not all(_excludes_zero(minus(place, old)) for old in avoided):
            raise _NoFigure
        return place

    def _div(self, term: Term, above: arb, below: arb) -> arb:
        if not _excludes_zero((below,)):
            raise _NoFigure
        return above / below

    def _sqrt(self, term: Term, radicand: arb) -> arb:
        return self._root(radicand)


def _excludes_zero(balls: Iterable[arb]) -> bool:
    return any(ball > 0 or ball < 0 for ball in balls)


def witnesses(roots: Sequence[Term], dimension: int, conditions: Sequence[Predicate]) -> Iterator[Witness]:
    """A fixed sequence of figures in which the roots have values and the conditions hold."""
    for attempt in range(ATTEMPTS):
        witness = Witness(dimension, attempt)
        try:
            for condition in conditions:
                witness.require(condition)
            for root in roots:
                witness.components(root)
        except _NoFigure:
            continue
        yield witness


class FigureCounterexample(Counterexample):
    """A figure in which a term of the Euclid ring is not zero. Its values are rounded.

    The term is the `whole` expression, or one component of it.
    """

    def __init__(self, witness: Witness, term: Term, names: Names, whole: bool) -> None:
        self._witness = witness
        self._term = term
        self._whole = whole
        placed = [each for each in names if each in witness.values and each.op not in (Op.ORIGIN, Op.AXIS)]
        self._named = {names[each]: each for each in sorted(placed, key=names.__getitem__)}

    @cached_property
    def algebra(self) -> Algebra:
        return Algebra(self._witness.dimension)

    @cached_property
    def values(self) -> Mapping[str, Multivector]:
        """The value of each point, vector and number by name, where a point is its offset from the origin."""
        return {name: self._multivector(term) for name, term in self._named.items()}

    @property
    def value(self) -> Multivector:
        return self._multivector(self._term)

    def floats(self, name: str) -> dict[int, float]:
        balls = self._witness.components(self._named[name])
        if len(balls) == 1:
            return {0: float(balls[0])}
        return {1 << axis: float(ball) for axis, ball in enumerate(balls)}

    def _multivector(self, term: Term) -> Multivector:
        numbers = [self.algebra(Fraction(_rounded(ball))) for ball in self._witness.components(term)]
        if len(numbers) == 1:
            return numbers[0]
        return sum((x * axis for x, axis in zip(numbers, self.algebra.basis, strict=True)), self.algebra(0))

    def _text(self, term: Term) -> str:
        numbers = list(map(_rounded, self._witness.components(term)))
        return numbers[0] if len(numbers) == 1 else f"({', '.join(numbers)})"

    def __str__(self) -> str:
        shown = [f"{name} = {self._text(term)}" for name, term in self._named.items()]
        place = f"with {', '.join(shown)}, " if shown else ""
        subject = "the value" if self._whole else "one component"
        return f"{place}{subject} is {self._text(self._term)}"

    __repr__ = __str__


def _rounded(ball: arb) -> str:
    if not _excludes_zero((ball,)):
        return "0"
    digits, mark, exponent = ball.str(DIGITS, radius=False, more=True).partition("e")
    if "." in digits:
        digits = digits.rstrip("0").rstrip(".")
    return digits + mark + exponent
