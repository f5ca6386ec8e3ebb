"""What a statement says of which points share a point, line or plane, and whether a figure has more."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ga.brackets import nodes
from rewriting import Term
from theorems.core.projective.incidence import Incidence

Rank = Callable[[Sequence[Term]], int]  # the step of the flat that some points span in a figure


class Flat(NamedTuple):
    """The points lie in a flat of this step: 1 if they coincide, 2 if they are collinear, and so on."""

    step: int
    points: tuple[Term, ...]

    def holds(self, points: Iterable[Term]) -> bool:
        return set(points) <= set(self.points)


def spanning(term: Term) -> tuple[Term, ...]:
    """The points, named or not, if the term is just their join or bracket."""
    plain = term.op in (nodes.JOIN, nodes.BRACKET) and set(map(nodes.step_of, term.args)) == {1}
    return term.args if plain else ()


def _stated(claim: Incidence) -> Iterator[Flat]:
    equations = [equation.term for equation in claim.equations]
    for term in nodes.subterms(*equations, *(flat.term for flat in claim.arguments)):
        step = len(spanning(term))
        if term in equations:  # the points are said to be dependent
            step -= 1
        if 0 < step < nodes.rank_of(term):
            yield Flat(step, tuple(dict.fromkeys(term.args)))


def _rank(points: Iterable[Term], flats: Sequence[Flat]) -> int:
    """The most that the points can span if they lie in these flats."""
    basis: set[Term] = set()
    for point in points:
        if not any(
            point in flat.points and len(basis.intersection(flat.points)) >= flat.step for flat in flats
        ):
            basis.add(point)
    return len(basis)


def _grown(flat: Flat, stated: Sequence[Flat], smaller: Sequence[Flat]) -> Flat:
    """With the points of each stated flat that shares enough points with it to lie in it."""
    inside = dict.fromkeys(flat.points)
    size = 0
    while size < len(inside):
        size = len(inside)
        for other in stated:
            shared = [point for point in other.points if point in inside]
            if other.step <= min(flat.step, len(shared)) and _rank(shared, smaller) >= other.step:
                inside |= dict.fromkeys(other.points)
    return Flat(flat.step, tuple(inside))


class StatedFlats:
    """ABX and ABY name one line, since A and B are meant to differ; ABX and CDX name two."""

    def __init__(self, claims: Sequence[Incidence], points: Sequence[Term]) -> None:
        self.points = points
        self.flats: list[Flat] = []
        stated = list(dict.fromkeys(flat for claim in claims for flat in _stated(claim)))
        for flat in sorted(stated, key=lambda flat: flat.step):
            if _rank(flat.points, self.flats) >= flat.step and not self._covers(flat):
                smaller = [other for other in self.flats if other.step < flat.step]
                flat = _grown(flat, [*smaller, *stated], smaller)
                self.flats = [x for x in self.flats if x.step < flat.step or not flat.holds(x.points)]
                self.flats.append(flat)
        # "A, B, C, D are coplanar" does not say which three fix the plane, so any three should.
        self.triples = {
            chosen
            for claim in claims
            for equation in claim.equations
            if len(group := spanning(equation.term)) > 3
            and all(flat.step < len(group) - 1 for flat in claim.arguments)
            for chosen in combinations(group, len(group) - 1)
        }

    def _covers(self, flat: Flat) -> bool:
        return any(other.step == flat.step and other.holds(flat.points) for other in self.flats)

    def collapses(self, rank: Rank) -> Iterator[tuple[Term, ...]]:
        """Points that span less than stated: a pair, those that fix a plane, or those of two flats."""
        unions = (
            (tuple(dict.fromkeys(one.points + other.points)), one.step)
            for one, other in combinations(self.flats, 2)
            if one.step == other.step
        )
        fixing = ((chosen, len(chosen) - 1) for chosen in (*combinations(self.points, 2), *self.triples))
        for points, step in (*fixing, *unions):
            if rank(points) <= step and not self._confines(points, step):
                yield points

    def _confines(self, points: Sequence[Term], step: int) -> bool:
        return any(flat.step <= step and flat.holds(points) for flat in self.flats) or (
            _rank(points, self.flats) <= step
        )

    def broken(self, rank: Rank) -> list[Flat]:
        """The flats that fall apart in a figure, because the points that tie their parts together merge."""
        return [flat for flat in self.flats if rank(flat.points) > flat.step]
