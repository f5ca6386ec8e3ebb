"""Characteristic sets: triangular chains of polynomials, and the one that holds a given figure."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from rewriting.budgets import GaveUp
from theorems.core.task import NotAnIdentity
from theorems.methods.polynomial.arithmetic import (
    Budget,
    Poly,
    coefficients,
    degree,
    factors,
    main_variable,
    primitive,
    pseudo_divide,
    pseudo_remainder,
    quotient_or_none,
    split,
    variables,
)
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.witness import Witness


@dataclass(frozen=True)
class Assumption:
    """A polynomial taken to be non-zero while solving for `variable`, when the chain was `before`.

    With `branch`, its zeros are other solutions for that variable, not a degenerate case.
    """

    poly: Poly
    variable: int
    before: dict[int, Poly]
    branch: bool = False


class Chain:
    """`polys[k]` has highest variable k. All are zero where the hypotheses and assumptions hold."""

    def __init__(self, system: System, budget: Budget) -> None:
        self.system, self.budget = system, budget
        self.polys: dict[int, Poly] = {}
        self.assumed: list[Assumption] = []

    def assume(self, poly: Poly, variable: int, branch: bool = False) -> None:
        for part in factors(self.strip(poly), self.budget):
            self.assumed.append(Assumption(part, variable, dict(self.polys), branch))

    def strip(self, poly: Poly) -> Poly:
        """Without the factors that are assumed non-zero."""
        if not poly:
            return poly
        for assumption in self.assumed:
            while len(assumption.poly) <= len(poly) and not poly.is_constant():
                self.budget.spend(len(poly) // 4)
                if (smaller := quotient_or_none(poly, assumption.poly)) is None:
                    break
                poly = smaller
        return primitive(poly)

    def reduce(self, poly: Poly, floor: int = 0, sizes: list[int] | None = None) -> Poly:
        """The remainder by the chain from the variable `floor` up: zero just where `poly` is."""
        for variable in sorted(self.polys, reverse=True):
            if variable >= floor and degree(poly, variable) >= degree(self.polys[variable], variable):
                poly = self.strip(pseudo_remainder(poly, self.polys[variable], variable, self.budget))
                if sizes is not None:
                    sizes.append(len(poly))
        return poly


class Follower(Chain):
    """At each split, keeps the component that holds the witness. Intervals rule the others out.

    lazy      leave a linear equation in terms of earlier points, unreduced
    rational  clear the roots of quadratics from initials
    """

    def __init__(
        self, system: System, witness: Witness, budget: Budget, lazy: bool = False, rational: bool = True
    ) -> None:
        super().__init__(system, budget)
        self.witness, self.lazy, self.rational = witness, lazy, rational

    def solve(self, equations: Iterable[Poly]) -> None:
        """Take in these equations, one unknown at a time."""
        blocks: dict[int, list[Poly]] = {}
        for poly in equations:
            top = main_variable(poly)
            own = (
                [k for k in self.system.owner_of(top).variables if k >= self.system.parameters]
                if top >= 0
                else []
            )
            blocks.setdefault(min(own, default=0), []).append(poly)
        for floor, block in sorted(blocks.items()):
            for poly in sorted(
                block, key=lambda poly: (main_variable(poly), degree(poly, main_variable(poly)), len(poly))
            ):
                self._insert(poly, floor if self.lazy else 0)
            self._tidy(floor)

    def establish(self, poly: Poly, sizes: list[int] | None = None) -> None:
        """Show that a polynomial which seems zero at the witness is zero, splitting the chain if need be."""
        remainder = self.reduce(poly, sizes=sizes)
        if not remainder:
            return
        before, known = dict(self.polys), len(self.assumed)
        if not self.witness.seems_zero(remainder):
            raise NotAnIdentity("the goal does not reduce to zero on a branch where it seems to hold")
        self._insert(remainder, 0)
        # That only found candidates. Each must divide the old equation, by a cofactor that is not zero.
        found, self.polys = self.polys, dict(before)
        del self.assumed[known:]
        for variable, new in sorted(found.items()):
            if variable not in before:
                raise GaveUp("out of scope: the hypotheses could not be put in triangular form")
            if new is not before[variable]:
                self._narrow(variable, new)
        if self.reduce(remainder):
            raise GaveUp("out of scope: the remainder is not zero on the figure's component")

    def _narrow(self, variable: int, factor: Poly) -> None:
        _, cofactor, rest = pseudo_divide(self.polys[variable], factor, variable, self.budget)
        initial = split(factor, variable)[0]
        if self.witness.seems_zero(cofactor) and not self._is_repeated(factor):
            raise GaveUp("out of scope: the figure lies on two components at once")
        if rest and self._without(variable).reduce(rest):
            raise GaveUp("out of scope: a factor found for the figure's component does not divide exactly")
        self.assume(initial, variable)
        if not self.witness.seems_zero(cofactor):
            for part in factors(self._without(variable).reduce(cofactor), self.budget):
                self.assume(part, variable, branch=degree(part, variable) > 0)
        self.polys[variable] = factor

    def _is_repeated(self, factor: Poly) -> bool:
        """Whether the factor's square is a multiple of the present equation, as where circles touch."""
        return not self.reduce(self.budget.times(factor, factor))

    def _without(self, variable: int) -> Chain:
        lower = Chain(self.system, self.budget)
        lower.polys = {k: poly for k, poly in self.polys.items() if k < variable}
        lower.assumed = self.assumed
        return lower

    def _insert(self, poly: Poly, floor: int) -> None:
        while poly := self.reduce(poly, floor):
            if main_variable(poly) < floor:
                floor = 0
                continue
            if not (poly := self._vanishing_factor(poly)):
                return
            variable = main_variable(poly)
            initial = split(poly, variable)[0]
            if self.witness.seems_zero(initial):
                if all(k < self.system.parameters or k in self.polys for k in variables(initial)):
                    self.establish(initial)
                    poly = split(poly, variable)[1]
                    continue
                raise GaveUp("out of scope: an initial vanishes on the figure")
            self.assume(initial, variable)
            self.polys[variable], poly = poly, self.polys.get(variable, poly * 0)

    def _vanishing_factor(self, poly: Poly) -> Poly:
        """The factor that holds the witness, or zero if the chain turns out to imply the equation."""
        variable = main_variable(poly)
        if variable < self.system.parameters:
            raise GaveUp("out of scope: the equations bind the parameters")
        content, *others = sorted(filter(None, coefficients(poly, variable)), key=len)
        for other in others:
            content = content**0 if content.is_constant() else self.budget.gcd(content, other)
        poly = primitive(poly / content)
        parts = [
            *factors(content, self.budget),
            *(factors(poly, self.budget) if degree(poly, variable) > 1 else [poly]),
        ]
        zero = [part for part in parts[:-1] if self.witness.seems_zero(part)]
        if not zero or self.witness.seems_zero(parts[-1]):
            zero.append(parts[-1])
        if len(zero) > 1 and main_variable(zero[0]) < variable:
            self.establish(zero[0])
            return poly * 0
        if len(zero) > 1:
            raise GaveUp("out of scope: the figure lies on two components at once")
        for part in parts:
            if part is not zero[0]:
                self.assume(part, variable, branch=degree(part, variable) > 0)
        return zero[0] if main_variable(zero[0]) == variable else self._vanishing_factor(zero[0])

    def _tidy(self, floor: int) -> None:
        """Lower the degrees of the new equations as far as is cheap."""
        for variable in sorted(k for k in self.polys if k >= floor):
            if degree(self.polys[variable], variable) > 1:
                self._drop_old_roots(variable)
            if not self.lazy or degree(self.polys[variable], variable) > 1:
                self._restate(variable, self.polys[variable])
            if self.rational and not self.lazy:
                self._rationalize(variable)

    def _restate(self, variable: int, multiple: Poly) -> None:
        """Replace an equation by a multiple of it, reduced by those below."""
        reduced = self._without(variable).reduce(multiple)
        if reduced is not self.polys[variable]:
            del self.polys[variable]
            above = {k: self.polys.pop(k) for k in list(self.polys) if k > variable}
            self._insert(reduced, 0)
            self.polys.update(above)

    def _rationalize(self, variable: int) -> None:
        for root in sorted((k for k in self.polys if k < variable), reverse=True):
            initial = split(self.polys[variable], variable)[0]
            if degree(initial, root) == 1 and degree(self.polys[root], root) == 2:
                (a, b), (_, middle, top) = coefficients(initial, root), coefficients(self.polys[root], root)
                times = self.budget.times
                conjugate = times(a, top) - times(b, middle + top * self.system.ring.gen(root))
                if not self.witness.seems_zero(conjugate):
                    self._restate(variable, times(self.polys[variable], self.strip(conjugate)))

    def _drop_old_roots(self, variable: int) -> None:
        """Divide out the root at which this point would be an earlier one."""
        system = self.system
        point, x = system.owner_of(variable), system.ring.gen(variable)
        for other in system.points if point.kind == "point" else ():
            old = system.coordinates(other)[point.slots.index(variable)]
            poly = self.polys[variable]
            if max(other.variables, default=-1) >= variable or degree(poly, variable) < 2:
                continue
            if self.witness.seems_zero(x - old):
                continue
            _, quotient, rest = pseudo_divide(poly, x - old, variable, self.budget)
            if self.witness.seems_zero(rest):
                self.establish(rest)
                self.assume(x - old, variable)
                self.polys[variable] = quotient
