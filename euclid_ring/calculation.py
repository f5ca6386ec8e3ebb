"""One calculation in a figure: the forms of its terms, and the steps and laws that lead to them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from flint import fmpq, fmpz

from euclid_ring.elimination import THOROUGH, Elimination
from euclid_ring.figure import Figure
from euclid_ring.notation import content
from euclid_ring.operators import Op, is_point
from euclid_ring.readback import Readback, as_fraction
from euclid_ring.working import Entry, Working
from ga.symbolic.derivations import Line
from ga.symbolic.forms import Form
from rewriting import Term, walk

ROOT_OF_MULTIPLE = "root of a multiple"
LARGEST_FACTORED = 64  # bits of a number under a root


class Calculation(Elimination):
    """The elimination of a figure's terms. `laws` has the laws that each term's own form rests on.

    Positive numbers come out from under roots, so that half a length and the length of a half are one form.
    """

    scalars_for_a_root = 6  # there is one for each prime that stays under it

    def __init__(self, figure: Figure) -> None:
        super().__init__(figure.terms, figure.dimension, figure.names, THOROUGH)
        self.figure = figure
        self.readback = Readback(self, figure.terms)
        self.used: set[str] = set()  # what has been used outside the run since `take_laws`
        self._steps_taken = 0
        self.laws: dict[Term, set[str]] = {}
        for term in figure.terms:
            self.form(term)
            self.laws[term] = self.take_laws()

    def take_laws(self) -> set[str]:
        """The laws that were used since this was last called."""
        found = self.used.union(*map(self.laws_of, self.run.trace[self._steps_taken :]))
        self.used = set()
        self._steps_taken = len(self.run.trace)
        return found

    def vanishes(self, form: Form) -> bool:
        tried: set[str] = set()
        zero = self.normalizer.vanishes(form, tried)
        if zero:
            self.used |= tried
        return zero

    def equal(self, x: Form, y: Form) -> bool:
        return self.vanishes(self.ring.add(x, -y))

    def shortest(self, form: Form) -> Form:
        short = self.normalizer.shortest(form)
        self.used |= self.normalizer.laws_between(form, short)
        return short

    def square_root(self, term: Term) -> Form:
        ring = self.ring
        square = self.shortest(self.form(term.args[0]))
        if not square:
            return square
        factor = content(square.plain[0].coeffs()) / content(square.denominator.coeffs())
        rest = ring.scale(square, as_fraction(1 / factor))
        outside, primes = _root_of_number(factor)
        radicands = [ring.number(prime) for prime in primes]
        if not rest.equals(ring.number(1)):
            radicands.append(rest)
        if outside != 1 or len(radicands) != 1:
            self.used.add(ROOT_OF_MULTIPLE)
        root = ring.number(as_fraction(outside))
        for radicand in radicands:
            root = ring.multiple(root, self._principal_root(radicand))
        return root

    def _principal_root(self, square: Form) -> Form:
        for other, known in self.squares.items():
            if other.op == Op.SQRT and self.equal(known, square):
                return self.ring.symbol(other)
        return self.root(Term(Op.SQRT, self.readback.scalar(square).term), square)


def _root_of_number(square: fmpq) -> tuple[fmpq, list[int]]:
    """The root of a positive number, as a fraction and the whole numbers whose roots multiply it."""
    whole = square.p * square.q
    if whole.is_square():
        return fmpq(whole.isqrt(), square.q), []
    if whole.bit_length() > LARGEST_FACTORED:
        return fmpq(1, square.q), [int(whole)]
    outside = fmpz(1)
    inside = []
    for prime, power in whole.factor():
        outside *= prime ** (power // 2)
        if power % 2:
            inside.append(int(prime))
    return fmpq(outside, square.q), inside


class Explanation(Working):
    """The steps of a calculation, each with the laws that it rests on. `rules` lists those that are named."""

    def __init__(self, calculation: Calculation) -> None:
        figure = calculation.figure
        super().__init__(calculation, figure.terms, figure.names)
        self.calculation = calculation
        self.rules: dict[str, None] = {}
        self._uncredited = dict(calculation.laws)
        # A root is written as itself, so that the result can be read without the steps.
        for k, leaf in enumerate(calculation.scalars):
            if leaf.op == Op.SQRT:
                self.notation.scalars[k] = _root_text(self.notation.show(self.unexplained.pop(leaf)))
                self.names.pop(leaf)

    def show(self, form: Form, point: bool = False) -> str:
        return self.with_last_axis(super().show(form, point))

    def with_last_axis(self, text: str) -> str:
        """The text with the last axis under its own name, and not in terms of the others."""
        first, *others = (self.names[Term(Op.AXIS, value=k)] for k in range(self.calculation.dimension))
        derived = f"{first}⊥" if len(others) == 1 else f"{first}×{others[0]}"
        return re.sub(rf"\b{derived}(?!\w)", others[-1], text)

    def lines(self, left: str, right: str, forms: Sequence[Form]) -> list[Line]:
        """The steps that lead from the expression to the result, which has these forms."""
        figure = self.calculation.figure
        last = self.calculation.take_laws() | self._laws_of_printing()
        lines = [self._line(entry) for entry in self._entries(forms)]
        if len(figure.roots) == 1 and figure.roots[0] in self.shown:
            left = self.show(self.calculation.form(figure.roots[0]), is_point(figure.roots[0]))
        if left != right:
            last = last.union(*self._uncredited.values())
            lines.append(Line(f"{left} = {right}", self._credit("", last) or "collect like terms"))
        return lines

    def _entries(self, forms: Sequence[Form]) -> Iterator[Entry]:
        figure = self.calculation.figure
        for point in figure.points:
            yield from self.point(point)
        for root in figure.roots:
            # The components of a general element depend on the axes, and would only be noise.
            if not is_point(root) and not any(term.op == Op.AXIS for term in walk(root, stop=is_point)):
                yield from self.inside(root)
        for form in forms:
            yield from self.new_leaves(form)

    def _line(self, entry: Entry) -> Line:
        laws = self._laws_of_printing()
        if entry.about is not None:
            laws = laws.union(*(self._uncredited.pop(term, ()) for term in walk(entry.about)))
            laws |= self.calculation.take_laws()
        reason = "" if entry.reason == "expand" and laws else entry.reason
        return Line(entry.text, self._credit(reason, laws))

    def _laws_of_printing(self) -> set[str]:
        ring, between = self.calculation.ring, self.calculation.normalizer.laws_between
        found = [between(ring.scalar(old), ring.scalar(new)) for old, new in self.notation.tidied]
        self.notation.tidied.clear()
        return set[str]().union(*found)

    def _credit(self, reason: str, laws: set[str]) -> str:
        self.rules.update(dict.fromkeys(sorted(laws)))
        return "; ".join(part for part in (reason, ", ".join(sorted(laws))) if part)


def _root_text(square: str) -> str:
    if found := re.fullmatch(r"(\w+?)²", square):
        return f"|{found[1]}|"
    return f"√{square}" if square.isdigit() else f"√({square})"
