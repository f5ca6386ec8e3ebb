"""Reasoning about signs: an argument that no real figure of a branch meets the statement's assumptions.

Each scalar term has a set of signs that it may still have, which starts from its form and from what the
statement assumes. An *identity* is a sum of products of terms that is zero on the branch. It rules out any
sign of a term with which that sum could not be zero. An argument narrows the sets in this way, and splits
into cases, until some term has no sign left.

The signs are those of terms on the real figure, and never those of the field's numbers. The field serves
only to show the identities, and they hold on limits of specialisations too.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from euclid_ring.computation import Computation
from euclid_ring.operators import SCALAR_OPS, Op
from ga.scalars.field import Exact
from rewriting import Term
from theorems.checker.claim import Relation
from theorems.checker.records import Index, Rational, Record, entry
from theorems.checker.rejection import need

Signs: TypeAlias = int  # a set of signs, as a union of these bits
NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NOT_ZERO = NEGATIVE | POSITIVE
NOT_NEGATIVE = ZERO | POSITIVE
ANY_SIGN = NEGATIVE | ZERO | POSITIVE
ALLOWED: dict[Relation, Signs] = {"=": ZERO, "!=": NOT_ZERO, ">": POSITIVE, ">=": NOT_NEGATIVE}
K = TypeVar("K", bound=Hashable)


class Product(NamedTuple, Generic[K]):
    """A number times positive powers of some quantities."""

    coefficient: Fraction | int
    powers: tuple[tuple[K, int], ...]


Identity: TypeAlias = tuple[Product[Term], ...]  # its sum is zero


class SavedProduct(Record, frozen=True, array_like=True):
    """A number times positive powers of terms."""

    coefficient: Rational
    powers: tuple[tuple[Index, int], ...]


class Argument(Record, frozen=True):
    """Each of the `steps` names an identity and the term that it narrows.

    If they leave every term a sign, `cases` pairs each sign that is left to the term `split` with an
    argument. The signs are written 1 for negative, 2 for zero and 4 for positive.
    """

    steps: tuple[tuple[Index, Index], ...] = ()
    split: Index | None = None
    cases: tuple[tuple[Signs, Argument], ...] = ()


def each_sign(signs: Signs) -> list[Signs]:
    return [sign for sign in (NEGATIVE, ZERO, POSITIVE) if signs & sign]


def sign_of(number: Fraction | int) -> Signs:
    if number == 0:
        return ZERO
    return POSITIVE if number > 0 else NEGATIVE


def _sets_with(sign: Signs) -> list[Signs]:
    return [signs for signs in range(ANY_SIGN + 1) if signs & sign]


def _table(operation: Callable[[int, int], int]) -> list[list[Signs]]:
    """The signs that the operation can give. Two sizes of each sign show all that a sum can do."""
    table = [[0] * (ANY_SIGN + 1) for _ in range(ANY_SIGN + 1)]
    for x, y in product(range(-2, 3), repeat=2):
        outcome = sign_of(operation(x, y))
        for left, right in product(_sets_with(sign_of(x)), _sets_with(sign_of(y))):
            table[left][right] |= outcome
    return table


_SUM = _table(int.__add__)
_PRODUCT = _table(int.__mul__)


def can_vanish(identity: Sequence[Product[K]], signs: Mapping[K, Signs]) -> bool:
    """False only if the sum is not zero, whichever of their signs the quantities have."""
    total = ZERO
    for coefficient, powers in identity:
        part = sign_of(coefficient)
        for quantity, power in powers:
            factor = signs[quantity]
            if power % 2 == 0:
                factor = _PRODUCT[factor][factor] & NOT_NEGATIVE
            part = _PRODUCT[part][factor]
        total = _SUM[total][part]
    return bool(total & ZERO)


def narrowed(identity: Sequence[Product[K]], quantity: K, signs: Mapping[K, Signs]) -> Signs:
    """The sum is zero on the figure, so the quantity has no sign there with which it could not be."""
    trial = {other: signs[other] for _, powers in identity for other, _ in powers}
    left = 0
    for sign in each_sign(signs[quantity]):
        trial[quantity] = sign
        if can_vanish(identity, trial):
            left |= sign
    return left


def signs_by_form(term: Term) -> Signs:
    """The signs that a scalar can have wherever it has a real value."""
    if term.op == Op.NUMBER:
        return sign_of(term.value)
    if term.op == Op.COS:  # the cosine falls from 0 to π, and is zero half way
        return sign_of(Fraction(1, 2) - abs((term.value + 1) % 2 - 1))
    if term.op == Op.SIGN:
        return NOT_ZERO
    is_square = term.op in (Op.DOT, Op.MUL) and len(term.args) == 2 and term.args[0] is term.args[1]
    return NOT_NEGATIVE if is_square or term.op == Op.SQRT else ANY_SIGN


def as_scalar(term: Term) -> Term:
    """A scalar itself, and for a vector its square, which is zero just when the real vector is."""
    return term if term.op in SCALAR_OPS else Term(Op.DOT, term, term)


def assumed_signs(comparisons: Iterable[tuple[Term, Relation]]) -> dict[Term, Signs]:
    """The signs that the comparisons leave to the scalars that they speak of."""
    signs: dict[Term, Signs] = {}
    for term, relation in comparisons:
        scalar = as_scalar(term)
        signs[scalar] = signs.get(scalar, ANY_SIGN) & ALLOWED[relation]
    return signs


def is_identity(identity: Identity, figure: Computation[Exact]) -> bool:
    """Whether the sum is zero in the figure's field."""
    total = figure.number(0)
    for coefficient, powers in identity:
        part = figure.number(coefficient)
        for term, power in powers:
            part *= figure.scalar(term) ** power
        total += part
    return not total


def contradiction(
    argument: Argument, identities: Sequence[Identity], terms: Sequence[Term], start: Mapping[Term, Signs]
) -> None:
    """No real numbers have the signs of `start` and meet the identities.

    Each step keeps the true sign of its term, and each split has a case for the true sign. So along some
    path no set would become empty, were there such numbers.
    """
    signs = dict(start)
    for which, index in argument.steps:
        term = entry(terms, index, "term")
        signs[term] = narrowed(entry(identities, which, "identity"), term, signs)
    if argument.split is None:
        need(not all(signs.values()), "the signs do not contradict each other")
        return
    term = entry(terms, argument.split, "term")
    cases = dict(argument.cases)
    for sign in each_sign(signs[term]):
        need(sign in cases, "a split leaves out a sign")
        contradiction(cases[sign], identities, terms, signs | {term: sign})
