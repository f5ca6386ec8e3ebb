"""Computing terms on Cartesian coordinates, in any kind of number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from euclid_ring.cartesian import OPERATIONS
from euclid_ring.operators import PARAMETER_OPS, Op, inputs
from rewriting import Term, walk


def is_numeric(*roots: Term) -> bool:
    """Whether the terms hold nothing that varies freely."""
    return not any(term.op in PARAMETER_OPS for term in walk(*roots))


def dimension_of(*roots: Term) -> int:
    for term in walk(*roots):
        if term.op in (Op.POINT, Op.FREE_POINT, Op.FREE_VECTOR):
            return int(term.value.dimension)
    return 2


class Computation:
    """Remembers the value of each term. A subclass gives `number`, and `_op` for each other operator."""

    operations: dict[str, Callable[..., Any]] = OPERATIONS

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self.values: dict[Term, Any] = {}

    def number(self, value: Any) -> Any:
        raise NotImplementedError

    def needs(self, term: Term) -> Sequence[Term]:
        return inputs(term)

    def value(self, root: Term) -> Any:
        values, stack = self.values, [root]
        while stack:
            term = stack[-1]
            if term in values:
                stack.pop()
            elif waiting := [arg for arg in self.needs(term) if arg not in values]:
                stack += reversed(waiting)
            else:
                args = [values[arg] for arg in self.needs(term)]
                special = getattr(self, f"_{term.op}", None)
                values[term] = special(term, *args) if special else self.operations[term.op](*args)
        return values[root]

    def _number(self, term: Term) -> Any:
        return self.number(term.value)

    def _axis(self, term: Term) -> Any:
        return tuple(self.number(int(k == term.value)) for k in range(self.dimension))

    def _origin(self, term: Term) -> Any:
        return self._axis(term)
