"""Splitting polynomial equations into triangular chains whose solutions move continuously with parameters.

The first variables of the ring are parameters, and the rest unknowns. Equations are brought to triangular
form from the last unknown down, by pseudo-remainders, with one case for each factor and one for each leading
coefficient that might vanish. A chain is then split, from the first unknown up, until each polynomial that
matters vanishes on all its solutions or on none. Whatever had to be taken as not zero on the way is a
polynomial in the parameters, and is kept as the border. Off the border the cases are disjoint, and each has
a constant number of simple solutions. None of them can leave the real line, or change a condition's sign.

References: Yang, Hou and Xia, "Automated discovering and proving for geometric inequalities"; Della Dora,
Dicrescenzo and Duval, "About a new method for computing in algebraic number fields".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq_mpoly

from rewriting.budgets import Meter
from theorems.checker.real.polynomials import (
    degree,
    factors,
    leading,
    pseudo_division,
    reductum,
    resultant,
    variables_of,
)
from theorems.checker.real.system import Condition


def leader(poly: fmpq_mpoly) -> int:
    """The last variable of a polynomial, or -1 for a number."""
    return max(variables_of(poly), default=-1)


@dataclass(frozen=True)
class Chain:
    """Equations with increasing leaders. The unknowns that lead none are `loose`, and may take any values
    at which no polynomial of `walls` is zero.
    """

    polys: tuple[fmpq_mpoly, ...]
    loose: tuple[int, ...]
    walls: tuple[fmpq_mpoly, ...]


class _Case(NamedTuple):
    """The `chain` is finished for the last unknowns, and `equations` hold only earlier ones."""

    equations: list[fmpq_mpoly]
    nonzero: list[fmpq_mpoly]
    chain: list[fmpq_mpoly]


class _Reducible(Exception):
    """The chain's polynomial at this position has this proper factor, given those before it."""

    def __init__(self, position: int, factor: fmpq_mpoly) -> None:
        self.position, self.factor = position, factor


class Splitting:
    """The chains of some conditions, and their `border`. Signs are left to the caller."""

    def __init__(
        self, conditions: Sequence[Condition], parameters: int, unknowns: Sequence[int], meter: Meter
    ) -> None:
        self.parameters, self.unknowns, self.meter = parameters, unknowns, meter
        self.border: list[fmpq_mpoly] = []
        self.chains: list[Chain] = []
        self.watched = factors((poly for poly, relation in conditions if relation == ">="), meter)
        strict = [condition.poly for condition in conditions if condition.is_strict]
        if all(strict):
            equations = [poly for poly, relation in conditions if relation == "="]
            self._solve(_Case(equations, factors(strict, meter), []))

    def _solve(self, whole: _Case) -> None:
        waiting = [whole]
        while waiting:
            case = waiting.pop()
            equations = [poly for poly in case.equations if poly]
            if equations:
                waiting += self._step(case._replace(equations=equations))
            else:
                waiting += self._finish(case)

    def _note(self, polys: Sequence[fmpq_mpoly]) -> None:
        self.border += [poly for poly in polys if poly not in self.border]

    # From the last unknown down

    def _step(self, case: _Case) -> list[_Case]:
        """Cases that are nearer to triangular form, and have between them the same solutions."""
        options = [self._factors_that_may_vanish(poly, case.nonzero) for poly in case.equations]
        for position, found in enumerate(options):
            if not found.unknown:
                self._note(min((each.known for each in options if not each.unknown), key=_size))
                return []
            self._note(found.known)
            case.equations[position] = _product(found.unknown)
        for position, found in enumerate(options):
            if len(found.unknown) > 1:
                rest = case.equations[:position] + case.equations[position + 1 :]
                return [
                    _Case([*rest, factor], case.nonzero + found.unknown[:k], case.chain)
                    for k, factor in enumerate(found.unknown)
                ]
        return self._eliminate(case)

    def _factors_that_may_vanish(self, poly: fmpq_mpoly, nonzero: list[fmpq_mpoly]) -> _Factors:
        found = [factor for factor in factors([poly], self.meter) if factor not in nonzero]
        unknown = [factor for factor in found if leader(factor) >= self.parameters]
        return _Factors([factor for factor in found if factor not in unknown], unknown)

    def _eliminate(self, case: _Case) -> list[_Case]:
        """Divide by the simplest equation in the last unknown. Its leading coefficient may be zero."""
        x = max(map(leader, case.equations))
        lower = [poly for poly in case.equations if leader(poly) < x]
        pivot, *others = sorted(
            (poly for poly in case.equations if leader(poly) == x),
            key=lambda poly: (degree(poly, x), leader(leading(poly, x)), len(poly)),
        )
        initial = leading(pivot, x)
        vanishing = _Case([*lower, *others, initial, reductum(pivot, x)], case.nonzero, case.chain)
        remainders = [self._remainder(poly, pivot) for poly in others]
        nonzero = [self._remainder(poly, pivot) for poly in case.nonzero]
        if not all(nonzero):
            return [vanishing]
        changed = [new for new, old in zip(nonzero, case.nonzero, strict=True) if new != old]
        known = case.nonzero + [f for f in factors([initial, *changed], self.meter) if f not in case.nonzero]
        if others:
            return [vanishing, _Case([*lower, pivot, *remainders], known, case.chain)]
        return [vanishing, _Case(lower, known, [pivot, *case.chain])]

    def _remainder(self, poly: fmpq_mpoly, divisor: fmpq_mpoly) -> fmpq_mpoly:
        return pseudo_division(poly, divisor, leader(divisor), self.meter)[1]

    # From the first unknown up

    def _finish(self, case: _Case) -> list[_Case]:
        """Keep the chain's parts. Where it has loose unknowns, its walls are further cases to solve."""
        loose = tuple(x for x in self.unknowns if x not in map(leader, case.chain))
        assumed: list[fmpq_mpoly] = []
        parts = list(self._regular_parts(case.chain, case.nonzero, assumed))
        walls = [poly for poly in assumed if leader(poly) >= self.parameters]
        self._note([poly for poly in assumed if poly not in walls])
        self.chains += [Chain(tuple(part), loose, tuple(walls)) for part in parts]
        return [_Case([*case.chain, wall], case.nonzero + walls[:k], []) for k, wall in enumerate(walls)]

    def _regular_parts(
        self, whole: list[fmpq_mpoly], nonzero: list[fmpq_mpoly], assumed: list[fmpq_mpoly]
    ) -> Iterator[list[fmpq_mpoly]]:
        waiting = [list(whole)]
        while waiting:
            chain = waiting.pop()
            try:
                if self._is_alive(chain, nonzero, assumed):
                    yield chain
            except _Reducible as found:
                for part in (found.factor, self._cofactor(chain[found.position], found.factor)):
                    waiting.append([*chain[: found.position], part, *chain[found.position + 1 :]])

    def _cofactor(self, poly: fmpq_mpoly, factor: fmpq_mpoly) -> fmpq_mpoly:
        return pseudo_division(poly, factor, leader(poly), self.meter)[0]

    def _is_alive(
        self, chain: list[fmpq_mpoly], nonzero: list[fmpq_mpoly], assumed: list[fmpq_mpoly]
    ) -> bool:
        """Whether nothing vanishes on the chain that must not. Multiple roots are made simple in place."""
        for position, poly in enumerate(chain):
            x = leader(poly)
            if self._vanishes(leading(poly, x), chain[:position], assumed):
                return False
            try:
                self._vanishes(poly.derivative(x), chain[: position + 1], assumed)
            except _Reducible as found:
                if found.position < position:
                    raise
                chain[position] = self._cofactor(poly, found.factor)
                return self._is_alive(chain, nonzero, assumed)
        before = len(assumed)
        if any(self._vanishes(poly, chain, assumed) for poly in nonzero):
            del assumed[before:]  # the chain is dead wherever its other polynomials vanish
            return False
        for poly in self.watched:
            self._vanishes(poly, chain, assumed)
        return True

    def _vanishes(self, poly: fmpq_mpoly, chain: list[fmpq_mpoly], assumed: list[fmpq_mpoly]) -> bool:
        """Whether it is zero on all the chain's solutions, or else on none where all `assumed` are not 0.

        If it is zero on just some, a common divisor shows that the chain is reducible.
        """
        poly = self._reduced(poly, chain)
        if not poly:
            return True
        if (norms := self._norms(poly, chain)) is not None:
            assumed += [norm for norm in norms if norm not in assumed]
            return False
        position = max(k for k, link in enumerate(chain) if degree(poly, leader(link)) > 0)
        x, lower = leader(chain[position]), chain[:position]
        common = chain[position]
        while True:
            while poly and self._vanishes(leading(poly, x), lower, assumed):
                poly = reductum(poly, x)
            if not poly:
                break
            if degree(poly, x) == 0:
                return False
            common, poly = poly, self._reduced(pseudo_division(common, poly, x, self.meter)[1], lower)
        if common is chain[position]:
            return True
        raise _Reducible(position, common)

    def _reduced(self, poly: fmpq_mpoly, chain: list[fmpq_mpoly]) -> fmpq_mpoly:
        for link in reversed(chain):
            poly = self._remainder(poly, link)
        return poly

    def _norms(self, poly: fmpq_mpoly, chain: list[fmpq_mpoly]) -> list[fmpq_mpoly] | None:
        """The factors of the iterated resultant, unless that is zero."""
        found = factors([poly], self.meter)
        for link in reversed(chain):
            x = leader(link)
            norms = [resultant(link, factor, x, self.meter) for factor in found if degree(factor, x) > 0]
            if not all(norms):
                return None
            found = [factor for factor in found if degree(factor, x) == 0]
            found += [factor for factor in factors(norms, self.meter) if factor not in found]
        return found


class _Factors(NamedTuple):
    known: list[fmpq_mpoly]  # in the parameters alone
    unknown: list[fmpq_mpoly]


def _product(polys: list[fmpq_mpoly]) -> fmpq_mpoly:
    total = polys[0]
    for poly in polys[1:]:
        total = total * poly
    return total


def _size(polys: list[fmpq_mpoly]) -> int:
    return sum(map(len, polys))
