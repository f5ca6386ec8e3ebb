"""A projective theorem as plain data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ga.brackets import BracketError, Expression, nodes
from ga.brackets.expressions import in_one_rank
from rewriting import Term, walk
from theorems.core.projective.incidence import Incidence, construction, spare_points, vanishes
from theorems.errors import InputError

Degrees = dict[Term, tuple[int, int]]  # point -> its least and greatest degree


def degrees(root: Term) -> Degrees:
    found: dict[Term, Degrees] = {}
    for term in nodes.subterms(root):
        if nodes.is_point(term):
            found[term] = {term: (1, 1)}
            continue
        parts = [found[arg] for arg in term.args]
        found[term] = {}
        for point in dict.fromkeys(point for part in parts for point in part):
            lows, highs = zip(*(part.get(point, (0, 0)) for part in parts), strict=True)
            found[term][point] = (min(lows), max(highs)) if term.op == nodes.SUM else (sum(lows), sum(highs))
    return found[root]


def _incidence(claim: object) -> Incidence:
    if isinstance(claim, Expression):
        return vanishes(claim)
    if not isinstance(claim, Incidence):
        raise InputError(f"{claim!r} is neither a projective predicate nor a bracket expression")
    return claim


def _refuse_reserved_names(claims: Iterable[Incidence], rank: int) -> None:
    own = (part.term for claim in claims for part in claim.arguments or claim.equations + claim.nonzero)
    reserved = {point.name for point in spare_points(rank)}
    for term in walk(*own):
        if nodes.is_point(term) and term.value.label in reserved:
            raise InputError(f"the name {term.value.label} is kept for an auxiliary point: choose another")


@dataclass(frozen=True)
class ProjectiveStatement:
    """If all `hypotheses` are zero and none of `nonzero` is, then all `conclusions` are zero.

    Each is a `ga.brackets.Expression`; `ga.brackets.evaluate` turns it into coordinates in any ring.
    A constructed point comes after those it is built from, and its construction is among the hypotheses.
    """

    goal: Incidence
    given: tuple[Incidence, ...]
    constructions: tuple[Incidence, ...]
    points: tuple[Expression, ...]

    @classmethod
    def of(cls, goal: object, given: Iterable[object] = ()) -> ProjectiveStatement:
        """Build the statement from incidences. A bracket expression stands for the claim that it is zero."""
        claim = _incidence(goal)
        assumed = tuple(map(_incidence, [given] if isinstance(given, Incidence | Expression) else given))
        if not claim.equations:
            raise InputError(f"'{claim}' can be a hypothesis, but a goal must be an equation")
        parts = [part for each in (*assumed, claim) for part in (*each.equations, *each.nonzero)]
        reached = [term for term in walk(*(part.term for part in parts)) if nodes.is_point(term)]
        reached = reached or [spare_points(parts[0].rank)[0].term]  # a bare number
        try:
            in_one_rank("prove", parts)
            by_name = nodes.points_in(*reached)
        except BracketError as error:
            raise InputError(str(error)) from None
        _refuse_reserved_names((*assumed, claim), parts[0].rank)
        points = [point for point in by_name if not point.args] + [point for point in reached if point.args]
        built = tuple(incidence for point in points for incidence in construction(point))
        return cls(claim, assumed, built, tuple(map(Expression, points)))

    @property
    def rank(self) -> int:
        """The rank is 3 for the projective plane and 4 for projective space."""
        return self.points[0].rank

    @property
    def premises(self) -> tuple[Incidence, ...]:
        """The premises are the constructions of the points, followed by what is given."""
        return self.constructions + self.given

    @property
    def conclusions(self) -> tuple[Expression, ...]:
        """The goal says that these expressions are zero."""
        return self.goal.equations

    def source(self, equation: Expression) -> str:
        """The words of the hypothesis or goal that holds this equation."""
        return next(each.text for each in (*self.premises, self.goal) if equation in each.equations)

    @cached_property
    def hypotheses(self) -> tuple[Expression, ...]:
        """The premises say that these expressions are zero."""
        return tuple(dict.fromkeys(equation for premise in self.premises for equation in premise.equations))

    @cached_property
    def nonzero(self) -> tuple[Expression, ...]:
        """What is assumed non-zero, and every meet that the statement uses as a flat."""
        stated = [part for each in (*self.premises, self.goal) for part in each.nonzero]
        inner = [arg for part in self._parts for arg in part.args if not nodes.is_point(part)]
        meets = [term for term in nodes.subterms(*inner) if term.op == nodes.MEET and nodes.step_of(term)]
        return tuple(dict.fromkeys([*stated, *map(Expression, meets)]))

    @cached_property
    def flats(self) -> tuple[Term, ...]:
        """What predicates and meets are taken of. If one were zero, any claim about it would hold."""
        named = [flat.term for each in (*self.premises, self.goal) for flat in each.arguments]
        met = [arg for term in nodes.subterms(*self._parts) if term.op == nodes.MEET for arg in term.args]
        return tuple(flat for flat in dict.fromkeys(named + met) if not nodes.is_point(flat))

    @cached_property
    def _parts(self) -> list[Term]:
        claims = (*self.premises, self.goal)
        return [part.term for each in claims for part in (*each.equations, *each.nonzero)]

    @cached_property
    def degrees(self) -> dict[Term, Degrees]:
        """For each expression of the statement, this gives its least and greatest degree in each point."""
        return {part: degrees(part) for part in self._parts}

    @cached_property
    def affine(self) -> bool:
        """Whether a boundary occurs, so that every named point has weight 1."""
        return any(term.op == nodes.BOUNDARY for term in nodes.subterms(*self._parts))

    @cached_property
    def homogeneous(self) -> bool:
        """Whether the scale of each point is immaterial."""
        even = all(low == high for found in self.degrees.values() for low, high in found.values())
        return even and not self.affine
