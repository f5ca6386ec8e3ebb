"""Exact real figures that meet the hypotheses.

Points are placed one at a time on the flats and conics that earlier points fix. If a hypothesis is left
over, one point slides along a line until it holds, which may bring in one real algebraic number.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations
from math import comb
from random import Random

from flint import acb, arb, fmpq, fmpq_mat, fmpq_poly

from ga.brackets import nodes
from ga.brackets.components import Components, components, outer, vector
from ga.brackets.nodes import Rational
from rewriting import BudgetExceeded, Term
from rewriting.budgets import check_time
from theorems.core.projective.incidence import spare_points
from theorems.core.projective.statement import ProjectiveStatement

Vector = list[fmpq_poly]  # in the sliding parameter
Interval = tuple[fmpq, fmpq]
Places = dict[Term, Vector]

_T = fmpq_poly([0, 1])
_SPREAD = 10_000
_MAX_BITS = 20_000
_MAX_DEGREE = 200
_MAX_ROOT_DEGREE = 12
_MAX_BRACKETS = 20_000
_ATTEMPTS = 60


def _constant(value: Rational) -> fmpq_poly:
    return fmpq_poly([fmpq(value.numerator, value.denominator)])


def _values(term: Term, places: Places) -> list[fmpq_poly]:
    known = {point: vector(at) for point, at in places.items()}
    return [value for _, value in sorted(components(term, known, _constant).items())]


@dataclass
class Figure:
    """Coordinates in Q[t] modulo an irreducible polynomial, which has one real root in `between`.

    It is `direct` if placing the points in `order` met every hypothesis, so that no point had to slide.
    """

    order: list[Term]
    places: Places
    modulus: fmpq_poly = field(default_factory=lambda: _T)
    between: Interval = (fmpq(-1), fmpq(1))
    direct: bool = True

    def __post_init__(self) -> None:
        self._known = {point: vector(at) for point, at in self.places.items()}
        self._rows = {p: [x[0] for x in at] for p, at in self.places.items()} if self.modulus == _T else {}
        self._spans: dict[tuple[Term, ...], Components] = {}

    def _is_zero(self, value: Components) -> bool:
        return all((x % self.modulus).is_zero() for x in value.values())

    def vanishes(self, term: Term) -> bool:
        return self._is_zero(components(term, self._known, _constant))

    def _span(self, points: tuple[Term, ...]) -> Components:
        if points not in self._spans:
            last = components(points[-1], self._known, _constant)
            self._spans[points] = outer(self._span(points[:-1]), last) if points[:-1] else last
        return self._spans[points]

    def dependent(self, *points: Term) -> bool:
        if self._rows.keys() >= set(points):
            return self.rank(points) < len(points)
        return self._is_zero(self._span(points))

    def coincidences(self, points: Sequence[Term]) -> set[tuple[Term, ...]]:
        """The pairs, triples and so on that are dependent: the fewer, the more general the figure."""
        sizes = range(2, nodes.rank_of(self.order[0]) + 1)
        small = [size for size in sizes if size == 2 or comb(len(points), size) <= _MAX_BRACKETS]
        return {chosen for size in small for chosen in combinations(points, size) if self.dependent(*chosen)}

    def rank(self, points: Sequence[Term]) -> int:
        if self._rows.keys() >= set(points):
            return int(fmpq_mat([self._rows[point] for point in points]).rank())
        basis: list[Term] = []
        for point in points:
            if not self.dependent(*basis, point):
                basis.append(point)
        return len(basis)

    def rounded(self, points: Sequence[Term]) -> dict[str, tuple[float, ...]]:
        """Affine coordinates when every weight is 1, and otherwise homogeneous ones."""
        low, high = self.between
        rising = self.modulus(high) > 0
        size = max(x.numer().height_bits() for at in self.places.values() for x in at)
        halvings = 0 if self.modulus == _T else min(size, 4000) + 100  # large terms cancel
        for _ in range(halvings):
            middle = (low + high) / 2
            if (self.modulus(middle) > 0) == rising:
                high = middle
            else:
                low = middle
        end = -1 if all(self.places[point][-1].is_one() for point in points) else None
        return {
            p.value.label: tuple(float(x((low + high) / 2)) for x in self.places[p][:end]) for p in points
        }


def _real_roots(polynomial: fmpq_poly) -> Iterator[tuple[fmpq_poly, Interval]]:
    """Each irreducible factor, simplest first, with an interval on which it changes sign."""
    factors = [fmpq_poly(factor) for factor, _ in polynomial.factor()[1]]
    for factor in sorted(factors, key=fmpq_poly.degree):
        if factor.degree() == 1:
            root = -factor[0] / factor[1]
            yield factor, (root - 1, root + 1)
        elif factor.degree() <= _MAX_ROOT_DEGREE:
            for ball in roots_on_real_axis(factor):
                low, high = _exactly(ball.lower()), _exactly(ball.upper())
                if factor(low) * factor(high) < 0:
                    yield factor, (low, high)


def roots_on_real_axis(polynomial: fmpq_poly) -> Iterator[arb]:
    found: Sequence[object] = polynomial.complex_roots()  # the stub leaves out the multiplicities
    for entry in found:
        match entry:
            case (acb() as root, _) if root.imag.is_zero():
                yield root.real


def _exactly(end: arb) -> fmpq:
    """An end of a ball, which is a binary fraction."""
    mantissa, exponent = end.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _dot(row: Vector, at: Vector) -> fmpq_poly:
    return sum((x * y for x, y in zip(row, at, strict=True)), fmpq_poly())


def _mix(weights: Sequence[fmpq_poly], vectors: Sequence[Vector]) -> Vector:
    mixed = [_dot(list(weights), list(column)) for column in zip(*vectors, strict=True)]
    common = reduce(fmpq_poly.gcd, mixed)
    if common.is_zero():
        return mixed
    lead = next(x for x in reversed(mixed) if not x.is_zero())
    mixed = [x // common / lead[lead.degree()] for x in mixed]
    if any(x.degree() > _MAX_DEGREE or x.numer().height_bits() > _MAX_BITS for x in mixed):
        raise BudgetExceeded("the exact coordinates grow too large")
    return mixed


def _is_line_pair(form: Callable[[Vector], fmpq_poly], basis: Sequence[Vector]) -> bool:
    """Whether the quadratic form has no discriminant on the plane of these three vectors."""
    a, b, c = map(form, basis)
    f, g, h = (form([x + y for x, y in zip(*pair, strict=True)]) for pair in combinations(basis, 2))
    f, g, h = f - a - b, g - a - c, h - b - c
    return (4 * a * b * c + f * g * h - a * h * h - b * g * g - c * f * f).is_zero()


class Sampler:
    """`failures` counts what went wrong: a term that should not vanish, or None for no figure at all."""

    def __init__(self, statement: ProjectiveStatement, seed: int) -> None:
        self.statement = statement
        self.random = Random(seed)
        self.spare = [point.term for point in spare_points(statement.rank)]
        self.points = [point.term for point in statement.points if point.term not in self.spare]
        self.hypotheses = [equation.term for equation in statement.hypotheses]
        self.needed = list(dict.fromkeys([*(part.term for part in statement.nonzero), *statement.flats]))
        self.axes = [[_constant(int(i == j)) for j in range(statement.rank)] for i in range(statement.rank)]
        self.forked = False  # a point was put on a pair of lines, so figures are of several kinds
        self.failures: Counter[Term | None] = Counter()

    def attempts(self) -> Iterator[list[Figure]]:
        """The figures of each try, in one order of construction after another."""
        for attempt in range(_ATTEMPTS):
            check_time()
            declared = not self.statement.given or (attempt == 0 and self.statement.constructions)
            try:
                yield self._attempt(self.spare + self.points if declared else self.order(attempt))
            except BudgetExceeded:
                self.failures[None] += 1
                if not self.statement.given:
                    return

    def order(self, attempt: int) -> list[Term]:
        """Take away the least constrained point again and again, with more chance in later attempts."""
        rank, degrees = self.statement.rank, self.statement.degrees
        goal = self.statement.conclusions[-1].term
        groups = [[equation.term for equation in each.equations] for each in self.statement.premises]

        def constraint(point: Term, hypothesis: Term) -> float:
            """About how many freedoms the hypothesis takes from the point. A high degree counts for more."""
            if step := nodes.step_of(hypothesis):
                return min(rank - 1, rank + 1 - step)
            return 1 + (degrees[hypothesis][point][1] - 1) / 4

        def cost(point: Term) -> float:
            total = self.random.random() * (0.2 + attempt % 4)
            if point in degrees[goal] and attempt % 4 == 0:
                total -= 1 / 4
            for group in groups:
                total += max((constraint(point, h) for h in group if point in degrees[h]), default=0)
            return total

        left = list(self.points)
        order = []
        while left:
            order.append(last := min(left, key=cost))
            left.remove(last)
            groups = [[h for h in group if last not in degrees[h]] for group in groups]
        return self.spare + order[::-1]

    def _attempt(self, order: list[Term]) -> list[Figure]:
        places, movable = self._build(order, None)
        roots = [(_T, (fmpq(-1), fmpq(1)))]
        if not (direct := self._gap(places).is_zero()):
            movable = [point for point in movable if point not in self.spare]
            if not movable or not self.statement.homogeneous:
                self.failures[None] += 1
                return []
            places, _ = self._build(order, self.random.choice(movable))
            gap = self._gap(places)
            roots = roots if gap.is_zero() else list(_real_roots(gap))
            self.failures[None] += 1
        figures = (self._settled(order, places, *root, direct) for root in roots)
        return [figure for figure in figures if figure]

    def _gap(self, places: Places) -> fmpq_poly:
        """The polynomial whose roots make every hypothesis hold."""
        values = (x for term in self.hypotheses for x in _values(term, places))
        return reduce(fmpq_poly.gcd, values, _constant(0))

    def _settled(
        self, order: list[Term], places: Places, modulus: fmpq_poly, between: Interval, direct: bool
    ) -> Figure | None:
        statement = self.statement
        weighted = not (statement.homogeneous or statement.affine) and all(
            low == high for term in self.hypotheses for low, high in statement.degrees[term].values()
        )
        finite = {}
        for point, at in places.items():
            unit, inverse, _ = at[-1].xgcd(modulus)
            if not unit.is_one():
                self.failures[None] += 1
                return None
            weight = self.random.randint(2, _SPREAD) if weighted else 1
            finite[point] = [x * inverse * weight % modulus for x in at]
        figure = Figure(order, finite, direct=direct)
        if modulus.degree() > 1:
            figure = Figure(order, finite, modulus, between, direct)
        for term in self.needed:
            if figure.vanishes(term):
                self.failures[term] += 1
                return None
        return figure if all(map(figure.vanishes, self.hypotheses)) else None

    def _build(self, order: list[Term], mover: Term | None) -> tuple[Places, list[Term]]:
        """Places for the points, with `mover` sliding along a line, and the points that had any freedom."""
        places: Places = {}
        movable = []
        for point in order:
            rows, conics = self._constraints(point, places)
            basis = self.axes
            for row in rows:
                values = [_dot(row, at) for at in basis]
                pivot = next((i for i, value in enumerate(values) if not value.is_zero()), None)
                if pivot is not None and len(basis) > 1:
                    others = (i for i in range(len(basis)) if i != pivot)
                    basis = [_mix([values[pivot], -values[i]], [basis[i], basis[pivot]]) for i in others]
            degree = 1 if point is mover else 0
            weights = [self._random_polynomial(degree) for _ in basis]
            at = _mix(weights, basis)
            if len(basis) > 1:
                movable.append(point)
                at = next((x for h in conics for x in self._on_conic(h, point, at, basis, rows, places)), at)
            places[point] = at
        return places, movable

    def _random_polynomial(self, degree: int) -> fmpq_poly:
        return fmpq_poly([self.random.randint(-_SPREAD, _SPREAD) for _ in range(degree + 1)])

    def _constraints(self, point: Term, places: Places) -> tuple[list[Vector], list[Term]]:
        """The hypotheses that this point completes: rows of the linear ones, and the quadratic scalars."""
        rows = []
        conics = []
        for term in self.hypotheses:
            degrees = self.statement.degrees[term]
            if point not in degrees or not all(other in places or other is point for other in degrees):
                continue
            near = {other: places[other] for other in degrees if other is not point}
            if degrees[point][1] == 1:
                *steps, origin = ([*axis[:-1], _constant(1)] for axis in self.axes)
                *moved, base = (_values(term, near | {point: at}) for at in (*steps, origin))
                rows += [[*(values[k] - start for values in moved), start] for k, start in enumerate(base)]
            elif degrees[point] == (2, 2) and not nodes.step_of(term):
                conics.append(term)
        return rows, conics

    def _on_conic(
        self, term: Term, point: Term, aim: Vector, basis: list[Vector], rows: list[Vector], places: Places
    ) -> Iterator[Vector]:
        """Where the line from a known point of the conic towards `aim` meets it again."""
        near = {other: places[other] for other in self.statement.degrees[term] if other is not point}

        def form(at: Vector) -> fmpq_poly:
            return sum(_values(term, near | {point: at}), _constant(0))

        if (at_aim := form(aim)).is_zero():
            return
        anchors = list(near.values())
        if len(basis) > 2 and _is_line_pair(form, basis[:3]):
            # From a point of one line the other is reached, so either must get its turn.
            self.forked = True
            self.random.shuffle(anchors)
        for known in anchors:
            if all(_dot(row, known).is_zero() for row in rows) and form(known).is_zero():
                mixed = form([x + y for x, y in zip(known, aim, strict=True)]) - at_aim
                if not mixed.is_zero():
                    yield _mix([at_aim, -mixed], [known, aim])
