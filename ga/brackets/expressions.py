"""Points, flats and brackets as Python values: `^` is join and `&` is meet."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from numbers import Rational
from operator import and_, xor

from ga.brackets import nodes
from ga.brackets.components import seems_zero
from ga.brackets.nodes import BracketError, DegenerateError
from ga.brackets.printing import show
from rewriting import Term

MAX_RANK = 12
MAX_POWER = 1000
_NAME = re.compile(r"\w{1,40}'{0,9}")


@dataclass(frozen=True, eq=False, repr=False)
class Expression:
    """An element of one step in the Grassmann-Cayley algebra. `==` compares how it is written."""

    term: Term

    @property
    def rank(self) -> int:
        """The number of points in a bracket: 3 for the plane, 4 for space."""
        return nodes.rank_of(self.term)

    @property
    def step(self) -> int:
        """The number of points that span it: 0 for a scalar, 1 for a point, 2 for a line, 3 for a plane."""
        return nodes.step_of(self.term)

    @property
    def points(self) -> tuple[Expression, ...]:
        """The named points that occur, in the order of their names."""
        return tuple(map(Expression, nodes.points_in(self.term)))

    @property
    def name(self) -> str | None:
        """The name of a named point; None for anything else."""
        return self.term.value.label if nodes.is_point(self.term) else None

    def _operand(self, other: object) -> Term:
        if isinstance(other, Rational):
            return nodes.number(Fraction(int(other.numerator), int(other.denominator)), self.rank)
        if not isinstance(other, Expression):
            raise TypeError(f"{other!r} is not a bracket expression, an integer or a Fraction")
        if other.rank != self.rank:
            raise BracketError(f"{self} is in rank {self.rank} but {other} is in rank {other.rank}")
        return other.term

    def __add__(self, other: Expression | int | Fraction) -> Expression:
        term = self._operand(other)
        if nodes.is_zero_term(term):
            return self
        if nodes.step_of(term) != self.step:
            raise BracketError(
                f"cannot add {self}, of step {self.step}, and {other}, of step {nodes.step_of(term)}"
            )
        return Expression(nodes.add([self.term, term], self.rank, self.step))

    def __radd__(self, other: int | Fraction) -> Expression:
        return self + other

    def __neg__(self) -> Expression:
        return self * -1

    def __sub__(self, other: Expression | int | Fraction) -> Expression:
        return self + -Expression(self._operand(other))

    def __rsub__(self, other: int | Fraction) -> Expression:
        return -self + other

    def __mul__(self, other: Expression | int | Fraction) -> Expression:
        term = self._operand(other)
        if self.step and nodes.step_of(term):
            raise BracketError(f"* needs a scalar on one side: to join {self} and {other}, use ^")
        return Expression(nodes.join(self.term, term))

    def __rmul__(self, other: int | Fraction) -> Expression:
        return self * other

    def __truediv__(self, other: int | Fraction) -> Expression:
        if not isinstance(other, Rational):
            raise TypeError(f"can divide only by an integer or a Fraction, not by {other!r}")
        return self * (1 / Fraction(other))

    def __pow__(self, power: int) -> Expression:
        if self.step or not isinstance(power, int) or not 0 <= power <= MAX_POWER:
            raise BracketError(f"a power needs a scalar and a whole exponent from 0 to {MAX_POWER}")
        return Expression(nodes.join(nodes.number(1, self.rank), *[self.term] * power))

    def __xor__(self, other: Expression) -> Expression:
        term = self._operand(other)
        if (step := self.step + nodes.step_of(term)) > self.rank:
            raise BracketError(f"the join of {self} and {other} would have step {step} in rank {self.rank}")
        return Expression(nodes.join(self.term, term))

    def __and__(self, other: Expression) -> Expression:
        term = self._operand(other)
        steps = self.step, nodes.step_of(term)
        if sum(steps) < self.rank:
            hint = "; Python reads a ^ b & c ^ d as a ^ (b & c) ^ d" if steps == (1, 1) else ""
            raise BracketError(
                f"{self} and {other} have no meet: steps {steps[0]} and {steps[1]} "
                f"cannot span rank {self.rank}{hint}"
            )
        result = nodes.meet(self.term, term)
        if sum(steps) > self.rank and seems_zero(result):
            raise DegenerateError(f"{self} and {other} have no meet: they never span rank {self.rank}")
        return Expression(result)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expression):
            return self.term is other.term
        if not isinstance(other, Rational):
            return NotImplemented
        return nodes.is_zero_term(self.term) if other == 0 else self.term is self._operand(other)

    def __hash__(self) -> int:
        if nodes.is_zero_term(self.term):
            return 0
        return hash(self.term.value.label if self.term.op == nodes.NUMBER else self.term)

    def __bool__(self) -> bool:
        return not nodes.is_zero_term(self.term)

    def __repr__(self) -> str:
        return show(self.term)


def checked_name(name: object) -> str:
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise BracketError(f"{name!r} cannot name a point: use up to 40 letters, digits and _, then primes")
    return name


def in_one_rank(what: str, operands: Iterable[object]) -> list[Expression]:
    """Check the operands of the function named `what`."""
    checked: list[Expression] = []
    for operand in operands:
        if not isinstance(operand, Expression):
            raise TypeError(f"{what} takes projective points and flats, not {operand!r}")
        checked.append(operand)
        checked[0]._operand(operand)
    if not checked:
        raise BracketError(f"{what} needs at least one point or flat")
    return checked


def projective_points(names: str | Iterable[str], rank: int = 3) -> tuple[Expression, ...]:
    """Make abstract points, named as in "a b c". Rank 2 is the line, 3 is the plane and 4 is space."""
    if not isinstance(rank, int) or not 2 <= rank <= MAX_RANK:
        raise BracketError(f"the rank must be a whole number from 2 to {MAX_RANK}, not {rank!r}")
    listed = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    if not listed:
        raise BracketError("no names were given")
    seen: set[str] = set()
    for name in map(checked_name, listed):
        if name in seen:
            raise BracketError(f"the name {name} is given twice")
        seen.add(name)
    return tuple(Expression(nodes.point(name, rank)) for name in listed)


def bracket(*flats: Expression) -> Expression:
    """Return the determinant of points, or of flats whose steps add up to the rank."""
    first, *_ = in_one_rank("bracket", flats)
    step = sum(flat.step for flat in flats)
    if step != first.rank:
        raise BracketError(
            f"a bracket in rank {first.rank} takes {first.rank} points, "
            f"but bracket({', '.join(map(str, flats))}) has {step}"
        )
    return Expression(nodes.bracket(*(flat.term for flat in flats)))


def join(*flats: Expression) -> Expression:
    """Return the flat that these span. The operator is `a ^ b`."""
    return reduce(xor, in_one_rank("join", flats))


def meet(*flats: Expression) -> Expression:
    """Return the intersection of flats that together span the space. The operator is `l & m`.

    The result is a scalar when no point is left, as for three lines of the plane.
    """
    return reduce(and_, in_one_rank("meet", flats))


def boundary(flat: Expression) -> Expression:
    """The affine boundary: ∂(a ^ b) = b - a. It takes every named point to have weight 1."""
    in_one_rank("boundary", [flat])
    if not flat.step:
        raise BracketError(f"the scalar {flat} has no boundary")
    return Expression(nodes.boundary(flat.term))
