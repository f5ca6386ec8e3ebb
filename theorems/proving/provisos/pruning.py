"""Dropping the conditions that always hold, or follow from the hypotheses and from those that stay.

Conditions are tried from the latest point back, each against all that are left. Showing one uses the
definitions of its own points and of earlier ones only, whose conditions are tried after it. So no condition
is dropped on the strength of a point that needs it in order to exist.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from euclid_ring import GeometryError, Predicate
from euclid_ring.computation import is_numeric
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from theorems.core.statement import Statement
from theorems.proving.provisos.inference import Knowledge
from theorems.proving.provisos.quantities import Quantity, never_negative
from theorems.proving.provisos.wording import Wording, is_plain

_FORMULAS = ("inequality", "not_equal", "stated")  # the kinds that may hold nothing but numbers


@dataclass(slots=True)
class _Demand:
    """That a quantity is not zero, as the condition at `position` says. It may lack plain `words`."""

    position: int
    quantity: Quantity
    consequences: list[Quantity]
    words: Predicate | None


def pruned(statement: Statement, conditions: Sequence[Predicate], *, gather: bool = False) -> list[Predicate]:
    """Conditions that say the same of every figure that meets the hypotheses, in the fewest plain words.

    With `gather`, the pairs of distinct points come last, several to a sentence.
    """
    return _Pruning(statement).run(conditions, gather)


class _Pruning:
    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.knowledge = Knowledge(statement)
        self.reader = self.knowledge.reader
        self.stated: set[Atom] = set()
        self.has_coordinates = any(P.term.args and P.term.value.kind == "point_at" for P in statement.points)
        for hypothesis in statement.given:
            self._assume(hypothesis)
        # A point's limits are part of its definition, so they wait their turn like its other facts.
        self.limits = {self.reader.bits[point]: limits for point, limits in statement.limits.items()}
        for limits in self.limits.values():
            for limit in limits:
                self._assume(limit)

    def _assume(self, condition: Predicate, times: int = 1) -> None:
        self.stated.update(condition.atoms)
        for term, relation in condition.atoms:
            if relation in ("!=", ">"):
                for quantity in self.reader.factors(term, divisors=False):
                    self.knowledge.count(self.reader.consequences(quantity), times)

    def run(self, conditions: Sequence[Predicate], gather: bool) -> list[Predicate]:
        kept: list[tuple[int, Predicate]] = []
        demands: list[_Demand] = []
        for position, condition in enumerate(conditions):
            if self._holds_outright(condition):
                continue
            found = self._demands(position, condition)
            if found is None:
                self._assume(condition)
                kept.append((position, condition))
            else:
                demands += found
        wording = Wording(self.statement, self.knowledge.points)
        together = []
        for demand in self._needed(demands):
            if gather and isinstance(demand.quantity, int) and demand.quantity.bit_count() == 2:
                together.append(demand.quantity)
            elif demand.words is None:
                kept.append((demand.position, wording.not_zero(demand.quantity)))
            else:
                kept.append((demand.position, demand.words))
        kept.sort(key=lambda entry: entry[0])
        return [condition for _, condition in kept] + wording.gathered(together)

    def _holds_outright(self, condition: Predicate) -> bool:
        """Whether it is a hypothesis or was said before, or is true of numbers."""
        if self.stated and self.stated.issuperset(condition.atoms):
            return True
        terms = [atom.term for atom in condition.atoms]
        if (self.has_coordinates or condition.kind in _FORMULAS) and is_numeric(*terms):
            with suppress(GeometryError):
                return condition.at({})
        return False

    def _demands(self, position: int, condition: Predicate) -> list[_Demand] | None:
        """The condition as quantities that are not zero; None if it says something else."""
        quantities: list[Quantity] = []
        for term, relation in condition.atoms:
            if relation == "!=" or (relation == ">" and never_negative(term)):
                quantities += self.reader.factors(term)
            elif relation != ">=" or not never_negative(term) or _may_lack_value(term):
                return None
        if not any(isinstance(quantity, int | tuple) for quantity in quantities) and len(quantities) > 1:
            return None  # its own words are better than its factors'
        alone = len(quantities) == 1 and is_plain(condition, quantities[0])
        words = condition if alone else None
        return [_Demand(position, each, self.reader.consequences(each), words) for each in quantities]

    def _needed(self, demands: list[_Demand]) -> list[_Demand]:
        knowledge = self.knowledge
        for demand in demands:
            knowledge.count(demand.consequences, 1)
        needed = []
        for demand in sorted(demands, key=self._turn, reverse=True):
            if self.limits:
                self._forget_limits_after(self.reader.points(demand.quantity))
            knowledge.count(demand.consequences, -1)
            if not knowledge.shows(demand.quantity):
                knowledge.count(demand.consequences, 1)
                needed.append(demand)
        return needed[::-1]

    def _turn(self, demand: _Demand) -> tuple[int, int, int]:
        """The greatest goes first: by its latest point, then what says least, then the last listed."""
        return self.reader.points(demand.quantity).bit_length(), -len(demand.consequences), demand.position

    def _forget_limits_after(self, points: int) -> None:
        for point in [point for point in self.limits if point > points]:
            for limit in self.limits.pop(point):
                self._assume(limit, -1)


def _may_lack_value(term: Term) -> bool:
    """Whether it takes a root of something that may be negative. A divisor has a condition of its own."""
    roots = (part for part in walk(term, stop=is_point) if part.op == Op.SQRT)
    return not all(never_negative(root.args[0]) for root in roots)
