"""Gröbner bases over the rational functions of the parameters, without fractions.

Buchberger's algorithm adds the reduced S-polynomials of pairs of members until all reduce to zero. Pairs
are taken by their sugar, and Gebauer and Möller's criteria spare most of them. Common factors in the
parameters are cancelled as they appear, and listed.

FLINT has no block orders. Degree reverse lexicographic order is lexicographic order on the partial sums of
the exponents, so each monomial is stored as those sums, followed by the parameters.

Reference: Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms".
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    Ring,
    factors,
    integer_content,
    moved,
    primitive,
    ring_of,
)
from theorems.methods.polynomial.pedigrees import Pedigree

Exponents: TypeAlias = tuple[int, ...]
Blocks: TypeAlias = Sequence[Sequence[int]]  # the variables, highest first; each block goes before the next
_STEPS_BETWEEN_CONTENTS = 8


@dataclass(frozen=True, eq=False)
class _Member:
    poly: Poly
    leading: Exponents
    coefficient: Poly
    tail: Poly
    sugar: int
    pedigree: Pedigree | None


class _Pair(NamedTuple):
    sugar: int
    sums: Exponents  # of the lcm, which orders pairs of one sugar
    lcm: Exponents
    first: _Member
    second: _Member


def _divides(small: Exponents, large: Exponents) -> bool:
    return all(map(operator.le, small, large))


def _lcm(first: _Member, second: _Member) -> Exponents:
    return tuple(map(max, first.leading, second.leading))


class Buchberger:
    """Variables in no block are parameters. `cancelled` lists the factors in them that were divided out.

    With `tracing`, each member has a pedigree, whose polynomials `restore` takes back to the ring.
    """

    def __init__(self, ring: Ring, blocks: Blocks, meter: PolynomialMeter, tracing: bool = False) -> None:
        self.ring, self.meter, self.tracing = ring, meter, tracing
        self.order = [variable for block in blocks for variable in block]
        self.parameters = [k for k in range(ring.nvars()) if k not in self.order]
        self.spans = list(pairwise(accumulate(map(len, blocks), initial=0)))
        self.stored = ring_of(f"t{k}" for k in range(ring.nvars()))
        self.members: list[_Member] = []
        self.pairs: list[_Pair] = []
        self.cancelled: list[Poly] = []
        self.stage = 0  # how often `add` was called

    @property
    def inconsistent(self) -> bool:
        return any(not any(member.leading) for member in self.members)

    def contradiction(self) -> Pedigree | None:
        """The pedigree of 1, once the basis is inconsistent."""
        return next(member.pedigree for member in self.members if not any(member.leading))

    def add(self, polys: Iterable[Poly]) -> Buchberger:
        """Extend the basis to the ideal that also holds these."""
        self.stage += 1
        for poly in map(self._store, sorted(polys, key=len)):
            self._admit(poly, 0, Pedigree(self.stage, given=poly) if self.tracing else None)
        self._complete()
        return self

    def contains(self, poly: Poly) -> bool:
        return not self._normal(self._store(poly), None, self.members)[0]

    def _store(self, poly: Poly) -> Poly:
        images = [self.stored.constant(0)] * self.ring.nvars()
        for position, variable in enumerate(self.order):
            images[variable] = self._monomial(tuple(int(k == position) for k in range(len(self.order))))
        for position, variable in enumerate(self.parameters, len(self.order)):
            images[variable] = self.stored.gen(position)
        return poly.compose(*images, ctx=self.stored)

    def restore(self, poly: Poly, ring: Ring, elsewhere: Mapping[int, int]) -> Poly:
        """A stored polynomial in the given variables, of which those in `elsewhere` get other places."""
        count = len(self.order)
        places = [elsewhere.get(variable, variable) for variable in self.order + self.parameters]
        terms = {}
        for sums, number in poly.terms():
            powers = [0] * ring.nvars()
            for place, power in zip(places, (*self._exponents(sums), *sums[count:]), strict=True):
                powers[place] = power
            terms[tuple(powers)] = number
        return ring.from_dict(terms)

    def _complete(self) -> None:
        while self.pairs and not self.inconsistent:
            pair = min(self.pairs, key=lambda pair: (pair.sugar, pair.sums))
            self.pairs.remove(pair)
            first, second = pair.first, pair.second
            shared = self.meter.gcd(first.coefficient, second.coefficient)
            left = self._shift(pair.lcm, first) * (second.coefficient / shared)
            right = self._shift(pair.lcm, second) * (first.coefficient / shared)
            poly = self.meter.times(left, first.tail) - self.meter.times(right, second.tail)
            self._admit(poly, pair.sugar, self._difference(left, first.pedigree, right, second.pedigree))

    def _difference(
        self, left: Poly, first: Pedigree | None, right: Poly, second: Pedigree | None
    ) -> Pedigree | None:
        return Pedigree(self.stage, [(left, first), (-right, second)]) if first and second else None

    def _quotient(self, pedigree: Pedigree | None, content: Poly) -> Pedigree | None:
        if pedigree is None or content.is_one():
            return pedigree
        return Pedigree(self.stage, [(content**0, pedigree)], divisor=content)

    def forget(self, variable: int) -> None:
        """Eliminate a variable that is higher than all others in use."""
        position = self.order.index(variable)
        self.members = [member for member in self.members if not member.leading[position]]

    def tidy(self) -> None:
        """Reduce each member by the others."""
        self.members.sort(key=lambda member: self._sums(member.leading))
        for position, member in enumerate(self.members):
            poly, pedigree = self._normal(member.poly, member.pedigree, self.members[:position])
            self.members[position] = self._member(poly, member.sugar, pedigree)

    def basis(self) -> list[Poly]:
        """The reduced basis, lowest first."""
        self.tidy()
        return [primitive(self.restore(member.poly, self.ring, {})) for member in self.members]

    def conditions(self) -> list[Poly]:
        """The irreducible polynomials in the parameters that were taken to be non-zero."""
        back = dict(enumerate(self.parameters, len(self.order)))
        return [primitive(moved(poly, self.ring, back)) for poly in self.cancelled]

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

    def _member(self, poly: Poly, sugar: int, pedigree: Pedigree | None) -> _Member:
        leading, coefficient, tail = self._split(poly)
        return _Member(poly, leading, coefficient, tail, max(sugar, sum(leading)), pedigree)

    def _content(self, poly: Poly) -> Poly:
        if not self.parameters:
            return self.stored.constant(integer_content(poly))
        content = self.meter.gcd(self._split(poly)[1], poly)
        rest = content
        for known in self.cancelled:
            while not rest.is_constant() and (shared := rest.gcd(known)).total_degree() > 0:
                rest /= shared
        self.cancelled += factors(rest, self.meter)
        return content

    def _normal(
        self, poly: Poly, pedigree: Pedigree | None, members: Sequence[_Member]
    ) -> tuple[Poly, Pedigree | None]:
        """The normal form, without its content. The pedigree is always that of `done + poly`."""
        done, steps = poly * 0, 0
        times = self.meter.times
        members = sorted(members, key=lambda member: len(member.poly))
        while poly:
            leading, coefficient, rest = self._split(poly)
            self.meter.spend(len(poly) + 4 * len(members) + 100)
            divisor = next((member for member in members if _divides(member.leading, leading)), None)
            if divisor is None:
                done += poly - rest
                poly = rest
                continue
            shared = self.meter.gcd(coefficient, divisor.coefficient)
            scale = divisor.coefficient / shared
            multiplier = coefficient / shared * self._shift(leading, divisor)
            poly = times(scale, rest) - times(multiplier, divisor.tail)
            done = times(scale, done)
            pedigree = self._difference(scale, pedigree, multiplier, divisor.pedigree)
            steps += 1
            if poly and (steps % _STEPS_BETWEEN_CONTENTS == 0 or len(scale) > 1):
                content = self._content(done + poly)
                done, poly = done / content, poly / content
                pedigree = self._quotient(pedigree, content)
        if not done:
            return done, None
        content = self._content(done)
        return done / content, self._quotient(pedigree, content)

    def _admit(self, poly: Poly, sugar: int, pedigree: Pedigree | None) -> None:
        """Add the normal form, with the pairs that Gebauer and Möller's criteria leave."""
        poly, pedigree = self._normal(poly, pedigree, self.members)
        if not poly:
            return
        new = self._member(poly, sugar, pedigree)
        self.meter.spend(10 * (len(self.pairs) + len(self.members) ** 2))
        self.pairs = [
            pair
            for pair in self.pairs
            if not _divides(new.leading, pair.lcm)
            or pair.lcm in (_lcm(pair.first, new), _lcm(pair.second, new))
        ]
        partners: dict[Exponents, list[_Member]] = {}
        for member in self.members:
            partners.setdefault(_lcm(member, new), []).append(member)
        for lcm, (member, *alike) in partners.items():
            coprime = any(not any(map(min, each.leading, new.leading)) for each in (member, *alike))
            if not coprime and not any(other != lcm and _divides(other, lcm) for other in partners):
                weight = sum(lcm) + max(each.sugar - sum(each.leading) for each in (member, new))
                self.pairs.append(_Pair(weight, self._sums(lcm), lcm, member, new))
        self.members = [member for member in self.members if not _divides(new.leading, member.leading)]
        self.members.append(new)
