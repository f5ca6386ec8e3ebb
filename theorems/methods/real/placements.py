"""A figure's conditions in coordinates that give each figure once, up to congruence.

A motion takes the first point to the origin. Each further point then lies in the span of the axes used so
far, or it can be turned to lie on the positive side of the next axis, and on no later one. These cases are
disjoint, and no motion is left within one. The last axis takes a reflection, so it is used only if the
mirror image of every figure is a figure too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq_mpoly, fmpq_mpoly_ctx, nmod_mat

from euclid_ring.operators import FREE_VECTOR_OPS
from euclid_ring.predicate import Relation
from rewriting import Term
from theorems.checker.real.system import Condition
from theorems.methods.polynomial.system import Fact, Unknown
from theorems.methods.polynomial.system import System as Translation
from theorems.methods.real.chains import leader
from theorems.methods.real.counting import Part


class Placements:
    """A translated statement in a ring whose first variables are the parameters, in their order.

    `domain` has the inequalities on the parameters alone. `mirrored` says that mirror images count as one.
    """

    def __init__(self, translation: Translation, parameters: Sequence[Term]) -> None:
        slots = {unknown.key: unknown.variables[0] for unknown in translation.unknowns}
        order = [slots[parameter] for parameter in parameters]
        order += [slot for slot in range(translation.size) if slot not in order]
        self.position = {slot: position for position, slot in enumerate(order)}
        self.ring = fmpq_mpoly_ctx.get(("x", max(len(order), 1)), "lex")
        self.unknowns = range(len(parameters), len(order))
        groups: dict[Relation, Sequence[Fact]] = {
            "=": translation.hypotheses,
            "!=": translation.nonzero,
            ">": translation.positive,
            ">=": translation.nonnegative,
        }
        found = [
            Condition(self._moved(fact, order), kind) for kind, facts in groups.items() for fact in facts
        ]
        self.domain = [c for c in found if c.relation != "=" and 0 <= leader(c.poly) < len(parameters)]
        self.conditions = [condition for condition in found if condition not in self.domain]
        self.places = sorted(
            (unknown for unknown in translation.unknowns if unknown.kind in ("point", "vector")), key=_rank
        )
        self.hidden = [k for each in translation.unknowns if each.kind == "root" for k in self._axes(each)]
        self.movable = translation.movable and bool(self.places)
        self.mirrored = self.movable and self._is_symmetric()

    def _moved(self, fact: Fact, order: Sequence[int]) -> fmpq_mpoly:
        terms = fact.poly.terms()
        return self.ring.from_dict(
            {tuple(powers[k] for k in order) or (0,): number for powers, number in terms}
        )

    def _axes(self, unknown: Unknown) -> list[int]:
        return [self.position[slot] for slot in unknown.variables]

    def _is_symmetric(self) -> bool:
        """Whether negating each last coordinate, and some hidden numbers, keeps every condition.

        That asks for equal parities within each polynomial, and even ones in an inequality: a linear system.
        """
        last = [self._axes(place)[-1] for place in self.places]
        rows = []
        for poly, relation in self.conditions:
            parities = [[*(m[k] for k in self.hidden), sum(m[k] for k in last)] for m in poly.monoms()]
            if relation in (">", ">="):
                rows += parities
            else:
                rows += [[a + b for a, b in zip(row, parities[0], strict=True)] for row in parities]
        if not rows:
            return True
        return nmod_mat(rows, 2).rank() == nmod_mat([[*row[:-1], 0] for row in rows], 2).rank()

    def parts(self) -> Iterator[Part]:
        """Systems whose solutions, all together, are the figures."""
        if not self.movable:
            yield Part(tuple(self.conditions), tuple(self.unknowns))
            return
        places = [self._axes(place) for place in self.places]
        size = len(places[0])
        zeros = places.pop(0) if self.places[0].kind == "point" else []
        yield from self._turned(places, 0, size if self.mirrored else size - 1, zeros, [])

    def _turned(
        self, places: list[list[int]], used: int, axes: int, zeros: list[int], positive: list[int]
    ) -> Iterator[Part]:
        if places and used < axes:
            first, *rest = places
            yield from self._turned(rest, used + 1, axes, zeros + first[used + 1 :], [*positive, first[used]])
            yield from self._turned(rest, used, axes, zeros + first[used:], positive)
            return
        conditions = [Condition(self.ring.gen(k), ">") for k in positive]
        conditions += [Condition(poly.subs(dict.fromkeys(zeros, 0)), kind) for poly, kind in self.conditions]
        yield Part(tuple(conditions), tuple(k for k in self.unknowns if k not in zeros))


def _rank(place: Unknown) -> tuple[bool, bool]:
    """Points come before vectors, and free ones before those that are built from them."""
    is_free = isinstance(place.key, Term) and place.key.op in FREE_VECTOR_OPS
    return place.kind != "point", not is_free
