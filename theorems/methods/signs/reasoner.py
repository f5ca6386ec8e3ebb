"""Sign reasoning on one branch of a figure: gather the identities about a few points, and search them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

from euclid_ring.operators import Op
from rewriting import Term, walk
from theorems.checker.order import Identity, Signs
from theorems.checker.scaling import degrees
from theorems.methods.signs.proportions import proportions
from theorems.methods.signs.quantities import (
    Quantities,
    by_form,
    of_excesses,
    points_of,
    scalars_in,
    times,
    triangle_excesses,
)
from theorems.methods.signs.search import Refutation, Solver
from theorems.methods.signs.specimens import Numbers, Specimens, is_zero, random_numbers
from theorems.methods.signs.sums import three_term_sums

MOST_POINTS = 8  # in one scene
_MOST_TOTALS = 24
_SUMMED_OPS = (Op.ADD, Op.SUB, Op.DOT, Op.BRACKET)
_SIZES = random_numbers(1000)


class Reasoner:
    """`specimens` are random complex figures of the branch, and `confirm` checks an identity exactly.

    If the branch is `scaled` into its frame, only homogeneous identities hold of the figure itself.
    """

    def __init__(self, specimens: Specimens, confirm: Callable[[Identity], bool], *, scaled: bool) -> None:
        self.specimens = specimens
        self.confirm = confirm
        self.scaled = scaled
        self._values: dict[Term, Numbers | None] = {}
        self._confirmed: dict[Identity, bool] = {}
        self._spans: dict[Term, frozenset[Term]] = {}
        self._scenes: dict[tuple[frozenset[Term], tuple[Term, ...]], Scene] = {}

    def span(self, term: Term) -> frozenset[Term]:
        """The points that the term is written in."""
        if term not in self._spans:
            self._spans[term] = frozenset(points_of(term))
        return self._spans[term]

    def values(self, term: Term, degree: int | None = None) -> Numbers | None:
        """The scalar on specimens of all sizes; None if the branch does not give it a value."""
        if term not in self._values:
            self._values[term] = self._measure(term, degree)
        return self._values[term]

    def _measure(self, term: Term, degree: int | None) -> Numbers | None:
        if not self.specimens.has_value(term):
            return None
        values = self.specimens.scalar(term)
        if not self.scaled:
            return values
        if degree is not None:
            return values * _SIZES**degree
        found = degrees(walk(term))
        return None if found is None else values * _SIZES ** float(found[term])

    def scene(self, points: Sequence[Term], scalars: Iterable[Term]) -> Scene:
        """The scene of the points, with those of the scalars that are written in them."""
        inside = frozenset(points)
        own = tuple(dict.fromkeys(term for term in scalars if self.span(term) <= inside))
        if (inside, own) not in self._scenes:
            self._scenes[inside, own] = Scene(self, points, own)
        return self._scenes[inside, own]

    def confirms(self, refutation: Refutation) -> bool:
        """Whether every identity of the argument is exact."""
        for identity in refutation.identities():
            if identity not in self._confirmed:
                self._confirmed[identity] = self.confirm(identity)
            if not self._confirmed[identity]:
                return False
        return True


class Scene:
    """The identities that seem to hold between some scalars and the quantities of a few points."""

    def __init__(self, reasoner: Reasoner, points: Sequence[Term], scalars: Collection[Term]) -> None:
        self.reasoner = reasoner
        self.quantities = Quantities(points, reasoner.specimens.dimension)
        formulas = [point.args[0] for point in points if point.op == Op.POINT]
        rooted = [term for term in scalars_in(formulas) if term.op == Op.ADD and _is_sum_of_roots(term)]
        parts = scalars_in([*scalars, *rooted])
        self.excesses = [four for four in triangle_excesses(parts) if reasoner.values(four[0]) is not None]
        self.scalars = scalars_in([*parts, *[term for four in self.excesses for term in four]])
        values = self._measure()
        self.zeros = {term for term, numbers in values.items() if is_zero(numbers)}
        self.terms = list(values)
        self._sizes = {term: numbers for term, numbers in values.items() if term not in self.zeros}
        self.proportions, self._more_proportions = proportions(self._sizes)
        self._basic: list[Identity] = [(times(1, term),) for term in self.terms if term in self.zeros]
        self._basic += [form for term in self.scalars if term in values and (form := by_form(term))]
        self._basic += self.proportions

    def _measure(self) -> dict[Term, Numbers]:
        quantities = self.quantities
        known_degrees = dict.fromkeys(quantities.terms, 2) | dict.fromkeys(quantities.volumes.values(), 3)
        if not quantities.plane:
            known_degrees |= dict.fromkeys(quantities.areas.values(), 4)
        values = {}
        for term in (*quantities.terms, *self.scalars):
            numbers = self.reasoner.values(term, known_degrees.get(term))
            if numbers is not None:
                values[term] = numbers
        return values

    @cached_property
    def by_products(self) -> Solver:
        """It knows the products, and of sums only those that the scalars are written with."""
        return Solver(self._basic)

    @cached_property
    def by_sums(self) -> Solver:
        """It knows every identity of the scene."""
        sums = [*self.quantities.of_triangles(), *self.quantities.of_brackets()]
        sums += [identity for _, *excesses in self.excesses for identity in of_excesses(excesses)]
        totals = [term for term in self.scalars if term in self._sizes and term.op in _SUMMED_OPS]
        if totals:
            sums += three_term_sums(self._sizes, totals[:_MOST_TOTALS])
        return Solver([*self._basic, *self._more_proportions, *sums])

    def refute(
        self, assumed: Mapping[Term, Signs], focus: Sequence[Term], *, with_sums: bool = True
    ) -> Refutation | None:
        """An exact argument that no real figure of the branch has the assumed signs, if one is found."""
        solver = self.by_sums if with_sums else self.by_products
        found = solver.refute({term: assumed[term] for term in self.terms if term in assumed}, focus)
        return found if found is not None and self.reasoner.confirms(found) else None


def _is_sum_of_roots(term: Term) -> bool:
    parts = walk(term, stop=lambda part: part.op not in (Op.ADD, Op.SUB, Op.MUL))
    return any(part.op == Op.SQRT for part in parts)
