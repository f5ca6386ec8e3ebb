"""The polynomials whose roots cut space into cells on which every condition keeps its truth.

Square roots and a constant go first, by multiplying conjugates, so they add no dimension. The variables are
projected away one by one, by Lazard's operator: leading and trailing coefficients, discriminants and
resultants. If those keep their valuation on a connected cell, then the roots of the polynomials above it
are continuous and never meet, and the polynomials keep their valuation, and so their sign, on and between
them. Above an open cell on which none of them vanishes, the trailing coefficients are not needed.

Reference: McCallum, Parusiński and Paunescu, "Validity proof of Lazard's method for CAD construction".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from flint import fmpq_mpoly

from rewriting.budgets import Meter
from theorems.checker.real.polynomials import (
    coefficients,
    degree,
    factors,
    leading,
    product,
    resultant,
    variables_of,
)
from theorems.checker.real.system import System


def project(system: System, order: Sequence[int], only_open: bool, meter: Meter) -> list[list[fmpq_mpoly]]:
    """For each variable of the order, the irreducible polynomials in which it is the last.

    A definite sum is left out: it has no zero on any cell that meets the conditions x > 0.
    """
    borders = _Borders(system, only_open, meter)
    for poly in system.polys:
        borders.add(poly)
    waiting = borders.found
    levels = []
    for lower, variable in reversed(list(enumerate(order))):
        waiting = [poly for poly in waiting if len(poly) == 1 or not system.is_definite(poly)]
        level = [poly for poly in waiting if degree(poly, variable) > 0]
        waiting = [poly for poly in waiting if degree(poly, variable) == 0]
        levels.append(level)
        if lower > 0:
            # Trailing coefficients show where a polynomial vanishes on a whole line. In the plane none does.
            shadows = _shadows(level, variable, not only_open and lower > 1, meter)
            waiting += [poly for poly in factors(shadows, meter) if poly not in waiting]
    return levels[::-1]


def _shadows(polys: list[fmpq_mpoly], variable: int, trailing: bool, meter: Meter) -> Iterable[fmpq_mpoly]:
    for poly in polys:
        yield leading(poly, variable)
        if trailing:
            yield poly.subs({variable: 0})
        if degree(poly, variable) > 1:
            yield resultant(poly, poly.derivative(variable), variable, meter)
    for first, second in combinations(polys, 2):
        yield resultant(first, second, variable, meter)


class _Borders:
    """Polynomials without roots. Where all keep their valuation, whatever was added keeps its sign.

    This is meant of connected cells, and the system's radicands must be among what was added.
    """

    def __init__(self, system: System, only_open: bool, meter: Meter) -> None:
        self.system, self.only_open, self.meter = system, only_open, meter
        self.found: list[fmpq_mpoly] = []
        self.seen: list[fmpq_mpoly] = []

    def add(self, poly: fmpq_mpoly) -> None:
        for factor in factors([poly], self.meter):
            if factor not in self.seen:
                self.seen.append(factor)
                if not self._roots_in(factor):
                    self._without_roots(factor)
                elif not self._by_conjugates(factor):
                    self._by_parts(factor)

    def _without_roots(self, poly: fmpq_mpoly) -> None:
        """The constant goes as a root does, by multiplying conjugates. By irreducibility that is not 0."""
        constant = self.system.constant
        if constant is None or degree(poly, constant.variable) == 0:
            self.found.append(poly)
        elif variables_of(poly) != [constant.variable]:
            self.add(resultant(constant.poly, poly, constant.variable, self.meter))

    def _by_conjugates(self, poly: fmpq_mpoly) -> bool:
        """Add the product of all conjugates, if no root is nested and the product is not zero.

        Near a cell on which the radicands are positive, each conjugate is analytic. A valuation can only
        drop nearby, and theirs add up to that of the product, so each is constant if that one is. On a cell
        where a radicand is zero, the polynomial without that root decides.
        """
        roots = self._roots_in(poly)
        if any(self._roots_in(self.system.radicands[root]) for root in roots):
            return False
        norm = poly
        for root in roots:
            if degree(norm, root) > 0:
                norm = self._norm(norm, root)
        if not norm or (self.system.constant and not norm % self.system.constant.poly):
            return False
        self.add(norm)
        for root in roots:
            if not (self.only_open or self.system.keeps_from_zero(self.system.radicands[root], self.meter)):
                self.add(poly.subs({root: 0}))
        return True

    def _by_parts(self, poly: fmpq_mpoly) -> None:
        """The sign of a + b√f follows from the signs of a, b, f and a² - b²f."""
        root = self._roots_in(poly)[-1]
        for part in (*self._parts(poly, root), self._norm(poly, root)):
            self.add(part)

    def _roots_in(self, poly: fmpq_mpoly) -> list[int]:
        return [variable for variable in variables_of(poly) if variable in self.system.radicands]

    def _parts(self, poly: fmpq_mpoly, root: int) -> list[fmpq_mpoly]:
        """The a and b with poly = a + b·root."""
        parts = [self.system.ring.constant(0), self.system.ring.constant(0)]
        for power, coefficient in reversed(list(enumerate(coefficients(poly, root)))):
            parts[power % 2] = (
                product(parts[power % 2], self.system.radicands[root], self.meter) + coefficient
            )
        return parts

    def _norm(self, poly: fmpq_mpoly, root: int) -> fmpq_mpoly:
        """The product of a + b√f and a - b√f, or just a if these are the same."""
        a, b = self._parts(poly, root)
        if not b:
            return a
        square = product(b, b, self.meter)
        return product(a, a, self.meter) - product(square, self.system.radicands[root], self.meter)
