"""Characteristic sets: triangular chains of polynomials, and the one that holds a given figure.

A chain has at most one equation for each variable, in that variable and lower ones. Dividing a polynomial
by the chain from the top down, after multiplying it by the equations' leading coefficients (their initials),
leaves its pseudo-remainder. Where the chain holds and no initial is zero, the two are zero together.
Equations that factor give several chains; a figure known in intervals tells which factor is meant.

Reference: Chou and Gao, "Automated reasoning in geometry", on Wu's method.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rewriting.budgets import GaveUp
from theorems.core.task import NotAnIdentity
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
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
from theorems.methods.polynomial.notes import Notes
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


def rank(poly: Poly) -> tuple[int, int, int]:
    """The order in which equations are taken up: by highest variable, by its degree, and by length."""
    variable = main_variable(poly)
    return variable, degree(poly, variable), len(poly)


class Chain:
    """`polys[k]` has highest variable k. All are zero where the hypotheses and assumptions hold."""

    def __init__(
        self, system: System, meter: PolynomialMeter, notes: Notes, polys: Mapping[int, Poly] | None = None
    ) -> None:
        self.system, self.meter, self.notes = system, meter, notes
        self.polys = dict(polys or {})
        self.assumed: list[Assumption] = []

    def assume(self, poly: Poly, variable: int, branch: bool = False) -> None:
        for part in factors(self.strip(poly), self.meter):
            self.assumed.append(Assumption(part, variable, dict(self.polys), branch))
            self.notes.assumed.append(part)

    def strip(self, whole: Poly) -> Poly:
        """Without the factors that are assumed non-zero."""
        if not whole:
            return whole
        poly, cancelled = whole, []
        for assumption in self.assumed:
            while len(assumption.poly) <= len(poly) and not poly.is_constant():
                self.meter.spend(len(poly) // 4)
                if (smaller := quotient_or_none(poly, assumption.poly)) is None:
                    break
                poly = smaller
                cancelled.append(assumption.poly)
        if cancelled:
            self.notes.factor(whole, poly, cancelled)
        return primitive(poly)

    def reduce(self, poly: Poly, floor: int = 0, sizes: list[int] | None = None) -> Poly:
        """The remainder by the chain from the variable `floor` up: zero just where `poly` is."""
        for variable in sorted(self.polys, reverse=True):
            divisor = self.polys[variable]
            if variable >= floor and degree(poly, variable) >= degree(divisor, variable):
                rest, scales = pseudo_remainder(poly, divisor, variable, self.meter)
                self.notes.division(poly, divisor, variable, scales, rest)
                poly = self.strip(rest)
                if sizes is not None:
                    sizes.append(len(poly))
        return poly


class Follower(Chain):
    """At each split, keeps the component that holds the witness. Intervals rule the others out.

    lazy      leave a linear equation in terms of earlier points, unreduced
    rational  clear the roots of quadratics from initials
    """

    def __init__(
        self,
        system: System,
        witness: Witness,
        meter: PolynomialMeter,
        notes: Notes,
        *,
        lazy: bool = False,
        rational: bool = True,
    ) -> None:
        super().__init__(system, meter, notes)
        self.witness, self.lazy, self.rational = witness, lazy, rational

    def solve(self, equations: Iterable[Poly]) -> None:
        """Take in these equations, one unknown at a time."""
        blocks: dict[int, list[Poly]] = {}
        for poly in equations:
            blocks.setdefault(self._floor(poly), []).append(poly)
        for floor, block in sorted(blocks.items()):
            for poly in sorted(block, key=rank):
                self._insert(poly, floor if self.lazy else 0)
            self._tidy(floor)

    def _floor(self, poly: Poly) -> int:
        """The lowest dependent variable of the last unknown in the polynomial."""
        if poly.is_constant():
            return 0
        own = self.system.owner_of(main_variable(poly)).variables
        return min((k for k in own if k >= self.system.parameters), default=0)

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
        found = self.polys
        self.polys = dict(before)
        del self.assumed[known:]
        for variable, new in sorted(found.items()):
            if variable not in before:
                raise GaveUp("out of scope: the hypotheses could not be put in triangular form")
            if new is not before[variable]:
                self._narrow(variable, new)
        if self.reduce(remainder):
            raise GaveUp("out of scope: the remainder is not zero on the figure's component")

    def _narrow(self, variable: int, factor: Poly) -> None:
        """Replace an equation by a factor that it has over the equations below."""
        old, lower = self.polys[variable], self._below(variable)
        scale, cofactor, rest = pseudo_divide(old, factor, variable, self.meter)
        repeated = self.witness.seems_zero(cofactor)
        if repeated and not self._is_repeated(factor):
            raise GaveUp("out of scope: the figure lies on two components at once")
        if rest and lower.reduce(rest):
            raise GaveUp("out of scope: a factor found for the figure's component does not divide exactly")
        self.assume(split(factor, variable)[0], variable)
        if not repeated:
            reduced = lower.reduce(cofactor)
            for part in factors(reduced, self.meter):
                self.assume(part, variable, branch=degree(part, variable) > 0)
            self.notes.never_zero(reduced)
            self.notes.multiples.append(cofactor)
            self.notes.combination(factor, [(scale, old), (-self.notes.one, rest)], [cofactor])
        self.polys[variable] = factor

    def _is_repeated(self, factor: Poly) -> bool:
        """Whether the factor's square is a multiple of the present equation, as where circles touch."""
        square = self.meter.times(factor, factor)
        self.notes.factor(square, factor, ())
        return not self.reduce(square)

    def _below(self, variable: int) -> Chain:
        polys = {k: poly for k, poly in self.polys.items() if k < variable}
        lower = Chain(self.system, self.meter, self.notes, polys)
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
            if not self.witness.seems_zero(initial):
                self.assume(initial, variable)
                displaced = self.polys.get(variable, poly * 0)
                self.polys[variable] = poly
                poly = displaced
            elif all(k < self.system.parameters or k in self.polys for k in variables(initial)):
                self.establish(initial)
                poly = self.notes.tail(poly, variable, initial)
            else:
                raise GaveUp("out of scope: an initial vanishes on the figure")

    def _vanishing_factor(self, poly: Poly) -> Poly:
        """The factor that holds the witness, or zero if the chain turns out to imply the equation."""
        variable = main_variable(poly)
        if variable < self.system.parameters:
            raise GaveUp("out of scope: the equations bind the parameters")
        parts = self._factors(poly, variable)
        zero = [part for part in parts[:-1] if self.witness.seems_zero(part)]
        if not zero or self.witness.seems_zero(parts[-1]):
            zero.append(parts[-1])
        if len(zero) > 1 and main_variable(zero[0]) < variable:
            self.establish(zero[0])
            return poly * 0
        if len(zero) > 1:
            raise GaveUp("out of scope: the figure lies on two components at once")
        others = [part for part in parts if part is not zero[0]]
        for part in others:
            self.assume(part, variable, branch=degree(part, variable) > 0)
        self.notes.factor(poly, zero[0], others)
        return zero[0] if main_variable(zero[0]) == variable else self._vanishing_factor(zero[0])

    def _factors(self, poly: Poly, variable: int) -> list[Poly]:
        """The factors without the variable, and then those with it. A linear part needs no factoring."""
        content, *others = sorted(filter(None, coefficients(poly, variable)), key=len)
        for other in others:
            content = content**0 if content.is_constant() else self.meter.gcd(content, other)
        rest = primitive(poly / content)
        parts = factors(content, self.meter)
        return parts + (factors(rest, self.meter) if degree(rest, variable) > 1 else [rest])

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
        self.notes.multiple(multiple, self.polys[variable])
        reduced = self._below(variable).reduce(multiple)
        if reduced is not self.polys[variable]:
            del self.polys[variable]
            above = {k: self.polys.pop(k) for k in list(self.polys) if k > variable}
            self._insert(reduced, 0)
            self.polys.update(above)

    def _rationalize(self, variable: int) -> None:
        """Multiply by conjugates, so that the initial loses the roots of quadratics."""
        for root in sorted((k for k in self.polys if k < variable), reverse=True):
            initial = split(self.polys[variable], variable)[0]
            if degree(initial, root) == 1 and degree(self.polys[root], root) == 2:
                a, b = coefficients(initial, root)
                _, middle, top = coefficients(self.polys[root], root)
                times = self.meter.times
                conjugate = times(a, top) - times(b, middle + top * self.system.ring.gen(root))
                if not self.witness.seems_zero(conjugate):
                    self._restate(variable, times(self.polys[variable], self.strip(conjugate)))

    def _drop_old_roots(self, variable: int) -> None:
        """Divide out the root at which this point would be an earlier one."""
        system = self.system
        point, x = system.owner_of(variable), system.ring.gen(variable)
        if point.kind != "point":
            return
        for other in system.points:
            old = system.coordinates(other)[point.slots.index(variable)]
            poly = self.polys[variable]
            if max(other.variables, default=-1) >= variable or degree(poly, variable) < 2:
                continue
            if self.witness.seems_zero(x - old):
                continue
            _, quotient, rest = pseudo_divide(poly, x - old, variable, self.meter)
            if self.witness.seems_zero(rest):
                self.establish(rest)
                self.assume(x - old, variable)
                self.notes.combination(quotient, [(self.notes.one, poly), (-self.notes.one, rest)], [x - old])
                self.polys[variable] = quotient
