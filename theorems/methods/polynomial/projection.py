"""Projecting the solutions of a system onto its first variables, the parameters.

In an order that puts the other variables first, the members of a Gröbner basis that lack them generate all
equations in the parameters. Those describe the closure of the projection. For the projection itself, the
parameters are split into cells on which the basis's leading coefficients are zero or are not.

Reference: Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", on elimination theory.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from rewriting.budgets import TooLarge
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    Ring,
    factors,
    main_variable,
    primitive,
    square_free,
    variables,
)
from theorems.methods.polynomial.buchberger import Blocks, Buchberger
from theorems.methods.polynomial.ideals import QUICK_WORK, Engine, with_inverses
from theorems.methods.polynomial.system import System


class Projection:
    """The solutions of the hypotheses at which the system's conditions hold; with `broken`, not the goal."""

    def __init__(self, system: System, engine: Engine, broken: bool = False) -> None:
        self.system, self.engine = system, engine
        self.meter = PolynomialMeter()
        conditions = [fact.poly for fact in (*system.nonzero, *system.provisos)]
        parts = {str(part): part for poly in conditions for part in factors(poly, self.meter)}.values()
        goals = [fact.poly for fact in system.conclusions] if broken else []
        bound = [part for part in parts if main_variable(part) >= system.parameters]
        self.ring, polys, _ = with_inverses(
            system.ring, [fact.poly for fact in system.hypotheses], bound + goals
        )
        # Conditions on the parameters alone can wait until the other variables are gone.
        self.nonzero = [part.project_to_context(self.ring) for part in parts if part not in bound]
        if broken:
            # Some goal is not zero just when a combination of them is 1.
            count = len(polys) - len(goals)
            polys[count:] = [sum(polys[count:], self.ring.constant(1 - len(goals)))]
        self.kept = list(range(system.parameters))
        self.polys = _without_linear(polys, system.parameters) if all(conditions) else [self.ring.constant(1)]
        used = {k for poly in self.polys for k in variables(poly)}
        self.others = sorted((k for k in used if k >= system.parameters), reverse=True)

    def _home(self, polys: Sequence[Poly]) -> list[Poly]:
        return [poly.project_to_context(self.system.ring) for poly in polys]

    def _eliminate(self, ring: Ring, polys: Sequence[Poly], others: list[int], blocks: Blocks) -> list[Poly]:
        found = self.engine.basis(ring, polys, [others, *blocks])
        return [poly.project_to_context(self.ring) for poly in found if main_variable(poly) < len(self.kept)]

    def basis(self, blocks: Blocks) -> list[Poly]:
        """A Gröbner basis of the equations in the parameters alone. Those in no block are general."""
        found = self._eliminate(self.ring, self.polys, self.others, blocks)
        for part in self.nonzero:
            if found and any(k in block for k in variables(part) for block in blocks):
                found = self._eliminate(*with_inverses(self.ring, found, [part]), blocks)
        return self._home(found)

    def generators(self, among: Sequence[int]) -> list[Poly]:
        """The basis in these parameters, less the equations that soon follow from earlier ones."""
        basis = self.basis([among])
        known = Buchberger(self.system.ring, [among], PolynomialMeter(QUICK_WORK))
        kept: list[Poly] = []
        for position, poly in enumerate(basis):
            try:
                if not known.contains(poly):
                    known.add([poly])
                    kept.append(poly)
            except TooLarge:
                return kept + basis[position:]
        return kept

    def cells(self) -> Iterator[tuple[list[Poly], list[Poly]]]:
        """Equations and non-zero polynomials, whose solution sets together make the exact projection.

        Where its leading coefficients are not zero, a Gröbner basis stays one, and so has a solution.
        """
        waiting: list[tuple[list[Poly], list[Poly]]] = [(self.polys, self.nonzero)]
        while waiting:
            polys, excluded = waiting.pop()
            basis = self.engine.basis(self.ring, polys, [self.others, self.kept])
            equations = [poly for poly in basis if main_variable(poly) < len(self.kept)]
            if self._is_empty(equations, excluded):
                continue
            radical = [square_free(poly, self.meter) for poly in equations]
            if any(new != old for new, old in zip(radical, equations, strict=True)):
                waiting.append(([*basis, *radical], excluded))
                continue
            nonzero = list(excluded)
            for coefficient in self._leading_coefficients([poly for poly in basis if poly not in equations]):
                for part in factors(coefficient, self.meter):
                    if part not in nonzero:
                        waiting.append(([*basis, part], list(nonzero)))
                        nonzero.append(part)
            if not self._is_empty(equations, nonzero):
                yield self._home(equations), self._home(nonzero)

    def _is_empty(self, equations: Sequence[Poly], nonzero: Sequence[Poly]) -> bool:
        ring, polys, extra = with_inverses(self.ring, equations, nonzero)
        return any(poly.is_constant() for poly in self.engine.basis(ring, polys, [extra + self.kept]))

    def _leading_coefficients(self, basis: Sequence[Poly]) -> list[Poly]:
        """One for each leading monomial that no other divides."""
        leading: dict[tuple[int, ...], Poly] = {}
        for poly in basis:
            monomials = {tuple(powers[k] for k in self.others) for powers in poly.monoms()}
            top = max(monomials, key=lambda powers: list(accumulate(powers))[::-1])
            leading.setdefault(top, _coefficient(self.ring, poly, dict(zip(self.others, top, strict=True))))
        return [
            coefficient
            for top, coefficient in leading.items()
            if not any(
                other != top and all(a <= b for a, b in zip(other, top, strict=True)) for other in leading
            )
        ]


def _coefficient(ring: Ring, poly: Poly, monomial: dict[int, int]) -> Poly:
    return ring.from_dict(
        {
            tuple(0 if k in monomial else power for k, power in enumerate(powers)): number
            for powers, number in poly.terms()
            if all(powers[k] == power for k, power in monomial.items())
        }
    )


def _without_linear(polys: Sequence[Poly], kept: int) -> list[Poly]:
    """Substitute each variable that an equation of degree 1 gives outright."""
    left = [poly for poly in polys if poly]
    while linear := [poly for poly in left if poly.total_degree() == 1 and main_variable(poly) >= kept]:
        variable = main_variable(linear[0])
        rests = [
            poly.resultant(linear[0], variable) if variable in variables(poly) else poly for poly in left
        ]
        left = [primitive(rest) for rest in rests if rest]
    return left
