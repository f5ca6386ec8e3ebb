"""Whether a quantity vanishes for every position of the free objects.

Each free coordinate becomes a variable, and each root that varies is adjoined with its sign left open. The
quantity is then one element of a field: if that is zero it vanishes in every figure, and if it has an inverse
it vanishes in no general one.
"""

from __future__ import annotations

from itertools import count

from euclid_ring import numeric
from euclid_ring.cartesian import Coordinates, dot, on_unit_sphere, plus, scale
from euclid_ring.computation import dimension_of, is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.operators import CHOICE_OPS, PARAMETER_OPS, Op
from euclid_ring.rigorous import Algebraic
from ga.scalars import Exact
from rewriting import Term, walk
from rewriting.budgets import TooLarge


class _Generic(Algebraic):
    """Free objects are variables, and a root that varies has either sign."""

    def __init__(self, root: Term) -> None:
        dimension = dimension_of(root)
        parameters = sum(term.op in PARAMETER_OPS for term in walk(root))
        super().__init__(dimension, walk(root), numeric.EXACT_BUDGET, dimension * parameters)
        self._indices = count()
        self._lengths: list[tuple[Exact, Exact]] = []

    def _symbol(self, term: Term) -> Exact:
        return self.field.variable(next(self._indices))

    def _free_point(self, term: Term) -> tuple[Exact, ...]:
        return tuple(self._symbol(term) for _ in range(self.dimension))

    _free_vector = _free_point

    def _along(self, term: Term, direction: Coordinates[Exact]) -> tuple[Exact, ...]:
        return scale(self._symbol(term), direction)

    def _radial(self, term: Term, square: Exact) -> tuple[Exact, ...]:
        return scale(self._any_root(square), on_unit_sphere(*self._free_point(term)[1:]))

    def _any_root(self, square: Exact) -> Exact:
        below = self.field.polynomial(square.denominator)
        return self.field.adjoin(square * below * below) / below if square else square

    def _sign(self, term: Term) -> Exact:
        return self._any_root(self.field.one)

    def _either(
        self, term: Term, middle: Coordinates[Exact], way: Coordinates[Exact], square: Exact
    ) -> tuple[Exact, ...]:
        return plus(middle, scale(self._any_root(square), way))

    def _sqrt(self, term: Term, radicand: Exact) -> Exact:
        for square, root in self._lengths:
            if square == radicand:
                return root
        root = self.positive_root(radicand) if term.args[0].op == Op.NUMBER else self._any_root(radicand)
        self._lengths.append((radicand, root))
        return root

    def vanishes(self, root: Term) -> bool:
        # Constants come first, so that their roots are principal and owe nothing to a root of either sign.
        for term in walk(root):
            if term.op == Op.COS or (term.op == Op.SQRT and term.args[0].op == Op.NUMBER):
                self.value(term)
        value = self.value(root)
        size = dot(value, value) if isinstance(value, tuple) else value
        # An element with an inverse is not zero whichever signs the roots take.
        return not (size and size.inverse())


def always_zero(term: Term) -> bool:
    """True if it vanishes in every figure, False if it does not in a general one."""
    if is_numeric(term) and not any(part.op in CHOICE_OPS for part in walk(term)):
        return not numeric.sign(term)
    try:
        return _Generic(term).vanishes(term)
    except ZeroDivisionError:
        raise GeometryError("the answer depends on an open choice or on the sign of a root") from None
    except TooLarge as cause:
        raise GeometryError(f"the answer is out of reach: {cause}") from None
