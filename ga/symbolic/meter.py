"""The weights by which symbolic products are counted against a budget."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq, fmpq_mpoly

from ga.symbolic.blades import Blades
from ga.symbolic.errors import LimitError
from ga.symbolic.fields import RationalFunction, Surd
from rewriting import budgets

BLADE_PAIR = 50  # a pair of blades costs interpreter time worth so many pairs of terms


class Meter(budgets.Meter):
    """Counts the pairs of terms that products multiply, and raises `LimitError` past the limit.

    A term in many `variables` counts for more, as it takes more memory. `weight` gives the terms in a
    coefficient. A caller that bounds the size of every result may leave common `divisors` uncounted.
    """

    def __init__(
        self,
        limit: float,
        variables: int = 0,
        weight: Callable[[object], int] | None = None,
        divisors: bool = True,
    ) -> None:
        super().__init__(limit, "the expression grew past the size limit", LimitError)
        self._width = 1 + variables // 32
        self._weight = weight or _weight
        self._divisors = divisors

    def __call__(self, left: Blades, right: Blades) -> None:
        """Count the product of two multivectors."""
        pairs = sum(map(self._weight, left.values())) * sum(map(self._weight, right.values()))
        self.spend(pairs * self._width + BLADE_PAIR * len(left) * len(right))

    def charge(self, work: int) -> None:
        """Count work that does not grow with the number of variables."""
        self.spend(work)

    def terms(self, pairs: int) -> None:
        """Count so many products of terms."""
        self.spend(pairs * self._width)

    def divisor(self, left: fmpq_mpoly, right: fmpq_mpoly) -> None:
        """Count the search for a common divisor."""
        if self._divisors:
            self.spend(len(left) * len(right) * self._width + BLADE_PAIR)


def polynomial_weight(x: object) -> int:
    """The quicker weight, for coefficients that are polynomials or small numbers."""
    return len(x) if type(x) is fmpq_mpoly else 1


def _weight(x: object) -> int:
    if type(x) is fmpq_mpoly:
        return len(x)
    if type(x) is fmpq:
        return 1 + int(x.height_bits()) // 1024
    if type(x) is RationalFunction:
        return 3 + 2 * len(x.top) + len(x.bottom)
    if type(x) is Surd:
        return 8 + _weight(x.a) + _weight(x.b)
    return 1
