"""What the search has found about the sign of a polynomial, as a tree that becomes steps for the kernel."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from flint import fmpq_mpoly

from theorems.checker.inequality import steps
from theorems.checker.inequality.differences import Substitution
from theorems.checker.inequality.facts import Facts, sign_of
from theorems.checker.inequality.problem import (
    Signs,
    power_signs,
    product_signs,
    side_of,
    signs_by_squares,
    sum_signs,
)
from theorems.checker.inequality.quotients import Quotient
from theorems.core.result import Step

Writer: TypeAlias = Callable[[Quotient, bool], str]  # writes a value, if asked so that it can be a factor


class By(Enum):
    """The inferences of `checker/inequality/steps.py`."""

    KNOWN = auto()
    TERMS = auto()
    PRODUCT = auto()
    SUM = auto()
    SQUARING = auto()
    QUADRATIC = auto()
    CASES = auto()
    DIFFERENCES = auto()
    DECIDED = auto()


@dataclass(frozen=True, eq=False)
class Finding:
    """The polynomial has one of these signs. `uses` are in the order of the inference's own steps."""

    polynomial: fmpq_mpoly
    signs: Signs
    by: By = By.KNOWN
    uses: tuple[Finding, ...] = ()
    powers: tuple[int, ...] = ()  # of the factors of a product
    data: tuple[fmpq_mpoly, ...] = ()  # x and b of a quadratic, or what the cases are on
    substitution: Substitution | None = None
    step: steps.SignStep | None = None  # where it uses no other finding
    lines: Callable[[Writer], Sequence[Step]] | None = None  # where a rung has words of its own
    idea: str = ""  # what suggested the inference, if that has a name

    @property
    def side(self) -> int:
        return side_of(self.signs)

    @property
    def vagueness(self) -> tuple[bool, int]:
        """The less, the better: a side is worth more than being nonzero."""
        return not self.side, len(self.signs)

    def settles(self, strict: bool) -> bool:
        """Whether it shows a side; and with `strict`, also whether the polynomial is zero."""
        return len(self.signs) <= 1 or bool(self.side and not strict)

    def tree(self) -> Iterator[Finding]:
        """This finding and all that it rests on, each once."""
        seen = {self}
        stack = [self]
        while stack:
            finding = stack.pop()
            yield finding
            fresh = [used for used in dict.fromkeys(finding.uses) if used not in seen]
            seen.update(fresh)
            stack += fresh


def sharpest(*findings: Finding) -> Finding:
    return min(findings, key=lambda finding: finding.vagueness)


def known(facts: Facts, polynomial: fmpq_mpoly) -> Finding:
    return Finding(polynomial, facts.signs(polynomial))


def product(facts: Facts, polynomial: fmpq_mpoly, factors: Sequence[tuple[Finding, int]]) -> Finding:
    """The polynomial is a multiple of the product of these powers."""
    factors = [(found, power) for found, power in factors if power and not found.polynomial.is_constant()]
    if len(factors) == 1 and factors[0][1] == 1 and factors[0][0].polynomial == polynomial:
        return factors[0][0]
    if not polynomial or not factors or any(power < 0 and 0 in found.signs for found, power in factors):
        return known(facts, polynomial)
    above = facts.times(*(found.polynomial for found, power in factors for _ in range(power)))
    below = facts.times(polynomial, *(found.polynomial for found, power in factors for _ in range(-power)))
    if not above or above * below.leading_coefficient() != below * above.leading_coefficient():
        return known(facts, polynomial)
    number = frozenset({sign_of(above.leading_coefficient() * below.leading_coefficient())})
    signs = product_signs(number, *(power_signs(found.signs, power) for found, power in factors))
    uses = tuple(found for found, _ in factors)
    powers = tuple(power for _, power in factors)
    return Finding(polynomial, signs & facts.signs(polynomial), By.PRODUCT, uses, powers)


def total(facts: Facts, parts: Sequence[Finding], idea: str = "") -> Finding:
    """The sum of the parts."""
    parts = [part for part in parts if part.polynomial]
    if len(parts) == 1:
        return parts[0]
    polynomial = sum((part.polynomial for part in parts), facts.one * 0)
    signs = sum_signs(part.signs for part in parts) & facts.signs(polynomial)
    return Finding(polynomial, signs, By.SUM, tuple(parts), idea=idea)


def squared(facts: Facts, first: Finding, second: Finding, gap: Finding) -> Finding:
    """The sum of two parts, where `gap` is about the difference of their squares."""
    polynomial = first.polynomial + second.polynomial
    signs = signs_by_squares(first.signs, second.signs, gap.signs) & facts.signs(polynomial)
    return Finding(polynomial, signs, By.SQUARING, (first, second, gap))


def saved_step(finding: Finding) -> steps.SignStep:
    if finding.step is not None:
        return finding.step
    below = [saved_step(used) for used in finding.uses]
    data = [str(polynomial) for polynomial in finding.data]

    def piece(position: int, power: int = 1) -> steps.Piece:
        return steps.Piece(str(finding.uses[position].polynomial), below[position], power)

    match finding.by:
        case By.TERMS:
            return steps.Terms()
        case By.PRODUCT:
            return steps.Product(tuple(piece(k, power) for k, power in enumerate(finding.powers)))
        case By.SUM:
            return steps.Sum(tuple(map(piece, range(len(below)))))
        case By.SQUARING:
            return steps.Squaring(piece(0), below[1], below[2])
        case By.QUADRATIC:
            return steps.Quadratic(data[0], piece(0), data[1], below[1], below[2], below[3])
        case By.CASES:
            return steps.Cases(data[0], below[0], below[1])
        case _:
            return steps.Known()
