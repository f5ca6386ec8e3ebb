"""Wu's decomposition with no figure to guide it: every component over the field of the parameters.

The lowest equation that the chain does not yet imply is factored. Each factor is a case, and each case
splits again on whether the factor's initial is zero. A case ends when it contradicts what it supposed, or
when its chain implies every equation; that chain is then a component, on which the goal is tested.

Reference: Chou and Gao, "Automated reasoning in geometry", on Wu's zero decomposition.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rewriting.budgets import GaveUp
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    factors,
    main_variable,
    pseudo_divide,
    quotient_or_none,
    split,
)
from theorems.methods.polynomial.chains import Assumption, Chain, rank
from theorems.methods.polynomial.notes import Notes, Split, Square
from theorems.methods.polynomial.system import Fact, System

MAX_SQUARINGS = 3


class FailsOverComplex(GaveUp):
    """The goal is not zero on some component of the complex solutions."""


class _OpenCase(NamedTuple):
    """A chain, the equations that it has yet to take in, and the list that its own cases are noted in."""

    chain: Chain
    pending: list[Poly]
    splits: list[Split]


class Decomposition:
    """Components on which a polynomial of `nonzero` vanishes are left out.

    conditions  polynomials in the parameters, off whose zeros the components hold every solution
    used        those of `nonzero` that were needed
    signs       the system's positive and non-negative facts that were needed
    """

    def __init__(self, system: System, nonzero: Sequence[Fact], meter: PolynomialMeter, notes: Notes) -> None:
        self.system, self.meter, self.notes = system, meter, notes
        self.nonzero = [fact for fact in nonzero if main_variable(fact.poly) >= system.parameters]
        self.conditions: list[Poly] = []
        self.used: list[Fact] = []
        self.signs: list[Fact] = []

    def __iter__(self) -> Iterator[Chain]:
        equations = [fact.poly for fact in self.system.hypotheses]
        stack = [_OpenCase(Chain(self.system, self.meter, self.notes), equations, self.notes.splits)]
        while stack:
            chain, pending, splits = stack.pop()
            if not all(map(_bare(chain).reduce, (each.poly for each in chain.assumed))):
                continue
            pending = sorted(filter(None, pending), key=rank)
            while pending and not (lowest := chain.reduce(pending[0])):
                del pending[0]
            if not pending:
                yield chain
            else:
                stack += reversed(list(self._cases(chain, lowest, pending[1:], splits)))

    def _cases(
        self, chain: Chain, poly: Poly, others: list[Poly], splits: list[Split]
    ) -> Iterator[_OpenCase]:
        """One factor is zero and the earlier ones are not; its initial is zero or it is not."""
        self.notes.never_zero(poly)
        for part in self._live_factors(chain, poly):
            splits.append(case := Split(part))
            variable = main_variable(part)
            regular = _copy(chain)
            for factor in self._live_factors(regular, split(part, variable)[0]):
                case.cases.append(singular := Split(factor))
                tail = self.notes.tail(part, variable, factor)
                yield _OpenCase(_copy(regular), [factor, tail, *others], singular.cases)
                _suppose(regular, factor)
            # The equations from here up may now reduce or factor further.
            displaced = [regular.polys.pop(k) for k in sorted(regular.polys) if k >= variable]
            regular.polys[variable] = part
            yield _OpenCase(regular, [*others, *displaced], case.cases)
            _suppose(chain, part)

    def _live_factors(self, chain: Chain, poly: Poly) -> list[Poly]:
        """The factors that can be zero. The others become assumptions of the chain."""
        live = []
        for part in factors(chain.strip(poly), self.meter):
            if main_variable(part) < self.system.parameters:
                if part not in self.conditions:
                    self.conditions.append(part)
            elif fact := self._ruling_out(part):
                self._use([fact])
            else:
                live.append(part)
                continue
            _suppose(chain, part)
        return live

    def _ruling_out(self, factor: Poly) -> Fact | None:
        return next((fact for fact in self.nonzero if quotient_or_none(fact.poly, factor) is not None), None)

    def _use(self, facts: Sequence[Fact]) -> None:
        self.used += [fact for fact in facts if not any(fact is known for known in self.used)]

    def remainders(self, chain: Chain, goal: Poly) -> list[int] | None:
        """The lengths of the goal's remainders; None if it is zero only where the conditions hold."""
        sizes = [len(goal)]
        if not (remainder := chain.reduce(goal, sizes=sizes)):
            return sizes
        if self._has_wrong_sign(chain):
            return None
        for fact in self.nonzero:
            if not chain.reduce(fact.poly):
                self.notes.never_zero(fact.poly)
                self._use([fact])
                return None
        # The chain may be reducible, with the goal zero on some parts and a condition on the others.
        own = [each.poly for each in chain.assumed if main_variable(each.poly) >= self.system.parameters]
        needed = self._conditions_needed(chain, [remainder, *own])
        if not _nilpotent(_bare(chain), [remainder, *own, *(fact.poly for fact in needed)]):
            raise GaveUp("out of scope: the remainder is not zero on a component")
        self._use(needed)
        return None

    def _conditions_needed(self, chain: Chain, polys: Sequence[Poly]) -> list[Fact]:
        """Few conditions whose product with these seems nilpotent, by a trial at random parameters."""
        chance = random.Random(0)
        free = [k for k in range(self.system.size) if k not in chain.polys]
        numbers: dict[str | int, int] = {k: chance.randint(10**5, 10**6) for k in free}
        special = {k: poly.subs(numbers) for k, poly in chain.polys.items()}
        trial = Chain(self.system, self.meter, Notes(self.system.ring), special)

        def suffice(facts: Sequence[Fact]) -> bool:
            return _nilpotent(
                trial, [each.subs(numbers) for each in (*polys, *(fact.poly for fact in facts))]
            )

        needed = list(self.nonzero)
        if not suffice(needed):
            raise FailsOverComplex("the goal fails over the complex numbers")
        for fact in reversed(self.nonzero):
            if suffice(fewer := [other for other in needed if other is not fact]):
                needed = fewer
        return needed

    def _has_wrong_sign(self, chain: Chain) -> bool:
        """Whether a quantity that must not be negative is, on this component, minus a sum of such."""
        system = self.system
        signed = [*system.positive, *system.nonnegative]
        plain = {main_variable(fact.poly): fact for fact in signed if _is_variable(fact.poly)}
        for fact in signed:
            value, scale = self._with_sign_kept(chain, fact.poly)
            odd = {k for powers in value.monoms() for k, power in enumerate(powers) if power % 2}
            if not (odd <= plain.keys() and all(number < 0 for number in value.coeffs())):
                continue
            strict = fact in system.positive or bool(value(*[0] * system.ring.nvars()))
            if not strict and not value:
                continue
            if not strict:
                self._use([Fact(fact.poly, f"{system.show(fact.poly)} ≠ 0")])
            self.signs += [fact, *(plain[k] for k in sorted(odd))]
            self._note_signs(fact.poly, scale, value)
            return True
        return False

    def _with_sign_kept(self, chain: Chain, poly: Poly) -> tuple[Poly, Poly]:
        """A reduced value that equals scale²·poly on the chain, and the scale."""
        value, scale, gap = poly, poly**0, poly * 0
        for variable, divisor in sorted(chain.polys.items(), reverse=True):
            multiplier, quotient, rest = pseudo_divide(value, divisor, variable, self.meter)
            value = self.meter.times(multiplier, rest)
            if self.notes.kept:
                scale *= multiplier
                parts = [(multiplier**2, gap), (multiplier * quotient, divisor)]
                gap = scale**2 * poly - value
                self.notes.combination(gap, parts)
        return value, scale

    def _note_signs(self, poly: Poly, scale: Poly, value: Poly) -> None:
        """scale²·poly - value is zero, and it is a sum of terms that are not negative."""
        if not self.notes.kept:
            return
        ring = self.system.ring
        squares = [Square(1, scale, [poly])]
        for powers, number in value.terms():
            base = ring.term(1, [power // 2 for power in powers])
            square = Square(-int(number), base, [ring.gen(k) for k, power in enumerate(powers) if power % 2])
            squares.insert(len(squares) if any(powers) else 0, square)  # a constant is absurd outright
        self.notes.squares(scale**2 * poly - value, squares)
        self.notes.never_zero(scale * poly)


def _is_variable(poly: Poly) -> bool:
    """Whether it is a positive multiple of one variable."""
    return poly.total_degree() == len(poly) == 1 and poly.leading_coefficient() > 0


def _bare(chain: Chain) -> Chain:
    """The same equations with nothing assumed, so that reducing by them cancels no factor."""
    return Chain(chain.system, chain.meter, chain.notes, chain.polys)


def _copy(chain: Chain) -> Chain:
    copy = _bare(chain)
    copy.assumed = list(chain.assumed)
    return copy


def _suppose(chain: Chain, poly: Poly) -> None:
    chain.assumed.append(Assumption(poly, main_variable(poly), {}))
    chain.notes.never_zero(poly)


def _nilpotent(chain: Chain, polys: Sequence[Poly]) -> bool:
    """Whether a power of their product reduces to zero. If so, the first is zero where no other is."""
    product = chain.reduce(polys[0])
    for poly in polys[1:]:
        larger = chain.meter.times(product, poly)
        chain.notes.factor(larger, product, [poly])
        product = chain.reduce(larger)
    for _ in range(MAX_SQUARINGS):
        square = chain.meter.times(product, product)
        chain.notes.factor(square, product, ())
        product = chain.reduce(square)
    return not product
