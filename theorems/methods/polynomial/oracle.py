"""The goal's value at given numbers, in the `clifford` package. It shares no arithmetic with the provers.

Each value is paired with a bound on the size of what was added up to make it, which sets the tolerance.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from euclid_ring.computation import Computation
from euclid_ring.operators import Op, is_point
from ga import Multivector
from ga.brackets import nodes
from rewriting import Term, walk
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.statement import Statement
from theorems.methods.polynomial.identities import factors_of, identity_symbols, masks_of

if TYPE_CHECKING:
    from clifford import Layout, MultiVector

Numbers: TypeAlias = Mapping[Hashable, Sequence[float]]
Oracle: TypeAlias = Callable[[Numbers], bool | None]  # whether the goal holds there, if that can be computed
TOLERANCE = 1e-7
MAX_DIMENSIONS = 6
_POINT_ERROR = 1e-4  # how much the size of two points counts towards that of their difference


@cache
def _layout(signature: tuple[int, ...]) -> Layout:
    import clifford

    return clifford.Layout(list(signature))


def _vector(layout: Layout, coordinates: Iterable[float]) -> MultiVector:
    return _element(layout, {1 << k: x for k, x in enumerate(coordinates)})


def _element(layout: Layout, parts: Mapping[int, float]) -> MultiVector:
    value = np.zeros(layout.gaDims)
    for mask, x in parts.items():
        value[layout._basis_blade_order.bitmap_to_index[mask]] = x
    return layout.MultiVector(value)


def _graded(x: MultiVector, grade: int) -> MultiVector:
    return x.layout.MultiVector(np.where(x.layout._basis_blade_order.grades == grade, x.value, 0.0))


def _size(x: MultiVector) -> float:
    return float(np.abs(x.value).sum())


@dataclass(frozen=True, eq=False)
class _Estimate:
    """A multivector, and a `bound` on the sizes that went into it."""

    value: MultiVector
    bound: float = 0.0

    @property
    def size(self) -> float:
        return max(_size(self.value), self.bound)

    @property
    def inverse_bound(self) -> float:
        return self.size / _size(self.value) ** 2

    def vanishes(self) -> bool:
        return _size(self.value) <= TOLERANCE * self.size

    def part(self, grade: int) -> _Estimate:
        return _Estimate(_graded(self.value, grade), self.size)

    def __add__(self, other: _Estimate) -> _Estimate:
        return _Estimate(self.value + other.value, self.size + other.size)

    def __sub__(self, other: _Estimate) -> _Estimate:
        return _Estimate(self.value - other.value, self.size + other.size)

    def __mul__(self, other: _Estimate) -> _Estimate:
        return _Estimate(self.value * other.value, self.size * other.size)


class _FigureValues(Computation[_Estimate]):
    """Points, vectors and scalars are all multivectors of space. A missing number raises KeyError."""

    operations = {
        Op.ADD: operator.add,
        Op.PLUS: operator.add,
        Op.SUB: operator.sub,
        Op.MUL: operator.mul,
        Op.SCALE: operator.mul,
    }

    def __init__(self, dimension: int, numbers: Numbers) -> None:
        super().__init__(dimension)
        self.layout = _layout((1, 1, 1))
        self.unit = _Estimate(_element(self.layout, {(1 << dimension) - 1: 1.0}))
        for term, at in numbers.items():
            if isinstance(term, Term) and term.op not in (Op.SQRT, Op.COS):
                self.values[term] = (
                    self.number(at[0]) if len(at) == 1 else _Estimate(_vector(self.layout, at))
                )

    def number(self, value: Fraction | float, bound: float = 0.0) -> _Estimate:
        return _Estimate(_element(self.layout, {0: float(value)}), bound)

    def _axis(self, term: Term) -> _Estimate:
        return _Estimate(_vector(self.layout, [float(axis == term.value) for axis in range(self.dimension)]))

    def _cos(self, term: Term) -> _Estimate:
        return self.number(math.cos(math.pi * term.value))

    def _sqrt(self, term: Term, x: _Estimate) -> _Estimate:
        return self.number(math.sqrt(max(x.value.value[0], 0)), math.sqrt(x.size))

    def _div(self, term: Term, x: _Estimate, y: _Estimate) -> _Estimate:
        return x * self.number(1 / float(y.value.value[0]), y.inverse_bound)

    def _minus(self, term: Term, x: _Estimate, y: _Estimate) -> _Estimate:
        gap = x - y
        if all(map(is_point, term.args)):
            return _Estimate(gap.value, _size(gap.value) + _POINT_ERROR * gap.bound)
        return gap

    def _dot(self, term: Term, *vectors: _Estimate) -> _Estimate:
        return reduce(operator.mul, vectors).part(0)

    def _bracket(self, term: Term, *vectors: _Estimate) -> _Estimate:
        return self._dual(reduce(operator.mul, vectors)).part(0)

    def _cross(self, term: Term, u: _Estimate, v: _Estimate) -> _Estimate:
        return self._dual(u * v).part(1)

    def _perp(self, term: Term, v: _Estimate) -> _Estimate:
        return v * self.unit

    def _dual(self, x: _Estimate) -> _Estimate:
        return x * self.unit * self.number(-1)


def figure_oracle(statement: Statement, numbers: Numbers) -> bool | None:
    """`numbers` holds the named points, free vectors, symbols and open choices of one figure."""
    assert statement.goal is not None
    figure = _FigureValues(statement.dimension, numbers)
    try:
        compared = [(figure.scalar(term), relation) for term, relation in statement.goal.atoms]
    except (KeyError, ArithmeticError):
        return None
    return all(_may_hold(estimate, relation) for estimate, relation in compared)


def _may_hold(estimate: _Estimate, relation: str) -> bool:
    """A value within rounding of zero breaks no comparison."""
    if estimate.vanishes() or relation == "!=":
        return True
    return relation != "=" and bool(estimate.value.value[0] > 0)


def _all_vanish(
    roots: Sequence[Term],
    leaves: Mapping[Term, MultiVector],
    apply: Callable[[Term, list[MultiVector]], MultiVector],
    sum_op: str,
) -> bool:
    """For terms of `ga` or of its brackets, in which all but sums and inverses are bounded as products."""
    known = {term: _Estimate(value) for term, value in leaves.items()}
    for term in walk(*roots, stop=known.__contains__):
        if term in known:
            continue
        args = [known[arg] for arg in term.args]
        value = apply(term, [arg.value for arg in args])
        if term.op == sum_op or not args:
            bound = sum(arg.size for arg in args)
        elif term.op == "inverse":
            bound = args[0].inverse_bound
        else:
            bound = math.prod(arg.size for arg in args)
        known[term] = _Estimate(value, bound)
    return all(known[root].vanishes() for root in roots)


def _complement(x: MultiVector) -> MultiVector:
    """The right complement, which needs no metric: in a Euclidean one it is the reverse times I."""
    layout = _layout((1,) * x.layout.dims)
    return x.layout.MultiVector((~layout.MultiVector(x.value) * layout.pseudoScalar).value)


def _meet(x: MultiVector, y: MultiVector) -> MultiVector:
    layout = _layout((1,) * x.layout.dims)
    joined = layout.MultiVector((_complement(x) ^ _complement(y)).value)
    return x.layout.MultiVector((layout.pseudoScalar * ~joined).value)


def projective_oracle(statement: ProjectiveStatement, numbers: Numbers) -> bool | None:
    rank = statement.rank
    if rank > MAX_DIMENSIONS:
        return None
    layout = _layout((1,) * rank)

    def apply(term: Term, args: list[MultiVector]) -> MultiVector:
        match term.op:
            case nodes.NUMBER:
                return _element(layout, {0: float(term.value.label)})
            case nodes.SUM:
                return reduce(operator.add, args)
            case nodes.MEET:
                return reduce(_meet, args)
            case nodes.BOUNDARY:
                return _graded(_element(layout, {1 << (rank - 1): 1.0}) * args[0], term.value.step)
        joined = reduce(operator.xor, args)
        return _element(layout, {0: joined.value[-1]}) if term.op == nodes.BRACKET else joined

    known = {point.term: _vector(layout, [*numbers[point.name], 1.0][:rank]) for point in statement.points}
    return _all_vanish([goal.term for goal in statement.conclusions], known, apply, nodes.SUM)


def identity_oracle(goal: Multivector, given: Sequence[Multivector], numbers: Numbers) -> bool | None:
    symbols = identity_symbols([goal, *given])
    gram = goal.algebra.gram
    vectors = [term for term in symbols if term.value.kind == "vector"]
    count = len(vectors) if gram is None else len(gram)
    if not 0 < count <= MAX_DIMENSIONS:
        return None
    if gram is None:
        rows = [[numbers[min(i, j), max(i, j)][0] for j in range(count)] for i in range(count)]
    else:
        rows = [[float(product) for product in row] for row in gram]
    signature, basis = _orthogonal(np.array(rows))
    layout = _layout(signature)
    axes = [_vector(layout, row) for row in basis]
    one = _element(layout, {0: 1.0})
    orthonormal = np.array_equal(basis, np.eye(count))

    def blade(mask: int) -> MultiVector:
        return reduce(operator.xor, [axis for k, axis in enumerate(axes) if mask >> k & 1], one)

    def symbol(term: Term) -> MultiVector:
        if gram is None:
            return axes[vectors.index(term)] if term in vectors else one * numbers[term][0]
        parts = [blade(mask) * x for mask, x in zip(masks_of(term, count), numbers[term], strict=True)]
        return reduce(operator.xor, [sum(factor, one * 0) for factor in factors_of(term, count, parts)])

    whole = blade((1 << count) - 1)
    operations: dict[str, Callable[..., MultiVector]] = {
        "add": lambda *args: reduce(operator.add, args),
        "mul": lambda *args: reduce(operator.mul, args),
        "outer": lambda *args: reduce(operator.xor, args),
        "inner": operator.or_,
        "left": operator.lshift,
        "right": lambda x, y: ~(~y << ~x),
        "scalar_product": lambda x, y: _graded(x * y, 0),
        "commutator": lambda x, y: (x * y - y * x) * 0.5,
        "reverse": operator.invert,
        "involute": lambda x: x.gradeInvol(),
        "inverse": lambda x: x.inv(),
        "dual": lambda x: x * whole.inv(),
        "pseudoscalar": lambda: whole,
    }
    if orthonormal:
        operations.update(complement=_complement, meet=_meet)

    def apply(term: Term, args: list[MultiVector]) -> MultiVector:
        match term.op:
            case "number":
                return one * float(term.value)
            case "basis":
                return axes[term.value[0]]
            case "grade":
                return _graded(args[0], term.value)
        return operations[term.op](*args)

    try:
        return _all_vanish([goal.term], {term: symbol(term) for term in symbols}, apply, "add")
    except (KeyError, ValueError, ArithmeticError):
        return None


def _orthogonal(gram: NDArray[np.float64]) -> tuple[tuple[int, ...], NDArray[np.float64]]:
    """A signature, and in each row a vector of that space, with these inner products."""
    diagonal = np.array_equal(gram, np.diag(np.diag(gram)))
    squares, axes = (np.diag(gram), np.eye(len(gram))) if diagonal else np.linalg.eigh(gram)
    signs = np.where(np.abs(squares) > 1e-12, np.sign(squares), 0)
    return tuple(map(int, signs)), axes * np.where(signs, np.sqrt(np.abs(squares)), 1)
