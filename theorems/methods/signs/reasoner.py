"""Sign reasoning on one branch of a figure: gather the identities about a few points, and search them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

from euclid_ring.operators import Op
from rewriting import Term, walk
from theorems.checker.order import Identity, Signs
from theorems.checker.scaling import Degree, degrees
from theorems.methods.signs.proportions import Proportions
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
_POWERS = [_SIZES**degree for degree in range(5)]


class Reasoner:
    """`specimens` are random complex figures of the branch, and `confirm` checks an identity exactly.

    If the branch is `scaled` into its frame, only homogeneous identities hold of the figure itself.
    """

    def __init__(
        self,
        specimens: Specimens,
        confirm: Callable[[Identity], bool],
        *,
        scaled: bool,
        most_points_for_angles: int = MOST_POINTS,
    ) -> None:
        self.most_points_for_angles = most_points_for_angles
        self.specimens = specimens
        self.confirm = confirm
        self.scaled = scaled
        self._values: dict[Term, Numbers | None] = {}
        self._confirmed: dict[Identity, bool] = {}
        self._degrees: dict[Term, Degree] = {}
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
            return values * _POWERS[degree]
        if term not in self._degrees:
            self._degrees |= degrees(walk(term)) or {}
        return values * _SIZES ** float(self._degrees[term]) if term in self._degrees else None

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
        self.terms: dict[Term, Numbers] = {}
        self.zeros: set[Term] = set()
        self._measure_all()
        self._sizes = {term: numbers for term, numbers in self.terms.items() if term not in self.zeros}
        self.proportions = Proportions(self._sizes)

    def _measure_all(self) -> None:
        """Among many points, the corners of proper triangles are too many, and seldom tell a sign."""
        quantities = self.quantities
        self._measure(quantities.squares.values(), 2)
        self._measure(quantities.areas.values(), 2 if quantities.plane else 4)
        self._measure(quantities.volumes.values(), 3)
        corners = quantities.corners
        if len(quantities.points) > self.reasoner.most_points_for_angles:
            lines = {frozenset(key) for key, area in quantities.areas.items() if area in self.zeros}
            corners = {key: product for key, product in corners.items() if frozenset(key) in lines}
        self._measure(corners.values(), 2)
        self._measure(self.scalars, None)

    def _measure(self, terms: Iterable[Term], degree: int | None) -> None:
        for term in terms:
            numbers = self.reasoner.values(term, degree)
            if numbers is not None:
                self.terms[term] = numbers
                if is_zero(numbers):
                    self.zeros.add(term)

    @cached_property
    def by_forms(self) -> Solver:
        """It knows which terms are zero, and how the scalars are written."""
        zeros = [(times(1, term),) for term in self.terms if term in self.zeros]
        return Solver(
            [*zeros, *[form for term in self.scalars if term in self.terms and (form := by_form(term))]]
        )

    @cached_property
    def by_products(self) -> Solver:
        """It also knows which products are constant."""
        return self.by_forms.with_identities(self.proportions.basis)

    @cached_property
    def by_triangles(self) -> Solver:
        """It also knows the order of three points on a line, and that a triangle's corners differ."""
        sums = self.quantities.of_triangles(self.zeros, sides_only=True)
        return self.by_products.with_identities([*self.proportions.more, *sums])

    @cached_property
    def by_sums(self) -> Solver:
        """It knows every identity of the scene."""
        sums = [*self.quantities.of_triangles(self.zeros, sides_only=False), *self.quantities.of_brackets()]
        sums += [identity for _, *excesses in self.excesses for identity in of_excesses(excesses)]
        totals = [term for term in self.scalars if term in self._sizes and term.op in _SUMMED_OPS]
        if totals:
            sums += three_term_sums(self._sizes, totals[:_MOST_TOTALS])
        return self.by_products.with_identities([*self.proportions.more, *sums])

    def refute(self, assumed: Mapping[Term, Signs], focus: Sequence[Term]) -> Refutation | None:
        """An exact argument that no real figure of the branch has the assumed signs, if one is found."""
        found = self.by_sums.refute(assumed, self.by_sums.outwards(focus))
        return found if found is not None and self.reasoner.confirms(found) else None


def _is_sum_of_roots(term: Term) -> bool:
    parts = walk(term, stop=lambda part: part.op not in (Op.ADD, Op.SUB, Op.MUL))
    return any(part.op == Op.SQRT for part in parts)
