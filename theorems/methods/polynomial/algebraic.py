"""Projective statements and Clifford identities as polynomials."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import reduce
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, Any

from flint import arb_poly, ctx

from rewriting import Term, walk
from rewriting.budgets import GaveUp, TooLarge
from theorems.methods.polynomial.arithmetic import Budget, Poly, primitive, ring_of
from theorems.methods.polynomial.certifying import BITS
from theorems.methods.polynomial.quotients import Quotient
from theorems.methods.polynomial.system import Fact, System, Unknown
from theorems.methods.polynomial.translation import MAX_VARIABLES, WORK
from theorems.methods.polynomial.witness import Places

if TYPE_CHECKING:
    from ga import Multivector
    from theorems.core.projective.statement import ProjectiveStatement

Shape = tuple[str, Any, int, Hashable]  # the name, kind, number of coordinates and key of an unknown


class _Coordinates:
    def __init__(self, shapes: Sequence[Shape]) -> None:
        size = sum(shape[2] for shape in shapes)
        if size > MAX_VARIABLES:
            raise TooLarge(f"out of size: the polynomial provers take at most {MAX_VARIABLES} variables")
        self.ring, self.budget = ring_of(f"v{k}" for k in range(size)), Budget(WORK)
        slots = iter(range(size))
        self.unknowns = tuple(
            Unknown(name, kind, tuple(next(slots) for _ in range(count)), key)
            for name, kind, count, key in shapes
        )
        one = self.ring.constant(1)
        self.of = {
            each.key: [Quotient(self.ring.gen(k), one, self.budget) for k in each.variables]
            for each in self.unknowns
        }

    def number(self, value: Any) -> Quotient:
        return Quotient.number(value, self.ring, self.budget)

    def tops(self, values: Iterable[Any]) -> list[Poly]:
        return [primitive((self.number(0) + value).top) for value in values if value] or [
            self.ring.constant(0)
        ]

    def size(self, values: Iterable[Any]) -> Poly:
        """A polynomial that is not zero just where one of these real numbers is not."""
        polys = self.tops(values)
        return polys[0] if len(polys) == 1 else sum(self.budget.times(poly, poly) for poly in polys)


def projective_system(statement: ProjectiveStatement) -> System:
    """In a chart where every point is finite, unless the scale of a point matters."""
    from ga.brackets import Expression, evaluate, nodes

    chart = statement.homogeneous or statement.affine
    size = statement.rank - chart
    kind = "point" if chart and size in (2, 3) else "vector"
    at = _Coordinates([(str(point.name), kind, size, point.name) for point in statement.points])

    def values(expression: Any) -> Sequence[Any]:
        value = evaluate(expression, at.of, allow_degenerate=True)
        return value if isinstance(value, tuple) else [value]

    def facts(equations: Iterable[Any]) -> tuple[Fact, ...]:
        return tuple(
            Fact(poly, statement.source(each)) for each in equations for poly in at.tops(values(each))
        )

    met = {flat for each in statement.nonzero if each.term.op == nodes.MEET for flat in each.term.args}
    flats = [Expression(flat) for flat in statement.flats if flat not in met]
    needed = dict.fromkeys([*statement.nonzero, *flats])
    nonzero = tuple(Fact(at.size(values(each)), f"{each} ≠ 0") for each in needed)
    hypotheses = tuple(fact for fact in facts(statement.hypotheses) if fact.poly)
    return System(
        at.ring, at.unknowns, hypotheses, facts(statement.conclusions), nonzero, movable=kind == "point"
    )


def projective_figures(
    statement: ProjectiveStatement,
    system: System,
    seed: int,
) -> list[Places]:
    """The general figures that exact sampling finds, as balls in the system's chart."""
    from theorems.methods.projective.survey import Standing, Survey

    survey, found = Survey(statement, seed), list[Places]()
    if not (survey.figures or statement.given or None in survey.sampler.failures) and all(
        fact.poly for fact in system.nonzero
    ):
        raise GaveUp("a line, plane or meet that the statement names is zero on every figure tried")
    meant = survey.standing is Standing.GENERAL or (
        survey.standing is Standing.FORCED
        and all(figure.vanishes(goal.term) for figure in survey.figures for goal in statement.conclusions)
    )
    with ctx.workprec(BITS):
        for figure in survey.figures + survey.rivals if meant else ():
            low, high = figure.between
            roots = [root.real for root, _ in figure.modulus.complex_roots() if root.imag.is_zero()]
            t = min(roots, key=lambda root: abs(root - (low + high) / 2).mid())
            places: Places = {
                point.name: [arb_poly(x)(t) for x in figure.places[point.term]] for point in statement.points
            }
            if len(system.unknowns[0].slots) < statement.rank:
                places = {name: [x / at[-1] for x in at[:-1]] for name, at in places.items()}
            if all(x.is_finite() for at in places.values() for x in at):
                found.append(places)
    return found


def identity_symbols(equations: Sequence[Multivector]) -> list[Term]:
    """The symbols of the equations, and those that their assumptions speak of."""
    found: dict[Term, None] = {}
    roots = [equation.term for equation in equations]
    while roots:
        for term in walk(roots.pop()):
            if term.op == "sympy" or (term.op == "symbol" and term.value.sympy is not None):
                raise GaveUp("out of scope: a SymPy coefficient is not a polynomial")
            if term.op == "symbol" and term not in found:
                found[term] = None
                roots += term.value.mentions
    return sorted(found, key=lambda term: (term.value.rank, term.value.name))


def masks_of(symbol: Term, dimension: int) -> list[int]:
    """The basis blades that a symbol has coordinates on. A blade has those of its vector factors."""
    grades = symbol.value.grades
    if symbol.value.kind == "blade":
        return [1 << k for k in range(dimension)] * max(grades) or [0]
    return [mask for mask in range(1 << dimension) if grades is None or mask.bit_count() in grades]


def identity_system(goal: Multivector, given: Sequence[Multivector]) -> System:
    """Coordinates on the algebra's basis. In any dimension, the unknowns are the vectors' inner products."""
    from ga import Multivector
    from ga.symbolic import blades
    from ga.symbolic.components import Evaluator, converted
    from ga.symbolic.errors import AlgebraError
    from ga.symbolic.grading import KEPT_GRADE

    algebra, symbols = goal.algebra, identity_symbols([goal, *given])
    values: dict[Term, Any] = {}
    if algebra.gram is None:
        if any(term.value.kind not in ("scalar", "vector") for term in symbols):
            raise GaveUp(
                "out of scope: in any dimension, only scalars and vectors have polynomial coordinates"
            )
        vectors = [term for term in symbols if term.value.kind == "vector"]
        pairs = list(combinations_with_replacement(range(dimension := len(vectors)), 2))
        shapes: list[Shape] = [
            (term.value.name, "number", 1, term) for term in symbols if term not in vectors
        ]
        shapes += [
            (f"({vectors[i].value.name}·{vectors[j].value.name})", "number", 1, (i, j)) for i, j in pairs
        ]
        at = _Coordinates(shapes)
        metric = blades.Metric(lambda i, j: at.of[min(i, j), max(i, j)][0])
        for term in symbols:
            values[term] = (
                {1 << vectors.index(term): at.number(1)} if term in vectors else {0: at.of[term][0]}
            )
    else:
        dimension = len(algebra.gram)
        if dimension > 12:
            raise TooLarge("out of size: an identity has coordinates in at most 12 dimensions")
        kinds = {term: "number" if term.value.kind == "scalar" else "vector" for term in symbols}
        at = _Coordinates(
            [(term.value.name, kinds[term], len(masks_of(term, dimension)), term) for term in symbols],
        )
        metric = blades.Metric.of(converted(algebra.gram, at.number))
        for term in symbols:
            parts = list(zip(masks_of(term, dimension), at.of[term], strict=True))
            step = dimension if term.value.kind == "blade" else len(parts)
            pieces = [dict(parts[k : k + step]) for k in range(0, len(parts), step or 1)] or [{}]
            values[term] = reduce(lambda x, y: metric.multiply(x, y, KEPT_GRADE["outer"]), pieces)
    evaluate = Evaluator(metric, dimension, values, at.number, exact=True)

    def facts(equations: Iterable[Multivector]) -> tuple[Fact, ...]:
        return tuple(
            Fact(poly, f"{each} = 0") for each in equations for poly in at.tops(evaluate(each.term).values())
        )

    assumed = [
        Multivector(algebra, Term("inner", term, other)) - Multivector(algebra, value)
        for term in symbols
        for other, value in term.value.products(term)
    ]
    try:
        hypotheses, conclusions = (
            tuple(fact for fact in facts([*assumed, *given]) if fact.poly),
            facts([goal]),
        )
    except (ZeroDivisionError, AlgebraError) as error:
        raise GaveUp(f"out of scope: {error}") from None
    nonzero = []
    for term in (term for term in values if term.op == "inverse"):
        bottoms = [(at.number(0) + value).bottom for value in values[term].values()]
        divisor = reduce(lambda x, y: x * y / x.gcd(y), bottoms, at.ring.constant(1))
        nonzero.append(Fact(divisor, f"{Multivector(algebra, term.args[0])} is invertible"))
    return System(at.ring, at.unknowns, hypotheses, conclusions, tuple(nonzero))
