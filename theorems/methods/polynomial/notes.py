"""What a search notes down so that its proof can be certified.

A note says that one polynomial is zero if some others are zero and some are not, and it can give the
multipliers that show this. It is true wherever it was made, so the search may note what it later abandons.
`deduction.py` picks the notes that lead from the premises to the goal, and only their multipliers are
ever computed. Unless `kept`, the notes are dropped at once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from theorems.methods.polynomial.arithmetic import Poly, Ring, degree, primitive, ring_of, split


@dataclass(frozen=True)
class Combined:
    """A sum of multiples of the premises is the conclusion, or a root of it, times non-zero factors."""

    multipliers: Callable[[], Sequence[Poly]]


@dataclass(frozen=True)
class Inverted:
    """The conclusion is 1 - variable·poly."""

    variable: int
    poly: Poly


class Square(NamedTuple):
    """weight·base², times the polynomials `signs`, which are not negative."""

    weight: int
    base: Poly
    signs: Sequence[Poly] = ()


@dataclass(frozen=True)
class FirstSquare:
    """The one premise is the sum of the squares, and the conclusion is the first of them."""

    squares: Sequence[Square]


Reason: TypeAlias = Combined | Inverted | FirstSquare


class Note(NamedTuple):
    """`conclusion` is zero where all the `premises` are zero and none of `nonzero` is."""

    conclusion: Poly
    premises: Sequence[Poly]
    nonzero: Sequence[Poly]
    reason: Reason


@dataclass
class Split:
    """The case that `poly` is zero, with its own cases. The cases after it take `poly` not to be zero."""

    poly: Poly
    cases: list[Split] = field(default_factory=list)


class Notes:
    """The notes of one component. Its ring has a spare variable for each polynomial in `inverted`.

    assumed    polynomials that the search took not to be zero, so that the conditions must imply it
    multiples  polynomials through which a condition may imply that: they are multiples of assumed ones
    splits     the cases that the search went through
    """

    def __init__(self, ring: Ring, kept: bool = False, inverted: Sequence[Poly] = ()) -> None:
        self.kept = kept
        self.first_spare = ring.nvars()
        self.inverted = list(inverted)
        self.ring = ring_of(f"v{k}" for k in range(ring.nvars() + len(inverted))) if inverted else ring
        self.one = self.ring.constant(1)
        self.entries: list[Note] = []
        self.assumed: list[Poly] = []
        self.multiples: list[Poly] = []
        self.splits: list[Split] = []

    def add(
        self, conclusion: Poly, premises: Sequence[Poly], nonzero: Sequence[Poly], reason: Reason
    ) -> None:
        if self.kept and all(nonzero):
            self.entries.append(Note(conclusion, premises, nonzero, reason))

    def combination(
        self, conclusion: Poly, parts: Sequence[tuple[Poly, Poly]], nonzero: Sequence[Poly] = ()
    ) -> None:
        """The parts, each a multiplier times a premise, add up to the conclusion times non-zero factors."""
        premises = [premise for _, premise in parts]
        self.add(conclusion, premises, nonzero, Combined(lambda: [multiplier for multiplier, _ in parts]))

    def multiple(self, whole: Poly, part: Poly) -> None:
        """`whole` is zero if its factor `part` is."""
        self.add(whole, [part], (), Combined(lambda: [whole / primitive(part)]))

    def factor(self, whole: Poly, part: Poly, others: Sequence[Poly]) -> None:
        """`whole` has the factors of `part` and the `others`. If those are not zero, the two agree."""
        self.combination(part, [(self.one, whole)], others)
        self.multiple(whole, part)

    def never_zero(self, poly: Poly) -> None:
        """A case in which this is zero is absurd, once its factors are known not to be zero."""
        self.combination(self.one, [(self.one, poly)], [poly])

    def division(self, poly: Poly, divisor: Poly, variable: int, scales: Sequence[Poly], rest: Poly) -> None:
        """scales·poly = quotient·divisor + rest, and each of the scales divides the divisor's initial."""
        if not self.kept:
            return

        def multipliers() -> tuple[Poly, Poly]:
            scale = math.prod(scales, start=poly**0)
            return scale, (rest - scale * poly) / divisor

        initial = split(divisor, variable)[0]
        self.add(rest, [poly, divisor], (), Combined(multipliers))
        self.add(poly, [rest, divisor], [initial], Combined(lambda: (self.one, -multipliers()[1])))

    def tail(self, poly: Poly, variable: int, factor: Poly) -> Poly:
        """The terms below the highest power: zero if the whole is, and this factor of its initial."""
        initial, tail = split(poly, variable)
        power = poly.context().gen(variable) ** degree(poly, variable)
        self.combination(tail, [(self.one, poly), (-power * (initial / factor), factor)])
        return tail

    def inverse(self, poly: Poly) -> int:
        """The spare variable that stands for the inverse of one of `inverted`."""
        variable = self.first_spare + self.inverted.index(poly)
        wide = poly.project_to_context(self.ring)
        self.add(1 - self.ring.gen(variable) * wide, (), [wide], Inverted(variable, wide))
        return variable

    def squares(self, total: Poly, squares: Sequence[Square]) -> None:
        """If this sum of squares is zero, so is the first, and so is its base times its signs."""
        if not total:
            return
        _, base, signs = squares[0]
        product = math.prod(signs, start=base)
        self.add(product * base, [total], (), FirstSquare(squares))
        self.factor(product * base, product, ())
