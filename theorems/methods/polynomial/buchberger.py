"""Gröbner bases over the rational functions of the parameters, without fractions.

FLINT has no block orders. Degree reverse lexicographic order is lexicographic order on the partial sums of
the exponents, so each monomial is stored as those sums, followed by the parameters.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from theorems.methods.polynomial.arithmetic import Budget, Poly, Ring, factors, primitive, ring_of

Exponents = tuple[int, ...]
Blocks = Sequence[Sequence[int]]  # the variables, highest first; each block is eliminated before the next
_STEPS_BETWEEN_CONTENTS = 8


@dataclass(frozen=True, eq=False)
class _Member:
    poly: Poly
    leading: Exponents
    coefficient: Poly
    tail: Poly
    sugar: int


def _divides(small: Exponents, large: Exponents) -> bool:
    return all(map(operator.le, small, large))


def _lcm(first: _Member, second: _Member) -> Exponents:
    return tuple(map(max, first.leading, second.leading))


class Buchberger:
    """Variables in no block are parameters. `cancelled` lists the factors in them that were divided out."""

    def __init__(self, ring: Ring, blocks: Blocks, budget: Budget) -> None:
        self.ring, self.budget = ring, budget
        self.order = [variable for block in blocks for variable in block]
        self.parameters = [k for k in range(ring.nvars()) if k not in self.order]
        ends = list(accumulate(map(len, blocks), initial=0))
        self.spans = list(zip(ends, ends[1:], strict=False))
        self.stored = ring_of(f"t{k}" for k in range(ring.nvars()))
        self.members: list[_Member] = []
        self.pairs: list[tuple[int, Exponents, Exponents, _Member, _Member]] = []
        self.cancelled: list[Poly] = []

    @property
    def inconsistent(self) -> bool:
        return any(not any(member.leading) for member in self.members)

    def add(self, polys: Iterable[Poly]) -> Buchberger:
        """Extend the basis to the ideal that also holds these."""
        for poly in sorted(polys, key=len):
            self._admit(self._store(poly), 0)
        self._complete()
        return self

    def contains(self, poly: Poly) -> bool:
        return not self._normal(self._store(poly), self.members)

    def _store(self, poly: Poly) -> Poly:
        images = [self.stored.constant(0)] * self.ring.nvars()
        for position, variable in enumerate(self.order):
            images[variable] = self._monomial(tuple(int(k == position) for k in range(len(self.order))))
        for position, variable in enumerate(self.parameters, len(self.order)):
            images[variable] = self.stored.gen(position)
        return poly.compose(*images, ctx=self.stored)

    def _complete(self) -> None:
        while self.pairs and not self.inconsistent:
            pair = min(self.pairs, key=lambda pair: pair[:2])
            self.pairs.remove(pair)
            sugar, _, lcm, first, second = pair
            shared = self.budget.gcd(first.coefficient, second.coefficient)
            left, right = (
                self.budget.times(self._shift(lcm, one) * (other.coefficient / shared), one.tail)
                for one, other in ((first, second), (second, first))
            )
            self._admit(left - right, sugar)

    def forget(self, variable: int) -> None:
        """Eliminate a variable that is higher than all others in use."""
        position = self.order.index(variable)
        self.members = [member for member in self.members if not member.leading[position]]

    def tidy(self) -> None:
        """Reduce each member by the others."""
        self.members.sort(key=lambda member: self._sums(member.leading))
        for position, member in enumerate(self.members):
            self.members[position] = self._member(
                self._normal(member.poly, self.members[:position]), member.sugar
            )

    def basis(self) -> list[Poly]:
        """The reduced basis, lowest first."""
        self.tidy()
        slots, found = self.order + self.parameters, []
        for member in self.members:
            terms = {}
            for sums, number in member.poly.terms():
                powers = dict(zip(slots, (*self._exponents(sums), *sums[len(self.order) :]), strict=True))
                terms[tuple(powers[k] for k in range(len(slots)))] = number
            found.append(primitive(self.ring.from_dict(terms)))
        return found

    def conditions(self) -> list[Poly]:
        """The irreducible polynomials in the parameters that were taken to be non-zero."""
        back = dict(enumerate(self.parameters, len(self.order)))
        return [primitive(poly.project_to_context(self.ring, mapping=back)) for poly in self.cancelled]

    def _sums(self, exponents: Exponents) -> Exponents:
        return tuple(
            total for start, end in self.spans for total in list(accumulate(exponents[start:end]))[::-1]
        )

    def _exponents(self, sums: Sequence[int]) -> Exponents:
        found: list[int] = []
        for start, end in self.spans:
            rising = [0, *map(int, sums[start:end][::-1])]
            found += map(operator.sub, rising[1:], rising)
        return tuple(found)

    def _monomial(self, exponents: Exponents) -> Poly:
        return self.stored.term(1, (*self._sums(exponents), *[0] * len(self.parameters)))

    def _shift(self, target: Exponents, member: _Member) -> Poly:
        return self._monomial(tuple(map(operator.sub, target, member.leading)))

    def _split(self, poly: Poly) -> tuple[Exponents, Poly, Poly]:
        """The leading exponents, their coefficient, and the rest."""
        sums = poly.monomial(0)[: len(self.order)]
        coefficient, rest = divmod(poly, self.stored.term(1, (*sums, *[0] * len(self.parameters))))
        return self._exponents(sums), coefficient, rest

    def _member(self, poly: Poly, sugar: int) -> _Member:
        leading, coefficient, tail = self._split(poly)
        return _Member(poly, leading, coefficient, tail, max(sugar, sum(leading)))

    def _content(self, poly: Poly) -> Poly:
        if not self.parameters:
            return self.stored.constant(poly.content())
        content = self.budget.gcd(self._split(poly)[1], poly)
        rest = content
        for known in self.cancelled:
            while not rest.is_constant() and (shared := rest.gcd(known)).total_degree() > 0:
                rest /= shared
        self.cancelled += factors(rest, self.budget)
        return content

    def _normal(self, poly: Poly, members: Sequence[_Member]) -> Poly:
        done, steps, times = poly * 0, 0, self.budget.times
        members = sorted(members, key=lambda member: len(member.poly))
        while poly:
            leading, coefficient, rest = self._split(poly)
            self.budget.spend(len(poly) + 4 * len(members) + 100)
            divisor = next((member for member in members if _divides(member.leading, leading)), None)
            if divisor is None:
                done, poly = done + (poly - rest), rest
                continue
            shared = self.budget.gcd(coefficient, divisor.coefficient)
            scale = divisor.coefficient / shared
            poly = times(scale, rest) - times(
                coefficient / shared * self._shift(leading, divisor), divisor.tail
            )
            done, steps = times(scale, done), steps + 1
            if poly and (steps % _STEPS_BETWEEN_CONTENTS == 0 or len(scale) > 1):
                content = self._content(done + poly)
                done, poly = done / content, poly / content
        return done / self._content(done) if done else done

    def _admit(self, poly: Poly, sugar: int) -> None:
        """Add the normal form, with the pairs that Gebauer and Möller's criteria leave."""
        if not (poly := self._normal(poly, self.members)):
            return
        new = self._member(poly, sugar)
        self.budget.spend(10 * (len(self.pairs) + len(self.members) ** 2))
        self.pairs = [
            pair
            for pair in self.pairs
            if not _divides(new.leading, pair[2]) or pair[2] in (_lcm(pair[3], new), _lcm(pair[4], new))
        ]
        partners: dict[Exponents, list[_Member]] = {}
        for member in self.members:
            partners.setdefault(_lcm(member, new), []).append(member)
        for lcm, (member, *alike) in partners.items():
            coprime = any(not any(map(min, each.leading, new.leading)) for each in (member, *alike))
            if not coprime and not any(other != lcm and _divides(other, lcm) for other in partners):
                weight = sum(lcm) + max(each.sugar - sum(each.leading) for each in (member, new))
                self.pairs.append((weight, self._sums(lcm), lcm, member, new))
        self.members = [member for member in self.members if not _divides(new.leading, member.leading)] + [
            new
        ]
