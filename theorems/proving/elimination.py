"""Elimination for users: relations, loci, missing hypotheses, and where a theorem fails.

Each takes `timeout` in seconds, `memory` in megabytes and `backend`, and raises `Unfinished` at a limit.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from typing import TypeAlias, TypeVar

from flint import arb

from euclid_ring import Point, Predicate, Scalar, all_of
from euclid_ring.figure import variable_names
from euclid_ring.operators import Leaf, Op
from euclid_ring.predicate import Atom, as_list
from euclid_ring.scalar import as_scalar, describe
from euclid_ring.words import Phrase
from rewriting import Term
from rewriting.budgets import GaveUp, time_limit
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.methods.polynomial.answers import Cell, Elimination, Equation, FailureSet, Truth, Unfinished
from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter, Ring, factors, variables
from theorems.methods.polynomial.buchberger import Blocks
from theorems.methods.polynomial.confinement import MEGABYTES, SECONDS, confined
from theorems.methods.polynomial.ideals import Engine
from theorems.methods.polynomial.layout import arrange, on_axes
from theorems.methods.polynomial.projection import Projection
from theorems.methods.polynomial.solutions import Solver
from theorems.methods.polynomial.system import System, Unknown
from theorems.methods.polynomial.translation import translate
from theorems.methods.polynomial.witness import Witness
from theorems.methods.polynomial.wording import meaning_of

T = TypeVar("T")
Answer = TypeVar("Answer", Elimination, Truth)
Given: TypeAlias = Predicate | Iterable[Predicate]
Goal: TypeAlias = Given | Statement
Free: TypeAlias = Iterable[Point | Scalar]


@dataclass(frozen=True)
class _Job:
    """One question, with the names of its asker's variables."""

    goal: Predicate | None
    given: list[Predicate]
    names: Mapping[Point, str]
    engine: Engine
    timeout: float
    memory: float

    @staticmethod
    def of(goal: Goal | None, given: Given, timeout: float, memory: float, backend: str | None) -> _Job:
        for what, limit in (("timeout", timeout), ("memory", memory)):
            if not (isinstance(limit, int | float) and 0 < limit < 1e9):
                raise InputError(f"{what} must be a positive number, not {limit!r}")
        if isinstance(goal, Statement):
            names = {point: goal.names[point.term] for point in goal.points}
            given = [*goal.given, *as_list(given)]
            goal = goal.goal
        else:
            names = variable_names(sys._getframe(2))
        claim = None if goal is None else all_of(*as_list(goal))
        return _Job(claim, as_list(given), names, Engine(backend), timeout, memory)

    def system(self, also: Free = ()) -> System:
        terms = [_term(each) for each in also]
        figure = [Point(term, term.value.dimension) for term in terms if term.op != Op.SYMBOL]
        statement = Statement(self.goal, self.given, figure=figure, names=self.names)
        return translate(statement, also=[term for term in terms if term in statement.names])

    def run(self, work: Callable[[], T]) -> T:
        try:
            with time_limit(self.timeout):
                return confined(work, self.memory)
        except GaveUp as failure:
            raise Unfinished(str(failure)) from None

    def projected(self, system: System, broken: bool = False) -> list[Poly]:
        """The equations that the parameters meet on every solution, or on those that break the goal."""
        return Projection(system, self.engine, broken).generators(range(system.parameters))

    def with_parameters(self, chosen: Free | None) -> System:
        """The system with these points and numbers as its parameters; by default, whatever is free."""
        if chosen is not None:
            chosen = as_list(chosen)
            system = self.system(chosen)
            kept = _unknowns(system, chosen)
            return _keeping(on_axes(system, [each for each in kept if each.kind == "point"]), kept)
        system = self.system()
        found = Solver(replace(system, conclusions=()), 0).search(200).good
        if not len(found):
            raise InputError(
                "no real figure was found, so the free data are not known: name them in `parameters`"
            )
        return arrange(system, Witness([arb(x) for x in found[0]], 64).places(system), 64, rearrange=False)


class _Stepwise(Projection):
    """Eliminates one variable at a time. With long numbers for data, all at once makes them swell."""

    def _eliminate(self, ring: Ring, polys: Sequence[Poly], others: list[int], blocks: Blocks) -> list[Poly]:
        kept = [k for block in blocks for k in block]
        for position, variable in enumerate(others):
            basis = self.engine.basis(ring, polys, [[variable], [*others[position + 1 :], *kept]])
            polys = [poly for poly in basis if variable not in variables(poly)]
        return super()._eliminate(ring, polys, [], blocks)


def _term(thing: object) -> Term:
    if isinstance(thing, Point) or (isinstance(thing, Scalar) and thing.term.op == Op.SYMBOL):
        return thing.term
    raise InputError(f"expected a point or a number made by scalars(), not {describe(thing)}")


def _unknowns(system: System, things: Free) -> list[Unknown]:
    known = {unknown.key: unknown for unknown in system.unknowns}
    for thing in things:
        if _term(thing) not in known:
            raise InputError(f"{thing} does not occur in the hypotheses or the goal")
    return list(dict.fromkeys(known[_term(thing)] for thing in things))


def _keeping(system: System, kept: Sequence[Unknown]) -> System:
    """The system with the variables of these unknowns first, in this order."""
    now = {unknown.key: unknown for unknown in system.unknowns}
    first = [k for unknown in kept for k in now[unknown.key].variables]
    return system.renumbered(first + [k for k in range(system.size) if k not in first], len(first))


class _Writer:
    """Equations in a system's parameters, in the figure's own names."""

    def __init__(self, system: System, traced: Term | None = None) -> None:
        self.system = system
        self.names = list(system.names)
        taken = {each.name for each in system.unknowns if each.kind == "number"}
        self.shown = [each for each in system.unknowns if each.kind in ("point", "vector")]
        for each in self.shown:
            plain = each.key is traced and taken.isdisjoint("xyz")
            for axis, slot in zip("xyz", each.slots, strict=False):
                if slot is not None:
                    name = axis if plain else f"{each.name}_{axis}"
                    while name in taken:
                        name += "_"
                    self.names[slot] = name
                    taken.add(name)

    def equation(self, poly: Poly) -> Equation:
        meaning = meaning_of(self.system, poly, exact=True) if variables(poly) else None
        if meaning is None:
            return Equation(poly, tuple(self.names))
        return Equation(poly, tuple(self.names), meaning.zero, meaning.degenerate)

    def equations(self, polys: Iterable[Poly]) -> tuple[Equation, ...]:
        return tuple(map(self.equation, polys))

    def answer(self, kind: type[Answer], polys: Sequence[Poly]) -> Answer:
        """The equations, their shared factors with the degenerate ones last, and the coordinates."""
        shared = factors(reduce(lambda x, y: x.gcd(y), polys), PolynomialMeter()) if polys else []
        ordered = sorted(self.equations(shared), key=lambda each: each.degenerate)
        return kind(self.equations(polys), tuple(ordered), self.coordinates())

    def coordinates(self) -> tuple[str, ...]:
        free = [each for each in self.shown if min(each.variables, default=-1) < self.system.parameters]
        if not any(each.variables for each in free):
            return ()
        return tuple(replace(self.system, unknowns=tuple(free)).legend(self.names))


def relation(
    quantities: Mapping[str, Scalar | Fraction | float] | Iterable[Scalar],
    given: Given = (),
    *,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> Elimination:
    """Find the equations that bind some quantities on every figure that meets `given`.

    The quantities are numbers made by `scalars`, or a dictionary that names each of some expressions.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(None, given, timeout, memory, backend)
    if isinstance(quantities, Mapping):
        if not all(isinstance(name, str) and name.strip() for name in quantities):
            raise InputError("each quantity needs a name, which is some text")
        # A serial keeps each apart from any number of the user's that has the same name.
        symbols = [Scalar(Term(Op.SYMBOL, value=Leaf(name, serial=-1))) for name in quantities]
        for symbol, value in zip(symbols, quantities.values(), strict=True):
            gap = symbol - as_scalar(value, f"the quantity {symbol}")
            job.given.append(Predicate("equal", (), [Atom(gap.term, "=")], Phrase("{} = {}", symbol, value)))
    else:
        symbols = as_list(quantities)
        if stray := [each for each in symbols if not isinstance(each, Scalar) or each.term.op != Op.SYMBOL]:
            raise InputError(f"{stray[0]} has no name: pass a dictionary, such as {{'a': abs(B - C)}}")
    if not symbols:
        raise InputError("relation needs at least one quantity")

    def work() -> Elimination:
        system = job.system(symbols)
        system = _keeping(on_axes(system, system.points), _unknowns(system, symbols))
        writer = _Writer(system)
        writer.names[: len(symbols)] = [symbol.term.value.name for symbol in dict.fromkeys(symbols)]
        return writer.answer(Elimination, job.projected(system))

    return job.run(work)


def triangular_form(
    unknowns: Iterable[Scalar],
    given: Given,
    *,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> tuple[Equation, ...]:
    """Put the equations in `given` in triangular form, by a lexicographic Gröbner basis.

    The first equation has only the last of the unknowns, and so on back. All other named numbers are general
    parameters, and the coordinates of points are eliminated.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(None, given, timeout, memory, backend)
    wanted = as_list(unknowns)

    def work() -> tuple[Equation, ...]:
        system = job.system(wanted)
        kept = _unknowns(system, wanted)
        count = sum(len(each.variables) for each in kept)
        system = _keeping(
            system, [*kept, *(each for each in system.unknowns if each.kind == "number" and each not in kept)]
        )
        return _Writer(system).equations(Projection(system, job.engine).basis([[k] for k in range(count)]))

    return job.run(work)


def locus(
    point: Point,
    given: Given = (),
    *,
    moving: Free = (),
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> Elimination:
    """Find the equations in x and y of the least algebraic set that the point traces.

    Points put on a locus move along it. Free points and numbers stay put, unless they are `moving`.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(None, given, timeout, memory, backend)
    moving = as_list(moving)
    if not isinstance(point, Point):
        raise InputError(f"locus needs a point, not {describe(point)}")

    def work() -> Elimination:
        system = job.system([point, *moving])
        traced, *loose = _unknowns(system, [point, *moving])
        still = [
            each
            for each in system.unknowns
            if isinstance(each.key, Term)
            and each.key.op in (Op.FREE_POINT, Op.FREE_VECTOR, Op.SYMBOL)
            and each not in (traced, *loose)
        ]
        system = _keeping(on_axes(system, [each for each in still if each.kind == "point"]), [traced, *still])
        projection = Projection if still or system.movable else _Stepwise
        found = projection(system, job.engine).generators(range(point.dimension))
        if still and found and found[0].is_constant():
            names = ", ".join(each.name for each in still)
            raise InputError(
                f"the hypotheses cannot hold for general {names}: name in `moving` those that are not fixed"
            )
        return _Writer(system, point.term).answer(Elimination, found)

    return job.run(work)


def plane_terms(equation: Equation) -> list[tuple[int, int, int]]:
    """Each term of an equation that `locus` found in x and y alone: its coefficient and their powers."""
    return [(int(number), int(powers[0]), int(powers[1])) for powers, number in equation._poly.terms()]


def missing_hypotheses(
    goal: Goal,
    given: Given = (),
    *,
    parameters: Free | None = None,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> Elimination:
    """Find what the free data must satisfy for the goal to hold.

    One of the factors must be zero, which may not suffice. `parameters` lists the points and numbers that
    count as free; by default they are whatever the hypotheses leave free.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(goal, given, timeout, memory, backend)

    def work() -> Elimination:
        system = job.with_parameters(parameters)
        system = replace(system, hypotheses=system.hypotheses + system.conclusions, provisos=())
        return _Writer(system).answer(Elimination, job.projected(system))

    return job.run(work)


def truth(
    goal: Goal,
    given: Given = (),
    *,
    parameters: Free | None = None,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> Truth:
    """Decide whether the goal is strictly or generically true, and find its weakest polynomial conditions.

    `parameters` lists the points and numbers that count as free; by default they are whatever the
    hypotheses leave free.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(goal, given, timeout, memory, backend)

    def work() -> Truth:
        system = job.with_parameters(parameters)
        if Projection(system, job.engine).basis([]):
            raise InputError("the hypotheses have no solution for general parameters, so they prove nothing")
        return _Writer(system).answer(Truth, job.projected(system, broken=True))

    return job.run(work)


def failure_set(
    goal: Goal,
    given: Given = (),
    *,
    parameters: Free | None = None,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
    backend: str | None = None,
) -> FailureSet:
    """Find the exact set of parameters at which the goal does not follow, over the complex numbers.

    `parameters` lists the points and numbers that count as free; by default they are whatever the
    hypotheses leave free.

    It raises `Unfinished` after `timeout` seconds or `memory` megabytes. `backend` is "auto", "builtin" or
    "singular".
    """
    job = _Job.of(goal, given, timeout, memory, backend)

    def work() -> FailureSet:
        system = job.with_parameters(parameters)
        writer = _Writer(system)
        cells = Projection(system, job.engine, broken=True).cells()
        found = tuple(Cell(writer.equations(zero), writer.equations(nonzero)) for zero, nonzero in cells)
        return FailureSet(found, writer.coordinates())

    return job.run(work)
