"""A statement about a plane or solid figure: its points in construction order, hypotheses and goal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from numbers import Real
from typing import Literal

from euclid_ring import GeometryError, Point, Predicate, all_of
from euclid_ring.figure import domain
from euclid_ring.operators import Op, is_point
from euclid_ring.words import say
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.errors import InputError

MAX_POINTS = 5000
MAX_TERMS = 200_000
LARGEST_HINT = 1e150


class FigureTooLarge(InputError, TooLarge):
    """A statement past its limits of size. `prove` answers `unknown` in its place."""


@dataclass(frozen=True)
class Question:
    """A request for a value: the "angle" from AB to CD, the "ratio" |AB| : |CD|, or the "length" |AB|."""

    kind: Literal["angle", "ratio", "length"]
    points: tuple[Point, ...]


class Statement:
    """What is to be proved. Constructed points carry their own hypotheses; `given` holds the rest.

    figure     points that belong to the figure even if the goal does not use them, in their order
    names      names for points that have none of their own
    hints      coordinates of some points in one figure; sampling also looks near it
    pinned     the hints choose every open branch: sampling looks only near them
    separate   points are meant to differ: a branch on which two coincide is no figure, if others exist
    questions  values asked for; with these the goal may be None
    """

    def __init__(
        self,
        goal: Predicate | None,
        given: Iterable[Predicate] = (),
        *,
        name: str = "",
        figure: Iterable[Point] = (),
        names: Mapping[Point, str] | None = None,
        hints: Mapping[Point, Sequence[float]] | None = None,
        pinned: bool = False,
        separate: bool = False,
        questions: Iterable[Question] = (),
    ) -> None:
        self.goal = None if goal is None else all_of(goal)
        self.given = tuple(part for hypothesis in given for part in all_of(hypothesis).parts)
        self.name = name
        self.pinned = pinned
        self.separate = separate
        self.questions = tuple(questions)
        self.hints = {point.term: _hint(point, place) for point, place in (hints or {}).items()}
        claims = list(self.given)
        if self.goal is not None:
            claims.append(self.goal)
        self._outer = [
            atom.term for claim in claims for part in (claim, *claim.provisos) for atom in part.atoms
        ]
        asked = [point for question in self.questions for point in question.points]
        self._collect([point.term for point in (*figure, *asked)] + self._outer, claims)
        self.names = self._name({point.term: text for point, text in (names or {}).items()})

    def _collect(self, roots: list[Term], claims: list[Predicate]) -> None:
        """Order every term after its arguments, with each point's conditions beside it."""
        self.terms: list[Term] = []
        self.points: list[Point] = []
        self.conditions: dict[Term, tuple[Predicate, ...]] = {}
        self.limits: dict[Term, Sequence[Predicate]] = {}
        awaited: dict[Term, list[Term]] = {}
        ready: set[Term] = set()
        roots = roots + [arg.term for claim in claims for arg in claim.args if isinstance(arg, Point)]
        stack = roots[::-1]
        while stack:
            term = stack[-1]
            if term not in ready:
                # A point's limits may hold a term that is still waiting further down, so each visit looks.
                needs = awaited.get(term) or _needs(term)
                if waiting := [need for need in needs if need not in ready]:
                    awaited[term] = waiting
                    stack += reversed(waiting)
                    continue
            stack.pop()
            if term not in ready:
                ready.add(term)
                self.terms.append(term)
                if is_point(term):
                    stack += reversed(self._admit(term))
        if len(self.points) > MAX_POINTS or len(self.terms) > MAX_TERMS:
            raise FigureTooLarge(f"a figure may have at most {MAX_POINTS} points and {MAX_TERMS} operations")
        dimensions = {point.dimension for point in self.points}
        dimensions |= {term.value.dimension for term in self.terms if term.op == Op.FREE_VECTOR}
        if len(dimensions) > 1:
            raise GeometryError("one statement cannot mix points of the plane with points in space")
        self.dimension = dimensions.pop() if dimensions else 2

    def _admit(self, term: Term) -> list[Term]:
        point = Point(term, term.value.dimension)
        self.points.append(point)
        definition = point.definition
        if definition is None:
            return []
        self.conditions[term] = definition.conditions
        if definition.limits is None:
            return []
        self.limits[term] = definition.limits(point)
        return _atom_terms(self.limits[term])

    def _name(self, offered: Mapping[Term, str]) -> dict[Term, str]:
        leaves = [point.term for point in self.points]
        leaves += [term for term in self.terms if term.op in (Op.SYMBOL, Op.FREE_VECTOR)]
        wanted = {term: term.value.name or offered.get(term, "") for term in leaves}
        reserved, names = set(wanted.values()), {}
        taken: set[str] = set()
        spares: dict[str, Iterator[str]] = {}
        for term, text in wanted.items():
            if not text or text in taken:
                stem = text or getattr(term.value, "letter", "t")
                options = spares.setdefault(stem, _numbered(stem))
                text = next(option for option in options if option not in reserved and option not in taken)
            taken.add(text)
            names[term] = text
        return names

    def say(self, thing: object) -> str:
        """A predicate, locus, phrase, element or term in the figure's own names."""
        return say(thing, self.names)

    def describe(self, point: Point) -> str:
        """The sentence that introduces a constructed point."""
        definition = point.term.value
        verb = "=" if definition.kind in ("combination", "point_at") else "is"
        return f"{self.names[point.term]} {verb} {definition.words.say(self.names)}"

    @cached_property
    def hypotheses(self) -> tuple[str, ...]:
        """The constructions and then what is given, in words."""
        constructed = [self.describe(point) for point in self.points if point.definition]
        return (*constructed, *map(self.say, self.given))

    @cached_property
    def claim(self) -> str:
        """The goal in words."""
        return "" if self.goal is None else self.say(self.goal)

    @property
    def has_equations(self) -> bool:
        """Whether an equation is given, which random figures may not meet."""
        return any(atom.relation == "=" for hypothesis in self.given for atom in hypothesis.atoms)

    @cached_property
    def domain(self) -> tuple[Predicate, ...]:
        """What the user's own formulas need to make sense: divisors are not zero, radicands not negative."""
        return tuple(domain(self._outer, self.points))

    def assumptions(self, used: Iterable[Term]) -> list[Predicate]:
        """The conditions under which these points exist and the goal makes sense, without repeats.

        A proof lists these, followed by whatever else it assumed.
        """
        found = [
            need for term in used for need in (*self.conditions.get(term, ()), *self.limits.get(term, ()))
        ]
        provisos = () if self.goal is None else self.goal.provisos
        found += [*self.domain, *provisos]
        return without_repeats(found)


def without_repeats(conditions: Sequence[Predicate]) -> list[Predicate]:
    """Drop conditions that hold outright, repeat, or say that two corners of a proper triangle differ."""

    def key(condition: Predicate) -> object:
        if condition.kind in ("not_coincide", "not_collinear"):
            return frozenset(arg.term for arg in condition.args if isinstance(arg, Point))
        return condition.atoms

    keyed: dict[object, Predicate] = {}
    for condition in conditions:
        if not (condition.kind == "inequality" and condition.truth):
            keyed.setdefault(key(condition), condition)
    sides = {
        corners - {corner}
        for corners in keyed
        if isinstance(corners, frozenset) and len(corners) == 3
        for corner in corners
    }
    return [condition for which, condition in keyed.items() if which not in sides]


def _hint(point: Point, place: Sequence[float]) -> tuple[float, ...]:
    count = getattr(point, "dimension", 2)
    numbers = tuple(place) if isinstance(place, Iterable) else ()
    if len(numbers) != count or not all(isinstance(x, Real) and abs(x) < LARGEST_HINT for x in numbers):
        raise InputError(
            f"the hint for {point} must be {count} numbers below {LARGEST_HINT:g}, not {place!r}"
        )
    return tuple(map(float, numbers))


def _needs(term: Term) -> Sequence[Term]:
    """The terms that come before this one."""
    if term.op != Op.POINT:
        return term.args
    definition = term.value
    return [
        *[arg.term for arg in definition.args if isinstance(arg, Point)],
        *_atom_terms(definition.conditions),
        *term.args,
        *definition.words.points(),  # a normal to a plane is named after its base too
    ]


def _atom_terms(predicates: Iterable[Predicate]) -> list[Term]:
    return [atom.term for predicate in predicates for atom in predicate.atoms]


def _numbered(stem: str) -> Iterator[str]:
    yield stem
    yield from (f"{stem}{index}" for index in count(1))
