"""Identities of a Clifford algebra as polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations_with_replacement
from typing import NamedTuple, TypeVar

from ga import Multivector
from ga.symbolic.blades import Blades, Metric
from ga.symbolic.components import Evaluator, converted
from ga.symbolic.errors import AlgebraError
from ga.symbolic.grading import KEPT_GRADE
from rewriting import Term, walk
from rewriting.budgets import GaveUp, TooLarge
from theorems.methods.polynomial.system import Fact, Kind, System
from theorems.methods.polynomial.unknowns import Variables, Wanted

T = TypeVar("T")
MAX_DIMENSIONS = 12


class _Placed(NamedTuple):
    """The value of each symbol, on a basis of so many vectors with this metric."""

    variables: Variables
    metric: Metric
    dimension: int
    values: dict[Term, Blades]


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
        return [1 << k for _ in range(max(grades)) for k in range(dimension)] or [0]
    return [mask for mask in range(1 << dimension) if grades is None or mask.bit_count() in grades]


def factors_of(symbol: Term, dimension: int, parts: Sequence[T]) -> list[Sequence[T]]:
    """A symbol's parts, one for each of its masks, grouped by the factors of its outer product."""
    if symbol.value.kind != "blade" or not dimension:
        return [parts]
    return [parts[k : k + dimension] for k in range(0, len(parts), dimension)]


def _by_inner_products(symbols: Sequence[Term]) -> _Placed:
    """The vectors are their own basis, and their inner products are the unknowns."""
    if any(term.value.kind not in ("scalar", "vector") for term in symbols):
        raise GaveUp("out of scope: in any dimension, only scalars and vectors have polynomial coordinates")
    vectors = [term for term in symbols if term.value.kind == "vector"]
    scalars = [term for term in symbols if term not in vectors]
    wanted = [Wanted(term.value.name, "number", 1, term) for term in scalars]
    for i, j in combinations_with_replacement(range(len(vectors)), 2):
        wanted.append(Wanted(f"({vectors[i].value.name}·{vectors[j].value.name})", "number", 1, (i, j)))
    at = Variables(wanted)
    values = {term: {0: at.of[term][0]} for term in scalars}
    values |= {term: {1 << k: at.number(1)} for k, term in enumerate(vectors)}
    return _Placed(at, Metric(lambda i, j: at.of[min(i, j), max(i, j)][0]), len(vectors), values)


def _on_the_basis(symbols: Sequence[Term], gram: Sequence[Sequence[Fraction | int]]) -> _Placed:
    dimension = len(gram)
    if dimension > MAX_DIMENSIONS:
        raise TooLarge(f"out of size: an identity has coordinates in at most {MAX_DIMENSIONS} dimensions")
    wanted = []
    for term in symbols:
        kind: Kind = "number" if term.value.kind == "scalar" else "vector"
        wanted.append(Wanted(term.value.name, kind, len(masks_of(term, dimension)), term))
    at = Variables(wanted)
    metric = Metric.of(converted(gram, at.number))
    values = {}
    for term in symbols:
        parts = list(zip(masks_of(term, dimension), at.of[term], strict=True))
        factors = map(dict, factors_of(term, dimension, parts))
        values[term] = reduce(lambda x, y: metric.multiply(x, y, KEPT_GRADE["outer"]), factors)
    return _Placed(at, metric, dimension, values)


def identity_system(goal: Multivector, given: Sequence[Multivector]) -> System:
    """Coordinates on the algebra's basis. In any dimension, the unknowns are the vectors' inner products."""
    algebra, symbols = goal.algebra, identity_symbols([goal, *given])
    placed = _by_inner_products(symbols) if algebra.gram is None else _on_the_basis(symbols, algebra.gram)
    at, values = placed.variables, placed.values
    evaluate = Evaluator(placed.metric, placed.dimension, values, at.number, exact=True)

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
        hypotheses = tuple(fact for fact in facts([*assumed, *given]) if fact.poly)
        conclusions = facts([goal])
    except (ZeroDivisionError, AlgebraError) as error:
        raise GaveUp(f"out of scope: {error}") from None
    nonzero = []
    for term in [term for term in values if term.op == "inverse"]:
        bottoms = [(at.number(0) + value).bottom for value in values[term].values()]
        divisor = reduce(lambda x, y: x * y / x.gcd(y), bottoms, at.ring.constant(1))
        nonzero.append(Fact(divisor, f"{Multivector(algebra, term.args[0])} is invertible"))
    return System(at.ring, at.unknowns, hypotheses, conclusions, tuple(nonzero))
