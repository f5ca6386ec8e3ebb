"""Polynomials in a reduction's variables and roots, as text that is short enough to read."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from ga.layout import monomial, multiple, power, signed_sum
from theorems.checker.inequality.charts import Triangle
from theorems.checker.inequality.problem import NOT_ZERO, variables_of
from theorems.checker.inequality.quotients import Quotient
from theorems.core.result import Step
from theorems.methods.inequalities.invariants import Reduced

LONGEST_PRINTED = 30  # terms
LONGEST_INLINE = 3  # terms of a radicand that stands under its root sign
SHORTEST_CYCLIC = 6  # terms


class Notation:
    """It remembers which letters and abbreviations it has used, so that `definitions` can explain them."""

    def __init__(self, reduced: Reduced) -> None:
        self.facts = reduced.facts
        self.names = reduced.names
        self._cycle: Sequence[fmpq_mpoly] = ()
        if isinstance(reduced.chart, Triangle):
            self._cycle = reduced.chart.invariants
        self._roots: dict[int, None] = {}
        self._long: dict[str, tuple[str, int]] = {}
        self.has_cyclic_sum = False

    def definitions(self) -> list[Step]:
        steps: dict[int, Step] = {}
        while waiting := [root for root in self._roots if root not in steps]:
            for root in waiting:
                if self.facts.radicands[root].is_one():
                    steps[root] = Step(f"{self.names[root]} = ±1", "an orientation or an open choice")
                else:
                    steps[root] = Step(f"{self.names[root]} = √({self.show(self.facts.radicands[root])})")
        found = [steps[root] for root in sorted(steps, reverse=True)]
        if self._long:
            sizes = ", ".join(f"{name} has {terms} terms" for name, terms in self._long.values())
            found.append(Step(sizes, "these are too long to print, and are fixed where they first appear"))
        return found

    def show(self, polynomial: fmpq_mpoly) -> str:
        """The terms are gathered by their roots."""
        radicands = self.facts.radicands
        roots = [k for k in variables_of(polynomial) if k in radicands]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for powers, number in polynomial.terms():
            plain = tuple(0 if k in radicands else n for k, n in enumerate(powers))
            groups.setdefault(tuple(k for k in roots if powers[k]), {})[plain] = number
        pieces = []
        for own in sorted(groups, key=len):
            part = self.facts.context.from_dict(groups[own])
            if not own:
                pieces.append(self._plain(part))
            elif len(part) == 1:
                (powers, number), *_ = part.terms()
                pieces.append(_multiple(number, self._monomial(powers) + self._radical(own)))
            else:
                pieces.append(self.factored(part, enclosed=True) + self._radical(own))
        return signed_sum(pieces)

    def factored(self, polynomial: fmpq_mpoly, *, enclosed: bool = False) -> str:
        if len(polynomial) <= 1:
            return self.show(polynomial)
        number, factors = self.facts.factored(polynomial)
        if len(factors) == 1 and factors[0][1] == 1 and abs(number) == 1 and not enclosed:
            return self.show(polynomial)
        single = math.prod((factor**n for factor, n in factors if len(factor) == 1), start=self.facts.one)
        texts = []
        for factor, n in factors:
            if len(factor) > 1:
                if self._leads_negative(factor):
                    factor = -factor
                    number *= (-1) ** n
                texts.append(power(self.enclosed(factor), n))
        front = "" if single.is_one() else self.show(single)
        if "√" in front:
            return _multiple(number, "".join([*texts, front]))
        return _multiple(number, "".join([front, *texts]))

    def _leads_negative(self, polynomial: fmpq_mpoly) -> bool:
        terms = _in_order(polynomial)
        plain = [term for term in terms if not any(term[0][k] for k in self.facts.radicands)]
        return bool((plain or terms)[0][1] < 0)

    def enclosed(self, polynomial: fmpq_mpoly) -> str:
        text = self.show(polynomial)
        return text if text.isalnum() and not text[0].isdigit() and len(text) <= 3 else f"({text})"

    def quotient(self, value: Quotient) -> str:
        top, bottom = value.top, value.bottom
        scale = math.lcm(*(int(number.q) for number in top.coeffs()))
        top, bottom = top * scale, bottom * scale
        if bottom.is_one():
            return self.factored(top)
        below = self.factored(bottom)
        if len(below) > 1 and not below.isdigit() and not _is_enclosed(below):
            below = f"({below})"
        return f"{_grouped(self.factored(top))}/{below}"

    def write(self, value: Quotient, as_factor: bool) -> str:
        """As a factor it can multiply something, and is empty for 1."""
        text = self.quotient(value)
        if not as_factor:
            return text
        if text == "1":
            return ""
        return f"({text})" if "/" in text else _grouped(text)

    def _monomial(self, powers: Sequence[int]) -> str:
        present = [k for k in reversed(range(len(powers))) if powers[k]]
        names = [self.names[k] for k in present]
        gap = "·" if any(len(name.rstrip("₁₂₃")) > 1 for name in names) else ""
        return monomial(names, [int(powers[k]) for k in present], gap)

    def _radical(self, roots: Sequence[int]) -> str:
        """Roots of short radicands share one sign; the others have letters."""
        radicands = self.facts.radicands
        inline = [
            k
            for k in reversed(roots)
            if len(radicands[k]) <= LONGEST_INLINE
            and radicands[k].total_degree() <= 1
            and radicands.keys().isdisjoint(variables_of(radicands[k]))
            and self.facts.variable_signs[k] != NOT_ZERO
            and not radicands[k].is_one()
        ]
        lettered = [k for k in reversed(roots) if k not in inline]
        self._roots.update(dict.fromkeys(lettered))
        letters = "".join(self.names[k] for k in lettered)
        if not inline:
            return letters
        under = self.factored(math.prod((radicands[k] for k in inline), start=self.facts.one))
        return f"{letters}√{under}" if under.isdigit() or len(under) == 1 else f"{letters}√({under})"

    def _plain(self, polynomial: fmpq_mpoly) -> str:
        terms = _in_order(polynomial)
        texts = self._cyclic(polynomial) if len(terms) >= SHORTEST_CYCLIC else []
        if len(texts or terms) > LONGEST_PRINTED:
            return self._abbreviated(polynomial)
        self.has_cyclic_sum |= bool(texts)
        return signed_sum(texts or [_multiple(number, self._monomial(powers)) for powers, number in terms])

    def _abbreviated(self, polynomial: fmpq_mpoly) -> str:
        number = polynomial.factor_squarefree()[0]
        key = str(polynomial / number)
        name, _ = self._long.setdefault(key, (f"f{len(self._long) + 1}", len(polynomial)))
        return _multiple(number, name)

    def _cyclic(self, polynomial: fmpq_mpoly) -> list[str]:
        """Its terms as cyclic sums, if a shift of the triangle's variables leaves it as it is."""
        positions = variables_of(*self._cycle)[::-1]
        if variables_of(polynomial)[::-1] != positions or not positions:
            return []
        shapes = {tuple(powers[k] for k in positions): (powers, c) for powers, c in _in_order(polynomial)}
        texts = []
        for (i, j, k), (powers, number) in shapes.items():
            if shapes.get((j, k, i), (None, 0))[1] != number:
                return []
            if i == j == k:
                texts.append(_multiple(number, self._monomial(powers)))
            elif (i, j, k) > max((j, k, i), (k, i, j)):
                texts.append(_multiple(number, "Σ" + self._monomial(powers)))
        return texts


def _in_order(polynomial: fmpq_mpoly) -> list[tuple[tuple[int, ...], fmpq]]:
    """By degree, and then with the variables in the order in which they were made."""
    return sorted(polynomial.terms(), key=lambda term: (sum(term[0]), term[0][::-1]), reverse=True)


def _multiple(number: fmpq, product: str) -> str:
    return multiple(number, product, "" if number.q == 1 else "·")


def _grouped(text: str) -> str:
    """In parentheses if it is a sum."""
    depth = 0
    for character in text:
        depth += {"(": 1, ")": -1}.get(character, 0)
        if character == " " and not depth:
            return f"({text})"
    return text


def _is_enclosed(text: str) -> bool:
    """Whether it is one sum in parentheses."""
    return text.startswith("(") and text.endswith(")") and "(" not in text[1:]
