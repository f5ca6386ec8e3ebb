"""The goal's value at given numbers, in the `clifford` package. It shares no arithmetic with the provers.

Each value is paired with a bound on the size of what was added up to make it, which sets the tolerance.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from euclid_ring.operators import Op, is_point
from rewriting import Term, walk
from theorems.core.statement import Statement
from theorems.methods.polynomial.algebraic import identity_symbols, masks_of

if TYPE_CHECKING:
    from ga import Multivector
    from theorems.core.projective.statement import ProjectiveStatement

Numbers = Mapping[Hashable, Sequence[float]]
Oracle = Callable[[Numbers], bool | None]  # whether the goal holds there; None if that cannot be computed
Value = Any
TOLERANCE = 1e-7
MAX_DIMENSIONS = 6


@cache
def _layout(signature: tuple[int, ...]) -> Any:
    import clifford

    return clifford.Layout(list(signature))


def _vector(layout: Any, coordinates: Sequence[float]) -> Value:
    return _element(layout, {1 << k: x for k, x in enumerate(coordinates)})


def _element(layout: Any, parts: Mapping[int, float]) -> Value:
    value = np.zeros(layout.gaDims)
    for mask, x in parts.items():
        value[layout._basis_blade_order.bitmap_to_index[mask]] = x
    return layout.MultiVector(value)


def _graded(x: Value, grade: int) -> Value:
    return x.layout.MultiVector(x.value * (x.layout._basis_blade_order.grades == grade))


def _size(x: Value) -> float:
    return float(np.abs(x.value).sum())


def _evaluate(
    roots: Sequence[Term],
    known: dict[Term, Value],
    apply: Callable[[Term, list[Value]], Value],
    sums: Sequence[str],
) -> list[tuple[Value, float]]:
    sizes = {term: _size(value) for term, value in known.items()}
    for term in walk(*roots, stop=known.__contains__):
        if term not in known:
            value = known[term] = apply(term, [known[arg] for arg in term.args])
            inputs = [sizes[arg] for arg in term.args]
            if term.op in (Op.DIV, "inverse"):
                inputs[-1] = inputs[-1] / _size(known[term.args[-1]]) ** 2
            bound = sum(inputs) if term.op in sums else math.prod(inputs) if inputs else 0
            sizes[term] = max(_size(value), math.sqrt(bound) if term.op == Op.SQRT else bound)
            if term.op in (Op.MINUS, Op.SUB) and all(map(is_point, term.args)):
                sizes[term] = _size(value) + 1e-4 * bound
    return [(known[root], sizes[root]) for root in roots]


def _vanish(values: Sequence[tuple[Value, float]]) -> bool:
    return all(_size(value) <= TOLERANCE * size for value, size in values)


def figure_oracle(statement: Statement, numbers: Numbers) -> bool | None:
    """`numbers` holds the named points, free vectors, symbols and open choices of one figure."""
    assert statement.goal is not None
    layout = _layout((1, 1, 1))
    unit = _element(layout, {(1 << statement.dimension) - 1: 1.0})

    def apply(term: Term, args: list[Value]) -> Value:
        match term.op, args:
            case "add" | "plus", [x, y]:
                return x + y
            case "sub" | "minus", [x, y]:
                return x - y
            case "mul" | "scale", [x, y]:
                return x * y
            case "div", [x, y]:
                return x * _element(layout, {0: 1 / float(y.value[0])})
            case "dot", _:
                return _graded(reduce(operator.mul, args), 0)
            case "bracket", _:
                return -_graded(reduce(operator.mul, args) * unit, 0)
            case "perp", [x]:
                return x * unit
            case "cross", [x, y]:
                return -_graded(x * y * unit, 1)
            case "sqrt", [x]:
                return _element(layout, {0: math.sqrt(max(x.value[0], 0))})
            case "number" | "cos", _:
                return _element(
                    layout, {0: math.cos(math.pi * term.value) if term.op == Op.COS else float(term.value)}
                )
            case "axis" | "origin", _:
                return _element(layout, {1 << term.value: 1.0} if term.op == Op.AXIS else {})
        raise KeyError(term)

    known = {
        term: _element(layout, {0: at[0]}) if len(at) == 1 else _vector(layout, at)
        for term, at in numbers.items()
        if isinstance(term, Term) and (is_point(term) or term.op not in (Op.SQRT, Op.COS))
    }
    atoms = statement.goal.atoms
    try:
        values = _evaluate([atom.term for atom in atoms], known, apply, ("add", "plus", "sub", "minus"))
    except (KeyError, ArithmeticError):
        return None
    return all(
        _vanish([(value, size)]) or (relation != "=" and (relation == "!=" or value.value[0] > 0))
        for (value, size), (_, relation) in zip(values, atoms, strict=True)
    )


def _complement(x: Value) -> Value:
    """The right complement, which needs no metric: in a Euclidean one it is the reverse times I."""
    layout = _layout((1,) * x.layout.dims)
    return x.layout.MultiVector((~layout.MultiVector(x.value) * layout.pseudoScalar).value)


def _meet(x: Value, y: Value) -> Value:
    layout = _layout((1,) * x.layout.dims)
    joined = layout.MultiVector((_complement(x) ^ _complement(y)).value)
    return x.layout.MultiVector((layout.pseudoScalar * ~joined).value)


def projective_oracle(statement: ProjectiveStatement, numbers: Numbers) -> bool | None:
    rank = statement.rank
    if rank > MAX_DIMENSIONS:
        return None
    layout = _layout((1,) * rank)

    def apply(term: Term, args: list[Value]) -> Value:
        match term.op:
            case Op.NUMBER:
                return _element(layout, {0: float(term.value.label)})
            case "sum":
                return reduce(operator.add, args)
            case "meet":
                return reduce(_meet, args)
            case "boundary":
                return _graded(_element(layout, {1 << (rank - 1): 1.0}) * args[0], term.value.step)
        joined = reduce(operator.xor, args)
        return _element(layout, {0: joined.value[-1]}) if term.op == Op.BRACKET else joined

    known = {point.term: _vector(layout, [*numbers[point.name], 1.0][:rank]) for point in statement.points}
    return _vanish(_evaluate([goal.term for goal in statement.conclusions], known, apply, ("sum",)))


def identity_oracle(goal: Multivector, given: Sequence[Multivector], numbers: Numbers) -> bool | None:
    symbols, gram = identity_symbols([goal, *given]), goal.algebra.gram
    vectors = [term for term in symbols if term.value.kind == "vector"]
    count = len(vectors) if gram is None else len(gram)
    if not 0 < count <= MAX_DIMENSIONS:
        return None
    rows = [
        [numbers[min(i, j), max(i, j)][0] if gram is None else float(gram[i][j]) for j in range(count)]
        for i in range(count)
    ]
    signature, basis = _orthogonal(np.array(rows))
    layout = _layout(signature)
    axes, one = [_vector(layout, row) for row in basis], _element(layout, {0: 1.0})
    orthonormal = np.array_equal(basis, np.eye(count))

    def blade(mask: int) -> Value:
        return reduce(operator.xor, [axis for k, axis in enumerate(axes) if mask >> k & 1], one)

    def symbol(term: Term) -> Value:
        if gram is None:
            return axes[vectors.index(term)] if term in vectors else one * numbers[term][0]
        parts = [blade(mask) * x for mask, x in zip(masks_of(term, count), numbers[term], strict=True)]
        step = count if term.value.kind == "blade" else len(parts)
        return reduce(
            operator.xor, [sum(parts[k : k + step]) for k in range(0, len(parts), step or 1)] or [one * 0]
        )

    whole = blade((1 << count) - 1)
    operations: dict[str, Callable[..., Value]] = {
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

    def apply(term: Term, args: list[Value]) -> Value:
        if term.op in ("number", "basis"):
            return one * float(term.value) if term.op == "number" else axes[term.value[0]]
        return _graded(args[0], term.value) if term.op == "grade" else operations[term.op](*args)

    try:
        return _vanish(_evaluate([goal.term], {term: symbol(term) for term in symbols}, apply, ("add",)))
    except (KeyError, ValueError, ArithmeticError):
        return None


def _orthogonal(gram: Any) -> tuple[tuple[int, ...], Any]:
    """A signature, and in each row a vector of that space, with these inner products."""
    diagonal = np.array_equal(gram, np.diag(np.diag(gram)))
    squares, axes = (np.diag(gram), np.eye(len(gram))) if diagonal else np.linalg.eigh(gram)
    signs = np.sign(squares) * (np.abs(squares) > 1e-12)
    return tuple(map(int, signs)), axes * np.where(signs, np.sqrt(np.abs(squares)), 1)
