"""The figure behind some terms: its points, their names, and the conditions under which it exists."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from types import FrameType

from euclid_ring.errors import GeometryError
from euclid_ring.operators import Op, is_point
from euclid_ring.point import Point
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, is_square
from euclid_ring.words import Names
from rewriting import Term, walk

_NAMED_OPS = (Op.FREE_POINT, Op.POINT, Op.FREE_VECTOR, Op.SYMBOL)


class Figure:
    """What some `roots` are built from. `offered` has names for the points that have none of their own."""

    def __init__(self, roots: Sequence[Term], offered: Names, dimension: int | None) -> None:
        self.roots = roots
        self.terms = list(walk(*roots))
        self.points = [term for term in self.terms if term.op == Op.POINT]
        placed = [term for term in self.terms if is_point(term) or term.op == Op.FREE_VECTOR]
        dimensions = {term.value.dimension for term in placed}
        if len(dimensions) > 1:
            raise GeometryError("one expression cannot mix points of the plane with points in space")
        self.dimension: int = dimensions.pop() if dimensions else dimension or 2
        self.names = self._name(offered)

    def _name(self, offered: Names) -> dict[Term, str]:
        mentioned = [other for point in self.points for other in point.value.words.points()]
        named = [term for term in dict.fromkeys([*self.terms, *mentioned]) if term.op in _NAMED_OPS]
        wanted = {term: term.value.name or offered.get(term, "") for term in named}
        names: dict[Term, str] = {}
        for term, name in wanted.items():
            if not name or name in names.values():
                name = _unused(name or term.value.letter, {*wanted.values(), *names.values()})
            names[term] = name
        names[Term(Op.ORIGIN)] = _unused("O", set(names.values()))
        for k in range(self.dimension):
            names[Term(Op.AXIS, value=k)] = _unused(f"e{k + 1}", set(names.values()))
        return names

    @cached_property
    def conditions(self) -> list[Predicate]:
        """That each construction succeeds, and that what the user divides by or takes a root of allows it."""
        points = [Point(term, self.dimension) for term in self.points]
        found: list[Predicate] = []
        for point in points:
            definition = point.term.value
            found += definition.conditions
            if definition.limits:
                found += definition.limits(point)
        found += domain(self.roots, points)
        return [condition for condition in found if not (condition.kind == "inequality" and condition.truth)]


def domain(roots: Iterable[Term], points: Iterable[Point]) -> list[Predicate]:
    """What the user's own formulas need, in the roots and in the data of the points.

    Divisors are not zero, and radicands not negative. A construction's own are covered by its conditions.
    """
    formulas = list(roots)
    for point in points:
        definition = point.definition
        if definition and definition.conditions:
            formulas += [arg.term for arg in definition.args if isinstance(arg, Scalar)]
            inequalities = (need for need in definition.conditions if need.kind == "inequality")
            formulas += [atom.term for need in inequalities for atom in need.atoms]
        else:
            formulas += point.term.args
    needs = []
    for term in walk(*formulas, stop=is_point):
        if term.op == Op.DIV and term.args[1].op != Op.NUMBER:
            needs.append(Scalar(term.args[1]) != 0)
        elif term.op == Op.SQRT and term.args[0].op != Op.NUMBER and not is_square(term.args[0]):
            needs.append(Scalar(term.args[0]) >= 0)
    return needs


def variable_names(caller: FrameType) -> dict[Point, str]:
    """The name of the first variable that holds each point, in a function and then in its module."""
    variables = [*caller.f_locals.items(), *caller.f_globals.items()]
    points = [
        (value, name) for name, value in variables if isinstance(value, Point) and not name.startswith("_")
    ]
    return dict(reversed(points))


def _unused(stem: str, taken: set[str]) -> str:
    options = (f"{stem}{k or ''}" for k in count())
    return next(option for option in options if option not in taken)
