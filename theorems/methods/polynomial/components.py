"""Wu's decomposition with no figure to guide it: every component over the field of the parameters."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from rewriting.budgets import GaveUp
from theorems.methods.polynomial.arithmetic import (
    Budget,
    Poly,
    degree,
    factors,
    main_variable,
    pseudo_divide,
    quotient_or_none,
    split,
)
from theorems.methods.polynomial.chains import Assumption, Chain
from theorems.methods.polynomial.system import Fact, System

MAX_SQUARINGS = 3


class FailsOverComplex(GaveUp):
    """The goal is not zero on some component of the complex solutions."""


class Decomposition:
    """Components on which a polynomial of `nonzero` vanishes are left out.

    conditions  polynomials in the parameters, off whose zeros the components hold every solution
    used        those of `nonzero` that were needed
    """

    def __init__(self, system: System, nonzero: Sequence[Fact], budget: Budget) -> None:
        self.system, self.budget = system, budget
        self.nonzero = [fact for fact in nonzero if main_variable(fact.poly) >= system.parameters]
        self.conditions: list[Poly] = []
        self.used: list[Fact] = []

    def __iter__(self) -> Iterator[Chain]:
        stack = [(Chain(self.system, self.budget), [fact.poly for fact in self.system.hypotheses])]
        while stack:
            chain, pending = stack.pop()
            if not all(map(_bare(chain).reduce, (each.poly for each in chain.assumed))):
                continue
            pending = sorted(filter(None, pending), key=_rank)
            while pending and not (lowest := chain.reduce(pending[0])):
                del pending[0]
            if not pending:
                yield chain
            else:
                stack += reversed(list(self._cases(chain, lowest, pending[1:])))

    def _cases(self, chain: Chain, poly: Poly, others: list[Poly]) -> Iterator[tuple[Chain, list[Poly]]]:
        """One factor is zero and the earlier ones are not; its initial is zero or it is not."""
        for part in self._live_factors(chain, poly):
            variable = main_variable(part)
            initial, tail = split(part, variable)
            regular = _copy(chain)
            for factor in self._live_factors(regular, initial):
                yield _copy(regular), [factor, tail, *others]
                _suppose(regular, factor)
            # The equations from here up may now reduce or factor further.
            displaced = [regular.polys.pop(k) for k in sorted(regular.polys) if k >= variable]
            regular.polys[variable] = part
            yield regular, [*others, *displaced]
            _suppose(chain, part)

    def _live_factors(self, chain: Chain, poly: Poly) -> list[Poly]:
        """The factors that can be zero. The others become assumptions of the chain."""
        live = []
        for part in factors(chain.strip(poly), self.budget):
            fact = next(
                (fact for fact in self.nonzero if quotient_or_none(fact.poly, part) is not None), None
            )
            if main_variable(part) < self.system.parameters:
                self.conditions += [] if part in self.conditions else [part]
            elif fact:
                self._use([fact])
            else:
                live.append(part)
                continue
            _suppose(chain, part)
        return live

    def _use(self, facts: Sequence[Fact]) -> None:
        self.used += [fact for fact in facts if not any(fact is known for known in self.used)]

    def remainders(self, chain: Chain, goal: Poly) -> list[int] | None:
        """The lengths of the goal's remainders; None if it is zero only where the conditions hold."""
        sizes = [len(goal)]
        if not (remainder := chain.reduce(goal, sizes=sizes)):
            return sizes
        if self._has_wrong_sign(chain):
            return None
        own = [each.poly for each in chain.assumed if main_variable(each.poly) >= self.system.parameters]
        for fact in self.nonzero:
            if not chain.reduce(fact.poly):
                self._use([fact])
                return None
        # The chain may be reducible. A trial at random parameters tells which conditions rule out the rest.
        chance, needed = random.Random(0), list(self.nonzero)
        numbers = {k: chance.randint(10**5, 10**6) for k in range(self.system.size) if k not in chain.polys}
        trial = Chain(self.system, self.budget)
        trial.polys = {k: poly.subs(numbers) for k, poly in chain.polys.items()}

        def vanishes(facts: Sequence[Fact]) -> bool:
            return _nilpotent(
                trial, [each.subs(numbers) for each in (remainder, *own, *(f.poly for f in facts))]
            )

        if not vanishes(needed):
            raise FailsOverComplex("the goal fails over the complex numbers")
        for fact in reversed(self.nonzero):
            if vanishes(fewer := [other for other in needed if other is not fact]):
                needed = fewer
        if not _nilpotent(_bare(chain), [remainder, *own, *(fact.poly for fact in needed)]):
            raise GaveUp("out of scope: the remainder is not zero on a component")
        self._use(needed)
        return None

    def _has_wrong_sign(self, chain: Chain) -> bool:
        """Whether a quantity that must not be negative is, on this component, minus a sum of such."""
        system = self.system
        signed = [*system.positive, *system.nonnegative]
        plain = {
            main_variable(fact.poly)
            for fact in signed
            if fact.poly.total_degree() == len(fact.poly) == 1 and fact.poly.leading_coefficient() > 0
        }
        for fact in signed:
            value = fact.poly
            for variable, poly in sorted(chain.polys.items(), reverse=True):
                multiplier, _, rest = pseudo_divide(value, poly, variable, self.budget)
                value = self.budget.times(multiplier, rest)
            odd = {k for powers in value.monoms() for k, power in enumerate(powers) if power % 2}
            if odd <= plain and all(number < 0 for number in value.coeffs()):
                if fact in system.positive or value(*[0] * system.ring.nvars()):
                    return True
                if value:
                    self._use([Fact(fact.poly, f"{system.show(fact.poly)} ≠ 0")])
                    return True
        return False


def _rank(poly: Poly) -> tuple[int, int, int]:
    variable = main_variable(poly)
    return variable, degree(poly, variable), len(poly)


def _bare(chain: Chain) -> Chain:
    """The same equations with nothing assumed, so that reducing by them cancels no factor."""
    bare = Chain(chain.system, chain.budget)
    bare.polys = dict(chain.polys)
    return bare


def _copy(chain: Chain) -> Chain:
    copy = _bare(chain)
    copy.assumed = list(chain.assumed)
    return copy


def _suppose(chain: Chain, poly: Poly) -> None:
    chain.assumed.append(Assumption(poly, main_variable(poly), {}))


def _nilpotent(chain: Chain, polys: Sequence[Poly]) -> bool:
    """Whether a power of their product reduces to zero."""
    product = polys[0] ** 0
    for poly in polys:
        product = chain.reduce(chain.budget.times(product, poly))
    for _ in range(MAX_SQUARINGS):
        product = chain.reduce(chain.budget.times(product, product))
    return not product
