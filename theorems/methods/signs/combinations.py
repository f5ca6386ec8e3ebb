"""Linear relations among products of a scene's quantities, which tell the sign of a root.

A sum of products that are not negative, one of them positive, cannot be zero. So if such a sum is zero on a
branch, no real figure is on it. Its weights are found by non-negative least squares (Lawson and Hanson,
"Solving Least Squares Problems"). Failing that, the root may be a quotient of the quantities, whose sign is
then a condition on them. All this is in floating point, so it only suggests.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import ONE, Op, is_point
from euclid_ring.scalar import Scalar, as_scalar
from rewriting import Term, walk
from rewriting.budgets import check_time
from theorems.checker.order import NEGATIVE, NOT_ZERO, POSITIVE, ZERO, Identity, Signs, signs_by_form
from theorems.methods.signs.proportions import as_rational
from theorems.methods.signs.quantities import times
from theorems.methods.signs.reasoner import Scene
from theorems.methods.signs.specimens import SPECIMENS, Numbers
from theorems.methods.signs.vocabulary import is_testable

_Reals: TypeAlias = NDArray[np.float64]
_MOST_FACTORS = 26  # from which products are made
_MOST_IN_A_PRODUCT = 4
_MOST_PRODUCTS = 4000
_HIGHEST_DEGREE = 4
_MOST_OF_MIXED_DEGREE = 12  # factors
_MOST_STEPS = 150  # of least squares
_ROWS = 64  # the specimens of the most moderate size
_MOST_IN_A_BASIS = 90
_RIDGE = 1e-14
_TINY = 1e-9


class _Factor(NamedTuple):
    """The product of the sign and the terms is not negative, and if it is `strict` not zero."""

    sign: int
    terms: tuple[Term, ...]
    strict: bool
    degree: float
    values: Numbers


def _balanced(columns: Sequence[Numbers]) -> tuple[_Reals, _Reals]:
    """A real matrix with the same linear relations and columns of length 1, and what each was divided by."""
    table = np.array(columns, complex).T
    sizes = np.median(np.abs(table), axis=0)
    table /= sizes
    weights = np.linalg.norm(table, axis=1)
    rows = np.argsort(weights)[:_ROWS]
    table = table[rows] / weights[rows, None]
    lengths = np.linalg.norm(table, axis=0)
    return np.nan_to_num(np.vstack([table.real, table.imag]) / lengths), sizes * lengths


def _is_multiple(first: Numbers, second: Numbers) -> bool:
    ratios = first[:3] / second[:3]
    return bool(np.abs(ratios - ratios[0].real).max() < _TINY * ratios[0].real)


def _is_plain(term: Term, scene: Scene) -> bool:
    """Whether the named points give the term, and it is neither zero nor a mere sum of lengths."""
    is_sum = term.op in (Op.ADD, Op.SUB) and all(arg.op in (Op.SQRT, Op.ADD) for arg in term.args)
    return term not in scene.zeros and not is_sum and is_testable(term)


def _degree(scalar: Term, *, symbols: int) -> float:
    """The power of length that the scalar most likely is, if each symbol has the given one."""
    found: dict[Term, float] = {}
    for term in walk(scalar, stop=is_point):
        if is_point(term) or term.op == Op.FREE_VECTOR:
            found[term] = 1
        elif term.op == Op.SYMBOL:
            found[term] = symbols
        elif term.op in (Op.ADD, Op.SUB, Op.PLUS, Op.MINUS):
            found[term] = max(found[arg] for arg in term.args)
        elif term.op == Op.DIV:
            found[term] = found[term.args[0]] - found[term.args[1]]
        else:
            found[term] = sum(found[arg] for arg in term.args) / (2 if term.op == Op.SQRT else 1)
    return found[scalar]


def _factors(scene: Scene, root: Term, signs: Mapping[Term, Signs]) -> list[_Factor]:
    """Each quantity of known sign, and the squares of the plainer others. The first factor is 1."""
    found = [_Factor(1, (), True, 0, np.ones(SPECIMENS))]
    squares = []
    brackets = {*scene.quantities.areas.values(), *scene.quantities.volumes.values()}
    for term, values in scene.terms.items():
        if not _is_plain(term, scene) or term.op == Op.DIV:
            continue
        known = signs.get(term, signs_by_form(term))
        strict = not known & ZERO
        span = scene.reasoner.span(term)
        is_aside = span and not span >= scene.reasoner.span(root)
        if is_aside and term.op != Op.SQRT and known == signs_by_form(term):
            continue
        degree = _degree(term, symbols=0 if scene.reasoner.scaled else 1)
        if known & NOT_ZERO != NOT_ZERO:
            sign = -1 if known & NEGATIVE else 1
            found.append(_Factor(sign, (term,), strict, degree, sign * values))
        elif term in brackets or term.op in (Op.SYMBOL, Op.BRACKET):
            squares.append(_Factor(1, (term, term), strict, 2 * degree, values * values))
    kept: list[_Factor] = []
    for factor in sorted([*found, *squares], key=lambda factor: not factor.strict):
        if not any(_is_multiple(factor.values, other.values) for other in kept):
            kept.append(factor)
    return kept[:_MOST_FACTORS]


def _least_squares(matrix: _Reals, target: _Reals) -> tuple[_Reals, _Reals]:
    """The best weights of the columns, and what they leave of the target.

    It keeps clear of the library's threads, which make small problems far slower on a busy machine.
    """
    gram = np.einsum("ij,ik", matrix, matrix) + _RIDGE * np.eye(matrix.shape[1])
    weights = np.zeros(len(gram))
    residue = target
    for _ in range(3):  # the later passes take away what rounding left
        weights = weights + np.linalg.solve(gram, np.einsum("i,ij", residue, matrix))
        residue = target - np.einsum("ij,j", matrix, weights)
    return weights, residue


def _non_negative_solution(matrix: _Reals, target: _Reals) -> _Reals | None:
    """Weights of the columns, none negative, that give the target."""
    weights = np.zeros(matrix.shape[1])
    residue = target
    for _ in range(_MOST_STEPS):
        check_time()
        gains = np.einsum("i,ij", residue, matrix)
        used = np.union1d(np.flatnonzero(weights), [gains.argmax()])
        if gains.max() < 1e-7 * np.linalg.norm(residue) or len(used) > _MOST_IN_A_BASIS:
            return None
        while True:
            best, residue = _least_squares(matrix[:, used], target)
            if (best >= 0).all():
                break
            old = weights[used]
            shares = np.where(best < 0, old / (old - best), np.inf)
            weights[used] = old + shares.min() * (best - old)
            weights[used[shares.argmin()]] = 0
            used = np.delete(used, shares.argmin())
        weights[used] = best
        if np.linalg.norm(residue) < _TINY:
            return weights
    return None


def _families(factors: Sequence[_Factor]) -> Iterator[list[tuple[_Factor, ...]]]:
    """Sets of products to make a sum from. Those of one degree come first, as small sets serve best."""
    for count in range(2, _MOST_IN_A_PRODUCT + 1):
        products = list(combinations_with_replacement(factors, count))
        if len(products) > _MOST_PRODUCTS:
            break
        for degree in range(1, _HIGHEST_DEGREE + 1):
            yield [part for part in products if sum(each.degree for each in part) == degree]
    for count in (2, 3):
        yield list(combinations_with_replacement(factors[:_MOST_OF_MIXED_DEGREE], count))


def positive_sums(scene: Scene, root: Term, signs: Mapping[Term, Signs]) -> Iterator[Identity]:
    """Sums that seem to be zero on the branch, though the signs make them positive."""
    for products in _families(_factors(scene, root, signs)):
        strict = [all(each.strict for each in part) for part in products]
        if not any(strict):
            continue
        matrix, sizes = _balanced([np.prod([each.values for each in part], axis=0) for part in products])
        target = np.append(np.zeros(len(matrix)), 1)
        weights = _non_negative_solution(np.vstack([matrix, strict]), target)
        if weights is None:
            continue
        used = np.flatnonzero(weights > 1e-7)
        weights = weights[used] / sizes[used]
        if exact := next(filter(None, (_rationals(weights / unit) for unit in np.sort(weights))), None):
            yield tuple(
                times(
                    weight * math.prod(each.sign for each in products[k]),
                    *[term for each in products[k] for term in each.terms],
                )
                for weight, k in zip(exact, used.tolist(), strict=True)
            )


def _rationals(numbers: _Reals) -> list[Fraction | int]:
    """The numbers as simple fractions, or none at all if one of them is not."""
    found = [fraction for number in numbers.tolist() if (fraction := as_rational(number))]
    return found if len(found) == len(numbers) else []


def _independent(matrix: _Reals) -> list[int]:
    """The columns that do not depend on earlier ones."""
    kept: list[int] = []
    span = np.zeros((len(matrix), 0))
    for k, column in enumerate(matrix.T):
        for _ in range(2):  # the second pass takes away what rounding left
            column = column - np.einsum("ij,j", span, np.einsum("i,ij", column, span))
        if (length := np.linalg.norm(column)) > 1e-6 and len(kept) < _MOST_IN_A_BASIS:
            kept.append(k)
            span = np.column_stack([span, column / length])
    return kept


def quotients(scene: Scene, root: Term, signs: Mapping[Term, Signs]) -> Iterator[tuple[Term, Term]]:
    """Numerators and denominators, in the scene's other quantities, that seem to give the root."""
    if root not in scene.terms or root in scene.zeros:
        return
    terms = [term for term in scene.terms if _is_plain(term, scene) and root not in walk(term)]
    corners = set(scene.quantities.corners.values())
    terms.sort(key=lambda term: (term.op != Op.SYMBOL, term not in corners, term is root.args[0]))
    values = {ONE: np.ones(SPECIMENS), **{term: scene.terms[term] for term in terms}}
    terms = list(values)
    terms = [terms[k] for k in _independent(_balanced(list(values.values()))[0])][:_MOST_FACTORS]
    divisors = sorted(values, key=lambda term: term is not ONE and signs.get(term) != POSITIVE)
    for first, second in combinations([term for term in divisors if term.op == Op.SQRT], 2):
        divisors.append(Term(Op.MUL, first, second))
        values[divisors[-1]] = values[first] * values[second]
    for count in (1, 2):
        check_time()
        parts = list(combinations_with_replacement(terms, count))
        columns = [np.prod([values[term] for term in part], axis=0) for part in parts]
        matrix, sizes = _balanced([*columns, *[scene.terms[root] * values[term] for term in divisors]])
        basis = _independent(matrix[:, : len(parts)])
        for k, divisor in enumerate(divisors, len(parts)):
            weights, residue = _least_squares(matrix[:, basis], matrix[:, k])
            used = np.abs(weights) > 1e-7
            chosen = np.array(basis)[used]
            fits = np.linalg.norm(residue) < _TINY
            if fits and (exact := _rationals(weights[used] / sizes[chosen] * sizes[k])):
                yield _sum(exact, [parts[j] for j in chosen]), divisor


def _sum(weights: Sequence[Fraction | int], products: Sequence[Sequence[Term]]) -> Term:
    """The sum with its positive parts first, or the opposite of a sum if there are none."""
    if max(weights) < 0:
        return (-Scalar(_sum([-weight for weight in weights], products))).term
    total = as_scalar(0)
    for weight, factors in sorted(zip(weights, products, strict=True), key=lambda part: part[0] < 0):
        part = math.prod(map(Scalar, factors), start=as_scalar(abs(weight)))
        total = total + part if weight > 0 else total - part
    return total.term
