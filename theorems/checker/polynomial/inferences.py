"""The six inferences about polynomials. Each adds one fact to a table, which starts with the premises.

Fix a real figure of the statement, so that every variable has a real value. Each inference keeps every fact
of the table true of those values. None searches: the certificate names each multiplier and each factor,
and the kernel only multiplies, divides and compares.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

from flint import fmpq, fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from ga.scalars.field import Field
from theorems.checker.claim import Relation
from theorems.checker.numbers import PolynomialText, read_polynomial
from theorems.checker.polynomial.coordinates import PolynomialFact, fact
from theorems.checker.records import Index, Rational, Record, entry
from theorems.checker.rejection import Invalid, at, need

_SAID = {"=": "zero", "!=": "non-zero", ">=": "non-negative"}


class BaseInference(Record, frozen=True, tag_field="by"):
    """A step of a proof. It cites facts by their positions in the table."""


class Combination(BaseInference, frozen=True, tag="combination"):
    """The sum of these multiples of zero facts is zero."""

    parts: tuple[tuple[PolynomialText, Index], ...]


class Cancellation(BaseInference, frozen=True, tag="cancellation"):
    """The fact `zero` stays zero when divided by the `factor`, which the facts `nonzero` keep from zero."""

    zero: Index
    factor: PolynomialText
    nonzero: tuple[Index, ...]


class Root(BaseInference, frozen=True, tag="root"):
    """`poly` is zero, as a power of it is a multiple of the fact `zero`."""

    poly: PolynomialText
    zero: Index


class Inverse(BaseInference, frozen=True, tag="inverse"):
    """1 - `variable`·`poly` is zero: a spare variable names the inverse of what `nonzero` keep from zero."""

    variable: int
    poly: PolynomialText
    nonzero: tuple[Index, ...]


class Summand(Record, frozen=True, array_like=True):
    """A positive `weight`, times the square of `base`, times the non-negative facts `signs`."""

    weight: Rational
    base: PolynomialText
    signs: tuple[Index, ...]


class SumOfSquares(BaseInference, frozen=True, tag="squares"):
    """The first of the `summands` is zero, as their sum is the fact `zero`."""

    zero: Index
    summands: tuple[Summand, ...]


class Contradiction(BaseInference, frozen=True, tag="contradiction"):
    """`poly` is not as `supposed`, for then the `steps` show that 1 is zero."""

    poly: PolynomialText
    supposed: Literal["=", "!="]
    steps: tuple[Inference, ...]


Inference: TypeAlias = Combination | Cancellation | Root | Inverse | SumOfSquares | Contradiction


class Table:
    """The facts so far. The first `count` variables are the figure's, and the others are spare."""

    def __init__(self, field: Field, count: int) -> None:
        self.field = field
        self.count = count
        self.facts: list[PolynomialFact] = []
        self.inverted: dict[int, fmpq_mpoly] = {}

    def read(self, text: PolynomialText) -> fmpq_mpoly:
        self.field.meter.spend(len(text))
        return read_polynomial(text, self.field)

    def read_of_figure(self, text: PolynomialText) -> fmpq_mpoly:
        """A polynomial with no spare variable."""
        poly = self.read(text)
        need(not any(poly.degrees()[self.count :]), "a variable is used that has no meaning here")
        return poly

    def cited(self, index: Index, relation: Relation) -> fmpq_mpoly:
        found = entry(self.facts, index, "fact")
        need(found.relation == relation, f"fact {index} does not say that anything is {_SAID[relation]}")
        return found.poly

    def times(self, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
        self.field.meter.spend(len(first) * len(second))
        return first * second

    def divides_a_power(self, poly: fmpq_mpoly, bases: Iterable[fmpq_mpoly]) -> bool:
        """Whether the polynomial divides a power of the product of the bases."""
        if not poly:
            return False
        for base in bases:
            while not (shared := poly.gcd(base)).is_constant():
                self.field.meter.spend(len(poly) + len(base))
                poly = poly / shared
        return poly.is_constant()

    def need_nonzero(self, poly: fmpq_mpoly, because: Sequence[Index]) -> None:
        """A factor of a product of numbers that are not zero is not zero."""
        known = [self.cited(index, "!=") for index in because]
        need(self.divides_a_power(poly, known), "the facts cited do not keep the polynomial from zero")


def combine(table: Table, step: Combination) -> PolynomialFact:
    """A sum of multiples of zero is zero."""
    total = table.field.unit * 0
    for multiplier, index in step.parts:
        total += table.times(table.read(multiplier), table.cited(index, "="))
    return fact(total, "=")


def cancel(table: Table, step: Cancellation) -> PolynomialFact:
    """If a product is zero and one factor is not, the other is."""
    factor, product = table.read(step.factor), table.cited(step.zero, "=")
    table.need_nonzero(factor, step.nonzero)
    try:
        return fact(product / factor, "=")
    except DomainError:
        raise Invalid("the factor to cancel does not divide the polynomial") from None


def take_root(table: Table, step: Root) -> PolynomialFact:
    """A multiple of zero is zero, and so is a number of which that is a power."""
    poly = table.read(step.poly)
    divides = table.divides_a_power(table.cited(step.zero, "="), [poly])
    need(divides, "no power of the polynomial is a multiple of the fact cited")
    return fact(poly, "=")


def invert(table: Table, step: Inverse) -> PolynomialFact:
    """A spare variable may stand for 1/p, or for 0 where p is zero, if it is never given another meaning."""
    poly = table.read_of_figure(step.poly)
    table.need_nonzero(poly, step.nonzero)
    need(table.count <= step.variable < table.field.variables, "an inverse needs a spare variable")
    need(table.inverted.setdefault(step.variable, poly) == poly, "a variable stands for two inverses")
    return fact(1 - table.field.context.gen(step.variable) * poly, "=")


def split_squares(table: Table, step: SumOfSquares) -> PolynomialFact:
    """If real numbers that are not negative add up to zero, each of them is zero."""
    summands = []
    for saved in step.summands:
        weight, base = fmpq(saved.weight), table.read(saved.base)
        need(weight > 0, "a weight is not positive")
        summand = table.times(base, base) * weight
        for index in saved.signs:
            summand = table.times(summand, table.cited(index, ">="))
        summands.append(summand)
    total = fact(sum(summands, table.field.unit * 0), "=")
    need(summands and total.poly == table.cited(step.zero, "="), "the squares do not add up to the fact")
    return fact(summands[0], "=")


def contradict(table: Table, step: Contradiction, where: str) -> PolynomialFact:
    """A number is zero or it is not. If one of these makes 1 zero, the other holds.

    What was shown under the supposition is then taken off the table. This also splits cases: once one
    factor of a product is shown not to be zero, it can be cancelled.
    """
    poly, known = table.read(step.poly), len(table.facts)
    table.facts.append(fact(poly, step.supposed))
    replay_steps(table, step.steps, f"{where}.")
    need(is_absurd(table.facts[-1]), "the supposition does not lead to 1 = 0")
    del table.facts[known:]
    return fact(poly, "!=" if step.supposed == "=" else "=")


def is_absurd(known: PolynomialFact) -> bool:
    """Whether the fact is that 1 is zero."""
    return known.relation == "=" and known.poly.is_one()


def replay_steps(table: Table, steps: Sequence[Inference], prefix: str) -> None:
    for number, step in enumerate(steps, 1):
        where = f"{prefix}{number}"
        with at(where):
            table.facts.append(_infer(table, step, where))


def _infer(table: Table, step: Inference, where: str) -> PolynomialFact:
    match step:
        case Combination():
            return combine(table, step)
        case Cancellation():
            return cancel(table, step)
        case Root():
            return take_root(table, step)
        case Inverse():
            return invert(table, step)
        case SumOfSquares():
            return split_squares(table, step)
        case Contradiction():
            return contradict(table, step, where)
    raise Invalid("there is no such inference")
