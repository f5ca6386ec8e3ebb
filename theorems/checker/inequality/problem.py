"""A real polynomial problem, and the base of the steps that show the signs of a polynomial.

A `Problem` knows no geometry. It says: at every real point where the hypotheses hold, the goal holds.
A method that decides such problems whole has a `Record` for its proof, and a kernel function that takes that
record and the problem, and returns only if the one proves the other.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from theorems.checker.claim import Relation

Signs: TypeAlias = frozenset[int]  # those of -1, 0 and 1 that a quantity may have
ZERO: Signs = frozenset({0})
POSITIVE: Signs = frozenset({1})
NEGATIVE: Signs = frozenset({-1})
NOT_NEGATIVE = POSITIVE | ZERO
NOT_ZERO = POSITIVE | NEGATIVE
ANY_SIGN = NOT_ZERO | ZERO
ALLOWED: dict[Relation, Signs] = {"=": ZERO, "!=": NOT_ZERO, ">": POSITIVE, ">=": NOT_NEGATIVE}


class Condition(NamedTuple):
    """A polynomial compared with zero."""

    polynomial: fmpq_mpoly
    relation: Relation


@dataclass(frozen=True)
class Problem:
    """All polynomials belong to `context`. A root r is a variable with r² - radicand = 0 and r ≥ 0."""

    context: fmpq_mpoly_ctx
    hypotheses: tuple[Condition, ...]
    goal: Condition


def ring_of(size: int) -> fmpq_mpoly_ctx:
    """The polynomials in x0, x1, ..., in lexicographic order."""
    return fmpq_mpoly_ctx.get(("x", size), "lex")


def variables_of(*polynomials: fmpq_mpoly) -> list[int]:
    """The positions of the variables that occur."""
    return sorted({k for poly in polynomials for k, degree in enumerate(poly.degrees()) if degree > 0})


def is_homogeneous(polynomial: fmpq_mpoly) -> bool:
    return len({sum(powers) for powers in polynomial.monoms()}) <= 1


def product_signs(*factors: Signs) -> Signs:
    signs = POSITIVE
    for factor in factors:
        signs = frozenset(a * b for a in signs for b in factor)
    return signs


def power_signs(base: Signs, exponent: int) -> Signs:
    return frozenset(sign ** abs(exponent) for sign in base)


def sum_signs(parts: Iterable[Signs]) -> Signs:
    signs = ZERO
    for part in parts:
        pairs = [(a, b) for a in signs for b in part]
        if any(a * b < 0 for a, b in pairs):
            return ANY_SIGN
        signs = frozenset(a or b for a, b in pairs)
    return signs


def signs_by_squares(first: Signs, second: Signs, gap: Signs) -> Signs:
    """The signs of a + b, from those of a, b and a² - b²: it follows the one with the larger square."""
    signs = set()
    for a in first:
        for b in second:
            if a and 1 in gap:
                signs.add(a)
            if b and -1 in gap:
                signs.add(b)
            if abs(a) == abs(b) and 0 in gap:
                signs.add(a if a == b else 0)
    return frozenset(signs)


def side_of(signs: Signs) -> int:
    """1 if it is never negative, else -1 if it is never positive, else 0."""
    if -1 not in signs:
        return 1
    return 0 if 1 in signs else -1


def as_condition(polynomial: fmpq_mpoly, signs: Signs) -> Condition | None:
    """The comparison which says that the polynomial has one of these signs, unless it says nothing."""
    for relation, allowed in ALLOWED.items():
        if signs == allowed:
            return Condition(polynomial, relation)
        if signs == product_signs(allowed, NEGATIVE):
            return Condition(-polynomial, relation)
    return None
